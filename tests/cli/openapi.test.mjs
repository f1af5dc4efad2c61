// `build --openapi` and `check` for OpenAPI documents. What the gateway answers is tested in tests/workerd.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { project, records, writeFiles } from "./project.mjs";

/** Loads the gateway that was built into `out`, and gives the function that tells its answer to a request. */
async function answers({ folder }, options) {
  const { default: createGateway } = await import(pathToFileURL(path.join(folder, "out/api.js")));
  const gateway = createGateway({ origin: { fetch: () => new Response() }, onError() {}, ...options });
  return async (line, body, headers = { "content-type": "application/json" }) => {
    const [method, target] = line.split(" ");
    const response = await gateway.fetch(new Request(`http://localhost${target}`, { method, body, headers }));
    const { errors = [] } = response.ok ? {} : await response.json();
    return [response.status, ...errors.map(({ code, pointer }) => code + pointer)].join(" ");
  };
}

function built(t, files, flags = "") {
  const made = project(t, files);
  const entry = Object.keys(files)[0];
  const { status, stderr } = made.run(`build --openapi ${entry} -o out ${flags}`);
  assert.equal(status, 0, stderr);
  return { ...made, stderr };
}

const findings = ({ stdout }) =>
  records(stdout).flatMap(({ faults, warnings }) =>
    [...faults, ...warnings].map(({ file, line, code = "fault" }) => `${file}:${line} ${code}`),
  );

const split = {
  "docs/api.yaml": `openapi: 3.1.0
paths:
  /pets/{id}:
    $ref: paths/pet.yaml
components:
  schemas:
    Id: { type: integer, maximum: 9007199254740993 }
`,
  "docs/paths/pet.yaml": `parameters:
  - { name: id, in: path, required: true, schema: { $ref: "../api.yaml#/components/schemas/Id" } }
  - $ref: ../../shared/my%20parameters.json#/key
put:
  requestBody:
    content:
      application/json:
        schema: { $ref: ../../shared/pet.yaml }
  responses:
    200: { $ref: not-needed.yaml }
`,
  "shared/my parameters.json": { key: { name: "X-Key", in: "header", schema: { type: "string", maxLength: 2 } } },
  "shared/pet.yaml": `required: [id, name]
properties:
  id: { readOnly: true }
  name: { $ref: "#/$defs/name" }
  kin: { items: { $ref: "#" } }
  tags: { $ref: "old.json#/definitions/pair" }
  age: { $ref: "old.json#age" }
$defs:
  name: { type: string }
`,
  "shared/old.json": {
    $schema: "https://json-schema.org/draft/2019-09/schema",
    definitions: {
      pair: { items: [{ $ref: "#/definitions/age" }], additionalItems: false },
      age: { $anchor: "age", minimum: 0 },
    },
  },
};

test("a document in YAML, split over files", async (t) => {
  const made = built(t, split);
  const answer = await answers(made);
  assert.equal(await answer("PUT /pets/9007199254740993", '{"name":"a","tags":[1],"age":1}'), "200");
  assert.equal(await answer("PUT /pets/9007199254740994", "{}", { "x-key": "abc" }), "422 MAXIMUM/id MAX_LENGTH/X-Key");
  assert.equal(await answer("PUT /pets/1", '{"name":"a","kin":[{"name":1}]}'), "422 INVALID_TYPE/kin/0/name");
  assert.equal(await answer("PUT /pets/1", '{"name":"a","tags":[-1],"age":-1}'), "422 MINIMUM/tags/0 MINIMUM/age");
  assert.equal(
    await (await answers(made, { checkHeaders: false }))("PUT /pets/1", undefined, { "x-key": "abc" }),
    "200",
  );
  for (const name of readdirSync(path.join(made.folder, "out"))) {
    assert.ok(!readFileSync(path.join(made.folder, "out", name), "latin1").includes(made.folder), name);
  }

  assert.equal(made.run("build --openapi docs/api.yaml -o out --check").status, 0);
  writeFiles(made.folder, { "shared/pet.yaml": "properties:\n  name: { type: text }\n" });
  assert.deepEqual(findings(made.run("check docs/api.yaml --json")), [
    "shared/pet.yaml:2 fault",
    "docs/paths/pet.yaml:10 fault",
  ]);
});

