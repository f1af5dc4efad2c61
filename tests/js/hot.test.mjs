// Hot validators in Node. The tests for each kind of validator run on hot ones too, as do the conformance cases.

import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine } from "wasmschema";
import { validateBody } from "wasmschema/edge";
import { compile as compileLite } from "wasmschema/lite";
import { openStream, streamItems } from "wasmschema/stream";
import { heat, junk, runsInModule, seen } from "./heat.mjs";
import { cases } from "./hot-cases.mjs";

const engine = await loadEngine();

for (const [name, run] of Object.entries(cases)) test(name, () => run(engine));

test("the lite engine only interprets", async () => {
  assert.equal(heat((await compileLite({ const: 1 })).isValidJSON), false);
});

test("the middleware switches", async () => {
  const handle = validateBody(engine.compile({ maxLength: 900_000 }), (_, body) => new Response(`${body.length}`));
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: `"${"a".repeat(800_000)}"` };
  const before = seen.validations;
  for (let round = 0; round < 8; round++) {
    assert.equal(await (await handle(new Request("http://localhost", init))).text(), "800000");
  }
  assert.ok(seen.validations > before);
});

test("open streams go on across the switch", async () => {
  const validator = engine.compile({ items: { properties: { n: { maximum: 9 } }, maxProperties: 2 } });
  const [good, bad] = [openStream(validator), openStream(validator)];
  for (const stream of [good, bad]) assert.equal(stream.write('[{"a":1,"n":').failed, false);

  const items = Array.from({ length: 8 }, (_, n) => ({ n, text: "a".repeat(1 << 20) }));
  assert.deepEqual(await toArray(streamItems(validator, [JSON.stringify(items)].values())), items);

  assert.ok(runsInModule(() => assert.equal(good.write("9}]").failed, false)));
  assert.deepEqual(good.end().value, [{ a: 1, n: 9 }]);
  assert.deepEqual(bad.write("10},").errors[0].pointer, "/0/n");
});

async function toArray(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

test("a document over 64 MiB stays with the engine, which has more memory", () => {
  const { isValidJSON } = engine.compile({ type: "string" }, { limits: { maxBytes: 1 << 30 } });
  assert.ok(heat(isValidJSON));
  assert.ok(!runsInModule(() => assert.ok(isValidJSON(`"${"a".repeat(64 * junk.length)}"`))));
});
