import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import path from "node:path";
import { expectInput } from "../../js/engine/tiered.js";
import { descriptionOf } from "../../js/host/description.js";
import type { Issue, Validator } from "../../js/host/types.js";
import { YAMLError } from "../../js/yaml/error.js";
import { Source } from "../diagnostics/source.js";
import { documentsOf, type FileDocument, jsonDocument, topOf } from "../files/documents.js";
import { expand, matches, splitFragment } from "../files/globs.js";
import { type Chunks, displayName, readChunks, readFileStart, readStart, type Start } from "../files/input.js";
import { LineSplitter } from "../files/lines.js";
import { type Syntax, syntaxOf } from "../files/syntax.js";
import { loadCallbacks } from "../schemas/callbacks.js";
import { expandRefs } from "../schemas/refs.js";
import { SchemaFiles, startCompiler } from "../schemas/schema-files.js";
import type { ValidateCommand } from "./arguments.js";
import { startsArray, validateLongArray } from "./long-array.js";
import { setOtherBudgets } from "./optimiser.js";
import { INVALID } from "./outcome.js";
import { counted, type Reporter } from "./reporter.js";
import type { Secrets } from "./secrets.js";
import { Tally } from "./tally.js";

interface Job {
  validator: Validator;
  maxBytes: number;
  reporter: Reporter;
}

export async function validate(command: ValidateCommand, reporter: Reporter): Promise<number> {
  const job = await prepare(command, reporter);
  const tally = new Tally(reporter);
  const files = await expand(command.files, {
    match: (pattern) => dataFiles(pattern, command.schema),
    onEmpty: (error, pattern) => tally.fail(error, pattern),
  });
  for (const file of files) {
    try {
      const verdict = validateFile(file, command.syntax ?? syntaxOf(file, command.jsonc), job);
      tally.add(typeof verdict === "boolean" ? verdict : await verdict);
    } catch (error) {
      tally.fail(error, file);
    }
    if (reporter.isDue) await reporter.flush();
  }
  return tally.conclude();
}

async function prepare(command: ValidateCommand, reporter: Reporter): Promise<Job> {
  const callbacks = await loadCallbacks(command.callbacks);
  // No value is handed to anyone, so numbers are judged by their digits alone.
  const options = { ...command.options, ...callbacks, numbers: "round" as const };
  const refs = await expandRefs(command.refs, expand);
  const schemas = new SchemaFiles(await startCompiler(), { options, refs, jsonc: command.jsonc });
  setOtherBudgets();
  const { root, validator, warnings } = await schemas.load(command.schema);
  const { maxBytes, checksNothing } = descriptionOf(validator);
  reporter.warnings(warnings);
  if (checksNothing) refuseData(root, command.schema);
  return { validator, maxBytes, reporter };
}

/** Given as the schema, a data file has only unknown keywords, and would pass everything. `true` and `{}` are meant to. */
function refuseData(root: FileDocument, file: string): void {
  const members = topOf(root);
  if (Object.keys(members).length === 0) return;
  const definitions = ["$defs", "definitions"].find((keyword) => keyword in members);
  const advice = definitions
    ? `to use one of its definitions, give ${file}#/${definitions}/NAME`
    : "the schema comes first, as in: wasmschema validate SCHEMA FILE...";
  throw new Error(`${displayName(file)} checks nothing, so every document would pass; ${advice}`);
}

/** A folder of documents often holds their schema too, which is not one of them. */
async function dataFiles(pattern: string, schema: string): Promise<string[]> {
  const files = await matches(pattern);
  const own = path.resolve(splitFragment(schema)[0]);
  return existsSync(pattern) ? files.filter((file) => path.resolve(file) !== own) : files;
}

/** Reports on one document, and gives the number of its errors. */
function judge(document: FileDocument, { validator, reporter }: Job): number {
  const result = validator.isValidJSON(document.json) ? undefined : validator.validateJSON(document.json);
  if (!result || result.valid) {
    reporter.valid(document.source.name, document);
    return 0;
  }
  // Known at once, in case the reader of the output leaves before the end.
  process.exitCode ||= INVALID;
  reporter.invalid(document, result, descriptionOf(validator).secrets);
  return result.errors.length;
}

