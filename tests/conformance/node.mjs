// Reads a bundle of cases from standard input, runs it on the target that the argument names, and prints the outcome.

import { json } from "node:stream/consumers";
import { run } from "./run.mjs";

const targets = {
  async "node-engine"() {
    const engine = await (await import("wasmschema")).loadEngine();
    return { compile: (schema, options) => engine.compile(schema, options) };
  },
  async "node-hot"() {
    const { hotTarget } = await import("../js/heat.mjs");
    return hotTarget(await (await import("wasmschema")).loadEngine());
  },
  async "node-collecting"() {
    const engine = await (await import("./collecting.mjs")).loadCollectingEngine();
    return { compile: (schema, options) => engine.compile(schema, options) };
  },
  async "node-lite"() {
    const engine = await (await import("wasmschema/lite")).loadEngine();
    return { compile: (schema, options) => engine.compile(schema, options), lite: true };
  },
  async "node-standalone"() {
    const engine = await (await import("wasmschema")).loadEngine();
    const { instantiate } = await import("wasmschema/standalone");
    return { build: (schema, options) => engine.build(schema, options), instantiate };
  },
  async "goos-js"() {
    return (await import("./goos-js.mjs")).start(new URL("../../build/engine-js.wasm", import.meta.url));
  },
};

const outcome = await run(await json(process.stdin), await targets[process.argv[2]]());

// Go's wasm_exec.js keeps timers that would hold the process open.
process.stdout.write(JSON.stringify(outcome), () => process.exit());
