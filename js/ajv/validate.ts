// One validation: the value goes to the engine, which may ask questions, and the log that comes back is played on it.

import { FILLED, REPORT, UNDEFINED_ITEMS, VALID } from "../host/abi.js";
import { isExact, isInteger } from "../json/numbers.js";
import { callKeyword, complaintOf } from "./custom.js";
import { reword } from "./error-message.js";
import { type Rule, takesData } from "./listing.js";
import { type Run, Words } from "./run.js";
import type { ErrorObject } from "./types.js";
import { errorOf } from "./wording.js";
import { writeAny, writePlain } from "./write.js";

// Validation is synchronous, so runs nest strictly and a question always belongs to the innermost.
let current: Run;

/** Changes the data as the options say, and gives the errors. */
export function errorsOf(run: Run): ErrorObject[] | null {
  const { compiled, data } = run;
  const plain = writePlain(data);
  const outer = current;
  let status: number;
  current = run;
  try {
    status = compiled.backend._run(plain ?? writeAny(compiled, data), plain ? REPORT : REPORT | UNDEFINED_ITEMS);
  } finally {
    current = outer;
  }
  if (status === VALID) return null;
  if (status !== FILLED) return [limitError(run, JSON.parse(compiled.backend._output()).errors[0])];
  const failures = run.read(true);
  const errors = failures ? listErrors(run, failures) : null;
  // The changes that came after the last error are still to be made.
  run.placeAt();
  if (run.isCut) errors?.push(limitError(run, { keyword: "maxErrors", message: "has more errors than are listed" }));
  return errors;
}

function limitError({ given }: Run, { keyword: limit, message }: { keyword: string; message: string }) {
  return { instancePath: given?.instancePath ?? "", schemaPath: "#", keyword: "limit", params: { limit }, message };
}

/** Each failure is five numbers: its rule, the reference that led to that, its place, and two operands. */
function listErrors(run: Run, failures: number[]): ErrorObject[] {
  const { compiled } = run;
  const errors: ErrorObject[] = [];
  /** For each failure, how many errors came before it. */
  const starts: number[] = [];
  for (let at = 0; at < failures.length; at += Words.Failure) {
    const rule = compiled.rules[(failures[at] as number) - 1] as Rule;
    const via = failures[at + 1] ? compiled.rules[(failures[at + 1] as number) - 1] : undefined;
    const place = run.placeAt(failures[at + 2] as number);
    const a = failures[at + 3] as number;
    const b = failures[at + 4] as number;
    starts.push(errors.length);
    const error = errorOf({ rule, via, place, a, b, run });
    const own = rule.definition && run.placeAt(a).errors;
    if (Array.isArray(own)) {
      const { schemaPath, schema, data } = error;
      const shared = { schemaPath, ...("data" in error && { schema, data }) };
      for (const each of own)
        errors.push({ ...each, instancePath: each.instancePath ?? error.instancePath, ...shared } as ErrorObject);
    } else if (rule.keyword === "errorMessage" && !rule.definition) {
      // A message quotes the data as the first `b` events leave it.
      run.placeAt(b - 1);
      for (const each of reword(errors.splice(starts[a] as number), rule.argument, error, place, run))
        errors.push(each);
    } else errors.push(error);
  }
  return errors;
}

/** Answers the engine with a verdict, or with JSON. It asks about a rule at the log's last place, or about a string. */
export function answer(question: number | string): boolean | string {
  if (typeof question === "string") return spellNumber(question) ?? false;
  const run = current;
  const rule = run.compiled.rules[question - 1] as Rule;
  run.read(false);
  const place = run.placeAt();
  if (!takesData(rule, run.compiled.ajv)) return callKeyword(run, rule, rule.argument, place);
  place.argument = place.follow(rule.argument.$data);
  const { value } = place.argument;
  if (value === undefined || (value === false && rule.keyword === "uniqueItems")) return true;
  place.errors = complaintOf(rule, value, run.compiled.ajv);
  if (place.errors) return false;
  return rule.role === "data" ? writeAny(run.compiled, value) : callKeyword(run, rule, value, place);
}

/** The number that a string is coerced to. An integer that a double does not hold would arrive as another, and so has none. */
function spellNumber(text: string): string | undefined {
  const number = Number(text);
  const isWhole = /^\s*0[box]/i.test(text) || isInteger(text);
  const isHeld = Number.isFinite(number) && (!isWhole || Number.isSafeInteger(number) || isExact(text.trim()));
  return isHeld ? `${number}` : undefined;
}
