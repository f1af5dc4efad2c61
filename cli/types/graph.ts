// The shapes of one or more schemas, as one graph.

import type { Graph as ResolvedGraph } from "../../js/engine/graph.js";
import { type FullShape, shapesOf } from "../../js/engine/shapes.js";
import { entriesOf, flatten } from "../../js/host/outline.js";
import type { TypeName } from "../../js/host/types.js";
import { digitsOf } from "../../js/json/numbers.js";

/** The types of JSON, as TypeScript tells them apart. */
export const ALL_TYPES: TypeName[] = ["object", "array", "string", "number", "boolean", "null"];

export class Graph {
  readonly shapes: FullShape[];
  /** The root of each schema. */
  readonly roots: number[] = [];
  readonly #applying = new Map<number, Map<FullShape, boolean>>();
  readonly #types = new Map<number, TypeName[]>();

  constructor(graphs: ResolvedGraph[]) {
    let shapes: FullShape[] = [];
    for (const own of graphs.map(shapesOf)) {
      const start = shapes.length;
      this.roots.push(start);
      shapes = start === 0 ? own : shapes.concat(own.map((shape) => renumber(shape, (index) => index + start)));
    }
    this.shapes = graphs.length > 1 ? shareDefinitions(shapes, this.roots) : shapes;
  }

  at(index: number): FullShape {
    return this.shapes[index] ?? { keywords: {} };
  }

  /** The shape and all that may apply with it, each with whether it always does. */
  #applyingAt(index: number): Map<FullShape, boolean> {
    if (!this.#applying.has(index)) this.#applying.set(index, flatten(this.shapes, entriesOf([index], true)));
    return this.#applying.get(index) as Map<FullShape, boolean>;
  }

  /** The shape, and all that always apply with it. */
  certain(index: number): FullShape[] {
    if (!this.at(index).all) return [this.at(index)];
    return [...this.#applyingAt(index)].filter(([, certain]) => certain).map(([shape]) => shape);
  }

  hasDefault(index: number): boolean {
    return this.certain(index).some(({ fills }) => fills);
  }

  /** Whether the first shape may apply the second to its own value. */
  applies(from: number, to: number): boolean {
    return this.#applyingAt(from).has(this.at(to));
  }

  /** The types of the values that can pass, as far as `type` and `enum` tell. */
  typesOf(index: number): TypeName[] {
    const known = this.#types.get(index);
    if (known) return known;
    // A cycle rules nothing out.
    this.#types.set(index, ALL_TYPES);
    let types = ALL_TYPES;
    const keep = (allowed?: TypeName[]) => {
      if (allowed) types = types.filter((type) => allowed.includes(type));
    };
    for (const shape of this.certain(index)) {
      keep(shape.types?.map(asInTypeScript));
      keep(shape.enum?.map(typeOf));
      for (const branches of shape.any ?? []) keep(branches.flatMap((branch) => this.typesOf(branch)));
    }
    this.#types.set(index, types);
    return types;
  }

  /** A list whose items one schema describes and whose length others bound, through `$ref` or `allOf`, as one shape. */
  boundedList(index: number): FullShape | undefined {
    if (!this.at(index).all) return undefined;
    const parts = this.certain(index);
    const [list, second] = parts.filter((part) => itemsOf(part).length > 0);
    const bounds = parts.filter((part) => part !== list && (part.minItems ?? part.maxItems) !== undefined);
    if (!list || second || bounds.length === 0) return undefined;
    if (parts.some((part) => part.any || part.conditions || part.enum)) return undefined;
    return {
      ...list,
      minItems: Math.max(...parts.map(({ minItems = 0 }) => minItems)),
      maxItems: Math.min(...parts.map(({ maxItems = Number.POSITIVE_INFINITY }) => maxItems)),
    };
  }

  /** For a shape that rules out no type: the types that its keywords are about. Any value of another type passes. */
  meantTypes(index: number): TypeName[] {
    if (this.typesOf(index).length < ALL_TYPES.length) return [];
    const meant = [...this.#applyingAt(index).keys()].flatMap(describedTypes);
    return ALL_TYPES.filter((type) => meant.includes(type));
  }

  /** The shapes from which any of these can be reached. */
  ancestors(indexes: Iterable<number>): Set<number> {
    const parents = this.shapes.map((): number[] => []);
    this.shapes.forEach((shape, parent) => {
      for (const child of [...childrenOf(shape), ...(shape.maybe ?? [])]) parents[child]?.push(parent);
    });
    const reached = new Set(indexes);
    for (const index of reached) for (const parent of parents[index] ?? []) reached.add(parent);
    return reached;
  }
}

const asInTypeScript = (type: TypeName): TypeName => (type === "integer" ? "number" : type);

function typeOf(value: unknown): TypeName {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : digitsOf(value) ? "number" : (typeof value as TypeName);
}

/** The values of `enum` or `const` that `type` allows too. */
export function listedValues({ enum: values, types }: FullShape): unknown[] | undefined {
  return values?.filter((value) => types?.map(asInTypeScript).includes(typeOf(value)) ?? true);
}

/** The containers whose children a shape describes. */
export function describedTypes(shape: FullShape): TypeName[] {
  const types: TypeName[] = [];
  if (shape.properties || shape.others || shape.required) types.push("object");
  if (shape.prefixItems || shape.items !== undefined) types.push("array");
  return types;
}

/** The shapes that may apply to the same value. */
export function appliedBy({ all = [], any = [], maybe = [] }: FullShape): number[] {
  return all.concat(...any, maybe);
}

export function itemsOf({ prefixItems = [], items }: FullShape): number[] {
  return prefixItems.concat(items ?? []);
}

/** The shapes that a shape's type is made of, its conditions aside. */
export function childrenOf(shape: FullShape): number[] {
  const { properties = {}, others = [], all = [], any = [] } = shape;
  return Object.values(properties).concat(others, itemsOf(shape), all, ...any);
}

function renumber(shape: FullShape, move: (index: number) => number): FullShape {
  const moveAll = (value: unknown): unknown => {
    if (typeof value !== "object") return typeof value === "number" ? move(value) : value;
    if (Array.isArray(value)) return value.map(moveAll);
    return Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, moveAll(each)]));
  };
  const links = ["properties", "others", "prefixItems", "items", "all", "any", "maybe", "conditions"];
  return Object.fromEntries(
    Object.entries(shape).map(([key, value]) => [key, links.includes(key) ? moveAll(value) : value]),
  ) as unknown as FullShape;
}

/** Each schema of a bundle is described alone. Here a definition that several use, or that is a root, becomes one. */
function shareDefinitions(shapes: FullShape[], roots: number[]): FullShape[] {
  // All start as equal, and are told apart until nothing more splits; that holds for recursive shapes too.
  let classes = shapes.map(() => 0);
  for (let count = 1; ; ) {
    const known = new Map<string, number>();
    const before = classes;
    classes = shapes.map((shape) => {
      const text = JSON.stringify(renumber(shape, (index) => before[index] as number));
      if (!known.has(text)) known.set(text, known.size);
      return known.get(text) as number;
    });
    if (known.size === count) break;
    count = known.size;
  }
  const first = new Map<number | undefined, number>();
  for (const index of [...roots, ...shapes.keys()]) if (!first.has(classes[index])) first.set(classes[index], index);
  const shared = (index: number) => (shapes[index]?.name ? (first.get(classes[index]) as number) : index);
  return shapes.map((shape) => renumber(shape, shared));
}
