// Finds schemas' documents on disk. Nothing is ever fetched.

import { stat } from "node:fs/promises";
import path from "node:path";
import { Compiler } from "../../js/engine/compiler.js";
import { Request } from "../../js/engine/request.js";
import type { AnyTarget, BuildOptions, EngineValidator } from "../../js/engine/types.js";
import { BadSchema, type PlacedFault } from "../diagnostics/bad-schema.js";
import type { Dependencies } from "../files/dependencies.js";
import { type FileDocument, readSchemaDocument, schemaBeside, topOf } from "../files/documents.js";
import { splitFragment } from "../files/globs.js";
import { displayName } from "../files/input.js";
import type { SurveySettings } from "../openapi/survey.js";
import { Compilation, commonFolder, type Finder, type GivenDocument, idOf } from "./compilation.js";
import { compileEngine } from "./engine.js";
import type { Ref } from "./refs.js";

export async function startCompiler(): Promise<Compiler> {
  return Compiler.start(await compileEngine());
}

export interface SchemaSettings {
  options: BuildOptions;
  /** Files that every schema knows. */
  refs: readonly Ref[];
  /** Whether any JSON file may have comments. */
  jsonc?: boolean | undefined;
  /** Files that are known by their ids once a reference names one: the other schemas of the same command. */
  siblings?: readonly string[];
  dependencies?: Dependencies;
}

export interface LoadedSchema {
  root: FileDocument;
  validator: EngineValidator;
  warnings: PlacedFault[];
  build(target?: AnyTarget): Uint8Array;
  /** The other files that it needed, by the absolute URIs that they were needed under; none if it stands alone. */
  others: Map<string, FileDocument> | undefined;
}

/** The files of one run, each of which is read once. */
export class SchemaFiles implements Finder {
  readonly #compiler: Compiler;
  readonly #settings: SchemaSettings;
  readonly #options: BuildOptions;
  readonly #documents = new Map<string, Promise<FileDocument>>();
  /** The version of OpenAPI, for each root that is a part of such a document. */
  readonly #versions = new Map<FileDocument, string>();
  #siblings: Promise<(FileDocument | never[])[]> | undefined;

  constructor(compiler: Compiler, settings: SchemaSettings) {
    this.#compiler = compiler;
    this.#settings = settings;
    // A schema is compiled more than once, so its warnings are taken from the last validator.
    this.#options = { ...settings.options, onWarning() {} };
  }

  async load(file: string): Promise<LoadedSchema> {
    return this.loadDocument(await this.readRoot(file));
  }

  /** The document that an argument names: a file, or a reference to the part of one that follows a "#". */
  async readRoot(argument: string): Promise<FileDocument> {
    const [file, fragment] = splitFragment(argument);
    const document = await this.read(file);
    if (!fragment) return document;
    const part = schemaBeside(file, "a part", (reference) => ({ $ref: reference + fragment }));
    const { openapi, swagger } = topOf(document);
    const version = swagger ? "3.0" : /^3\.[012]\b/.exec(`${openapi}`)?.[0];
    if (version) this.#versions.set(part, version);
    return part;
  }

