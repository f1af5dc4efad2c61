// Whether it pays to abridge a schema's values. One that fails must be sent again whole, so it does while most pass.

import type { Description } from "../description.js";
import { type Place, rootPlace } from "./places.js";

/** A pass earns one. */
enum Credit {
  /** Where a schema starts, since reading its description costs as much as some hundred passes save. */
  Least = -256,
  Most = 32,
  /** What a failure takes, since sending a value twice costs as much as three passes save. */
  Failure = 3,
}

export class Abridging {
  #credit: number = Credit.Least;
  #root: Place | undefined;
  /** 0 until the description has been read. */
  _maxBytes = 0;

  /** Gives the place to start from if the next value is to be abridged. `whole` serves wherever all is read. */
  _root(schema: { describe(): Description }, whole: Place): Place | undefined {
    if (this.#credit < 0) return undefined;
    if (this._maxBytes === 0) {
      const { reads = [], maxBytes } = schema.describe();
      this.#root = rootPlace(reads, whole);
      this._maxBytes = maxBytes;
    }
    return this.#root;
  }

  _passed(): void {
    if (this.#credit < Credit.Most) this.#credit++;
  }

  _failed(): void {
    this.#credit = Math.max(this.#credit - Credit.Failure, Credit.Least);
  }
}
