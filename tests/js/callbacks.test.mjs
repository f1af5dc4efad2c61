import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine } from "wasmschema";
import { instantiate } from "wasmschema/standalone";
import { brief, forEachKind } from "./kinds.mjs";

forEachKind((make) => {
  test("a format belongs to one validator, and gets the exact string", async () => {
    const seen = new Set();
    const schema = { format: "word" };
    const strict = await make(schema, { formats: { word: (text) => text === "yes" } });
    const lax = await make(schema, { formats: { word: (text) => !!seen.add(text) } });
    const samples = ["no", "", "\ufeffmark", 'a"\\\n\u0000', "é😀\ud800x\udfff\ud7ff"];
    for (const text of samples) assert.deepEqual([strict.isValid(text), lax.isValid(text)], [false, true]);
    assert.deepEqual([...seen], samples);
    assert.deepEqual(brief(strict.validate("no")), ["INVALID_FORMAT"]);
    assert.deepEqual([strict.isValid("yes"), strict.isValid(5)], [true, true]);
  });

  test("a keyword gets its argument, the data and its place", async () => {
    const calls = [];
    const keywords = { note: { type: "string", validate: (...args) => calls.push(args) > 0 } };
    const validator = await make({ note: "root", properties: { list: { items: { note: { a: 1 } } } } }, { keywords });
    const root = { list: [1, "two"] };
    assert.equal(validator.isValidJSON(`\ufeff${JSON.stringify(root)}`), true);
    assert.equal(validator.isValid("top"), true);
    assert.deepEqual(calls, [
      [{ a: 1 }, "two", { parent: root.list, root, path: ["list", 1] }],
      ["root", "top", { parent: undefined, root: "top", path: [] }],
    ]);
  });

  test("a keyword passes only with true, and may word its failure", async () => {
    const keywords = { answer: { type: "any", validate: (_argument, data) => data } };
    const validator = await make({ answer: true }, { keywords, messages: { CODED: "yes", KEYWORD_FAILED: "no" } });
    assert.equal(validator.isValid(true), true);
    for (const data of [false, null, 0, 1, "wrong", {}]) {
      assert.deepEqual(
        validator.validate(data).errors.map(({ code, message }) => [code, message]),
        [["KEYWORD_FAILED", "no"]],
      );
    }
    assert.equal(validator.validate({ message: "own" }).errors[0].message, "own");
    assert.equal(validator.validate({ code: "CODED", message: "own" }).errors[0].message, "yes");
    const failure = { code: "MINE", message: `é "${"x".repeat(100_000)}"`, params: { expected: [1] } };
    assert.deepEqual(validator.validate(failure).errors, [
      { ...failure, keyword: "answer", path: [], pointer: "", schemaLocation: "#/answer" },
    ]);
  });

  test("what a callback throws reaches the caller, and the validator goes on", async () => {
    let thrown;
    const check = (text) => {
      if (text === "boom") throw thrown;
      return text === "fine";
    };
    const options = { formats: { f: check }, keywords: { k: { validate: (_argument, data) => check(data) } } };
    for (const schema of [{ format: "f" }, { k: true }, { anyOf: [{ not: { not: { k: true } } }, { const: 1 }] }]) {
      const validator = await make(schema, options);
      for (thrown of [new RangeError("mine"), "text", undefined]) {
        for (const call of [validator.validate, validator.isValid]) {
          assert.throws(
            () => call("boom"),
            (error) => error === thrown,
          );
        }
        assert.deepEqual([validator.isValid("fine"), validator.isValid("other")], [true, false]);
      }
    }
  });

  test("a callback may validate, with this validator or another", async () => {
    const other = await make({ type: "string" });
    const embedded = {
      type: "string",
      validate(_argument, data) {
        assert.equal(other.isValid("x".repeat(2_000_000)), true);
        const { valid, errors } = validator.validateJSON(data);
        return valid || { code: "EMBEDDED", params: { actual: errors.map((issue) => issue.pointer) } };
      },
    };
    const schema = { properties: { inner: { embedded: true }, n: { maximum: 5 }, d: { default: 1 } } };
    const validator = await make(schema, { keywords: { embedded }, defaults: true });
    const wrap = (inner, n) => JSON.stringify({ inner, n });
    const good = wrap(wrap(wrap("{}", 1), 2), 3);
    assert.deepEqual(validator.validateJSON(good).value, { ...JSON.parse(good), d: 1 });
    const result = validator.validateJSON(wrap(wrap(good, 8), 9));
    assert.deepEqual(brief(result), ["EMBEDDED /inner", "MAXIMUM /n"]);
    assert.deepEqual(
      result.errors.map((issue) => issue.params.actual),
      [["/n"], 9],
    );
  });

  test("a callback may dispose of its validator", async () => {
    const validator = await make({ items: { format: "last" } }, { formats: { last: () => validator.dispose() } });
    assert.deepEqual(brief(validator.validate(["a", "b"])), ["INVALID_FORMAT /0", "INVALID_FORMAT /1"]);
    assert.throws(() => validator.isValid([]), /disposed/);
  });

  test("an async callback is an error that names it", async () => {
    const formats = { slow: async () => true };
    const keywords = { remote: { validate: () => Promise.reject(new Error("never seen")) } };
    const validator = await make({ prefixItems: [{ format: "slow" }, { remote: true }] }, { formats, keywords });
    assert.throws(() => validator.validate(["a"]), /format "slow" is async/);
    assert.throws(() => validator.isValid([1, 2]), /keyword "remote" is async/);
    assert.equal(validator.isValid([1]), true);
  });
});

test("a standalone module names the callback that it lacks", async () => {
  const formats = { constructor: () => true, unused: () => true };
  const keywords = { even: { validate: () => true } };
  const module = (await loadEngine()).build({ format: "constructor", even: true }, { formats, keywords });
  await assert.rejects(instantiate(module, { formats: {}, keywords }), /format "constructor"/);
  await assert.rejects(instantiate(module, { formats }), /keyword "even"/);
  assert.equal((await instantiate(module, { formats: { constructor: () => false }, keywords })).isValid(""), false);
});
