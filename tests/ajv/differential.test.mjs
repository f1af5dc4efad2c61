// The stand-in against Ajv: the same verdict, the same errors in the same order, and the same changes to the data.
// SEED and ROUNDS vary it.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { inspect, isDeepStrictEqual } from "node:util";
import { compile } from "wasmschema";
import { choiceFrom, dataFrom, randomFrom, SCALARS, schemaFrom } from "./generate.mjs";
import { Ajv, FASTIFY, META_2020, outcome, realAjv } from "./peers.mjs";

const { SEED = 1, ROUNDS = 150, CORPUS } = process.env;
const QUIET = { strict: false, logger: false };

const SETTINGS = {
  "the first error": {},
  "all errors, verbose": { allErrors: true, verbose: true },
  "2020-12": { allErrors: true, latest: true },
  "2020-12, the first error": { latest: true },
  errorMessage: { allErrors: true, errorMessage: true },
  $data: { allErrors: true, $data: true },
  "Fastify's options": FASTIFY,
  "Fastify's options, all errors": { ...FASTIFY, allErrors: true },
  "coercion of scalars, empty defaults, failing members removed": {
    coerceTypes: true,
    useDefaults: "empty",
    removeAdditional: "failing",
  },
  "all other members removed": { removeAdditional: "all", allErrors: true, inlineRefs: false },
};

/** Compares on each document, and counts the verdicts. */
function compare(real, ours, documents, counts, report) {
  for (const data of documents) {
    let expected;
    try {
      expected = outcome(real, data);
    } catch (error) {
      // Ajv's record of evaluated properties is not always there when its code writes to it, and coercion to
      // arrays can go on without end.
      assert.match(error.message, /Cannot set properties of undefined|Maximum call stack/);
      assert.doesNotThrow(() => outcome(ours, data));
      counts.crashed++;
      continue;
    }
    const actual = outcome(ours, data);
    counts[expected.valid ? "valid" : "invalid"]++;
    if (!isDeepStrictEqual(actual, expected)) return report({ data, expected, actual });
  }
}

for (const [name, { latest, errorMessage, ...given }] of Object.entries(SETTINGS)) {
  test(`generated schemas: ${name}`, (t) => {
    const random = randomFrom(Number(SEED));
    const options = { ...QUIET, ...given };
    const $schema = latest ? META_2020 : undefined;
    const real = realAjv(options, $schema);
    const ours = new Ajv(options);
    const counts = { valid: 0, invalid: 0, crashed: 0 };
    const differences = [];
    for (let round = 0; round < ROUNDS; round++) {
      const schema = { ...($schema && { $schema }), ...schemaFrom(random, { ...options, latest, errorMessage }) };
      const documents = Array.from({ length: 20 }, () => dataFrom(random));
      compare(real.compile(structuredClone(schema)), ours.compile(schema), documents, counts, (found) =>
        differences.push(JSON.stringify({ schema, ...found })),
      );
    }
    t.diagnostic(inspect(counts));
    assert.equal(
      differences.length,
      0,
      differences
        .sort((a, b) => a.length - b.length)
        .slice(0, 2)
        .join("\n"),
    );
    assert.ok(Math.min(counts.valid, counts.invalid) > ROUNDS);
  });
}

for (const [name, given] of Object.entries(SETTINGS).filter(([, each]) => each.removeAdditional)) {
  test(`generated wide choices: ${name}`, () => {
    const random = randomFrom(Number(SEED));
    const [real, ours] = [realAjv({ ...QUIET, ...given }), new Ajv({ ...QUIET, ...given })];
    const counts = { valid: 0, invalid: 0, crashed: 0 };
    for (let round = 0; round < ROUNDS / 3; round++) {
      const { schema, data } = choiceFrom(random);
      compare(
        real.compile(structuredClone(schema)),
        ours.compile(schema),
        Array.from({ length: 100 }, data),
        counts,
        (found) => assert.deepEqual(found.actual, found.expected, JSON.stringify({ schema, ...found })),
      );
    }
    assert.ok(Math.min(counts.valid, counts.invalid) > ROUNDS);
  });
}

/** A copy with one value replaced, removed or added. */
function broken(document, random) {
  const top = { document: structuredClone(document) };
  const places = [[top, "document"]];
  for (const [holder, key] of places) {
    const value = holder[key];
    if (value && typeof value === "object") places.push(...Object.keys(value).map((inner) => [value, inner]));
  }
  const [holder, key] = random.pick(places);
  if (holder === top || Array.isArray(holder) || random.chance(0.6)) holder[key] = dataFrom(random, 1);
  else if (random.chance(0.5)) delete holder[key];
  else holder[`${key}x`] = random.pick(SCALARS);
  return top.document;
}

test("broken copies of the corpus", { skip: !CORPUS && "CORPUS is not set" }, async (t) => {
  const sets = readdirSync(CORPUS).filter((name) => existsSync(path.join(CORPUS, name, "schema.json")));
  assert.ok(sets.length > 0);
  const counts = { valid: 0, invalid: 0, crashed: 0 };
  for (const name of sets) {
    const read = (file) => readFileSync(path.join(CORPUS, name, file), "utf8");
    const text = read("schema.json");
    // Neither reads draft-04.
    const schema = text.includes("/draft-04/")
      ? (await compile(text, { onWarning() {} }))["~standard"].jsonSchema.input({ target: "draft-07" })
      : JSON.parse(text);
    // Some have needless escapes, and ajv-errors needs `allErrors`.
    const common = { ...QUIET, unicodeRegExp: text.includes("\\p{"), allErrors: text.includes('"errorMessage"') };
    const random = randomFrom(Number(SEED));
    const lines = read("instances.jsonl")
      .split("\n")
      .filter((line) => line && line.length < 20_000);
    const documents = Array.from({ length: ROUNDS / 3 }, () => broken(JSON.parse(random.pick(lines)), random));
    await t.test(name, () => {
      for (const options of [
        { ...common, allErrors: true },
        { ...common, ...FASTIFY },
      ]) {
        const real = realAjv(options, schema.$schema).compile(structuredClone(schema));
        compare(real, new Ajv(options).compile(schema), documents, counts, ({ actual, expected }) =>
          assert.deepEqual(actual, expected),
        );
      }
    });
  }
  t.diagnostic(inspect(counts));
  assert.ok(counts.invalid > ROUNDS);
});
