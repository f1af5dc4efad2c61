// Random JSON texts, and what a validator must make of them. This file also runs in Chromium and workerd.

import { seeded } from "../patterns/generate.mjs";

const NAMES = [
  "",
  "a",
  "id",
  "name",
  "names",
  "__proto__",
  "constructor",
  "toString",
  "0",
  "7",
  "-1",
  "é",
  "名前",
  "😀",
];
const PIECES = ["a", "word ", "é", "€", "😀", "\ufeff", "\u2028", "\x7f", "/", "x".repeat(40)];
const ESCAPES = ["\\n", '\\"', "\\\\", "\\/", "\\u0000", "\\u0041", "\\u00e9", "\\ud83d\\ude00", "\\ud800", "\\udc00"];
const NUMBERS = ["0", "-0", "-0.0", "0.1", "1.0", "1E3", "1e-400", "2147483648", "-2147483648", "9007199254740993"];

/** Returns a source of texts, of every size from a byte to many windows of the decoder. */
export function texts(seed) {
  const { below, pick } = seeded(seed);
  const some = (count, make) => Array.from({ length: count }, make);
  const digits = (count) => some(count, () => below(10)).join("");
  const space = () => pick(["", "", "", " ", "\n  "]);
  const content = (count) => some(count, () => pick(below(6) ? PIECES : ESCAPES)).join("");
  const plain = () => "abcdefgh".repeat(9).slice(below(8), below(72));
  const string = () => `"${below(2) ? plain() : content(below(200) ? below(5) : below(1500))}"`;
  const fraction = () => (below(3) ? `.${digits(1 + below(12))}` : "");
  const number = () => `${pick(["", "-"])}${1 + below(9)}${digits(below(12))}${fraction()}${below(9) ? "" : "e-7"}`;
  const scalar = () => pick([string, string, number, () => pick(NUMBERS), () => pick(["true", "false", "null"])])();
  const name = () => `"${pick([() => pick(NAMES), plain, () => `k${below(9000)}`, () => content(2)])()}"`;

  function value(depth) {
    if (depth === 0 || below(4) === 0) return scalar();
    const count = below(12) ? below(5) : below(30);
    if (below(3) === 0) return `[${some(count, () => space() + value(depth - 1))}]`;
    const names = new Map(some(count, name).map((spelt) => [JSON.parse(spelt), spelt]));
    return `{${[...names.values()].map((spelt) => `${space()}${spelt}:${space()}${value(depth - 1)}`)}${space()}}`;
  }

  return () => {
    const levels = below(40) ? 0 : 25 + below(20);
    return `${'[{"in":'.repeat(levels)}${value(below(5))}${',"é":"after"}]'.repeat(levels)}`;
  };
}

/** Spells all that a program can tell of a value: order, prototypes, attributes and the sign of zero. */
export function portrait(value) {
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : JSON.stringify(value);
  const members = Object.entries(Object.getOwnPropertyDescriptors(value)).map(
    ([name, { value, ...attributes }]) => `${JSON.stringify([name, attributes])}${portrait(value)}`,
  );
  return `${[Object.prototype, Array.prototype].indexOf(Object.getPrototypeOf(value))}(${members})`;
}

/** Passes everything. Its keyword is given the value as the module has read it. */
export const schema = { witness: true };

/**
 * Gives the texts that came back changed. `make(options)` gives a validator of `schema`. Each text goes in as a string and
 * as bytes and its value is read, at once or after another document; and that value goes in as a value.
 */
export async function roundTrips(make, seed, rounds) {
  let seen;
  function validate(_argument, data) {
    seen = data;
    return true;
  }
  const validator = await make({ numbers: "round", keywords: { witness: { validate } } });
  const next = texts(seed);
  const changed = [];
  for (let round = 0; round < rounds; round++) {
    const text = next();
    const expected = JSON.parse(text);
    const late = validator.validateJSON(text);
    validator.isValidJSON('["another"]');
    const inputs = [text, text, text, new TextEncoder().encode(`\ufeff${text}`)];
    const values = [late.value, ...inputs.map((input) => validator.validateJSON(input).value)];
    if (values.some((value) => portrait(value) !== portrait(expected))) changed.push(`read ${text}`);
    if (!validator.isValid(expected) || JSON.stringify(seen) !== JSON.stringify(expected))
      changed.push(`wrote ${text}`);
  }
  return changed.slice(0, 3);
}
