// Whether it pays to abridge a schema's values. One that fails must be sent again whole, so it pays only while most pass.

import type { Brief } from "../description.js";
import { type Place, rootPlace } from "./places.js";

/** Values are abridged while their schema has credit. */
enum Credit {
  /** Where a schema starts, since reading its description costs as much as some hundred passes save. */
  Least = -256,
  Most = 32,
  /** Each 4 KB of a text counts as another value. */
  BytesShift = 12,
}

/** What became of a value, as the credit that it earns. */
export enum Outcome {
  Passed = 1,
  /** Sending a value twice costs as much as three passes save. */
  Failed = -3,
  /** It passed, but only whole: it is too near a limit, as those that follow it will be. */
  Missed = -32,
}

export class Abridging {
  #credit: number = Credit.Least;
  #root: Place | undefined;
  #hasLearnt = false;
  _maxBytes = 0;

  /** Tells whether it is time to `_learn`. */
  _isDue(): boolean {
    return this.#credit >= 0 && !this.#hasLearnt;
  }

  /** `whole` serves wherever all is read. */
  _learn({ reads = [], maxBytes }: Brief, whole: Place): void {
    this.#hasLearnt = true;
    this.#root = rootPlace(reads, whole);
    this._maxBytes = maxBytes;
  }

  /** Gives the place to start from if the next value is to be abridged. */
  _root(): Place | undefined {
    return this.#credit >= 0 ? this.#root : undefined;
  }

  /** Until the description is read, a long value counts as several, by its `bytes`: it would soon repay the reading. */
  _note(outcome: Outcome, bytes = 0): void {
    const earned = this.#hasLearnt ? outcome : outcome + (bytes >> Credit.BytesShift);
    this.#credit = Math.max(Credit.Least, Math.min(this.#credit + earned, Credit.Most));
  }
}
