// One validation: the value goes to the engine, which may ask questions, and the log that comes back is played on it.

import { FILLED, REPORT, UNDEFINED_ITEMS, VALID } from "../host/abi.js";
import { isExact, isInteger } from "../json/numbers.js";
import { callKeyword, suits } from "./custom.js";
import { reword } from "./error-message.js";
import type { Compiled, Rule } from "./listing.js";
import { Log, Words } from "./log.js";
import type { ErrorObject } from "./types.js";
import { errorOf } from "./wording.js";
import { writeAny, writePlain } from "./write.js";

interface Run {
  compiled: Compiled;
  data: unknown;
  given: Log["given"];
  /** The `this` of custom keywords. */
  context: unknown;
  log: Log | undefined;
}

// Validation is synchronous, so runs nest strictly and a question always belongs to the innermost.
let current: Run;

/** Changes the data as the options say, and gives the errors. */
export function run(compiled: Compiled, data: unknown, given: Log["given"], context: unknown): ErrorObject[] | null {
  const plain = writePlain(data);
  const outer = current;
  const started: Run = { compiled, data, given, context, log: undefined };
  let status: number;
  current = started;
  try {
    status = compiled.backend._run(plain ?? writeAny(compiled, data), plain ? REPORT : REPORT | UNDEFINED_ITEMS);
  } finally {
    current = outer;
  }
  if (status === VALID) return null;
  if (status !== FILLED) return [limitError(given, JSON.parse(compiled.backend._output()).errors[0])];
  const log = (started.log ?? new Log(compiled, data, given)).read(true);
  const errors = log.failures ? listErrors(log, log.failures) : null;
  log.placeAt();
  if (log.isCut) errors?.push(limitError(given, { keyword: "maxErrors", message: "has more errors than are listed" }));
  return errors;
}

function limitError(given: Log["given"], { keyword: limit, message }: { keyword: string; message: string }) {
  return { instancePath: given?.instancePath ?? "", schemaPath: "#", keyword: "limit", params: { limit }, message };
}

/** Each failure is five numbers: its rule, the reference that led to that, its place, and two operands. */
function listErrors(log: Log, failures: number[]): ErrorObject[] {
  const { compiled } = log;
  const errors: ErrorObject[] = [];
  /** For each failure, how many errors came before it. */
  const starts: number[] = [];
  for (let at = 0; at < failures.length; at += Words.Failure) {
    const rule = compiled.rules[(failures[at] as number) - 1] as Rule;
    const via = failures[at + 1] ? compiled.rules[(failures[at + 1] as number) - 1] : undefined;
    const place = log.placeAt(failures[at + 2] as number);
    const a = failures[at + 3] as number;
    const b = failures[at + 4] as number;
    starts.push(errors.length);
    const error = errorOf({ rule, via, place, a, b, log });
    const own = rule.definition && log.placeAt(a).errors;
    if (Array.isArray(own)) {
      const { schemaPath, schema, data } = error;
      const shared = { schemaPath, ...("data" in error && { schema, data }) };
      for (const each of own)
        errors.push({ ...each, instancePath: each.instancePath ?? error.instancePath, ...shared } as ErrorObject);
    } else if (rule.keyword === "errorMessage" && !rule.definition) {
      log.placeAt(b - 1);
      for (const each of reword(errors.splice(starts[a] as number), rule.argument, error, place, log))
        errors.push(each);
    } else errors.push(error);
  }
  return errors;
}

/** Answers the engine with a verdict, or with JSON. It asks about a rule at the log's last place, or about a string. */
export function answer(question: number | string): boolean | string {
  if (typeof question === "string") return spellNumber(question) ?? false;
  const { compiled, data, given, context } = current;
  const log = current.log ?? new Log(compiled, data, given);
  current.log = log;
  const rule = compiled.rules[question - 1] as Rule;
  const place = log.read(false).placeAt();
  if (rule.role !== "data") return callKeyword(rule, place, compiled, context, given?.rootData ?? data);
  place.argument = place.follow(rule.argument.$data);
  const { value } = place.argument;
  if (value === undefined || (value === false && rule.keyword === "uniqueItems")) return true;
  return suits(rule, place, compiled.ajv) && writeAny(compiled, value);
}

/** The number that a string is coerced to. An integer that a double does not hold would arrive as another, and so has none. */
function spellNumber(text: string): string | undefined {
  const number = Number(text);
  const isWhole = /^\s*0[box]/i.test(text) || isInteger(text);
  const isHeld = Number.isFinite(number) && (!isWhole || Number.isSafeInteger(number) || isExact(text.trim()));
  return isHeld ? `${number}` : undefined;
}
