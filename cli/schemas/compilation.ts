// One request to the engine: the URIs that files go by in it, and the way from its faults back to the files.

import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { withLoadedSchemas } from "../../js/engine/load-schemas.js";
import type { Request } from "../../js/engine/request.js";
import { SchemaError } from "../../js/engine/schema-error.js";
import type { Fault } from "../../js/engine/types.js";
import { parse } from "../../js/json/text.js";
import { BadSchema, distinct, type PlacedFault } from "../diagnostics/bad-schema.js";
import { type FileDocument, topOf } from "../files/documents.js";
import { hintForSyntax } from "../files/hints.js";

// A reference is often an id, which has no extension.
const EXTENSIONS = ["", ...[".json", ".jsonc", ".yaml", ".yml"].flatMap((end) => [end, `.schema${end}`])];

/** Where the documents that a reference names may be. */
export interface Finder {
  atPath(file: string): Promise<FileDocument | undefined>;
  withId(id: string): Promise<FileDocument | undefined>;
}

/** A document that --ref gave, perhaps as the copy of an address. */
export type GivenDocument = FileDocument & { uri?: string | undefined };

export class Compilation {
  /** The documents by the URIs that their faults give. */
  readonly documents = new Map<string, FileDocument>();
  readonly #finder: Finder | undefined;
  readonly #base: URL | undefined;
  /** The faults of files that were found and are not YAML, by the URI that they were wanted under. */
  readonly #unreadable = new Map<string | undefined, PlacedFault[]>();

  /** Without a finder no other file is looked for. URIs are relative to the base, or absolute if there is none. */
  constructor(finder: Finder | undefined, base?: URL) {
    this.#finder = finder;
    this.#base = base;
  }

  /** Gives a document its URI. One that is to have none is instead known by a label, which its faults give. */
  name(document: FileDocument, label?: string): string | undefined {
    const uri = this.#uriOf(document);
    this.documents.set(label ?? uri, document);
    return label === undefined ? uri : undefined;
  }

  #uriOf({ source, uri }: GivenDocument): string {
    if (uri) return uri;
    const { href } = pathToFileURL(source.name);
    return this.#base ? href.slice(this.#base.href.length).replaceAll(":", "%3A") : href;
  }

  /** Adds the refs to the request, and then each file that the attempt finds missing. */
  async run<T>(request: Request, refs: GivenDocument[], attempt: () => T): Promise<T> {
    const finder = this.#finder;
    try {
      for (const ref of refs)
        if (!this.documents.has(this.#uriOf(ref))) request.add(this.name(ref) as string, ref.json);
      if (!finder) return attempt();
      return await withLoadedSchemas(request, (missing, fault) => this.#find(finder, missing, fault), attempt);
    } catch (error) {
      throw this.#placed(error);
    }
  }

  /** Runs work whose `SchemaError` is about these documents. */
  placing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.#placed(error);
    }
  }

  place(fault: Fault): PlacedFault {
    const document = this.documents.get(fault.uri) ?? ([...this.documents.values()][0] as FileDocument);
    const { source, toSource, madeFor } = document;
    if (madeFor) return { ...fault, span: undefined, location: "", source: madeFor };
    const hint = fault.line === undefined ? undefined : hintForSyntax(document, "schema", fault.span);
    const mend = fault.missing === undefined ? (hint ?? mendForAPI(fault, document)) : mendForMissing(fault.missing);
    return { ...fault, mend: mend ?? fault.mend, span: fault.span && toSource(fault.span), source };
  }

  #placed(error: unknown): unknown {
    if (!(error instanceof SchemaError)) return error;
    // The schema is not to blame for a bad option.
    const option = error.faults.find(({ location }) => location.startsWith("options/"));
    if (option) return new Error(`${option.location.split("/").at(-1)}: ${option.message}; ${option.mend}`);
    const faults = error.faults.flatMap((fault) => this.#unreadable.get(fault.missing) ?? this.place(fault));
    return new BadSchema(distinct(faults));
  }

  async #find(finder: Finder, missing: string, fault: Fault): Promise<Buffer> {
    const candidates = this.#candidates(missing, fault);
    let found: FileDocument | undefined;
    try {
      for (const file of candidates.flatMap((candidate) => EXTENSIONS.map((extension) => candidate + extension))) {
        found ??= await finder.atPath(file);
      }
    } catch (error) {
      if (error instanceof BadSchema) this.#unreadable.set(missing, error.faults);
      throw error;
    }
    found ??= await finder.withId(missing);
    if (!found) {
      const [first] = candidates;
      throw new Error(first ? `there is no file ${path.relative("", first)}` : "nothing is fetched from the network");
    }
    this.documents.set(missing, found);
    return found.json;
  }

  /** Where the URI itself points; and where the reference as written does, since an id may have moved it elsewhere. */
  #candidates(missing: string, { uri, span }: Fault): string[] {
    const referrer = this.documents.get(uri);
    const written = referrer && span && referenceIn(referrer.json.toString("utf8", ...span));
    const beside = written && fileAt(written, pathToFileURL(referrer.source.name));
    return [fileAt(missing, this.#base), beside].filter((file): file is string => !!file);
  }
}

function mendForMissing(uri: string): string {
  return /^(?!file:)[a-z][a-z\d+.-]+:/i.test(uri)
    ? `give a local copy with --ref ${uri}=FILE, or with --ref FILE if that is its id`
    : "correct the reference, or give that schema with --ref FILE";
}

/** The engine tells how to use a part of an API's document, and knows nothing of gateways. */
function mendForAPI({ location, mend }: Fault, document: FileDocument): string | undefined {
  const { openapi, swagger } = location === "#" && mend ? topOf(document) : {};
  return openapi || swagger ? `for a gateway, use \`wasmschema build --openapi\`. Otherwise ${mend}` : undefined;
}

/** The id that a document gives itself, without an empty fragment. */
export function idOf(document: FileDocument): string | undefined {
  const { id, $id = id } = topOf(document);
  return typeof $id === "string" ? $id.replace(/#$/, "") : undefined;
}

function referenceIn(json: string): string | undefined {
  return /^"(?:[^"\\]|\\.)*"$/.test(json) ? parse(json) : undefined;
}

function fileAt(reference: string, base: URL | undefined): string | undefined {
  try {
    const url = new URL(reference, base);
    // With a host, Windows would open a share on another machine.
    return url.host === (base?.host ?? "") ? fileURLToPath(url) : undefined;
  } catch {
    return undefined;
  }
}

/** The deepest folder that holds all the documents. */
export function commonFolder(documents: FileDocument[]): URL {
  const files = documents.map(({ source }) => path.resolve(source.name));
  let folder = path.dirname(files[0] as string);
  const holds = (file: string) => file.startsWith(path.join(folder, path.sep));
  while (!files.every(holds) && folder !== path.dirname(folder)) folder = path.dirname(folder);
  return pathToFileURL(path.join(folder, path.sep));
}
