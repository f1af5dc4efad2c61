// One validation: the value goes to the engine, and the log that comes back is played out on it.

import { FILLED, Kind, REPORT, UNDEFINED_ITEMS, VALID } from "../host/abi.js";
import type { Host } from "../host/host.js";
import { isExact, isInteger } from "../json/numbers.js";
import { type Container, isContainer, put } from "../json/value.js";
import { callKeyword } from "./custom.js";
import { limitError, listErrors } from "./list.js";
import type { Rule, Subschema } from "./listing.js";
import { Event, Log, Words } from "./log.js";
import { Place } from "./place.js";
import type { Compiled, Run } from "./state.js";
import type { ErrorObject, SchemaObject } from "./types.js";
import { writeAny, writePlain } from "./write.js";

// Validation is synchronous, so runs nest strictly and a question always belongs to the innermost.
let current: Run | undefined;

/** Changes the data as the options say, and gives the errors. */
export function run(compiled: Compiled, data: unknown, given: Run["given"], context: unknown): ErrorObject[] | null {
  const plain = writePlain(data);
  const outer = current;
  const started: Run = { compiled, data, given, context, places: undefined };
  let status: number;
  current = started;
  try {
    status = compiled.backend._run(plain ?? writeAny(compiled, data), plain ? REPORT : REPORT | UNDEFINED_ITEMS);
  } finally {
    current = outer;
  }
  if (status === VALID) return null;
  if (status === FILLED) return finish(started);
  const [{ keyword, message }] = JSON.parse(compiled.backend._output()).errors;
  return [limitError(started, keyword, message)];
}

function finish(started: Run): ErrorObject[] | null {
  const log = Log.of(started.compiled.backend._host() as Host);
  const failures = log.failures();
  const isCut = log.isCut();
  play(started, log);
  if (!failures) return null;
  const errors = listErrors(started, failures);
  if (isCut) errors.push(limitError(started, "maxErrors", "has more errors than are listed"));
  return errors;
}

/** Answers the question that is the log's last event: with a verdict, or with JSON. */
export function answer(): boolean | string {
  const asking = current as Run;
  const [question, , ruleID] = play(asking, Log.of(asking.compiled.backend._host() as Host)).slice(-Words.Event);
  const rule = asking.compiled.rules[ruleID as number] as Rule;
  const place = asking.places?.at(-1) as Place;
  if (question === Event.Number) return spellNumber(place.value as string) ?? false;
  if (question === Event.Keyword) return callKeyword(asking, rule, place);
  place.argument = place.follow(rule.argument.$data);
  return place.argument.value === undefined || writeAny(asking.compiled, place.argument.value);
}

/** The number that a string is coerced to. An integer that a double does not hold would arrive as another, and so has none. */
function spellNumber(text: string): string | undefined {
  const number = Number(text);
  const isWhole = /^\s*0[box]/i.test(text) || isInteger(text);
  return Number.isFinite(number) && (!isWhole || Number.isSafeInteger(number) || isExact(text.trim()))
    ? `${number}`
    : undefined;
}

/** Plays the events that are new, and gives them. */
function play(playing: Run, log: Log): (number | string)[] {
  playing.places ??= firstPlaces(playing);
  const { places, compiled } = playing;
  const events = log.events(places.length);
  for (let at = 0; at < events.length; at += Words.Event) {
    const place = places[events[at + 1] as number] as Place;
    places.push(playEvent(events[at] as Event, place, events[at + 2] as number | string, compiled));
  }
  return events;
}

function firstPlaces({ data, given }: Run): Place[] {
  const root = new Place(undefined, given?.parentData && given.parentDataProperty, data);
  root.holder = given?.parentData;
  root.path = given?.instancePath ?? "";
  return [root, root];
}

function playEvent(event: Event, place: Place, operand: number | string, { subschemas }: Compiled): Place {
  switch (event) {
    case Event.Named: {
      const { name, step } = subschemas[operand as number] as Subschema;
      const member = place.child(name);
      member.step = step;
      return member;
    }
    case Event.Key:
    case Event.Item:
      return place.child(operand);
    case Event.Name: {
      const name = new Place(place, undefined, operand);
      name.propertyName = operand as string;
      return name;
    }
    case Event.Unwrap:
      return place.with((place.value as unknown[])[0]);
    case Event.Coerce: {
      const value = operand ? convert(place.value, operand as Kind) : place.value;
      if (place.key !== undefined) put(place.holder, place.key, value);
      return place.with(value);
    }
    case Event.Default: {
      const { name, schema } = subschemas[operand as number] as Subschema;
      put(place.value, name, copyOf((schema as SchemaObject).default));
      return place;
    }
    case Event.Remove:
      delete (place.value as Container)[operand];
      return place;
    default:
      return place.with(place.value);
  }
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
