// Standard JSON Schema, both ways.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { Type as Old } from "@sinclair/typebox";
import Joi from "joi";
import Type from "typebox";
import * as v from "valibot";
import { compile, loadEngine } from "wasmschema";
import { instantiate } from "wasmschema/standalone";
import * as yup from "yup";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";

const engine = await loadEngine();
const LATEST = { target: "draft-2020-12" };
const SEVEN = { target: "draft-07" };
const quietly = { onWarning() {} };

class Written {
  type = "object";
  properties = { a: { type: "string" } };
}

const takers = {
  "Zod's JSON Schema, edited": Object.assign(z.toJSONSchema(z.looseObject({})), {
    properties: { a: { type: "string" } },
  }),
  "Zod's JSON Schema, spread": { ...z.toJSONSchema(z.object({ a: z.string() })) },
  "a property named def": { properties: { a: { type: "string" }, def: { type: "object" }, type: {} } },
  "TypeBox 0.34": Old.Object({ a: Old.String() }),
  "TypeBox 1": Type.Object({ a: Type.String() }),
  "a validator": engine.compile(new Written()),
  "another realm's object": runInNewContext('({ properties: { a: { type: "string" } } })'),
  "an object with toJSON": Object.create({ toJSON: () => new Written() }),
};
for (const [name, schema] of Object.entries(takers)) {
  test(`${name} is compiled, built and referred to`, async () => {
    const validators = [
      await compile(schema, { dialect: "draft-07" }),
      await instantiate(engine.build(schema)),
      await compile({ $ref: "other" }, { schemas: { other: schema } }),
      await compile({ $ref: "other" }, { loadSchema: () => schema }),
    ];
    for (const { isValid } of validators) assert.deepEqual([isValid({ a: "x" }), isValid({ a: 1 })], [true, false]);
  });
}

const strangers = [
  [z3.object({ a: z3.string() }), /zod-to-json-schema/],
  [mini.object({ a: mini.string() }), /z\.toJSONSchema/],
  [v.object({ a: v.string() }), /toStandardJsonSchema/],
  [yup.object({ a: yup.string() }), /yup gives no JSON Schema; convert/],
  [
    new (class Older {
      type = "object";
      validate() {}
    })(),
    /Older is another library's validator/,
  ],
  [
    new (class User {
      name = "Ada";
    })(),
    /instance of User is not a schema/,
  ],
  [await instantiate(engine.build({})), /build it with --json-schema/],
  [{ ...z.string().min(3) }, /copy of a schema of zod has lost its rules/],
  [{ ...z.email(), type: ["string", "null"] }, /copy of a schema of zod/],
  [{ ...mini.number().check(mini.gt(1)), description: "A count" }, /copy of a schema of zod/],
  [{ ...Joi.string().min(3) }, /copy of a schema of joi/],
  [{ ...yup.string().min(3) }, /copy of a schema of yup/],
  [Promise.resolve({}), /await it/],
  [new Map([["type", "string"]]), /Object\.fromEntries/],
  [String, /Function is not a schema/],
  [Type.Refine(Type.String(), () => false), /Refine/],
];
test("what is no JSON Schema and gives none is a TypeError, wherever it stands", async () => {
  for (const [stranger, message] of strangers) {
    const at = (place) => (error) => {
      assert.ok(error instanceof TypeError && error.message.startsWith(`${place}: `), error.message);
      assert.match(error.message, message);
      return true;
    };
    await assert.rejects(compile(stranger), at("#"));
    assert.throws(() => engine.build({ anyOf: [{ properties: { a: stranger } }] }), at("#/anyOf/0/properties/a"));
    assert.throws(() => engine.compile({}, { schemas: [stranger] }), at("schemas[0]#"));
  }
});

