// The switch from the engine to a validator's own module, for every runtime that may compile. Each case throws if it fails.

import { heat, junk, runsInModule, seen } from "./heat.mjs";

function same(got, want) {
  if (JSON.stringify(got) !== JSON.stringify(want)) {
    throw new Error(`got ${JSON.stringify(got)}, and not ${JSON.stringify(want)}`);
  }
}

const schema = {
  properties: { n: { type: "integer", maximum: 9 }, mail: { format: "email" }, role: { default: "member" } },
  required: ["n"],
};
const options = {
  defaults: true,
  strip: true,
  messages: { MAXIMUM: "too many", INVALID_TYPE: ({ path }) => `${path}?` },
};
const texts = [
  '{"n":1,"x":2}',
  '{"n":2,"role":"a"}',
  '{"n":10,"mail":"a"}',
  '{"n":"1"}',
  '{"n":-9007199254740993}',
  "{",
];
const isHot = ({ isValidJSON }) => runsInModule(() => isValidJSON("0"));

/** Leaves one call's work to do, so that the schema becomes hot in the midst of what follows. */
function warm(compile) {
  const [first, second] = [compile(), compile()];
  let rounds = 0;
  heat((json) => first.isValidJSON(json) + rounds++);
  first.dispose();
  for (let round = 0; round < rounds - 2; round++) second.isValidJSON(junk);
  return second;
}

export const cases = {
  "a loop that never yields switches, with detached methods, and no answer changes"({ compile }) {
    const {
      validateJSON,
      isValidJSON,
      validate,
      isValid,
      outputJSON,
      "~standard": standard,
    } = compile(schema, options);
    const answers = () => [
      texts.map((text) => [validateJSON(text), isValidJSON(text), outputJSON(text, "detailed")]),
      [{ n: 1, x: 2 }, { n: 10 }, { n: NaN }].map((value) => [
        validate(value),
        isValid(value),
        standard.validate(value),
      ]),
    ];
    const cold = JSON.stringify(answers());
    let rounds = 0;
    for (; rounds < 5000 && !isHot({ isValidJSON }); rounds++) same(JSON.stringify(answers()), cold);
    same([rounds > 100, rounds < 5000], [true, true]);
    same(JSON.stringify(answers()), cold);
    for (const call of [validateJSON, isValidJSON, validate, isValid, standard.validate]) {
      same(
        runsInModule(() => call("1")),
        true,
      );
    }
  },

  "one large document builds nothing, but heats the validator if it comes again"({ compile }) {
    const validator = compile({ items: { maxLength: 9 } });
    const text = JSON.stringify(Array(600_000).fill("abcdefgh").concat("far too long"));
    const before = seen.instances;
    const first = validator.validateJSON(text);
    same([first.errors.length, seen.instances], [1, before]);
    same([validator.validateJSON(text), seen.instances], [first, before + 1]);
  },

  "a value that was put off is still right after the switch"({ compile }) {
    const validator = compile({ type: "array" });
    const long = Array.from({ length: 2000 }, (_, n) => n);
    const cold = validator.validateJSON(JSON.stringify(long));
    same(heat(validator.isValidJSON), true);
    const hot = validator.validateJSON(JSON.stringify(long.slice(1)));
    validator.outputJSON("[0]", "flag");
    same([cold.value, hot.value], [long, long.slice(1)]);
  },

  "a callback may use its own validator, before the switch, at it and after it"({ compile }) {
    let validator;
    const inner = [];
    function nested(text) {
      validator.isValidJSON(junk);
      inner.push(validator.validateJSON(text).errors.map(({ pointer }) => pointer));
      return inner.at(-1).length === 0;
    }
    validator = warm(() => compile({ items: { format: "nested", maximum: 1 } }, { formats: { nested } }));
    const text = JSON.stringify([JSON.stringify([0, 0, "[2]"]), "[1]", 3]);
    const answers = [0, 1, 2].map(() => validator.validateJSON(text));
    same(isHot(validator), true);
    same(answers.slice(1), [answers[0], answers[0]]);
    same(
      answers[0].errors.map(({ code, pointer }) => code + pointer),
      ["INVALID_FORMAT/0", "MAXIMUM/2"],
    );
    same([...new Set(inner.map(String))].sort(), ["", "/0", "/2"]);
  },

  "a callback may throw, or dispose of its validator"({ compile }) {
    const act = (text) => (text === "throw" ? text.repeat(-1) : validator.dispose());
    const validator = compile({ format: "act" }, { formats: { act } });
    const thrownBy = (text) => {
      try {
        return validator.validateJSON(text).errors[0].code;
      } catch (error) {
        return error instanceof RangeError || error.message;
      }
    };
    same(heat(validator.isValidJSON), true);
    same([thrownBy('"throw"'), isHot(validator)], [true, true]);
    same([thrownBy('"dispose"'), thrownBy("1")], ["INVALID_FORMAT", "this validator has been disposed"]);
  },

  "a schema that no module can check stays with the engine"({ compile }) {
    const validator = compile({ pattern: "^(a|b)\\1$" }, { trustPatterns: true });
    same([heat(validator.isValidJSON), validator.isValid("aa"), validator.isValid("ab")], [false, true, false]);
  },

  "many hot validators leave memories for the application, and idle ones make way"({ compile }) {
    const validators = Array.from({ length: 150 }, (_, n) => compile({ const: n }));
    const heatAll = (some) => {
      for (let round = 0; round < 14; round++) for (const { isValidJSON } of some) isValidJSON(junk);
    };
    heatAll(validators);
    const cold = validators.filter((validator) => !isHot(validator));
    same(cold.length, 150 - 64);
    const before = seen.instances;
    heatAll(validators);
    same(seen.instances, before);
    same(Array.from({ length: 10 }, () => new WebAssembly.Memory({ initial: 1 })).length, 10);
    heatAll(cold.slice(0, 20));
    same([cold.slice(0, 20).every(isHot), validators.filter(isHot).length], [true, 64]);
    same(
      validators.filter(({ isValid }, n) => !isValid(n) || isValid(n + 1)),
      [],
    );
    for (const { dispose } of validators) dispose();
  },
};

/** Runs every case, and gives a line for each that fails. */
export function failuresOf(engine) {
  return Object.entries(cases).flatMap(([name, run]) => {
    try {
      return run(engine) ?? [];
    } catch (error) {
      return `${name}: ${error}`;
    }
  });
}
