import { stringifyExact } from "../json/write.js";
import { INVALID, REPORT, VALID } from "./abi.js";
import type { Backend } from "./backend.js";
import { descriptionKey } from "./description.js";
import { resultOf } from "./numbers.js";
import { rethrowUnlessOverflow, tooDeep } from "./overflow.js";
import { parseFailure } from "./transfer.js";
import type { FormValidator, Result } from "./types.js";

/**
 * A bundler keeps all of a validator's methods if a page uses one. This has only what `bindForm` calls, and takes only
 * what a form decodes to: plain data, with numbers that may keep their digits.
 */
export function createFormValidator<T>(backend: Backend): FormValidator<T> {
  const get = () => backend.describe();
  function validate(data: unknown): Result<T> {
    try {
      const text = stringifyExact(data);
      const status = backend._run(text, REPORT);
      if (status === INVALID) return parseFailure(backend);
      return resultOf(backend, status === VALID ? text : backend._output(), () => data) as Result<T>;
    } catch (thrown) {
      rethrowUnlessOverflow(thrown);
      return { valid: false, errors: [tooDeep(get())] };
    }
  }
  return Object.defineProperty({ validate }, descriptionKey, { get });
}
