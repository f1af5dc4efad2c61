// Makes validators hot, and watches the modules that they start. It imports nothing, so that every runtime can load it.

/** Counts the standalone instances that `new WebAssembly.Instance` has made, and the validations in them. */
export const seen = { instances: 0, validations: 0 };

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Real, args) {
    const instance = new Real(...args);
    const { exports } = instance;
    if (exports.compile || !exports.validate) return instance;
    seen.instances++;
    function validate(handle, length, flags) {
      seen.validations++;
      return exports.validate(handle, length, flags);
    }
    return { exports: { ...exports, validate } };
  },
});

export function runsInModule(call) {
  const before = seen.validations;
  call();
  return seen.validations > before;
}

/** It is refused at its first byte, and so brings much heat in little time. */
export const junk = new Uint8Array(1 << 20).fill(63);

/** Gives a function more work than any schema needs to become hot, and tells whether a module took over. */
export function heat(judge) {
  for (let round = 0; round < 150; round++) if (runsInModule(() => judge(junk))) return true;
  return false;
}

/** A target for tests/conformance/run.mjs, whose validators are hot before the first case. */
export const hotTarget = (engine) => ({
  compile(schema, options, { refusal }) {
    const validator = engine.compile(schema, options);
    if (heat(validator.isValidJSON) === !!refusal) throw new Error(refusal ? "a module ran" : "no module ran");
    return validator;
  },
});
