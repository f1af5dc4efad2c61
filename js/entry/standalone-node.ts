// wasmschema/standalone for Node, Deno and Bun.

import { loadModule } from "../module.js";
import { instantiatePlain } from "../standalone.js";
import { instantiateAny } from "../standalone-callbacks.js";
import { openFileOrURL } from "./open-file.js";
import type * as standalone from "./standalone.js";

export const instantiate: typeof standalone.instantiate = async (source, options) =>
  instantiateAny(await loadModule(source, openFileOrURL), options);

export const instantiateWithoutCallbacks: typeof standalone.instantiateWithoutCallbacks = async (source, options) =>
  instantiatePlain(await loadModule(source, openFileOrURL), options?.messages);
