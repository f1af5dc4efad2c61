// wasmschema for Node, Deno and Bun.

import { createLibrary } from "../engine/library.js";
import { openFileOrURL } from "./open-file.js";

export { SchemaError } from "../engine/schema-error.js";

export const { compile, loadEngine } = createLibrary(() => new URL("./engine.wasm", import.meta.url), openFileOrURL);
