import assert from "node:assert/strict";
import { after, test } from "node:test";
import { loadEngine, SchemaError } from "wasmschema";
import { mcpValidator } from "wasmschema/edge";
import { bundle, postJSON, start } from "./workerd.mjs";

// Ajv logs the code that it could not run.
const handleRuntimeStdio = (...streams) => streams.map((stream) => stream.resume());
const worker = await start(await bundle({ file: "workers/mcp.js" }), { handleRuntimeStdio });
after(worker.stop);

test("the SDK's own validator cannot run in workerd", async () => {
  const { called } = await postJSON(worker.url, { data: { celsius: 20 }, withAjv: true });
  assert.match(called.failed, /Code generation from strings disallowed/);
});

test("valid tool output and elicited input pass", async () => {
  const { called, elicited } = await postJSON(worker.url, { data: { celsius: 20 } });
  assert.deepEqual([called.structuredContent, elicited.content], [{ celsius: 20 }, { celsius: 20 }]);
});

test("invalid ones fail, naming the place", async () => {
  const { called, elicited } = await postJSON(worker.url, { data: { celsius: -300 } });
  assert.match(called.failed, /\$\.celsius: .*-273\.15/);
  assert.match(elicited.failed, /\$\.celsius: .*-273\.15/);
});

test("compiled schemas are shared and bounded, and an evicted one still answers", async () => {
  const engine = await loadEngine();
  let live = 0;
  const provider = mcpValidator({
    compile(schema) {
      const validator = engine.compile(schema);
      live++;
      const dispose = () => {
        live--;
        validator.dispose();
      };
      return { ...validator, dispose };
    },
  });
  const first = provider.getValidator({ const: 0 });
  provider.getValidator({ const: 0 });
  assert.equal(live, 1);
  for (let n = 1; n < 300; n++) provider.getValidator({ const: n });
  assert.equal(live, 256);
  assert.deepEqual([first(0).valid, first(1).valid], [true, false]);
  assert.throws(() => provider.getValidator({ type: "text" }), SchemaError);
});
