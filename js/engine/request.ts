import type { JSONText } from "../host/types.js";
import { serialise } from "../host/values/serialise.js";
import { decoder, escapeLoneSurrogates, firstBadByte, isWellFormed, toInput } from "../json/text.js";
import { tagOf } from "../json/value.js";
import { refuseTypeBoxFormats, toJSONSchema } from "../standard/foreign.js";
import { checkOptions } from "./options.js";
import { SchemaError } from "./schema-error.js";
import type { AnyTarget, BuildOptions, Fault, Schema, Warning } from "./types.js";

interface Document {
  uri: string | undefined;
  text: string;
  /** The text with the word `undefined` for each item that is, if any is. In a default such an item takes its own. */
  withHoles?: string;
  /** Whether the caller knows the text, and so has a use for places in it. */
  givenAsText: boolean;
  /** The object that it was written from. */
  value?: unknown;
}

/** The engine's limit on all of a schema's documents together. */
export const MOST_SCHEMA_BYTES = 16 << 20;

/** Room for schemas at that limit, escaped as strings. The engine refuses a longer request by its length. */
export const REQUEST_LIMIT = { describe: () => ({ maxBytes: 8 * MOST_SCHEMA_BYTES }) };

/** The ABI's compile request. Documents are copied when they are added, so later changes to them count for nothing. */
export class Request {
  readonly options: BuildOptions;
  /** Whether a module is built with its functions folded, as a gateway's is. */
  fold: true | undefined;
  readonly #root: Document;
  readonly #others: Document[] = [];
  /** A bundle's schemas, which take the root's place, by the names that their faults go by. */
  #bundle: [name: string, document: Document][] | undefined;

  constructor(schema: Schema, options: BuildOptions, uri?: string) {
    checkOptions(options);
    this.options = options;
    this.#root = toDocument(schema, uri, uri ?? "");
    const { schemas = [] } = options;
    if (Array.isArray(schemas)) {
      this.#others = schemas.map((other, index) => toDocument(other, undefined, `schemas[${index}]`));
    } else {
      for (const [otherURI, other] of Object.entries(schemas)) this.add(otherURI, other);
    }
  }

  /** A request to build many schemas into one module. */
  static bundle(roots: readonly { schema: Schema; uri?: string | undefined }[], options: BuildOptions): Request {
    const request = new Request(true, options);
    request.#bundle = roots.map(({ schema, uri }, handle) => {
      const name = uri ?? `bundle/${handle}`;
      return [name, { ...toDocument(schema, name, name), uri }];
    });
    return request;
  }

  add(uri: string, schema: Schema): void {
    this.#others.push(toDocument(schema, uri, uri));
  }

  text(call: "compile" | "build", target?: AnyTarget): string {
    const { dialect, assertFormats, defaults, extensions, duplicateKeys, trustPatterns, limits, simd } = this.options;
    const { compat, strict, numbers, formats = {}, keywords = {}, messages = {} } = this.options;
    const numberFormats = Object.keys(formats).filter((name) => typeof formats[name] !== "function");
    let holes: true | undefined;
    const sent = ({ uri, text, withHoles }: Document) => {
      if (!defaults || !withHoles) return { uri, schema: text };
      holes = true;
      return { uri, schema: withHoles };
    };
    return JSON.stringify({
      schema: this.#bundle ? undefined : sent(this.#root).schema,
      bundle: this.#bundle?.map(([, document]) => sent(document)),
      uri: this.#root.uri,
      schemas: this.#others.map(sent),
      holes,
      dialect,
      compat,
      openapi: this.options.openapi,
      strict,
      assertFormats,
      defaults,
      strip: this.options.strip,
      extensions,
      duplicateKeys,
      numbers,
      trustPatterns,
      limits,
      messages: Object.fromEntries(Object.entries(messages).filter(([, message]) => typeof message === "string")),
      formats: Object.keys(formats),
      numberFormats: numberFormats.length > 0 ? numberFormats : undefined,
      keywords: Object.entries(keywords).map(([name, { type, before, after }]) => ({
        name,
        type: type === "any" ? undefined : type,
        before,
        after,
      })),
      fold: this.fold,
      simd: call === "build" ? simd : undefined,
      streams: (call === "build" && !target && this.options.streams) || undefined,
      target,
    });
  }

  /** The error for the engine's refusal of this request. */
  refusal(output: string): SchemaError {
    return new SchemaError(this.faults(output));
  }

  /** Throws for a warning that means a wrong verdict. */
  requireHarmless(warnings: readonly Warning[]): void {
    const documents = [this.#root, ...this.#others, ...(this.#bundle ?? []).map(([, document]) => document)];
    refuseTypeBoxFormats(
      documents.map(({ value }) => value),
      warnings,
    );
  }

  /** Reads the engine's list of faults or warnings. */
  faults<Kind extends Fault>(output: string): Kind[] {
    const { faults } = JSON.parse(output) as { faults: Kind[] };
    for (const fault of faults) {
      if (!this.#givenAsText(fault.uri)) {
        delete fault.span;
        delete fault.line;
        delete fault.column;
      }
    }
    return faults;
  }

  #givenAsText(uri: string): boolean {
    if (uri === (this.#root.uri ?? "")) return this.#root.givenAsText;
    const named = this.#bundle?.find(([name]) => name === uri)?.[1] ?? this.#others.find((other) => other.uri === uri);
    return named ? named.givenAsText : this.#others.some((other) => other.uri === undefined && other.givenAsText);
  }
}

function toDocument(schema: Schema, uri: string | undefined, name: string): Document {
  const refuse = (pointer: string, fault: Omit<Fault, "location" | "uri">) =>
    new SchemaError([{ location: `${name}#${pointer}`, uri: uri ?? "", ...fault }]);

  if (typeof schema === "string") {
    return { uri, text: isWellFormed(schema) ? schema : escapeLoneSurrogates(schema), givenAsText: true };
  }
  const kind = tagOf(schema);
  if (ArrayBuffer.isView(schema) || kind === "ArrayBuffer") {
    const bytes = toInput(schema as JSONText) as Uint8Array;
    const text = decoder.decode(bytes);
    const at = firstBadByte(bytes, text);
    if (at < 0) return { uri, text, givenAsText: true };
    const message = "is not UTF-8";
    throw refuse("", { message, mend: "save it as UTF-8", span: [at, at + 1] });
  }
  if (schema === undefined) {
    throw refuse("", { message: "undefined is not a schema", mend: "pass the schema itself, or its JSON text" });
  }
  const plain = toJSONSchema(schema, name, uri ?? "");
  const write = (defaults: boolean) => {
    const json = serialise(plain, { describe: () => ({ defaults, maxBytes: MOST_SCHEMA_BYTES, shape: [] }) });
    if (!("code" in json)) return json._text;
    const message = `${json.message} (found: ${String(json.params.actual)})`;
    throw refuse(json.pointer, { message, mend: "use JSON values, and `$ref` for recursion" });
  };
  const text = write(false);
  // Only an item that was written as null can have been undefined.
  const withHoles = /[[,]null[\],]/.test(text) ? write(true) : text;
  return { uri, text, givenAsText: false, value: schema, ...(withHoles !== text && { withHoles }) };
}
