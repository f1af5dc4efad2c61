// The files of an OpenAPI document on disk, and the way from a place in it to a line of one. Nothing is ever fetched.

import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Files } from "../../edge/gateway/openapi/document.js";
import { referencesIn } from "../../edge/gateway/openapi/excerpts.js";
import { fileOf, type Remark, splitPlace } from "../../edge/gateway/openapi/located.js";
import type { Validator } from "../../js/host/types.js";
import { isContainer, isObject, type JSONObject } from "../../js/json/value.js";
import { BadSchema, type PlacedFault } from "../diagnostics/bad-schema.js";
import { type FileDocument, valueIn } from "../files/documents.js";
import { hintForSyntax } from "../files/hints.js";
import { spanFinder } from "./spans.js";

/** Gives the file at a path, if there is one. */
export type Read = (file: string) => Promise<FileDocument | undefined>;

/** A file's name is its URI relative to the entry document, so that no built file tells where a project lives. */
export class DocumentFiles implements Files {
  readonly #entry: URL;
  readonly #documents: Map<string, FileDocument>;
  /** Why some files cannot be read. That is a fault only if a reference to one is followed. */
  readonly #unreadable = new Map<string, BadSchema>();

  private constructor(entry: FileDocument) {
    this.#entry = pathToFileURL(entry.source.name);
    this.#documents = new Map([["", entry]]);
  }

  /** Reads every file that a `$ref` names. `syntax` takes any JSON, and so tells where a text is not JSON or repeats a key. */
  static async load(entry: FileDocument, syntax: Validator, read: Read): Promise<DocumentFiles> {
    const files = new DocumentFiles(requireJSON(entry, syntax));
    const tried = new Set([""]);
    for (const [from, document] of files.#documents) {
      for (const name of outerReferences(valueIn(document)).map((reference) => files.#nameOf(reference, from))) {
        if (name === undefined || tried.has(name)) continue;
        tried.add(name);
        try {
          const found = await read(fileURLToPath(new URL(name.replace(/%(?![\da-f]{2})/gi, "%25"), files.#entry)));
          if (found) files.#documents.set(name, requireJSON(found, syntax));
        } catch (error) {
          if (!(error instanceof BadSchema)) throw error;
          files.#unreadable.set(name, error);
        }
      }
    }
    return files;
  }

  entryPath(): string {
    const climbs = [...this.#documents.keys(), ...this.#unreadable.keys()].map((name) => name.split("../").length);
    const steps = this.#entry.pathname.split("/");
    return steps.slice(-Math.max(...climbs)).join("/");
  }

  find(reference: string, from: string): string | undefined {
    const name = this.#nameOf(reference, from);
    return name !== undefined && (this.#documents.has(name) || this.#unreadable.has(name)) ? name : undefined;
  }

  valueOf(name: string): unknown {
    if (this.#unreadable.has(name)) throw this.#unreadable.get(name);
    const document = this.#documents.get(name);
    return document && valueIn(document);
  }

  /** The values of the files that could be read. */
  values(): unknown[] {
    return Array.from(this.#documents.values(), valueIn);
  }

  /** Gives remarks their files and lines, and sorts them so. */
  place(remarks: Remark[]): PlacedFault[] {
    const placed = [...new Set(remarks.map(({ at }) => fileOf(at)))].flatMap((uri) => {
      const own = this.#documents.get(uri);
      // A place in a schema that was given with --ref is shown at the document's start.
      const { source, json, toSource } = own ?? (this.#documents.get("") as FileDocument);
      const here = remarks.filter(({ at }) => fileOf(at) === uri);
      const pathOf = ({ at }: { at: string }) => (own ? splitPlace(at).keys : []);
      const spanAt = spanFinder(json, here.map(pathOf));
      return here.map(({ at, ...rest }) => ({
        location: at,
        uri,
        ...rest,
        source,
        span: toSource(spanAt(pathOf({ at }))),
      }));
    });
    return placed.sort((a, b) => a.uri.localeCompare(b.uri, "en") || a.span[0] - b.span[0]);
  }

  #nameOf(reference: string, from: string): string | undefined {
    const base = new URL(from, this.#entry);
    const url = URL.canParse(reference, base) ? new URL(reference, base) : undefined;
    // With another host, Windows would open a share on another machine.
    if (url?.protocol !== "file:" || url.host !== base.host || /%2f|%5c/i.test(url.pathname)) return undefined;
    if (url.pathname === this.#entry.pathname) return "";
    const relative = path.posix.relative(path.posix.dirname(this.#entry.pathname), url.pathname);
    return relative.replaceAll(":", "%3A") || undefined;
  }
}

function requireJSON(document: FileDocument, syntax: Validator): FileDocument {
  const { source, json, toSource } = document;
  if (syntax.isValidJSON(json)) return document;
  const faults = syntax.validateJSON(json).errors.map(({ code, message, pointer, span = [0, 0] }) => {
    const mend = code === "INVALID_JSON" ? hintForSyntax(document, "schema", span) : undefined;
    return { location: `#${pointer}`, uri: "", message, source, span: toSource(span), mend };
  });
  throw new BadSchema(faults);
}

function outerReferences(root: unknown): string[] {
  const references = new Set<string>();
  forEachObject(root, (object) => {
    for (const reference of referencesIn(object)) if (!reference.startsWith("#")) references.add(reference);
  });
  return [...references];
}

export function forEachObject(value: unknown, visit: (object: JSONObject) => void): void {
  if (isObject(value)) visit(value);
  if (isContainer(value)) for (const key in value) forEachObject(value[key], visit);
}
