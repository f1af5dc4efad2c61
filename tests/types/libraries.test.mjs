// Another library's schema gets that library's verdict and value, or is refused.

import assert from "node:assert/strict";
import { test } from "node:test";
import { FormatRegistry, Kind, Type as Old } from "@sinclair/typebox";
import { TypeCompiler } from "@sinclair/typebox/compiler";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import Joi from "joi";
import Type from "typebox";
import { Compile } from "typebox/compile";
import * as v from "valibot";
import { compile, loadEngine } from "wasmschema";
import { loadAjv } from "wasmschema/ajv";
import { readBody, readQuery } from "wasmschema/edge";
import { decodeForm } from "wasmschema/form";
import { z } from "zod";

const engine = await loadEngine();
const Ajv = await loadAjv(engine);
const valibot = (schema) => toStandardJsonSchema(schema);
const isEven = (number) => number % 2 === 0;
const FAILS = Symbol("fails");
FormatRegistry.Set("sku", (text) => text.startsWith("SKU-"));

// Each is a schema, and inputs with the values that they give.
const cases = {
  "Zod's URL": [z.httpUrl(), ["javascript:alert(1)", FAILS], ["https://example.com", "https://example.com"]],
  "Zod's refinement": [z.number().refine(isEven), [1, FAILS], [2, 2]],
  "Zod's trimming": [z.string().trim().min(1).max(1), [" ", FAILS], [" a ", "a"]],
  "Zod's flags": [z.string().regex(/^a]$/i), ["A]", "A]"], ["b", FAILS]],
  "Zod's stripping and defaults": [z.object({ a: z.number().default(1) }), [{ admin: true }, { a: 1 }]],
  "Zod's coercion": [z.coerce.number(), ["7", 7], ["x", FAILS]],
  "Zod's dates": [z.coerce.date(), ["2020-01-01", new Date("2020-01-01")]],
  "Zod's catch": [z.number().catch(0), ["x", 0]],
  "Valibot's check": [valibot(v.pipe(v.number(), v.check(isEven))), [1, FAILS], [2, 2]],
  "Valibot's stripping": [valibot(v.object({ a: v.pipe(v.string(), v.trim()) })), [{ a: " x", b: 1 }, { a: "x" }]],
  "ArkType's narrowing": [type("number").narrow(isEven), [1, FAILS], [2, 2]],
  "ArkType's morph": [type("string.numeric.parse"), ["7", 7], [7, FAILS]],
  "ArkType's dates": [type("Date"), ["2020-01-01", FAILS]],
  "Joi's conversion": [Joi.number(), ["7", 7]],
  "TypeBox's Refine": [Compile(Type.Refine(Type.Number(), isEven)), [1, FAILS], [2, 2]],
  "TypeBox's Codec": [Compile(Type.Codec(Type.String()).Decode(Number).Encode(String)), ["7", 7]],
  "TypeBox's registry": [TypeCompiler.Compile(Old.String({ format: "sku" })), ["x", FAILS], ["SKU-1", "SKU-1"]],
  "TypeBox's RegExp": [TypeCompiler.Compile(Old.RegExp(/^a$/i)), ["A", "A"], ["b", FAILS]],
  "TypeBox's lengths": [TypeCompiler.Compile(Old.String({ maxLength: 1 })), ["😀", FAILS]],
};
for (const [name, [schema, ...rows]] of Object.entries(cases)) {
  test(`${name} holds in every call`, async () => {
    for (const validator of [await compile(schema, { strict: true }), engine.compile(schema)]) {
      for (const [input, expected] of rows) {
        const body = JSON.stringify(input);
        const headers = { "content-type": "application/json" };
        const standard = validator["~standard"].validate(input);
        const results = [
          validator.validate(input),
          validator.validateJSON(body),
          validator.validateJSON(Buffer.from(body)),
          { valid: !standard.issues, value: standard.value },
          await readBody(validator, new Request("http://localhost/", { method: "POST", headers, body })),
        ];
        for (const { valid, value } of results) assert.deepEqual(valid ? value : FAILS, expected);
        const verdicts = [
          validator.isValid(input),
          validator.isValidJSON(body),
          validator.output(input, "flag").valid,
          validator.outputJSON(body, "basic").valid,
        ];
        assert.deepEqual(new Set(verdicts), new Set([expected !== FAILS]));
      }
    }
  });
}

