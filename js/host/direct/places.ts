// The `reads` of a description, linked up for the walk that writes a value.

import type { Reading, ReadsEntry } from "../description.js";

/** How much a module reads of one value. */
export enum Extent {
  Kind,
  /** Also the names in an object, and the length of an array. */
  Outline,
  /** Also which string or number it is. */
  Content,
}

/** A place in documents. Until it is told otherwise, all within it are read as far as it is. */
export class Place {
  readonly _members = new Map<string, Place>();
  _others: Place = this;
  _items: Place = this;
  /** The names that have been met here, for labels.ts. */
  readonly _labels = new Map<string, number>();

  constructor(readonly _extent: Extent) {}

  _member(name: string): Place {
    return this._members.get(name) ?? this._others;
  }
}

/** Gives the place of a whole document. `whole` serves wherever all is read. */
export function rootPlace(entries: ReadsEntry[], whole: Place): Place | undefined {
  const unread = new Place(Extent.Kind);
  const places = entries.map(({ scalars }) => new Place(scalars ? Extent.Content : Extent.Outline));
  const placeOf = (reading?: Reading) => (reading === true ? whole : (places[reading as number] ?? unread));
  places.forEach((place, index) => {
    const { members = {}, others, items } = entries[index] as ReadsEntry;
    for (const [name, reading] of Object.entries(members)) place._members.set(name, placeOf(reading));
    place._others = placeOf(others);
    place._items = placeOf(items);
  });
  return places[0];
}
