// A JavaScript value through a module. Most values are valid, and most of their text is never read. So a value is first
// sent abridged: with the same members and items, but with stand-ins where the module has said that it reads no content.
// Only a pass is believed. For anything else the whole value is sent, which a report quotes and which sets the limits.

import { REPORT, VALID, VERDICT } from "../abi.js";
import type { Backend } from "../backend.js";
import { asText } from "../transfer.js";
import type { Issue } from "../types.js";
import { reportFlags } from "./failure.js";
import { Extent, Place, rootPlace } from "./places.js";
import { Offset } from "./syntax.js";
import { createWriter, type WriteValue } from "./write-value.js";

/** Values are abridged while their schema has credit. A pass earns one. */
enum Credit {
  /** Where a schema starts, since reading its description costs as much as some hundred passes save. */
  Least = -256,
  Most = 32,
  /** What a failure takes, since sending a value twice costs as much as three passes save. */
  Failure = 3,
}

/** What is known of one schema's values. */
export interface Abridging {
  _credit: number;
  /** Absent until the description has been read, and after that if it has no `reads`. */
  _root: Place | undefined;
  /** 0 until the description has been read. */
  _maxBytes: number;
}

let writeValue: WriteValue | undefined;
let whole: Place | undefined;

export function runValue(backend: Backend, value: unknown, asked: number): number | Issue {
  writeValue ??= createWriter();
  whole ??= new Place(Extent.Content);
  backend._abridging ??= { _credit: Credit.Least, _root: undefined, _maxBytes: 0 };
  const abridging = backend._abridging;
  if (abridging._credit >= 0) {
    if (abridging._maxBytes === 0) {
      const { reads = [], maxBytes } = backend.describe();
      abridging._root = rootPlace(reads, whole);
      abridging._maxBytes = maxBytes;
    }
    const abridged = abridging._root && writeValue(value, abridging._root, abridging._maxBytes);
    if (abridged && backend._run(abridged, VERDICT) === VALID) {
      score(abridging, true);
      return VALID;
    }
  }
  const flags = asked === REPORT ? reportFlags(backend) : asked;
  const json = writeValue(value, whole, Offset.Room);
  const status = json ? backend._run(json, flags) : asText._runValue(backend, value, flags);
  score(abridging, json !== undefined && status === VALID);
  return status;
}

function score(abridging: Abridging, passed: boolean): void {
  const credit = abridging._credit;
  abridging._credit = passed ? Math.min(credit + 1, Credit.Most) : Math.max(credit - Credit.Failure, Credit.Least);
}
