import {
  aBoolean,
  aCount,
  aFunction,
  aString,
  type Check,
  expect,
  isRecord,
  members,
  oneOf,
  recordOf,
} from "./expect.js";
import type { BuildOptions, CompileOptions, Target } from "./types.js";

export const TARGETS: Target[] = ["wasi", "component", "extism", "http-wasm"];

const aTypeName = oneOf("null", "boolean", "integer", "number", "string", "array", "object");

// A keyword may be an instance of a class, with state of its own, so other members are allowed.
const aKeyword: Check = (value, name) => {
  expect("an object with a validate function", isRecord)(value, name);
  const { validate, type = [], before, after } = value as Record<string, unknown>;
  aFunction(validate, `${name}.validate`);
  for (const typeName of type === "any" ? [] : [type].flat()) aTypeName(typeName, `${name}.type`);
  if (before !== undefined) aString(before, `${name}.before`);
  if (after !== undefined) aString(after, `${name}.after`);
};

const aFormat = expect('a function, or { type: "number", validate }', (value) => {
  const { type, validate } = Object(value) as Record<string, unknown>;
  return typeof value === "function" || (type === "number" && typeof validate === "function");
});

export const optionChecks = {
  dialect: oneOf("draft-04", "draft-06", "draft-07", "2019-09", "2020-12"),
  compat: oneOf("ajv"),
  openapi: members({ version: aString, readOnly: oneOf("refuse", "allow"), responses: aBoolean }),
  onWarning: aFunction,
  strict: aBoolean,
  schemas: expect("an array, or a plain object by URI", (value) => Array.isArray(value) || isRecord(value)),
  loadSchema: aFunction,
  assertFormats: aBoolean,
  formats: recordOf(aFormat),
  keywords: recordOf(aKeyword),
  defaults: aBoolean,
  strip: aBoolean,
  extensions: members({ map: aBoolean, vars: aBoolean, data: aBoolean }),
  messages: recordOf(expect("a string or a function", (value) => ["string", "function"].includes(typeof value))),
  duplicateKeys: oneOf("error", "last"),
  numbers: oneOf("safe", "bigint", "round"),
  trustPatterns: aBoolean,
  limits: members({ maxBytes: aCount, maxDepth: aCount, maxErrors: aCount, maxSteps: aCount, maxMemory: aCount }),
  simd: aBoolean,
  streams: aBoolean,
  target: oneOf(...TARGETS),
} satisfies Record<keyof (CompileOptions & BuildOptions), Check>;

export function checkOptions(options: unknown): void {
  members(optionChecks)(options, "options");
}
