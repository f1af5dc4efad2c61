// A label is a member's name at a place, remembered with the bytes that JSON has for it and with the place of its value.
// Documents repeat their names, mostly in one order, so a label is usually guessed from the one before.

import { encoder } from "../../json/text.js";
import type { Label, Place } from "./places.js";
import { Byte } from "./syntax.js";

export enum Most {
  /** The most bytes of a label: a comma, a name in quotes, and a colon. So many may be overwritten, however short it is. */
  Bytes = 64,
  /** The bytes in a label's `_first`, `_second` and `_third`. */
  Head = 24,
  Labels = 4096,
  /** Learning a name costs more than writing it, so the labels are forgotten only once so many names have found no room. */
  Misses = 32 * Labels,
  /** A label has this many guesses at the next, one for each remainder of that name's length. */
  Guesses = 16,
}

export interface Labels {
  /** Gives the label that stands before an object's first. */
  _opening(place: Place): Label;
  /** Gives nothing for a name that is not remembered. */
  _after(previous: Label, name: string, place: Place): Label | undefined;
  /** Writes a label at an offset, and gives its end. */
  _write(label: Label, at: number): number;
  _forget(): void;
}

export function createLabels(output: DataView): Labels {
  const bytes = new Uint8Array(Most.Bytes);
  const view = new DataView(bytes.buffer);
  /** Those that have labels. */
  const places: Place[] = [];
  let count = 0;
  let misses = 0;

  function forget(): void {
    for (const place of places.splice(0)) {
      place._labels.clear();
      place._opening = undefined;
    }
    count = 0;
    misses = 0;
  }

  function make(name: string, place: Place): Label | undefined {
    const text = `,${JSON.stringify(name)}:`;
    const { read, written } = encoder.encodeInto(text, bytes.fill(Byte.Space));
    if (read < text.length) return undefined;
    const words: number[] = [];
    for (let at = 0; at < Math.max(written, Most.Head); at += 8) words.push(view.getFloat64(at, true));
    const [first, second, third] = words as [number, number, number];
    const label: Label = {
      _name: name,
      _within: place._member(name),
      _length: written,
      _first: first,
      _second: second,
      _third: third,
      _rest: words.slice(3),
      _next: new Array<Label>(Most.Guesses),
    };
    label._next.fill(label);
    return label;
  }

  function open(place: Place): Label {
    places.push(place);
    place._opening = make("", place) as Label;
    return place._opening;
  }

  function learn(name: string, place: Place): Label | undefined {
    // A place has no opening if its labels were forgotten in the middle of this object.
    if (name.length > Most.Bytes || !place._opening) return undefined;
    if (count === Most.Labels) {
      if (++misses === Most.Misses) forget();
      return undefined;
    }
    const label = make(name, place);
    if (label) place._labels.set(name, label);
    count++;
    return label;
  }

  /** Looks a name up after a wrong guess, and guesses it the next time. */
  function find(previous: Label, name: string, place: Place): Label | undefined {
    const label = place._labels.get(name) ?? learn(name, place);
    if (label) previous._next[name.length & (Most.Guesses - 1)] = label;
    return label;
  }

  function writeRest(words: number[], start: number): void {
    for (let index = 0; index < words.length; index++)
      output.setFloat64(start + 8 * index, words[index] as number, true);
  }

  return {
    _opening: (place) => place._opening ?? open(place),
    _after(previous, name, place) {
      const guess = previous._next[name.length & (Most.Guesses - 1)] as Label;
      return guess._name === name ? guess : find(previous, name, place);
    },
    _write(label, at) {
      output.setFloat64(at, label._first, true);
      output.setFloat64((at + 8) | 0, label._second, true);
      output.setFloat64((at + 16) | 0, label._third, true);
      if (label._length > Most.Head) writeRest(label._rest, at + Most.Head);
      return (at + label._length) | 0;
    },
    _forget: forget,
  };
}
