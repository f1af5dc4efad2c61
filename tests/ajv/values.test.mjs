// What the application gets is what was judged, and no error holds a secret.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { Ajv, assertSame, FASTIFY, outcome } from "./peers.mjs";

const LAX = { strict: false, logger: false, allErrors: true };
const object = (properties, more) => ({ type: "object", properties, ...more });

test("strings are coerced as Ajv coerces them, from arrays too", () => {
  const texts = [
    "007",
    "-5",
    "+5",
    " 5 ",
    " ",
    "1.50",
    ".5",
    "5.",
    "1e3",
    "1e-999",
    "0x10",
    "-0",
    "1_0",
    "1234567890123",
  ];
  const values = [...texts, ...texts.map((text) => [text]), ["a"], [null], [[1]], [{}], [], 1.5e21, 1e-7];
  for (const type of ["number", "integer", "string", ["string", "null"], ["array", "integer"], ["object", "boolean"]]) {
    assertSame({ ...LAX, ...FASTIFY }, (ajv) =>
      values.map((value) => outcome(ajv.compile({ type, maxLength: 6 }), value)),
    );
  }
  const data = { a: ["a"] };
  assert.ok(new Ajv(FASTIFY).validate(object({ a: { type: ["string", "null"] } }), data));
  assert.deepEqual(data, { a: "a" });
});

test("a coerced number is judged as the application gets it, and an integer is never rounded", () => {
  const coerce = (schema, text) => {
    const { valid, data } = outcome(new Ajv(FASTIFY).compile(schema), text);
    return valid && data;
  };
  assert.equal(coerce({ type: "number", exclusiveMinimum: 0 }, "1e-999"), false);
  assert.equal(coerce({ type: "number", exclusiveMaximum: 1 }, "0.99999999999999999999"), false);
  for (const type of ["integer", "number"]) {
    for (const text of [
      "9007199254740993",
      "-9007199254740993",
      " 9007199254740993",
      "0x20000000000001",
      "1e999",
      "-Infinity",
    ])
      assert.equal(coerce({ type }, text), false, text);
    assert.equal(coerce({ type }, "9007199254740992"), 2 ** 53);
  }
  assert.equal(coerce({ type: "string" }, JSON.parse("1e999")), false);
});

test("a promise or a collection is no object where members are asked for", () => {
  const ajv = new Ajv(LAX);
  const values = [
    Promise.resolve({ role: "admin" }),
    new Map([["role", "admin"]]),
    new Set(),
    new URLSearchParams("role=admin"),
  ];
  for (const value of values) {
    for (const schema of [object({ role: { const: "user" } }), { additionalProperties: false }]) {
      assert.equal(ajv.validate(object({ value: schema }), { value }), false);
      assert.equal(ajv.errorsText(), "data/value must be object");
    }
    assert.equal(ajv.validate({ type: "object" }, value), true);
  }
});

test("getters and inherited members are judged, as Ajv judges them", () => {
  class User {
    name = "Ada";
    get role() {
      return "admin";
    }
    get unnamed() {
      throw new Error("nothing asks for this");
    }
  }
  const schemas = [object({ role: { const: "user" } }), { required: ["role", "name"] }, { maxProperties: 2 }];
  const values = [
    new User(),
    Object.create({ role: "admin" }),
    new Proxy({}, { get: (_, name) => (name === "role" ? "admin" : undefined) }),
    Object.defineProperty({}, "role", { value: "admin" }),
  ];
  assertSame(LAX, (ajv) =>
    schemas.flatMap((schema) => values.map((value) => [ajv.validate(schema, value), ajv.errors])),
  );
});

test("dates are told apart, and what is not changed stays the caller's own", () => {
  const dates = [
    [new Date(0), new Date(1)],
    [new Date(0), new Date(0)],
    [new Date(0), new Date(0).toJSON()],
  ];
  assertSame(LAX, (ajv) => dates.map((pair) => ajv.validate({ uniqueItems: true }, pair)));
  const file = Buffer.alloc(100 << 20);
  const data = { file };
  assert.ok(new Ajv(FASTIFY).validate(object({ file: { type: "object" }, size: { default: 1 } }), data));
  assert.deepEqual([data.file === file, data.size], [true, 1]);
});

