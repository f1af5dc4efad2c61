// What JSON.stringify sees of a JavaScript value, and what it misses.

import { digitsOf } from "../../json/numbers.js";
import { type Container, isContainer, isObject, type Key, tagOf } from "../../json/value.js";
import { isProxy } from "./proxies.js";

/** Gives what JSON.stringify would write in a value's place: the result of `toJSON`, unboxed. */
export function asSent(value: unknown, key: Key = ""): unknown {
  const toJSON = Object(value) === value && (value as Container).toJSON;
  const sent = typeof toJSON === "function" && !digitsOf(value) ? toJSON.call(value, `${key}`) : value;
  const unboxed =
    isObject(sent) && sent.constructor !== Object && tagOf(sent) !== "Object" ? sent.valueOf?.() : undefined;
  return unboxed === undefined || isContainer(unboxed) ? sent : unboxed;
}

/** Lists the members that a program can read and JSON.stringify leaves out: inherited ones, and those that are not enumerable. */
export function hiddenNames(object: object): string[] {
  const names: string[] = [];
  for (let holder = object; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const [name, { enumerable, value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (!((enumerable && holder === object) || typeof value === "function" || name in {})) names.push(name);
    }
  }
  return names;
}

/** Tells whether a program has given Object.prototype a `toJSON`, or a member that for-in would list in every object. */
export function isPolluted(): boolean {
  const empty: Container = {};
  for (const _ in empty) return true;
  return empty.toJSON !== undefined;
}

/**
 * Tells whether the object's own members are all that there is to it, as far as its kind and its prototype go. Unless
 * Object.prototype `isPolluted`, any `toJSON` is then one of them.
 */
export function isRecord(object: object): boolean {
  if (isProxy?.(object)) return false;
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype || hasRecordPrototype(object, prototype);
}

function hasRecordPrototype(object: { toJSON?: unknown }, prototype: object | null): boolean {
  if (!prototype) return !digitsOf(object);
  if (typeof object.toJSON === "function") return false;
  if (!recordPrototypes.has(prototype)) {
    if (tagOf(object) !== "Object" || "then" in object || hiddenNames(object).length > 0) return false;
    recordPrototypes.add(prototype);
  }
  return true;
}

/** The prototypes that have been found to hold only methods. */
const recordPrototypes = new WeakSet<object>();
