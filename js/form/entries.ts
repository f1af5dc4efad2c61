// A page knows more of its fields than their entries tell: their language, their kind of control, and those that sent
// nothing. Here it decodes the entries with that knowledge, and rewrites them so that a server needs none of it.

import { listsType } from "../host/outline.js";
import { digitsOf } from "../json/numbers.js";
import { type Control, countSent, isChoice, languageOf, nameOf } from "./controls.js";
import { type DecodeOptions, enter, tidy, verbatimName } from "./decode.js";
import type { Field } from "./fields.js";
import { respell } from "./locale.js";
import { isMisread } from "./number-input.js";
import { looksGrouped, type Respell, toBoolean, toPlain } from "./scalar.js";
import { outlineAt, type Slot } from "./slot.js";

/** One name and value that the form sends. */
export interface Entry {
  _name: string;
  _value: FormDataEntryValue;
  /** The field that sent it. None sends a button's entry, or one that a script adds. */
  _field?: Field | undefined;
  /** The slots on the way to its place in the data, if it has one. */
  _slots: Slot[];
}

/** Tells a control whose white space the person did not add by accident. */
const isVerbatim = ({ type, autocomplete }: Control) =>
  /password|hidden|select|radio|checkbox/.test(type) || /password/.test(autocomplete);

/** Only what a person has typed as text is in the page's language. */
function respellOf(control: Control): Respell | undefined {
  if (isMisread(control)) return () => "";
  return /text|search|tel/.test(control.type) ? (text) => respell(text, languageOf(control)) : undefined;
}

/** Gives, for each name in turn that the form sends, the field that sent it. */
function senders(fields: Field[]): (name: string) => Field | undefined {
  const queues = new Map<string, Field[]>();
  for (const field of fields) {
    for (const control of field._controls) {
      const queue = queues.get(nameOf(control)) ?? [];
      for (let count = countSent(control); count > 0; count--) queue.push(field);
      queues.set(nameOf(control), queue);
    }
  }
  return (name) => queues.get(name)?.shift();
}

/** Puts what a form sends into the slots below `root`. */
export function enterAll(root: Slot, fields: Field[], sent: FormData, options: DecodeOptions, submitter?: Control) {
  /** Tells a text's direction, or the point at which an image button was pressed. */
  const isBrowsers = (name: string) =>
    (submitter?.type === "image" && /(^|\.)[xy]$/.test(name)) ||
    fields.some((field) => (field._control as HTMLInputElement).dirName === name);

  function enterOne(name: string, given: FormDataEntryValue, field: Field | undefined): Entry {
    const control = field?._control;
    const outline = () => outlineAt(root, field?._name ?? name);
    const isTick = control?.type === "checkbox" && outline()._only("boolean") && toBoolean(`${given}`) === undefined;
    const value = isTick ? "on" : given;
    const isData = control || !isBrowsers(name) || outline()._certain;
    const trim = control && isVerbatim(control) ? false : options.trim;
    const slots = isData ? enter(root, field?._name ?? name, value, trim) : [];
    const slot = slots.at(-1);
    if (slot && control) slot._respell = respellOf(control);
    return { _name: name, _value: value, _field: field, _slots: slots };
  }

  const senderOf = senders(fields);
  const entries = [...sent].map(([name, value]) => enterOne(name, value, senderOf(name)));
  // With no trace of it, an unanswered question would pass for an unticked box, or for a field that the form lacks.
  for (const field of fields) {
    if (field._control.type !== "radio" || sent.has(nameOf(field._control))) continue;
    const outline = outlineAt(root, field._name);
    if (outline._only("boolean") || listsType(outline, "null")) entries.push(enterOne(field._name, "", field));
  }
  return entries;
}

/** The text that was judged: trimmed, a number in the plain spelling, or a time with the person's offset from UTC. */
function judgedText({ _sent: [text], _value: value, _respell: inLanguage }: Slot): string {
  if (/number|bigint/.test(typeof value) || digitsOf(value)) return toPlain(text as string, inLanguage);
  return (typeof value === "string" ? value : text) as string;
}

/** Tells a text that a server would trim, or would take for another number than the person meant. */
function mustBeVerbatim(text: string, name: string, slot: Slot): boolean {
  const plain = toPlain(text);
  const isUnread = typeof slot._value === "string" && slot._outline._allows("number");
  return (
    tidy(text, name, slot._outline) !== text ||
    (isUnread && looksGrouped(plain) && toPlain(text, slot._respell) !== plain)
  );
}

/** Replaces what a form is about to send with entries from which a server decodes what the page did. */
export function rewrite(sent: FormData, entries: Entry[], fields: Field[]): void {
  // A server counts the rows of `rows[].item` by their entries, and so miscounts where a control may send none.
  const numbersRows = fields.some(
    ({ _control: control, _name: name }) => name !== nameOf(control) && (isChoice(control) || countSent(control) !== 1),
  );
  for (const { _name: name } of entries) sent.delete(name);
  for (const entry of entries) {
    const name = (numbersRows && entry._field?._name) || entry._name;
    const slot = entry._slots.at(-1);
    const isText = typeof entry._value === "string" && slot?._sent.length === 1;
    const value = isText ? judgedText(slot) : entry._value;
    sent.append(name, value);
    if (isText && mustBeVerbatim(value as string, name, slot)) sent.append(verbatimName, name);
  }
}
