import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine } from "wasmschema";

const engine = await loadEngine();

/** A module's exports as the ABI has them, with no host in between. */
function open(module) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(module));
  const view = (address, length) => Buffer.from(exports.memory.buffer, address, length);
  const output = () => view(exports.output_address(), exports.output_length()).toString();
  return {
    describe: (handle) => exports.describe(handle) || JSON.parse(output()),
    validate(handle, text, flags = 1) {
      const length = Buffer.byteLength(text);
      view(exports.reserve(length), length).write(text);
      const status = exports.validate(handle, length, flags);
      return [status, status === 1 || status === 2 ? output() : ""];
    },
  };
}

/** A description whose entries are numbered in the order of its text, so that equal outlines are equal. */
function renumbered({ shape, schemas: _count, ...rest }) {
  const order = [0];
  const number = (_key, value) => {
    if (typeof value !== "number") return value;
    if (!order.includes(value)) order.push(value);
    return order.indexOf(value);
  };
  const entries = [];
  for (const index of order) entries.push(JSON.stringify(shape[index], number));
  assert.equal(entries.length, shape.length);
  return { ...rest, entries };
}

const library = {
  $defs: {
    address: { properties: { zip: { pattern: "^\\d{5}$" }, land: { default: "de" } }, required: ["zip"] },
    tree: { properties: { at: { $ref: "#/$defs/address" }, kids: { items: { $ref: "#/$defs/tree" } } } },
  },
};
const schemas = [
  { type: "string", format: "email" },
  { $ref: "library#/$defs/address" },
  { $ref: "library#/$defs/tree" },
  { anyOf: [{ type: "null" }, { $ref: "library#/$defs/tree" }], properties: { '"\u0001 7': { type: "integer" } } },
  { prefixItems: [{ default: 1 }, { const: { $data: "1/0" } }] },
  false,
];
const options = { schemas: { library }, defaults: true };

test("each handle answers and describes itself as its schema does alone", () => {
  const documents = ["null", '"a"', "{}", '{"zip":"12345"}', '{"kids":[{"at":{"zip":1}},{"at":{}}]}', "[1,2]", "{"];
  for (const simd of [true, false]) {
    const bundle = open(engine.buildBundle(schemas, { ...options, simd }));
    for (const [handle, schema] of schemas.entries()) {
      const alone = open(engine.build(schema, options));
      assert.equal(bundle.describe(handle).schemas, schemas.length);
      // A bundle does not tell what it reads, and has one list of the names in all its schemas' pointers.
      const { reads: _, ...told } = alone.describe(0);
      assert.deepEqual(renumbered(bundle.describe(handle)), renumbered({ ...told, pointed: ["0"] }));
      for (const text of documents) assert.deepEqual(bundle.validate(handle, text), alone.validate(0, text));
      assert.deepEqual(bundle.validate(handle, "[undefined,1]", 3), alone.validate(0, "[undefined,1]", 3));
    }
  }
});

test("a handle that is not there is refused, and a module of one schema ignores it", () => {
  const bundle = open(engine.buildBundle([true, false]));
  for (const handle of [2, -1, 2 ** 30])
    assert.deepEqual([bundle.validate(handle, "1")[0], bundle.describe(handle)], [4, 4]);
  const module = engine.buildBundle([{ type: "string" }]);
  assert.deepEqual(module, engine.build({ type: "string" }));
  assert.equal(open(module).validate(7, '""')[0], 0);
});

test("a subschema that many refer to stands once", () => {
  const properties = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`name${n}`, { maxLength: n }]));
  const shared = { schemas: { large: { properties } } };
  const roots = Array.from({ length: 20 }, (_, n) => ({ properties: { [`in${n}`]: { $ref: "large" } } }));
  assert.ok(engine.buildBundle(roots, shared).length < 1.2 * engine.build(roots[0], shared).length);
});

test("a fault names its schema, and has a span if that was text", () => {
  assert.throws(
    () => engine.buildBundle([{}, '{"type":1}', { type: 2 }]),
    ({ faults }) => {
      const places = faults.map(({ location, uri, span }) => [location, uri, span]);
      assert.deepEqual(places, [
        ["bundle/1#/type", "bundle/1", [8, 9]],
        ["bundle/2#/type", "bundle/2", undefined],
      ]);
      return true;
    },
  );
  assert.throws(() => engine.buildBundle([{}, undefined]), /bundle\/1#: undefined is not a schema/);
  assert.throws(() => engine.buildBundle([]), /the bundle is empty/);
  assert.throws(() => engine.buildBundle({ a: {} }), TypeError);
});
