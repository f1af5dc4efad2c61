// A JavaScript value through a module. Most values are valid, and most of their text is never read. So a value is first
// sent abridged: with short placeholders for the values that the module has said it cannot tell apart.
// Only a pass is believed. For anything else the whole value is sent, which a report quotes and which sets the limits.

import { toText } from "../../json/text.js";
import { ABRIDGED, REPORT, VALID } from "../abi.js";
import type { Backend } from "../backend.js";
import { asText } from "../transfer.js";
import type { Issue } from "../types.js";
import { Abridging, Outcome } from "./abridging.js";
import { reportFlags } from "./failure.js";
import { Extent, Place } from "./places.js";
import { Offset } from "./syntax.js";
import { createWriter, type Writer } from "./write-value.js";

let writer: Writer | undefined;
let whole: Place | undefined;

export function runValue(backend: Backend, value: unknown, asked: number): number | Issue | string {
  writer ??= createWriter();
  whole ??= new Place(Extent.Content);
  backend._abridging ??= new Abridging();
  const abridging = backend._abridging;
  if (abridging._isDue()) {
    abridging._learn(backend._describeBriefly?.() ?? backend.describe(), whole);
    // Labels keep their places alive, so as schemas come and go the old ones must be let go.
    writer._forgetLabels();
  }
  const root = abridging._root();
  const abridged = root && writer._write(value, root, abridging._maxBytes, backend);
  if (abridged && backend._run(abridged, ABRIDGED) === VALID) {
    abridging._note(Outcome.Passed);
    return asked === REPORT && writer._metDate() ? JSON.stringify(value) : VALID;
  }
  const flags = asked === REPORT ? reportFlags(backend._host()) : asked;
  const json = writer._write(value, whole, Offset.Room, backend);
  // A callback may write another value.
  const judged = json && asked === REPORT && writer._metDate() && toText(json);
  const status = json ? backend._run(json, flags) : asText._runValue(backend, value, flags);
  if (status !== VALID) abridging._note(Outcome.Failed);
  else if (root) abridging._note(Outcome.Missed);
  else abridging._note(Outcome.Passed, json?.length ?? Offset.Room);
  return (status === VALID && judged) || status;
}
