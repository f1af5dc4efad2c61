import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { loadEngine } from "wasmschema";
import { optionsOf } from "../conformance/run.mjs";
import { bundle, here, postJSON, start } from "./workerd.mjs";

const { groups } = JSON.parse(readFileSync(here("../../build/conformance-cases.json"), "utf8"));
const engine = await loadEngine();

// Workers run only wasm that was uploaded with them.
const buildable = groups.filter(({ faults, refusal }) => !faults && !refusal);
const wasm = buildable.map((group) => [`${group.index}.wasm`, engine.build(group.schema, optionsOf(group))]);
const code = `
  import { serve } from "./workers/conformance.js";
  ${buildable.map(({ index }) => `import m${index} from "./${index}.wasm";`).join("\n")}
  export default serve({ ${buildable.map(({ index }) => `${index}: m${index}`)} });`;
const worker = await start(await bundle({ code }, Object.fromEntries(wasm)));
after(worker.stop);

for (const target of ["engine", "standalone"]) {
  test(`the conformance cases pass in workerd: ${target}`, async (t) => {
    const failures = [];
    const counts = { passed: 0, failed: 0, refused: 0, syntaxOnly: 0 };
    for (let at = 0; at < groups.length; at += 100) {
      const outcome = await postJSON(`${worker.url}/${target}`, { groups: groups.slice(at, at + 100) });
      failures.push(...outcome.failures);
      for (const row of Object.values(outcome.rows)) for (const mark in counts) counts[mark] += row[mark];
    }
    t.diagnostic(JSON.stringify(counts));
    assert.deepEqual(failures.slice(0, 20), []);
    assert.ok(counts.passed > 0);
    assert.equal(counts.passed + counts.refused + counts.syntaxOnly, groups.flatMap(({ tests }) => tests).length);
  });
}
