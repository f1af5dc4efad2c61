import { adviceFor, withAdvice } from "../host/advice.js";
import { loadModule, type Open, openSource, openURL, type Source } from "../host/module.js";
import { judgeOf } from "../standard/judges.js";
import { Compiler } from "./compiler.js";
import { delegate } from "./delegated.js";
import { withLoadedSchemas } from "./load-schemas.js";
import { type Opener, openKey } from "./open.js";
import { Request } from "./request.js";
import type { BuildOptions, CompileOptions, Engine, Schema } from "./types.js";
import { fillRandom } from "./wasi.js";

interface Loaded {
  compiler: Compiler;
  engine: Engine;
}

/** The package's main export. Platforms differ in the places to try for the engine, and in how an address is opened. */
export function createLibrary(places: (() => Source)[], open: Open = openURL) {
  let shared: Promise<Loaded> | undefined;

  async function load(source: Source): Promise<Loaded> {
    const compiler = await Compiler.start(await loadLargeModule(source, open));
    const engine: Engine & Opener = {
      [openKey]: (request) => compiler.open(request),
      compile(schema: Schema, options: BuildOptions = {}) {
        const judge = judgeOf(schema);
        return judge ? delegate(judge, options, compiler) : compiler.compile(synchronous(new Request(schema, options)));
      },
      build: (schema, options = {}) => compiler.build(synchronous(new Request(schema, options))),
      buildBundle(schemas, options = {}) {
        if (!Array.isArray(schemas)) throw new TypeError("buildBundle takes an array of schemas");
        const roots = Array.from(schemas, (schema) => ({ schema }));
        return compiler.build(synchronous(Request.bundle(roots, options)));
      },
    };
    return { compiler, engine };
  }

  async function loadPackaged(): Promise<Loaded> {
    const failures: unknown[] = [];
    for (const place of places) {
      try {
        return await load(place());
      } catch (failure) {
        failures.push(failure);
      }
    }
    throw notLoaded(failures);
  }

  function loadShared(): Promise<Loaded> {
    shared ??= loadPackaged().catch((error) => {
      // The network may be back for the next call.
      shared = undefined;
      throw error;
    });
    return shared;
  }

  return {
    async compile<T>(schema: Schema, options: CompileOptions = {}) {
      const judge = judgeOf(schema);
      if (judge) return delegate<T>(judge, options, (await loadShared()).compiler);
      const request = new Request(schema, options);
      const { compiler } = await loadShared();
      const { loadSchema } = options;
      if (!loadSchema) return compiler.compile<T>(request);
      return withLoadedSchemas(
        request,
        (uri) => loadSchema(uri),
        (whole) => compiler.compile<T>(whole),
      );
    },

    async loadEngine(source?: Source) {
      if (source === undefined) return (await loadShared()).engine;
      const loaded = await load(source);
      shared ??= Promise.resolve(loaded);
      return loaded.engine;
    },
  };
}

function notLoaded(failures: unknown[]): Error {
  // If the runtime has refused to compile the engine, another address would not help.
  const refusal = (failures as Error[]).find((failure) => failure?.cause && adviceFor(`${failure.cause}`));
  if (refusal) return new Error(`cannot load the wasmschema engine (${refusal.message})`, { cause: refusal });
  const reasons = new Set(failures.map((failure) => (failure as Error)?.message ?? failure));
  const mend = `if a bundler left ${ENGINE_FILE.slice("./".length)} behind, first call loadEngine() with its address`;
  return new Error(`cannot load the wasmschema engine (${[...reasons].join("; and ")}); ${mend}`, {
    cause: failures[0],
  });
}

/** Browsers compile a response while it arrives and cache the code, but only under wasm's own media type. */
async function loadLargeModule(given: Source, open: Open): Promise<WebAssembly.Module> {
  const source = await openSource(given, open);
  const { ok, url, headers } = source as Partial<Response>;
  const streams = ok && url && headers?.get("content-type") === "application/wasm" && WebAssembly.compileStreaming;
  if (!streams) return loadModule(source, open, compileAndPrepare);
  return WebAssembly.compileStreaming(source as Response).catch((cause) => Promise.reject(withAdvice(cause)));
}

/** V8 checks the code on other threads. Meanwhile Node can load its source of random numbers, which takes milliseconds. */
function compileAndPrepare(bytes: BufferSource): Promise<WebAssembly.Module> {
  const { compile } = WebAssembly;
  const module = compile(bytes);
  fillRandom(new Uint8Array(1));
  return module;
}

function synchronous(request: Request): Request {
  if ((request.options as CompileOptions).loadSchema) {
    throw new TypeError(
      "options.loadSchema needs the async compile(); give an engine its documents in options.schemas",
    );
  }
  return request;
}
