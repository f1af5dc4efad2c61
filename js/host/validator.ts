import { parseExact } from "../json/numbers.js";
import { type Input, toInput, toText } from "../json/text.js";
import { INVALID, REPORT, VALID, VERDICT } from "./abi.js";
import type { Backend } from "./backend.js";
import { completeValidator } from "./complete.js";
import { resultOf } from "./numbers.js";
import { rethrowUnlessOverflow, tooDeep } from "./overflow.js";
import { streamCalls, streamKey } from "./stream-calls.js";
import type { Transfer } from "./transfer.js";
import type { Issue, JSONText, Result, Validator } from "./types.js";
import { reportNonFinite } from "./values/non-finite.js";
import { reconcile } from "./values/reconcile.js";
import { NOT_A_NUMBER } from "./values/write-exactly.js";
import type { Reword } from "./wording.js";

export function disposed(): never {
  throw new Error("this validator has been disposed");
}

export function createValidator<T>(given: Backend, transfer: Transfer, reword?: Reword): Validator<T> {
  let current: Backend | undefined = given;

  function live(): Backend {
    return current ?? disposed();
  }

  function finish(result: Result): Result<T> {
    if (!result.valid) reword?.(result.errors, live());
    return result as Result<T>;
  }

  function limit(thrown: unknown): Result<T> {
    rethrowUnlessOverflow(thrown);
    return finish({ valid: false, errors: [tooDeep(describe())] });
  }

  function validate(value: unknown): Result<T> {
    try {
      const backend = live();
      const status = transfer._runValue(backend, value, REPORT);
      return status === VALID
        ? { valid: true, errors: [], value: value as T }
        : refusedOrChanged(backend, value, status);
    } catch (thrown) {
      return limit(thrown);
    }
  }

  function refusedOrChanged(backend: Backend, value: unknown, status: number | Issue | string): Result<T> {
    if (status === INVALID) return finish(transfer._failure(backend));
    if (typeof status === "object") {
      const isNumber = status.params.reason === NOT_A_NUMBER;
      return finish(isNumber ? reportNonFinite(value, backend) : { valid: false, errors: [status] });
    }
    const result = resultOf(backend, typeof status === "string" ? status : backend._output(), () => value);
    return finish(result.valid ? { valid: true, errors: [], value: reconcile(result.value, value, backend) } : result);
  }

  function validateJSON(json: JSONText): Result<T> {
    return judgeText(live(), toInput(json));
  }

  function judgeText(backend: Backend, input: Input): Result<T> {
    try {
      const status = transfer._runText(backend, input);
      if (status === INVALID) return finish(transfer._failure(backend, true));
      const success = transfer._success?.(backend, input, status);
      if (success) return success as Result<T>;
      return finish(
        resultOf(backend, status === VALID ? toText(input) : backend._output(), () => parseExact(toText(input))),
      );
    } catch (thrown) {
      return limit(thrown);
    }
  }

  function isValid(value: unknown): boolean {
    try {
      const backend = live();
      const status = transfer._runValue(backend, value, VERDICT);
      return typeof status === "string" ? resultOf(backend, status, () => value).valid : status === VALID;
    } catch (thrown) {
      rethrowUnlessOverflow(thrown);
      return false;
    }
  }

  function isValidJSON(json: JSONText): boolean {
    try {
      return live()._run(toInput(json), VERDICT) === VALID;
    } catch (thrown) {
      rethrowUnlessOverflow(thrown);
      return false;
    }
  }

  function dispose(): void {
    current?.dispose?.();
    current = undefined;
  }

  const describe = () => live().describe();
  const validator = completeValidator({ validate, validateJSON, isValid, isValidJSON, dispose }, describe);
  const judgeOn = (backend: Backend) => (input: Input) => judgeText(backend, input);
  return Object.defineProperty(validator, streamKey, { value: streamCalls(live, judgeOn) });
}
