// From a compile request to a compiled module, within one synchronous call.

import { isOverflow } from "../host/overflow.js";
import { Instance } from "./instance.js";
import { REQUEST_LIMIT } from "./request.js";

const EMPTY_MODULE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** A runtime that has refused once is not asked again, since a page's policy may report each attempt. */
let isRefused = false;

/** Asks before building, which would be wasted. workerd compiles only while a worker starts. */
function mayCompile(): boolean {
  try {
    if (!isRefused) new WebAssembly.Module(Uint8Array.from(EMPTY_MODULE));
  } catch (error) {
    isRefused = !isOverflow(error);
  }
  return !isRefused;
}

/**
 * Gives no module if the runtime may not compile one, or the schema has a rule that none can check. It builds in a new
 * instance of the engine: that memory is then given back, and running out of it ends no call that is under way.
 */
export function buildNow(engine: WebAssembly.Module, request: string): WebAssembly.Module | undefined {
  if (!mayCompile()) return undefined;
  const { host } = Instance.startNow(engine);
  const isBuilt = host.exports.build(host._write(request, REQUEST_LIMIT));
  return isBuilt ? new WebAssembly.Module(host._outputBytes()) : undefined;
}
