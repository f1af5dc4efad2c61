// The command line's options. One table gives their syntax, their values and their help.

import { parseArgs } from "node:util";

export const misuse = (problem: string) => new Error(`${problem} (see wasmschema --help)`);

export function chosen<T extends string>(name: string, given: string, choices: T[]): T {
  if (choices.includes(given as T)) return given as T;
  throw misuse(`--${name} takes one of ${choices.join(", ")}, not "${given}"`);
}

function counted(given: string, name: string): number {
  if (/^[1-9]\d{0,14}$/.test(given)) return Number(given);
  throw misuse(`--${name} takes a whole number above 0, not "${given}"`);
}

const flag = (help: string) => ({ type: "boolean" as const, takes: "", help, read: () => true });
const text = (takes: string, help: string) => ({
  type: "string" as const,
  takes,
  help,
  read: (given: string) => given,
});
const list = (takes: string, help: string) => ({ ...text(takes, help), multiple: true, read: (all: string[]) => all });
const limit = (what: string) => ({ ...text("N", `the most ${what} for each document`), read: counted });
const choice = <const T extends string>(choices: T[], help: string, usual?: T) => ({
  ...text("WHICH", `${help}: ${choices.map((each) => (each === usual ? `${each} (the default)` : each)).join(", ")}`),
  read: (given: string, name: string) => chosen(name, given, choices),
});

const quiet = { ...flag("print nothing for valid documents"), short: "q" };

/** By the command that has them. */
export const FLAGS = {
  validate: {
    jsonl: flag("one document a line (the default for .jsonl and .ndjson)"),
    yaml: flag("the documents are YAML (the default for .yaml and .yml)"),
    quiet,
  },
  check: { quiet },
  build: {
    out: { ...text("DIR", "the folder to write to"), short: "o" },
    name: text("NAME", "the files' name (default: the schema's)"),
    bundle: text("NAME", "one module, with an export for each schema"),
    format: choice(["esm", "cjs"], "the loader's kind of module", "esm"),
    watch: { ...flag("build again whenever a file changes"), short: "w" },
    check: flag("write nothing; exit with 1 if DIR is out of date"),
    "json-schema": flag("let the validators give their schemas, by Standard JSON Schema"),
    numbers: choice(["safe", "bigint", "round"], "what a value does with an integer too long for a double", "safe"),
    strip: flag("leave the members that a schema does not know out of values"),
    streams: flag("add the code that wasmschema/stream needs"),
    target: list("LIST", "also write modules for other hosts: any of wasi,component,extism,http-wasm"),
    "no-simd": flag("for runtimes without SIMD"),
    openapi: text("API", "write a gateway for this OpenAPI document"),
  },
  "build --openapi": {
    "read-only": choice(["refuse", "allow"], "for a readOnly property that is sent (refused up to OpenAPI 3.0)"),
    "skip-broken": flag("build although operations have faults; those answer 500"),
  },
  all: {
    ref: {
      ...list("[URL=]FILE", "another schema, known by its id or that URL, or a folder; may be repeated"),
      short: "r",
    },
    jsonc: flag("JSON files may have comments and trailing commas"),
    callbacks: text("FILE", "a module that exports custom formats and keywords"),
    dialect: choice(["draft-04", "draft-06", "draft-07", "2019-09", "2020-12"], "for schemas without $schema"),
    compat: choice(["ajv"], "read nullable and discriminator as another library does"),
    strict: flag("fail on any warning about a schema"),
    defaults: flag("fill in default values before judging"),
    "no-assert-formats": flag('make "format" an annotation'),
    "duplicate-keys": choice(["error", "last"], "how a repeated key is read", "error"),
    "trust-patterns": flag("allow patterns whose cost cannot be bounded"),
    "no-map": flag("turn off $map"),
    "no-vars": flag("turn off $vars"),
    "no-data": flag("turn off $data"),
    "max-bytes": limit("bytes"),
    "max-depth": limit("nesting"),
    "max-errors": limit("errors listed"),
    "max-steps": limit("steps"),
    "max-memory": limit("memory"),
    language: choice(["de", "en", "es", "fr"], "the language of messages", "en"),
    json: flag("for programs: one line of JSON for each document"),
    color: choice(["auto", "always", "never"], "when to use colour", "auto"),
    help: { ...flag("show this"), short: "h" },
    version: { ...flag("show the version"), short: "v" },
  },
};

const ALL = { ...FLAGS.validate, ...FLAGS.build, ...FLAGS["build --openapi"], ...FLAGS.all };

export type Values = { [Name in keyof typeof ALL]?: ReturnType<(typeof ALL)[Name]["read"]> };

export function parseFlags(args: string[]): { values: Values; positionals: string[] } {
  let parsed: ReturnType<typeof parseArgs>;
  try {
    parsed = parseArgs({ args, options: ALL, allowPositionals: true });
  } catch (error) {
    // Past its first sentence, Node's message explains `--`.
    const problem = (error as Error).message.replace(/\.\s.*/s, "").replace(/^./, (first) => first.toLowerCase());
    throw misuse(problem.replace(/argument (missing|is ambiguous)$/, "needs a value"));
  }
  const read = ([name, given]: [string, unknown]) => [name, ALL[name as keyof Values].read(given as never, name)];
  return { values: Object.fromEntries(Object.entries(parsed.values).map(read)), positionals: parsed.positionals };
}

export function helpForFlags(): string {
  const lineOf = ([name, { short, takes, help }]: [string, { short?: string; takes: string; help: string }]) => {
    const usage = `${short ? `  -${short},` : "     "} --${name} ${takes}`;
    return `${usage.padEnd(29)}${help.replace(/(?=.{61})(.{1,60}) /g, `$1\n${" ".repeat(29)}`)}\n`;
  };
  const groups = Object.entries(FLAGS);
  return groups
    .map(([command, flags]) => `Options of ${command}:\n${Object.entries(flags).map(lineOf).join("")}`)
    .join("\n");
}
