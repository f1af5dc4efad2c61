// Ajv's methods and options, each used in the same way on Ajv and on the stand-in; then where the two differ.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import addErrors from "ajv-errors";
import addFormats from "ajv-formats";
import { loadEngine } from "wasmschema";
import { randomFrom } from "./generate.mjs";
import { Ajv, assertSame, META_2019, META_2020, outcome } from "./peers.mjs";

const LAX = { strict: false, logger: false, allErrors: true };
const on =
  (schema, ...documents) =>
  (ajv) =>
    documents.map((data) => outcome(ajv.compile(schema), data));
const works = (...args) => assert.equal(assertSame(...args).thrown, undefined);
const throwsAlike = (...args) => assert.ok(assertSame(...args).thrown);

test("schemas are added, found and removed", () => {
  const user = { $id: "http://example.com/user", properties: { id: { $ref: "parts#/definitions/id" } } };
  const parts = {
    $id: "http://example.com/parts",
    definitions: { id: { type: "integer" }, tag: { $id: "tag", type: "string" } },
  };
  works(LAX, (ajv) => {
    ajv.addSchema([user, parts]).addSchema({ minimum: 1 }, "key");
    const answers = [ajv.validate(user.$id, { id: "1" }), ajv.errors, ajv.errorsText(ajv.errors, { dataVar: "user" })];
    for (const key of ["key", "key#", `${parts.$id}#/definitions/id`, "http://example.com/tag", "none"])
      answers.push(ajv.getSchema(key)?.schema);
    answers.push(ajv.compile(user) === ajv.getSchema(user.$id), ajv.validate("key", 1), ajv.errors, ajv.errorsText());
    for (const which of ["key", /user/, undefined]) {
      ajv.removeSchema(which);
      answers.push(["key", user.$id, parts.$id].map((key) => !!ajv.getSchema(key)));
    }
    return answers;
  });
  throwsAlike(LAX, (ajv) => ajv.addSchema({}, "key").addSchema({}, "key"));
  throwsAlike(LAX, (ajv) => [ajv.compile({ $id: "a" }), ajv.compile({ $id: "a" })]);
  works({ ...LAX, addUsedSchema: false }, (ajv) =>
    [{ $id: "a" }, { $id: "a" }].map((schema) => ajv.validate(schema, 1)),
  );
  throwsAlike(LAX, (ajv) => ajv.validate("none", 1));
  throwsAlike(LAX, on({ $ref: "none#/a" }, 1));
  throwsAlike(LAX, on({ $schema: "http://example.com/none" }, 1));
});

test("a long chain of documents is followed, and a part of an OpenAPI document is found", () => {
  works(LAX, (ajv) => {
    for (let n = 0; n < 300; n++) ajv.addSchema({ properties: { a: n ? { $ref: `n${n - 1}` } : false } }, `n${n}`);
    return on({ $ref: "n100" }, { a: { a: 1 } })(ajv);
  });
  const api = { openapi: "3.1.0", components: { schemas: { Id: { type: "integer" } } } };
  works({ keywords: ["openapi", "components"] }, (ajv) =>
    outcome(ajv.addSchema(api, "api").getSchema("api#/components/schemas/Id"), "1"),
  );
  works(LAX, on({ maximum: Number.POSITIVE_INFINITY, minimum: 1 }, 0, 1e300));
});

test("compileAsync loads each missing document once", async () => {
  const store = {
    "http://example.com/a": { items: { $ref: "b#/definitions/b" } },
    "http://example.com/b": { definitions: { b: { type: "null" } } },
  };
  const asked = [];
  const ajv = new Ajv({ ...LAX, loadSchema: async (uri) => asked.push(uri) && store[uri] });
  const [validate] = await Promise.all([1, 2].map(() => ajv.compileAsync({ $ref: "http://example.com/a" })));
  assert.deepEqual([validate([null]), validate([1]), asked], [true, false, Object.keys(store)]);
  await assert.rejects(ajv.compileAsync({ $ref: "http://example.com/a#/none" }), Ajv.MissingRefError);
  const endless = new Ajv({ loadSchema: async (uri) => ({ $schema: `${uri}x` }) });
  await assert.rejects(endless.compileAsync({ $ref: "urn:x" }), /more than 1000/);
});

