// A module's issue records, as in docs/abi.md, and the phrasings that they stand for.

import { isContainer } from "../../json/value.js";
import { wordedKey } from "../description.js";
import type { Issue } from "../types.js";

export enum Field {
  Next = 0,
  Causes = 4,
  Id = 8,
  Variant = 12,
  Start = 16,
  End = 20,
  Actual = 24,
  ActualLength = 28,
  Path = 32,
  PathEnd = 36,
}

/** The fields of a step of a path, which starts with its name's address. */
export enum Step {
  Length = 4,
  Next = 8,
}

export function word(memory: DataView, address: number): number {
  return memory.getUint32(address, true);
}

/** Stands for a record's id and variant. It is 0 for an issue whose phrasing is its own. */
type Key = number | string;

export function keyOf(memory: DataView, record: number): Key {
  const id = word(memory, record + Field.Id);
  const variant = word(memory, record + Field.Variant);
  return id && variant ? `${id} ${variant}` : id;
}

/** What all the issues of one key have in common. */
export interface Phrasing {
  _code: Issue["code"];
  _keyword: string;
  _message: string;
  _location: string;
  _expected: unknown;
  _reason: Issue["params"]["reason"];
  /** The name of a type. Any other `actual` is in the record. */
  _actual: unknown;
  _worded: boolean;
}

/** What has been learnt from one instance. */
export interface Phrasings {
  _byKey: Map<Key, Phrasing>;
  /** Their length as JSON. */
  _size: number;
}

/** Past this size an instance's phrasings are all forgotten. */
const MOST_REMEMBERED = 2_000_000;

/** Remembers the phrasings of a report's issues, which stand in the order of their records. */
export function learn(phrasings: Phrasings, memory: DataView, first: number, issues: Issue[]): void {
  for (let record = first, index = 0; record; record = word(memory, record + Field.Next), index++) {
    const issue = issues[index] as Issue;
    const key = keyOf(memory, record);
    if (key && !phrasings._byKey.has(key)) {
      remember(phrasings, key, {
        _code: issue.code,
        _keyword: issue.keyword,
        _message: issue.message,
        _location: issue.schemaLocation,
        _expected: copy(issue.params.expected),
        _reason: issue.params.reason,
        _actual: word(memory, record + Field.ActualLength) ? undefined : issue.params.actual,
        _worded: wordedKey in issue,
      });
    }
    if (issue.causes) learn(phrasings, memory, word(memory, record + Field.Causes), issue.causes);
  }
}

function remember(phrasings: Phrasings, key: Key, phrasing: Phrasing): void {
  if (phrasings._size > MOST_REMEMBERED) {
    phrasings._byKey.clear();
    phrasings._size = 0;
  }
  phrasings._byKey.set(key, phrasing);
  phrasings._size += JSON.stringify(phrasing).length;
}

/** Copies what JSON.parse gave, so that no two results share it. */
export function copy(value: unknown): unknown {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.some(isContainer) ? value.map(copy) : value.slice();
  const copied = { ...value };
  for (const name of Object.keys(copied)) copied[name] = copy(copied[name]);
  return copied;
}
