// wasmschema/standalone for browsers, bundlers and Workers.

import { loadModule } from "../module.js";
import { instantiateModule } from "../standalone.js";
import type { InstantiateOptions, Validator, WasmSource } from "../types.js";

export type * from "../types.js";

/** Loads a module written by `wasmschema build` or `engine.build`. */
export async function instantiate<T = unknown>(
  source: WasmSource | PromiseLike<WasmSource>,
  options?: InstantiateOptions,
): Promise<Validator<T>> {
  return instantiateModule(await loadModule(source, fetch), options);
}
