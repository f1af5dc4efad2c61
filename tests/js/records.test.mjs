// Issues that are built from a module's records. The conformance suite holds each of its cases to the JSON report that way.

import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine } from "wasmschema";
import { brief, forEachKind } from "./kinds.mjs";

/** Calls twice, and gives the first result and the second, for which no report was parsed. */
function firstAndBuilt(t, call) {
  const first = call();
  const parse = t.mock.method(JSON, "parse");
  const built = call();
  parse.mock.restore();
  assert.ok(!parse.mock.calls.some(({ arguments: [text] }) => text.startsWith('{"valid"')), "a report was parsed");
  return [first, built];
}

function assertSame([first, built]) {
  assert.deepEqual(built, first);
  assert.equal(JSON.stringify(built), JSON.stringify(first));
}

forEachKind((make) => {
  test("a built result is the parsed one, for a text and for a value", async (t) => {
    const schema = {
      required: ["id"],
      properties: { tags: { items: { enum: ["a", -0, { b: [1] }] }, maxItems: 1 }, size: { type: ["string", "null"] } },
      anyOf: [{ required: ["email"] }, { required: ["phone"] }],
    };
    const value = { tags: ["é\n", [], 1.5], size: 1 };
    const { validate, validateJSON } = await make(schema);
    assertSame(firstAndBuilt(t, () => validateJSON(JSON.stringify(value))));
    assertSame(firstAndBuilt(t, () => validate(value)));
  });

  test("a built issue quotes each sort of scalar as JSON.parse reads it", async (t) => {
    const { validateJSON } = await make({ items: { const: [] } });
    const numbers = ["0", "-0", "7", "999999999", "12345678901", "-3", "1.50", "1e2"];
    const strings = ['""', '"é😀"', '"\\u0041\\\\"', '"\\ud800"', '"\ufeff\ufffd"', `"${"é".repeat(99)}"`];
    const text = `[${[...numbers, ...strings, "true", "false", "null"]}]`;
    const results = firstAndBuilt(t, () => validateJSON(text));
    assertSame(results);
    const quoted = results[1].errors.map(({ params }) => params.actual);
    assert.deepEqual(quoted, JSON.parse(text));
  });

  test("one keyword's issues each have their own path, span and value", async (t) => {
    const { validateJSON } = await make({
      additionalProperties: { items: { type: "string", maxLength: 1, const: "" } },
    });
    firstAndBuilt(t, () => validateJSON('{"a": ["xx", 1, null]}'));
    const names = ["", "0", "a~/b", "é", "Ã©", "\ud800", "\ufeffa", "__proto__", '"\\', "n".repeat(300)];
    for (const name of [...names, ...names]) {
      const text = JSON.stringify({ [name]: ["", "abc", "z".repeat(300), null, 7] });
      const { errors } = validateJSON(text);
      const token = name.replaceAll("~", "~0").replaceAll("/", "~1");
      assert.deepEqual(
        errors.map(({ path, pointer, params, span }) => [path, pointer, params.actual, span[1] - span[0]]).sort(),
        [
          [1, "abc", 5],
          [1, 3, 5],
          [2, undefined, 302],
          [2, 300, 302],
          [3, "null", 4],
          [4, "integer", 1],
        ]
          .map(([index, ...rest]) => [[name, index], `/${token}/${index}`, ...rest])
          .sort(),
      );
    }
  });

  test("one keyword's issues have the suggestion and the errorMessage of their place", async (t) => {
    const person = { properties: { name: true, email: true }, additionalProperties: false };
    const reference = (errorMessage) => ({ $ref: "#/$defs/person", errorMessage });
    const properties = { a: reference(), b: reference("no b"), c: reference("no c") };
    const { validate } = await make({ properties, $defs: { person } });
    const results = firstAndBuilt(t, () => validate({ a: { nane: 1, emial: 1, x: 1 }, b: { x: 1 }, c: { x: 1 } }));
    assertSame(results);
    assert.deepEqual(
      results[1].errors.map(({ params, message }) => params.expected ?? message),
      ["name", "email", "is not an allowed property", "no b", "no c"],
    );
    for (const name of ["name", "email", "name"]) {
      const [{ params, message }] = validate({ b: { [`${name}s`]: 1 } }).errors;
      assert.deepEqual([params.expected, message], [name, "no b"]);
    }
  });

  test("results share nothing that can be changed", async (t) => {
    const { validateJSON } = await make('{"items": {"enum": [[1], {"__proto__": {"a": [2]}}]}}');
    const spoil = (value) => {
      for (const [key, member] of Object.entries(value)) {
        if (member instanceof Object) spoil(member);
        else value[key] = "spoilt";
      }
    };
    const before = JSON.stringify(validateJSON("[0]"));
    for (let round = 0; round < 3; round++) spoil(validateJSON("[0]"));
    assert.equal(JSON.stringify(firstAndBuilt(t, () => validateJSON("[0]"))[1]), before);
  });

  test("a truncated list says so, and the next one does not", async (t) => {
    const { validateJSON } = await make({ items: { type: "string" } }, { limits: { maxErrors: 2 } });
    const results = firstAndBuilt(t, () => validateJSON("[1, 2, 3]"));
    assertSame(results);
    assert.equal(results[1].truncated, true);
    assert.ok(!("truncated" in validateJSON("[1]")));
  });

  test("a callback that validates does not disturb the issues around it", async (t) => {
    const formats = { inner: (text) => validator.validateJSON(text).valid };
    const validator = await make({ items: { type: "string", format: "inner" } }, { formats });
    const results = firstAndBuilt(t, () => validator.validateJSON('[1, "[[], null]", true]'));
    assertSame(results);
    assert.deepEqual(brief(results[1]), ["INVALID_TYPE /0", "INVALID_FORMAT /1", "INVALID_TYPE /2"]);
  });

  test("phrasings are forgotten once there are too many, and learnt again", async (t) => {
    const names = Array.from({ length: 100 }, (_, index) => `p${index}`);
    const properties = Object.fromEntries(
      names.map((name) => [name, { pattern: `^${name}$`, errorMessage: { pattern: name.repeat(9000) } }]),
    );
    const { validate } = await make({ properties });
    firstAndBuilt(t, () => validate({ p0: "" }));
    for (const name of names) assert.equal(validate({ [name]: "" }).errors[0].message, name.repeat(9000));
    const parse = t.mock.method(JSON, "parse");
    validate({ p0: "" });
    assert.ok(parse.mock.calls.some(({ arguments: [text] }) => text.startsWith('{"valid"')));
    parse.mock.restore();
    assertSame(firstAndBuilt(t, () => validate({ p0: "" })));
  });
});

