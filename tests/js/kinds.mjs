import { describe } from "node:test";
import { compile, loadEngine } from "wasmschema";
import { instantiate } from "wasmschema/standalone";

async function standalone(schema, options = {}) {
  const { formats, keywords, messages, ...rest } = options;
  const module = (await loadEngine()).build(schema, { formats, keywords, ...rest });
  return instantiate(module, { formats, keywords, messages });
}

export const kinds = { engine: compile, standalone };

/** Declares the same tests for both kinds of validator. */
export function forEachKind(declare) {
  for (const [name, make] of Object.entries(kinds)) describe(name, () => declare(make));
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
