// What both gateways are on the outside: a Worker that answers bad requests and forwards the rest.

import { type Check, members } from "../../../js/engine/expect.js";
import { Refusal, refusal } from "../../middleware/refusal.js";
import { type API, Inspection, type Settings } from "./inspection.js";
import { forwarder } from "./origin.js";
import { type RequestOptions, requestOptions, unknownOperations } from "./rules.js";

/** A Worker's default export. */
export interface Gateway<Env> {
  fetch(request: Request, env?: Env, context?: Context): Promise<Response>;
}

/** A Worker's work ends with its response, unless it is given to `waitUntil`. */
interface Context {
  waitUntil?(work: Promise<unknown>): void;
}

/** Given the settings, makes the function that gives the current document, or throws a Refusal. */
type Opener<Options> = (settings: Options & Settings) => () => API | Promise<API>;

/** `checks` are for the options that only this gateway has, or may not have. */
export function createWorker<Options extends RequestOptions, Env>(
  options: Options | ((env: Env) => Options),
  checks: Record<string, Check>,
  open: Opener<Options>,
): Gateway<Env> {
  let answer: ReturnType<typeof start> | undefined;
  try {
    // At global scope, the work is not charged to a request.
    if (typeof options !== "function") answer = start(options, checks, open);
  } catch {
    // Each request meets the fault in the options again, and is rejected with it.
  }
  return {
    async fetch(request, env, context) {
      answer ??= start(typeof options === "function" ? options(env as Env) : options, checks, open);
      return answer(request, context);
    },
  };
}

function start<Options extends RequestOptions>(options: Options, checks: Record<string, Check>, open: Opener<Options>) {
  const allChecks = { ...requestOptions, ...checks };
  members(allChecks, { open: true })(options, "options");
  const onError = options.onError ?? ((error) => console.error(`wasmschema gateway: ${error}`));
  const settings = { ...options, onError };
  const forward = forwarder(options.origin);
  const current = open(settings);
  // An option that does nothing is worth telling of, but not worth failing every request for.
  const strays = Object.keys(options).filter((name) => name !== "origin" && !Object.hasOwn(allChecks, name));
  if (strays.length > 0) onError(new TypeError(`these options are unknown, and do nothing: ${strays.join(", ")}`));
  let known: API | undefined;
  const api = async () => {
    const found = await current();
    const unknown = found === known ? [] : unknownOperations(options, found.routes.all);
    if (unknown.length > 0) onError(new Error(`rules name operations that the document lacks: ${unknown.join(", ")}`));
    known = found;
    return found;
  };

  /** Gives one of the gateway's own answers. If the hook fails, the request is still refused. */
  const answer = async (own: Response, request: Request) => {
    if (!options.onRefusal) return own;
    // The hook may read the body, to log it.
    const { body } = own.clone();
    try {
      const replacement = await options.onRefusal(own, request);
      if (replacement instanceof Response && replacement !== own) return replacement;
    } catch (error) {
      onError(error);
    }
    return own.bodyUsed ? new Response(body, own) : own;
  };

  return async (request: Request, context?: Context): Promise<Response> => {
    const url = new URL(request.url);
    const inspection = new Inspection(request, url, settings);
    const outcome = await inspection.outcome(api);
    if (inspection.reporting) context?.waitUntil?.(inspection.reporting);
    if (outcome instanceof Refusal) return answer(outcome.responseTo(request), request);
    // RFC 9110, 7.6.2: the last recipient answers such a question itself.
    if (request.method === "OPTIONS" && request.headers.get("max-forwards") === "0") {
      return answer(new Response(null, { status: 204 }), request);
    }
    try {
      return await forward(request, url, outcome);
    } catch (error) {
      onError(error);
      return answer(refusal(502, "ORIGIN_UNREACHABLE", "the origin did not answer").responseTo(request), request);
    }
  };
}
