// querySchema and headerSchema, on the records that routers have. hono.test.mjs has them in a router.

import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "wasmschema";
import { headerSchema, querySchema } from "wasmschema/edge";

const integer = { type: "integer" };
const validateWith = async (adapt, schema, options) => adapt(await compile(schema), options)["~standard"].validate;

test("a query's texts get their types, even if the router has parsed some", async () => {
  const properties = {
    page: integer,
    zip: { type: "string" },
    on: { type: "boolean" },
    range: { properties: { to: integer } },
  };
  const validate = await validateWith(querySchema, { type: "object", properties });
  assert.deepEqual(validate({ page: "2", zip: " 01", "range[to]": "3" }).value, {
    page: 2,
    zip: " 01",
    range: { to: 3 },
  });
  assert.deepEqual(validate({ zip: 1067, on: true, range: { to: "3" } }).value, {
    zip: "1067",
    on: true,
    range: { to: 3 },
  });
  assert.deepEqual(validate(new URLSearchParams("page=2")).value, { page: 2 });
  for (const nothing of [undefined, {}, { page: undefined }]) assert.deepEqual(validate(nothing).value, {});
  for (const noRecord of [null, 7]) assert.equal(validate(noRecord).issues[0].code, "INVALID_TYPE");
  assert.deepEqual((await validateWith(querySchema, { properties }, { trim: true }))({ zip: " 01" }).value, {
    zip: "01",
  });
});

test("headers match in any case, and a list is split at its commas", async () => {
  const validate = await validateWith(headerSchema, {
    required: ["X-Only-Required"],
    properties: { "X-Ids": { type: "array", items: integer }, Date: { type: "string" }, "X-Debug": false },
    patternProperties: { "^x-count-": integer },
  });
  const sent = { "x-only-required": "a", "x-ids": "1, 2", DATE: "Fri, 2 Jan", "X-Count-A": "3" };
  const value = { "X-Only-Required": "a", "X-Ids": [1, 2], Date: "Fri, 2 Jan", "x-count-a": 3 };
  for (const headers of [sent, new Headers(sent)]) assert.deepEqual(validate(headers).value, value);
  assert.deepEqual(validate({ ...sent, "x-debug": "1" }).issues[0].path, ["X-Debug"]);
  assert.deepEqual(validate({}).issues[0].path, ["X-Only-Required"]);
});

test("a pattern that no header in lower case can match is refused, rather than never applied", async () => {
  const withPattern = (pattern) =>
    validateWith(headerSchema, { allOf: [{ patternProperties: { [pattern]: integer } }] });
  for (const pattern of ["^X-Count-", "^x-[A-Z]+$", "^(X-A|X-B)-", "^(?=X)"]) {
    await assert.rejects(
      withPattern(pattern),
      (error) => error instanceof TypeError && error.message.includes(pattern),
    );
  }
  for (const pattern of ["^[Xx]-", "^(X|x)-", "^X?x-", "^(?!X)", "^[A-Za-z-]+$", "^\\S+$", "^(?i:X-)"]) {
    assert.deepEqual((await withPattern(pattern))({ "X-A": "a" }).issues[0].path, ["x-a"], pattern);
  }
});

test("a comma within quotes does not split a list", async () => {
  const validate = await validateWith(headerSchema, { properties: { "If-Match": { type: "array" } } });
  const items = ['"a,b"', 'W/"c"', 'd;e="\\",f"', '"open, to the end'];
  assert.deepEqual(validate({ "if-match": items.join(", ") }).value, { "If-Match": items });
});

test("a header that only a condition names matches in any case too", async () => {
  for (const [schema, missing] of [
    [{ dependentRequired: { "X-Mode": ["X-Time"] } }, ["X-Time"]],
    [{ dependentSchemas: { "X-Mode": { required: ["X-Time"] } } }, ["X-Time"]],
    [{ if: { properties: { "X-Mode": { const: "b" } } }, else: { required: ["X-Time"] } }, ["X-Time"]],
    [{ not: { required: ["X-Mode"], maxProperties: 1 } }, []],
  ]) {
    const validate = await validateWith(headerSchema, schema);
    assert.deepEqual(validate({ "x-mode": "a" }).issues[0].path, missing);
    assert.equal(validate({ "x-mode": "a", "x-time": "now" }).issues, undefined);
  }
});

test("a promise of a validator is named as the mistake", () => {
  for (const adapt of [querySchema, headerSchema]) assert.throws(() => adapt(compile({})), /await compile/);
});