test("schemas are held to their meta-schemas", () => {
  throwsAlike({}, on({ properties: { a: { minLength: "1" } } }, 1));
  works(LAX, (ajv) => [ajv.validateSchema({ required: 1 }), ajv.errorsText(), ajv.validateSchema({}), ajv.errors]);
  works(LAX, on({ items: { $ref: "http://json-schema.org/draft-07/schema#" } }, [{ type: "string" }]));
  const meta = { $id: "http://example.com/meta", required: ["title"] };
  throwsAlike(LAX, (ajv) => ajv.addMetaSchema([meta]).compile({ $schema: meta.$id }));
});

test("without validateSchema, a malformed schema is refused or ignored, and the engine lives", () => {
  const { pick, some, chance } = randomFrom(1);
  const keywords =
    `type enum required properties patternProperties additionalProperties items prefixItems additionalItems
    contains dependencies dependentSchemas oneOf not if then $ref discriminator format pattern unevaluatedItems`.split(
      /\s+/,
    );
  const argument = (depth) =>
    pick([
      () => pick([1, "#", ["a"], { $data: "0" }]),
      () => schema(depth),
      () => [schema(depth)],
      () => ({ a: schema(depth) }),
    ])();
  const schema = (depth) =>
    depth === 0 ? chance(0.5) : Object.fromEntries(some(keywords).map((name) => [name, argument(depth - 1)]));
  let taken = 0;
  for (let round = 0; round < 1000; round++) {
    const ajv = new Ajv({ ...LAX, $data: true, validateSchema: false, ...(chance(0.5) && { defaultMeta: META_2020 }) });
    try {
      ajv.validate(schema(2), pick([{ a: [1] }, [{ a: "" }], "a"]));
      taken++;
    } catch (error) {
      assert.equal(error.name, "SchemaError", error.message);
    }
  }
  assert.ok(taken > 100);
});

test("strict mode refuses and logs the same schemas", () => {
  const schemas = [
    { requried: [] },
    { type: "string", format: "emial" },
    { if: true },
    { type: "array", additionalItems: false },
    { minimum: 1 },
    { type: ["string", "number"] },
    { type: "string", allOf: [{ type: "null" }] },
    { type: "array", items: [true] },
    { type: "object", required: ["a"] },
    { default: 1, type: "number" },
    { default: 1 },
    { type: "object", properties: { ab: true }, patternProperties: { "^a": { title: "a" }, "^b": true } },
    { type: "object", properties: { ab: true }, patternProperties: { "^a": {}, "^b": { type: "null" } } },
    { nullable: true },
    { type: "array", prefixItems: [] },
    { type: "object", properties: { ab: true }, patternProperties: { "^a": false } },
    { type: "object", anyOf: [{ properties: { a: { default: 1 } } }] },
    { type: "object", properties: { a: true }, allOf: [{ minProperties: 1 }], required: ["a"] },
  ];
  for (const strict of [undefined, true, false, "log"]) {
    for (const schema of schemas) {
      let said;
      const logger = { log() {}, error() {}, warn: () => (said = "logged") };
      assertSame({ ...(strict !== undefined && { strict }), useDefaults: true, logger }, (ajv) => {
        said = "nothing";
        try {
          ajv.compile(schema);
        } catch {
          said = "thrown";
        }
        return [strict, schema, said];
      });
    }
  }
});

