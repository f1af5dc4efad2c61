import { parseArgs } from "node:util";
import type { BuildOptions, Dialect } from "../engine/types.js";
import de from "../messages/de.js";
import es from "../messages/es.js";
import fr from "../messages/fr.js";
import type { Style } from "./reporter.js";

export const HELP = `Validate JSON against a JSON Schema, or build a schema into a WebAssembly module.

Usage:
  wasmschema validate SCHEMA [FILE...]   validate the files, or standard input
  wasmschema build SCHEMA -o DIR         write a module, its loader and TypeScript types

Options of validate:
      --jsonl                one document a line (the default for .jsonl and .ndjson)
  -q, --quiet                print nothing for valid documents

Options of build:
  -o, --out DIR              the folder to write to
      --name NAME            the files' name (default: the schema's)
      --no-simd              for runtimes without SIMD

Options of both:
  -r, --ref FILE             another schema, known by its id; may be repeated.
                             Relative references are found beside the schema
      --dialect NAME         for schemas without $schema: draft-04, draft-06,
                             draft-07, 2019-09 or 2020-12
      --defaults             fill in default values before judging
      --no-assert-formats    make "format" an annotation
      --duplicate-keys last  read a repeated key as JSON.parse does (default: error)
      --trust-patterns       allow patterns whose cost cannot be bounded
      --no-map, --no-vars, --no-data
                             turn off $map, $vars or $data
      --max-bytes N, --max-depth N, --max-errors N, --max-steps N
                             limits for each document
      --language CODE        messages in de, en, es or fr
      --json                 for programs: one line of JSON for each document
      --color WHEN           auto, always or never
  -h, --help                 show this
  -v, --version              show the version

Exit status: 0 valid, 1 invalid, 2 could not run.

Examples:
  wasmschema validate user.schema.json users/*.json
  gunzip -c events.jsonl.gz | wasmschema validate event.json --jsonl
  wasmschema build signup.json -o src/generated
`;

export interface SchemaCommand {
  schema: string;
  refs: string[];
  options: BuildOptions;
  style: Style;
}

export interface ValidateCommand extends SchemaCommand {
  name: "validate";
  files: string[];
  lines: boolean;
}

export interface BuildCommand extends SchemaCommand {
  name: "build";
  folder: string;
  stem: string | undefined;
}

export type Command = { name: "help" } | { name: "version" } | ValidateCommand | BuildCommand;

const flag = { type: "boolean" } as const;
const text = { type: "string" } as const;

const OWN = {
  validate: { jsonl: flag, quiet: { ...flag, short: "q" } },
  build: { out: { ...text, short: "o" }, name: text, "no-simd": flag },
} as const;

const OPTIONS = {
  ...OWN.validate,
  ...OWN.build,
  ref: { ...text, short: "r", multiple: true },
  dialect: text,
  defaults: flag,
  "no-assert-formats": flag,
  "duplicate-keys": text,
  "trust-patterns": flag,
  "no-map": flag,
  "no-vars": flag,
  "no-data": flag,
  "max-bytes": text,
  "max-depth": text,
  "max-errors": text,
  "max-steps": text,
  language: text,
  json: flag,
  color: text,
  help: { ...flag, short: "h" },
  version: { ...flag, short: "v" },
} as const;

const DIALECTS: Dialect[] = ["draft-04", "draft-06", "draft-07", "2019-09", "2020-12"];
const LANGUAGES = { de, en: {}, es, fr };

function misuse(problem: string): Error {
  return new Error(`${problem} (see wasmschema --help)`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // Past its first sentence, Node's message explains `--`.
    throw misuse((error as Error).message.replace(/\.\s.*/s, "").replace(/^./, (first) => first.toLowerCase()));
  }
}

type Values = ReturnType<typeof parse>["values"];

export function parseCommand(args: string[]): Command {
  const { values, positionals } = parse(args);
  const [name, schema, ...files] = positionals;
  if (values.help || name === "help") return { name: "help" };
  if (values.version) return { name: "version" };
  if (name === undefined) throw misuse("expected a command: validate or build");
  if (name !== "validate" && name !== "build") throw misuse(`unknown command "${name}"; expected validate or build`);
  if (schema === undefined) throw misuse(`${name} needs a schema file`);
  const other = name === "build" ? "validate" : "build";
  const stray = Object.keys(OWN[other]).find((option) => option in values);
  if (stray) throw misuse(`--${stray} is an option of ${other}, not of ${name}`);

  const color = choice(values, "color", ["auto", "always", "never"]) ?? "auto";
  const style = { json: values.json ?? false, quiet: values.quiet ?? false, color };
  const shared = { schema, refs: values.ref ?? [], options: schemaOptions(values), style };
  if (name === "validate") return { name, ...shared, files: inputs(schema, files), lines: values.jsonl ?? false };
  if (files.length > 0) throw misuse("build takes one schema; give others with --ref");
  if (!values.out) throw misuse("build needs a folder to write to: -o DIR");
  if (values.name !== undefined && !/^\w[\w.-]*$/.test(values.name)) {
    throw misuse('--name takes ASCII letters, digits, "_", "." and "-"');
  }
  return { name, ...shared, folder: values.out, stem: values.name };
}

function inputs(schema: string, files: string[]): string[] {
  if (files.length === 0 && process.stdin.isTTY)
    throw misuse('validate needs files, a pipe, or "-" to type a document');
  const all = files.length > 0 ? files : ["-"];
  if ([schema, ...all].filter((file) => file === "-").length > 1) throw misuse("standard input can be read only once");
  return all;
}

function schemaOptions(values: Values): BuildOptions {
  return {
    dialect: choice(values, "dialect", DIALECTS),
    defaults: values.defaults,
    assertFormats: !values["no-assert-formats"],
    duplicateKeys: choice(values, "duplicate-keys", ["error", "last"]),
    trustPatterns: values["trust-patterns"],
    extensions: { map: !values["no-map"], vars: !values["no-vars"], data: !values["no-data"] },
    limits: {
      maxBytes: count(values, "max-bytes"),
      maxDepth: count(values, "max-depth"),
      maxErrors: count(values, "max-errors"),
      maxSteps: count(values, "max-steps"),
    },
    messages: LANGUAGES[choice(values, "language", ["de", "en", "es", "fr"]) ?? "en"],
    simd: !values["no-simd"],
  };
}

function choice<const T extends string>(values: Values, option: keyof Values, choices: T[]): T | undefined {
  const value = values[option] as T | undefined;
  if (value === undefined || choices.includes(value)) return value;
  throw misuse(`--${option} takes one of ${choices.join(", ")}, not "${value}"`);
}

function count(values: Values, option: keyof Values): number | undefined {
  const value = values[option] as string | undefined;
  if (value === undefined) return undefined;
  if (/^[1-9]\d{0,14}$/.test(value)) return Number(value);
  throw misuse(`--${option} takes a whole number above 0, not "${value}"`);
}
