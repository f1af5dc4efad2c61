// Schemas of very many alternatives, each with the smallest items that suit it. A case is [schema of an item, item i],
// and takes `body`: the keywords that each alternative has besides its tag.

import { named, times } from "./shapes.mjs";

const member = (name, schema) => ({ type: "object", required: [name], properties: { [name]: schema } });
// biome-ignore lint/suspicious/noThenProperty: the keyword
const condition = (test, body) => ({ if: test, then: body });

/** Ways to tell alternative i from the others: [its test, an item that passes only that]. */
const tags = {
  "a first item": (i) => [{ type: "array", prefixItems: [{ const: `t${i}` }] }, [`t${i}`, {}]],
  "a second item": (i) => [{ type: "array", prefixItems: [true, { const: i }] }, [{}, i]],
  "a constant member": (i) => [member("k", { const: i }), { k: i }],
  "a nested member": (i) => [member("m", member("k", { const: i })), { m: { k: i } }],
  "two members": (i) => {
    const [k, v] = [i % 10, Math.floor(i / 10)];
    return [{ allOf: [member("k", { const: k }), member("v", { const: v })] }, { k, v }];
  },
  "one of two members": (i) => {
    const name = i % 2 ? "kind" : "type";
    return [member(name, { const: `event-${i}` }), { [name]: `event-${i}` }];
  },
  "a member's pattern": (i) => [member("k", { type: "string", pattern: `^t${i}-[a-z]{1,20}$` }), { k: `t${i}-a` }],
  "a member's unanchored pattern": (i) => [member("k", { pattern: `_${i}_` }), { k: `a_${i}_` }],
  "a member's range": (i) => [member("k", { minimum: 5 * i, exclusiveMaximum: 5 * i + 5 }), { k: 5 * i + 1 }],
  "an item that they contain": (i) => [{ type: "array", contains: { const: `scope-${i}` } }, ["read", `scope-${i}`]],
  "an item that a member contains": (i) => [
    member("type", { contains: { const: `t${i}` } }),
    { type: ["any", `t${i}`] },
  ],
  "a required name": (i) => [{ required: [`key${i}`] }, { [`key${i}`]: 1 }],
  "their own constant": (i) => [{ const: i }, i],
  "their own fraction": (i) => [{ const: i + 0.5 }, i + 0.5],
  "their own pattern": (i) => [{ type: "string", pattern: `^t${i}-` }, `t${i}-`],
  "their own range": (i) => [{ type: "integer", minimum: 5 * i, maximum: 5 * i + 4 }, 5 * i],
};

const implication = (test, then) => ({ anyOf: [{ not: test }, then] });

const applicators = {
  oneOf: (tests, body) => ({ oneOf: tests.map((test) => ({ allOf: [body, test] })) }),
  anyOf: (tests, body) => ({ anyOf: tests.map((test) => ({ allOf: [body, test] })) }),
  "a list of conditions": (tests, body) => ({ allOf: tests.map((test) => condition(test, body)) }),
  "a list of implications": (tests, body) => ({
    ...body,
    allOf: tests.map((test) => implication(test, { not: { type: "null" }, maxProperties: 9 })),
  }),
  "an else chain": (tests, body) =>
    tests.reduceRight((rest, test) => ({ ...condition(test, body), else: rest }), false),
};

const COUNT = 200;
const byKey = (spell, schema, count = COUNT) => Object.fromEntries(times(count, (i) => [spell(i), schema]));

export const wide = {
  "patternProperties, anchored": (body) => [
    { patternProperties: byKey((i) => `^p${i}_`, body), additionalProperties: false },
    (i) => ({ [`p${i}_`]: {} }),
  ],
  "patternProperties, overlapping": (body) => [
    { patternProperties: byKey((i) => `p${i}`, body, COUNT / 2) },
    (i) => ({ [`p${i >> 1}_some_name`]: { a: 1 } }),
  ],
  "patternProperties, one in each of an allOf": (body) => [
    { allOf: times(COUNT / 2, (i) => ({ patternProperties: { [`^p${i}_`]: body } })) },
    (i) => ({ [`p${i >> 1}_some_name`]: { a: 1, b: 2 } }),
  ],
  "implications that hold the defaults": (body) => [
    { allOf: times(COUNT, (i) => implication(member("k", { const: i }), body)) },
    (i) => ({ k: i }),
  ],
  dependentSchemas: (body) => [{ dependentSchemas: named(COUNT, () => body) }, (i) => ({ [`k${i}`]: 1 })],
};

for (const [applicator, apply] of Object.entries(applicators)) {
  for (const [tag, make] of Object.entries(tags)) {
    const tests = times(COUNT, (i) => make(i)[0]);
    wide[`${applicator}, told by ${tag}`] = (body) => [apply(tests, body), (i) => make(i)[1]];
  }
}

/** A document of 1 MiB, with every alternative as often. */
export function documentOf(item) {
  const round = times(COUNT, (i) => JSON.stringify(item(i))).join();
  return `[${times(Math.floor((1 << 20) / (round.length + 1)), () => round)}]`;
}