test("forms and queries are decoded for the library, which then judges them", () => {
  const validator = engine.compile(z.object({ page: z.int().refine(isEven), tags: z.array(z.string().trim()) }));
  assert.deepEqual(decodeForm(validator, new URLSearchParams("page=2&tags=a")), { page: 2, tags: ["a"] });
  const query = (text) => readQuery(validator, new Request(`http://localhost/?${text}`));
  assert.deepEqual(query("page=2&tags=+a&admin=1").value, { page: 2, tags: ["a"] });
  assert.equal(query("page=1&tags=a").valid, false);
});

test("a long number in a query or a form reaches the library as it does in a body", () => {
  const outcome = ({ valid, value, errors }) => (valid ? value.n[0] : errors[0].code);
  for (const schema of [z.object({ n: z.array(z.coerce.number()) }), type({ n: "number[]" })]) {
    for (const [digits, numbers, expected] of [
      ["0.1000000000000000000001", "safe", 0.1],
      ["9007199254740993", "safe", "UNSAFE_NUMBER"],
      ["9007199254740993", "round", 2 ** 53],
    ]) {
      const validator = engine.compile(schema, { numbers });
      const decoded = decodeForm(validator, new URLSearchParams({ n: digits }));
      assert.equal(outcome(validator.validate(decoded)), expected);
      assert.equal(outcome(validator.validateJSON(`{"n":[${digits}]}`)), expected);
    }
  }
  const cycle = {};
  cycle.self = cycle;
  assert.equal(engine.compile(z.unknown()).validate(cycle).value, cycle);
});

test("the engine still reads the text, within its limits", () => {
  const { validateJSON, validate, dispose } = engine.compile(z.array(z.string()), {
    limits: { maxBytes: 20, maxErrors: 2 },
  });
  const codes = ["[", '{"a":1,"a":2}', `["${"x".repeat(20)}"]`].map((text) => validateJSON(text).errors[0].code);
  assert.deepEqual(codes, ["INVALID_JSON", "DUPLICATE_KEY", "LIMIT_EXCEEDED"]);
  const { errors, truncated } = validate([1, 2, 3]);
  assert.deepEqual([errors.length, truncated], [2, true]);
  dispose();
  assert.throws(() => validate([]), /disposed/);
});

test("issues have the library's words at their paths, and never the rejected value", () => {
  const user = (password) => ({ users: [{ password }] });
  const schemas = [
    z.object({ users: z.array(z.object({ password: z.string().regex(/^x/) })) }),
    valibot(v.object({ users: v.array(v.object({ password: v.pipe(v.string(), v.regex(/^x/)) })) })),
    type({ users: type({ password: "/^x/ & string.alpha" }).array() }),
    Joi.object({ users: Joi.array().items(Joi.object({ password: Joi.string().pattern(/^x/).required() })) }),
    Compile(Type.Object({ users: Type.Array(Type.Object({ password: Type.String({ pattern: "^x" }) })) })),
    TypeCompiler.Compile(Old.Object({ users: Old.Array(Old.Object({ password: Old.String({ pattern: "^x" }) })) })),
  ];
  for (const schema of schemas) {
    const { validate } = engine.compile(schema);
    for (const password of ["hunter2", 'hunter2"', 271828]) {
      const { errors } = validate(user(password));
      assert.deepEqual([errors[0].path, errors[0].pointer], [["users", 0, "password"], "/users/0/password"]);
      assert.doesNotMatch(JSON.stringify(errors), /hunter2|271828/);
    }
    const [{ code, pointer }] = validate({ users: [{}] }).errors;
    assert.deepEqual([code, pointer], ["OBJECT_MISSING_REQUIRED_PROPERTY", "/users/0/password"]);
  }
  const whole = engine.compile(type({ password: "string" }).narrow(() => false));
  assert.doesNotMatch(JSON.stringify(whole.validate({ password: "hunter2" }).errors), /hunter2/);
  assert.equal(engine.compile(z.string().min(2, "Too short")).validate("").errors[0].message, "Too short");
});

