// Frames grow when V8 optimises hot code, and evaluation that nests too far must still end at the limit, not in an overflow.

import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine } from "wasmschema";
import { bundle, postJSON, start } from "./workerd.mjs";

/** Applies the keywords many times at each level, in subschemas that are shared and so are called. */
function chain(keywords) {
  const link = (index) => {
    const next = { $ref: `#/$defs/${index + 1}` };
    return [index, { ...keywords, if: { minProperties: 9 }, else: next, dependentSchemas: { never: next } }];
  };
  const last = [24, { properties: { next: { $ref: "#/$defs/0" } } }];
  return { $ref: "#/$defs/0", $defs: Object.fromEntries([...Array.from({ length: 24 }, (_, i) => link(i)), last]) };
}

const members = { text: { pattern: "^a+" }, size: { multipleOf: 0.25 }, list: { uniqueItems: true }, next: true };
const sameText = { const: { $data: "1/text" } };
const loop = { $ref: "#/$defs/loop", $map: { v: [{ $ref: "/v" }, { $ref: "/v" }] } };
const schemas = {
  members: chain({ properties: members }),
  unevaluated: chain({ properties: members, unevaluatedProperties: false }),
  $data: chain({ properties: { text: sameText } }),
  "all of those": chain({ properties: { ...members, text: sameText }, unevaluatedProperties: false }),
  $map: { $ref: "#/$defs/loop", $map: { v: { $ref: "0" } }, $defs: { loop } },
};
const document = `${'{"text":"aa","size":1.5,"list":["a","b"],"next":'.repeat(500)}1${"}".repeat(500)}`;

const code = `
  import { instantiate } from "wasmschema/standalone";
  import module from "./module.wasm";
  const validator = await instantiate(module);
  export default {
    async fetch() {
      const messages = new Set();
      for (let round = 0; round < 10; round++) {
        for (let call = 0; call < 10; call++) {
          try {
            messages.add(validator.validateJSON(${JSON.stringify(document)}).errors[0]?.message);
          } catch (error) {
            messages.add(error.message);
          }
        }
        await scheduler.wait(50);
      }
      return Response.json([...messages]);
    },
  };`;

const engine = await loadEngine();

for (const [name, schema] of Object.entries(schemas)) {
  test(`a hot standalone module reaches the nesting limit in workerd: ${name}`, async (t) => {
    const worker = await start(await bundle({ code }, { "module.wasm": engine.build(schema) }));
    t.after(worker.stop);
    assert.deepEqual(await postJSON(worker.url, {}), ["leads too deep into the schema's references"]);
  });
}