test("each default is a copy, and a tuple's may leave a gap", () => {
  const schema = { items: object({ tags: { items: [{}, {}, { default: "c" }], default: ["a"] } }) };
  const { data } = assertSame({ ...LAX, useDefaults: true }, (ajv) => outcome(ajv.compile(schema), [{}, {}]));
  assert.notEqual(data[0].tags, data[1].tags);
});

test("what a modifying keyword leaves is what the later keywords judge", () => {
  const keyword = (name, change) => ({
    keyword: name,
    modifying: true,
    validate: (argument, value, _, { parentData, parentDataProperty }) =>
      !change(parentData, parentDataProperty, value, argument) || true,
  });
  const keywords = [
    keyword("parse", (holder, key, value) => Object.assign(holder, { [key]: JSON.parse(value) })),
    keyword("moveTo", (holder, key, value, name) => Object.assign(holder, { [key]: undefined, [name]: value })),
  ];
  const schema = object({
    a: { parse: true, properties: { n: { type: "integer" } } },
    b: { moveTo: "c" },
    c: { type: "integer" },
  });
  const documents = [{ a: '{"n":"1"}' }, { a: '{"n":"x"}', b: "2" }, { b: "x", c: 1 }];
  assertSame({ ...LAX, coerceTypes: true, keywords }, (ajv) =>
    documents.map((data) => outcome(ajv.compile(schema), data)),
  );
});

test("a setter, a format and a keyword may each validate in turn", () => {
  const ajv = new Ajv({ ...LAX, ...FASTIFY });
  const other = ajv.compile({ items: object({ filler: { type: "integer", default: 1 } }) });
  const disturb = () => other(Array.from({ length: 20_000 }, () => ({})));
  ajv.addFormat("disturbing", disturb).addKeyword({ keyword: "disturb", validate: disturb });
  const schema = object({
    a: { format: "disturbing" },
    b: { disturb: true },
    c: { type: "integer" },
    d: { type: "integer" },
    e: { const: 1 },
  });
  let c = "3";
  const data = { a: "a", b: "b", d: "4", e: "e" };
  Object.defineProperty(data, "c", { enumerable: true, get: () => c, set: (value) => (c = disturb() && value) });
  assert.equal(ajv.validate(schema, data), false);
  assert.deepEqual([ajv.errors.map(({ instancePath }) => instancePath), c, data.d], [["/e"], 3, 4]);
});

test("no error holds a password or a writeOnly value, by any route", () => {
  const secret = "hunter2";
  for (const mark of [{ format: "password" }, { writeOnly: true }]) {
    const password = { $ref: "#/$defs/password" };
    const cases = [
      [{ properties: { password: { ...password, minLength: 9 } } }],
      [{ properties: { password, again: { const: { $data: "1/password" } } } }],
      [{ properties: { again: { pattern: { $data: "/password" } } }, allOf: [{ properties: { password } }] }],
      [{ properties: { password, again: { type: "null", errorMessage: `\${/password} \${1}` } } }],
      [{ properties: { password }, required: ["name"] }],
      [{ additionalProperties: password, anyOf: [{ properties: { password: { type: "null" } } }] }],
      [{ properties: { password: { ...password, own: true } } }],
      [{ allOf: [{ own: true }, { properties: { password } }] }],
      [{ properties: { list: { ...mark, items: false } } }, { list: [secret] }],
      [{ items: { ...mark, properties: { deep: { type: "null" } } } }, [{ deep: secret }]],
      [
        {
          discriminator: { propertyName: "password" },
          required: ["password"],
          oneOf: [{ properties: { password: { ...mark, const: "a" } } }],
        },
      ],
    ];
    function own() {
      own.errors = [{ keyword: "own" }];
      return false;
    }
    for (const allErrors of [true, false]) {
      const ajv = new Ajv({ ...LAX, allErrors, verbose: true, $data: true, discriminator: true });
      ajv.addKeyword({ keyword: "own", validate: own });
      for (const [schema, data = { password: secret, again: "other" }] of cases) {
        assert.equal(ajv.validate({ ...schema, $defs: { password: mark } }, data), false);
        assert.doesNotMatch(inspect(ajv.errors, { depth: null }), /hunter2/);
      }
    }
  }
  const ajv = new Ajv({ verbose: true });
  ajv.validate(object({ name: { type: "null" }, password: { writeOnly: true } }), { name: "Ada", password: secret });
  assert.equal(ajv.errors[0].data, "Ada");
});
