// The reader of the tape has its own ways with defaults, long strings and long numbers. Each must give what JSON.parse does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { seeded } from "../patterns/generate.mjs";
import { forEachKind, kinds } from "./kinds.mjs";
import { portrait, texts } from "./round-trips.mjs";

const seed = Number(process.env.SEED ?? 1);

/** Every kind of character at every place in a word, and on both sides of the end of a piece of `to_utf16`. */
function longStrings() {
  const characters = [
    "\x7f",
    "\x80",
    "\u07ff",
    "\u0800",
    "\ufffd",
    "\uffff",
    "😀",
    "\u{10ffff}",
    "\ud800",
    "\udfff",
    "\n",
  ];
  const lengths = [0, 8188, 16_380].flatMap((least) => Array.from({ length: 33 }, (_, more) => least + more));
  return characters.flatMap((character) => [
    character.repeat(9000),
    ...lengths.flatMap((length) => ["", "z"].map((last) => "a".repeat(length) + character + last)),
  ]);
}

function checkStrings({ parseJSON }) {
  for (const string of longStrings()) {
    const value = [string, "é", "after"];
    assert.deepEqual(parseJSON(JSON.stringify(value)), value);
  }
}

forEachKind((make) => {
  test("long numbers that were printed from doubles need no text between", async (t) => {
    const schema = { properties: { tags: { default: ["a"] } }, uniqueItems: true };
    const sent = { sum: 0.1 + 0.2, more: [1.1 * 100, { mass: 1.2345678901234566e25 }, 5e-324, 2 ** 53] };
    for (const defaults of [false, true]) {
      const { parseJSON } = await make(schema, { defaults });
      const parse = t.mock.method(JSON, "parse");
      for (const round of [1, 2, 3]) {
        // JSON.parse may take an object whose names are new.
        if (round === 3) parse.mock.resetCalls();
        assert.deepEqual(parseJSON(JSON.stringify(sent)), defaults ? { ...sent, tags: ["a"] } : sent);
      }
      assert.equal(parse.mock.callCount(), 0);
      parse.mock.restore();
    }
  });

  test("defaults that start alike stay apart, however often they are used", async () => {
    const strings = [
      "",
      "a",
      "role-a",
      "role-b",
      "role-c",
      "__proto__",
      `${"long".repeat(20)}a`,
      `${"long".repeat(20)}b`,
    ];
    const properties = Object.fromEntries(strings.map((string, index) => [`k${index}`, { default: string }]));
    const { parseJSON } = await make({ properties }, { defaults: true });
    for (let round = 0; round < 3; round++) assert.deepEqual(Object.values(parseJSON("{}")), strings);
  });

  test("a filled value is the document's with its defaults, whatever they hold", async () => {
    const next = texts(seed);
    const defaults = Array.from({ length: 150 }, next);
    const members = defaults.map((text, index) => `"in${index}":{"items":{"properties":{"it":{"default":${text}}}}}`);
    const validator = await make(`{"properties":{${members}}}`, { defaults: true, numbers: "round" });
    for (const [index, text] of defaults.entries()) {
      const [before, after] = [next(), next()];
      const document = (item) => `{"before":${before},"in${index}":[${item},${item}],"after":${after}}`;
      const value = validator.parseJSON(document("{}"));
      assert.equal(portrait(value), portrait(JSON.parse(document(`{"it":${text}}`))));
      const [first, second] = value[`in${index}`];
      if (first.it instanceof Object) assert.notEqual(first.it, second.it);
    }
  });

  test("it is built with no text between, however deep or wide it is", async (t) => {
    const schema = { items: { $ref: "#" }, properties: { next: { $ref: "#" }, tags: { default: ["é\n", 1.5] } } };
    const validator = await make(schema, { defaults: true, limits: { maxDepth: 2048 } });
    const members = (count) => `${Array.from({ length: count }, (_, n) => `"k${n}":${n}`)},"__proto__":1`;
    const tags = ',"tags":["é\\n",1.5]';
    const parse = t.mock.method(JSON, "parse").mock;
    for (const count of [1, 40, 200]) {
      for (const [open, close, levels] of [
        ['{"next":', "}", 2040],
        ['{"next":[', "]}", 1020],
        ['{"next":[[', "]]}", 600],
      ]) {
        const chain = (more) =>
          `${open.repeat(levels)}{${members(count)}${more}}${close.replace("}", `${more}}`).repeat(levels)}`;
        const value = validator.parseJSON(chain(""));
        assert.equal(JSON.stringify(value), chain(tags));
      }
      assert.equal(Object.getPrototypeOf(validator.parseJSON(`{${members(count)}}`)), Object.prototype);
    }
    assert.equal(parse.callCount(), 0);
  });

  test("a long string is whole", async () => checkStrings(await make({})));

  test("a number of many digits is the nearest double", async () => {
    const { below, pick } = seeded(seed);
    const digits = (count) => Array.from({ length: count }, () => below(10)).join("");
    const anyDigits = () =>
      `${pick(["", "-"])}${pick(["0", `${1 + below(9)}${digits(below(12))}`])}.${digits(1 + below(24))}`;
    const aDouble = () => `${(below(2 ** 30) / (1 + below(2 ** 30))) * 10 ** (below(16) - 8)}`;
    // Half way between two doubles, and just to either side.
    const aTie = () => `${2n ** 52n + BigInt(below(2 ** 30))}.${pick(["5", "4999999", "5000001"])}`;
    const text = `[${Array.from({ length: 60_000 }, () => pick([anyDigits, aDouble, aTie])())}]`;
    const validator = await make({}, { numbers: "round" });
    assert.deepEqual(validator.parseJSON(text), JSON.parse(text));
    // One number that needs care would have the whole document parsed.
    for (const number of text.slice(1, -1).split(",")) assert.equal(validator.parseJSON(number), JSON.parse(number));
  });

  test("long values are built at once only while they are being read", async () => {
    const { validateJSON } = await make({});
    const text = JSON.stringify(["é".repeat(5000)]);
    const isPutOff = () => "get" in Object.getOwnPropertyDescriptor(validateJSON(text), "value");
    assert.equal(isPutOff(), true);
    assert.deepEqual(validateJSON(text).value, JSON.parse(text));
    assert.equal(isPutOff(), false);
    for (let count = 0; count < 40; count++) validateJSON(text);
    assert.equal(isPutOff(), true);
  });
});

test("a long string is whole from a module without SIMD", async () => {
  checkStrings(await kinds.standalone({}, { simd: false }));
});

test("a long string is whole where there is no Buffer", async (t) => {
  const { latin1Slice } = Buffer.prototype;
  t.after(() => Object.assign(Buffer.prototype, { latin1Slice }));
  const validator = await kinds.standalone({});
  Buffer.prototype.latin1Slice = undefined;
  checkStrings(validator);
});
