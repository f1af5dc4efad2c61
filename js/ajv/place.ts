import type { Description } from "../host/description.js";
import { keysOf, step } from "../json/pointer.js";
import { type Container, isContainer, type Key } from "../json/value.js";
import type { ErrorObject } from "./types.js";

export const HIDDEN = "[hidden]";

/** A position in the data, with the value that it had when the engine came to it. */
export class Place {
  /** The object or array that holds the value. */
  holder: unknown;
  /** Set where the value is a member's name. */
  propertyName: string | undefined;
  /** What came of a question about this place: the place of a `$data` argument, and a custom keyword's errors. */
  argument: Place | undefined;
  errors: Partial<ErrorObject>[] | string | undefined;
  path: string | undefined;

  constructor(
    readonly parent: Place | undefined,
    readonly key: Key | undefined,
    public value: unknown,
    /** The key as a step of a JSON Pointer, where that is known beforehand. */
    readonly step?: string,
  ) {
    this.holder = parent?.value;
  }

  get instancePath(): string {
    this.path ??= (this.parent as Place).instancePath + (this.step ?? (this.key === undefined ? "" : step(this.key)));
    return this.path;
  }

  child(key: Key, step?: string): Place {
    return new Place(this, key, (this.value as Container)[key], step);
  }

  /** The same position with another value. */
  with(value: unknown): Place {
    const place = new Place(this.parent, this.key, value);
    place.holder = this.holder;
    place.path = this.path;
    place.propertyName = this.propertyName;
    return place;
  }

  /**
   * The value as an error may show it, given where the core says that secrets may lie. Any container is taken to hold
   * one, unless `spareLists` is set and it is a list of scalars.
   */
  shown(secrets: Description["secrets"], spareLists = false): unknown {
    const { value } = this;
    if (!secrets) return value;
    if (secrets === true || (isContainer(value) && !(spareLists && Array.isArray(value) && !value.some(isContainer))))
      return HIDDEN;
    for (let at: Place = this; at.parent; at = at.parent) if (secrets.includes(at.key as string)) return HIDDEN;
    return value;
  }

  /** Where a JSON Pointer, or a relative one, leads. As in Ajv, it ends at any falsy value on the way. */
  follow(pointer: string): Place {
    const [, up, rest = ""] = /^(\d*)(.*)$/s.exec(pointer) as string[];
    let at: Place | undefined = this;
    for (let level = up ? Number(up) : Infinity; at && level > 0 && (up || at.parent); level--) at = at.parent;
    if (!at || rest === "#") return new Place(undefined, undefined, at?.key);
    for (const key of keysOf(rest)) {
      if (!at.value) break;
      at = key in Object.prototype && !Object.hasOwn(at.value, key) ? new Place(at, key, undefined) : at.child(key);
    }
    return at;
  }
}
