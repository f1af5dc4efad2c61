import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { memories } from "../workerd/workers/wasm-memory.js";
import { runsInModule } from "./heat.mjs";
import { kinds } from "./kinds.mjs";

const [name, kind, ...rest] = process.argv.slice(2);
const { compile, loadEngine } = await import(kind === "lite" ? "wasmschema/lite" : "wasmschema");
const make = kind === "standalone" ? kinds.standalone : compile;

const MiB = 1 << 20;

async function used() {
  globalThis.gc();
  await setTimeout(1);
  globalThis.gc();
  return memories.reduce((sum, memory) => sum + memory.buffer.byteLength, process.memoryUsage().heapUsed);
}

/** Lets the collectors settle over the first steps, then allows the rest no more than noise. */
async function assertFlat(steps, step, noise) {
  for (let index = 0; index < steps / 5; index++) await step(index);
  const before = await used();
  for (let index = 0; index < steps; index++) await step(index);
  const growth = (await used()) - before;
  assert.ok(growth < noise, `grew by ${growth} bytes`);
}

/** Counts the linear memory of the instances made from now on, for as long as they are alive. */
function watchInstances() {
  const watched = [];
  const watch = (instance) => {
    watched.push(new WeakRef(instance.exports.memory));
    memories.length = 0; // or that list would keep them all alive
    return instance;
  };
  WebAssembly.instantiate = async (module, imports) => new WebAssembly.Instance(module, imports);
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (Real, args) => watch(new Real(...args)) });
  return { bytes: () => watched.reduce((sum, memory) => sum + (memory.deref()?.buffer.byteLength ?? 0), 0) };
}

const person = (n) => ({
  properties: { name: { pattern: `^[a-z]{1,${(n % 20) + 3}}$` }, role: { default: "user" }, n: { const: n } },
  required: ["name"],
});

// Twenty MB of text that no tape can hold in the 64 MiB that these processes have; and text that does not fit at all.
const huge = () => [Buffer.from(`[${"[],".repeat(7_000_000)}0]`), Buffer.from(`"${"a".repeat(63 * MiB)}"`)];
const distinct = { uniqueItems: true, items: { items: { type: "string" } } };
const limitOf = ({ errors }) => errors.map(({ code, keyword }) => `${code} ${keyword}`);

