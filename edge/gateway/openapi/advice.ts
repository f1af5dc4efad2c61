// Warnings about operations: what their authors seem to mean, and the gateway cannot do or will not find.

import { bareName, expressionsOf, parsePathKey } from "../path-key.js";
import { fixedMethods } from "../plan.js";
import type { OpenAPIDocument } from "./document.js";
import { type Located, member, membersOf, noting, type Remark } from "./located.js";
import type { Operation } from "./route-table.js";

const described = "description summary deprecated example examples";
const encodings = "encoding prefixEncoding itemEncoding";
const fields = {
  "path item": `${described} $ref servers parameters additionalOperations ${fixedMethods.join(" ").toLowerCase()}`,
  operation: `${described} tags externalDocs operationId parameters requestBody responses callbacks security servers`,
  parameter: `${described} name in required allowEmptyValue style explode allowReserved schema content`,
  "request body": `${described} content required`,
  "media type": `${described} ${encodings} schema itemSchema`,
  encoding: `${described} ${encodings} contentType headers style explode allowReserved`,
};

export function* aboutPath({ path: key, definition }: Operation, parameters: Located[]): Generator<Remark> {
  const { path, conditions } = parsePathKey(key);
  if (path !== key) {
    const query = conditions.length > 0 ? ` whose query has ${conditions.map(([name]) => name).join(" and ")}` : "";
    const message = `a path has no "?" or "#", so this stands for requests to ${path}${query}`;
    const mend = "where several operations fit a request, it passes if any of them takes it";
    yield { at: definition.at, code: "UNUSUAL_PATH", message, mend };
  }
  const names = expressionsOf(path).map(bareName);
  const declared = parameters.filter((each) => member(each, "in").value === "path");
  const nameOf = (parameter: Located) => bareName(String(member(parameter, "name").value));
  for (const { at } of declared.filter((each) => !names.includes(nameOf(each)))) {
    yield { at, code: "UNMATCHED_PARAMETER", message: `${key} has no such parameter, so it checks nothing` };
  }
  for (const name of names.filter((each) => !declared.map(nameOf).includes(each))) {
    const message = `no parameter describes {${name}}, so it may be anything`;
    yield { at: definition.at, code: "UNMATCHED_PARAMETER", message };
  }
}

export function* unapplied(object: Located, names: string[], reason: string): Generator<Remark> {
  for (const name of names) {
    const { value, at } = member(object, name);
    if (value !== undefined) yield { at, code: "IGNORED_FIELD", message: `${reason}, so \`${name}\` is not applied` };
  }
}

/** The warnings for fields of path items, such as `POST`, that look like operations and are none. */
export function adviceOnPaths(document: OpenAPIDocument): Remark[] {
  return membersOf(document.unfold(member(document.root, "paths")))
    .filter(([path]) => path.startsWith("/"))
    .flatMap(([, item]) => noting([], () => document.chain(item)) ?? [])
    .flatMap((item) => [
      ...aboutFields(item, "path item"),
      ...unapplied(item, document.minorVersion < 2 ? ["query"] : [], "this method came with OpenAPI 3.2"),
    ]);
}

export function* aboutFields(object: Located, kind: keyof typeof fields): Generator<Remark> {
  const known = fields[kind].split(" ");
  for (const [name, { value, at }] of noting([], () => membersOf(object)) ?? []) {
    if (value === undefined) continue;
    if (!known.includes(name) && !name.startsWith("x-")) {
      const mend = kind === "parameter" ? "a rule for its value goes under `schema`" : undefined;
      yield { at, code: "IGNORED_FIELD", message: `OpenAPI gives no ${kind} this field, so it means nothing`, mend };
    } else if (/^(required|explode|allowEmptyValue)$/.test(name) && typeof value !== "boolean") {
      yield { at, code: "IGNORED_FIELD", message: "this is neither true nor false, so it counts as false" };
    }
  }
}
