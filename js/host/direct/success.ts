// The result for a valid text, with its value taken from the module's tape.

import { type Input, parse, toText } from "../../json/text.js";
import { FROM_TAPE, ON_TAPE, VALID } from "../abi.js";
import type { Backend } from "../backend.js";
import type { Host } from "../host.js";
import { lazyResult } from "../lazy-result.js";
import type { Result } from "../types.js";
import { reportFlags } from "./failure.js";
import { TapeReader } from "./read-value.js";

/** Up to this length, putting a value off would cost a good part of building it. */
const SHORT = 2048;

/** How many longer values are built at once, after one that was put off has been read. */
const LONG_ONES = 31;

/** Asks to have a changed document left on the tape. Stored modules that refuse that flag are those without `to_utf16`. */
export function runText(backend: Backend, json: Input): number {
  const host = backend._host();
  return backend._run(json, reportFlags(host) | (host?._toUTF16 ? FROM_TAPE : 0));
}

/** A value is put off until it is read. But a caller who has read one will read the next, so those are built at once. */
export function success(backend: Backend, json: Input, status: number): Result | undefined {
  const host = backend._host();
  if (!host) return undefined;
  const isSafe = status === ON_TAPE || (host._numbersAreSafe() ? status === VALID : numbersAreExact(host));
  if (!isSafe) return undefined;
  // The input does not stand for a changed document, so its value cannot wait.
  const value = status !== VALID || willBeRead(backend, json) ? fromTape(host) : undefined;
  return value === undefined ? putOff(backend, json) : { valid: true, errors: [], value };
}

/**
 * Settles the module's doubt about a document's numbers. Most long ones, such as 0.30000000000000004, were printed from
 * doubles, so rounding leaves them as they are. Only a module with `to_utf16` has a changed document on its tape.
 */
function numbersAreExact(host: Host): boolean {
  const record = host._toUTF16 && host.tape?.();
  return !!record && readerOf(host)._numbersAreExact(record >>> 0);
}

function willBeRead(backend: Backend, json: Input): boolean {
  return backend._readAhead !== undefined && (json.length <= SHORT || backend._readAhead-- > 0);
}

function putOff(backend: Backend, json: Input): Result {
  const host = backend._host();
  const claim = {};
  if (host) host._claim = claim;
  // The caller may reuse its bytes. Decoding is the cheaper copy of a few, but the tape may make it needless.
  const copy = typeof json === "string" || json.length <= SHORT ? toText(json) : new Uint8Array(json);
  return lazyResult(copy, (kept) => {
    backend._readAhead = LONG_ONES;
    const current = backend._host();
    return (current?._claim === claim ? fromTape(current) : undefined) ?? parse(toText(kept));
  });
}

/** Gives the value of the document that the host has just validated, unless its module keeps the tape to itself. */
function fromTape(host: Host): unknown {
  const record = host.tape?.();
  return record ? readerOf(host)._read(record >>> 0) : undefined;
}

function readerOf(host: Host): TapeReader {
  const memory = host._memory();
  if (host._reader?._memory !== memory) host._reader = new TapeReader(memory, host._toUTF16);
  return host._reader;
}
