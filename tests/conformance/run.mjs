// Runs the conformance cases against a JavaScript host. It imports nothing of Node's, so the same file serves
// Node, a browser and workerd.
//
//   const bundle = JSON.parse(text);  // the file that `make build/conformance-cases.json` writes
//   const engine = await loadEngine();
//   const outcome = await run(bundle, { compile: (schema, options) => engine.compile(schema, options) });
//   const outcome = await run(bundle, {
//     build: (schema, options, group) => engine.build(schema, options),
//     instantiate,
//   });
//   assert.deepEqual(outcome.failures, []);
//
// Add `lite: true` to a target that compiles with the lite engine, and `bare: true` to one that takes only JSON texts.
//
// Any of these functions may be async. Where wasm cannot be compiled at run time, build the modules beforehand with
// `engine.build(group.schema, optionsOf(group))` for each group that has neither `faults` nor `refusal`, and let
// `build` look one up by `group.index`. To run a part, pass `{ groups: bundle.groups.filter(…) }`.
//
// The bundle holds every schema and document as text, so that no number passes through a double, and with each
// test what the native core answered. A target passes a test by giving the expected verdict and that same answer.

import { formats, keywords } from "./callbacks.mjs";

/**
 * @returns {Promise<{
 *   rows: Record<string, { passed: number, failed: number, refused: number }>,
 *   passed: number,
 *   failures: string[],
 * }>} counts by `group.row`, their sum, and a line for each failed test
 */
export async function run(bundle, target) {
  const outcome = { rows: {}, passed: 0, failures: [] };
  for (const group of bundle.groups) {
    outcome.rows[group.row] ??= { passed: 0, failed: 0, refused: 0 };
    for (const [description, mark, reason] of await runGroup(group, target)) {
      outcome.rows[group.row][mark]++;
      if (mark === "passed") outcome.passed++;
      if (mark === "failed") outcome.failures.push(`${group.file}: ${group.description}: ${description}: ${reason}`);
    }
  }
  return outcome;
}

/** The options that a group's schema is compiled or built with, its callbacks included. */
export function optionsOf(group) {
  // The cases judge digits, which a JavaScript value may not hold.
  const options = { numbers: "round", ...group.options, onWarning() {} };
  if (group.schemas) options.schemas = group.schemas;
  if (options.formats) options.formats = mapValues(options.formats, (callback) => formats[callback]);
  if (options.keywords) {
    options.keywords = mapValues(options.keywords, ({ callback, ...rest }) => ({
      ...rest,
      validate: keywords[callback],
    }));
  }
  return options;
}

async function runGroup(group, target) {
  const standalone = "build" in target;
  const faults = target.lite ? faultsInLite(group) : (group.faults ?? (standalone ? group.refusal : undefined));
  const markAll = (mark, reason) => group.tests.map((test) => [test.description, mark, reason]);

  let validator;
  try {
    validator = await open(group, target);
  } catch (error) {
    if (!faults || !sameFaults(error.faults, faults)) return markAll("failed", `threw ${error}`);
    return markAll(group.faults ? "passed" : "refused");
  }
  try {
    if (faults) return markAll("failed", "the schema was accepted");
    if (!standalone && !sameFaults(validator.warnings, group.warnings ?? [])) {
      return markAll("failed", `the warnings are ${JSON.stringify(validator.warnings)}`);
    }
    const misjudged = target.bare ? [] : misjudgedAsValues(validator, group.tests);
    if (misjudged.length > 0) return markAll("failed", `as a value, ${misjudged[0]} has another verdict than as JSON`);
    return group.tests.map((test) => [test.description, ...runTest(validator, test)]);
  } finally {
    validator.dispose();
  }
}

/** The lite engine refuses the backreferences that a standalone module does, and those that no engine takes. */
function faultsInLite({ faults, refusal }) {
  const isBackreference = ({ message }) => /(has a|match the) backreference/.test(message);
  const message = "the pattern has a backreference, which the lite engine cannot match";
  const expected = faults ?? refusal?.filter(isBackreference) ?? [];
  if (expected.length === 0) return undefined;
  return expected.map((fault) => (isBackreference(fault) ? { ...fault, message } : fault));
}

async function open(group, target) {
  const options = optionsOf(group);
  if (!("build" in target)) return target.compile(group.schema, options, group);
  const module = await target.build(group.schema, options, group);
  return target.instantiate(module, { formats: options.formats, keywords: options.keywords });
}

// The package abridges values while most of them pass, so a valid one goes before each of the others, many times.
function misjudgedAsValues(validator, tests) {
  const values = tests.flatMap(({ text }) => (text?.length < 2000 ? asValue(text) : []));
  const verdicts = values.map((value) => validator.isValidJSON(JSON.stringify(value)));
  const valid = verdicts.indexOf(true);
  return values.flatMap((value, index) => {
    for (let pass = 0; valid >= 0 && pass < (index === 0 ? 300 : 3); pass++) validator.isValid(values[valid]);
    return validator.isValid(value) === verdicts[index] ? [] : [JSON.stringify(value)];
  });
}

/** Gives the text's value in a list, which is empty if the text is not JSON or has a number too large for JavaScript. */
function asValue(text) {
  try {
    const members = [];
    const value = JSON.parse(text, (_name, member) => members.push(member) && member);
    return members.includes(Infinity) || members.includes(-Infinity) ? [] : [value];
  } catch {
    return [];
  }
}

function runTest(validator, test) {
  const input = test.hex === undefined ? test.text : Uint8Array.from(test.hex.match(/../g), (h) => parseInt(h, 16));
  try {
    const result = validator.validateJSON(input);
    if (validator.isValidJSON(input) !== result.valid) return ["failed", "the verdict alone differs from the report"];
    if (result.valid !== test.valid) return ["failed", `valid is ${result.valid}`];

    for (const answer of [result, ...repeated(validator, input, result)]) {
      const [got, want] = comparable(answer, test);
      if (got !== want) return ["failed", `got ${got}, natively ${want}`];
    }
    return ["passed"];
  } catch (error) {
    return ["failed", `threw ${error}`];
  }
}

// The package learns the words of a failure from its report, and the next time builds it from issue records.
function repeated(validator, input, result) {
  if (result.valid || "output" in result || result.errors[0].code === "LIMIT_EXCEEDED") return [];
  return [validator.validateJSON(input)];
}

// A host of the bare ABI gives the module's own text as `output`, which must match byte for byte. The package gives
// parsed values, so there the native text is parsed too.
function comparable(result, test) {
  if ("output" in result) return [result.output, test.output];
  if (result.valid) {
    const document = test.output ?? test.text ?? "";
    return [JSON.stringify(result.value), JSON.stringify(JSON.parse(document.replace(/^\uFEFF/, "")))];
  }
  return [{ ...result, errors: result.errors.map(asReported) }, JSON.parse(test.output)].map((r) => JSON.stringify(r));
}

/** An issue with its hidden mark as the member that a report has. */
function asReported({ causes, ...members }, index, issues) {
  const worded = Symbol.for("wasmschema.worded") in issues[index] || undefined;
  return { ...members, worded, causes: causes?.map(asReported) };
}

function sameFaults(got, want) {
  const essence = (faults) => JSON.stringify(faults?.map(({ location, message }) => [location, message]));
  return essence(got) === essence(want);
}

function mapValues(record, change) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