test("a schema does not get the phrasings of one that was disposed", async (t) => {
  const engine = await loadEngine();
  for (let minimum = 1; minimum < 200; minimum++) {
    const validator = engine.compile({ minimum });
    assert.equal(firstAndBuilt(t, () => validator.validateJSON("0"))[1].errors[0].params.expected, minimum);
    validator.dispose();
  }
});

test("a module writes the report of its records on request, and only while it has some", async () => {
  const module = (await loadEngine()).build({ items: { minimum: 1 } });
  const wasm = (await WebAssembly.instantiate(module)).instance.exports;
  const bytes = (address, length) => Buffer.from(wasm.memory.buffer, address, length);
  const output = () => bytes(wasm.output_address(), wasm.output_length()).toString();
  const first = () => bytes(wasm.issues_address(), 4).readUInt32LE();
  const validate = (text, flags) => wasm.validate(0, bytes(wasm.reserve(64), 64).write(text), flags);

  assert.equal(validate("[0, 1, 0]", 1), 1);
  const report = output();
  assert.equal(validate("[0, 1, 0]", 1 | 16), 1);
  assert.deepEqual([bytes(first() + 16, 4).readUInt32LE(), bytes(first() + 20, 4).readUInt32LE()], [1, 2]);
  assert.equal(wasm.validate(0, 0, 32), 1);
  assert.equal(output(), report);

  assert.equal(validate("[0", 1 | 16), 1);
  assert.equal(first(), 0);
  assert.match(output(), /INVALID_JSON/);
  assert.equal(validate("[1]", 1 | 16), 0);
  assert.equal(wasm.validate(0, 0, 32), 4);
});
