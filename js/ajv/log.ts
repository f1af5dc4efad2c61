// The engine's log (docs/abi.md, "Ajv's way"): read out of its memory, and played on the caller's value.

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
  Event = 4,
  Failure = 5,
}

/** Where the log's header has each word, in bytes. */
enum Header {
  Events = 0,
  EventCount = 4,
  Failures = 8,
  FailureCount = 12,
  Names = 16,
  Errors = 20,
}

/** The longest name that is built byte by byte, which for a short one is quicker than calling a decoder. */
const SHORT_NAME = 12;

export class Log {
  /** By the events that have been played. The first two stand for the root. */
  readonly #places: Place[];
  /** The words of the events from the index `#first` on. Where one quotes a name, that is its first operand. */
  #events: (number | string)[] | undefined;
  #first = 0;
  failures: number[] | undefined;
  /** Whether there were more errors than `maxErrors`. */
  isCut = false;
  /** The values that messages have quoted. */
  quotations: Map<unknown, string> | undefined;

  constructor(
    readonly compiled: Compiled,
    data: unknown,
    readonly given: Partial<DataContext> | undefined,
  ) {
    const root = new Place(undefined, given?.parentData && given.parentDataProperty, data);
    root.holder = given?.parentData;
    root.path = given?.instancePath ?? "";
    this.#places = [root, root];
  }

  /** Copies what is new. None of it is played before that is done, since a setter in the data may use the engine. */
  read(isComplete: boolean): this {
    const memory = (this.compiled.backend._host() as Host)._memory();
    const header = this.compiled.logAddress;
    const first = this.#places.length;
    const start = memory.getUint32(header + Header.Events, true) + 4 * Words.Event * first;
    const count = memory.getUint32(header + Header.EventCount, true) - first;
    const events: (number | string)[] = wordsAt(memory, start, Words.Event * count);
    for (let at = 0; at < events.length; at += Words.Event) {
      if ((events[at] as Event) < Event.Key || (events[at] as Event) > Event.Remove) continue;
      const name = memory.getUint32(header + Header.Names, true) + (events[at + 2] as number);
      events[at + 2] = nameAt(memory, name, events[at + 3] as number);
    }
    const failures = isComplete ? memory.getUint32(header + Header.FailureCount, true) : 0;
    if (failures > 0)
      this.failures = wordsAt(memory, memory.getUint32(header + Header.Failures, true), Words.Failure * failures);
    this.isCut = memory.getUint32(header + Header.Errors, true) > failures;
    this.#events = events;
    this.#first = first;
    return this;
  }

  /** Plays the events up to one, or all that have been read, and gives the last one's place. */
  placeAt(index = this.#first + (this.#events as unknown[]).length / Words.Event - 1): Place {
    const places = this.#places;
    const events = this.#events as (number | string)[];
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

function wordsAt(memory: DataView, start: number, count: number): number[] {
  const words = new Array<number>(count);
  for (let index = 0; index < count; index++) words[index] = memory.getInt32(start + 4 * index, true);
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
