// The option `numbers`: a valid result's value has the integers that were sent, and passes its own schema.

import assert from "node:assert/strict";
import { test } from "node:test";
import { compile, loadEngine } from "wasmschema";
import { readBody, readQuery } from "wasmschema/edge";
import { decodeForm } from "wasmschema/form";
import de from "wasmschema/messages/de";
import { instantiate, instantiateBundle, openBundle, reopenBundle } from "wasmschema/standalone";
import { brief, forEachTransfer, nested } from "./kinds.mjs";

const ID = "9007199254740993";
const UNSAFE = ["UNSAFE_NUMBER /n"];
const outcome = (result) => (result.valid ? result.value.n : brief(result));

/** A number's text, its schema, and what comes of it under "safe", "bigint" and "round". */
const CASES = [
  [ID, { type: "integer" }, UNSAFE, BigInt(ID), 2 ** 53],
  [`-${ID}`, { type: "integer" }, UNSAFE, -BigInt(ID), -(2 ** 53)],
  // A double is 2^64 exactly, but prints as another integer.
  ["18446744073709551616", { type: "integer" }, UNSAFE, 2n ** 64n, 2 ** 64],
  ["9007199254740992", { type: "integer" }, 2 ** 53, 2 ** 53, 2 ** 53],
  ["123456789012345680000", { type: "number" }, ...Array(3).fill(123456789012345680000)],
  ["0.30000000000000004", { type: "number" }, ...Array(3).fill(0.1 + 0.2)],
  ["0.1000000000000000000001", { type: "number" }, 0.1, 0.1, 0.1],
  ["1e-999", { type: "number", minimum: 0 }, 0, 0, 0],
  ["1e-999", { type: "number", exclusiveMinimum: 0 }, ["MINIMUM_EXCLUSIVE /n"], ["MINIMUM_EXCLUSIVE /n"], 0],
  ["0.99999999999999999", { type: "number", exclusiveMaximum: 1 }, ...Array(2).fill(["MAXIMUM_EXCLUSIVE /n"]), 1],
  ["1.00000000000000001", { type: "number", not: { type: "integer" } }, ["NOT_PASSED /n"], ["NOT_PASSED /n"], 1],
  ["1e999", { type: "integer" }, UNSAFE, UNSAFE, Infinity],
  ["-1E+309", { type: "number" }, UNSAFE, UNSAFE, -Infinity],
  ["1.00000000000000001", { type: "number", maximum: 1 }, ...Array(3).fill(["MAXIMUM /n"])],
];

/** Those that a form reads otherwise: as text where there is no type, and with no negative zero. */
const JSON_CASES = [
  ["1e4294967296", {}, UNSAFE, UNSAFE, Infinity],
  [`1${"0".repeat(400)}`, {}, UNSAFE, UNSAFE, Infinity],
  ["-0", { minimum: 0 }, -0, -0, -0],
  ["-1e-999", {}, -0, -0, -0],
  ["1.5e308", {}, 1.5e308, 1.5e308, 1.5e308],
];

