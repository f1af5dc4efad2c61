// The gateway, with a side door for the tests: a request with x-configure sets it up, and one with x-log asks what it did.

import { loadEngine } from "wasmschema";
import { createGateway } from "wasmschema/gateway";
import { wasmBytes } from "./wasm-memory.js";

let gateway;
let log;

const engine = await loadEngine();
const { compile } = engine;
engine.compile = (...args) => {
  const validator = compile(...args);
  const { dispose } = validator;
  const counts = log;
  counts.compiled++;
  validator.dispose = () => {
    counts.disposed++;
    dispose();
  };
  return validator;
};

export default {
  async fetch(request, env) {
    if (request.headers.has("x-log")) return Response.json({ ...log, wasmBytes: wasmBytes() });
    if (!request.headers.has("x-configure")) return gateway.fetch(request, env);
    const options = await request.json();
    log = { compiled: 0, disposed: 0, errors: [], violations: [] };
    gateway = createGateway(({ KV, SERVICE }) => ({
      ...options,
      origin: options.origin ?? SERVICE,
      kv: options.key && KV,
      onError: (error) => log.errors.push(String(error)),
      onViolation: (violation) => log.violations.push(violation),
    }));
    return new Response();
  },
};
