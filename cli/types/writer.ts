// The type of one shape. What a type cannot say (bounds, patterns, `not`) is left to the validator.

import type { FullShape } from "../../js/engine/shapes.js";
import type { TypeName } from "../../js/host/types.js";
import { type Case, unionsOf } from "./conditions.js";
import type { Defaults } from "./defaults.js";
import { ALL_TYPES, childrenOf, describedTypes, type Graph, itemsOf, listedValues } from "./graph.js";
import {
  bracketed,
  comment,
  intersection,
  literal,
  memberName,
  NEVER,
  type Type,
  UNDEFINED,
  UNKNOWN,
  union,
} from "./text.js";

// Past this a type gets a name, which keeps the file readable and this code's stack short.
const MOST_NESTING = 8;

// A list of a set length is a tuple up to this many items, of which this many may be optional.
const MOST_ITEMS = 16;
const MOST_OPTIONAL_ITEMS = 4;

const ANY_OBJECT = "{ [key: string]: unknown }";
const DEFINED: Type = { text: "{} | null", operator: "|" };

interface Context {
  /** What to call the type if it needs a name and has no title. */
  name: string;
  indent: string;
  nesting: number;
  /** The types that the schemas around this one allow for the same value. */
  within?: TypeName[] | undefined;
}

export interface Settings {
  graph: Graph;
  /** Given when the types are of the input, which may lack its defaults. */
  unfilled?: Defaults;
  /** An integer that a double does not hold arrives as a bigint. */
  bigints: boolean;
  /** Gives the name under which a shape is declared. The words suggest one. */
  nameOf(index: number, words: string): string;
}

