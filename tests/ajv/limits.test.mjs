// The work of a validation is bounded, and what Ajv takes is within the bounds. Work is counted in steps and calls, never timed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine } from "wasmschema";
import { loadAjv } from "wasmschema/ajv";
import { Ajv, FASTIFY, outcome, realAjv } from "./peers.mjs";

const QUIET = { strict: false, logger: false };
const MEBIBYTE = 1 << 20;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const object = (properties, more) => ({ type: "object", properties, ...more });
const list = (items) => ({ type: "array", items });

/** As many items as fit in a mebibyte of JSON. */
const filling = (make) => times(Math.floor(MEBIBYTE / (JSON.stringify(make(199)).length + 1)), make);

/** Asserts that the data passes, and is changed as Ajv changes it. `stepsPerByte` sets a far lower budget than the default. */
function assertPasses(options, schema, data, stepsPerByte) {
  const limits = stepsPerByte && { maxSteps: stepsPerByte * JSON.stringify(data).length };
  const ours = outcome(new Ajv({ ...QUIET, ...options, limits }).compile(schema), data);
  assert.deepEqual(ours.errors, null);
  const expected = outcome(realAjv({ ...QUIET, ...options }).compile(schema), data);
  assert.ok(JSON.stringify(ours) === JSON.stringify(expected), "the outcome is not Ajv's");
}

test("a large tree under a recursive anyOf takes a few steps a byte, whatever unread value it has", () => {
  const schema = { anyOf: [{ type: "string" }, object({ children: list({ $ref: "#" }) })] };
  const tree = (depth) => (depth === 0 ? "leaf" : { children: times(depth > 14 ? 1 : 2, () => tree(depth - 1)) });
  for (const unread of [JSON.parse("1e999"), undefined, 1]) {
    const deepest = { children: [], unread };
    const data = {
      children: [tree(200), tree(15), times(200, (n) => n).reduce((below) => ({ children: [below] }), deepest)],
    };
    for (const options of [{ allErrors: true }, FASTIFY]) assertPasses(options, schema, data, 6);
  }
});

test("twenty patternProperties on a wide object are charged, and pass", () => {
  const patternProperties = Object.fromEntries(times(20, (n) => [`^k${n}_`, { type: "integer" }]));
  const schema = { type: "object", patternProperties, additionalProperties: false };
  const wide = (value) => Object.fromEntries(times(60_000, (n) => [`k${n % 20}_${n}`, value]));
  assertPasses(FASTIFY, schema, wide("1"));
  const last = { ...wide(1), k19_: "x" };
  assert.equal(outcome(new Ajv({ allErrors: true }).compile(schema), last).errors[0].instancePath, "/k19_");
  const poor = new Ajv({ ...FASTIFY, limits: { maxSteps: 20 * 60_000 } }).compile(schema);
  assert.deepEqual(outcome(poor, wide("1")).errors[0].params, { limit: "maxSteps" });
});

test("rows whose country is a oneOf of 250 constants pass under Fastify's options", () => {
  for (const type of [undefined, "string"]) {
    const country = { oneOf: times(250, (n) => ({ type, const: `C${n}`, title: `Country ${n}` })) };
    const schema = list(object({ id: { type: "integer" }, country, active: { default: true } }));
    assertPasses(
      FASTIFY,
      schema,
      filling((n) => ({ id: `${n % 100}`, country: `C${n % 250}` })),
    );
  }
});

const WIDTH = 200;
const kindOf = (n) => ({ type: "string", const: `e${n}` });
const count = { type: "integer", default: 0 };
const closed = (properties, required = ["kind"]) => object(properties, { required, additionalProperties: false });
const event = (n) => ({ kind: `e${n % WIDTH}` });
// biome-ignore lint/suspicious/noThenProperty: a keyword
const condition = (n) => ({ if: object({ kind: kindOf(n) }), then: object({ count }) });
const anyOf = (make) => ({ anyOf: times(WIDTH, make) });
const $defs = {
  base: object({
    ...Object.fromEntries(times(40, (n) => [`flag${n}`, { type: "string", enum: ["on", "off"] }])),
    labels: list({ type: "string" }),
  }),
  ...times(WIDTH, (n) => ({ allOf: [{ $ref: "#/$defs/base" }, object({ kind: kindOf(n), count })] })),
};

