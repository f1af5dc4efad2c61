// Builds a gateway as `wasmschema build --openapi` does, in this process: starting the command for each of a hundred
// documents would take minutes. tests/gateway runs the command itself.

import { readFile } from "node:fs/promises";
import { build } from "esbuild";
import { here } from "./workerd.mjs";

const contents = `
  export { jsonDocument } from "./cli/files/documents.ts";
  export { Request } from "./js/engine/request.ts";
  export { buildGateway } from "./cli/openapi/gateway.ts";
  export { Source } from "./cli/diagnostics/source.ts";
  export { Compiler } from "./js/engine/compiler.ts";`;
const { outputFiles } = await build({
  stdin: { contents, resolveDir: here("../..") },
  bundle: true,
  write: false,
  format: "esm",
  mainFields: ["module", "main"],
  platform: "neutral",
  external: ["node:*"],
  define: { ENGINE_BUILDS: "true" },
  footer: { js: "//# sourceURL=gateway-builder.js" },
});
const { buildGateway, Compiler, jsonDocument, Request, Source } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
);
const compiler = await Compiler.start(await WebAssembly.compile(await readFile(here("../../dist/engine.wasm"))));

/** What `engine.build` gives, but folded as a gateway's module is. */
export const buildFolded = (schema, options = {}) =>
  compiler.build(Object.assign(new Request(schema, options), { fold: true }));

/** The module, in base64, and the route table for the options of a run-time gateway. */
export async function buildTwin({ document, readOnly, compile = {} }) {
  const text = typeof document === "string" ? document : JSON.stringify(document);
  const entry = jsonDocument(new Source("openapi.json", Buffer.from(text)));
  const { module, body } = await buildGateway(entry, compiler, { options: compile, readOnly, skipBroken: true });
  const [[, expression]] = body.exports;
  return { module: Buffer.from(module).toString("base64"), table: JSON.parse(/\{.*\}/s.exec(expression)[0]) };
}