test("a whole file may stand for an operation, for the paths or for the schemas", async (t) => {
  const files = {
    "api.yaml": "{ openapi: 3.0.3, paths: { $ref: paths.yaml }, components: { schemas: { $ref: schemas.yaml } } }",
    "paths.yaml": "/a: { post: { $ref: post.yaml } }",
    "post.yaml":
      "requestBody: { content: { application/json: { schema: { $ref: 'api.yaml#/components/schemas/A' } } } }",
    "schemas.yaml": "A: { maximum: 1 }",
  };
  const made = built(t, files);
  assert.equal(await (await answers(made))("POST /a", "2"), "422 MAXIMUM");
  assert.deepEqual(findings(made.run("check api.yaml --json")), []);
});

const swagger = {
  "api.yaml": `swagger: 2.0
basePath: /v1
parameters:
  ids: { name: ids, in: query, type: array, items: { type: integer, maximum: 9007199254740993 } }
paths:
  /pets:
    get:
      parameters: [$ref: "#/parameters/ids"]
    post:
      parameters: [$ref: "more.yaml#/pet"]
    put:
      parameters:
        - { name: age, in: formData, required: true, type: integer, minimum: 0, exclusiveMinimum: true }
        - { name: ids, in: formData, type: array, items: { type: integer } }
        - { name: tabs, in: query, type: array, collectionFormat: tsv, items: { type: integer } }
definitions:
  Name: { type: string, x-nullable: true }
`,
  "more.yaml": `pet: { name: pet, in: body, required: true, schema: { $ref: "#/Pet" } }
Pet:
  properties:
    name: { $ref: "api.yaml#/definitions/Name" }
    age: { type: integer, x-nullable: true }
`,
};

test("Swagger 2.0", async (t) => {
  const made = built(t, swagger);
  assert.match(made.stderr, /^api.yaml:15:.* warning: OpenAPI 3 has no style/);
  const answer = await answers(made);
  const form = { "content-type": "application/x-www-form-urlencoded" };
  assert.equal(await answer("GET /v1/pets?ids=9007199254740993,9007199254740994"), "422 MAXIMUM/ids/1");
  assert.equal(await answer("POST /v1/pets", '{"name":null,"age":null}'), "200");
  assert.equal(await answer("POST /v1/pets", '{"name":1}'), "422 INVALID_TYPE/name");
  assert.equal(await answer("PUT /v1/pets?tabs=1%092", "age=1&ids=1,2", form), "200");
  assert.equal(await answer("PUT /v1/pets", "age=0", form), "422 MINIMUM_EXCLUSIVE/age");
  assert.equal(await answer("PUT /v1/pets"), "400 BODY_REQUIRED");

  writeFiles(made.folder, { "api.yaml": swagger["api.yaml"].replace(/type: (integer,|string)/g, "pattern: (, $&") });
  const lines = ["4 fault", "13 fault", "17 fault", "15 IGNORED_FIELD"].map((line) => `api.yaml:${line}`);
  assert.deepEqual(
    findings(made.run("check api.yaml --json")).filter((line) => !/INAPPLICABLE/.test(line)),
    lines,
  );
});

const faulty = `openapi: 3.0.3
paths:
  /sound:
    post:
      requestBody: { content: { application/json: { schema: { maximum: 1 } } } }
  /broken:
    get:
      parameters:
        - { name: a, in: query, style: csv }
        - { name: b, in: body }
        - { name: c, in: query, schema: { $ref: "#/components/schemas/Gone" } }
        - { name: d, in: query, schema: { $ref: "https://example.com/d.json" } }
    put:
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Bad" } } } }
components:
  schemas:
    Bad:
      nullable: true
      properties:
        a: { type: text }
        b: { pattern: ( }
`;

