// How each validator is called. This file also runs in the browser and in workerd.
//
// A contestant takes a set and gives, for each task, one or more functions that return the verdict; the fastest counts.
//   verdict  UTF-8 bytes to a verdict
//   errors   the bytes of an invalid document to all its errors
//   parse    bytes to a verdict and a JavaScript value
//   filled   the same with defaults filled in. It returns the value, so that the filling can be checked
//   objects  a JavaScript value to a verdict
//   result   a JavaScript value to a result, which would have the errors

import { Validator as CfWorker } from "@cfworker/json-schema";
import Ajv07 from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { Validator as Ata } from "ata-validator";
import { Compile } from "typebox/compile";
import { loadEngine } from "wasmschema";
import { loadEngine as loadLite } from "wasmschema/lite";
import { instantiate } from "wasmschema/standalone";

const decoder = new TextDecoder();
// Node's Buffer decodes faster than its TextDecoder.
const decode = globalThis.Buffer ? (bytes) => bytes.toString() : (bytes) => decoder.decode(bytes);
const parse = (bytes) => JSON.parse(decode(bytes));

/** Formats are checked in request bodies. The corpus has documents that do not keep to theirs. */
const checksFormats = ({ group }) => group === "requests";

export const optionsFor = (set, task) => ({
  assertFormats: checksFormats(set),
  defaults: task === "filled",
  onWarning() {},
});
export const moduleFile = (task) => (task === "filled" ? "filled.wasm" : "module.wasm");

export function draftOf(schemaText) {
  const uri = JSON.parse(schemaText).$schema ?? "2020-12";
  return uri.match(/draft-0(\d)/)?.[1] ?? uri.match(/20\d\d-\d\d/)[0];
}

/** An Ajv for the schema. Unicode patterns are turned off only for a schema that does not compile with them. */
export function newAjv(schemaText, options) {
  const Ajv = { 4: Ajv04, "2019-09": Ajv2019, "2020-12": Ajv2020 }[draftOf(schemaText)] ?? Ajv07;
  const ajv = new Ajv({
    strict: false,
    validateFormats: false,
    unicodeRegExp: patternsAreUnicode(schemaText),
    ...options,
  });
  return options?.validateFormats ? addFormats(ajv) : ajv;
}

export const compileWithAjv = (schemaText, options) => newAjv(schemaText, options).compile(JSON.parse(schemaText));

function patternsAreUnicode(schemaText) {
  try {
    JSON.parse(schemaText, (key, value) => {
      if (key === "pattern" && typeof value === "string") new RegExp(value, "u");
      if (key === "patternProperties") for (const pattern of Object.keys(value)) new RegExp(pattern, "u");
      return value;
    });
    return true;
  } catch {
    return false;
  }
}

/** For the peers that have no switch for formats. */
export function schemaOf(set) {
  if (checksFormats(set)) return JSON.parse(set.schema);
  return JSON.parse(set.schema, (key, value) => (key === "format" && typeof value === "string" ? undefined : value));
}

/** The tasks of a peer that judges JavaScript values. */
export function afterParsing(isValid, errorsOf) {
  const verdict = (bytes) => isValid(parse(bytes));
  const errors = (bytes) => errorsOf(parse(bytes)).length === 0;
  return { verdict, parse: verdict, objects: isValid, result: isValid, errors };
}

/** The task of a peer that fills in the value that it judges. */
const fillingInPlace = (isValid) => (bytes) => {
  const value = parse(bytes);
  return isValid(value) && value;
};

function ours(validator) {
  return {
    verdict: validator.isValidJSON,
    errors: (bytes) => validator.validateJSON(bytes).errors.length === 0,
    parse: (bytes) => validator.validateJSON(bytes).value !== undefined,
    filled: (bytes) => validator.validateJSON(bytes).value,
    objects: validator.isValid,
    result: (value) => validator.validate(value).valid,
  };
}

function ata(set, task) {
  const options = { assertFormat: checksFormats(set), useDefaults: task === "filled", richErrors: false };
  const validator = new Ata(JSON.parse(set.schema), options);
  const tasks = afterParsing(
    (value) => validator.isValidObject(value),
    (value) => validator.validate(value).errors,
  );
  return {
    ...tasks,
    verdict: [tasks.verdict, (bytes) => validator.isValidJSON(decode(bytes))],
    filled: fillingInPlace((value) => validator.validate(value).valid),
  };
}

/** The last release as two more contestants, given its own functions and its engine. */
export const released = ({ instantiate, loadEngine }, engine) => ({
  "standalone, released": async ({ releasedModule }) => ours(await instantiate(releasedModule)),
  "engine, released": async (set) => ours((await loadEngine(engine)).compile(set.schema, optionsFor(set))),
});

export const contestants = {
  standalone: async ({ module }) => ours(await instantiate(module)),
  engine: async (set, task) => ours((await loadEngine()).compile(set.schema, optionsFor(set, task))),
  lite: async (set, task) => ours((await loadLite()).compile(set.schema, optionsFor(set, task))),
  Ajv(set, task) {
    const options = {
      allErrors: task === "errors",
      useDefaults: task === "filled",
      validateFormats: checksFormats(set),
    };
    const validate = compileWithAjv(set.schema, options);
    const tasks = afterParsing(validate, (value) => (validate(value) ? [] : validate.errors));
    return { ...tasks, filled: fillingInPlace(validate) };
  },
  TypeBox(set) {
    const validator = Compile(schemaOf(set));
    return afterParsing(
      (value) => validator.Check(value),
      (value) => validator.Errors(value),
    );
  },
  ata,
  "ata, no eval": ata,
  cfworker(set, task) {
    const validator = new CfWorker(schemaOf(set), draftOf(set.schema).replace("6", "7"), task !== "errors");
    return afterParsing(
      (value) => validator.validate(value).valid,
      (value) => validator.validate(value).errors,
    );
  },
};