  /** A part of an OpenAPI document is read by its rules, for data that may be a request or a response. */
  #optionsFor(roots: FileDocument[]): BuildOptions {
    const [version, ...others] = new Set(roots.map((root) => this.#versions.get(root)));
    if (others.length > 0) {
      throw new Error("one bundle cannot mix plain schemas, or versions of OpenAPI; build a bundle for each");
    }
    return version ? { ...this.#options, openapi: { version, responses: true } } : this.#options;
  }

  /**
   * URIs show in errors and are built into modules, so they must not tell where a project lives. But which folder holds
   * all the files is known only once they are found, and so a schema of several files is compiled twice.
   */
  async loadDocument(root: FileDocument): Promise<LoadedSchema> {
    const refs = await this.#refs();
    try {
      if (refs.length === 0) return await this.#compile(new Compilation(undefined), root, [], undefined);
    } catch (error) {
      if (!(error instanceof BadSchema && error.faults.some((fault) => fault.missing !== undefined))) throw error;
    }
    const survey = new Compilation(this);
    try {
      (await this.#compile(survey, root, refs, survey.documents)).validator.dispose();
    } catch (error) {
      // The second compilation meets the same faults, and gives them short names.
      if (!(error instanceof BadSchema)) throw error;
    }
    const folder = commonFolder([...survey.documents.values()]);
    return this.#compile(new Compilation(this, folder), root, refs, survey.documents);
  }

  async #compile(
    compilation: Compilation,
    root: FileDocument,
    refs: GivenDocument[],
    others: LoadedSchema["others"],
  ): Promise<LoadedSchema> {
    const uri = compilation.name(root, others ? undefined : "");
    const request = compilation.placing(() => new Request(root.json, this.#optionsFor([root]), uri));
    const validator = await compilation.run(request, refs, () => this.#compiler.compile(request));
    const warnings = validator.warnings.map((warning) => compilation.place(warning));
    const build = (target?: AnyTarget) => compilation.placing(() => this.#compiler.build(request, target));
    return { root, validator, warnings, others, build };
  }

  /** Builds one module of the schemas. One that stands alone has no URI here either, and so the same locations. */
  async bundle(schemas: LoadedSchema[]): Promise<Uint8Array> {
    const all = schemas.flatMap(({ others }) => [...(others ?? [])]);
    refuseAmbiguity(all);
    const files = all.map(([, document]) => document);
    const compilation = new Compilation(this, files.length > 0 ? commonFolder(files) : undefined);
    const roots = schemas.map(({ root, others }, handle) => ({
      schema: root.json,
      uri: compilation.name(root, others ? undefined : `bundle/${handle}`),
    }));
    const request = Request.bundle(roots, this.#optionsFor(schemas.map(({ root }) => root)));
    return compilation.run(request, await this.#refs(), () => this.#compiler.build(request));
  }

  /** What it takes to survey an OpenAPI document, which finds its other files by itself. The refs are its `schemas`. */
  async forOpenAPI(): Promise<SurveySettings> {
    const refs = (await this.#refs()).map((ref, index) => [ref.uri ?? idOf(ref) ?? `ref/${index}`, ref.json]);
    return {
      options: { ...this.#settings.options, schemas: Object.fromEntries(refs) },
      read: (file) => this.atPath(file),
    };
  }

  #refs(): Promise<GivenDocument[]> {
    return Promise.all(this.#settings.refs.map(async ({ file, uri }) => ({ ...(await this.read(file)), uri })));
  }

  read(file: string, name = displayName(file)): Promise<FileDocument> {
    const key = path.resolve(name);
    const read = async () => {
      await this.#settings.dependencies?.note(file);
      return readSchemaDocument(file, name, this.#settings.jsonc);
    };
    if (!this.#documents.has(key)) this.#documents.set(key, read());
    return this.#documents.get(key) as Promise<FileDocument>;
  }

  async atPath(file: string): Promise<FileDocument | undefined> {
    await this.#settings.dependencies?.note(file);
    return (await stat(file).catch(() => undefined))?.isFile() ? this.read(file, path.relative("", file)) : undefined;
  }

  async withId(wanted: string): Promise<FileDocument | undefined> {
    // A sibling that cannot be read is reported as a schema in its own right.
    this.#siblings ??= Promise.all((this.#settings.siblings ?? []).map((file) => this.read(file).catch(() => [])));
    const found = (await this.#siblings).flat().filter((document) => idOf(document) === wanted);
    refuseAmbiguity(found.map((document) => [wanted, document]));
    return found[0];
  }
}

/** Two schemas may each find a file of their own under one id, but not within one module. */
function refuseAmbiguity(named: [uri: string, document: FileDocument][]): void {
  const byURI = new Map(named);
  for (const [uri, document] of named) {
    const other = byURI.get(uri) as FileDocument;
    if (other !== document && !other.json.equals(document.json)) {
      throw new Error(`${uri} stands for both ${document.source.name} and ${other.source.name}; give each its own id`);
    }
  }
}
