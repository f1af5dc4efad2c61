import { loadEngine } from "wasmschema";
import { instantiate } from "wasmschema/standalone";
import { run } from "../../conformance/run.mjs";

const engine = await loadEngine();

/** Runs posted groups on the engine, or at /standalone on `modules`, which holds them by index. */
export const serve = (modules) => ({
  async fetch(request) {
    const compile = (schema, options) => engine.compile(schema, options);
    // Building works here; only running what was built does not. So refusals are this runtime's own.
    const build = (schema, options, { index }) => modules[index] ?? engine.build(schema, options);
    const target = request.url.endsWith("/standalone") ? { build, instantiate } : { compile };
    return Response.json(await run(await request.json(), target));
  },
});
