// How values get into a module, and results out of it.

import { type Input, parse } from "../json/text.js";
import { REPORT, VALID } from "./abi.js";
import type { Backend } from "./backend.js";
import type { Failure } from "./failure.js";
import type { Issue, Result } from "./types.js";
import { serialise } from "./values/serialise.js";
import { tidy } from "./wording.js";

/** There are two, so that a page's bundle can leave out the quicker and larger one. */
export interface Transfer {
  /**
   * Runs with a value for the input. It gives the status, or why JSON cannot hold the value. In place of VALID it gives
   * the text that passed, if the value is not plain data and so may differ from that.
   */
  _runValue(backend: Backend, value: unknown, flags: number): number | Issue | string;
  /** Runs with a text for the input, asking for a report. */
  _runText(backend: Backend, json: Input): number;
  /** Reads the report of the last run. Spans are kept only for a caller who gave the text that they point into. */
  _failure(backend: Backend, keepSpans?: boolean): Failure;
  /** Makes the result for the text that the last run found valid, unless its value has to be read from text. */
  _success?(backend: Backend, json: Input, status: number): Result | undefined;
}

/** Reads the JSON report of the last run. */
export function parseFailure(backend: Backend, keepSpans?: boolean): Failure {
  const report: Failure = parse(backend._output());
  tidy(report.errors, keepSpans);
  return report;
}

/** Everything goes as JSON text, which every module understands. */
export const asText: Transfer = {
  _runValue(backend, value, flags) {
    const json = serialise(value, backend);
    if ("code" in json) return json;
    const status = backend._run(json._text, json._flags | flags);
    return (status === VALID && json._judged) || status;
  },
  _runText: (backend, json) => backend._run(json, REPORT),
  _failure: parseFailure,
};
