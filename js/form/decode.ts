import { descriptionOf } from "../host/description.js";
import { type Outline, outlineOf } from "../host/outline.js";
import type { Issue, Validator } from "../host/types.js";
import { buildData, emptyValue } from "./build.js";
import { refuseStrayTicks, withoutBrowsers } from "./posted.js";
import { looksGrouped, type Respell } from "./scalar.js";
import { emptySlot, type FileFacts, follow, place, type Sent, type Slot } from "./slot.js";

/** `FormData`, `URLSearchParams`, or any other list of names and values. */
export type FormEntries = Iterable<readonly [string, Sent]>;

export interface DecodeOptions {
  /**
   * By default, the white space around a text of one line is dropped. `true` trims texts of several lines too, and
   * `false` none. A password is never trimmed.
   */
  trim?: boolean | undefined;
}

export const rootSlot = (validator: Validator): Slot => emptySlot(outlineOf(descriptionOf(validator).shape));

/** An entry of this name, which `bindForm` adds, names a field that is as the person typed it. It is not trimmed, and its 2.500 is no number. */
export const verbatimName = "$VERBATIM";

/** A text without the white space around it, unless that may be meant. */
export function tidy(text: string, name: string, outline: Outline, trim?: boolean): string {
  const isPassword = outline._format === "password" || /pass(w|phrase)|pwd/i.test(name);
  const trimmed = text.trim();
  return !isPassword && (trim ?? !(trimmed && text.includes("\n"))) ? trimmed : text;
}

/** What a slot keeps of a value that was sent. */
export function prepare(sent: Sent, fieldName: string, outline: Outline, trim?: boolean): string | FileFacts {
  if (typeof sent === "string") return tidy(sent, fieldName, outline, trim);
  const { name, type = "", size } = sent;
  // A file input with no file sends one with no name and no bytes.
  if (!(name || size) || !outline._only("object")) return name;
  // A browser posts a file whose type it does not know as application/octet-stream; page and server must see the same.
  return { name, type: /^[\w.+/-]+/.exec(type)?.[0].toLowerCase() ?? "application/octet-stream", size };
}

/** Puts one value in its place, and gives the slots on the way there. */
export function enter(root: Slot, name: string, sent: Sent, trim?: boolean): Slot[] {
  // React adds such fields to a form that has a server action.
  if (name.startsWith("$ACTION_") && !root._outline._names.has(name)) return [];
  const slots = place(root, name);
  const slot = slots.at(-1) as Slot;
  slot._sent.push(prepare(sent, name, slot._outline, trim));
  return slots;
}

/** The issues with the causes of `anyOf` and `oneOf`, which stand for all their branches when none was meant. */
function withCauses([...issues]: Issue[]): Issue[] {
  for (const { keyword, causes = [] } of issues) {
    if (keyword === "anyOf" || keyword === "oneOf") issues.push(...causes);
  }
  return issues;
}

/** Reads the other way whatever is in doubt on the way to the issue. */
function reread(root: Slot, { path, keyword }: Issue): void {
  const slots = follow(root, path);
  const mustBeTicked = !slots[path.length]?._sent.length && (keyword === "const" || keyword === "enum");
  for (const slot of slots) {
    if (slot._reread === false && !mustBeTicked) slot._reread = true;
  }
}

/** Goes back to the first reading where the second is the wrong kind of thing altogether. */
function putBack(root: Slot, { path, keyword }: Issue): void {
  const slot = follow(root, path)[path.length];
  if (slot?._reread && (keyword === "type" || keyword === "required")) slot._reread = false;
}

/** Gives a missing member its empty value, and takes that back if the schema objects to it too. */
function fill(root: Slot, { path, keyword }: Issue): void {
  const slot = follow(root, path)[path.length];
  if (!slot) return;
  if (keyword !== "required") slot._isFilled &&= false;
  else if (emptyValue(slot) !== undefined) slot._isFilled ??= true;
}

/** The data that the slots hold. Where there are two readings (42 or "42"; a blank section or none), the schema decides. */
export function readSlots(validator: Validator, root: Slot, isQuery?: boolean): unknown {
  const { numbers } = descriptionOf(validator);
  // The last round is for the empty values in a section that the first has opened.
  for (const mend of buildData(root, numbers, isQuery) ? [reread, putBack, undefined] : []) {
    const { errors } = validator.validate(root._value);
    if (!errors[0]) break;
    for (const issue of withCauses(errors)) mend?.(root, issue);
    for (const issue of errors) fill(root, issue);
    buildData(root, numbers, isQuery);
  }
  return root._value;
}

const unlessGrouped: Respell = (text) => (looksGrouped(text) ? "" : text);

/** Puts all that a server was sent in its places, and gives the slots on the way to each entry that is data. */
export function enterPosted(
  root: Slot,
  [...entries]: FormEntries,
  trim?: boolean,
  isQuery?: boolean,
  respell?: Respell,
): Map<readonly [string, Sent], Slot[] | undefined> {
  const verbatim = new Set(entries.filter(([name]) => name === verbatimName).map(([, name]) => name));
  const fields = entries.filter(([name]) => name !== verbatimName);
  const data = isQuery ? fields : withoutBrowsers(root, fields);
  const ways = data.map(([name, sent]) => enter(root, name, sent, verbatim.has(name) ? false : trim));
  for (const [index, [name]] of data.entries()) {
    const slot = ways[index]?.at(-1);
    if (slot) slot._respell = verbatim.has(name) ? unlessGrouped : respell;
  }
  if (!isQuery) refuseStrayTicks(data, ways);
  return new Map(data.map((entry, index) => [entry, ways[index]]));
}

function decode(validator: Validator, entries: FormEntries, { trim }: DecodeOptions, isQuery?: boolean): unknown {
  const root = rootSlot(validator);
  enterPosted(root, entries, trim, isQuery);
  return readSlots(validator, root, isQuery);
}

/**
 * Turns a form's fields into the JSON data that the validator's schema describes. Text that does not spell what the
 * schema wants stays text, so validate the result before trusting it.
 */
export function decodeForm(validator: Validator, entries: FormEntries, options: DecodeOptions = {}): unknown {
  return decode(validator, entries, options);
}

/** A query string with or without its `?`, its entries, or a router's record of its parameters. */
type Query = string | FormEntries | Readonly<Record<string, string | readonly string[] | undefined>>;

function entriesOf(query: Query): FormEntries {
  if (typeof query === "string") return new URLSearchParams(query);
  if (Symbol.iterator in query) return query as FormEntries;
  return Object.entries(query).flatMap(([name, texts = []]) => [texts].flat().map((text) => [name, text] as const));
}

/** Decodes a query as `decodeForm` does a form, except that an absent boolean stays absent. */
export function decodeQuery(validator: Validator, query: Query, options: DecodeOptions = {}): unknown {
  return decode(validator, entriesOf(query), options, true);
}
