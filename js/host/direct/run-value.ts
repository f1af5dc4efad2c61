// A JavaScript value through a module. Most values are valid, and most of their text is never read. So a value is first
// sent abridged: with the same members and items, but with stand-ins where the module has said that it reads no content.
// Only a pass is believed. For anything else the whole value is sent, which a report quotes and which sets the limits.

import { REPORT, VALID, VERDICT } from "../abi.js";
import type { Backend } from "../backend.js";
import { asText } from "../transfer.js";
import type { Issue } from "../types.js";
import { Abridging } from "./abridging.js";
import { reportFlags } from "./failure.js";
import { Extent, Place } from "./places.js";
import { Offset } from "./syntax.js";
import { createWriter, type WriteValue } from "./write-value.js";

let writeValue: WriteValue | undefined;
let whole: Place | undefined;

export function runValue(backend: Backend, value: unknown, asked: number): number | Issue {
  writeValue ??= createWriter();
  whole ??= new Place(Extent.Content);
  backend._abridging ??= new Abridging();
  const abridging = backend._abridging;
  const root = abridging._root(backend, whole);
  const abridged = root && writeValue(value, root, abridging._maxBytes);
  if (abridged && backend._run(abridged, VERDICT) === VALID) {
    abridging._passed();
    return VALID;
  }
  const flags = asked === REPORT ? reportFlags(backend) : asked;
  const json = writeValue(value, whole, Offset.Room);
  const status = json ? backend._run(json, flags) : asText._runValue(backend, value, flags);
  if (json && status === VALID) abridging._passed();
  else abridging._failed();
  return status;
}