/** Each has a schema for one event, a maker of events, and perhaps more options. */
const CHOICES = {
  "closed branches": [anyOf((n) => closed({ kind: kindOf(n), count })), event],
  "closed branches, with all errors": [anyOf((n) => closed({ kind: kindOf(n), count })), event, { allErrors: true }],
  "a oneOf whose tag comes last": [
    { oneOf: times(WIDTH, (n) => closed({ count, kind: kindOf(n) })) },
    (n) => ({ ...event(n), ...[{ count: "1" }, { other: 1 }, {}][n % 3] }),
  ],
  "branches that require a member of their own": [
    anyOf((n) => closed({ kind: kindOf(n), [`m${n}`]: count }, [`m${n}`, "kind"])),
    (n) => ({ ...event(n), [`m${n % WIDTH}`]: "1" }),
  ],
  "references that share a base": [anyOf((n) => ({ $ref: `#/$defs/${n}` })), (n) => ({ ...event(n), labels: [n % 2] })],
  "a nested tag": [anyOf((n) => object({ of: closed({ kind: kindOf(n) }), count })), (n) => ({ of: event(n) })],
  "numbers as text": [
    { oneOf: [{ type: "null" }, ...times(WIDTH, (n) => ({ type: "integer", const: n + 1 }))] },
    (n) => `${(n % WIDTH) + 1}`,
  ],
  conditions: [{ allOf: times(WIDTH, condition) }, event],
  "a chain of conditions": [times(100, condition).reduce((rest, each) => ({ ...each, else: rest })), event],
  "a custom keyword": [
    anyOf((n) => closed({ kind: kindOf(n), count: { ...count, any: true } })),
    event,
    { keywords: [{ keyword: "any", validate: () => true }] },
  ],
};

for (const [name, [schema, make, more]] of Object.entries(CHOICES)) {
  test(`a mebibyte of events passes under a wide choice: ${name}`, () => {
    const compile = (ajv) => ajv.compile({ ...list(schema), $defs });
    const options = { ...QUIET, ...FASTIFY, ...more };
    const { errors, data } = outcome(compile(new Ajv(options)), filling(make));
    assert.equal(errors, null);
    // Ajv takes seconds for them all, and they repeat.
    const expected = outcome(compile(realAjv(options)), times(3 * WIDTH, make)).data;
    assert.ok(JSON.stringify(data) === JSON.stringify(data.map((_, n) => expected[n % expected.length])));
  });
}

test("a mebibyte of rows passes that each have one of a thousand members", () => {
  const schema = list(object(Object.fromEntries(times(1000, (n) => [`m${n}`, { type: "integer" }]))));
  assertPasses(
    FASTIFY,
    schema,
    filling((n) => ({ [`m${n % 1000}`]: "1" })),
  );
});

test("one bad event at the end of a mebibyte has all of Ajv's errors", () => {
  const schema = list(anyOf((n) => closed({ kind: kindOf(n), count: { ...count, minimum: 0 } })));
  const bad = { ...event(150), count: "-1", other: 1 };
  const options = { ...QUIET, ...FASTIFY };
  const ours = outcome(new Ajv(options).compile(schema), [...filling(event), bad]);
  const real = outcome(realAjv(options).compile(schema), [bad]);
  for (const error of real.errors) error.instancePath = error.instancePath.replace("0", ours.data.length - 1);
  assert.deepEqual([ours.errors, ours.data.at(-1)], [real.errors, real.data[0]]);
  assert.equal(ours.errors.length, WIDTH + 1);
});

test("branches that each change the data are all charged, and so are events that all fail", () => {
  const flipping = anyOf((n) => object({ count: { type: n % 2 ? "string" : "integer" }, kind: kindOf(n) }));
  for (const [schema, make, allErrors] of [
    [flipping, () => ({ ...event(WIDTH - 1), count: 1 }), false],
    [anyOf((n) => closed({ kind: kindOf(n) })), () => ({ kind: "none" }), true],
  ]) {
    const { errors } = outcome(new Ajv({ ...FASTIFY, allErrors }).compile(list(schema)), filling(make));
    assert.deepEqual(
      errors.map(({ keyword }) => keyword),
      ["limit"],
    );
  }
});

test("passing over branches is charged too", () => {
  const schema = list({ anyOf: [...times(6400, () => ({ type: "object" })), { type: "string" }] });
  const validate = new Ajv({ ...FASTIFY, limits: { maxSteps: 100_000 } }).compile(schema);
  assert.deepEqual(
    [outcome(validate, [1]).data, outcome(validate, Array(1000).fill(1)).errors[0].keyword],
    [["1"], "limit"],
  );
});

test("a tree with a default passes, as deep as the limit allows", () => {
  const node = object({ open: { type: "boolean", default: true }, next: { $ref: "#/$defs/any" } });
  const schema = { $ref: "#/$defs/any", $defs: { any: { allOf: [{ $ref: "#/$defs/node" }] }, node } };
  const nested = (depth) => JSON.parse(`${'{"next":'.repeat(depth - 1)}{}${"}".repeat(depth - 1)}`);
  for (const depth of [134, 512]) assertPasses(FASTIFY, schema, nested(depth));
  assert.deepEqual(outcome(new Ajv(FASTIFY).compile(schema), nested(513)).errors[0].params, { limit: "maxDepth" });
});

test("one value to coerce at the bottom of a deep, large document does not cost its size at every level", () => {
  const schema = object({
    rows: list({ type: "integer", minimum: 0 }),
    size: { type: "integer" },
    next: { $ref: "#" },
  });
  const data = times(500, (n) => n).reduce((next) => ({ rows: Array(1000).fill(1), next }), { size: "1" });
  assertPasses(FASTIFY, schema, data);
});

