import { describe } from "node:test";
import { compile, loadEngine } from "wasmschema";
import { instantiate } from "wasmschema/standalone";
import { openBundle } from "../../dist/standalone.js";
import { heat } from "./heat.mjs";

async function standalone(schema, options = {}) {
  const { formats, keywords, messages, ...rest } = options;
  const module = (await loadEngine()).build(schema, { formats, keywords, ...rest });
  return instantiate(module, { formats, keywords, messages });
}

/** What a loader gives a page, where everything goes as text. */
async function page(schema, options = {}) {
  const module = new WebAssembly.Module((await loadEngine()).build(schema, options));
  return openBundle(module, options).validator(0);
}

/** The engine's validator once it has started its own module, if its schema can have one. */
async function hot(schema, options) {
  const validator = await compile(schema, options);
  heat(validator.isValidJSON);
  return validator;
}

export const kinds = { engine: compile, hot, standalone };

/** Declares the same tests for each kind of validator. */
export function forEachKind(declare) {
  for (const [name, make] of Object.entries(kinds)) describe(name, () => declare(make));
}

/** The same, and also for a page's validator, for tests of how values get in and out. */
export function forEachTransfer(declare) {
  forEachKind(declare);
  describe("page", () => declare(page));
}

/** A result's errors as "CODE pointer". */
export function brief(result) {
  return result.errors.map(({ code, pointer }) => `${code} ${pointer}`.trim());
}

export function nested(depth, wrap = (inner) => [inner], leaf = 1) {
  let value = leaf;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}
