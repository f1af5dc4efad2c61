import type { Transfer } from "../transfer.js";
import { failure, reportFlags } from "./failure.js";
import { runValue } from "./run-value.js";
import { success } from "./success.js";

/** Reads and writes bytes itself where the value and the module allow it, and otherwise goes by text. */
export const direct: Transfer = {
  _runValue: runValue,
  _runText: (backend, json) => backend._run(json, reportFlags(backend)),
  _failure: failure,
  _success: success,
};
