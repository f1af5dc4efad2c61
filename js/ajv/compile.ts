// Has the engine compile a schema. Only the engine can tell which documents that needs and where its macros stand,
// so it may be asked several times.

import { SchemaError } from "wasmschema";
import { type Opener, openKey } from "../engine/open.js";
import type { Fault } from "../engine/types.js";
import type { Backend } from "../host/backend.js";
import { decoder, encoder } from "../json/text.js";
import { isContainer } from "../json/value.js";
import { spellExactly, stringifyExact } from "../json/write.js";
import { prepareKeyword } from "./custom.js";
import type { Document, Documents } from "./documents.js";
import { MissingRefError } from "./errors.js";
import { formatsFor } from "./formats.js";
import { type Compiled, EXPANSION, readListing, type Setting, takesData } from "./listing.js";
import type { AnySchema, SchemaObject } from "./types.js";
import { answer } from "./validate.js";

/** By the schema that has macros, what takes their places. */
type Expansions = Map<unknown, SchemaObject>;

/** Each round follows references through one more document. After so many, giving all of them costs less. */
const MOST_ROUNDS = 8;

const DEFAULT_MAX_ERRORS = 100_000;

export function compileDocument(root: Document, setting: Setting): Compiled {
  const given = new Map([[root.uri, root.schema]]);
  const expansions: Expansions = new Map();
  const schemaAt = (document: string, keys: string[]) =>
    keys.reduce(
      (value, key) => expansions.get(value)?.[key] ?? (value as SchemaObject)[key],
      given.get(document),
    ) as SchemaObject;
  for (let round = 1; ; round++) {
    const texts = new Map([...given].map(([uri, schema]) => [uri, schemaText(schema, expansions)]));
    let backend: Backend;
    try {
      backend = open(texts, setting);
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      if (addMissing(error.faults, given, setting.documents, round >= MOST_ROUNDS)) continue;
      throw missingReference(error.faults, texts) ?? error;
    }
    const compiled = readListing(backend, setting, schemaAt);
    if (!expandMacros(compiled, expansions)) return compiled;
    backend.dispose?.();
  }
}

/** A schema's text. A function stays as null, since it may be a custom keyword's argument. */
export function schemaText(schema: unknown, expansions?: Expansions): string {
  try {
    return stringifyExact(schema, (value) => {
      if (typeof value === "function") return "null";
      if (value === Infinity || value === -Infinity) return `${Math.sign(value)}e999`;
      if (isContainer(value) && typeof value.toJSON === "function") return JSON.stringify(value);
      return spellExactly(expansions?.has(value) ? { ...(value as object), ...expansions.get(value) } : value);
    });
  } catch (error) {
    throw error === "cycle" ? new TypeError("the schema holds itself; use $ref for recursion") : error;
  }
}

function open(texts: Map<string, string>, { engine, ajv, keywords }: Setting): Backend {
  const { allErrors, useDefaults, coerceTypes, removeAdditional, discriminator, inlineRefs, $data } = ajv.opts;
  const [root, ...schemas] = Array.from(texts, ([uri, schema]) => ({ uri, schema }));
  const { known, callbacks } = formatsFor(ajv);
  const order = keywords.forEngine();
  const options = { allErrors, useDefaults, coerceTypes, removeAdditional, discriminator, inlineRefs, $data };
  const request = JSON.stringify({
    ...root,
    schemas,
    ajv: { ...options, ...order, formats: known },
    compat: "ajv",
    dialect: /2019-09|2020-12/.exec(`${ajv.opts.defaultMeta}`)?.[0] ?? "draft-07",
    extensions: { data: !!$data },
    formats: Object.keys(callbacks),
    numberFormats: Object.keys(callbacks).filter((name) => typeof callbacks[name] !== "function"),
    limits: { maxErrors: DEFAULT_MAX_ERRORS, ...ajv.opts.limits },
  });
  return (engine as unknown as Opener)[openKey]({
    text: () => request,
    refusal: (output) => new SchemaError(JSON.parse(output).faults),
    options: { formats: callbacks },
    // Without these the engine has no question, and a call costs less.
    ...((coerceTypes || $data || Object.keys({ ...order.custom, ...callbacks }).length > 0) && { answer }),
  });
}

/** Adds the documents that the engine has missed, and tells whether there were any. */
function addMissing(faults: Fault[], given: Map<string, AnySchema>, documents: Documents, all: boolean): boolean {
  const before = given.size;
  let needsAll = all;
  const add = (uri: string, schema: AnySchema) => given.has(uri) || given.set(uri, schema);
  for (const { missing, location } of faults) {
    if (missing === undefined) continue;
    const document = documents.byKey(missing);
    if (document) add(missing, document.schema);
    // Without `validateSchema`, Ajv does not mind a meta-schema that it lacks.
    else if (location.endsWith("/$schema")) add(missing, {});
    // The id may stand within any document.
    else needsAll = true;
  }
  if (needsAll) for (const [uri, { schema }] of documents) if (uri) add(uri, schema);
  return given.size > before;
}

/** Ajv's error for the first reference that leads nowhere. */
function missingReference(faults: Fault[], texts: Map<string, string>): MissingRefError | undefined {
  const fault = faults.find(({ missing, message }) => missing !== undefined || message.startsWith("nothing is at"));
  if (!fault?.span) return undefined;
  const reference: string = JSON.parse(decoder.decode(encoder.encode(texts.get(fault.uri)).subarray(...fault.span)));
  const base = fault.location.replace(/#.*/s, "");
  const [address, fragment = ""] = reference.split(/(#.*)/s) as [string, string?];
  const document = fault.missing ?? (URL.canParse(address, base) ? new URL(address, base).href : address || base);
  return new MissingRefError(document + fragment, base, reference);
}

/** Expands the macros that have not been, and tells whether there were any. */
function expandMacros({ rules, ajv }: Compiled, expansions: Expansions): boolean {
  const macros = rules.filter((rule) => rule.definition?.macro && !rule.role && !takesData(rule, ajv));
  for (const rule of macros) {
    const known = expansions.get(rule.owner.schema) ?? {};
    known[rule.keyword] ??= { [EXPANSION]: prepareKeyword(rule, ajv) ?? null };
    expansions.set(rule.owner.schema, known);
  }
  return macros.length > 0;
}
