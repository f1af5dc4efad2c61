// The `errorMessage` keyword of ajv-errors: it puts one error in the place of those that a message is for.

import { step } from "../json/pointer.js";
import { isObject } from "../json/value.js";
import type { Place } from "./place.js";
import type { Run } from "./run.js";
import type { ErrorObject, SchemaObject } from "./types.js";

interface Replacement {
  message: string;
  instancePath: string;
  isFor(error: ErrorObject): boolean;
}

/** The parameter by which a keyword's errors may have a message each. */
const NAMED_BY: Record<string, string> = {
  required: "missingProperty",
  dependencies: "property",
  dependentRequired: "property",
};

/** Each of many errors may quote one long value, so a quotation is made once, and cut at this many characters. */
const LONGEST_QUOTATION = 1000;

/** Gives the errors of one subschema with its messages applied. Each replacement is a copy of `blank`. */
export function reword(
  errors: ErrorObject[],
  given: unknown,
  blank: ErrorObject,
  place: Place,
  run: Run,
): ErrorObject[] {
  const quote = (_: string, pointer: string) => {
    const value = place.follow(pointer).shown(run.compiled.secrets);
    run.quotations ??= new Map();
    if (!run.quotations.has(value)) run.quotations.set(value, `${JSON.stringify(value)}`.slice(0, LONGEST_QUOTATION));
    return run.quotations.get(value) as string;
  };
  let left = errors;
  for (const { message, instancePath, isFor } of replacementsOf(given, blank, Array.isArray(place.value))) {
    const taken = new Set(left.filter((error) => error.keyword !== "errorMessage" && isFor(error)));
    if (taken.size === 0) continue;
    for (const error of taken) Object.assign(error, { emUsed: true });
    const replacement = { ...blank, instancePath, params: { errors: [...taken] } };
    if ("message" in blank) replacement.message = message.replace(/\$\{([^}]*)\}/g, quote);
    left = [...left.filter((error) => !taken.has(error)), replacement];
  }
  return left;
}

/** In the order in which they take their errors: by keyword, by name, by member, and last all that are left. */
function replacementsOf(given: unknown, blank: ErrorObject, isArray: boolean): Replacement[] {
  const {
    _: fallback,
    properties = {},
    items = [],
    ...byKeyword
  }: SchemaObject = isObject(given) ? given : { _: given };
  const { instancePath } = blank;
  const schemaPath = blank.schemaPath.slice(0, -"/errorMessage".length);
  const within = (path: string, start: string) => `${path}/`.startsWith(`${start}/`);
  const isOwn = (error: ErrorObject, keyword: string) =>
    error.instancePath === instancePath && error.schemaPath === `${schemaPath}/${keyword}`;

  const replacements: Replacement[] = [];
  const add = (message: unknown, isFor: Replacement["isFor"], at = instancePath) => {
    if (typeof message === "string") replacements.push({ message, isFor, instancePath: at });
  };
  for (const [keyword, message] of Object.entries(byKeyword)) add(message, (error) => isOwn(error, keyword));
  for (const [keyword, byName] of Object.entries(byKeyword)) {
    for (const [name, message] of Object.entries(isObject(byName) ? byName : {})) {
      add(message, (error) => isOwn(error, keyword) && error.params[NAMED_BY[keyword] as string] === name);
    }
  }
  for (const [key, message] of Object.entries(isArray ? items : properties)) {
    add(message, (error) => within(error.instancePath, instancePath + step(key)), instancePath + step(key));
  }
  add(fallback, (error) => within(error.instancePath, instancePath) && within(error.schemaPath, schemaPath));
  return replacements;
}
