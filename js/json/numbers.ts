// The numbers of JSON text that a double does not hold. A double holds a number if it prints as that number again: it
// holds 0.1 and 1e23, and neither 9007199254740993 nor 1e-999.

import { encoder, escapeLoneSurrogates, parse } from "./text.js";
import { isContainer, type Key, keysIn } from "./value.js";

/** Registered, because each of the package's exports is bundled alone. */
const digitsKey = Symbol.for("wasmschema.digits");

/** A number that is kept as its JSON text. `span` is its range of UTF-8 bytes, if it was parsed from a document. */
export interface Digits {
  readonly [digitsKey]: string;
  readonly span?: [number, number] | undefined;
  toJSON(): string;
}

export function keepDigits(digits: string, span?: [number, number]): Digits {
  return { [digitsKey]: digits, span, toJSON: () => digits };
}

/** Gives the text of a number that `keepDigits` or `JSON.rawJSON` has kept, and undefined for any other value. */
export function digitsOf(value: unknown): string | undefined {
  const isRaw = (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value);
  return isRaw ? (value as { rawJSON: string }).rawJSON : (value as Digits | undefined)?.[digitsKey];
}

const significantDigits = (number: string) => /^[^1-9e]*([1-9](\d*[1-9])?)/i.exec(number.replace(".", ""))?.[1];

/** Tells whether a double holds the number that this text spells. */
export function isExact(digits: string, rounded = +digits): boolean {
  const printed = `${rounded}`;
  return printed === digits || (Number.isFinite(rounded) && significantDigits(printed) === significantDigits(digits));
}

/** Tells whether a number is written with no fraction and no exponent. */
export function isInteger(digits: string): boolean {
  return !/[.e]/i.test(digits);
}

/** Gives the JavaScript value for a number that a double does not hold, unless the option `numbers` refuses it. */
export function readInexact(digits: string, numbers: string | undefined): number | bigint | undefined {
  if (numbers === "round") return +digits;
  if (!Number.isFinite(+digits)) return undefined;
  if (!isInteger(digits)) return +digits;
  return numbers === "bigint" ? BigInt(digits) : undefined;
}

/** Up to 15 digits, with an exponent of up to two, always fit a double. */
const LONG_NUMBER = /[\d-](?:[\d.]{15}|[\d.]*[eE][+-]?\d{3})[\d.eE+-]*/g;

/** Replaces each number of a JSON text that a double does not hold. */
export function replaceInexact(text: string, replace: (digits: string, index: number) => string): string {
  // Such numbers are rare, so the quotes are counted only as far as the last of them.
  let counted = 0;
  let inString = false;
  return text.replace(LONG_NUMBER, (digits, index) => {
    if (isExact(digits)) return digits;
    const between = text.slice(counted, index);
    // No string holds a line break.
    const line = between.lastIndexOf("\n") + 1;
    const quotes = between.slice(line).replace(/[^"\\]+|\\./g, "").length;
    inString = (inString && !line) !== quotes % 2 > 0;
    counted = index;
    return inString ? digits : replace(digits, index);
  });
}

/** Gives the value for a number that a double does not hold. The path is good only during the call. */
type ReadInexact = (digits: string, span: [number, number], path: Key[]) => unknown;

/** Parses JSON text without rounding. By default, a number that a double does not hold becomes `Digits`. */
export function parseExact(text: string, read: ReadInexact = keepDigits): unknown {
  // The text is parsed a second time with a mark in the place of each such number, and the two values are walked
  // together. So JSON.parse alone decides what a name is, and which of two equal names counts.
  const path: Key[] = [];
  function resolve(value: unknown, marked: unknown): unknown {
    if (!isContainer(marked)) return value;
    if (!isContainer(value)) return read(marked[0] as string, marked[1] as [number, number], path);
    for (const key of keysIn(value)) {
      path.push(key);
      value[key] = resolve(value[key], marked[key]);
      path.pop();
    }
    return value;
  }

  let counted = 0;
  let offset = 0;
  const markedText = replaceInexact(text, (digits, index) => {
    offset += encoder.encode(escapeLoneSurrogates(text.slice(counted, index))).length;
    counted = index;
    return `["${digits}",[${offset},${offset + digits.length}]]`;
  });
  return resolve(parse(text), markedText !== text && parse(markedText));
}
