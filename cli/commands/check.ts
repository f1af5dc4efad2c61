import { step } from "../../js/json/pointer.js";
import { isObject } from "../../js/json/value.js";
import { BadSchema, distinct, type PlacedFault } from "../diagnostics/bad-schema.js";
import { type FileDocument, schemaBeside, topOf } from "../files/documents.js";
import { expand } from "../files/globs.js";
import { displayName } from "../files/input.js";
import { checkOpenAPI } from "../openapi/check.js";
import { Survey } from "../openapi/survey.js";
import { loadCallbacks } from "../schemas/callbacks.js";
import { expandRefs } from "../schemas/refs.js";
import { SchemaFiles, startCompiler } from "../schemas/schema-files.js";
import type { CheckCommand } from "./arguments.js";
import type { Findings, Reporter } from "./reporter.js";
import { Tally } from "./tally.js";

export async function check(command: CheckCommand, reporter: Reporter): Promise<number> {
  // Warnings stay warnings in the list, and only the verdict is strict.
  const { strict, ...given } = command.options;
  const options = { ...given, ...(await loadCallbacks(command.callbacks)) };
  const files = await expand(command.files);
  const compiler = await startCompiler();
  const refs = await expandRefs(command.refs, expand);
  const schemas = new SchemaFiles(compiler, { options, refs, siblings: files, jsonc: command.jsonc });
  const findingsIn = async (file: string) => {
    const document = await schemas.readRoot(file);
    const top = topOf(document);
    if (!["string", "number"].includes(typeof (top.openapi ?? top.swagger)))
      return checkSchema(file, document, schemas);
    const survey = await Survey.of(document, compiler, await schemas.forOpenAPI());
    checkOpenAPI(survey);
    return { faults: survey.place(survey.faults), warnings: survey.place(survey.warnings) };
  };
  const checkFile = async (file: string) => {
    const findings = await orFaults(findingsIn(file));
    const passed = findings.faults.length === 0 && !(strict && findings.warnings.length > 0);
    reporter.checked(displayName(file), findings, passed);
    return passed;
  };
  const tally = new Tally(reporter);
  for (const file of files) await tally.count(file, checkFile(file));
  return tally.conclude();
}

function orFaults(findings: Promise<Findings>): Promise<Findings> {
  return findings.catch((error) => {
    if (error instanceof BadSchema) return { faults: error.faults, warnings: [] };
    throw error;
  });
}

async function checkSchema(file: string, document: FileDocument, schemas: SchemaFiles): Promise<Findings> {
  const { warnings } = await compile(document, schemas);
  const user = file === "-" ? undefined : userOfDefinitions(document);
  if (!user) return { faults: [], warnings };
  // The schema has compiled, so a fault here is in a definition that only other files can use.
  const all = await orFaults(compile(user, schemas));
  const unused = all.faults.map((fault) => ({ ...fault, code: "FAULTY_DEFINITION" }));
  return { faults: [], warnings: distinct([...all.warnings, ...unused, ...warnings]).sort(byPlace) };
}

async function compile(document: FileDocument, schemas: SchemaFiles): Promise<Findings> {
  const { validator, warnings } = await schemas.loadDocument(document);
  validator.dispose();
  return { faults: [], warnings };
}

/** A schema beside the document that refers to each of its definitions, since the engine reads only what is used. */
function userOfDefinitions(document: FileDocument): FileDocument | undefined {
  const members = topOf(document);
  const fragments = ["$defs", "definitions"].flatMap((keyword) =>
    Object.entries(members[keyword] ?? {})
      .filter(([, definition]) => isObject(definition))
      .map(([name]) => `#/${keyword}${step(name).replaceAll("%", "%25")}`),
  );
  if (fragments.length === 0) return undefined;
  return schemaBeside(document.source.name, "its definitions", (file) => ({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    prefixItems: fragments.map((fragment) => ({ $ref: file + fragment })),
  }));
}

function byPlace(a: PlacedFault, b: PlacedFault): number {
  return a.source.name.localeCompare(b.source.name, "en") || (a.span?.[0] ?? 0) - (b.span?.[0] ?? 0);
}