test("formats are added in each form, and ajv-formats may be applied", () => {
  const formats = {
    text: "^a",
    expression: /^a/,
    call: (text) => text === "a",
    any: true,
    even: { type: "number", validate: (number) => number % 2 === 0 },
    length: { validate: /./, compare: (a, b) => a.length - b.length },
  };
  for (const format of Object.keys(formats)) works({ ...LAX, formats }, on({ format }, "a", "b", 1, 2));
  works({ ...LAX, formats }, on({ format: "length", formatMinimum: "bb" }, "c", "aaa"));
  const dates = on({ format: "date", formatExclusiveMaximum: "2024-01-01" }, "2023-12-31", "2024-01-01");
  works(LAX, dates);
  throwsAlike(LAX, on({ format: "email", formatMinimum: "a" }, "a"));
  throwsAlike(LAX, on({ formatMinimum: "a" }, "a"));
  assert.deepEqual(dates(addFormats(new Ajv(LAX))), dates(new Ajv(LAX)));
  works(
    { ...LAX, $data: true },
    on(
      { properties: { b: { format: "date", formatMinimum: { $data: "1/a" } } } },
      { a: "2024-01-02", b: "2024-01-01" },
      { b: "2024-01-01" },
    ),
  );
  works({ ...LAX, validateFormats: false }, on({ format: "email" }, "a"));
});

test("keywords are added with validate, compile and macro", () => {
  function short(limit, text) {
    short.errors = [{ keyword: "short", message: "too long", params: { limit } }];
    return text.length <= limit;
  }
  const keywords = [
    "note",
    { keyword: "short", type: "string", schemaType: "number", validate: short, $data: true },
    {
      keyword: "even",
      type: "integer",
      schema: false,
      validate: (number) => number % 2 === 0,
      error: { message: "must be even" },
    },
    {
      keyword: "other",
      compile:
        (name) =>
        (data, { parentData }) =>
          data !== parentData[name],
      metaSchema: { type: "string" },
    },
    { keyword: "range", type: "number", macro: ([minimum, maximum]) => ({ minimum, maximum }) },
    {
      keyword: "trim",
      type: "string",
      modifying: true,
      before: "maxLength",
      validate(_, text, __, { parentData, parentDataProperty }) {
        parentData[parentDataProperty] = text.trim();
        return true;
      },
    },
  ];
  const schema = {
    properties: {
      a: { note: 1, trim: true, maxLength: 2, short: 1 },
      b: { even: true, range: [1, 3], other: "a" },
      c: { short: { $data: "1/b" } },
    },
  };
  for (const more of [{}, { allErrors: false }, { verbose: true }, { messages: false }]) {
    works(
      { ...LAX, $data: true, keywords, ...more },
      on(schema, { a: " a ", b: 2 }, { a: " abc " }, { a: 5, b: 5 }, { b: 2, c: "abc" }),
    );
  }
  throwsAlike({ ...LAX, keywords }, on({ short: "1" }, 1));
  throwsAlike({ ...LAX, keywords }, on({ other: 1 }, 1));
  throwsAlike(LAX, (ajv) => ajv.addKeyword("minimum"));
  works(LAX, (ajv) => [ajv.getKeyword("none"), ajv.removeKeyword("minimum").validate({ minimum: 1 }, 0)]);
  const mine = {
    keyword: "mine",
    validate() {
      return this === keywords;
    },
  };
  works({ ...LAX, passContext: true, keywords: [mine] }, (ajv) => ajv.compile({ mine: 1 }).call(keywords, 1));
});

test("a discriminator picks the branch", () => {
  const branch = (kind, size) => ({ properties: { kind: { const: kind }, [size]: { type: "number", default: 1 } } });
  const schema = {
    discriminator: { propertyName: "kind" },
    required: ["kind"],
    oneOf: [branch("a", "x"), { $ref: "#/$defs/b" }],
    $defs: { b: branch("b", "y") },
  };
  works(
    { ...LAX, discriminator: true, useDefaults: true },
    on(schema, { kind: "a" }, { kind: "b", y: "" }, { kind: "c" }, {}, 1),
  );
  throwsAlike({ ...LAX, discriminator: true }, on({ ...schema, required: [] }, 1));
});

test("values that JSON cannot hold are judged as Ajv judges them", () => {
  const values = [undefined, new Date(0), Number.NaN, Number.POSITIVE_INFINITY, [undefined], { a: undefined }, 1n];
  const schemas = [
    {},
    { const: true },
    { not: { enum: [null] } },
    { minLength: 1 },
    { maximum: 1 },
    { required: ["a"] },
    { additionalProperties: false },
    { items: { type: "null" } },
  ];
  for (const strictNumbers of [true, false]) {
    for (const schema of [...schemas, ...["object", "string", "number"].map((type) => ({ type }))])
      works({ ...LAX, strictNumbers }, on(schema, ...values));
  }
});

