// The options of both gateways, and what they come to for one operation and media type.

import { aBoolean, aCount, aFunction, type Check, expect, members, oneOf } from "../../../js/engine/expect.js";
import { byteLimit } from "../../middleware/body.js";
import { parseMediaType } from "../../middleware/media-type.js";
import type { RequestError } from "../../middleware/refusal.js";
import { nameOf, type Route } from "../plan.js";
import type { Service } from "./origin.js";
import { covers } from "./ranges.js";

export interface RequestOptions {
  /** Where good requests go: a URL, whose path stands before theirs, or a service binding. */
  origin: string | Service;
  /** Stands before every path, in place of the paths of the document's `servers`. */
  basePath?: string | undefined;
  /** What becomes of a request for which the document has no operation. The default is "refuse". */
  unknownRoutes?: "refuse" | "forward" | undefined;
  /** Forward every request as it came, and only report the bad ones. */
  reportOnly?: boolean | undefined;
  /** The most that a checked body may hold. The default is 1 MiB. */
  maxBytes?: number | undefined;
  /** Check header and cookie parameters. The default is true. */
  checkHeaders?: boolean | undefined;
  /** Settings for some operations or media types. Where several give one, the last holds. */
  rules?: readonly Rule[] | undefined;
  /** Called for each bad request, and not waited for. For one that is only reported, the default logs it. */
  onViolation?: ((violation: Violation) => void) | undefined;
  /**
   * Called with each answer of the gateway's own, for instance to add CORS headers. It may change the response, or return
   * another.
   */
  onRefusal?: OnRefusal | undefined;
  /** Called for a broken document, or a failure of KV or the origin. The default logs it. */
  onError?: ((error: unknown) => void) | undefined;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a function that only changes the response returns nothing
type OnRefusal = (response: Response, request: Request) => Response | void | Promise<Response | void>;

export interface Rule {
  /** An `operationId` or a name such as "POST /pets/{id}", or a list of them. The default is all. */
  operation?: string | readonly string[] | undefined;
  /** A type or a range. The rule then bears only on bodies of that type, where the operation declares it. */
  mediaType?: string | undefined;
  /** The most that a body may hold, whether or not it is checked. */
  maxBytes?: number | undefined;
  reportOnly?: boolean | undefined;
  /** Forward without checking. The body is streamed. */
  exempt?: boolean | undefined;
}

/** A request that is refused, or in report-only mode would be. Apart from `request`, it holds no value that was sent. */
export interface Violation {
  method: string;
  /** "POST /pets/{id}", unless no operation was found. */
  operation: string | undefined;
  status: number;
  errors: RequestError[];
  /**
   * It is not enumerable, so that logging a violation shows no credentials. Its body can be read if the request is only
   * reported.
   */
  readonly request: Request;
}

export interface Policy {
  maxBytes: number;
  maxUnreadBytes: number | undefined;
  reportOnly: boolean;
  exempt: boolean;
  checkHeaders: boolean;
}

const operationsOf = ({ operation }: Rule) => (operation === undefined ? undefined : [operation].flat());

const isNamed = (route: Route, name: string) => name === route.operationId || name === nameOf(route);

/** The policy for an operation, or given a declared media type, for a body of that type. */
export function policyFor(options: RequestOptions, route: Route, essence?: string): Policy {
  const rules = (options.rules ?? []).filter(
    (rule) =>
      (operationsOf(rule)?.some((name) => isNamed(route, name)) ?? true) &&
      (!rule.mediaType || (!!essence && covers(parseMediaType(rule.mediaType).essence, essence))),
  );
  const last = <Name extends keyof Rule>(name: Name) => rules.findLast((rule) => rule[name] !== undefined)?.[name];
  return {
    maxBytes: byteLimit(last("maxBytes") ?? options.maxBytes),
    maxUnreadBytes: last("maxBytes"),
    reportOnly: last("reportOnly") ?? options.reportOnly ?? false,
    exempt: last("exempt") ?? false,
    checkHeaders: options.checkHeaders ?? true,
  };
}

/** The operations that rules name, and the document lacks. */
export function unknownOperations({ rules = [] }: RequestOptions, routes: Route[]): string[] {
  return rules
    .flatMap((rule) => operationsOf(rule) ?? [])
    .filter((name) => !routes.some((route) => isNamed(route, name)));
}

const aRule = members({
  operation: expect("a name or a list of names", (value) => [value].flat().every((name) => typeof name === "string")),
  mediaType: expect("a media type or a range", (value) => parseMediaType(String(value)).essence !== ""),
  maxBytes: aCount,
  reportOnly: aBoolean,
  exempt: aBoolean,
});

/** The checks for the options of both gateways. */
export const requestOptions: Record<string, Check> = {
  basePath: expect('a path that starts with "/"', (value) => !value || `${value}`.startsWith("/")),
  unknownRoutes: oneOf("refuse", "forward"),
  reportOnly: aBoolean,
  maxBytes: aCount,
  checkHeaders: aBoolean,
  onViolation: aFunction,
  onRefusal: aFunction,
  onError: aFunction,
  rules(rules, name) {
    expect("a list", Array.isArray)(rules, name);
    for (const [index, rule] of (rules as unknown[]).entries()) aRule(rule, `${name}[${index}]`);
  },
};
