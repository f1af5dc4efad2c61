import { TARGETS } from "../../js/engine/options.js";
import type { BuildOptions } from "../../js/engine/types.js";
import de from "../../js/messages/de.js";
import es from "../../js/messages/es.js";
import fr from "../../js/messages/fr.js";
import { isStem } from "../build/names.js";
import { chosen, FLAGS, helpForFlags, misuse, parseFlags, type Values } from "./flags.js";

export const help = () => `Validate JSON or YAML against a JSON Schema, or build schemas into WebAssembly modules.

Usage:
  wasmschema validate SCHEMA [FILE...]   validate the files, or standard input
  wasmschema build SCHEMA... -o DIR      write a module, loaders and types for each
  wasmschema build --openapi API -o DIR  write a gateway for an OpenAPI document
  wasmschema check FILE...               list the faults and warnings of schemas
                                         and OpenAPI documents

Files may be folders, or globs such as "schemas/**/*.json"; "!GLOB" leaves files out.
A schema may be a part of a file, such as "api.json#/$defs/User". Relative references
are found beside the schema.

${helpForFlags()}
Exit status: 0 valid, 1 invalid, 2 could not run.

Examples:
  wasmschema validate user.schema.json users/*.json
  gunzip -c events.jsonl.gz | wasmschema validate event.json --jsonl
  wasmschema build signup.json -o src/generated
  wasmschema build "schemas/*.yaml" -o src/generated --bundle forms --watch
`;

/** Each command's reading of its files, of which there is at least one, and of its own options. */
const COMMANDS = { validate: validateCommand, build: buildCommand, check: checkCommand };

export type ValidateCommand = ReturnType<typeof validateCommand>;
export type BuildCommand = ReturnType<typeof buildCommand>;
export type CheckCommand = ReturnType<typeof checkCommand>;
export type Command = { name: "help" } | { name: "version" } | ValidateCommand | BuildCommand | CheckCommand;

export function parseCommand(args: string[]): Command {
  const { values, positionals } = parseFlags(args);
  const [name, ...files] = positionals;
  if (values.help || name === "help") return { name: "help" };
  if (values.version) return { name: "version" };
  const expected = "validate, build or check";
  if (name === undefined) throw misuse(`expected a command: ${expected}`);
  if (!Object.hasOwn(COMMANDS, name)) throw misuse(`unknown command "${name}"; expected ${expected}`);
  const command = name as keyof typeof COMMANDS;
  const isGateway = command === "build" && values.openapi !== undefined;
  if (isGateway) files.push(values.openapi as string);
  if (files.length === 0) throw misuse(`${name} needs a schema file`);
  const allowed = { ...FLAGS.all, ...FLAGS[command], ...(isGateway && FLAGS["build --openapi"]) };
  for (const [other, flags] of Object.entries(FLAGS)) {
    const stray = Object.keys(flags).find((flag) => flag in values && !(flag in allowed));
    if (stray) throw misuse(`--${stray} is an option of ${other}, not of ${name}`);
  }
  return COMMANDS[command](files, values);
}

function validateCommand([schema = "", ...given]: string[], values: Values) {
  if (given.length === 0 && process.stdin.isTTY)
    throw misuse('validate needs files, a pipe, or "-" to type a document');
  const files = given.length > 0 ? given : ["-"];
  if ([schema, ...files].filter((file) => file === "-").length > 1)
    throw misuse("standard input can be read only once");
  return { name: "validate" as const, ...shared(values), schema, files, syntax: eitherOf(values, "jsonl", "yaml") };
}

function checkCommand(files: string[], values: Values) {
  return { name: "check" as const, ...shared(values), files };
}

function buildCommand(schemas: string[], values: Values) {
  const { out: folder, name: stem, bundle, format = "esm", target = [], openapi } = values;
  if (!folder) throw misuse("build needs a folder to write to: -o DIR");
  const naming = eitherOf(values, "name", "bundle");
  if (naming && !isStem(stem ?? `${bundle}`)) throw misuse(`--${naming} takes ASCII letters, digits, "_", "." and "-"`);
  const mode = eitherOf(values, "watch", "check");
  if (mode === "watch" && schemas.includes("-")) throw misuse("standard input cannot be watched");
  // A target's interface has no way to say which of several schemas is meant.
  for (const flag of ["bundle", "openapi"] as const) eitherOf(values, "target", flag);
  if (openapi && schemas.length > 1)
    throw misuse("--openapi takes one document, and finds the files that it refers to");
  // A gateway forwards a body as it came, and a document states its own dialect.
  for (const flag of ["bundle", "defaults", "json-schema", "dialect", "numbers", "streams", "strip"] as const) {
    eitherOf(values, "openapi", flag);
  }
  return {
    name: "build" as const,
    ...shared(values),
    schemas,
    folder,
    stem,
    bundle,
    format,
    mode,
    targets: target.flatMap((list) => list.split(",")).map((name) => chosen("target", name.trim(), TARGETS)),
    jsonSchema: values["json-schema"],
    gateway: openapi === undefined ? undefined : { readOnly: values["read-only"], skipBroken: values["skip-broken"] },
  };
}

/** Which of two options that exclude each other was given. */
function eitherOf<const T extends keyof Values>(values: Values, first: T, second: T): T | undefined {
  if (first in values && second in values) throw misuse(`--${first} and --${second} do not go together`);
  return [first, second].find((option) => option in values);
}

/** What every command has. */
function shared(values: Values) {
  const { ref: refs = [], jsonc = false, callbacks, json = false, quiet = false, color = "auto" } = values;
  const options: BuildOptions = {
    dialect: values.dialect,
    compat: values.compat,
    strict: values.strict,
    defaults: values.defaults,
    assertFormats: !values["no-assert-formats"],
    duplicateKeys: values["duplicate-keys"],
    trustPatterns: values["trust-patterns"],
    extensions: { map: !values["no-map"], vars: !values["no-vars"], data: !values["no-data"] },
    limits: {
      maxBytes: values["max-bytes"],
      maxDepth: values["max-depth"],
      maxErrors: values["max-errors"],
      maxSteps: values["max-steps"],
      maxMemory: values["max-memory"],
    },
    messages: { de, en: {}, es, fr }[values.language ?? "en"],
    strip: values.strip,
    numbers: values.numbers,
    streams: values.streams,
    simd: !values["no-simd"],
  };
  return { refs, jsonc, callbacks, options, style: { json, quiet, color } };
}