test("NaN beside $data, a bound on what is no date, and a quotation of what is coerced later", () => {
  const bounded = { properties: { a: { maximum: { $data: "1/b" } } } };
  works({ ...LAX, strictNumbers: false, $data: true }, on(bounded, { a: Number.NaN, b: 1 }, { a: Number.NaN }));
  works(LAX, on({ format: "date", formatMinimum: "2024-01-01" }, "2023-02-30", "2024-02-30", "1", "x", ""));
  const quoting = { properties: { a: { type: "null", errorMessage: `\${1/b}` }, b: { type: "integer" } } };
  works({ ...LAX, coerceTypes: true }, on(quoting, { a: "a", b: "1" }));
});

test("multipleOfPrecision, $data for patterns, and the later drafts", () => {
  works({ ...LAX, multipleOfPrecision: 8 }, on({ multipleOf: 0.1 }, 0.1 + 0.2, 0.35));
  works(
    { ...LAX, $data: true },
    on(
      { properties: { b: { pattern: { $data: "1/a" }, format: { $data: "1/c" } } } },
      { a: "^x", b: "y" },
      { b: "y", c: "date" },
      { a: 1, b: "y" },
    ),
  );
  const closed = {
    allOf: [{ properties: { a: true }, prefixItems: [true] }],
    unevaluatedProperties: false,
    unevaluatedItems: { type: "null" },
  };
  works(LAX, on({ $schema: META_2020, ...closed }, { a: 1 }, { a: 1, b: 1, c: 1 }, [1, null, 1]), META_2020);
  works({ ...LAX, defaultMeta: META_2020 }, on(closed, { b: 1 }), META_2020);
  works(
    LAX,
    on({ $schema: META_2019, $recursiveAnchor: true, type: "array", items: { $recursiveRef: "#" } }, [[1]]),
    META_2019,
  );
  works(LAX, on(closed, { b: 1 }));
});

test("unevaluatedProperties sees through a condition with $data", () => {
  const schema = {
    $schema: META_2020,
    anyOf: [{ properties: { a: true, b: { const: { $data: "/a" } } } }, { properties: { a: true } }],
    unevaluatedProperties: false,
  };
  works({ ...LAX, $data: true }, on(schema, { a: 1, b: 1 }, { a: 1, b: 2 }), META_2020);
});

test("a link in a chain of conditions may be referred to", () => {
  const link = (n, rest) =>
    Object.fromEntries(["if", "then", "else"].map((name, at) => [name, [{ const: n }, false, rest][at]]));
  const chain = link(1, link(2, link(3, { type: "string" })));
  works(LAX, on({ ...chain, items: { $ref: "#/else" } }, 1, 3, "a", [1, 2, 3, "a"]));
});

test("contains, outside any union", () => {
  for (const allErrors of [true, false])
    works({ ...LAX, allErrors }, on({ contains: { type: "null" } }, [], [1, 2], [1, null]));
});

test("$async gives a promise", async () => {
  const validate = new Ajv().compile({ $async: true, type: "number" });
  assert.equal(await validate(1), 1);
  await assert.rejects(
    validate("1"),
    (error) => error instanceof Ajv.ValidationError && error.errors[0].keyword === "type",
  );
});

test("what it cannot do throws", () => {
  const uses = [
    ...[
      { code: { source: true } },
      { ownProperties: false },
      { inlineRefs: 3 },
      { jtd: true },
      { allErorrs: true },
      { $comment: true },
    ].map((options) => () => new Ajv(options)),
    () => new Ajv({ unicodeRegExp: false }).compile({ pattern: "\\p{L}" }),
    () => new Ajv().addKeyword({ keyword: "a", code() {} }),
    () => new Ajv().addKeyword({ keyword: "a", async: true, validate: async () => true }),
    () => new Ajv().addFormat("a", { async: true, validate: async () => true }),
    () => new Ajv().compile({ $schema: "http://json-schema.org/draft-04/schema#" }),
  ];
  for (const use of uses)
    assert.throws(use, { name: "TypeError", message: /^wasmschema\/ajv does not support/ }, `${use}`);
  assert.throws(() => new Ajv(LAX).compile({ properties: { a: { pattern: "(" } } }), {
    name: "SchemaError",
    message: /^#\/properties\/a\/pattern/,
  });
});

