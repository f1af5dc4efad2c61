// The work that the worker does for the page.

import { type EngineValidator, loadEngine, SchemaError } from "wasmschema";
import { instantiate } from "wasmschema/standalone";
import { type Graph, graphOf } from "../../js/engine/graph.js";
import { type Opener, openKey } from "../../js/engine/open.js";
import { Request } from "../../js/engine/request.js";
import { REPORT, VALID, VERDICT } from "../../js/host/abi.js";
import { parseExact } from "../../js/json/numbers.js";
import { encoder } from "../../js/json/text.js";
import { type Compilation, compilationOf } from "./compilation.js";
import { keywordsOf } from "./locate.js";
import type { Part } from "./openapi.js";
import { type Playback, record } from "./playback.js";
import { type Printed, print } from "./print.js";
import { fromFaults, fromIssues, type Problem, unreadable } from "./problems.js";
import { read, type Source } from "./source.js";
import type { Workspace } from "./workspace.js";

export interface Refused {
  faults: Problem[];
}

export interface Checked {
  verdict: "bad schema" | "invalid" | "valid";
  /** The schema's faults, or else the document's issues. */
  problems: Problem[];
  warnings: Problem[];
  truncated?: boolean;
  data?: Printed;
  parts?: Part[] | undefined;
}

/** What a live form needs. There is no module where the schema uses what only the engine has. */
export interface ForForm extends Pick<Compilation, "schema" | "options"> {
  graph: Graph;
  module: Refused | Uint8Array;
}

export interface Measured {
  module: Uint8Array<ArrayBuffer>;
  gzipSize: number;
  documentSize: number;
  valid: boolean;
  /** Milliseconds for one verdict on the document's bytes. */
  standaloneTime: number;
  engineTime: number;
}

interface Compiled extends Compilation {
  validator: EngineValidator;
  keywordAt: ReturnType<typeof keywordsOf>;
}

// The page shows the warnings, so the console need not.
const onWarning = () => {};

function orRefusal<T>({ files }: Compilation, work: () => T): T | Refused {
  try {
    return work();
  } catch (error) {
    if (error instanceof SchemaError) return { faults: fromFaults(error.faults, files) };
    throw error;
  }
}

let last: { key: string; compiled: Compiled } | undefined;

/** Typing in the document leaves the schema as it was, so the last validator is kept. */
async function compiledFor(workspace: Workspace): Promise<Compiled | (Refused & Pick<Checked, "parts">)> {
  const engine = await loadEngine();
  const key = JSON.stringify([workspace.schemas, workspace.settings]);
  if (last?.key === key) return last.compiled;
  const compilation = compilationOf(workspace);
  if ("faults" in compilation) return compilation;
  const { schema, options, files, parts } = compilation;
  // The page judges a document's digits, whether or not a double holds them.
  const validator = orRefusal(compilation, () => engine.compile(schema, { ...options, numbers: "round", onWarning }));
  if ("faults" in validator) return { ...validator, parts };
  last?.compiled.validator.dispose();
  last = { key, compiled: { ...compilation, validator, keywordAt: keywordsOf(() => graphOf(validator), files) } };
  return last.compiled;
}

async function build(compilation: Compilation, numbers?: "bigint") {
  const engine = await loadEngine();
  return orRefusal(compilation, () => engine.build(compilation.schema, { ...compilation.options, numbers, onWarning }));
}

/** Prints valid documents as the engine has them after defaults. A validator's `value` would round their numbers. */
async function printFilled({ schema, options }: Compilation, documents: Source[]): Promise<Printed> {
  const engine = (await loadEngine()) as unknown as Opener;
  const backend = options.defaults ? engine[openKey](new Request(schema, options)) : undefined;
  const values = documents.map(({ json }) => {
    const filled = backend && backend._run(json, REPORT) !== VALID ? backend._output() : json;
    return { data: parseExact(filled), given: parseExact(json) };
  });
  backend?.dispose?.();
  return print(values);
}

/** The best of five rounds, each long enough to outlast the browser's coarse clock. Shorter ones warm up. */
function timeVerdict(judge: () => unknown): number {
  const times: number[] = [];
  for (let runs = 1; times.length < 5; ) {
    const start = performance.now();
    for (let run = 0; run < runs; run++) judge();
    const elapsed = performance.now() - start;
    if (elapsed >= 20) times.push(elapsed / runs);
    else runs *= 2;
  }
  return Math.min(...times);
}

/** A validator that was timed would become hot, and start a module of its own. The engine's bare schema never does. */
async function timeInterpreter({ schema, options }: Compilation, bytes: Uint8Array): Promise<number> {
  const backend = ((await loadEngine()) as unknown as Opener)[openKey](new Request(schema, options));
  const time = timeVerdict(() => backend._run(bytes, VERDICT));
  backend.dispose?.();
  return time;
}

export const jobs = {
  async check(workspace: Workspace): Promise<Checked> {
    const compiled = await compiledFor(workspace);
    const { parts } = compiled;
    if ("faults" in compiled) return { verdict: "bad schema", problems: compiled.faults, warnings: [], parts };
    const { validator, files, keywordAt } = compiled;
    const rest = { warnings: fromFaults(validator.warnings, files), parts };
    const documents = read(workspace.document, "keep");
    if (!Array.isArray(documents)) return { verdict: "invalid", problems: [unreadable(documents)], ...rest };

    const results = documents.map((document) => ({ document, result: validator.validateJSON(document.json) }));
    const problems = results.flatMap(({ document, result }, index) =>
      fromIssues(result.errors, document, keywordAt, documents.length > 1 ? `Document ${index + 1}` : undefined),
    );
    const truncated = results.some(({ result }) => !result.valid && result.truncated);
    if (problems.length > 0) return { verdict: "invalid", problems, truncated, ...rest };
    return { verdict: "valid", problems, data: await printFilled(compiled, documents), ...rest };
  },

  async forForm(workspace: Workspace): Promise<Refused | ForForm> {
    const compiled = await compiledFor(workspace);
    if ("faults" in compiled) return compiled;
    const { schema, options, validator } = compiled;
    return { schema, options, graph: graphOf(validator), module: await build(compiled, "bigint") };
  },

  /** YAML is played as the JSON of its first document. */
  async play(workspace: Workspace): Promise<Playback | undefined> {
    const compiled = await compiledFor(workspace);
    const documents = read(workspace.document, "keep");
    if ("faults" in compiled || !Array.isArray(documents)) return undefined;
    return record(compiled.validator, documents[0]?.json ?? "");
  },

  async measure(workspace: Workspace): Promise<Refused | Measured> {
    const compiled = await compiledFor(workspace);
    if ("faults" in compiled) return compiled;
    const module = await build(compiled);
    if ("faults" in module) return module;
    const documents = read(workspace.document, "keep");
    const bytes = encoder.encode(Array.isArray(documents) ? documents[0]?.json : workspace.document);
    const gzipped = new Response(new Blob([module]).stream().pipeThrough(new CompressionStream("gzip")));
    const standalone = await instantiate(module);
    return {
      module,
      gzipSize: (await gzipped.blob()).size,
      documentSize: bytes.length,
      valid: standalone.isValidJSON(bytes),
      standaloneTime: timeVerdict(() => standalone.isValidJSON(bytes)),
      engineTime: await timeInterpreter(compiled, bytes),
    };
  },
};

export type Jobs = typeof jobs;
