// The `reads` of a description, linked up for the walk that writes a value.

import type { Reading, ReadsEntry } from "../description.js";

/** How much a module reads of one value. */
export enum Extent {
  Kind,
  /** Also the names in an object, and the length of an array. */
  Outline,
  /** Also which string or number it is, unless that lies within the place's ranges. */
  Content,
}

enum Most {
  /** No string or array that could be written is longer. */
  Length = 0x3fffffff,
  /** A greater integer is spelt with an exponent, which makes it another kind. */
  Number = 1e20,
  /** The length of a string's placeholder. */
  Letters = 32,
  /** A number's placeholder is written as one word. */
  Digits = 4,
}

/** A number's text of up to four bytes, as a little-endian word and its length. */
export interface Spelling {
  _word: number;
  _length: number;
}

function spell(number: number): Spelling {
  const text = `${number}`;
  return { _word: [...text].reduceRight((word, digit) => (word << 8) | digit.charCodeAt(0), 0), _length: text.length };
}

/** A member's name at a place, which labels.ts makes and writes. */
export interface Label {
  _name: string;
  _within: Place;
  _length: number;
  /** Its bytes as floats, which move eight at once. UTF-8 never spells a NaN, the only float whose bits could change. */
  _first: number;
  _second: number;
  _third: number;
  _rest: number[];
  /** The labels that came next the last time, all of the same place. */
  _next: Label[];
}

/** A place in documents. Until it is told otherwise, all within it are read as far as it is. */
export class Place {
  readonly _members = new Map<string, Place>();
  _others: Place = this;
  _prefix: Place[] = [];
  _items: Place = this;
  /** The names that have been met here, and a label that stands before the first. */
  readonly _labels = new Map<string, Label>();
  _opening: Label | undefined;

  /** A string with from `_shortest` to `_longest` code units has a placeholder of so many `_letters`. */
  _shortest = 0;
  _longest = -1;
  _letters = 0;
  /** A number from `_least` to `_most` has one of these placeholders. */
  _least = Number.POSITIVE_INFINITY;
  _most = Number.NEGATIVE_INFINITY;
  _integer = spell(0);
  _fraction = spell(0.5);
  /** An array of at most `_mostItems` may lose the items that repeat an earlier one, but not its first `_keptItems`. */
  _keptItems = 0;
  _mostItems = 0;

  constructor(
    readonly _extent: Extent,
    { lengths, numbers, counts }: ReadsEntry = {},
  ) {
    if (lengths || _extent !== Extent.Content) this.#allowLengths(lengths?.[0] ?? 0, lengths?.[1] ?? Most.Length);
    if (numbers || _extent !== Extent.Content)
      this.#allowNumbers(numbers?.[0] ?? -Most.Number, numbers?.[1] ?? Most.Number);
    if (counts) {
      this._keptItems = counts[0] ?? 1;
      this._mostItems = counts[1] ?? Most.Length;
    }
  }

  /** A code point is one or two code units, so these lengths are sure to be within the range. */
  #allowLengths(least: number, most: number): void {
    if (least > Most.Letters) return;
    this._shortest = Math.max(2 * least - 1, 0);
    this._longest = most;
    this._letters = least;
  }

  #allowNumbers(least: number, most: number): void {
    const nearest = Math.max(least, Math.min(0, most));
    this._integer = spell(nearest);
    this._fraction = spell(nearest < most ? nearest + 0.5 : nearest - 0.5);
    if (this._fraction._length > Most.Digits) return;
    this._least = least;
    this._most = most;
  }

  _hasNumberRange(): boolean {
    return this._least <= this._most;
  }

  _member(name: string): Place {
    return this._members.get(name) ?? this._others;
  }

  _item(index: number): Place {
    return index < this._prefix.length ? (this._prefix[index] as Place) : this._items;
  }
}

/** Gives the place of a whole document. `whole` serves wherever all is read. */
export function rootPlace(entries: ReadsEntry[], whole: Place): Place | undefined {
  const unread = new Place(Extent.Kind);
  const places = entries.map((entry) => new Place(entry.scalars ? Extent.Content : Extent.Outline, entry));
  const placeOf = (reading?: Reading) => (reading === true ? whole : (places[reading as number] ?? unread));
  places.forEach((place, index) => {
    const { members = {}, others, prefixItems = [], items } = entries[index] as ReadsEntry;
    for (const [name, reading] of Object.entries(members)) place._members.set(name, placeOf(reading));
    place._others = placeOf(others);
    place._prefix.push(...prefixItems.map(placeOf));
    place._items = placeOf(items);
  });
  return places[0];
}
