// The state of one validation. It reads the engine's log (docs/abi.md, "Ajv's way"), and plays that on the caller's value.

import { Kind } from "../host/abi.js";
import type { Host } from "../host/host.js";
import { decodeWTF8 } from "../json/text.js";
import { type Container, isContainer, put } from "../json/value.js";
import type { Compiled, Subschema } from "./listing.js";
import { Place } from "./place.js";
import type { DataContext } from "./types.js";

/** core/internal/ajv/log.go says what each means. */
enum Event {
  Named,
  Item,
  Key,
  Name,
  Remove,
  Unwrap,
  Coerce,
  Default,
}

/** The words of a record. */
export enum Words {
  Header = 6,
  Event = 4,
  Failure = 5,
}

/** The longest name that is built byte by byte, which for a short one is quicker than calling a decoder. */
const SHORT_NAME = 12;

export class Run {
  /** By the events that have been played. */
  #places!: Place[];
  /** The words of the events from the index `#first` on. Where one quotes a name, that is its first operand. */
  #events!: (number | string)[];
  #first = 0;
  /** Whether there were more errors than `maxErrors`. */
  isCut = false;
  /** The values that messages have quoted. */
  quotations: Map<unknown, string> | undefined;

  constructor(
    readonly compiled: Compiled,
    readonly data: unknown,
    readonly given: Partial<DataContext> | undefined,
    /** The `this` of custom keywords. */
    readonly self: unknown,
  ) {}

  /**
   * Copies the log's new events, and once it is complete gives the words of any failures. Nothing is played before
   * that is done, since a setter in the data may use the engine.
   */
  read(isComplete: boolean): number[] | undefined {
    const memory = (this.compiled.backend._host() as Host)._memory();
    const header = wordsAt(memory, this.compiled.logAddress, Words.Header);
    const { 0: start = 0, 1: count = 0, 2: failures = 0, 3: failureCount = 0, 4: names = 0, 5: errors = 0 } = header;
    this.#places ??= firstPlaces(this);
    const first = this.#places.length;
    const events: (number | string)[] = wordsAt(memory, start + 4 * Words.Event * first, Words.Event * (count - first));
    for (let at = 0; at < events.length; at += Words.Event) {
      if ((events[at] as Event) >= Event.Key && (events[at] as Event) <= Event.Remove)
        events[at + 2] = nameAt(memory, names + (events[at + 2] as number), events[at + 3] as number);
    }
    this.#events = events;
    this.#first = first;
    this.isCut = errors > failureCount;
    return isComplete && failureCount > 0 ? wordsAt(memory, failures, Words.Failure * failureCount) : undefined;
  }

  /** Plays the events up to one, or all that have been read, and gives the last one's place. */
  placeAt(index = this.#first + this.#events.length / Words.Event - 1): Place {
    const places = this.#places;
    const events = this.#events;
    while (places.length <= index) {
      const at = Words.Event * (places.length - this.#first);
      const place = places[events[at + 1] as number] as Place;
      places.push(this.#playEvent(events[at] as Event, place, events[at + 2] as number | string));
    }
    return places[index] as Place;
  }

  #playEvent(event: Event, place: Place, operand: number | string): Place {
    switch (event) {
      case Event.Named: {
        const { name, step } = this.compiled.subschemas[(operand as number) - 1] as Subschema;
        return place.child(name, step);
      }
      case Event.Item:
      case Event.Key:
        return place.child(operand);
      case Event.Name: {
        const name = new Place(place, undefined, operand);
        name.propertyName = operand as string;
        return name;
      }
      case Event.Remove:
        delete (place.value as Container)[operand];
        return place;
      case Event.Unwrap:
        return place.with((place.value as unknown[])[0]);
      case Event.Coerce: {
        const value = operand ? convert(place.value, operand as Kind) : place.value;
        if (place.key !== undefined) put(place.holder, place.key, value);
        return place.with(value);
      }
      case Event.Default: {
        const { name, schema } = this.compiled.subschemas[(operand as number) - 1] as Subschema;
        put(place.value, name, copyOf(schema.default));
        return place;
      }
      default:
        return place.with(place.value);
    }
  }
}

/** The log's first two events stand for the root. */
function firstPlaces({ data, given }: Run): Place[] {
  const root = new Place(undefined, given?.parentData && given.parentDataProperty, data);
  root.holder = given?.parentData;
  root.path = given?.instancePath ?? "";
  return [root, root];
}

function wordsAt(memory: DataView, start: number, count: number): number[] {
  const words = new Array<number>(count);
  for (let index = 0; index < count; index++) words[index] = memory.getUint32(start + 4 * index, true);
  return words;
}

function nameAt(memory: DataView, start: number, length: number): string {
  let name = "";
  for (let at = start; at < start + length; at++) {
    const byte = memory.getUint8(at);
    if (byte > 0x7f || length > SHORT_NAME) return decodeWTF8(new Uint8Array(memory.buffer, start, length));
    name += String.fromCharCode(byte);
  }
  return name;
}

/** A default as JSON has it. The usual ones are spared the way through text. */
function copyOf(value: unknown): unknown {
  if (!isContainer(value)) return value;
  return Array.isArray(value) && value.length === 0 ? [] : JSON.parse(JSON.stringify(value));
}

function convert(value: unknown, kind: Kind): unknown {
  if (kind === Kind.String) return `${value ?? ""}`;
  if (kind === Kind.Array) return [value];
  if (kind === Kind.Null) return null;
  return kind === Kind.True || kind === Kind.False ? kind === Kind.True : Number(value);
}
