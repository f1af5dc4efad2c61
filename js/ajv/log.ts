// The engine's log (docs/abi.md, "Ajv's way"): read out of its memory, and played on the caller's value.

import { type EngineExports, Kind } from "../host/abi.js";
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

/** The longest name that is built byte by byte, which for a short one is quicker than calling a decoder. */
const SHORT_NAME = 12;

const addresses = new WeakMap<Host, number>();

export class Log {
  /** By the events that have been played. The first two stand for the root. */
  readonly #places: Place[];
  /** The words of the events, with the name in the place of its start where one quotes a name. */
  readonly #events: (number | string)[] = [];
  readonly failures: number[] = [];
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
    const host = this.compiled.backend._host() as Host<EngineExports>;
    const header = addresses.get(host) ?? (addresses.set(host, host.exports.ajv_log_address()).get(host) as number);
    const memory = host._memory();
    const word = (address: number, index: number) => memory.getUint32(address + 4 * index, true);
    const events = this.#events;
    for (let at = events.length, list = word(header, 0), end = Words.Event * word(header, 1); at < end; at += 4) {
      const event = word(list, at);
      const hasName = event >= Event.Key && event <= Event.Remove;
      const operand = word(list, at + 2);
      const name = hasName ? nameAt(memory, word(header, 4) + operand, word(list, at + 3)) : undefined;
      events.push(event, word(list, at + 1), name ?? operand, 0);
    }
    for (let at = 0, list = word(header, 2), end = isComplete ? Words.Failure * word(header, 3) : 0; at < end; at++)
      this.failures.push(word(list, at));
    this.isCut = word(header, 5) > word(header, 3);
    return this;
  }

  /** Plays the events up to one, or all that have been read, and gives its place. */
  placeAt(index = this.#events.length / Words.Event - 1): Place {
    const places = this.#places;
    const events = this.#events;
    for (let at = Words.Event * places.length; at <= Words.Event * index; at += Words.Event) {
      const place = places[events[at + 1] as number] as Place;
      places.push(this.#playEvent(events[at] as Event, place, events[at + 2] as number | string));
    }
    return places[index] as Place;
  }

  #playEvent(event: Event, place: Place, operand: number | string): Place {
    switch (event) {
      case Event.Named:
        return place.child((this.compiled.subschemas[(operand as number) - 1] as Subschema).name);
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
