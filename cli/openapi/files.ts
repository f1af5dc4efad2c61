// The files of an OpenAPI document on disk, and the way from a place in it to a line of one. Nothing is ever fetched.

import { stat } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseMarking } from "../../edge/gateway/openapi/digits.js";
import type { Files } from "../../edge/gateway/openapi/document.js";
import { referencesIn } from "../../edge/gateway/openapi/excerpts.js";
import { type Remark, splitPlace } from "../../edge/gateway/openapi/located.js";
import type { Validator } from "../../js/host/types.js";
import { isContainer, isObject, type JSONObject } from "../../js/json/value.js";
import { BadSchema, type PlacedFault } from "../diagnostics/bad-schema.js";
import type { Dependencies } from "../files/dependencies.js";
import { type FileDocument, readSchemaDocument } from "../files/documents.js";
import { hintForSyntax } from "../files/hints.js";
import { spanFinder } from "./spans.js";

interface Loaded {
  document: FileDocument;
  value: unknown;
}

/** A file's name is its URI relative to the entry document, so that no built file tells where a project lives. */
export class DocumentFiles implements Files {
  readonly #entry: URL;
  /** Takes any JSON, and so tells where a text is not JSON or repeats a key. */
  readonly #syntax: Validator;
  readonly #dependencies: Dependencies | undefined;
  readonly #byName = new Map<string, Loaded | BadSchema | undefined>();

  private constructor(entry: URL, syntax: Validator, dependencies: Dependencies | undefined) {
    this.#entry = entry;
    this.#syntax = syntax;
    this.#dependencies = dependencies;
  }

  /** Reads every file that a `$ref` names. One that cannot be read is a fault only if that reference is followed. */
  static async load(entry: FileDocument, syntax: Validator, dependencies?: Dependencies): Promise<DocumentFiles> {
    const files = new DocumentFiles(pathToFileURL(entry.source.name), syntax, dependencies);
    files.#byName.set("", files.#parse(entry));
    for (const [from, loaded] of files.#byName) {
      const references = new Set<string>();
      forEachObject(loaded instanceof BadSchema ? undefined : loaded?.value, (object) => {
        for (const reference of referencesIn(object)) if (!reference.startsWith("#")) references.add(reference);
      });
      for (const reference of references) await files.#read(files.#nameOf(reference, from));
    }
    return files;
  }

  entryPath(): string {
    const climbs = Array.from(this.#byName, ([name, loaded]) => (loaded ? name.split("../").length : 1));
    return this.#entry.pathname
      .split("/")
      .slice(-Math.max(...climbs))
      .join("/");
  }

  find(reference: string, from: string): string | undefined {
    const name = this.#nameOf(reference, from);
    return name !== undefined && this.#byName.get(name) ? name : undefined;
  }

  valueOf(name: string): unknown {
    const loaded = this.#byName.get(name);
    if (loaded instanceof BadSchema) throw loaded;
    return loaded?.value;
  }

  /** The values of the files that could be read. */
  values(): unknown[] {
    return [...this.#byName.values()].map((loaded) => (loaded instanceof BadSchema ? undefined : loaded?.value));
  }

  /** Gives remarks their files and lines, and sorts them so. */
  place(remarks: Remark[]): PlacedFault[] {
    const places = remarks.map((remark) => ({ ...remark, ...splitPlace(remark.at) }));
    const placed = [...new Set(places.map(({ file }) => file))].flatMap((uri) => {
      const own = this.#byName.get(uri) as Loaded | undefined;
      // A place in a schema that was given with --ref is shown at the document's start.
      const { source, json, toSource } = (own ?? (this.#byName.get("") as Loaded)).document;
      const here = places.filter(({ file }) => file === uri);
      const spanAt = spanFinder(json, own ? here.map(({ keys }) => keys) : []);
      return here.map(({ at, keys, message, mend, code }) => ({
        location: at,
        uri,
        message,
        source,
        span: toSource(spanAt(keys)),
        mend,
        code,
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
    return (
      path.posix.relative(path.posix.dirname(this.#entry.pathname), url.pathname).replaceAll(":", "%3A") || undefined
    );
  }

  async #read(name: string | undefined): Promise<void> {
    if (name === undefined || this.#byName.has(name)) return;
    const file = fileURLToPath(new URL(name.replace(/%(?![\da-f]{2})/gi, "%25"), this.#entry));
    await this.#dependencies?.note(file);
    try {
      const exists = (await stat(file).catch(() => undefined))?.isFile();
      this.#byName.set(name, exists ? this.#parse(await readSchemaDocument(file, path.relative("", file))) : undefined);
    } catch (error) {
      if (!(error instanceof BadSchema)) throw error;
      this.#byName.set(name, error);
    }
  }

  #parse(document: FileDocument): Loaded {
    const { source, json, toSource } = document;
    const faults = this.#syntax.validateJSON(json).errors.map(({ code, message, pointer, span = [0, 0] }) => {
      const mend = code === "INVALID_JSON" ? hintForSyntax(document, "schema", span) : undefined;
      return { location: `#${pointer}`, uri: "", message, source, span: toSource(span), mend };
    });
    if (faults.length > 0) throw new BadSchema(faults);
    return { document, value: parseMarking(json.toString()) };
  }
}

export function forEachObject(value: unknown, visit: (object: JSONObject) => void): void {
  if (!isContainer(value)) return;
  if (isObject(value)) visit(value);
  for (const child of Object.values(value)) forEachObject(child, visit);
}
