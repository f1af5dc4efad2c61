// Values of a document with their places, and what can be wrong at a place.

import { keysOf, step } from "../../../js/json/pointer.js";
import { isContainer, isObject, own } from "../../../js/json/value.js";

export interface Located<T = unknown> {
  value: T;
  /** "#/paths/~1pets": a JSON Pointer behind "#", and behind the file's URI unless that is the entry document. */
  at: string;
}

/** A fault or a warning. */
export interface Remark {
  at: string;
  message: string;
  mend?: string | undefined;
  /** A warning has one. */
  code?: string | undefined;
}

export const describeRemark = ({ at, message, mend }: Remark): string =>
  `at ${at}: ${message}${mend ? `; ${mend}` : ""}`;

/** The faults of a document, or of one of its operations. */
export class DocumentError extends Error {
  readonly faults: Remark[];

  constructor(faults: Remark[], advice?: string) {
    const lines = faults.map(describeRemark);
    const list = lines.length === 1 ? `, ${lines[0]}` : ` has ${lines.length} faults:\n  ${lines.join("\n  ")}`;
    super(`OpenAPI document${list}${advice ? `\n${advice}` : ""}`);
    this.faults = faults;
  }
}

export const faultAt = ({ at }: { at: string }, message: string) => new DocumentError([{ at, message }]);

/** Gives what `read` does. If that meets faults of the document, they are added to the list, so that reading can go on. */
export function noting<T>(faults: Remark[], read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    faults.push(...error.faults);
    return undefined;
  }
}

/** Many operations may lead to one faulty place. */
export const distinct = (remarks: Remark[]): Remark[] => [
  ...new Map(remarks.map((remark) => [describeRemark(remark), remark])).values(),
];

export function member({ value, at }: Located, key: string | number): Located {
  return { value: isContainer(value) ? own(value, key) : undefined, at: at + step(key) };
}

/** The members of an object that may be absent. */
export function membersOf(object: Located): [string, Located][] {
  if (object.value === undefined) return [];
  if (!isObject(object.value)) throw faultAt(object, "must be an object");
  return Object.keys(object.value).map((key) => [key, member(object, key)]);
}

/** The items of an array that may be absent. */
export function itemsOf(array: Located): Located[] {
  if (array.value === undefined) return [];
  if (!Array.isArray(array.value)) throw faultAt(array, "must be an array");
  return array.value.map((_, index) => member(array, index));
}

export const fileOf = (at: string): string => at.slice(0, at.indexOf("#"));

/** The file of a place, and the keys that lead to it there. */
export const splitPlace = (at: string) => ({ file: fileOf(at), keys: keysOf(at.slice(at.indexOf("#") + 1)) });