export class Writer {
  readonly #settings: Settings;
  readonly #graph: Graph;
  /** How many times each shape's type would be written out. */
  readonly #uses = new Map<number, number>();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#graph = settings.graph;
    const { roots, shapes } = settings.graph;
    const written = shapes.flatMap((shape, index) => [
      ...childrenOf(shape),
      ...(shape.maybe ?? []),
      ...(tupleLength(shape) > (shape.prefixItems?.length ?? 0) ? [shape.items ?? []].flat() : []),
      ...itemsOf(this.#graph.boundedList(index) ?? { keywords: {} }),
      ...(this.#hasTypedOthers(shape) ? Object.values(shape.properties ?? {}) : []),
    ]);
    for (const index of [...roots, ...written]) this.#uses.set(index, (this.#uses.get(index) ?? 0) + 1);
  }

  /** Declares the shapes that have these names. A definition has only the types that it is meant for. */
  declare(names: Map<number, string>): string[] {
    return Array.from(names, ([index, name]) => {
      const meant = this.#graph.meantTypes(index);
      const context = { name, indent: "", nesting: 0 };
      const type = this.#expand(index, { ...context, within: meant.length > 0 ? meant : undefined });
      const { text } = this.#graph.roots.includes(index) ? this.#orUnmeant(type, meant, context) : type;
      return `${comment(this.#graph.at(index), "")}export type ${name} = ${text};\n`;
    });
  }

  #refer(index: number, context: Context): Type {
    const shape = this.#graph.at(index);
    const meant = this.#graph.meantTypes(index);
    // A type that is short, or only names a definition, gains nothing by a name of its own.
    const [part, second] = childrenOf(shape);
    const isAlias = part === shape.all?.[0] && second === undefined && this.#graph.at(part ?? -1).name;
    const simple = (part === undefined || isAlias) && !shape.conditions && (shape.enum?.length ?? 0) < 8;
    if (shape.name !== undefined || !(simple || (this.#uses.get(index) === 1 && context.nesting < MOST_NESTING))) {
      return this.#orUnmeant({ text: this.#settings.nameOf(index, shape.title ?? context.name) }, meant, context);
    }
    const inner = { ...context, nesting: context.nesting + 1 };
    if (context.within || meant.length === 0) return this.#expand(index, inner);
    return this.#orUnmeant(this.#expand(index, { ...inner, within: meant }), meant, context);
  }

  /** `properties` with no `type` says nothing against a string, so the type must allow one if the schemas around it do. */
  #orUnmeant(type: Type, meant: TypeName[], context: Context): Type {
    const others = meant.length > 0 ? (context.within ?? ALL_TYPES).filter((other) => !meant.includes(other)) : [];
    return union([type, ...others.map((other) => this.#ofType(other, -1, context))]);
  }

  #expand(index: number, context: Context): Type {
    const shape = this.#graph.at(index);
    const values = listedValues(shape);
    if (values) return union(values.map((value) => literal(value, this.#settings.bigints)));
    const within = this.#graph.typesOf(index).filter((type) => context.within?.includes(type) ?? true);
    const applied = { ...context, within: within.length < ALL_TYPES.length ? within : undefined };
    // TypeScript refuses a type that is a part of itself with no object or array between.
    const apply = (other: number) => (this.#graph.applies(other, index) ? UNKNOWN : this.#refer(other, applied));
    const list = `${within}` === "array" ? this.#graph.boundedList(index) : undefined;
    if (list && tupleLength(list) > 0) {
      // The definitions that it is made of are still exported.
      shape.all?.forEach(apply);
      return this.#array(list, context);
    }
    const types = shape.types ?? (describedTypes(shape).length > 0 ? within : undefined);
    const own = types ? union(types.map((type) => this.#ofType(type, index, context))) : UNKNOWN;
    const lifted = this.#liftedFrom(shape);
    const conditions = [index, ...lifted].flatMap((each) => this.#graph.at(each).conditions ?? []);
    const unions = unionsOf(this.#graph, index, conditions, `${within}` === "object");
    const others = [
      ...(shape.all ?? []).filter((other) => !lifted.includes(other)).map(apply),
      ...(shape.any ?? []).map((list) => union(list.map(apply))),
      ...unions.map((cases) => this.#cases(index, cases, apply)),
    ];
    // An index signature would hide the mistakes that the other parts can catch.
    const open = others.some((type) => type.text !== UNKNOWN.text) && own.text === ANY_OBJECT;
    return intersection([open ? { text: "object" } : own, ...others]);
  }

  /** The branches of `allOf` that hold nothing but a condition. Those on one member make one union together. */
  #liftedFrom({ all = [] }: FullShape): number[] {
    return all.filter((index) => {
      const shape = this.#graph.at(index);
      return shape.conditions && !shape.name && !shape.types && !shape.required && childrenOf(shape).length === 0;
    });
  }

  #cases(index: number, cases: Case[], apply: (branch: number) => Type): Type {
    const types = cases.map(({ tag, branches }) => {
      const parts = branches.map(apply);
      if (!tag) return intersection(parts);
      const values =
        tag.values.length > 0 ? `: ${union(tag.values.map((value) => literal(value))).text}` : "?: undefined";
      return intersection([{ text: `{ ${memberName(tag.name)}${values} }` }, ...parts]);
    });
    // A member that is left to its default may come to be in any of the cases.
    const name = cases[0]?.tag?.name;
    const { unfilled } = this.#settings;
    const holders = [index, ...(this.#graph.at(index).all ?? [])];
    const open = name !== undefined && holders.some((holder) => unfilled?.mayFill(holder, name));
    return union(open ? [...types, { text: `{ ${memberName(name)}?: undefined }` }] : types);
  }

  #ofType(type: TypeName, index: number, context: Context): Type {
    if (type === "object") return this.#object(index, context);
    if (type === "array") return this.#array(this.#graph.at(index), context);
    if (type !== "integer" && type !== "number") return { text: type };
    return this.#settings.bigints && !this.#isSmall(index)
      ? { text: "number | bigint", operator: "|" }
      : { text: "number" };
  }

  /** Whether bounds keep a number where a double holds every integer. */
  #isSmall(index: number): boolean {
    const isBounded = (...names: string[]) =>
      this.#graph
        .certain(index)
        .some(({ keywords }) => names.some((name) => Math.abs(Number(keywords[name])) <= Number.MAX_SAFE_INTEGER));
    return isBounded("minimum", "exclusiveMinimum") && isBounded("maximum", "exclusiveMaximum");
  }

  /** Whether the members that a shape does not name may be there, and must pass some schema. */
  #hasTypedOthers({ others = [], coversOthers }: FullShape): boolean {
    return !!coversOthers && others.some((other) => this.#graph.at(other).types?.length !== 0);
  }

  #object(index: number, { name, indent, nesting }: Context): Type {
    const shape = this.#graph.at(index);
    const { unfilled } = this.#settings;
    const inner = { indent: `${indent}  `, nesting };
    const properties = new Map(Object.entries(shape.properties ?? {}));
    const required = new Set(shape.required);
    const conditional = [index, ...this.#liftedFrom(shape)]
      .flatMap((each) => this.#graph.at(each).maybe ?? [])
      .flatMap((each) => Object.keys(this.#graph.at(each).properties ?? {}));
    const others = union((shape.others ?? []).map((other) => this.#refer(other, { ...inner, name: `${name} value` })));
    // A branch often requires what the schema around it declares, and `unknown` would leave that its `undefined`.
    const undeclared = (key: string) =>
      this.#hasTypedOthers(shape) && others.text !== UNKNOWN.text
        ? others
        : required.has(key) && !shape.types
          ? DEFINED
          : UNKNOWN;
    // TypeScript holds named members to the index signature too, so it must allow their types.
    const indexed = [shape.coversOthers ? others : UNKNOWN];
    const lines = [...new Set([...properties.keys(), ...required, ...conditional])].map((key) => {
      const member = properties.get(key) ?? -1;
      const type = member < 0 ? undeclared(key) : this.#refer(member, { ...inner, name: key });
      const present = unfilled
        ? required.has(key) && !unfilled.mayFill(index, key)
        : required.has(key) || this.#graph.hasDefault(member);
      indexed.push(type, present ? NEVER : UNDEFINED);
      const line = `${inner.indent}${memberName(key)}${present ? "" : "?"}: ${type.text};\n`;
      return comment(this.#graph.at(member), inner.indent) + line;
    });
    const signature = `[key: string]: ${union(indexed).text}`;
    if (lines.length === 0) return { text: `{ ${signature} }` };
    if (others.text !== NEVER.text) lines.push(`${inner.indent}${signature};\n`);
    return { text: `{\n${lines.join("")}${indent}}` };
  }

  #array(shape: FullShape, { name, indent, nesting }: Context): Type {
    const { prefixItems = [], items = -1, minItems = 0, maxItems = Number.POSITIVE_INFINITY } = shape;
    const item = (index: number) => {
      const type = this.#refer(index, { name: `${name} item`, indent, nesting });
      return this.#settings.unfilled && this.#graph.hasDefault(index) ? union([type, UNDEFINED]) : type;
    };
    const rest = item(items);
    const list = `${bracketed(rest)}[]`;
    const first = Array.from({ length: tupleLength(shape) }, (_, at) => {
      const type = at < prefixItems.length ? item(prefixItems[at] as number) : rest;
      return at < minItems ? type.text : `${bracketed(type)}?`;
    });
    if (first.length === 0) return { text: maxItems === 0 ? "[]" : list };
    const closed = rest.text === NEVER.text || maxItems <= first.length;
    return { text: `[${[...first, ...(closed ? [] : [`...${list}`])].join(", ")}]` };
  }
}

/** How many items are written one by one: those with a schema of their own, those that must be there, and the last few. */
function tupleLength({ prefixItems = [], minItems = 0, maxItems = Number.POSITIVE_INFINITY }: FullShape): number {
  const isNearlyFixed = minItems > 0 && maxItems - minItems <= MOST_OPTIONAL_ITEMS;
  const counted = isNearlyFixed ? maxItems : minItems;
  return Math.min(Math.max(prefixItems.length, counted <= MOST_ITEMS ? counted : 0), maxItems);
}
