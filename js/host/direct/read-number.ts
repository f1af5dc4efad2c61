// A JSON number from its bytes, as the nearest double.

import { Byte } from "./syntax.js";

enum Digits {
  /** So many make a whole number that 32 bits hold. */
  Group = 9,
  /** So many make one that a double holds. */
  Exact = 15,
}

/** A double holds each of these exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Gives NaN for the few numbers that need the runtime's own reading: those with an exponent, very long ones, and near ties. */
export function readNumber(memory: DataView, start: number, end: number): number {
  const isNegative = memory.getUint8(start) === Byte.Minus;
  const first = isNegative ? start + 1 : start;
  let point = end - 1;
  let at = first;
  let leading = 0;
  for (const stop = Math.min(end, first + Digits.Group); at < stop; at++) {
    const digit = memory.getUint8(at) - Byte.Zero;
    if (digit >>> 0 < 10) leading = (Math.imul(leading, 10) + digit) | 0;
    else if (digit === Byte.Point - Byte.Zero) point = at;
    else return Number.NaN;
  }
  let rest = 0;
  let restDigits = 0;
  for (; at < end; at++) {
    const digit = memory.getUint8(at) - Byte.Zero;
    if (digit >>> 0 < 10) {
      rest = rest * 10 + digit;
      restDigits++;
    } else if (digit === Byte.Point - Byte.Zero) point = at;
    else return Number.NaN;
  }
  if (restDigits > Digits.Exact || end - 1 - point >= POWERS_OF_TEN.length) return Number.NaN;
  const scale = POWERS_OF_TEN[restDigits] as number;
  const divisor = POWERS_OF_TEN[end - 1 - point] as number;
  const whole = leading * scale + rest;
  // One division of exact operands rounds rightly.
  const size = whole <= Number.MAX_SAFE_INTEGER ? whole / divisor : divideLong(leading, scale, rest, divisor);
  return isNegative ? -size : size;
}

/** Gives `(leading * scale + rest) / divisor`, where a double does not hold the dividend. */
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