forEachTransfer((make) => {
  for (const [column, numbers] of [undefined, "bigint", "round"].entries()) {
    const validatorOf = (n) => make({ type: "object", properties: { n } }, { numbers });

    test(`JSON, under ${numbers ?? "the default"}`, async () => {
      for (const [digits, schema, ...expected] of [...CASES, ...JSON_CASES]) {
        const validator = await validatorOf(schema);
        const text = `{"n":${digits}}`;
        // A validator builds values at once after the first has been read.
        for (const input of [text, text, new TextEncoder().encode(text)]) {
          assert.deepEqual(outcome(validator.validateJSON(input)), expected[column], digits);
          validator.validateJSON("{}").value;
        }
        assert.equal(validator.isValidJSON(text), !Array.isArray(expected[2]), digits);
      }
    });

    test(`a form and a query follow the same rule, under ${numbers ?? "the default"}`, async () => {
      for (const [digits, schema, ...expected] of CASES) {
        const validator = await validatorOf(schema);
        const fields = new URLSearchParams({ n: digits });
        const data = decodeForm(validator, fields);
        const result = validator.validate(data);
        assert.deepEqual(outcome(result), expected[column], digits);
        assert.equal(validator.isValid(data), result.valid, digits);
        const query = readQuery(validator, new Request(`http://localhost/?${fields}`));
        assert.deepEqual([query.valid, query.value], [result.valid, result.value], digits);
      }
    });
  }

  test("the middleware refuses an id that would arrive as another", async () => {
    const headers = { "content-type": "application/json" };
    const request = new Request("http://localhost/", { method: "POST", headers, body: `{"id":${ID}}` });
    const { response } = await readBody(await make({}), request);
    assert.equal(response.status, 422);
    assert.match(await response.text(), /UNSAFE_NUMBER/);
  });

  test("the issue has its place and its bytes, and does not repeat the number", async () => {
    const text = `\ufeff{"é\\"": "${ID} \\\\", "a/b": [0, {"__proto__": ${ID}}]}`;
    const { errors } = (await make({})).validateJSON(text);
    const start = Buffer.from(text).lastIndexOf(ID);
    assert.deepEqual(errors, [
      {
        code: "UNSAFE_NUMBER",
        keyword: "",
        message: "must be a number with at most 15 digits",
        path: ["a/b", 1, "__proto__"],
        pointer: "/a~1b/1/__proto__",
        schemaLocation: "",
        params: {},
        span: [start, start + ID.length],
      },
    ]);
  });

  test("a bigint goes to its own place: at the root, deep down, and under any name", async () => {
    const { validateJSON } = await make({}, { numbers: "bigint", limits: { maxDepth: 2048 } });
    assert.equal(validateJSON(ID).value, BigInt(ID));
    const text = `{"__proto__":${ID},"${ID}":"${ID}","constructor":[1]}`;
    assert.deepEqual(Object.entries(validateJSON(text).value), [
      ["__proto__", BigInt(ID)],
      [ID, ID],
      ["constructor", [1]],
    ]);
    let deep = validateJSON(nested(2048, (inner) => `[${inner}]`, ID)).value;
    while (Array.isArray(deep)) [deep] = deep;
    assert.equal(deep, BigInt(ID));
  });

  test("of a repeated key, only the last counts", async () => {
    for (const numbers of ["safe", "bigint"]) {
      const { validateJSON } = await make({}, { numbers, duplicateKeys: "last" });
      assert.equal(outcome(validateJSON(`{"n":${ID},"n":9007199254740992}`)), 2 ** 53);
      assert.deepEqual(outcome(validateJSON(`{"n":1,"n":${ID}}`)), numbers === "safe" ? UNSAFE : BigInt(ID));
    }
  });

  test("the list ends at maxErrors", async () => {
    const { validateJSON } = await make({}, { limits: { maxErrors: 2 } });
    assert.equal(validateJSON(`[${ID},${ID}]`).truncated, undefined);
    const result = validateJSON(`[${Array(50_000).fill(ID)}]`);
    assert.deepEqual([brief(result), result.truncated], [["UNSAFE_NUMBER /0", "UNSAFE_NUMBER /1"], true]);
  });

  test("items that rounding makes equal are not unique", async () => {
    const { validateJSON } = await make({ uniqueItems: true });
    assert.deepEqual(brief(validateJSON("[0.1, 0.10000000000000000001]")), ["ARRAY_UNIQUE"]);
  });

  test("a long fraction is judged again wherever the schema can tell it from its rounding", async () => {
    const [sent, rounded] = ["0.12345678912345678001", "0.12345678912345678"];
    assert.equal(`${+sent}`, rounded);
    const formats = { long: { type: "number", validate: () => calls++ === 0 } };
    let calls = 0;
    for (const [schema, text] of [
      [`{"exclusiveMinimum":${rounded}}`, sent],
      [`{"not":{"const":${rounded}}}`, sent],
      [`{"const":[${sent}]}`, `[${sent}]`],
      [`{"multipleOf":${sent}}`, sent],
      ['{"uniqueItems":true}', `[${sent},${rounded}]`],
      ['{"prefixItems":[{"exclusiveMinimum":{"$data":"1/1"}}]}', `[${sent},${rounded}]`],
      ['{"format":"long"}', sent],
      ['{"exclusiveMinimum":0.12345678}', "0.123456780000000000001"],
      ['{"exclusiveMaximum":12.345678}', "12.34567799999999999999"],
      ['{"exclusiveMinimum":0.00012345678}', "0.00012345678000000000001"],
      ['{"not":{"type":"integer"}}', "123456789123456.001"],
      ['{"not":{"type":"integer"}}', "1.23456789123456001e14"],
      ['{"exclusiveMinimum":0.000012345678}', "1.23456780000000000001e-5"],
      ['{"not":{"type":"integer"}}', "1234567891234560.01e-1"],
      ['{"exclusiveMinimum":0}', "1.23456789123456789e-400"],
      ['{"exclusiveMinimum":0.3}', "0.30000000000000000004"],
      ['{"exclusiveMaximum":12345678}', "12345677.9999999999"],
      ['{"exclusiveMinimum":123456789012}', "123456789012.000001"],
      ['{"exclusiveMinimum":3}', "30.00000000000000004e-1"],
      ['{"exclusiveMinimum":0}', `0.${"0".repeat(400)}123456789123456789`],
      ['{"exclusiveMinimum":0}', `0.${"0".repeat(250)}123456789123456789e-99`],
    ]) {
      const validator = await make(schema, { formats });
      assert.equal(validator.validateJSON(text).valid, false, schema);
      calls = 0;
      assert.equal(validator.isValidJSON(text), true, schema);
      calls = 0;
    }
  });

  test("float noise hides no other number, wherever that stands", async () => {
    const schema = { properties: { n: { exclusiveMinimum: 0 }, filled: { default: [1] } } };
    for (const defaults of [false, true]) {
      const { validateJSON } = await make(schema, { defaults });
      const after = (members) => validateJSON(`{"noise":0.30000000000000004,${members}}`);
      assert.deepEqual(brief(after('"n":1e-999')), ["MINIMUM_EXCLUSIVE /n"]);
      assert.deepEqual(brief(after('"a":[[],{},{"b":[1,1E999]}]')), ["UNSAFE_NUMBER /a/2/b/1"]);
      assert.deepEqual(brief(after(`"a":[[${ID}],[0.5]],"z":{}`)), ["UNSAFE_NUMBER /a/0/0"]);
    }
  });

  test("a default follows the rule too, and a caller's own bigint is left alone", async () => {
    const schema = `{"properties":{"n":{"default":${ID}},"other":{"default":1}}}`;
    const safe = await make(schema, { defaults: true });
    for (const { errors } of [safe.validateJSON("{}"), safe.validate({})]) {
      const [{ code, message, fromDefault, span }] = errors;
      assert.deepEqual([code, fromDefault, span], ["UNSAFE_NUMBER", true, undefined]);
      assert.match(message, /digits \(this is the schema's default\)$/);
    }
    const [sent] = safe.validateJSON(`{ "n": ${ID} }`).errors;
    assert.deepEqual([sent.fromDefault, sent.span], [undefined, [7, 23]]);
    assert.deepEqual(safe.validate({ n: BigInt(ID) }).value, { n: BigInt(ID), other: 1 });
    const exact = await make(schema, { defaults: true, numbers: "bigint" });
    assert.deepEqual([outcome(exact.validateJSON("{}")), outcome(exact.validate({}))], [BigInt(ID), BigInt(ID)]);
  });

  test("a value that $map has read is handed over as it was sent", async () => {
    const schema = { $ref: "#/$defs/pair", $map: { id: { $ref: "0/n" } }, $defs: { pair: { required: ["id"] } } };
    assert.deepEqual((await make(schema, { numbers: "bigint" })).validateJSON(`{"n":${ID}}`).value, { n: BigInt(ID) });
  });

  test("a callback sees the bigint that the application will get", async () => {
    const seen = [];
    const keywords = { seen: { validate: (_, data, { parent }) => seen.push(data, parent.n) > 0 } };
    const formats = { even: { type: "number", validate: (n) => BigInt(n) % 2n === 0n } };
    const options = { numbers: "bigint", keywords, formats };
    const { validateJSON } = await make({ properties: { n: { seen: true }, even: { format: "even" } } }, options);
    assert.equal(outcome(validateJSON(`{"n":${ID}}`)), BigInt(ID));
    assert.deepEqual(seen, [BigInt(ID), BigInt(ID)]);
    assert.deepEqual(brief(validateJSON(`{"even":${ID}}`)), ["INVALID_FORMAT /even"]);
  });

  test("the issues that arise in JavaScript take the messages that were built in", async () => {
    const validator = await make({}, { messages: de });
    const results = [validator.validateJSON(ID), validator.validate(Number.NaN), validator.validate(() => {})];
    assert.deepEqual(
      results.map(({ errors }) => errors[0].message),
      [de.UNSAFE_NUMBER, de.REASON_NOT_A_NUMBER, de.NOT_JSON],
    );
  });
});

test("an option given to a module replaces the one that it was built with", async () => {
  const engine = await loadEngine();
  const module = engine.build({}, { numbers: "round" });
  const bundle = engine.buildBundle([{}, { type: "integer" }], { numbers: "round" });
  const opened = openBundle(new WebAssembly.Module(module));
  const read = (validator) => validator.validateJSON(ID).value;
  const numbers = "bigint";
  assert.equal(read(await instantiate(module, { numbers })), BigInt(ID));
  assert.equal(read(await instantiate(module, { numbers: "safe" })), undefined);
  assert.equal(read((await instantiateBundle(bundle, { numbers })).validator(1)), BigInt(ID));
  assert.equal(read((await instantiateBundle(bundle)).validator(1)), 2 ** 53);
  assert.equal(read((await reopenBundle(opened, { numbers })).validator(0)), BigInt(ID));
  assert.equal(read(opened.validator(0)), 2 ** 53);
});

test("an unknown way of reading numbers is a TypeError", async () => {
  const refusal = { name: "TypeError", message: /options.numbers must be one of "safe", "bigint", "round"/ };
  await assert.rejects(compile({}, { numbers: "exact" }), refusal);
  await assert.rejects(instantiate((await loadEngine()).build({}), { numbers: "exact" }), refusal);
});
