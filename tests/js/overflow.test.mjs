// A call that finds the thread's stack too small answers with a limit, and the validator stays usable.

import assert from "node:assert/strict";
import { test } from "node:test";
import de from "wasmschema/messages/de";
import { forEachTransfer, kinds, nested } from "./kinds.mjs";

const links = 2;
const link = (index) => [index, { anyOf: [{ type: "null" }, { $ref: `#/$defs/${index + 1}`, minItems: 0 }] }];
const $defs = Object.fromEntries(Array.from({ length: links }, (_, index) => link(index)));
$defs[links] = { type: ["array", "string"], format: "any", items: { $ref: "#/$defs/0" } };
const schema = { $defs, $ref: "#/$defs/0" };
const deep = nested(1500, undefined, "leaf");

/** Makes a call with only about 70 KB of the stack left. V8 wants 40 KB to compile a function that has not run before. */
function withLittleStack(call) {
  let framesToGiveBack = 700;
  let outcome;
  function descend() {
    try {
      descend();
    } catch {
      // The bottom of the stack.
    }
    if (framesToGiveBack-- !== 0) return;
    try {
      outcome = call();
    } catch (thrown) {
      outcome = thrown;
    }
  }
  descend();
  return outcome;
}

test("where a hot validator's module overflows the stack, the engine answers", async () => {
  const options = { assertFormats: false, onWarning() {}, limits: { maxDepth: 2048 } };
  const [module, hot, cold] = await Promise.all(["standalone", "hot", "engine"].map((k) => kinds[k](schema, options)));
  const text = JSON.stringify(deep);
  // The first call has V8 compile the engine's code, for which the little stack is too small.
  assert.equal(cold.isValidJSON(text), true);
  assert.deepEqual(
    [module, hot].map(({ isValidJSON }) => isValidJSON(text) && withLittleStack(() => isValidJSON(text))),
    [false, true],
  );
});

forEachTransfer((make) => {
  for (const [name, options] of Object.entries({
    "with no callbacks": { assertFormats: false, onWarning() {} },
    "with callbacks and messages": { formats: { any: () => true }, messages: de },
  })) {
    test(`a nearly full stack is a limit, ${name}`, async () => {
      const validator = await make(schema, { ...options, limits: { maxDepth: 2048 } });
      const message = options.messages?.LIMIT_EXCEEDED ?? "leads too deep into the schema's references";
      const issue = { code: "LIMIT_EXCEEDED", keyword: "maxDepth", message, path: [], pointer: "" };
      const limit = { valid: false, errors: [{ ...issue, schemaLocation: "", params: {} }] };
      const text = JSON.stringify(deep);
      for (const [call, passes, overflows] of [
        [() => validator.validateJSON(text), (result) => result.valid, limit],
        [() => validator.validate(deep), (result) => result.valid, limit],
        [() => validator.isValidJSON(text), Boolean, false],
        [() => validator.isValid(deep), Boolean, false],
      ]) {
        assert.equal(passes(call()), true);
        const answer = withLittleStack(call);
        // The engine keeps most of its stack in its own memory, so it may do with this little.
        if (!("warnings" in validator && passes(answer))) assert.deepEqual(answer, overflows);
        assert.equal(passes(call()), true);
        assert.equal(validator.validate([[1]]).valid, false);
      }
    });
  }

  test("a callback's own RangeError still reaches the caller", async () => {
    const validator = await make({ format: "odd" }, { formats: { odd: (text) => text.repeat(-1) } });
    assert.throws(() => validator.validate("a"), RangeError);
  });
});
