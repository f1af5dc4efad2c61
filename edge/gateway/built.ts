// wasmschema/gateway/built: what the loaders of `wasmschema build --openapi` call. It has no engine and reads no document.

import { leftOut } from "../../js/engine/expect.js";
import type { OpenBundle } from "../../js/host/bundle-types.js";
import type { BuiltRoute, BuiltTable, Plan } from "./plan.js";
import { rehearse } from "./rehearsal.js";
import { Check, type Checks } from "./request/check.js";
import type { API } from "./request/inspection.js";
import { Routes } from "./request/routes.js";
import type { RequestOptions } from "./request/rules.js";
import { createWorker, type Gateway } from "./request/worker.js";

// The compact host. The direct one saves microseconds once it has learnt a schema, and costs a first request a millisecond.
export { openBundle, openBundleWithoutCallbacks } from "../../js/entry/for-loaders.js";
export type { Rule, Violation } from "./request/rules.js";

export type BuiltGatewayOptions = RequestOptions;

/** Makes a Worker's default export. Give a function to take the options from `env`; it is called once. */
// biome-ignore lint/suspicious/noExplicitAny: the bindings are the Worker's own
export type CreateGateway = <Env = any>(
  options: BuiltGatewayOptions | ((env: Env) => BuiltGatewayOptions),
) => Gateway<Env>;

// Someone who moves from the run-time gateway must not believe that these still hold.
const hasDocument = leftOut('a built gateway has its document, and "wasmschema/gateway" takes one');
const isFlag = leftOut("a built gateway takes it as flags of `wasmschema build`");
const runTimeOptions = { document: hasDocument, kv: hasDocument, readOnly: isFlag, compile: isFlag };

/** Gives `createGateway` for a module and its route table. */
export function openGateway(bundle: OpenBundle, table: BuiltTable): CreateGateway {
  if (table.version !== 1)
    throw new Error("this gateway was built by a later wasmschema than the one that is installed");
  const made: Check[] = [];
  // Schemas have most of their parts in common, so to describe all here costs little more than the largest would cost a request.
  const outline = new Check(bundle.validator(table.outline)).kind;
  const kindOf = (name: string) => (outline.names.has(name) ? outline.child(name) : undefined);
  const checks: Checks = (handle = 0) => {
    made[handle] ??= new Check(bundle.validator(handle), kindOf(`${handle}`));
    return made[handle];
  };
  const plans = new Map<BuiltRoute, Plan>();
  const planOf = (route: BuiltRoute) => {
    if (route.plan === undefined) throw new Error(route.fault);
    if (!plans.has(route)) plans.set(route, JSON.parse(route.plan));
    return plans.get(route) as Plan;
  };
  const underServers = new Routes(table.routes);
  // Nothing depends on it, so whatever a runtime forbids at global scope only ends it early.
  rehearse(checks, table.rehearsal).catch(() => {});

  return (options) =>
    createWorker(options, runTimeOptions, (settings) => {
      const routes = settings.basePath === undefined ? underServers : new Routes(table.routes, settings.basePath);
      const api: API<BuiltRoute> = { routes, planOf, parameterChecks: checks, bodyChecks: checks };
      return () => api;
    });
}