test("every fault is listed at its line, and --skip-broken builds the rest", async (t) => {
  const made = project(t, { "api.yaml": faulty });
  const checked = made.run("check api.yaml --json");
  const lines = [9, 10, 11, 12, 20, 21];
  assert.deepEqual([checked.status, findings(checked)], [1, lines.map((line) => `api.yaml:${line} fault`)]);
  const { status, stderr } = made.run("build --openapi api.yaml -o out");
  assert.deepEqual([status, stderr.match(/(?<=^api.yaml:)\d+/gm).map(Number)], [2, lines]);
  assert.match(stderr, /the document has 6 faults; --skip-broken builds/);

  assert.match(
    made.run("build --openapi api.yaml -o out --skip-broken").stderr,
    /api.yaml:9:.* warning: .*BROKEN_OPERATION/,
  );
  const errors = [];
  const answer = await answers(made, { onError: (error) => errors.push(error.message) });
  assert.equal(await answer("POST /sound", "2"), "422 MAXIMUM");
  assert.equal(await answer("PUT /broken", "{}"), "500 GATEWAY_FAULT");
  assert.match(errors[0], /#\/components\/schemas\/Bad\/properties\/b\/pattern/);
});

test("what a standalone module cannot check is refused, and IDN formats are checked in full", async (t) => {
  const get = (schema) => ({ get: { parameters: [{ name: "a", in: "query", schema }] } });
  const twice = get({ pattern: "(.)\\1" });
  const api = {
    openapi: "3.1.0",
    paths: { "/mail": get({ type: "string", format: "idn-email" }), "/a": twice, "/b": twice },
  };
  const made = built(t, { "api.json": api }, "--skip-broken");
  assert.deepEqual(made.stderr.match(/(?<=\[)[A-Z_]+(?=\]$)/gm), ["BROKEN_OPERATION", "BROKEN_OPERATION"]);
  const answer = await answers(made);
  const expected = {
    "/mail?a=é@é.fr": "200",
    "/mail?a=a..b@c": "422 INVALID_FORMAT/a",
    "/mail?a=é": "422 INVALID_FORMAT/a",
    "/b": "500 GATEWAY_FAULT",
  };
  for (const [target, outcome] of Object.entries(expected)) assert.equal(await answer(`GET ${target}`), outcome);
  assert.match(
    made.run("build --openapi api.json -o out").stderr,
    /error: a standalone module cannot match the backreference/,
  );
});

test("check finds a schema's example wherever a reference leads, and the faults of schemas that have none", (t) => {
  const made = project(t, {
    "api.yaml": `openapi: 3.1.0
paths:
  /pets:
    post:
      requestBody: { content: { application/json: { schema: { items: { $ref: pet.yaml } } } } }
components:
  schemas:
    Library: { $id: "https://example.com/library", $defs: { age: { type: integer, examples: [old] } } }
    Age: { $ref: "https://example.com/library#/$defs/age" }
    Broken: { minLength: -1 }
`,
    "pet.yaml": "type: string\nexample: 1\n",
  });
  const { stdout, stderr } = made.run("check api.yaml");
  for (const finding of [/api.yaml:8:.*INVALID_EXAMPLE/, /api.yaml:10:.*negative/, /pet.yaml:2:.*INVALID_EXAMPLE/]) {
    assert.match(stdout + stderr, finding);
  }
});

test("check reads a header, a component or a webhook of any name, and each of the schemas that are written alike", (t) => {
  const header = "{ schema: { maximum: x } }";
  const made = project(t, {
    "api.yaml": `openapi: 3.1.0
paths:
  /a:
    get:
      responses:
        x-extension: ${header}
        200:
          x-extension: ${header}
          headers:
            x-limit: ${header}
            links: ${header}
            schema: ${header}
            x-left: { schema: { type: integer }, example: many }
            x-used: { schema: { type: integer }, example: many }
            x-a: { schema: { maximun: 1 } }
            x-b: { schema: { maximun: 1 } }
webhooks:
  x-hook: { post: { parameters: [${header}] } }
components:
  headers:
    x-reset: ${header}
`,
  });
  const faults = [10, 11, 12, 18, 21].map((line) => `${line} fault`);
  const warnings = ["13 INVALID_EXAMPLE", "14 INVALID_EXAMPLE", "15 UNKNOWN_KEYWORD", "16 UNKNOWN_KEYWORD"];
  assert.deepEqual(
    findings(made.run("check api.yaml --json")),
    [...faults, ...warnings].map((finding) => `api.yaml:${finding}`),
  );
});

test("what a media type's schema takes is asked of the core, whichever keywords say it", (t) => {
  const made = project(t, {
    "api.yaml": `openapi: 3.2.0
paths:
  /a:
    post:
      requestBody:
        content:
          application/xml: { schema: { anyOf: [{ type: object }, { type: array }] } }
          text/csv: { schema: { allOf: [{ type: [string, "null"] }] } }
          multipart/mixed: { schema: { allOf: [{ type: array, maxItems: 1 }] } }
          multipart/related: { schema: { anyOf: [{ items: { type: string } }] } }
`,
  });
  assert.deepEqual(findings(made.run("check api.yaml --json")), ["api.yaml:7 UNCHECKED_BODY"]);
});

test("check tries the examples, and warns of what checks nothing", (t) => {
  const made = project(t, {
    "api.yaml": `openapi: 3.0.3
paths:
  /pets/{id}:
    get:
      parameters:
        - { name: limit, in: query, schema: { type: integer, maximum: 9 }, example: 10 }
        - { name: page, in: query, schema: { type: integer }, example: "2" }
        - { name: sort, in: query, type: string }
      requestBody:
        content:
          application/xml: { schema: { $ref: "#/components/schemas/Pet" }, example: <pet/> }
          application/json:
            schema: { $ref: "#/components/schemas/Pet" }
            examples:
              good: { value: { name: a } }
              bad: { $ref: "#/components/examples/withId" }
      responses:
        200:
          content:
            application/json: { schema: { $ref: "#/components/schemas/Pet" }, example: { id: 1, name: 2 } }
components:
  examples:
    withId:
      value:
        name: a
        id: 1
  schemas:
    Pet:
      required: [id, name]
      properties:
        id: { type: integer, readOnly: true, example: one }
        name: { type: string }
`,
  });
  const expected = [
    "4 UNMATCHED_PARAMETER",
    "6 INVALID_EXAMPLE",
    "8 IGNORED_FIELD",
    "9 UNFORWARDABLE_BODY",
    "11 UNCHECKED_BODY",
    "20 INVALID_EXAMPLE",
    "26 INVALID_EXAMPLE",
    "31 INVALID_EXAMPLE",
  ];
  const checked = made.run("check api.yaml --json");
  assert.deepEqual([checked.status, findings(checked)], [0, expected.map((line) => `api.yaml:${line}`)]);
  assert.equal(made.run("check api.yaml --strict").status, 1);
  assert.equal(made.run("build --openapi api.yaml -o out --strict").status, 2);
});

test("check and build warn of each field that is not applied", (t) => {
  const documents = [
    `openapi: 3.2.0
paths:
  /a:
    PUT: {} # ignored
    query:
      parameters:
        - { name: p, in: query, content: { application/xml: { schema: { type: object } } } } # ignored
      requestBody:
        content:
          application/jsonl: { itemSchema: { type: object } }
          multipart/mixed:
            encoding: { a: { contentType: image/png } } # ignored
            prefixEncoding:
              - { contentType: multipart/mixed, itemEncoding: { contentType: image/png } }
              - { contentType: multipart/mixed, itemEncoding: { style: form } } # ignored
              - { contentType: image/png, itemEncoding: {} } # ignored
            itemEncoding: { contenttype: image/png } # ignored
          multipart/form-data:
            encoding:
              a: { contentType: image/png }
              b: { encoding: { c: { contentType: image/png } } } # ignored
          application/json:
            encoding: { a: { style: form } } # ignored
            itemSchema: { type: object } # ignored
            itemEncoding: { contentType: image/png } # ignored
`,
    `openapi: 3.1.0
paths:
  /a:
    get: {}
    query: {} # ignored
`,
    `swagger: "2.0"
paths:
  /a:
    post:
      parameters:
        - { name: n, in: formData, type: integer, allowEmptyValue: true } # ignored
`,
  ];
  for (const text of documents) {
    const made = built(t, { "api.yaml": text });
    const lines = text.split("\n").flatMap((line, index) => (line.endsWith("# ignored") ? index + 1 : []));
    assert.deepEqual(
      findings(made.run("check api.yaml --json")),
      lines.map((line) => `api.yaml:${line} IGNORED_FIELD`),
    );
    assert.equal(made.stderr.match(/IGNORED_FIELD/g).length, lines.length);
  }
});

test("flags reach the gateway", async (t) => {
  const properties = {
    id: { readOnly: true },
    a: { type: "string", nullable: true, format: "even" },
    b: { $ref: "urn:b" },
  };
  const requestBody = { content: { "application/json": { schema: { properties } } } };
  const files = {
    "api.json": { openapi: "3.1.0", paths: { "/": { post: { requestBody } } } },
    "b.json": { $id: "urn:b", type: "integer" },
    "own.js": "export const formats = { even: (text) => text.length % 2 === 0 };",
  };
  const made = built(t, files, "--read-only refuse --compat ajv --callbacks own.js --ref b.json");
  const answer = await answers(made);
  assert.equal(await answer("POST /", '{"a":null}'), "200");
  assert.equal(await answer("POST /", '{"id":1,"a":"x","b":""}'), "422 NOT_PASSED/id INVALID_FORMAT/a INVALID_TYPE/b");
  for (const options of [{ document: {} }, { readOnly: "allow" }]) {
    await assert.rejects((await answers(made, options))("POST /"), /a built gateway/);
  }
});

test("what is no usable document, or no sound command, gets a clear error", (t) => {
  const made = project(t, {
    "schema.json": { type: "object" },
    "cut.json": '{"openapi": "3.1.0",\n"paths": {',
    "twice.json": '{"openapi": "3.1.0",\n"paths": {"/a": {},\n"/a": {}}}',
    "lost.yaml":
      "openapi: 3.1.0\npaths: { /a: { get: { parameters: [{ name: a, in: query, schema: { $ref: ../a.yaml } }] } } }",
    "hooks.yaml": "openapi: 3.1.0\nwebhooks: {}\n",
    "empty.yaml": "openapi: 3.1.0\npath: {}\n",
    "servers.yaml": "openapi: 3.1.0\nservers: none\n",
    "swagger.yaml": "swagger: '2.0'\npaths:\n  /a:\n    get:\n      parameters: [{ name: a }, 1]\n",
    "null.yaml": "swagger: '2.0'\npaths: { /a: { get: { responses: { 200: null } } } }",
  });
  const errors = {
    "schema.json": /schema.json:1:1: error: "openapi" must be "3.0.x"/,
    "cut.json": /cut.json:2:/,
    "twice.json": /twice.json:3:/,
    "lost.yaml": /lost.yaml:2:.*no such file/,
    "empty.yaml": /at least one operation/,
    "servers.yaml": /servers.yaml:2:10: error: must be an array/,
    "swagger.yaml": /swagger.yaml:5:.*must be path.*swagger.yaml:5:.*must be an object/s,
    "null.yaml": /null.yaml:1:.*cannot be converted/,
    "hooks.yaml schema.json": /--openapi takes one document/,
    "hooks.yaml --defaults": /--openapi and --defaults do not go together/,
  };
  for (const [given, error] of Object.entries(errors)) {
    const { status, stderr } = made.run(`build -o out --openapi ${given}`);
    assert.equal(status, 2);
    assert.match(stderr, error);
  }
  assert.match(made.run("build schema.json -o out --skip-broken").stderr, /an option of build --openapi/);
  assert.equal(made.run("check empty.yaml").status, 1);
});

test("a document of only webhooks passes check and builds, with advice that works", async (t) => {
  const hooks = `openapi: 3.1.0
webhooks:
  ping: { post: { requestBody: { content: { application/json: { schema: { maximum: 1 } } } } } }
`;
  const made = built(t, { "api.yaml": hooks });
  assert.match(made.stderr, /warning: the document has no operation.*#\/webhooks\/NAME/s);
  const checked = made.run("check api.yaml --json");
  assert.deepEqual([checked.status, findings(checked)], [0, ["api.yaml:1 NO_OPERATIONS"]]);
  assert.equal(await (await answers(made))("POST /ping", "1"), "404 UNKNOWN_ROUTE");

  const routed = built(t, { "api.yaml": `${hooks}paths: { /ping: { $ref: "#/webhooks/ping" } }` });
  assert.equal(await (await answers(routed))("POST /ping", "2"), "422 MAXIMUM");
});

test("a file may stand for a schema's properties, or for any other keyword's value", async (t) => {
  const schema =
    "{ description: { $ref: notes.md }, required: { $ref: required.yaml }, properties: { $ref: my fields.yaml } }";
  const made = built(t, {
    "api.yaml": `openapi: 3.0.3\npaths: { /a: { post: { requestBody: { content: { application/json: { schema: ${schema} } } } } } }`,
    "notes.md": "Notes: which are: no YAML",
    "required.yaml": "[id, type]",
    "my fields.yaml": "id: { readOnly: true }\ntype: { enum: { $ref: types.yaml } }\nenum: { $ref: '#/type' }",
    "types.yaml": "[a]",
  });
  const answer = await answers(made);
  assert.equal(await answer("POST /a", '{"type":"a"}'), "200");
  assert.equal(
    await answer("POST /a", '{"id":1,"enum":"b"}'),
    "422 OBJECT_MISSING_REQUIRED_PROPERTY/type NOT_PASSED/id ENUM_MISMATCH/enum",
  );
  writeFiles(made.folder, { "my fields.yaml": "id: {}\ntype: { type: text }" });
  assert.deepEqual(findings(made.run("check api.yaml --json")), ["my fields.yaml:2 fault"]);
  writeFiles(made.folder, { "my fields.yaml": "id: {}\ntype: a: b" });
  assert.match(made.run("build --openapi api.yaml -o out").stderr, /^my fields.yaml:2:/);
});

test("a discriminator finds heirs in other files, and in Swagger 2.0", async (t) => {
  const heir = (parent, name) => `{ allOf: [{ $ref: "${parent}" }, { required: [${name}] }] }`;
  const splitUp = built(t, {
    "api.yaml": `openapi: 3.0.3
paths: { /a: { post: { requestBody: { content: { application/json: { schema: { $ref: models/pet.yaml } } } } } } }
components: { schemas: { Cat: { $ref: models/cat.yaml } } }`,
    "models/pet.yaml": "discriminator: { propertyName: kind, mapping: { dog: ./dog.yaml } }",
    "models/cat.yaml": heir("pet.yaml", "lives"),
    "models/dog.yaml": heir("pet.yaml", "bark"),
  });
  const old = built(t, {
    "api.yaml": `swagger: "2.0"
paths: { /a: { post: { parameters: [{ name: pet, in: body, schema: { $ref: "more.yaml#/Body" } }] } } }
definitions:
  Pet: { discriminator: kind, required: [kind] }
  Cat: ${heir("#/definitions/Pet", "lives")}
  Dog: { x-ms-discriminator-value: dog, allOf: [{ $ref: "#/definitions/Pet" }, { required: [bark] }] }`,
    "more.yaml": 'Body: { $ref: "api.yaml#/definitions/Pet" }',
  });
  for (const made of [splitUp, old]) {
    const answer = await answers(made);
    assert.equal(await answer("POST /a", '{"kind":"Cat","lives":9}'), "200");
    assert.equal(await answer("POST /a", '{"kind":"Cat","bark":1}'), "422 OBJECT_MISSING_REQUIRED_PROPERTY/lives");
    assert.equal(await answer("POST /a", '{"kind":"dog"}'), "422 OBJECT_MISSING_REQUIRED_PROPERTY/bark");
    assert.equal(await answer("POST /a", '{"kind":"Fish"}'), "422 ENUM_MISMATCH/kind");
  }
});

test("a part of a document is read by OpenAPI's rules", (t) => {
  const { run } = project(t, {
    "api.yaml": `openapi: 3.0.3
components:
  schemas:
    Pet: { required: [id], properties: { id: { readOnly: true }, name: { type: string, nullable: true } } }
`,
    "plain.json": { type: "string" },
  });
  const pet = "api.yaml#/components/schemas/Pet";
  const statuses = ['{"name":null}', '{"id":1}', '{"name":1}'].map((data) => run(`validate ${pet}`, data).status);
  assert.deepEqual(statuses, [0, 0, 1]);
  assert.match(run(`build ${pet} plain.json --bundle both -o out`).stderr, /one bundle cannot mix/);
});
