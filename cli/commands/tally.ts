import { displayName } from "../files/input.js";
import { CANNOT_RUN, INVALID, SUCCESS } from "./outcome.js";
import type { Reporter } from "./reporter.js";

/** Counts what becomes of a command's files, for the total and the exit status. */
export class Tally {
  readonly #reporter: Reporter;
  readonly #counts = { valid: 0, invalid: 0, "not read": 0 };

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  /** Waits for a file's verdict. One that cannot be read does not hide what is wrong in the rest. */
  async count(file: string, verdict: Promise<boolean>): Promise<void> {
    try {
      this.add(await verdict);
    } catch (error) {
      this.fail(error, file);
    }
    if (this.#reporter.isDue) await this.#reporter.flush();
  }

  add(valid: boolean): void {
    this.#counts[valid ? "valid" : "invalid"]++;
  }

  fail(error: unknown, file: string): void {
    this.#reporter.failure(error, displayName(file));
    this.#counts["not read"]++;
  }

  /** Reports the total, and gives the exit status. */
  conclude(): number {
    const counts = this.#counts;
    this.#reporter.total(counts);
    if (counts["not read"] > 0) return CANNOT_RUN;
    return counts.invalid > 0 ? INVALID : SUCCESS;
  }
}
