// A JavaScript value as UTF-8 JSON in one walk, with no string in between. The bytes are those of JSON.stringify,
// but for the placeholders at places that the module does not read.

import { encoder } from "../../json/text.js";
import type { Container } from "../../json/value.js";
import { isRecord } from "../values/sent.js";
import { createLabels, Most as MostInLabels } from "./labels.js";
import { createPlaceholders, hasNumberPlaceholder, hasStringPlaceholder } from "./placeholders.js";
import { Extent, type Place } from "./places.js";
import { Byte, Offset, Word } from "./syntax.js";
import { createNumberWriter } from "./write-number.js";
import { createStringWriter, Most as MostInStrings } from "./write-string.js";

export interface Writer {
  /**
   * Gives a value's JSON, which is good until the next call. It gives nothing for a value that needs more care or more
   * room, or that might be over `maxBytes` without its placeholders.
   */
  _write(value: unknown, root: Place, maxBytes: number): Uint8Array | undefined;
  /** Tells whether the last value had a Date, the one thing that is written here and is not plain data. */
  _metDate(): boolean;
  _forgetLabels(): void;
}

enum Count {
  /** The greatest depth, which is also the ABI's for an abridged document. A cycle ends here too. */
  Levels = 256,
  /** After this many items, an array that is unlikely to fit is given up. */
  Sample = 200,
  /** A view of the text is kept for each length below this, as making one costs as much as writing a member. */
  Views = 1024,
  /** JSON.stringify spells more floats than this sooner than they can be asked for one by one. */
  Floats = 16,
  /** The most bytes of a float, with its comma and a bracket. */
  FloatBytes = 27,
}

/** Tells whether an array is of finite numbers, and starts with a fraction. */
function isVector(items: unknown[]): boolean {
  return !Number.isInteger(items[0]) && items.findIndex((item) => !Number.isFinite(item)) < 0;
}

/** Tells whether a program has given Object.prototype a member that for-in would list in every object. */
function isPolluted(): boolean {
  for (const _ in {}) return true;
  return false;
}

/**
 * Each function takes the offset to write at, which is within the room, and gives the offset after its text. They
 * share constants rather than an object, because V8 then compiles the buffers' addresses into the code. With `onlyJSON` it
 * refuses a Date and a member that is undefined, where JSON.stringify has a way out.
 */
