import { impliedTypes, type Outline } from "../../../js/host/outline.js";

/**
 * All that a schema might want at one place, whichever branch applies. It only suggests how to read text: the verdict on
 * each reading is the validator's.
 */
export class Kind {
  /** Empty if the schema names no type. */
  readonly types = new Set<string>();
  readonly names: Set<string>;
  readonly #outline: Outline;
  readonly #children = new Map<Outline, Kind>();

  constructor(outline: Outline) {
    this.#outline = outline;
    this.names = outline._names;
    for (const shape of outline._shapes) for (const type of shape.types ?? impliedTypes(shape)) this.types.add(type);
    this.types.delete("null");
  }

  get isDescribed(): boolean {
    return this.#outline._shapes.length > 0;
  }

  /** Whether members other than `names` are described, and not just forbidden. */
  get isOpen(): boolean {
    let other = "";
    while (this.names.has(other)) other += "_";
    return this.#outline._child(other)._shapes.some(({ types }) => types?.length !== 0);
  }

  get isBinary(): boolean {
    return this.#outline._shapes.some(({ format }) => format === "binary");
  }

  /** Whether `enum` or `const` lists its values, null aside, in every branch. */
  get isListed(): boolean {
    const { _shapes: shapes } = this.#outline;
    return (
      this.isDescribed && shapes.every(({ choice, all, any, types }) => choice || all || any || `${types}` === "null")
    );
  }

  get isScalar(): boolean {
    return this.types.size === 0 || [...this.types].some((type) => type !== "array" && type !== "object");
  }

  /** Whether it takes objects, and no text. */
  get isStructure(): boolean {
    return this.types.has("object") && !this.isScalar;
  }

  /** The kind of a member, or of an item if the key is a number. Keys that the schema treats alike share one. */
  child(key: string | number): Kind {
    const outline = this.#outline._child(key);
    if (!this.#children.has(outline)) this.#children.set(outline, new Kind(outline));
    return this.#children.get(outline) as Kind;
  }
}
