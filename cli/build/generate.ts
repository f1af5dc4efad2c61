// Makes the files of a build, in memory. The command line and the Vite plugin both put them where they belong.

import { readFile } from "node:fs/promises";
import path from "node:path";
import wit from "../../core/wasmschema.wit";
import type { Compiler } from "../../js/engine/compiler.js";
import { graphOf } from "../../js/engine/graph.js";
import type { BuildOptions, Target } from "../../js/engine/types.js";
import { BadSchema, distinct, type PlacedFault } from "../diagnostics/bad-schema.js";
import type { Dependencies } from "../files/dependencies.js";
import { buildGateway, type GatewaySettings } from "../openapi/gateway.js";
import { type ImportModule, loadCallbacks } from "../schemas/callbacks.js";
import { expandRefs } from "../schemas/refs.js";
import { type LoadedSchema, SchemaFiles } from "../schemas/schema-files.js";
import { declareTypes } from "../types/declarations.js";
import { loaderTypes } from "./loader-types.js";
import { BANNER, type BuiltModule, loaderFiles } from "./loaders.js";
import { claimer, exportNamesOf, stemOf } from "./names.js";
import { findStale, type Stale, sourceLine } from "./stale.js";

export interface BuildSettings {
  /** Files, folders and globs, as are the refs. */
  schemas: readonly string[];
  refs: readonly string[];
  /** The folder that those are relative to, if not the working one. */
  from?: string;
  /** Whether any JSON file may have comments. */
  jsonc?: boolean | undefined;
  options: BuildOptions;
  folder: string;
  /** The files' name, for one schema. */
  stem?: string | undefined;
  /** The files' name, for one module of all the schemas. */
  bundle?: string | undefined;
  format: "esm" | "cjs";
  /** The interfaces for which each schema gets a further module. */
  targets?: readonly Target[] | undefined;
  /** A module that exports custom formats and keywords. */
  callbacks?: string | undefined;
  /** Whether the validators implement Standard JSON Schema. */
  jsonSchema?: boolean | undefined;
  importModule?: ImportModule;
  /** Present if the files are OpenAPI documents. */
  gateway?: Pick<GatewaySettings, "readOnly" | "skipBroken"> | undefined;
}

/** The content of each file, by its name in the folder. */
export type Files = Record<string, string | Uint8Array>;

export interface Generated {
  files: Files;
  warnings: PlacedFault[];
  stale: Stale[];
}