function concludeOne(name: string, errors: number, { reporter }: Job): boolean {
  reporter.verdict(name, errors === 0, errors === 0 ? undefined : counted(errors, "error"));
  return errors === 0;
}

function concludeMany(name: string, invalid: number, documents: number, { reporter }: Job): boolean {
  reporter.verdict(name, invalid === 0, `${invalid > 0 ? `${invalid} of ` : ""}${counted(documents, "document")}`);
  return invalid === 0;
}

/** A valid file of JSON needs no promise, which would take longer than judging a small one. */
function validateFile(file: string, syntax: Syntax, job: Job): boolean | Promise<boolean> {
  if (syntax === "jsonl") return validateLines(file, job);
  if (file !== "-") return validateStart(file, readFileStart(file, job.maxBytes), syntax, job);
  return readStart(file, job.maxBytes).then((read) => validateStart(displayName(file), read, syntax, job));
}

function validateStart(name: string, { start, rest }: Start, syntax: Syntax, job: Job): boolean | Promise<boolean> {
  if (rest) return validateLongFile(new Source(name, start), rest, syntax, job);
  expectInput(job.validator, start.length);
  if (syntax !== "json" || !job.validator.isValidJSON(start))
    return validateDocuments(new Source(name, start), syntax, job);
  job.reporter.valid(name);
  return concludeOne(name, 0, job);
}

/** A file over the limit has been cut short. Unless it can be read item by item, it is refused by its length. */
async function validateLongFile(source: Source, rest: Chunks, syntax: Syntax, job: Job): Promise<boolean> {
  if (syntax === "json" && startsArray(source.bytes))
    return validateLongArray(source, rest, job.validator, job.reporter);
  await rest.return(undefined);
  return concludeOne(source.name, judge(jsonDocument(source), job), job);
}

async function validateDocuments(source: Source, syntax: Syntax, job: Job): Promise<boolean> {
  let documents: FileDocument[];
  try {
    documents = await documentsOf(source, syntax, "keep");
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    const { secrets } = descriptionOf(job.validator);
    job.reporter.invalid(jsonDocument(source), { valid: false, errors: [yamlIssue(error, source, secrets)] }, secrets);
    return concludeOne(source.name, 1, job);
  }
  const errors = documents.map((document) => judge(document, job));
  if (errors.length === 1) return concludeOne(source.name, errors[0] as number, job);
  return concludeMany(source.name, errors.filter(Boolean).length, errors.length, job);
}

function yamlIssue({ message, mend, span }: YAMLError, source: Source, secrets: Secrets): Issue {
  const place = { path: [], pointer: "", schemaLocation: "", params: { ...source.position(span[0]) }, span };
  // The parser may quote the text at fault, such as a password that begins with an asterisk.
  if (secrets) message = "cannot be read as YAML";
  return { code: "INVALID_YAML", keyword: "", message: mend ? `${message}; ${mend}` : message, ...place };
}

async function validateLines(file: string, job: Job): Promise<boolean> {
  const { reporter } = job;
  const name = displayName(file);
  const size = file === "-" ? 0 : ((await stat(file).catch(() => undefined))?.size ?? 0);
  let read = 0;
  let documents = 0;
  let invalid = 0;
  const lines = new LineSplitter(job.maxBytes, (line, number) => {
    documents++;
    if (job.validator.isValidJSON(line)) reporter.valid(name, { line: number });
    else if (judge(jsonDocument(new Source(name, line, number)), job) > 0) invalid++;
  });
  expectInput(job.validator, size);
  for await (const chunk of readChunks(file, (bytes) => (read += bytes))) {
    lines.write(chunk);
    await reporter.flush();
    const share = size > 0 ? `${Math.floor((100 * read) / size)}%, ` : "";
    reporter.progress.show(`${name}: ${share}${counted(documents, "document")}, ${invalid} invalid`);
  }
  lines.end();
  reporter.progress.clear();
  return concludeMany(name, invalid, documents, job);
}