test("the answers that docs/migrating.md says differ", () => {
  const ajv = new Ajv({ ...LAX, coerceTypes: true, useDefaults: true });
  assert.equal(ajv.validate({ multipleOf: 0.01 }, 19.99), true);
  assert.equal(ajv.validate({ required: ["toString"] }, {}), false);
  assert.equal(ajv.validate({ type: "number" }, "Infinity"), false);
  assert.equal(ajv.validate({ const: "1970-01-01T00:00:00.000Z" }, new Date(0)), false);
  ajv.validate({ items: { properties: { a: false }, errorMessage: "bad row" } }, [{ a: 1 }]);
  assert.equal(ajv.errorsText(), "data/0 bad row");
  const filled = {};
  ajv.validate(JSON.parse('{"properties":{"__proto__":{"default":{"admin":true}}}}'), filled);
  assert.equal(filled.admin, undefined);
});

test("ajv-errors may be applied", () => {
  const ajv = addErrors(new Ajv(LAX));
  assert.equal(outcome(ajv.compile({ type: "null", errorMessage: "no" }), 1).errors[0].message, "no");
});

test("a macro learns where it is compiled, and its name is not escaped in paths", () => {
  works(LAX, (ajv) => {
    const macro = (_, parent, { self, opts, schema, baseId }) => ({
      properties: { "a b": { const: [self === ajv, opts.allErrors, schema === parent, baseId] } },
    });
    return on({ $id: "http://example.com/a", $here: 1 }, { "a b": 1 })(ajv.addKeyword({ keyword: "$here", macro }));
  });
  const ajv = new Ajv().addKeyword({ keyword: "deep", macro: (_, __, { dataLevel }) => ({ const: dataLevel }) });
  assert.throws(() => ajv.compile({ deep: 1 }), /does not support "deep", a keyword that reads dataLevel/);
});

test("CommonJS has it too, on an engine that is given", async () => {
  const Other = await createRequire(import.meta.url)("wasmschema/ajv").loadAjv(await loadEngine());
  assert.equal(new Other().validate({ type: "null" }, 1), false);
});

const { JSON_SCHEMA_SUITE: suite } = process.env;

test("it gives the official suite's verdicts", {
  skip: !suite && "JSON_SCHEMA_SUITE is not set",
}, async () => {
  const read = (...names) => JSON.parse(readFileSync(path.join(suite, ...names), "utf8"));
  const loadSchema = async (uri) => read("remotes", uri.replace("http://localhost:1234/", ""));
  const wrong = new Set();
  for (const [draft, defaultMeta] of Object.entries({
    draft7: undefined,
    "draft2019-09": META_2019,
    "draft2020-12": META_2020,
  })) {
    for (const file of readdirSync(path.join(suite, "tests", draft)).filter((name) => name.endsWith(".json"))) {
      for (const { schema, description, tests } of read("tests", draft, file)) {
        const ajv = new Ajv({ ...LAX, validateFormats: false, addUsedSchema: false, defaultMeta, loadSchema });
        const validate = await ajv.compileAsync(schema);
        // Beside a value that JSON has not, the core's verdict passes no container whole, so every rule is followed.
        const within = ajv.addSchema(schema, "urn:tested").compile({ properties: { data: { $ref: "urn:tested" } } });
        const verdicts = (data) => [validate(data), within({ data, other: undefined })];
        if (tests.some(({ data, valid }) => verdicts(data).includes(!valid))) wrong.add(description);
      }
    }
  }
  // As in Ajv, what stands beside `$ref` counts in draft-07 too.
  assert.deepEqual(
    [...wrong],
    ["ref overrides any sibling keywords", "$ref prevents a sibling $id from changing the base uri"],
  );
});
