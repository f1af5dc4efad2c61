// A JavaScript value as JSON for the engine. Ajv does not see values as JSON.stringify does: to it a Date is an object,
// and `undefined` is a value that has no type. Such values go as the marked strings of docs/abi.md, "Ajv's way".

import { Extent, Place } from "../host/direct/places.js";
import { Offset } from "../host/direct/syntax.js";
import { createWriter, type Writer } from "../host/direct/write-value.js";
import { answersFor, isProxy } from "../host/values/proxies.js";
import { type Container, isContainer, tagOf } from "../json/value.js";
import { type Opened, stringifyExact } from "../json/write.js";
import type { Compiled, Rule } from "./listing.js";

enum Foreign {
  Undefined = 1,
  Untyped,
  Date,
  Collection,
  Infinity,
  MinusInfinity,
  NaN,
}

/** Deeper than any limit can be set. */
const TOO_DEEP = 4096;

const marked = (sort: Foreign, identity: unknown = "") => `"\\/${sort}\\u0000${JSON.stringify(`${identity}`).slice(1)}`;

/** The members that a schema's keywords name, which Ajv reads even from a prototype. */
function namedBy({ rules, keywords }: Compiled): Set<unknown> {
  const namesIn = ({ keyword, argument, when }: Rule) =>
    keyword === "properties" ? Object.keys(argument) : [when, when ? argument[when] : argument].flat();
  return new Set(rules.filter(({ keyword }) => keywords.groupsOf(keyword).includes("object")).flatMap(namesIn));
}

export function writeAny(compiled: Compiled, root: unknown): string {
  compiled.names ??= namedBy(compiled);
  const { names: named, ajv } = compiled;
  const identities = new Map<unknown, number>();
  const identityOf = (value: unknown) => identities.get(value) ?? identities.set(value, identities.size).size - 1;

  function spell(value: unknown): string | Opened {
    if (value === undefined) return marked(Foreign.Undefined);
    if (typeof value === "number" && !Number.isFinite(value)) {
      const sort = value > 0 ? Foreign.Infinity : value < 0 ? Foreign.MinusInfinity : Foreign.NaN;
      return marked(ajv.opts.strictNumbers ? Foreign.Untyped : sort, value);
    }
    if (!isContainer(value)) {
      const isScalar = value === null || /^(?:string|number|boolean)$/.test(typeof value);
      return isScalar ? JSON.stringify(value) : marked(Foreign.Untyped, identityOf(value));
    }
    if (Array.isArray(value)) return { _container: value, _names: undefined };
    if (tagOf(value) === "Date") return marked(Foreign.Date, `at ${+value}`);
    const isCollection = typeof value.then === "function" || Symbol.iterator in value;
    return isCollection ? marked(Foreign.Collection, identityOf(value)) : { _container: value, _names: namesOf(value) };
  }

  function namesOf(object: Container): string[] {
    if (ajv.opts.ownProperties) return Object.keys(object);
    const names = new Set<string>();
    for (const name in object) names.add(name);
    // The last prototype is Object's, from whichever realm.
    for (let at = object; at && Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
      for (const name of Object.getOwnPropertyNames(at)) if (name !== "constructor" && named.has(name)) names.add(name);
    }
    if (isProxy?.(object)) for (const name of named) if (answersFor(object, `${name}`)) names.add(`${name}`);
    return [...names];
  }

  try {
    return stringifyExact(root, spell, [], compiled.maxBytes);
  } catch (error) {
    if (error !== "cycle") throw error;
    return "[".repeat(TOO_DEEP);
  }
}

const everywhere = new Place(Extent.Content);
let writer: Writer | undefined;

/** Writes plain data several times as fast as `writeAny`, and gives nothing for any other. The bytes are good until the next call. */
export function writePlain(value: unknown): Uint8Array | undefined {
  writer ??= createWriter(true);
  return writer._write(value, everywhere, Offset.Room);
}
