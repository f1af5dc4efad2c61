// A JavaScript value as UTF-8 JSON in one walk, with no string in between. The bytes are those of JSON.stringify,
// but for the placeholders at places that the module does not read.

import { encoder } from "../../json/text.js";
import { type Container, isObject } from "../../json/value.js";
import { hidesMembers } from "../values/proxies.js";
import { isPolluted, isRecord } from "../values/sent.js";
import type { Shaped } from "../values/typed-places.js";
import { createLabels, Most as MostInLabels } from "./labels.js";
import { createPlaceholders, hasNumberPlaceholder, hasStringPlaceholder } from "./placeholders.js";
import { Extent, type Place } from "./places.js";
import { Byte, Offset, Word } from "./syntax.js";
import { createNumberWriter } from "./write-number.js";
import { createStringWriter, Most as MostInStrings } from "./write-string.js";

export interface Writer {
  /**
   * Gives a value's JSON, which is good until the next call. It gives nothing for a value that needs more care or more
   * room, or that might be over `maxBytes` without its placeholders. A Proxy is asked for the names in `schema`.
   */
  _write(value: unknown, root: Place, maxBytes: number, schema?: Shaped): Uint8Array | undefined;
  /** Tells whether the last value had a Date, the one thing that is written here and is not plain data. */
  _metDate(): boolean;
  _forgetLabels(): void;
}

enum Count {
  /** The greatest depth, which is also the ABI's for an abridged document. A cycle ends here too. */
  Levels = 256,
  /** Up to this many items are written sooner than their repeats are found. */
  Few = 3,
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
  const { _opening: opening, _after: labelAfter, _write: writeLabel, _forget: forget } = createLabels(view);
  const placeholders = createPlaceholders(view);
  const { _string: writeStringPlaceholder, _number: writeNumberPlaceholder } = placeholders;
  const views = new Array<Uint8Array | undefined>(Count.Views).fill(undefined);
  let busy = false;
  let metDate = false;

  function writeText(text: string, at: number, place: Place): number {
    return hasStringPlaceholder(text, place) ? writeStringPlaceholder(text, at, place) : writeString(text, at);
  }

  function writeBoolean(value: boolean, at: number): number {
    const isTrue = value === true;
    view.setInt32(at, isTrue ? Word.True : Word.Fals, true);
    bytes[at + 4] = Byte.LetterE;
    return at + (isTrue ? 4 : 5);
  }

  function writeValue(value: unknown, at: number, depth: number, place: Place): number {
    if (typeof value === "string") return writeText(value, at, place);
    if (typeof value === "boolean") return writeBoolean(value, at);
    if (typeof value === "number") {
      if (hasNumberPlaceholder(value, place)) return writeNumberPlaceholder(value, at, place);
      return Number.isFinite(value) ? writeNumber(value, at) : Offset.Refused;
    }
    if (value === null) {
      view.setInt32(at, Word.Null, true);
      return at + 4;
    }
    if (typeof value !== "object" || depth === Count.Levels) return Offset.Refused;
    if (Array.isArray(value)) return writeArray(value, at, depth + 1, place);
    return isRecord(value) ? writeObject(value as Container, at, depth + 1, place) : writeDate(value, at, place);
  }

  function writeDate(object: { toJSON?: unknown }, at: number, place: Place): number {
    if (onlyJSON || object.toJSON !== Date.prototype.toJSON) return Offset.Refused;
    metDate = true;
    return writeValue(Date.prototype.toJSON.call(object), at, Count.Levels, place);
  }

  // A comma goes after each item, and the last gives way to the bracket. Strings are spared the call to writeValue.
  function writeArray(all: unknown[], start: number, depth: number, place: Place): number {
    if (place._extent === Extent.Kind) return placeholders._array(all, start, Count.Levels - depth);
    if (typeof (all as { toJSON?: unknown }).toJSON === "function") return Offset.Refused;
    const mayRepeat = all.length > Count.Few && all.length <= place._mostItems && !isObject(all[0]);
    const items = mayRepeat ? placeholders._withoutRepeats(all, place) : all;
    const { length } = items;
    if (length > Count.Floats && !place._items._hasNumberRange() && isVector(items)) return writeVector(items, start);
    let at = start;
    bytes[at] = Byte.OpenArray;
    for (let index = 0; index < length; index++) {
      const item = items[index];
      const within = place._item(index);
      at = typeof item === "string" ? writeText(item, at + 1, within) : writeValue(item, at + 1, depth, within);
      if (at >= Offset.Room) return Offset.Refused;
      if (index === Count.Sample && ((at - start) / index) * length > Offset.Room) return Offset.Refused;
      bytes[at] = Byte.Comma;
    }
    if (at === start) at++;
    bytes[at] = Byte.CloseArray;
    return at + 1;
  }

  function writeVector(items: unknown[], at: number): number {
    if (at + Count.FloatBytes * items.length > Offset.Room) return Offset.Refused;
    return at + encoder.encodeInto(JSON.stringify(items), bytes.subarray(at)).written;
  }

  // A comma goes before each member, and the first gives way to the brace.
  function writeObject(object: Container, start: number, depth: number, place: Place): number {
    if (place._extent === Extent.Kind) return placeholders._object(object, start, Count.Levels - depth);
    let at = start;
    let previous = opening(place);
    // For-in passes over the members that are not enumerable. Counting finds those, and the exact writer then takes over.
    let unseen = Object.getOwnPropertyNames(object).length;
    for (const name in object) {
      const member = object[name];
      // A getter may answer differently each time.
      if (member !== object[name]) return Offset.Refused;
      unseen--;
      if (member === undefined && !onlyJSON) continue;
      const label = labelAfter(previous, name, place);
      if (label === undefined) {
        at = writeStranger(name, member, at, depth, place);
      } else {
        previous = label;
        at = writeLabel(label, at);
        if (typeof member === "string") at = writeText(member, at, label._within);
        else if (typeof member === "boolean") at = writeBoolean(member, at);
        else at = writeValue(member, at, depth, label._within);
      }
      if (at >= Offset.Room) return Offset.Refused;
    }
    if (unseen !== 0) return Offset.Refused;
    bytes[start] = Byte.OpenObject;
    if (at === start) at++;
    bytes[at] = Byte.CloseObject;
    return at + 1;
  }

  /** Writes a member whose name has no label. */
  function writeStranger(name: string, member: unknown, at: number, depth: number, place: Place): number {
    bytes[at] = Byte.Comma;
    const end = writeString(name, at + 1);
    if (end >= Offset.Room) return Offset.Refused;
    bytes[end] = Byte.Colon;
    return writeValue(member, end + 1, depth, place._member(name));
  }

  function firstBytes(length: number): Uint8Array {
    if (length >= Count.Views) return bytes.subarray(0, length);
    views[length] ??= bytes.subarray(0, length);
    return views[length];
  }

  function write(value: unknown, root: Place, maxBytes: number, schema?: Shaped): Uint8Array | undefined {
    // A getter may validate another value.
    if (busy || isPolluted()) return undefined;
    busy = true;
    metDate = false;
    placeholders._allow(maxBytes);
    try {
      const end = writeValue(value, 0, 0, root);
      const fits = end < Offset.Room && end <= placeholders._spare();
      return fits && !(schema && hidesMembers(value, schema)) ? firstBytes(end) : undefined;
    } catch {
      // A getter threw. The exact writer meets it again, and knows the path.
      return undefined;
    } finally {
      busy = false;
    }
  }

  return { _write: write, _metDate: () => metDate, _forgetLabels: forget };
}
