// Writes a validator's resolved graph for Standard JSON Schema: one document, in the draft that is asked for, in which
// every reference is a JSON Pointer from the root.

import type { Graph, Links, SchemaNode } from "../engine/graph.js";
import type { JSONSchemaConverter } from "../host/types.js";
import { isInteger, parseExact } from "../json/numbers.js";
import { step } from "../json/pointer.js";
import type { JSONObject } from "../json/value.js";

type Side = keyof JSONSchemaConverter;

export const TARGETS = new Map([
  ["draft-2020-12", { $schema: "https://json-schema.org/draft/2020-12/schema", definitions: "$defs" }],
  ["draft-07", { $schema: "http://json-schema.org/draft-07/schema#", definitions: "definitions" }],
]);

/** What draft-07 calls the later keywords that it can say. */
const IN_DRAFT_7: Record<string, string> = {
  prefixItems: "items",
  dependentSchemas: "dependencies",
  dependentRequired: "dependencies",
};

/** With `rounds`, a number that a double does not hold may be rounded. */
export function createConverter(graphOf: () => Graph, rounds: boolean): JSONSchemaConverter {
  const parse = rounds ? JSON.parse : (text: string) => parseExact(text, exactNumber);
  return {
    input: ({ target }) => new Conversion(graphOf(), target, "input", parse).result(),
    output: ({ target }) => new Conversion(graphOf(), target, "output", parse).result(),
  };
}

function unsupported(what: string): TypeError {
  return new TypeError(`the schema cannot be given as Standard JSON Schema: ${what}`);
}

/** JSON.stringify writes the digits of a raw number. Where there are none, it refuses a bigint rather than round it. */
function exactNumber(digits: string): unknown {
  const { rawJSON } = JSON as { rawJSON?(text: string): unknown };
  if (rawJSON) return rawJSON(digits);
  if (isInteger(digits)) return BigInt(digits);
  throw unsupported(
    `this runtime has no JSON.rawJSON to hold ${digits}; set numbers to "round", or write fewer digits`,
  );
}

class Conversion {
  readonly #graph: Graph;
  readonly #target: string;
  readonly #side: Side;
  readonly #parse: (text: string) => unknown;
  /** Where each node has been written. */
  readonly #pointers = new Map<number, string>();
  /** The written objects whose `$ref` is yet to be pointed at its node. */
  readonly #references: { holder: JSONObject; index: number }[] = [];

  constructor(graph: Graph, target: string, side: Side, parse: (text: string) => unknown) {
    this.#graph = graph;
    this.#target = target;
    this.#side = side;
    this.#parse = parse;
  }

