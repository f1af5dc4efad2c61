// Makes the files of a build, in memory. The command line and the Vite plugin both put them where they belong.

import { readFile } from "node:fs/promises";
import path from "node:path";
import wit from "../../core/wasmschema.wit";
import type { Compiler } from "../../js/engine/compiler.js";
import { type Graph, graphOf } from "../../js/engine/graph.js";
import type { BuildOptions, Target } from "../../js/engine/types.js";
import { BadSchema, distinct, type PlacedFault } from "../diagnostics/bad-schema.js";
import type { Dependencies } from "../files/dependencies.js";
import { type BuiltGateway, buildGateway, type GatewaySettings } from "../openapi/gateway.js";
import { type ImportModule, loadCallbacks } from "../schemas/callbacks.js";
import { expandRefs } from "../schemas/refs.js";
import { type LoadedSchema, SchemaFiles } from "../schemas/schema-files.js";
import { declareTypes } from "../types/declarations.js";
import { loaderTypes } from "./loader-types.js";
import { BANNER, type BuiltModule, loaderFiles } from "./loaders.js";
import { Claims, exportNameOf, stemOf } from "./names.js";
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

type Built = Omit<BuiltModule, "extension" | "callbacks"> & {
  graphs: Graph[];
  schema?: string;
  gateway?: BuiltGateway;
  forTargets?: Files;
};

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
  const { targets = [] } = settings;
  const warnings: PlacedFault[] = [];
  const load = async (file: string) => {
    const schema = await onDisk.load(file);
    const graph = graphOf(schema.validator);
    schema.validator.dispose();
    warnings.push(...schema.warnings);
    return { schema, graph };
  };
  const schemaModule = async (file: string): Promise<Built> => {
    const { schema, graph } = await load(file);
    const stem = settings.stem ?? stemOf(file);
    return {
      stem,
      module: schema.build(),
      forTargets: Object.fromEntries(targets.map((target) => [`${stem}.${target}.wasm`, schema.build(target)])),
      formModule: schema.build("form"),
      graphs: [graph],
      converters: [converterOf(schema)],
      schema: file,
    };
  };
  const gatewayModule = async (file: string): Promise<Built> => {
    const given = { ...settings.gateway, ...(await onDisk.forOpenAPI()) };
    const gateway = await buildGateway(await onDisk.read(file), compiler, given);
    warnings.push(...gateway.warnings);
    return { stem: settings.stem ?? stemOf(file), module: gateway.module, graphs: [], schema: file, gateway };
  };
  const modules =
    settings.bundle === undefined
      ? await each(schemas, settings.gateway ? gatewayModule : schemaModule)
      : [await bundled(settings.bundle, schemas, await each(schemas, load), onDisk)];
  const files = await filesOf(modules, settings);
  if (targets.includes("component")) files["wasmschema.wit"] = BANNER + wit;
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

async function bundled(
  stem: string,
  files: string[],
  loaded: { schema: LoadedSchema; graph: Graph }[],
  onDisk: SchemaFiles,
): Promise<Built> {
  const claims = new Claims();
  const names = files.map((file) => {
    const name = exportNameOf(file);
    claims.claim(name, file, `exported as ${name}`);
    return name;
  });
  const module = await onDisk.bundle(loaded.map(({ schema }) => schema));
  const converters = loaded.map(({ schema }) => converterOf(schema));
  return { stem, module, names, converters, graphs: loaded.map(({ graph }) => graph) };
}

const converterOf = ({ validator }: LoadedSchema) => validator["~standard"].jsonSchema;

async function filesOf(modules: Built[], settings: BuildSettings): Promise<Files> {
  const { folder, format, callbacks, jsonSchema } = settings;
  const extension = await extensionFor(folder, format);
  const claims = new Claims();
  const all: Files = {};
  for (const { graphs, schema, gateway, forTargets, ...built } of modules) {
    const whole: BuiltModule = {
      ...built,
      extension,
      converters: jsonSchema ? built.converters : undefined,
      callbacks: callbacks && specifier(folder, callbacks),
    };
    const heading = BANNER + (schema === undefined ? "" : sourceLine(folder, schema));
    const files = {
      [`${built.stem}.wasm`]: built.module,
      [`${built.stem}.d.${extension.replace("j", "t")}`]:
        heading + (gateway?.declarations ?? declarations(whole, graphs, settings.options.numbers === "bigint")),
      ...forTargets,
      ...loaderFiles(whole, gateway?.body),
    };
    // Many file systems do not tell capitals from small letters.
    for (const name of Object.keys(files)) claims.claim(name.toLowerCase(), schema ?? built.stem, `written to ${name}`);
    Object.assign(all, files);
  }
  return all;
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

function declarations(built: BuiltModule, graphs: Graph[], bigints: boolean): string {
  const schemas = graphs.map((graph, handle) => ({ name: built.names?.[handle], graph }));
  return loaderTypes(built, declareTypes(schemas, bigints));
}