export async function generate(
  settings: BuildSettings,
  compiler: Compiler,
  dependencies: Dependencies,
): Promise<Generated> {
  const given = await dependencies.expand(settings.schemas, settings.from);
  const schemas = [...new Map(given.map((file) => [path.resolve(file), file])).values()];
  if (settings.stem !== undefined && schemas.length > 1) {
    throw new Error("--name is for one schema; leave it out, or make one module of them all with --bundle NAME");
  }
  if (settings.callbacks !== undefined) await dependencies.note(settings.callbacks);
  const options = { ...settings.options, ...(await loadCallbacks(settings.callbacks, settings.importModule)) };
  const refs = await expandRefs(settings.refs, (some) => dependencies.expand(some, settings.from), settings.from);
  const onDisk = new SchemaFiles(compiler, { options, refs, siblings: schemas, dependencies, jsonc: settings.jsonc });
  const { folder, bundle, callbacks, targets = [] } = settings;
  const extension = await extensionFor(folder, settings.format);
  const warnings: PlacedFault[] = [];
  const files: Files = targets.includes("component") ? { "wasmschema.wit": BANNER + wit } : {};
  const claim = claimer();

  /** Adds a module with its loaders, and with the types that `declare` writes. `schema` is the file that it is built from. */
  function add(
    own: Omit<BuiltModule, "extension">,
    declare: (built: BuiltModule) => string,
    schema?: string,
    more?: Files,
  ) {
    const built = { ...own, extension, callbacks: callbacks && specifier(folder, callbacks) };
    const types = BANNER + (schema === undefined ? "" : sourceLine(folder, schema)) + declare(built);
    const { stem, module } = built;
    const added = {
      [`${stem}.wasm`]: module,
      [`${stem}.d.${extension.replace("j", "t")}`]: types,
      ...more,
      ...loaderFiles(built),
    };
    // Many file systems do not tell capitals from small letters.
    for (const name of Object.keys(added)) claim(name.toLowerCase(), schema ?? stem, `written to ${name}`);
    Object.assign(files, added);
  }

  async function load(file: string): Promise<LoadedSchema> {
    const schema = await onDisk.load(file);
    schema.validator.dispose();
    warnings.push(...schema.warnings);
    return schema;
  }

  const typesOf = (loaded: LoadedSchema[]) => (built: BuiltModule) => {
    const declared = loaded.map(({ validator }, handle) => ({
      name: built.names?.[handle],
      graph: graphOf(validator),
    }));
    return loaderTypes(built, declareTypes(declared, options.numbers === "bigint"));
  };
  const convertersOf = (loaded: LoadedSchema[]) =>
    settings.jsonSchema ? loaded.map(({ validator }) => validator["~standard"].jsonSchema) : undefined;

  async function addSchema(file: string): Promise<void> {
    const schema = await load(file);
    const stem = settings.stem ?? stemOf(file);
    const built = {
      stem,
      module: schema.build(),
      formModule: schema.build("form"),
      converters: convertersOf([schema]),
    };
    const forTargets = targets.map((target) => [`${stem}.${target}.wasm`, schema.build(target)]);
    add(built, typesOf([schema]), file, Object.fromEntries(forTargets));
  }

  async function addGateway(file: string): Promise<void> {
    const given = { ...settings.gateway, ...(await onDisk.forOpenAPI()) };
    const { module, body, declarations, warnings: own } = await buildGateway(await onDisk.read(file), compiler, given);
    warnings.push(...own);
    add({ stem: settings.stem ?? stemOf(file), module, body }, () => declarations, file);
  }

  if (bundle === undefined) {
    await each(schemas, settings.gateway ? addGateway : addSchema);
  } else {
    const loaded = await each(schemas, load);
    const built = { stem: bundle, names: exportNamesOf(schemas), converters: convertersOf(loaded) };
    add({ ...built, module: await onDisk.bundle(loaded) }, typesOf(loaded));
  }
  return { files, warnings: distinct(warnings), stale: await findStale(settings, files) };
}

/** Works on one file after another. A schema's faults do not hide those of the next. */
async function each<T>(files: string[], work: (file: string) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  const faults: PlacedFault[] = [];
  for (const file of files) {
    try {
      results.push(await work(file));
    } catch (error) {
      if (!(error instanceof BadSchema) || files.length === 1) throw error;
      faults.push(...error.faults);
    }
  }
  if (faults.length > 0) throw new BadSchema(distinct(faults));
  return results;
}

/** The extension of the main loader in a folder. */
async function extensionFor(folder: string, format: BuildSettings["format"]): Promise<BuiltModule["extension"]> {
  if (format === "cjs") return "cjs";
  return (await isCommonJS(path.resolve(folder))) ? "mjs" : "js";
}

/** Whether the nearest package.json says that .js files are not ES modules. */
async function isCommonJS(folder: string): Promise<boolean> {
  const manifest = await readFile(path.join(folder, "package.json"), "utf8").catch(() => undefined);
  if (manifest !== undefined) return /"type"\s*:\s*"commonjs"/.test(manifest);
  return folder !== path.dirname(folder) && isCommonJS(path.dirname(folder));
}

/** How a script in the folder imports a file. */
function specifier(folder: string, file: string): string {
  const relative = path.relative(folder, file).replaceAll(path.sep, "/");
  if (/[#?%]/.test(relative)) throw new Error(`a loader cannot import ${file}, because its path has "#", "?" or "%"`);
  return relative.startsWith("../") ? relative : `./${relative}`;
}
