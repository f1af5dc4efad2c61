// A JSON number from its bytes, as the nearest double.

import { Byte } from "./syntax.js";

/** A double holds each of these exactly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

enum Whole {
  /** A double holds every whole number up to this. */
  Exact = 1e15,
  /** One below this stays exact with four more digits. */
  Roomy = 1e11,
}

/**
 * Gives NaN for the few numbers that need the runtime's own reading: those with an exponent, very long ones, and near ties.
 * The sign and the count of digits decide no branch, since the processor cannot predict them. Padding follows every text.
 */
export function readNumber(memory: DataView, start: number, end: number): number {
  const powers = POWERS_OF_TEN;
  // Of a minus and the digits, only the minus lacks this bit.
  const minus = (~memory.getUint8(start) >> 4) & 1;
  let point = end - 1;
  // The digits spell `leading * scale + rest`.
  let leading = 0;
  let scale = 1;
  let rest = 0;
  for (let at = start + minus; at < end; ) {
    const word = memory.getInt32(at, true);
    const count = countDigits(word);
    const power = powers[count] as number;
    const digits = valueOfDigits(word, count);
    if (leading < Whole.Roomy) leading = leading * power + digits;
    else {
      rest = rest * power + digits;
      scale *= power;
    }
    at += count;
    if (at < end && count < 4) {
      if (memory.getUint8(at) !== Byte.Point) return Number.NaN;
      point = at++;
    }
  }
  const decimals = end - 1 - point;
  if (scale > Whole.Exact || decimals >= powers.length) return Number.NaN;
  const divisor = powers[decimals] as number;
  // One division of exact operands rounds rightly.
  return (1 - 2 * minus) * (scale === 1 ? leading / divisor : divideLong(leading, scale, rest, divisor));
}

/** Counts the digits that four bytes start with. Whatever may end them lacks the bit 0x10, or has the bit 0x40. */
function countDigits(word: number): number {
  const others = (~word | (word >> 2)) & 0x10101010;
  return (32 - Math.clz32((others - 1) & ~others)) >> 3;
}

/** Joins the first digits of four bytes, into pairs and then into one number. */
function valueOfDigits(word: number, count: number): number {
  // A shift by 32 would do nothing, so it is made in halves.
  const half = 16 - 4 * count;
  const digits = ((word & 0x0f0f0f0f) << half) << half;
  const pairs = (Math.imul(digits, 10 * 0x100 + 1) >>> 8) & 0x00ff00ff;
  return Math.imul(pairs, 100 * 0x10000 + 1) >>> 16;
}

/** Gives `(leading * scale + rest) / divisor`, where a double may not hold the dividend. */
function divideLong(leading: number, scale: number, rest: number, divisor: number): number {
  const product = leading * scale;
  const quotient = (product + rest) / divisor;
  const back = quotient * divisor;
  // All of this is exact, but for a rounding far below the margin.
  const remainder =
    product - back + rest + productError(leading, scale, product) - productError(quotient, divisor, back);
  const correction = remainder / divisor;
  const margin = quotient * 2 ** -80;
  const below = quotient + (correction - margin);
  return below === quotient + (correction + margin) ? below : Number.NaN;
}

/** Gives what rounding took from a product, by Dekker's method: the products of the factors' halves are exact. */
function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(number: number): number {
  const spread = number * (2 ** 27 + 1);
  return spread - (spread - number);
}
