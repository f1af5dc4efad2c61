// Puts the values that a form library holds into slots, as `enter` does with a form's entries.

import { isContainer, type Key, tagOf } from "../json/value.js";
import { type DecodeOptions, enterPosted, type FormEntries, prepare } from "./decode.js";
import type { Respell } from "./scalar.js";
import { childSlot, outlineAt, place, type Sent, type Slot } from "./slot.js";

/** Where a slot's value stands among the library's. The data's path may differ, since blank rows are dropped. */
export type LibraryPaths = Map<Slot, Key[]>;

/** As for the names of fields. A deeper value goes to the validator as it is, and so does a cycle. */
const maxDepth = 32;

// Told by their tags, since they may come from another realm or a polyfill.
const isFile = (value: unknown) => tagOf(value) === "File";

const isRecord = (value: unknown) => tagOf(value) === "Object" && !(value as { toJSON?: unknown }).toJSON;

/** What a control would have sent for a value, or the value itself if it is typed already. */
function asSent(value: unknown, { _outline: outline }: Slot): unknown {
  if (tagOf(value) === "Date")
    return (value as Date).toJSON()?.slice(0, outline._format === "date" ? 10 : undefined) ?? "";
  // Libraries hold these for an empty number, an unanswered question, and a list in which nothing is ticked.
  return value === null || Number.isNaN(value) || (value === false && !outline._allows("boolean")) ? "" : value;
}

/**
 * A library holds nothing for an unticked box, and some hold nothing for unanswered radios too. Only the page can tell
 * them apart. An empty field goes before the radios' value, as `bindForm` sends one.
 */
function enterQuestions(root: Slot): void {
  const inputs = [...(globalThis.document?.querySelectorAll<HTMLInputElement>("input[name]:enabled") ?? [])];
  const namesOf = (type: string) => new Set(inputs.filter((input) => input.type === type).map(({ name }) => name));
  const boxes = namesOf("checkbox");
  for (const name of namesOf("radio")) {
    if (!boxes.has(name) && outlineAt(root, name)._only("boolean")) place(root, name).at(-1)?._sent.push("");
  }
}

export function enterValues(root: Slot, values: unknown, trim: DecodeOptions["trim"], respell: Respell): LibraryPaths {
  const paths: LibraryPaths = new Map();

  function enterOne(slot: Slot, value: unknown, path: Key[]) {
    const sent = asSent(value, slot);
    // An unticked box sends nothing, so that a row which holds only that is blank.
    const isBox = slot._outline._only("boolean") && typeof path.at(-1) === "string" && slot._sent[0] !== "";
    const isUnticked = sent === false && isBox;
    if (sent === undefined || isUnticked) return;
    const isItem = slot._outline._only("array");
    if (isItem && sent === "") return;
    const target = isItem ? childSlot(slot, slot._children.size) : slot;
    const isEntry = typeof sent === "string" || isFile(sent);
    target._sent.push(isEntry ? prepare(sent as Sent, path.join("."), target._outline, trim) : sent);
    target._respell = respell;
  }

  function walk(slot: Slot, value: unknown, path: Key[], ancestors: unknown[]) {
    paths.set(slot, path);
    const list = tagOf(value) === "FileList" || Array.isArray(value) ? [...(value as unknown[])] : undefined;
    // One control gave all of a list of files, or of a list where the schema wants one value.
    if (list?.every((item) => isFile(item) || !(isContainer(item) || slot._outline._allows("array")))) {
      for (const item of list.length || slot._outline._allows("array") ? list : [""]) enterOne(slot, item, path);
    } else if ((list || isRecord(value)) && path.length < maxDepth && !ancestors.includes(value)) {
      const members = list?.entries() ?? Object.entries(value as object);
      for (const [key, member] of members) walk(childSlot(slot, key), member, [...path, key], [...ancestors, value]);
    } else enterOne(slot, value, path);
  }

  enterQuestions(root);
  if (tagOf(values) === "FormData" || tagOf(values) === "URLSearchParams") {
    enterPosted(root, values as FormEntries, trim, false, respell);
    paths.set(root, []);
  } else walk(root, values, [], []);
  return paths;
}
