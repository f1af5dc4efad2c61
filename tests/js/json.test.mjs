import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { brief, forEachKind } from "./kinds.mjs";

const bytes = (text) => new TextEncoder().encode(text);
const person = { type: "object", properties: { name: { type: "string", minLength: 2 } }, required: ["name"] };

forEachKind((make) => {
  test("takes text and every form of bytes", async () => {
    const { validateJSON, isValidJSON } = await make(person);
    const forms = (text) => {
      const padded = bytes(`xx${text}yy`);
      return [
        text,
        `\ufeff${text}`,
        bytes(text),
        bytes(`\ufeff${text}`),
        Buffer.from(text),
        bytes(text).buffer,
        padded.subarray(2, -2),
        new DataView(padded.buffer, 2, padded.length - 4),
        runInNewContext("Uint8Array.from(source)", { source: bytes(text) }),
        runInNewContext("Uint8Array.from(source).buffer", { source: bytes(text) }),
      ];
    };
    for (const json of forms('{"name":"Zoë"}')) {
      assert.equal(isValidJSON(json), true);
      assert.deepEqual(validateJSON(json), { valid: true, errors: [], value: { name: "Zoë" } });
    }
    for (const json of forms('{"name":"ë"}')) {
      assert.equal(isValidJSON(json), false);
      assert.deepEqual(brief(validateJSON(json)), ["MIN_LENGTH /name"]);
    }
  });

  test("refuses a value where JSON is wanted", async () => {
    const validator = await make(true);
    for (const wrong of [{ name: "Ada" }, [1], 5, null, undefined]) {
      assert.throws(() => validator.isValidJSON(wrong), /expected JSON as a string or bytes/);
      assert.throws(() => validator.validateJSON(wrong), TypeError);
    }
    assert.equal(validator.isValidJSON("1"), true);
  });

  test("an issue has every field, and its span counts bytes", async () => {
    const { errors } = (await make(person)).validateJSON('{"é":1,"name":"x"}');
    assert.deepEqual(errors, [
      {
        code: "MIN_LENGTH",
        keyword: "minLength",
        message: "must be at least 2 characters",
        path: ["name"],
        pointer: "/name",
        schemaLocation: "#/properties/name/minLength",
        params: { expected: 2, actual: 1 },
        span: [15, 18],
      },
    ]);
  });

  test("bad JSON is an issue", async () => {
    const validator = await make(true);
    for (const json of ["", new Uint8Array(), "undefined", "[undefined]", Uint8Array.of(34, 0xff, 34)]) {
      assert.deepEqual(brief(validator.validateJSON(json)), ["INVALID_JSON"]);
      assert.equal(validator.isValidJSON(json), false);
    }
    assert.deepEqual(validator.validateJSON("[\n  1,\n  x]").errors[0].params, { line: 3, column: 3 });
  });

  test("a lone surrogate in text stays what JSON.parse reads", async () => {
    const lone = await make('{"const":"\\ud800"}');
    const replacement = await make({ const: "\ufffd" });
    for (const padding of ["", " ".repeat(100_000), ""]) {
      const text = `${padding}"\ud800"`;
      assert.equal(lone.validateJSON(text).value, "\ud800");
      assert.equal(replacement.isValidJSON(text), false);
    }
    const any = await make(true);
    assert.deepEqual(brief(any.validateJSON('"\\\ud800"')), ["INVALID_JSON"]);
    assert.equal(any.validateJSON('"\\\\\udc00😀"').value, "\\\udc00😀");
    assert.equal((await make('{"const":"\ud800"}')).isValid("\ud800"), true);
  });

  test("documents of every size follow each other", async () => {
    const validator = await make({ type: "string", pattern: "^[aé€]*$" });
    const sizes = [0, 1, ...Array.from({ length: 40 }, (_, step) => 4080 + step), 70_000, 3, 3_000_000, 5000];
    for (const size of sizes) {
      for (const character of "aé€") {
        const body = character.repeat(size);
        for (const form of [String, bytes]) {
          assert.equal(validator.isValidJSON(form(`"${body}"`)), true, `${size} of ${character}`);
          assert.equal(validator.isValidJSON(form(`"${body}b"`)), false, `${size} of ${character}`);
        }
      }
    }
  });

  test("the value is parsed once, when read, and outlives the caller's buffer", async (t) => {
    const validator = await make({ properties: { n: { default: 0 } } }, { defaults: true });
    const buffer = Buffer.from('{"n":1}');
    const parse = t.mock.method(JSON, "parse");
    const plain = validator.validateJSON(buffer);
    const filled = validator.validateJSON('{"m":2}');
    assert.equal(parse.mock.callCount(), 0);
    buffer.write('{"n":7}');
    validator.validateJSON(buffer);
    validator.validateJSON("{}");
    validator.dispose();
    assert.deepEqual(plain.value, { n: 1 });
    assert.equal(plain.value, plain.value);
    assert.deepEqual({ ...filled }, { valid: true, errors: [], value: { m: 2, n: 0 } });
    // The host also parses the module's description, once.
    const documents = parse.mock.calls.map((call) => call.arguments[0]).filter((text) => !text.includes('"maxBytes"'));
    assert.deepEqual(documents, ['{"n":1}']);
  });

  test("a document past maxBytes is refused, and the next is judged", async () => {
    for (const maxBytes of [10, 1_000_000]) {
      const validator = await make({ type: "string" }, { limits: { maxBytes } });
      const ofLength = (length) => `"${"a".repeat(length - 2)}"`;
      for (const form of [String, bytes]) {
        const { errors } = validator.validateJSON(form(ofLength(maxBytes + 1)));
        assert.deepEqual(
          errors.map(({ code, keyword }) => [code, keyword]),
          [["LIMIT_EXCEEDED", "maxBytes"]],
        );
        assert.equal(validator.isValidJSON(form(ofLength(maxBytes))), true);
      }
      assert.equal(validator.isValidJSON(`"${"é".repeat(maxBytes / 2)}"`), false);
    }
  });

  test("too many errors set truncated", async () => {
    const validator = await make({ items: { type: "string" } }, { limits: { maxErrors: 2 } });
    assert.equal(validator.validateJSON("[1,2,3]").truncated, true);
    assert.equal(validator.validate([1, 2, 3]).truncated, true);
    assert.equal("truncated" in validator.validate([1]), false);
  });
});