  result(): JSONObject {
    const target = TARGETS.get(this.#target);
    if (!target) throw unsupported(`the target must be "draft-2020-12" or "draft-07", not "${this.#target}"`);
    // Readers such as MCP look for `type` at the root, so a root that only names another schema gives way to it.
    const first = this.#at(0);
    const written = this.#write(isOnlyReference(first) && !first.annotations ? Number(first.subschemas.$ref) : 0, "");
    const root = typeof written === "object" ? written : written ? {} : { not: {} };
    const definitions = new Map<string, unknown>();
    // Writing a definition may add references, and iterating an array takes those in.
    for (const { holder, index } of this.#references) {
      if (!this.#pointers.has(index)) {
        const name = freeName(this.#at(index), definitions);
        definitions.set(name, this.#write(index, step(target.definitions) + step(name)));
      }
      holder.$ref = `#${this.#pointers.get(index)?.replace(/[^\w~/$.-]/gu, encodeURIComponent)}`;
    }
    const defined = definitions.size > 0 && { [target.definitions]: Object.fromEntries(definitions) };
    return { $schema: target.$schema, ...root, ...defined };
  }

  #at(index: number): SchemaNode {
    return this.#graph[index] as SchemaNode;
  }

  #refer(holder: JSONObject, index: number): JSONObject {
    this.#references.push({ holder, index });
    return holder;
  }

  #write(index: number, pointer: string): JSONObject | boolean {
    const node = this.#at(index);
    if (this.#pointers.has(index)) return node.boolean ?? this.#refer({}, index);
    this.#pointers.set(index, pointer);
    if (node.boolean !== undefined) return node.boolean;
    const isDraft7 = this.#target === "draft-07";
    const {
      keywords,
      subschemas: { $ref, ...subschemas },
    } = this.#sayable(node, isDraft7, pointer);
    const texts = Object.entries({ ...node.annotations, ...keywords });
    const schema: JSONObject = Object.fromEntries(texts.map(([keyword, text]) => [keyword, this.#parse(text)]));
    this.#followDefaults(schema, node);
    for (const [keyword, links] of Object.entries(subschemas)) {
      const isRest = keyword === "items" && "prefixItems" in subschemas;
      const spelt = !isDraft7 ? keyword : isRest ? "additionalItems" : (IN_DRAFT_7[keyword] ?? keyword);
      schema[spelt] = this.#writeAll(links, pointer + step(spelt));
    }
    if (isDraft7 && schema.dependentRequired) {
      if (schema.dependencies) alsoApply(schema, { dependencies: schema.dependentRequired });
      else schema.dependencies = schema.dependentRequired;
      delete schema.dependentRequired;
    }
    if (typeof $ref !== "number") return schema;
    // In draft-07 a `$ref` hides the rules beside it.
    if (isDraft7 && !isOnlyReference(node)) alsoApply(schema, this.#refer({}, $ref));
    else this.#refer(schema, $ref);
    return schema;
  }

  /** A node's rules in the target draft. Another validator would misread those that it lacks, or pass over them. */
  #sayable(node: SchemaNode, isDraft7: boolean, pointer: string): SchemaNode {
    const [keywords, subschemas] = [{ ...node.keywords }, { ...node.subschemas }];
    for (const [keyword, need] of Object.entries(node.needs ?? {})) {
      if (need.startsWith("$")) throw unsupported(`#${pointer} uses ${need}, which is not JSON Schema`);
      if (!isDraft7 || IN_DRAFT_7[keyword]) continue;
      // These two ask nothing, so draft-07 can do without them.
      if (keyword === "minContains" && keywords[keyword] === "1") delete keywords[keyword];
      else if (this.#graph[subschemas[keyword] as number]?.boolean) delete subschemas[keyword];
      else throw unsupported(`draft-07 has no ${keyword}; ask for the target "draft-2020-12"`);
    }
    return { keywords, subschemas };
  }

  #writeAll(links: Links, pointer: string): unknown {
    if (typeof links === "number") return this.#write(links, pointer);
    if (Array.isArray(links)) return links.map((index, at) => this.#write(index, pointer + step(at)));
    return Object.fromEntries(
      Object.entries(links).map(([name, index]) => [name, this.#write(index, pointer + step(name))]),
    );
  }

  /** A property with a default may be missing from the input, and is never missing from the output. */
  #followDefaults(schema: JSONObject, { subschemas }: SchemaNode): void {
    const filled = Object.entries(subschemas.properties ?? {})
      .filter(([, member]) => this.#isFilled(member))
      .map(([name]) => name);
    if (filled.length === 0) return;
    const required = (schema.required as string[] | undefined) ?? [];
    const names = this.#side === "input" ? required.filter((name) => !filled.includes(name)) : [...required, ...filled];
    if (names.length > 0) schema.required = [...new Set(names)];
    else delete schema.required;
  }

  #isFilled(start: number): boolean {
    const indexes = new Set([start]);
    for (const index of indexes) {
      const { fills, subschemas } = this.#at(index);
      if (fills) return true;
      for (const next of [subschemas.$ref ?? [], subschemas.allOf ?? []].flat()) indexes.add(next as number);
    }
    return false;
  }
}

function isOnlyReference({ keywords, subschemas, needs }: SchemaNode): boolean {
  return `${Object.keys({ ...keywords, ...subschemas, ...needs })}` === "$ref";
}

/** Adds a rule that may not stand among the schema's own keywords. */
function alsoApply(schema: JSONObject, rule: JSONObject): void {
  schema.allOf = [...((schema.allOf as unknown[] | undefined) ?? []), rule];
}

function freeName({ name, location }: SchemaNode, taken: Map<string, unknown>): string {
  const stem = /([\w-]+?)(?:(?:\.schema)?\.(?:json|ya?ml))?#?$/.exec(name ?? location ?? "")?.[1] ?? "schema";
  let free = stem;
  for (let count = 2; taken.has(free); count++) free = `${stem}${count}`;
  return free;
}
