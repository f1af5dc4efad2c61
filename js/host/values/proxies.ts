// A Proxy may answer for members that it does not list. Only the exact writer asks for those, by the schema's names.

import { type Container, isContainer, isOmitted } from "../../json/value.js";
import type { Outline } from "../outline.js";
import { outlines, type Shaped } from "./typed-places.js";

function runtimeTest(): ((value: unknown) => boolean) | undefined {
  try {
    // A throw while a script loads has V8 parse all of it again, which costs a Worker milliseconds.
    return globalThis.process?.getBuiltinModule?.("util").types.isProxy;
  } catch {
    // Some edge runtimes have a `process` whose functions throw.
    return undefined;
  }
}

/** The language has no way to tell a Proxy, but some runtimes do. */
export const isProxy = runtimeTest();

/** Tells whether a program finds data under a name. What every object inherits, such as `constructor`, is none. */
export function answersFor(object: Container, name: string): boolean {
  try {
    return !isOmitted(object[name]) && !(name in {});
  } catch {
    // The trap will throw again when the member is written, which gives the issue its path.
    return true;
  }
}

/** The outlines that have been needed for a schema, each with the names to ask for there. */
interface Survey {
  _root: Outline;
  _pointed: string[];
  _names: Map<Outline, string[]>;
}

/** A recursive schema has an outline for every path, so a survey is started again once it has so many. */
const MOST_OUTLINES = 4096;

const surveys = new WeakMap<Shaped, Survey>();

/**
 * Where the runtime cannot tell a Proxy, this asks each object for the names that the schema has for it, and tells whether one
 * has a member that it does not list. The value must have been found to be plain data otherwise, and so to be bounded.
 */
export function hidesMembers(value: unknown, schema: Shaped): boolean {
  if (isProxy || !isContainer(value)) return false;
  let survey = surveys.get(schema);
  if (!survey || survey._names.size > MOST_OUTLINES) {
    survey = { _root: outlines(schema)([]), _pointed: schema.describe().pointed ?? [], _names: new Map() };
    surveys.set(schema, survey);
  }
  return hidesWithin(value, survey._root, survey);
}

function hidesWithin(container: Container, outline: Outline, survey: Survey): boolean {
  if (outline._shapes.length === 0 && survey._pointed.length === 0) return false;
  let names = survey._names.get(outline);
  if (!names) {
    names = [...outline._names, ...survey._pointed];
    survey._names.set(outline, names);
  }
  if (Array.isArray(container)) {
    return container.some((item, index) => isContainer(item) && hidesWithin(item, outline._child(index), survey));
  }
  for (const name of names) {
    // Most names are absent. Brackets would fill V8's cache with a miss for each name and each shape of object.
    if (Reflect.get(container, name) === undefined) continue;
    if (!Object.hasOwn(container, name) && answersFor(container, name)) return true;
  }
  for (const name in container) {
    const member = container[name];
    if (isContainer(member) && hidesWithin(member, outline._child(name), survey)) return true;
  }
  return false;
}
