// A child process that times everything from the import to the first verdict on a small schema.

import { readFileSync } from "node:fs";
import { workloads } from "./workloads.mjs";

const { contestant, module, released, releasedLite } = JSON.parse(process.argv[2]);
const { schema, documents } = workloads["sign-up"];
const text = JSON.stringify(documents[0]);

const starts = {
  standalone: async () =>
    (await (await import("wasmschema/standalone")).instantiate(readFileSync(module))).isValidJSON(text),
  engine: async () => (await (await import("wasmschema")).compile(schema)).isValidJSON(text),
  lite: async () => (await (await import("wasmschema/lite")).compile(schema)).isValidJSON(text),
  "engine, released": async () => (await (await import(released)).compile(schema)).isValidJSON(text),
  "lite, released": async () => (await (await import(releasedLite)).compile(schema)).isValidJSON(text),
  Ajv: async () => new (await import("ajv")).default().compile(schema)(JSON.parse(text)),
};

const before = performance.now();
if (!(await starts[contestant]())) throw new Error("a wrong verdict");
console.log(performance.now() - before);