test("so is a bare shape, a nested schema and a Map of properties", () => {
  const refused = (schema, message) => assert.throws(() => engine.compile(schema), { name: "TypeError", message });
  refused({ a: z.string() }, /^#\/a: .*zod/);
  refused({ items: z.string() }, /^#\/items: .*pass the JSON Schema itself/);
  refused({ properties: new Map() }, /^#\/properties: a Map/);
});

test("Joi is taken only as far as it gives JSON Schema", () => {
  const schema = Joi.object({ a: Joi.string() });
  assert.equal(engine.compile(schema, quietly).isValid({ a: 1 }), false);
  Object.defineProperty(schema, "~standard", { value: undefined });
  assert.throws(() => engine.compile(schema), { name: "TypeError", message: /another library's validator/ });
});

const converterOf = (schema, options) => engine.compile(schema, { ...quietly, ...options })["~standard"].jsonSchema;
const withoutDraft = ({ $schema, ...rest }) => rest;

test("a validator gives its schema in the draft that is asked for", () => {
  const seven = {
    $schema: "http://json-schema.org/draft-07/schema#",
    items: [{ type: "string" }],
    additionalItems: { $ref: "#/items/0" },
    dependencies: { a: ["b"] },
  };
  const latest = {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    prefixItems: [{ type: "string" }],
    items: { $ref: "#/prefixItems/0" },
    dependentRequired: { a: ["b"] },
  };
  for (const schema of [seven, latest]) {
    assert.deepEqual(converterOf(schema).input(LATEST), latest);
    assert.deepEqual(converterOf(schema).output(SEVEN), seven);
  }
  assert.deepEqual(withoutDraft(converterOf(false).input(LATEST)), { not: {} });
});

test("draft-07 does without a later keyword that asks nothing", () => {
  const contains = { type: "string" };
  const idle = { contains, minContains: 1, unevaluatedItems: true };
  assert.deepEqual(withoutDraft(converterOf(idle).input(SEVEN)), { contains });
  assert.deepEqual(withoutDraft(converterOf(idle).input(LATEST)), idle);
  assert.throws(() => converterOf({ contains, minContains: 2 }).input(SEVEN), /draft-07 has no minContains/);
});

test("other documents are brought in, and the one that the root names takes its place", () => {
  const schemas = [
    { $id: "user", type: "object", properties: { zip: { $ref: "zip.json" } } },
    { $id: "zip.json", type: "string" },
  ];
  assert.deepEqual(withoutDraft(converterOf({ $ref: "user" }, { schemas }).input(LATEST)), {
    type: "object",
    properties: { zip: { $ref: "#/$defs/zip" } },
    $defs: { zip: { type: "string" } },
  });
});

test("with defaults, the input may lack what the output has", () => {
  const schema = { properties: { a: { default: 1 }, b: { $ref: "#/properties/a" }, c: {} }, required: ["a", "c"] };
  const { input, output } = converterOf(schema, { defaults: true });
  assert.deepEqual([input(LATEST).required, output(LATEST).required], [["c"], ["a", "c", "b"]]);
  assert.deepEqual(converterOf(schema).input(LATEST).required, ["a", "c"]);
});

test("a keyword that is not in force does not come to life", () => {
  const dormant = [
    ["2020-12", { $recursiveAnchor: true, type: "object", properties: { a: { $recursiveRef: "#" } } }],
    ["2020-12", { properties: { a: { nullable: false, discriminator: { propertyName: "c" }, oneOf: [{}] } } }],
    ["2019-09", { properties: { a: { $dynamicRef: "#/$defs/no" } }, $defs: { no: false } }],
    ["draft-07", { properties: { a: { dependentRequired: { b: ["c"] }, unevaluatedProperties: false } } }],
    ["draft-07", { properties: { a: { $ref: "#/definitions/any", type: "string" } }, definitions: { any: {} } }],
  ];
  for (const [dialect, schema] of dormant) {
    for (const target of [LATEST, SEVEN]) {
      const { $schema, ...written } = converterOf(schema, { dialect }).input(target);
      const { isValid } = engine.compile(written, quietly);
      assert.ok(isValid({ a: 1 }) && isValid({ a: { b: 1 } }), JSON.stringify(written));
    }
  }
});

test("a number keeps its digits", () => {
  const text = '{"items":{"maximum":9223372036854775807,"not":{"enum":[9007199254740993]}}}';
  const written = converterOf(text).input(LATEST);
  assert.equal(JSON.rawJSON ? written.items.maximum.rawJSON : `${written.items.maximum}`, "9223372036854775807");
  const { isValidJSON } = engine.compile(written);
  const numbers = ["9223372036854775807", "9223372036854775808", "9007199254740992", "9007199254740993"];
  assert.deepEqual(
    numbers.map((number) => isValidJSON(`[${number}]`)),
    [true, false, true, false],
  );
  assert.equal(converterOf(text, { numbers: "round" }).input(LATEST).items.maximum, 2 ** 63);
  const tiny = () => JSON.stringify(converterOf('{"minimum":1e-999}').input(LATEST).minimum);
  if (JSON.rawJSON) assert.equal(tiny(), "1e-999");
  else assert.throws(tiny, /no JSON.rawJSON to hold 1e-999/);
});

test("OpenAPI's rules and the extensions for Ajv are written as plain JSON Schema", () => {
  const groups = ["openapi", "compat"].flatMap((name) =>
    JSON.parse(readFileSync(new URL(`../conformance/cases/${name}.json`, import.meta.url), "utf8")),
  );
  let compared = 0;
  for (const { description, schema, schemas, options, tests } of groups.filter((group) => group.tests)) {
    if (/format/.test(JSON.stringify([schema, schemas, options])) || options?.keywords) continue;
    const original = engine.compile(schema, { ...options, schemas, ...quietly });
    const written = original["~standard"].jsonSchema.input(LATEST);
    const { isValid } = engine.compile(written, { defaults: options?.defaults, ...quietly });
    for (const { data } of tests.filter((each) => "data" in each)) {
      assert.equal(isValid(data), original.isValid(data), `${description}: ${JSON.stringify(data)}`);
      compared++;
    }
  }
  assert.ok(compared > 100, `${compared}`);
});

test("what a target cannot say is an error", () => {
  assert.throws(() => converterOf({}).input({ target: "openapi-3.0" }), /"draft-2020-12" or "draft-07"/);
  assert.throws(() => converterOf({ unevaluatedItems: false }).input(SEVEN), /draft-07 has no unevaluatedItems/);
  assert.throws(() => converterOf({ items: { const: { $data: "/0" } } }).input(LATEST), /#\/items uses \$data/);
});

const { JSON_SCHEMA_SUITE: suite } = process.env;
const DRAFTS = {
  draft4: "draft-04",
  draft6: "draft-06",
  draft7: "draft-07",
  "draft2019-09": "2019-09",
  "draft2020-12": "2020-12",
};

test("the official suite's schemas mean the same in either target", {
  skip: !suite && "JSON_SCHEMA_SUITE is not set",
}, async (t) => {
  const read = (...names) => readFileSync(path.join(suite, ...names), "utf8");
  const loadSchema = (uri) => read("remotes", uri.replace("http://localhost:1234/", ""));
  const counts = { same: 0, refused: 0 };
  const wrong = [];
  for (const [draft, dialect] of Object.entries(DRAFTS)) {
    for (const file of readdirSync(path.join(suite, "tests", draft)).filter((name) => name.endsWith(".json"))) {
      for (const { schema, description, tests } of JSON.parse(read("tests", draft, file))) {
        const options = { ...quietly, assertFormats: false };
        const original = await compile(schema, { ...options, dialect, loadSchema });
        for (const target of [LATEST, SEVEN]) {
          let written;
          try {
            written = original["~standard"].jsonSchema.input(target);
          } catch (error) {
            assert.match(error.message, /draft-07 has no/);
            counts.refused++;
            continue;
          }
          const { isValid } = engine.compile(written, options);
          if (tests.every(({ data }) => isValid(data) === original.isValid(data))) counts.same++;
          else wrong.push(`${draft}/${file}: ${description}: ${target.target}`);
        }
      }
    }
  }
  t.diagnostic(JSON.stringify(counts));
  assert.deepEqual(wrong, []);
  assert.ok(counts.same > 10 * counts.refused);
});
