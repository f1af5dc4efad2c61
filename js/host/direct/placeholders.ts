// What is written for a value whose content the module does not read: a short one that it cannot tell from the real one.

import type { Container } from "../../json/value.js";
import { spendOnItems, spendOnMembers } from "../values/serialise.js";
import { Extent, type Place } from "./places.js";
import { Byte, Offset } from "./syntax.js";
import { Most as MostInStrings } from "./write-string.js";

/** As little-endian words. */
enum Placeholder {
  /** `"xxx` */
  Opening = 0x78787822,
  /** `xxxx` */
  Letters = 0x78787878,
  /** `[]` */
  Array = 0x5d5b,
  /** `{}` */
  Object = 0x7d7b,
}

enum Most {
  /** The bytes of a number and its comma, and so of anything for which `spend` takes one. */
  NumberBytes = 26,
  /** What may be spent on one container. */
  Budget = 1 << 20,
  /** The items of an array that has a signature. */
  Tuple = 14,
}

/**
 * Values with one signature have the same abridged text. An array's has the two bits of each item's, after `Array`.
 */
enum Signature {
  None,
  String,
  Integer,
  Fraction,
  Array,
}

export const hasStringPlaceholder = (text: string, place: Place): boolean =>
  text.length <= place._longest && text.length >= place._shortest;

export const hasNumberPlaceholder = (number: number, place: Place): boolean =>
  number >= place._least && number <= place._most;

/** Each writer takes an offset, and gives the end of its text. A container is refused if JSON cannot hold it as it is. */
export interface Placeholders {
  /** Starts on a value that may have so many bytes. */
  _allow(bytes: number): void;
  /** Gives what remains of them, if all that was left out is as long as it can be. */
  _spare(): number;
  _string(text: string, at: number, place: Place): number;
  _number(number: number, at: number, place: Place): number;
  /** `levels` is how deep the containers within may go. */
  _array(items: unknown[], at: number, levels: number): number;
  _object(object: Container, at: number, levels: number): number;
  /** Gives the items of an array at a place that may lose its repeats, without those. */
  _withoutRepeats(items: unknown[], place: Place): unknown[];
}

export function createPlaceholders(view: DataView): Placeholders {
  let spare = 0;

  function writeEmpty(placeholder: Placeholder, at: number, left: number): number {
    if (!(left >= 0)) return Offset.Refused;
    spare -= Most.NumberBytes * (Most.Budget - left);
    view.setInt32(at, placeholder, true);
    return spare < 0 ? Offset.Refused : at + 2;
  }

  /** An outline says nothing of the steps that a scalar takes there, so such a one is never left out. */
  function scalarSignature(value: unknown, place: Place): Signature {
    if (place._extent === Extent.Outline) return Signature.None;
    if (typeof value === "number") {
      if (!hasNumberPlaceholder(value, place)) return Signature.None;
      return Math.floor(value) === value ? Signature.Integer : Signature.Fraction;
    }
    if (typeof value !== "string" || !hasStringPlaceholder(value, place)) return Signature.None;
    spare -= MostInStrings.UnitBytes * value.length;
    return Signature.String;
  }

  function arraySignature(items: unknown[], place: Place): Signature {
    const { length } = items;
    if (length > Most.Tuple || (items as { toJSON?: unknown }).toJSON !== undefined) return Signature.None;
    let signature: number = Signature.Array;
    for (let index = 0; index < length; index++) {
      const item = scalarSignature(items[index], place._item(index));
      if (item === Signature.None) return item;
      signature = (signature << 2) | item;
    }
    spare -= Most.NumberBytes * length;
    return signature;
  }

  function signatureOf(value: unknown, place: Place): Signature {
    spare -= Most.NumberBytes;
    return Array.isArray(value) ? arraySignature(value, place) : scalarSignature(value, place);
  }

  function withoutRepeats(items: unknown[], place: Place): unknown[] {
    const within = place._items;
    const kept = [];
    let index = 0;
    for (; index < place._keptItems - 1 && index < items.length; index++) kept.push(items[index]);
    let last = Signature.None;
    // Most arrays have one signature, and need no set.
    let earlier: Set<Signature> | undefined;
    for (; index < items.length && spare >= 0; index++) {
      const item = items[index];
      const signature = signatureOf(item, within);
      if (signature === Signature.None) {
        kept.push(item);
      } else if (signature !== last) {
        if (last !== Signature.None) earlier = (earlier ?? new Set<Signature>()).add(last);
        if (!earlier?.has(signature)) kept.push(item);
        last = signature;
      }
    }
    return kept;
  }

  return {
    _allow(bytes) {
      spare = bytes;
    },
    _spare: () => spare,
    _string(text, at, place) {
      spare -= MostInStrings.UnitBytes * text.length;
      const end = at + place._letters + 1;
      view.setInt32(at, Placeholder.Opening, true);
      for (let next = at + 4; next < end; next += 4) view.setInt32(next, Placeholder.Letters, true);
      view.setUint8(end, Byte.Quote);
      return end + 1;
    },
    _number(number, at, place) {
      spare -= Most.NumberBytes;
      const spelling = Math.floor(number) === number ? place._integer : place._fraction;
      view.setInt32(at, spelling._word, true);
      return at + spelling._length;
    },
    _array: (items, at, levels) => writeEmpty(Placeholder.Array, at, spendOnItems(items, Most.Budget, levels)),
    _object: (object, at, levels) => writeEmpty(Placeholder.Object, at, spendOnMembers(object, Most.Budget, levels)),
    _withoutRepeats: withoutRepeats,
  };
}
