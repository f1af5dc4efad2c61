// Chooses a control for each place in the data. Where no plain control could hold the place's values, it takes JSON text.

import type { FullShape } from "../../js/engine/shapes.js";
import type { Shape } from "../../js/host/description.js";
import { type Outline, outlineOf } from "../../js/host/outline.js";
import { stringifyExact } from "../../js/json/write.js";

export type Control = "section" | "list" | "choice" | "boolean" | "string" | "number" | "json";

/** A name that has no other meaning in the name of a form's field. */
const PLAIN_NAME = /^[^\d.[\]$%][^.[\]]*$/;
const anyForm = document.createElement("form");

/** What a member is called in its field's name. It is escaped if it would read as a path, or hide a method of the form. */
export function fieldNameOf(member: string): string {
  if (PLAIN_NAME.test(member) && typeof anyForm[member] !== "function") return member;
  return `%${member.replace(/[.[\]%]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}`;
}

/** The flattener hands back the shapes that it was given. */
const shapesAt = (outline: Outline) => outline._shapes as FullShape[];

/** The values that a shape lists, as JSON text. */
function listedBy({ enum: values, types }: FullShape): string[] | undefined {
  return values?.map((value) => stringifyExact(value)) ?? (`${types}` === "null" ? ["null"] : undefined);
}

/** The kind of field for one place in the data. The items of a list share one. */
export class FieldType {
  /** Those of the whole schema. */
  readonly #shapes: FullShape[];
  readonly #outline: Outline;
  readonly #children = new Map<Outline, FieldType>();
  control: Control;
  /** The values of a choice, as JSON text. */
  readonly choices: string[];

  constructor(shapes: FullShape[], outline = outlineOf(shapes)) {
    this.#shapes = shapes;
    this.#outline = outline;
    this.choices = this.#valuesOf(outline) ?? [];
    this.control = this.choices.length > 0 ? "choice" : this.#plainControl();
  }

  #plainControl(): Control {
    const shapes = this.#outline._shapes;
    const types = new Set(shapes.flatMap(({ types = [] }) => types).map((type) => type.replace("integer", "number")));
    if (types.size === 0 && this.#outline._only("object")) types.add("object");
    if (types.size === 0 && this.#outline._only("array")) types.add("array");
    const [type] = types;
    if (types.size !== 1 || type === "null" || this.#hasOpenBranch()) return "json";
    if (type === "array") return "list";
    if (type !== "object") return type as Control;
    const isMap = shapes.some(({ others = [] }) => others.some((other) => this.#shapes[other]?.types?.length !== 0));
    return this.names.length > 0 && !isMap ? "section" : "json";
  }

  /** The members that the schema describes or may require. */
  get names(): string[] {
    return [...new Set([...this.#outline._names, ...shapesAt(this.#outline).flatMap(({ required = [] }) => required)])];
  }

  get tupleLength(): number {
    return this.#outline._tupleLength;
  }

  get format(): string | undefined {
    return this.#outline._format;
  }

  get types(): Shape["types"] {
    return this.#outline._shapes.findLast(({ types }) => types)?.types;
  }

  requires(name: string): boolean {
    return this.#unconditional(this.#outline).some(({ required }) => required?.includes(name));
  }

  /** The JSON text of the first such rule or annotation that bears on this place. */
  keyword(name: string): string | undefined {
    return shapesAt(this.#outline).find(({ keywords }) => name in keywords)?.keywords[name];
  }

  child(key: string | number): FieldType {
    const outline = this.#outline._child(key);
    const child = this.#children.get(outline) ?? new FieldType(this.#shapes, outline);
    this.#children.set(outline, child);
    return child;
  }

  #outlineAt(indexes: number[]): Outline {
    const entries = indexes.map((index) => ({ _index: index, _certain: true }));
    return outlineOf(this.#shapes, entries);
  }

  /** The shapes of a place that are in no branch of a union or a condition there. */
  #unconditional(outline: Outline): FullShape[] {
    const shapes = shapesAt(outline);
    const branches = this.#outlineAt(shapes.flatMap(({ any = [], maybe = [] }) => [...any.flat(), ...maybe]))._shapes;
    return shapes.filter((shape) => !branches.includes(shape));
  }

  /** Tells whether a branch takes values of a type that the place's shapes do not name. */
  #hasOpenBranch(outline = this.#outline): boolean {
    if (this.#unconditional(outline).some(({ types, properties }) => types || properties)) return false;
    const branches = outline._shapes.flatMap(({ any = [] }) => any.flat());
    const isOpen = (branch: number) => !this.#outlineAt([branch])._shapes.some((each) => each.types || each.properties);
    return branches.some(isOpen) || outline._shapes.some(({ maybe }) => maybe?.length);
  }

  /** All the values that a place can have, if the schema lists them. */
  #valuesOf(outline: Outline, depth = 8): string[] | undefined {
    const shapes = this.#unconditional(outline);
    // A member that several branches of its parent describe may be free in one of them.
    if (!outline._certain && shapes.some((shape) => shape.types && !listedBy(shape))) return undefined;
    const lists = shapes.map((shape) => listedBy(shape));
    for (const union of depth > 0 ? shapes.flatMap(({ any = [] }) => any) : []) {
      const branches = union.map((branch) => this.#valuesOf(this.#outlineAt([branch]), depth - 1));
      if (branches.every(Boolean)) lists.push(branches.flat() as string[]);
    }
    return lists.some(Boolean) ? [...new Set(lists.flatMap((list) => list ?? []))] : undefined;
  }
}
