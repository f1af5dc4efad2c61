// JSON, JSONC and YAML files alike as JSON text, with the way back to the file's own bytes.

import path from "node:path";
import { parseMarking } from "../../edge/gateway/openapi/digits.js";
import { MOST_SCHEMA_BYTES } from "../../js/engine/request.js";
import { isJSONText, lengthOfBOM } from "../../js/json/text.js";
import { isObject, type JSONObject } from "../../js/json/value.js";
import { YAMLError } from "../../js/yaml/error.js";
import type { Extras } from "../../js/yaml/json-writer.js";
import { BadSchema } from "../diagnostics/bad-schema.js";
import { Source, type Span } from "../diagnostics/source.js";
import { displayName, readWhole } from "./input.js";
import { blankComments } from "./jsonc.js";
import { type Syntax, syntaxOf, unreadFormatOf } from "./syntax.js";

export interface FileDocument {
  source: Source;
  json: Buffer;
  /** The line where it starts, if its file holds several. */
  line: number | undefined;
  /** The bytes of the source that gave these of the JSON. */
  toSource(span: Span): Span;
  /** How the value at these bytes of the JSON was read, if its author may have meant it otherwise. */
  noteOn?(span: Span): string | undefined;
  /** For a schema that was made up to refer to a file's parts: that file, to which its faults belong. */
  madeFor?: Source;
}

const unchanged = (span: Span) => span;

export function jsonDocument(source: Source): FileDocument {
  return { source, json: source.bytes, line: source.line, toSource: unchanged };
}

/** The one or more documents of a file. Throws a `YAMLError`, or an error for a format that is not read. */
export async function documentsOf(source: Source, syntax: Syntax, extras: Extras): Promise<FileDocument[]> {
  if (syntax === "yaml") return yamlDocuments(source, extras);
  const json = syntax === "jsonc" ? blankComments(source.bytes) : source.bytes;
  const format = unreadFormatOf(source.name);
  if (format && !isJSONText(json.toString("utf8", lengthOfBOM(json)))) {
    throw new Error(`cannot read ${source.name}: ${format} is not read; convert it to JSON or YAML`);
  }
  return [{ ...jsonDocument(source), json }];
}

async function yamlDocuments(source: Source, extras: Extras): Promise<FileDocument[]> {
  const { readYAML } = await import("../../js/yaml/read.js");
  const documents = readYAML(source.bytes, extras);
  return documents.map(({ json, toSource, noteOn }) => ({
    source,
    json: Buffer.from(json),
    get line() {
      return documents.length > 1 ? source.position(toSource([0, 0])[0]).line : undefined;
    },
    toSource,
    noteOn,
  }));
}

/** Reads a file that must hold one document, such as a schema. What is wrong with its YAML is a `BadSchema`. */
export async function readSchemaDocument(file: string, name = displayName(file), jsonc = false): Promise<FileDocument> {
  const source = new Source(name, await readWhole(file, MOST_SCHEMA_BYTES));
  if (source.bytes.length > MOST_SCHEMA_BYTES) throw new Error(`${name} is larger than 16 MiB, the limit for schemas`);
  try {
    const [only, second] = await documentsOf(source, syntaxOf(file, jsonc), "refuse");
    if (second) throw new YAMLError("has a second document", second.toSource([0, 0]), "give each a file of its own");
    return only as FileDocument;
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    const { message, span, mend } = error;
    throw new BadSchema([{ location: "", uri: "", message: `the file ${message}`, span, mend, source }]);
  }
}

const values = new WeakMap<Buffer, unknown>();

/** A document's value, which is parsed once. A number that a double does not hold is a marked string. */
export function valueIn({ json }: FileDocument): unknown {
  if (!values.has(json)) values.set(json, parseMarking(json.toString()));
  return values.get(json);
}

/** The members of a document's root: none if it is no object, or no JSON. */
export function topOf(document: FileDocument): JSONObject {
  try {
    const root = valueIn(document);
    return isObject(root) ? root : {};
  } catch {
    return {};
  }
}

/** A schema that lies beside a file, to refer to parts of it. `write` makes it from a reference to the file. */
export function schemaBeside(file: string, label: string, write: (reference: string) => object): FileDocument {
  const schema = write(encodeURIComponent(path.basename(file)));
  const source = new Source(`${file} (${label})`, Buffer.from(JSON.stringify(schema)));
  return { ...jsonDocument(source), madeFor: new Source(file, Buffer.alloc(0)) };
}
