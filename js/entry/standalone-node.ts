// wasmschema/standalone for Node, Deno and Bun.

import { loadModule } from "../module.js";
import { instantiateModule } from "../standalone.js";
import { openFileOrURL } from "./open-file.js";
import type * as standalone from "./standalone.js";

export const instantiate: typeof standalone.instantiate = async (source, options) =>
  instantiateModule(await loadModule(source, openFileOrURL), options);
