// workerd compiles wasm only while a worker starts, and only from the compatibility date 2025-06-01.

import assert from "node:assert/strict";
import { test } from "node:test";
import { bundle, postJSON, start } from "./workerd.mjs";

const code = `
  import { loadEngine } from "wasmschema";
  import { heat, runsInModule } from "../js/heat.mjs";
  const { compile } = await loadEngine();
  const [early, late] = [compile({ maximum: 9 }), compile({ maximum: 9 })];
  heat(early.isValidJSON);
  function answer({ isValidJSON, validate }) {
    heat(isValidJSON);
    return [runsInModule(() => validate(1)), validate(9).valid, validate(10).errors[0].code];
  }
  export default { fetch: () => Response.json([early, late].map(answer)) };`;

for (const [compatibilityDate, switches] of [
  ["2026-04-01", true],
  ["2024-09-01", false],
]) {
  test(`a validator switches at no time but a worker's start: ${compatibilityDate}`, async (t) => {
    const worker = await start(await bundle({ code }), { compatibilityDate });
    t.after(worker.stop);
    assert.deepEqual(await postJSON(worker.url, {}), [
      [switches, true, "MAXIMUM"],
      [false, true, "MAXIMUM"],
    ]);
  });
}
