// The conformance cases as streams, cut at every byte: in the engine and in modules, which must fail at the same byte alike.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openStream, streamItems } from "wasmschema/stream";
import { optionsOf } from "../conformance/run.mjs";
import { STREAMING_KINDS } from "./stream-kinds.mjs";

const { groups } = JSON.parse(readFileSync(new URL("../../build/conformance-cases.json", import.meta.url)));

function play(validator, bytes) {
  const stream = openStream(validator);
  let failure;
  for (let at = 1; at <= bytes.length; at++) {
    const { failed, errors } = stream.write(bytes.subarray(at - 1, at));
    if (failed) failure ??= { at, errors };
    else assert.equal(failure, undefined);
  }
  assert.deepEqual({ ...stream.end() }, { ...validator.validateJSON(bytes) });
  return failure;
}

/** Gives each call to both back ends, whose states must be equal, since a hot validator may switch at any byte. */
function inStep(engine, module) {
  const key = Symbol.for("wasmschema.stream");
  function ask(call, input) {
    const answer = engine[key].ask(call, input);
    assert.deepEqual(module[key].ask(call, input), answer);
    return answer;
  }
  return { ...engine, [key]: { ...engine[key], ask } };
}

async function itemsOf(validator, bytes) {
  const items = [];
  const chunks = Array.from(bytes, (byte) => Uint8Array.of(byte));
  for await (const item of streamItems(validator, chunks)) items.push(item);
  return items;
}

test("no prefix of a valid case fails, and its items are those of the whole", async () => {
  // Limits fall elsewhere in a module that has more entries, and for an item than for the whole.
  const usable = ({ faults, refusal, options, row }) =>
    !faults && !refusal && !options.limits && !/draft-06|2019/.test(row);
  let played = 0;
  for (const group of groups.filter(usable)) {
    const [engine, module] = await Promise.all(
      [STREAMING_KINDS.engine, STREAMING_KINDS.module].map((make) => make(group.schema, optionsOf(group))),
    );
    for (const { description, text, hex, valid } of group.tests) {
      const bytes = hex === undefined ? Buffer.from(text ?? "") : Buffer.from(hex, "hex");
      if (bytes.length > 2000) continue;
      const name = `${group.file}: ${group.description}: ${description}`;
      const failure = play(inStep(engine, module), bytes);
      assert.deepEqual(play(module, bytes), failure, name);
      assert.ok(!(valid && failure), name);
      for (const validator of text?.[0] === "[" ? [engine, module] : []) {
        if (valid) assert.deepEqual(await itemsOf(validator, bytes), validator.parseJSON(bytes), name);
        else await assert.rejects(itemsOf(validator, bytes), { name: "ValidationError" }, name);
      }
      played++;
    }
    engine.dispose();
  }
  assert.ok(played > 1000);
});