const refusal = { name: "TypeError", message: /pass the JSON Schema itself/ };

test("an asynchronous check, a file in a form, and an option that would not run are refused", () => {
  const later = [
    z.string().refine(async () => false),
    valibot(
      v.pipeAsync(
        v.string(),
        v.checkAsync(async () => false),
      ),
    ),
  ];
  for (const schema of later) assert.throws(() => engine.compile(schema).isValid("a"), refusal);
  assert.throws(() => decodeForm(engine.compile(z.object({ photo: z.file() })), []), refusal);
  assert.throws(() => engine.compile(z.looseObject({}), { strip: true }), refusal);
  assert.throws(() => engine.compile(z.string(), { formats: { sku: () => false } }), refusal);
});

test("where a library's code cannot run, its schema is refused", async () => {
  const typeBoxCode = [
    Type.Refine(Type.Number(), isEven),
    Type.Codec(Type.String()).Decode(Number).Encode(String),
    Type.String({ pattern: /a/i }),
    Old.Transform(Old.String()).Decode(Number).Encode(String),
    Old.RegExp(/a/i),
    Old.Unsafe({ [Kind]: "Even" }),
  ];
  const judges = [z.string(), valibot(v.string()), type("string"), Compile(Type.String()), engine.compile(z.string())];
  for (const schema of [...judges, ...typeBoxCode]) {
    assert.throws(() => engine.build(schema), refusal);
    assert.throws(() => engine.buildBundle([true, schema]), refusal);
    assert.throws(() => engine.compile({ items: schema }), refusal);
    assert.throws(() => engine.compile({ $ref: "#/components/a", components: { a: schema } }), refusal);
    assert.throws(() => engine.compile({ $ref: "a" }, { schemas: { a: schema } }), refusal);
    await assert.rejects(compile({ $ref: "a" }, { loadSchema: () => schema }), refusal);
    assert.throws(() => new Ajv().compile({ items: schema }), refusal);
  }
  for (const schema of typeBoxCode) assert.throws(() => engine.compile(schema), refusal);
});

test("a TypeBox format that nothing here checks is refused", () => {
  for (const schema of [Old.Array(Old.String({ format: "sku" })), Type.Array(Type.String({ format: "sku" }))]) {
    assert.throws(() => engine.compile(schema), refusal);
    assert.throws(() => engine.build(schema), refusal);
    assert.equal(engine.compile(schema, { formats: { sku: () => false } }).isValid(["a"]), false);
  }
});

test("a bare TypeBox type gets the verdict of its JSON text, and a compiled one TypeBox's own", () => {
  for (const [schema, compiled, value, bySpecification] of [
    [Old.Number({ multipleOf: 0.01 }), TypeCompiler.Compile, 19.99, true],
    [Old.String({ maxLength: 1 }), TypeCompiler.Compile, "😀", true],
    [Old.String({ format: "email" }), TypeCompiler.Compile, "ada@example.com", true],
    [Type.Number({ multipleOf: 0.1 }), Compile, 0.1 + 0.2, false],
    [Type.String({ format: "date-time" }), Compile, "2020-01-01T00:00:00Z[UTC]", false],
  ]) {
    const verdicts = [schema, JSON.stringify(schema), compiled(schema)].map((each) =>
      engine.compile(each).isValid(value),
    );
    assert.deepEqual(verdicts, [bySpecification, bySpecification, !bySpecification]);
  }
});
