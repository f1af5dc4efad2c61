// wasmschema/standalone for browsers, bundlers and Workers.

import { loadModule } from "../module.js";
import { instantiatePlain } from "../standalone.js";
import { instantiateAny } from "../standalone-callbacks.js";
import type { InstantiateOptions, Validator, WasmSource } from "../types.js";

export type * from "../types.js";

/** Loads a module written by `wasmschema build` or `engine.build`. */
export async function instantiate<T = unknown>(
  source: WasmSource | PromiseLike<WasmSource>,
  options?: InstantiateOptions,
): Promise<Validator<T>> {
  return instantiateAny(await loadModule(source, fetch), options);
}

/** `instantiate` for a module with no custom formats or keywords, so that a bundler can leave their code out. */
export async function instantiateWithoutCallbacks<T = unknown>(
  source: WasmSource | PromiseLike<WasmSource>,
  options?: Pick<InstantiateOptions, "messages">,
): Promise<Validator<T>> {
  return instantiatePlain(await loadModule(source, fetch), options?.messages);
}
