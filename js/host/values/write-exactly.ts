// The slow way from a JavaScript value to JSON text, for all that is not plain data. Where the schema gives a place a
// type, the text has what a program would read there, or the value is refused.

import { digitsOf } from "../../json/numbers.js";
import { isObject, isOmitted, type JSONObject, type Key, tagOf } from "../../json/value.js";
import { type Opened, spellExactly, stringifyExact } from "../../json/write.js";
import { UNDEFINED_ITEMS } from "../abi.js";
import type { Description } from "../description.js";
import { hostIssue } from "../issue.js";
import type { Outline } from "../outline.js";
import type { Issue } from "../types.js";
import { answersFor } from "./proxies.js";
import { asSent, hiddenNames } from "./sent.js";
import { isTyped, outlines } from "./typed-places.js";

/** What writing a value needs to know of its schema. */
export interface Rules {
  describe(): Pick<Description, "defaults" | "maxBytes" | "shape" | "pointed" | "hostMessages">;
}

/** JSON text, and the flags that the ABI's `validate` needs to read it. */
export interface Serialised {
  _text: string;
  _flags: number;
  /** The text as strict JSON, unless the value is plain data and so is the same as its text. */
  _judged?: string;
}

/** The `params.reason` of the issue of a NaN or an infinity. */
export const NOT_A_NUMBER = "NOT_A_NUMBER";

/** Stands for an undefined item until the text is whole. JSON has this character only as an escape. */
const HOLE = "\0";

/**
 * Writes a value, or gives the issue of the first part that JSON cannot hold. With `onNonFinite`, a NaN or an infinity
 * is written as 0, and its issue is offered there.
 */
export function writeExactly(
  root: unknown,
  rules: Rules,
  onNonFinite?: (issue: () => Issue) => void,
): Serialised | Issue {
  const description = rules.describe();
  const outlineAt = outlines(rules);
  const path: Key[] = [];
  let refused: Issue | undefined;

  /** Throws the name of what JSON cannot hold. */
  function spell(given: unknown): string | Opened | undefined {
    const key = path.at(-1);
    const value = asSent(given, key);
    if (isObject(value) && !digitsOf(value)) return { _container: value, _names: namesOf(value) };
    if (typeof value === "number" && !Number.isFinite(value)) return placeholder(value);
    if (isOmitted(value)) {
      const isMember = typeof key === "string";
      if (value === undefined && !isMember && description.defaults) return HOLE;
      if (key === undefined || (isMember && given !== undefined && isTyped(outlineAt(path)))) throw typeof value;
    }
    return spellExactly(value);
  }

  function namesOf(object: JSONObject): string[] {
    const names = Object.keys(object);
    const outline = outlineAt(path);
    const { pointed } = description;
    if (isTyped(outline)) refuseOpaque(object, names, outline);
    else if (!pointed) return names;
    const named = new Set([...outline._names, ...(pointed ?? [])]);
    const hidden = hiddenNames(object).filter((name) => named.has(name) || isTyped(outline._child(name)));
    const found = new Set([...names, ...hidden]);
    // A Proxy may have members that no list shows.
    for (const name of named) if (!found.has(name) && answersFor(object, name)) found.add(name);
    return [...found];
  }

  function refuseOpaque(object: JSONObject, names: string[], outline: Outline): void {
    if (typeof object.then === "function") throw "Promise";
    // An object such as a Map or a Blob keeps its content out of its members. A Blob may pass for "some object".
    const tag = tagOf(object);
    const wantsMembers = outline._names.size > 0 || isTyped(outline._child(""));
    if (tag !== "Object" && names.length === 0 && (wantsMembers || Symbol.iterator in object)) throw tag;
  }

  function placeholder(number: number): string {
    const english = Number.isNaN(number) ? "must be a number" : "must be a finite number";
    const issue = () =>
      hostIssue(description, "NOT_JSON", english, path, { actual: `${number}`, reason: NOT_A_NUMBER });
    if (onNonFinite) onNonFinite(issue);
    else refused ??= issue();
    return "0";
  }

  try {
    const text = stringifyExact(root, spell, path, description.maxBytes);
    return (
      refused ?? {
        _text: text.replaceAll(HOLE, "undefined"),
        _flags: description.defaults ? UNDEFINED_ITEMS : 0,
        _judged: text.replaceAll(HOLE, "null"),
      }
    );
  } catch (actual) {
    return hostIssue(description, "NOT_JSON", "must be a value that JSON can hold", path, { actual });
  }
}
