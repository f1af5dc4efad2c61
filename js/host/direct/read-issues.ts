// Issues from a module's records. Most of an issue is the same each time that its keyword fails, so that comes from its
// phrasing, and only the path, the span and the value are read here.

import { step } from "../../json/pointer.js";
import type { Issue } from "../types.js";
import { markWorded } from "../wording.js";
import { createNames, type Names } from "./names.js";
import { StringReader } from "./read-string.js";
import { copy, Field, keyOf, type Phrasing, type Phrasings, Step, word } from "./record.js";
import { Byte } from "./syntax.js";

/** A member's name, as a path has it and as a pointer does. */
interface Name {
  _text: string;
  _step: string;
}

let sharedNames: Names<Name> | undefined;

/** The steps of a pointer to an array's first items, as far as they have been needed. */
const firstSteps: string[] = [];

function indexStep(index: number): string {
  if (index >= 64) return step(index);
  firstSteps[index] ??= step(index);
  return firstSteps[index];
}

const mix = (hash: number, bytes: number) => Math.imul(hash ^ bytes, 0x9e3779b1);

/** Mixes a name's length with its first and last four bytes, which tells most names apart. */
function hashOf(memory: DataView, start: number, length: number): number {
  if (length < 4) return mix(length, (memory.getInt32(start, true) << 8) << (8 * (3 - length)));
  return mix(mix(length, memory.getInt32(start, true)), memory.getInt32(start + length - 4, true));
}

/** Reads a text of a few digits and nothing else, as a count is. */
function wholeNumber(memory: DataView, start: number, length: number): number | undefined {
  if (length > 9) return undefined;
  let number = 0;
  for (let at = start; at < start + length; at++) {
    const digit = memory.getUint8(at) - Byte.Zero;
    if (digit < 0 || digit > 9) return undefined;
    number = 10 * number + digit;
  }
  return number;
}

/** Reads the records of one instance, until its memory grows. */
export class IssueReader {
  declare readonly _memory: DataView;
  declare readonly _phrasings: Phrasings;
  readonly #strings: StringReader;
  readonly #names: Names<Name>;

  constructor(memory: DataView, phrasings: Phrasings = { _byKey: new Map(), _size: 0 }) {
    this._memory = memory;
    this._phrasings = phrasings;
    // A call into the module would end its records.
    this.#strings = new StringReader(memory, undefined);
    sharedNames ??= createNames();
    this.#names = sharedNames;
  }

  /** Builds a list of issues, unless the phrasing of one is not known. */
  _list(first: number, keepSpans?: boolean): Issue[] | undefined {
    const memory = this._memory;
    let issues: Issue[] | undefined;
    for (let record = first; record; record = word(memory, record + Field.Next)) {
      const phrasing = this._phrasings._byKey.get(keyOf(memory, record));
      if (phrasing === undefined) return undefined;
      const issue = this.#issue(record, phrasing, keepSpans);
      const firstCause = word(memory, record + Field.Causes);
      if (firstCause) {
        const causes = this._list(firstCause, keepSpans);
        if (!causes) return undefined;
        issue.causes = causes;
      }
      if (phrasing._worded) markWorded(issue);
      // Most lists have one issue, and pushing onto an empty array would make room for seventeen.
      if (issues) issues.push(issue);
      else issues = [issue];
    }
    return issues;
  }

  #issue(record: number, phrasing: Phrasing, keepSpans?: boolean): Issue {
    const memory = this._memory;
    let at = word(memory, record + Field.Path);
    const path = new Array<string | number>((word(memory, record + Field.PathEnd) - at) / Step.Next);
    let pointer = "";
    for (let level = 0; level < path.length; level++, at += Step.Next) {
      const start = word(memory, at);
      const lengthOrIndex = word(memory, at + Step.Length);
      const name = start ? this.#name(start, lengthOrIndex) : undefined;
      path[level] = name ? name._text : lengthOrIndex;
      pointer += name ? name._step : indexStep(lengthOrIndex);
    }
    const params = this.#params(record, phrasing);
    const { _code: code, _keyword: keyword, _message: message, _location: schemaLocation } = phrasing;
    if (!keepSpans) return { code, keyword, message, path, pointer, schemaLocation, params };
    const span: Issue["span"] = [word(memory, record + Field.Start), word(memory, record + Field.End)];
    return { code, keyword, message, path, pointer, schemaLocation, params, span };
  }

  #name(start: number, length: number): Name {
    const hash = hashOf(this._memory, start, length);
    return this.#names._find(this._memory, start, length, hash) ?? this.#learnName(start, length, hash);
  }

  #learnName(start: number, length: number, hash: number): Name {
    const text = this.#strings._wide(start, length);
    const name = { _text: text, _step: step(text) };
    this.#names._remember(this._memory, start, length, hash, name);
    return name;
  }

  #params(record: number, phrasing: Phrasing): Issue["params"] {
    const length = word(this._memory, record + Field.ActualLength);
    const actual = length ? this.#scalar(word(this._memory, record + Field.Actual), length) : phrasing._actual;
    const { _expected: expected, _reason: reason } = phrasing;
    const params: Issue["params"] = {};
    if (expected !== undefined) params.expected = copy(expected);
    if (reason !== undefined) params.reason = reason;
    if (actual !== undefined) params.actual = actual;
    return params;
  }

  /** Reads a scalar's JSON. A call to JSON.parse costs more than all the rest of an issue, and the usual ones need none. */
  #scalar(start: number, length: number): unknown {
    if (this._memory.getUint8(start) === Byte.Quote) {
      const text = this.#strings._utf8(start + 1, length - 2);
      return text.includes("\\") ? JSON.parse(`"${text}"`) : text;
    }
    return wholeNumber(this._memory, start, length) ?? JSON.parse(this.#strings._utf8(start, length));
  }
}