const cases = {
  async validations() {
    const validator = await make(person(1), { defaults: true });
    const bytes = Buffer.from('{"name":"ada"}');
    const thousand = () => {
      for (let index = 0; index < 900; index++) assert.ok(validator.isValidJSON(bytes));
      for (let index = 0; index < 50; index++) {
        assert.equal(validator.validate({ name: "bob" }).value.role, "user");
        assert.equal(validator.validateJSON('{"name":"?"}').valid, false);
      }
    };
    await assertFlat(1000, thousand, 4 * MiB);
  },

  async rounds() {
    const engine = await loadEngine();
    const round = (n) => {
      const validator = engine.compile({ ...person(n), $comment: "x".repeat(2000) });
      assert.ok(validator.isValid({ name: "ada", n }));
      validator.dispose();
    };
    await assertFlat(10_000, round, 6 * MiB);
  },

  async abridgedRounds() {
    const engine = await loadEngine();
    const properties = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [n, { required: ["a"] }]));
    const round = () => {
      const validator = engine.compile({ properties });
      for (let pass = 0; pass < 300; pass++) assert.ok(validator.isValid({ 0: { a: 1 } }));
      validator.dispose();
    };
    await assertFlat(200, round, 12 * MiB);
  },

  async longAnnotations() {
    const member = (n) => [n, { type: "string", description: `${n}`.padEnd(4000) }];
    const validator = await compile({
      properties: Object.fromEntries(Array.from({ length: 2000 }, (_, n) => member(n))),
    });
    const step = () => assert.ok(validator.validate({ 1: "a" }).valid);
    await assertFlat(500, step, 4 * MiB);
  },

  async forgotten() {
    const { isValid } = await compile({ const: 1 });
    const round = async (n) => {
      await compile({ const: `${n}`.repeat(200_000) });
      await used();
    };
    await assertFlat(100, round, 12 * MiB);
    assert.deepEqual([isValid(1), isValid(2)], [true, false]);
  },

  async forgottenWithNoRegistry() {
    assert.equal(typeof FinalizationRegistry, "undefined");
    const instances = watchInstances();
    const { isValid } = await compile({ const: 1 });
    for (let round = 0; round < 400; round++) await compile({ const: `${round}`.padEnd(400_000) });
    for (let tries = 0; tries < 20 && instances.bytes() > 48 * MiB; tries++) await used();
    assert.ok(instances.bytes() < 48 * MiB, `${instances.bytes()} bytes stay`);
    assert.deepEqual([isValid(1), isValid(2)], [true, false]);
  },

  async outOfMemory() {
    const validator = await make(distinct, { messages: { LIMIT_EXCEEDED: "too much" } });
    const bystander = await make({ format: "short" }, { formats: { short: (text) => text.length < 3 } });
    for (const json of [...huge(), ...huge()]) {
      const result = validator.validateJSON(json);
      assert.deepEqual(limitOf(result), ["LIMIT_EXCEEDED memory"]);
      assert.equal(result.errors[0].message, "too much");
      assert.equal(validator.isValidJSON(json), false);
      assert.deepEqual(limitOf(validator.validate([[1]])), ["INVALID_TYPE type"]);
      assert.equal(validator.isValidJSON(`"${"a".repeat(6 * MiB)}"`), true);
      assert.deepEqual([bystander.isValid("ab"), bystander.isValid("abc")], [true, false]);
    }
  },

  async reportOutOfMemory() {
    const long = "a".repeat(8000);
    const validator = await make({ items: { const: long } }, { limits: { maxErrors: 10_000 } });
    // The records of these issues fit in the memory, and their report does not.
    assert.deepEqual(limitOf(validator.validate(Array(10_000).fill(0))), ["LIMIT_EXCEEDED memory"]);
    for (let round = 0; round < 2; round++) assert.equal(validator.validate([0]).errors[0].params.expected, long);
  },

  async givenBack(callbacks) {
    const instances = watchInstances();
    const formats = callbacks && { short: (text) => text.length < 3 };
    const validator = await make({ items: { items: { maximum: 180, format: "short" } } }, { formats, onWarning() {} });
    const idle = await make({ const: 1 });
    for (let round = 0; round < 2; round++) {
      assert.deepEqual(limitOf(validator.validateJSON(Buffer.from(`[${"[1,2],".repeat(1_500_000)}[181]]`))), [
        "MAXIMUM maximum",
      ]);
      assert.ok(instances.bytes() > 64 * MiB);
      for (let tries = 0; tries < 20 && instances.bytes() > 32 * MiB; tries++) await used();
      assert.ok(instances.bytes() < 32 * MiB, `${instances.bytes()} bytes stay`);
      assert.deepEqual([validator.isValid([[1]]), validator.isValid([[200]]), idle.isValid(1)], [true, false, true]);
    }
  },

  async hotTogether() {
    const instances = watchInstances();
    const validators = await Promise.all(Array.from({ length: 12 }, () => kinds.hot({ items: { minimum: 0 } })));
    const text = Buffer.from(`[${"1,".repeat(1_500_000)}1]`);
    for (const index of validators.keys()) {
      assert.ok(runsInModule(() => assert.ok(validators[index].isValidJSON(text))));
      await used();
    }
    const left = async (most) => {
      for (let tries = 0; tries < 20 && instances.bytes() > most; tries++) await used();
      assert.ok(instances.bytes() <= most, `${instances.bytes()} bytes stay`);
    };
    await left(200 * MiB);
    assert.ok(validators.every(({ isValidJSON }) => runsInModule(() => assert.ok(!isValidJSON("[-1]")))));
    validators.length = 0;
    await left(16 * MiB);
  },

  async filling() {
    const instances = watchInstances();
    const properties = Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`flag${n}`, { default: false }]));
    const validator = await make({ items: { properties } }, { defaults: true });
    const before = instances.bytes();
    const { value } = validator.validateJSON(JSON.stringify(Array.from({ length: 80_000 }, (_, id) => ({ id }))));
    const ratio = (instances.bytes() - before) / JSON.stringify(value).length;
    assert.ok(ratio > 1 && ratio < 8, `${ratio} times the filled document`);
  },

  async smallStrings() {
    const validator = await make({});
    const kept = [];
    const rest = "x".repeat(MiB / 4);
    const step = (n) => {
      const { value } = validator.validateJSON(
        Buffer.from(JSON.stringify({ id: `a string that is sliced ${n}`, rest })),
      );
      kept.push(value.id);
    };
    await assertFlat(200, step, 2 * MiB);
    assert.equal(kept.at(-1), "a string that is sliced 199");
  },

  async schemaOutOfMemory() {
    const engine = await loadEngine();
    const [earlier, disposed] = [engine.compile({ const: 1 }), engine.compile({ const: 2 })];
    const properties = Object.fromEntries(Array.from({ length: 500_000 }, (_, n) => [n, { const: n }]));
    for (const call of [engine.compile, engine.build]) assert.throws(() => call({ properties }), /memory/);
    const later = [engine.compile({ const: 3 }), engine.compile({ const: 4 })];
    // Its old handle is now another schema's.
    disposed.dispose();
    assert.deepEqual([earlier.isValid(1), later[0].isValid(3), later[1].isValid(4)], [true, true, true]);
  },

  async nestedOutOfMemory() {
    const inner = await compile(distinct);
    const formats = { greedy: (text) => (text === "" || !inner.isValidJSON(huge()[0])) && inner.isValid([]) };
    const outer = await compile({ format: "greedy" }, { formats });
    assert.deepEqual(limitOf(outer.validate("more")), ["LIMIT_EXCEEDED memory"]);
    assert.equal(outer.isValid(""), true);
  },
};

await cases[name](...rest);
