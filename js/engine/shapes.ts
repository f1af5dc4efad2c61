// A resolved graph as shapes, for those who write types or make a form's fields. The flattener of js/host/outline.ts
// reads these as it reads a description's.

import type { Shape } from "../host/description.js";
import type { TypeName } from "../host/types.js";
import { parseExact } from "../json/numbers.js";
import type { Graph, SchemaNode } from "./graph.js";

/** A shape with what only the graph tells. A number that a double does not hold is `Digits`. */
export interface FullShape extends Shape {
  /** The node's own rules and annotations, as JSON text. */
  keywords: Record<string, string>;
  name?: string | undefined;
  title?: string | undefined;
  description?: string | undefined;
  default?: unknown;
  /** Whether the default is filled in. */
  fills?: true | undefined;
  required?: string[] | undefined;
  /** `const` is an `enum` of one. */
  enum?: unknown[] | undefined;
  minItems?: number | undefined;
  maxItems?: number | undefined;
  conditions?: Condition[] | undefined;
  /** Whether one of `others` applies to every member that `properties` does not name. */
  coversOthers?: boolean;
  /** Whether the schema checks anything but `types`, `enum`, `required`, its members and `all`. */
  partial?: boolean;
}

export interface Condition {
  if: number;
  then?: number | undefined;
  else?: number | undefined;
}

/** The subschemas that bear on a shape. */
interface Applied extends Partial<Condition> {
  $ref?: number;
  allOf?: number[];
  anyOf?: number[];
  oneOf?: number[];
  dependentSchemas?: Record<string, number>;
  properties?: Record<string, number>;
  patternProperties?: Record<string, number>;
  additionalProperties?: number;
  unevaluatedProperties?: number;
  prefixItems?: number[];
  items?: number;
  unevaluatedItems?: number;
}

const WHOLLY_SHOWN = /^(type|enum|const|required|\$ref|allOf|properties|patternProperties|additionalProperties)$/;

/** A shape for each node, at its index. */
export function shapesOf(graph: Graph): FullShape[] {
  return graph.map((node) => Object.assign(structureOf(node.subschemas), valuesOf(node)) as FullShape);
}

type Members = { [Name in keyof FullShape]?: FullShape[Name] | undefined };

function structureOf(applied: Applied): Members {
  const { $ref, allOf = [], properties = {}, patternProperties = {}, dependentSchemas = {}, then } = applied;
  const { additionalProperties, unevaluatedProperties } = applied;
  const all = present([$ref, ...allOf]);
  const any = present([applied.anyOf, applied.oneOf]);
  const maybe = present([then, applied.else, ...Object.values(dependentSchemas)]);
  // What is unevaluated depends on the subschemas that apply in place.
  const isAlone = !all && !any && !maybe && applied.if === undefined;
  return {
    all,
    any,
    maybe,
    conditions: applied.if === undefined ? undefined : [{ if: applied.if, then, else: applied.else }],
    properties: Object.keys(properties).length > 0 ? properties : undefined,
    others: present([...Object.values(patternProperties), additionalProperties ?? unevaluatedProperties]),
    coversOthers: additionalProperties !== undefined || (isAlone && unevaluatedProperties !== undefined),
    prefixItems: applied.prefixItems,
    items: applied.items ?? (isAlone && !("contains" in applied) ? applied.unevaluatedItems : undefined),
  };
}

function present<T>(list: (T | undefined)[]): T[] | undefined {
  const rest = list.filter((each) => each !== undefined);
  return rest.length > 0 ? rest : undefined;
}

function valuesOf(node: SchemaNode): Members {
  const { keywords: rules, annotations, subschemas, needs, boolean, name, location, fills } = node;
  const keywords = { ...annotations, ...rules };
  // A value that is taken from the data says nothing here.
  for (const keyword in needs) if (needs[keyword] === "$data") delete keywords[keyword];
  const read = <T>(keyword: string) =>
    keyword in keywords ? (parseExact(keywords[keyword] as string) as T) : undefined;
  const text = (keyword: string) => (keywords[keyword]?.startsWith('"') ? JSON.parse(keywords[keyword]) : undefined);
  const count = (keyword: string) => (keyword in keywords ? Number(keywords[keyword]) : undefined);
  const types = read<TypeName | TypeName[]>("type");
  return {
    keywords,
    // A whole document goes by the name of its file.
    name: location?.endsWith("#") ? name?.replace(/^.*[/:](?=.)|(?:\.schema)?\.(?:json|ya?ml)$/gi, "") : name,
    fills,
    types: boolean === false ? [] : types && [types].flat(),
    format: text("format"),
    title: text("title"),
    description: text("description"),
    default: read("default"),
    required: read("required"),
    enum: "const" in keywords ? [read("const")] : read("enum"),
    minItems: count("minItems"),
    maxItems: count("maxItems"),
    partial: [...Object.keys(rules), ...Object.keys(subschemas)].some((each) => !WHOLLY_SHOWN.test(each)) || !!needs,
  };
}