export function createWriter(onlyJSON = false): Writer {
  // What is written between two looks at the room fits behind it.
  const bytes = new Uint8Array(Offset.Room + MostInStrings.Overrun + MostInLabels.Bytes);
  const view = new DataView(bytes.buffer);
  const writeString = createStringWriter(bytes, view);
  const writeNumber = createNumberWriter(bytes);
  const { _labelOf: labelOf, _write: writeLabel, _within: placeWithin, _forget: forget } = createLabels(view);
  const placeholders = createPlaceholders(view);
  const views = new Array<Uint8Array | undefined>(Count.Views).fill(undefined);
  let busy = false;
  let metDate = false;

  function writeText(text: string, at: number, place: Place): number {
    return hasStringPlaceholder(text, place) ? placeholders._string(text, at, place) : writeString(text, at);
  }

  function writeValue(value: unknown, at: number, depth: number, place: Place): number {
    if (typeof value === "string") return writeText(value, at, place);
    if (typeof value === "number") {
      if (hasNumberPlaceholder(value, place)) return placeholders._number(value, at, place);
      return Number.isFinite(value) ? writeNumber(value, at) : Offset.Refused;
    }
    if (typeof value === "boolean") {
      view.setInt32(at, value ? Word.True : Word.Fals, true);
      bytes[at + 4] = Byte.LetterE;
      return at + (value ? 4 : 5);
    }
    if (value === null) {
      view.setInt32(at, Word.Null, true);
      return at + 4;
    }
    if (typeof value !== "object" || depth === Count.Levels) return Offset.Refused;
    if (Array.isArray(value)) return writeArray(value, at, depth + 1, place);
    return writeObject(value as Container, at, depth + 1, place);
  }

  // In a container the bracket or a comma goes before each child, and the last comma gives way to the closing bracket.
  // Strings, the usual children, are spared the call to writeValue.
  function writeArray(items: unknown[], start: number, depth: number, place: Place): number {
    if (typeof (items as { toJSON?: unknown }).toJSON === "function") return Offset.Refused;
    if (place._extent === Extent.Kind) return placeholders._array(items, start, Count.Levels - depth);
    const { length } = items;
    if (length > Count.Floats && place._items._least > place._items._most && isVector(items))
      return writeVector(items, start);
    const kept = length <= place._mostItems ? place._keptItems : length;
    let at = start;
    bytes[at] = Byte.OpenArray;
    for (let index = 0; index < length; ) {
      const item = items[index];
      const within = place._item(index);
      at = typeof item === "string" ? writeText(item, at + 1, within) : writeValue(item, at + 1, depth, within);
      if (at >= Offset.Room) return Offset.Refused;
      if (index === Count.Sample && ((at - start) / index) * length > Offset.Room) return Offset.Refused;
      bytes[at] = Byte.Comma;
      if (++index >= kept && index < length) index = placeholders._skip(items, index, within);
    }
    if (at === start) at++;
    bytes[at] = Byte.CloseArray;
    return at + 1;
  }

  function writeVector(items: unknown[], at: number): number {
    if (at + Count.FloatBytes * items.length > Offset.Room) return Offset.Refused;
    return at + encoder.encodeInto(JSON.stringify(items), bytes.subarray(at)).written;
  }

  function writeObject(object: Container, start: number, depth: number, place: Place): number {
    const { toJSON } = object;
    if (toJSON === Date.prototype.toJSON && !onlyJSON) {
      metDate = true;
      return writeValue(Date.prototype.toJSON.call(object), start, Count.Levels, place);
    }
    if (typeof toJSON === "function" || !isRecord(object)) return Offset.Refused;
    if (place._extent === Extent.Kind) return placeholders._object(object, start, Count.Levels - depth);
    let at = start;
    bytes[at] = Byte.OpenObject;
    // For-in passes over the members that are not enumerable. Counting finds those, and the exact writer then takes over.
    let unseen = Object.getOwnPropertyNames(object).length;
    for (const name in object) {
      const member = object[name];
      // A getter may answer differently each time.
      if (member !== object[name]) return Offset.Refused;
      unseen--;
      if (member === undefined && !onlyJSON) continue;
      const label = labelOf(name, place);
      const within = label ? (placeWithin[label] as Place) : place._member(name);
      at = label ? writeLabel(label, at + 1) : writeName(name, at + 1);
      if (at >= Offset.Room) return Offset.Refused;
      at = typeof member === "string" ? writeText(member, at, within) : writeValue(member, at, depth, within);
      if (at >= Offset.Room) return Offset.Refused;
      bytes[at] = Byte.Comma;
    }
    if (unseen !== 0) return Offset.Refused;
    if (at === start) at++;
    bytes[at] = Byte.CloseObject;
    return at + 1;
  }

  function writeName(name: string, start: number): number {
    const end = writeString(name, start);
    if (end < Offset.Room) bytes[end] = Byte.Colon;
    return end + 1;
  }

  function firstBytes(length: number): Uint8Array {
    if (length >= Count.Views) return bytes.subarray(0, length);
    views[length] ??= bytes.subarray(0, length);
    return views[length];
  }

  function write(value: unknown, root: Place, maxBytes: number): Uint8Array | undefined {
    // A getter may validate another value.
    if (busy || isPolluted()) return undefined;
    busy = true;
    metDate = false;
    placeholders._allow(maxBytes);
    try {
      const end = writeValue(value, 0, 0, root);
      return end < Offset.Room && end <= placeholders._spare() ? firstBytes(end) : undefined;
    } catch {
      // A getter threw. The exact writer meets it again, and knows the path.
      return undefined;
    } finally {
      busy = false;
    }
  }

  return { _write: write, _metDate: () => metDate, _forgetLabels: forget };
}
