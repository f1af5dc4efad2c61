// The built-in meta-schemas accept what Ajv's copies accept.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { loadEngine } from "wasmschema";

const require = createRequire(import.meta.url);
const engine = await loadEngine();

function dated(date) {
  const whole = require.resolve(`ajv/dist/refs/json-schema-${date}/schema.json`);
  const folder = join(dirname(whole), "meta");
  return [whole, ...readdirSync(folder).map((name) => join(folder, name))];
}

const drafts = [
  ["draft-04", "ajv-draft-04", ["ajv-draft-04/dist/refs/json-schema-draft-04.json"]],
  ["draft-06", "ajv", ["ajv/dist/refs/json-schema-draft-06.json"]],
  ["draft-07", "ajv", ["ajv/dist/refs/json-schema-draft-07.json"]],
  ["2019-09", "ajv/dist/2019", dated("2019-09")],
  ["2020-12", "ajv/dist/2020", dated("2020-12")],
].map(([dialect, ajv, files]) => ({ dialect, Ajv: require(ajv), documents: files.map((file) => require(file)) }));

const keywords = new Set(drafts.flatMap((draft) => draft.documents).flatMap((each) => Object.keys(each.properties)));
const scalars = [null, true, false, -1, 0, 0.5, 1, "", "string", "a#b", "a#", "_a", "a:b", "1 ("];
const schemas = [{}, { type: "null" }, { type: 1 }, { title: 1 }];
const parts = [...scalars, ...schemas, [], ["a"], ["a", "a"], ["null", "string"], ["null", "null"], [1]];
const values = [...parts, ...parts.map((part) => [part]), ...parts.map((part) => ({ "a:b": part }))];
const instances = [
  ...values,
  ...[...keywords].flatMap((keyword) => values.map((value) => ({ [keyword]: value }))),
  ...values.map((value) => ({ minimum: 0, maximum: 1, exclusiveMinimum: value, exclusiveMaximum: value })),
];

for (const { dialect, Ajv, documents } of drafts) {
  const ajv = new Ajv({ meta: false, validateSchema: false, strict: false, validateFormats: false });
  ajv.addSchema(documents);
  for (const document of documents) {
    const uri = (document.$id ?? document.id).replace("#", "");
    const definitions = ["$defs", "definitions"].flatMap((key) =>
      Object.keys(document[key] ?? {}).map((name) => `${uri}#/${key}/${name}`),
    );
    test(uri, () => {
      for (const $ref of [uri, ...definitions]) {
        const theirs = ajv.compile({ $ref });
        const ours = engine.compile({ $ref }, { dialect, assertFormats: false });
        // Entered below its root, a document's dynamic references lead Ajv astray.
        const dynamic = $ref.endsWith("$defs/schemaArray");
        for (const instance of $ref === uri ? instances : dynamic ? scalars : values) {
          assert.equal(ours.isValid(instance), theirs(instance), `${$ref} on ${JSON.stringify(instance)}`);
        }
        ours.dispose();
      }
    });
  }
}

test("the meta-schemas assert the formats that Ajv's copies name", () => {
  for (const { dialect, documents } of drafts) {
    const validator = engine.compile({ $ref: documents[0].$id ?? documents[0].id }, { dialect });
    assert.equal(validator.isValid({ pattern: "(" }), false, dialect);
    assert.equal(validator.isValid({ $schema: "relative" }), false, dialect);
    assert.equal(validator.isValid({ $ref: "a b" }), dialect === "draft-04", dialect);
    assert.equal(validator.isValid({ patternProperties: { "(": {} } }), /0[46]$/.test(dialect), dialect);
    // The one departure: Ajv's draft-04 wants an absolute id, where the specification does not.
    assert.equal(validator.isValid({ id: "user", $id: "user", pattern: "a" }), true, dialect);
  }
});