test("a hundred rows cost one call into the engine, with their errors and changes", async () => {
  let calls = 0;
  const { instantiate } = WebAssembly;
  const counted =
    (call) =>
    (...args) =>
      ++calls && call(...args);
  WebAssembly.instantiate = async (module, { wasmschema, ...imports }) => {
    const { exports } = await instantiate(module, {
      ...imports,
      wasmschema: { ...wasmschema, keyword: counted(wasmschema.keyword) },
    });
    return { exports: { ...exports, validate: counted(exports.validate) } };
  };
  const engine = await loadEngine(new URL("../../dist/engine-lite.wasm", import.meta.url)).finally(() => {
    WebAssembly.instantiate = instantiate;
  });
  const row = object({ id: { type: "integer" }, role: { default: "user" } }, { additionalProperties: false });
  const validate = new (await loadAjv(engine))({ ...FASTIFY, allErrors: true }).compile(list(row));
  for (const [make, errors] of [
    [(id) => ({ id, role: "admin" }), 0],
    [(id) => ({ id: `${id}`, other: 1 }), 0],
    [() => ({ id: {} }), 100],
  ]) {
    calls = 0;
    validate(times(100, make));
    assert.deepEqual([calls, validate.errors?.length ?? 0], [1, errors]);
  }
});

test("a cycle, deep data and exponential unions end at a limit, which no `not` turns into a pass", () => {
  const cycle = [];
  cycle.push(cycle);
  const nested = (depth) => JSON.parse(`${"[".repeat(depth)}1${"]".repeat(depth)}`);
  const $defs = { any: { anyOf: [list({ $ref: "#/$defs/any" }), list({ $ref: "#/$defs/any" })] } };
  for (const options of [{ allErrors: true }, { coerceTypes: true }]) {
    const ajv = new Ajv({ ...QUIET, ...options });
    for (const data of [cycle, nested(5000), nested(40)]) {
      assert.equal(ajv.validate({ $ref: "#/$defs/any", $defs }, data), false);
      assert.equal(ajv.errors[0].keyword, "limit");
    }
    assert.equal(ajv.validate({ not: { $ref: "#/$defs/any" }, $defs }, nested(5000)), false);
  }
});

test("changes that would never end reach a limit, and are not made", () => {
  const ajv = new Ajv({ ...QUIET, ...FASTIFY });
  for (const [schema, data] of [
    [object({ next: { $ref: "#", default: {} } }), {}],
    [list({ $ref: "#" }), [1]],
  ]) {
    const result = outcome(ajv.compile(schema), data);
    assert.deepEqual([result.errors[0].keyword, result.data], ["limit", data]);
  }
});

test("what comes from the data, or goes to a callback, is charged", () => {
  const limitOf = (options, schema, data) =>
    outcome(new Ajv({ ...QUIET, ...options, limits: { maxSteps: 100_000 } }).compile(schema), data).errors?.[0].params
      .limit;
  const rows = (rule) => object({ rows: list(rule) });
  const keywords = [{ keyword: "any", validate: () => true }];
  assert.equal(limitOf({ keywords }, rows({ any: true }), { rows: Array(5000).fill(0) }), "maxSteps");
  const data = { list: times(1000, String), rows: Array(1000).fill("999") };
  assert.equal(limitOf({ $data: true }, rows({ enum: { $data: "/list" } }), data), "maxSteps");
  const patterns = { rows: times(1000, (n) => ({ pattern: `a{${n}}|`, text: "" })) };
  assert.equal(
    limitOf({ $data: true }, rows(object({ text: { pattern: { $data: "1/pattern" } } })), patterns),
    "maxSteps",
  );
});

test("an errorMessage is charged for the paths that it compares, and quotes no more than the start of a value", () => {
  const ajv = new Ajv({ ...QUIET, allErrors: true });
  const strings = list({ type: "string" });
  assert.equal(
    ajv.validate(
      { additionalProperties: strings, errorMessage: "no" },
      { ["k".repeat(500_000)]: Array(50_000).fill(0) },
    ),
    false,
  );
  assert.deepEqual(ajv.errors[0].params, { limit: "maxSteps" });
  ajv.validate(list({ type: "string", errorMessage: `\${1}` }), Array(10_000).fill(0));
  assert.deepEqual([ajv.errors.length, ajv.errors[0].message.length], [10_000, 1000]);
});

test("past maxErrors the list is cut and says so, and the errors of a branch that does not count refuse nothing", () => {
  const ajv = new Ajv({ ...QUIET, ...FASTIFY, allErrors: true, limits: { maxErrors: 3 } });
  const data = times(10, () => ({}));
  assert.equal(ajv.validate(list({ type: "string" }), data), false);
  assert.deepEqual(
    ajv.errors.map(({ instancePath, params }) => params.limit ?? instancePath),
    ["/0", "/1", "/2", "maxErrors"],
  );
  assert.equal(ajv.validate({ anyOf: [list({ type: "string" }), list({ type: "object" })] }, data), true);
});
