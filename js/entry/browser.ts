// wasmschema for browsers and bundlers. Its types serve every platform.

import { createLibrary, type Library } from "../engine/library.js";

export { SchemaError } from "../engine/schema-error.js";
export type * from "../engine/types.js";
export type * from "../types.js";

// Bundlers look for exactly this expression, and copy the file that it names.
const library = /* @__PURE__ */ createLibrary(
  () => new URL("./engine.wasm", import.meta.url),
  (location) => fetch(location),
);

/** Compiles a schema, loading the engine if this is the first. */
export const compile: Library["compile"] = library.compile;

/**
 * Gives the engine that `compile` uses, or with a source a new one. The first engine to load is the one that `compile`
 * uses, so this is also how to tell it where engine.wasm is.
 */
export const loadEngine: Library["loadEngine"] = library.loadEngine;
