// Once many values have passed, what a schema does not read is no longer copied, and nobody may be able to tell.

import assert from "node:assert/strict";
import { test } from "node:test";
import { brief, forEachKind, kinds, nested } from "./kinds.mjs";

const schema = {
  properties: {
    id: { minLength: 2 },
    word: { pattern: "^x" },
    count: { type: "integer" },
    share: { not: { type: "integer" } },
    note: { type: "string" },
    list: { type: "array" },
    tags: { items: { type: "string" }, maxItems: 2 },
    parts: { additionalProperties: { properties: { id: { maxLength: 1 } } } },
  },
};

function warm(validator) {
  for (let pass = 0; pass < 300; pass++) assert.ok(validator.isValid({}));
  return validator;
}

forEachKind((make) => {
  /** Gives each value's issues, once a warm validator has given the same results as one that has seen few passes. */
  async function issuesOf(values, options) {
    const [cold, used] = [await make(schema, options), await make(schema, options)];
    return values.map((value) => {
      const expected = cold.validate(value);
      assert.deepEqual(warm(used).validate(value), expected);
      assert.equal(warm(used).isValid(value), expected.valid);
      return brief(expected).join().slice(0, 60);
    });
  }

  test("a long string is copied only if it is read, or while values often fail", async (t) => {
    const validator = await make(schema);
    const text = "x".repeat(1000);
    const encodeInto = t.mock.method(TextEncoder.prototype, "encodeInto");
    function isCopied(value) {
      encodeInto.mock.resetCalls();
      assert.equal(validator.validate(value).value, value);
      return encodeInto.mock.calls.some((call) => call.arguments[0] === text);
    }
    assert.ok(isCopied({ note: text }));
    warm(validator);
    const values = [{ note: text }, { tags: [text] }, { other: { within: [text] } }, { id: text }];
    assert.deepEqual(values.map(isCopied), [false, false, false, false]);
    assert.ok(isCopied({ word: text }));
    for (let failure = 0; failure < 20; failure++) validator.isValid({ id: "" });
    assert.ok(isCopied({ note: text }));
  });

  test("a long value is abridged from its second pass on, even one that has no room whole", async (t) => {
    for (const length of [2e6, 5e6]) {
      const validator = await make(schema);
      const value = { id: "x".repeat(length) };
      assert.ok(validator.isValid(value));
      const calls = [t.mock.method(TextEncoder.prototype, "encodeInto"), t.mock.method(JSON, "stringify")];
      assert.ok(validator.isValid(value));
      t.mock.restoreAll();
      const texts = calls.flatMap(({ mock }) => mock.calls.map((call) => call.arguments[0]));
      assert.ok(!texts.some((text) => text === value || text?.startsWith?.("xxx")));
    }
  });

  test("a placeholder is of its value's kind, and a report quotes the value", async () => {
    const valid = { id: "ab", count: 1e21, share: 1e-9, note: new Date(0), list: [{ a: 1 }], tags: ["a", "b"] };
    const invalid = [{ count: 2.25 }, { share: 3 }, { list: { a: 1 } }, { note: new Date(Number.NaN) }];
    assert.deepEqual(await issuesOf([valid, ...invalid, { tags: ["a", "b", "c"] }, { parts: { a: { id: "ab" } } }]), [
      "",
      "INVALID_TYPE /count",
      "NOT_PASSED /share",
      "INVALID_TYPE /list",
      "INVALID_TYPE /note",
      "ARRAY_LENGTH_LONG /tags",
      "MAX_LENGTH /parts/a/id",
    ]);
  });

  /** Checks that a warm validator gives each value the verdict of its text, and that some pass and some do not. */
  async function assertAsText(rules, values, options) {
    const validator = await make({ properties: { at: rules } }, { onWarning() {}, ...options });
    const verdicts = values.map((at) => {
      const expected = validator.isValidJSON(JSON.stringify({ at }));
      assert.equal(warm(validator).isValid({ at }), expected, JSON.stringify([rules, at]).slice(0, 200));
      return expected;
    });
    assert.equal(new Set(verdicts).size, 2, JSON.stringify(rules));
  }

  test("a string's length is judged by its code points, on both sides of each bound", async () => {
    const texts = [0, 1, 2, 3, 4, 5, 6, 7, 39, 40, 80].flatMap((count) =>
      ["a", "😀", "\ud800"].map((one) => one.repeat(count)),
    );
    const bounds = [{ minLength: 1 }, { minLength: 3, maxLength: 5 }, { maxLength: 0 }, { minLength: 40 }];
    for (const rules of bounds) {
      await assertAsText(rules, texts);
      await assertAsText({ not: rules }, texts);
    }
  });

  test("a number is judged on both sides of each bound", async () => {
    const sizes = [0, 1e-9, 0.5, 1, 1.25, 1.5, 2, 99.75, 100, 100.5, 1e9, 1e9 + 0.5, 4e9, 6e9, 1e20, 1e21];
    const numbers = sizes.flatMap((size) => [size, -size]);
    for (const rules of [
      { minimum: 0 },
      { exclusiveMinimum: 0, exclusiveMaximum: 2 },
      { minimum: 1, maximum: 1 },
      { minimum: 1.3, maximum: 100.25 },
      { maximum: -1 },
      { minimum: 100, maximum: 1e9 },
      { minimum: 5e9 },
      { minimum: -5e9, maximum: 5e9 },
      { maximum: -5e9 },
      { type: "integer", minimum: 1 },
      { format: "int32" },
    ]) {
      await assertAsText(rules, numbers);
      await assertAsText({ not: rules }, numbers);
    }
  });

  test("one item among many that are alike is judged, and so is their count", async () => {
    const pair = { prefixItems: [{ maximum: 180 }, { maximum: 90 }], items: false, minItems: 2 };
    for (const [items, usual, others] of [
      [{ type: "integer", minimum: 0 }, 7, [-1, 0.5, "7", null, []]],
      [{ minimum: 0, anyOf: [{ type: "integer" }, { type: "string" }] }, 7, ["", 0.5, -1]],
      [{ type: "string", maxLength: 3 }, "abc", ["abcd", 1, undefined]],
      [
        pair,
        [120.5, 60.5],
        [[120.5, 120.5], [120.5], [1.5, 1.5, 1.5], Object.assign([1.5, 1.5], { toJSON: () => [] })],
      ],
    ]) {
      const run = (length) => Array(length).fill(usual);
      const mixed = others.flatMap((other) => [0, 3, 4, 8].map((index) => run(9).with(index, other)));
      await assertAsText({ items, minItems: 4, maxItems: 9 }, [...[0, 3, 4, 5, 9, 10].map(run), ...mixed]);
      await assertAsText({ items }, [run(9), ...others.map((other) => [...run(4), other, usual, other, usual])]);
      await assertAsText({ items, not: { minItems: 4 } }, [3, 4, 9].map(run));
      await assertAsText({ items, contains: items, maxContains: 4 }, [4, 5].map(run));
      await assertAsText({ prefixItems: [items, items], items: { type: "null" } }, [2, 3].map(run));
      await assertAsText({ items }, [9, 900].map(run), { limits: { maxBytes: 1000 } });
      await assertAsText({ items }, [9, 900].map(run), { limits: { maxSteps: 1000 } });
    }
  });

  test("what JSON cannot hold is found where nothing is read", async () => {
    const cycle = { name: "a" };
    cycle.self = [cycle];
    const throwing = {
      get member() {
        throw new Error("no");
      },
    };
    const faulty = [Number.NaN, Number.POSITIVE_INFINITY, cycle, throwing, Object.create(Date.prototype)];
    const values = faulty.flatMap((value) => [{ other: value }, { list: [value] }, { other: { within: [value] } }]);
    for (const issues of await issuesOf(values)) assert.notEqual(issues, "");
    const odd = [
      undefined,
      1n,
      Object(1n),
      () => 1,
      Symbol("s"),
      new Map(),
      { toJSON: () => 1 },
      "\ud800",
      Object("boxed"),
    ];
    await issuesOf(odd.flatMap((value) => [{ note: value }, { list: [value] }, { other: { within: value } }]));
  });

  test("depth counts where nothing is read", async () => {
    for (const maxDepth of [5, 256, 257, 512]) {
      const values = [maxDepth - 1, maxDepth].map((depth) => ({ other: nested(depth) }));
      assert.deepEqual(await issuesOf(values, { limits: { maxDepth } }), ["", "LIMIT_EXCEEDED"]);
    }
  });

  test("and so do bytes", async () => {
    const longest = -1.2345678901234567e-6;
    const unread = ["\0".repeat(500), longest, Array(500).fill(longest), { ["\0".repeat(99)]: new Date(8e15) }];
    for (const value of unread.map((other) => ({ other }))) {
      const maxBytes = Buffer.byteLength(JSON.stringify(value));
      assert.deepEqual(await issuesOf([value], { limits: { maxBytes } }), [""]);
      assert.deepEqual(await issuesOf([value], { limits: { maxBytes: maxBytes - 1 } }), ["LIMIT_EXCEEDED"]);
    }
  });

  test("and so do steps", async () => {
    const parts = (count) => ({ parts: Object.fromEntries(Array.from({ length: count }, (_, i) => [i, { id: "a" }])) });
    const values = [parts(10), parts(200)].map((value) => ({ ...value, note: "x".repeat(1000) }));
    assert.deepEqual(await issuesOf(values, { limits: { maxSteps: 500 } }), ["", "LIMIT_EXCEEDED"]);
  });

  // A shorter text has its verdicts remembered sooner, which could spare it the longer way to the same array.
  test("references lead as deep as they do in the whole value", async () => {
    const $defs = { level: { items: { $ref: "#/$defs/short0" } } };
    const chain = (name, length, end) => {
      for (let link = 0; link < length; link++) {
        const $ref = `#/$defs/${link + 1 < length ? name + (link + 1) : end}`;
        $defs[name + link] = { anyOf: [{ maxItems: 5 }, { minItems: 7 }].map((branch) => ({ $ref, ...branch })) };
      }
    };
    chain("short", 60, "level");
    chain("long", 200, "short0");
    const twice = { allOf: [{ $ref: "#/$defs/short0" }, { $ref: "#/$defs/long0" }] };
    const validator = await make({ properties: { twice, work: { items: { minimum: 0 } } }, $defs });
    const verdicts = new Set();
    for (let depth = 55; depth < 71; depth++) {
      const value = { work: Array(5000).fill(1), twice: nested(depth, undefined, []), note: "x".repeat(100_000) };
      const verdict = validator.isValidJSON(JSON.stringify(value));
      assert.equal(warm(validator).isValid(value), verdict, `at depth ${depth}`);
      verdicts.add(verdict);
    }
    assert.equal(verdicts.size, 2);
  });

  test("a callback that disposes of its validator is asked as often as ever", async () => {
    const validator = await make({ items: { format: "last" } }, { formats: { last: () => validator.dispose() } });
    assert.deepEqual(brief(warm(validator).validate(["a"])), ["INVALID_FORMAT /0"]);
  });

  test("a getter that disposes of the validator gets no pass", async () => {
    for (const prepare of [(validator) => validator, warm]) {
      const validator = prepare(await make(schema));
      const value = {
        get id() {
          validator.dispose();
          return "";
        },
      };
      // A standalone module has nothing to free, and so can finish.
      if (make !== kinds.standalone) assert.throws(() => validator.validate(value), /disposed/);
      else assert.deepEqual(brief(validator.validate(value)), ["MIN_LENGTH /id"]);
    }
  });

  test("a value that shares its parts a billion times is refused, not walked", async () => {
    const shared = nested(30, (inner) => [inner, inner]);
    const values = [{ other: shared }, { parts: { a: shared } }];
    const table = await make({ items: { items: { minimum: 0 } } }, { limits: { maxBytes: 1 << 20 } });
    assert.deepEqual(brief(warm(table).validate(Array(1e5).fill(Array(1e5).fill(1)))), ["LIMIT_EXCEEDED"]);
    assert.deepEqual(await issuesOf(values, { limits: { maxBytes: 1 << 20 } }), ["LIMIT_EXCEEDED", "LIMIT_EXCEEDED"]);
  });

  test("a name is read by its place, however many names come and go", async () => {
    const validator = warm(await make(schema));
    for (let round = 0; round < 400; round++) {
      const parts = Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`${round}.${i}`, { id: "a", note: "" }]));
      assert.ok(validator.isValid({ id: "ab", parts }));
      if (round % 4 === 0) assert.ok(!validator.isValid({ parts: { [`${round}`.repeat(round % 50)]: { id: "ab" } } }));
    }
  });
});
