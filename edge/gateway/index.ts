// wasmschema/gateway: a Worker that reads an OpenAPI document at run time, and checks requests with the engine.

import { compile, loadEngine } from "wasmschema";
import { aBoolean, aCount, aString, expect, leftOut, members, oneOf } from "../../js/engine/expect.js";
import type { Engine, Options } from "../../js/engine/types.js";
import { refusal } from "../middleware/refusal.js";
import { Contract, type ContractOptions } from "./openapi/contract.js";
import { OpenAPIDocument } from "./openapi/document.js";
import { DocumentError, describeRemark, type Remark } from "./openapi/located.js";
import { noOperations } from "./openapi/route-table.js";
import type { Compiler } from "./openapi/schemas.js";
import type { RequestOptions } from "./request/rules.js";
import { createWorker, type Gateway } from "./request/worker.js";
import { Source, type SourceOptions } from "./source.js";

export type { Rule, Violation } from "./request/rules.js";

export interface GatewayOptions extends RequestOptions, SourceOptions, ContractOptions {
  /** Passed to the engine with every schema. */
  compile?: Omit<Options, "defaults" | "dialect" | "openapi" | "strip"> | undefined;
}

const checks = {
  document: expect("an object or JSON text", (value) => ["object", "string"].includes(typeof value)),
  kv: expect("a Workers KV namespace", (value) => typeof Object(value).get === "function"),
  key: aString,
  readOnly: oneOf("refuse", "allow"),
  compile: members(
    { strip: leftOut("the gateway forwards a body as it was sent, so it cannot strip") },
    { open: true },
  ),
  skipBroken: aBoolean,
  cacheSize: aCount,
  refreshSeconds: expect("a number, 0 or more", (value) => typeof value === "number" && value >= 0),
};

/** Makes a Worker's default export. Give a function to take the options from `env`; it is called once. */
// biome-ignore lint/suspicious/noExplicitAny: the bindings are the Worker's own
export function createGateway<Env = any>(options: GatewayOptions | ((env: Env) => GatewayOptions)): Gateway<Env> {
  startEngine();
  return createWorker(options, checks, (settings) => {
    if (settings.document === undefined && settings.kv === undefined) throw new TypeError("give document, kv or both");
    let engine: Engine;
    const compiler: Compiler = {
      compile: (schema, given) => engine.compile(schema, given),
      options: settings.compile,
      onWarning: warnOnce(settings.compile?.onWarning),
    };
    const source = new Source(settings, (document) => {
      const contract = new Contract(new OpenAPIDocument(document), compiler, settings);
      if (contract.routes.all.length === 0) throw new DocumentError([...contract.routeFaults, noOperations]);
      return contract;
    });
    return async () => {
      engine = await loadEngine();
      const version = await source.version();
      if (!version) throw refusal(503, "NO_DOCUMENT", "the gateway has no usable OpenAPI document");
      return version;
    };
  });
}

/**
 * Starts the engine at global scope, which is not charged to a request. V8 compiles each of its functions on first use,
 * so it is also given a schema. A failure is met again, and reported, by the first request.
 */
function startEngine(): void {
  const properties = {
    a: { type: "string", pattern: "^a+$" },
    b: { anyOf: [{ enum: [1] }, { items: { $ref: "#" } }] },
  };
  compile({ type: "object", required: ["a"], properties }, { openapi: { version: "3.1" } })
    .then((validator) => {
      validator.validateJSON('{"a":"b","b":[{"a":"a"}]}');
      validator.dispose();
    })
    .catch(() => {});
}

const mostLoggedWarnings = 10;

/** A component is compiled with every schema that reaches it, and would warn each time. */
function warnOnce(onWarning: Options["onWarning"]): (warning: Remark) => void {
  const told = new Set<string>();
  return (warning) => {
    const { at, message, mend, code = "" } = warning;
    const line = describeRemark(warning);
    if (told.has(line)) return;
    told.add(line);
    if (onWarning) onWarning({ code, location: at, uri: "", message, ...(mend && { mend }) });
    else if (told.size <= mostLoggedWarnings) console.warn(`wasmschema gateway: OpenAPI document, ${line} [${code}]`);
    else if (told.size === mostLoggedWarnings + 1)
      console.warn("wasmschema gateway: `wasmschema check` lists further warnings");
  };
}
