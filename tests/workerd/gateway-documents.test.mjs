import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { createGateway } from "wasmschema/gateway";
import { call, configure, configureAlone, json, log, origin, passes, refuses, worker } from "./gateway.mjs";
import { send } from "./loopback.mjs";
import { bundle, start } from "./workerd.mjs";

const kv = await worker.miniflare.getKVNamespace("KV");
const api = (paths) => JSON.stringify({ openapi: "3.1.0", paths });
const upTo = (maximum, more) => api({ "/n": { post: json({ maximum }) }, ...more });
const badSchema = { "/other": { post: json({ properties: { a: { type: "text" } } }) } };

async function assertMaximum(n) {
  await passes("POST /n", `${n}`);
  await refuses("422 MAXIMUM", "POST /n", `${n + 1}`);
}

test("operations compile on first use, and what is evicted is freed", async () => {
  const paths = Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`/${n}`, { post: json({ const: n }) }]));
  await configureAlone({ document: api(paths), cacheSize: 2 });
  const counts = async () => Object.values(await log()).slice(0, 2);
  await refuses("404 UNKNOWN_ROUTE", "POST /x");
  assert.deepEqual(await counts(), [0, 0]);
  for (const n of [0, 1, 0, 2, 0]) await passes(`POST /${n}`, `${n}`);
  assert.deepEqual(await counts(), [3, 1]);

  const answers = await Promise.all(
    Array.from({ length: 40 }, (_, n) => call(`POST /${n % 5}`, `${n % 10}`, {}, true)),
  );
  for (const [n, { status }] of answers.entries()) assert.equal(status, n % 10 < 5 ? 200 : 422);
  const [compiled, disposed] = await counts();
  assert.equal(compiled - disposed, 2);
});

test("the engine stays within half a Worker's memory while large operations come and go", async () => {
  const properties = { ...Array.from({ length: 400 }, (_, maxLength) => ({ type: "string", maxLength })) };
  const post = (n) => ({
    ...json({ $ref: "#/components/schemas/Wide", maxProperties: n }),
    parameters: [{ name: "q", in: "query" }],
  });
  const paths = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`/${n}`, { post: post(n) }]));
  await configureAlone({ document: { openapi: "3.1.0", paths, components: { schemas: { Wide: { properties } } } } });
  for (const path in paths) await passes(`POST ${path}?q=1`, {});
  const { disposed, wasmBytes } = await log();
  assert.ok(disposed > 0 && wasmBytes > 0 && wasmBytes < 64e6, `${disposed} disposed, ${wasmBytes} bytes`);
});

test("an operation that cannot compile fails closed, alone, and its place is logged", async () => {
  await configure({ document: upTo(1, badSchema) });
  await refuses("500 GATEWAY_FAULT", "POST /other", {});
  await assertMaximum(1);
  assert.match(
    (await log()).errors[0],
    /#\/paths\/~1other\/post\/requestBody\/content\/application~1json\/schema\/properties\/a\/type/,
  );
});

test("a changed document is picked up, and the old one's validators are freed", async () => {
  await kv.put("changing", upTo(1));
  await configureAlone({ key: "changing", refreshSeconds: 0 });
  await assertMaximum(1);
  await kv.put("changing", upTo(2));
  await assertMaximum(2);
  const { compiled, disposed, errors } = await log();
  assert.deepEqual([compiled - disposed, errors], [1, []]);
});

test("KV is read again only when the interval has passed", async () => {
  await kv.put("slow", upTo(1));
  await configureAlone({ key: "slow", refreshSeconds: 3600 });
  await assertMaximum(1);
  await kv.put("slow", upTo(2));
  await assertMaximum(1);
  await configureAlone({ key: "slow", refreshSeconds: 0.05 });
  await assertMaximum(2);
  await kv.put("slow", upTo(3));
  await setTimeout(100);
  await assertMaximum(3);
});

// Several times what is compiled in one go.
const large = (last) => {
  const wide = { properties: { ...Array.from({ length: 300 }, () => ({ type: "string" })) } };
  const schemas = { ...Array.from({ length: 40 }, () => wide), 40: last };
  const paths = Object.keys(schemas).map((n) => [`/${n}`, { post: json({ $ref: `#/components/schemas/${n}` }) }]);
  return JSON.stringify({ ...JSON.parse(upTo(5, Object.fromEntries(paths))), components: { schemas } });
};

test("a large document is tried out in pieces", async () => {
  await kv.put("large", large(true));
  await configureAlone({ key: "large", document: upTo(0) });
  await assertMaximum(5);
  assert.ok((await log()).disposed > 2);
});

const broken = {
  "a bad schema far into a large one": [large({ type: "text" }), /#\/components\/schemas\/40\/type/],
  "cut short": [upTo(5).slice(0, -3), /must be JSON/],
  YAML: ["openapi: 3.1.0", /convert YAML/],
  Swagger: ['{"swagger":"2.0"}', /#\/openapi: "openapi" must be "3\.0\.x"/],
  "no operations": [api({}), /at least one operation/],
  "a bad schema": [upTo(5, badSchema), /properties\/a\/type/],
  "a dead reference": [
    upTo(5, { "/x": { post: json({ $ref: "#/components/schemas/Gone" }) } }),
    /nothing is at .*Gone/,
  ],
  "a reference to another file": [upTo(5, { "/x": { $ref: "x.json" } }), /bundle other files/],
  "a cycle of references": [upTo(5, { "/x": { $ref: "#/paths/~1x" } }), /cycle/],
  "an unknown style": [
    upTo(5, { "/x": { get: { parameters: [{ name: "a", in: "query", style: "csv" }] } } }),
    /style: must be one of/,
  ],
};
for (const [name, [text, message]] of Object.entries(broken)) {
  test(`the last good document serves on, in a new isolate too: ${name}`, async () => {
    const options = { key: name, refreshSeconds: 0, document: upTo(0) };
    await kv.put(name, upTo(1));
    await configureAlone(options);
    await assertMaximum(1);
    await kv.put(name, text);
    await assertMaximum(1);
    const { errors } = await log();
    assert.equal(errors.length, 1);
    assert.match(errors[0], message);

    await configureAlone(options);
    await assertMaximum(1);
    await kv.put(name, upTo(2));
    await assertMaximum(2);
  });
}

const twoFaults = {
  ...badSchema,
  "/dead": { put: json({ $ref: "#/gone" }), post: json({ pattern: "(" }) },
  "/x": { $ref: "#/y" },
};

test("every fault of a new version is logged, and skipBroken takes its sound operations", async () => {
  await kv.put("partly", upTo(1));
  await configureAlone({ key: "partly", refreshSeconds: 0 });
  await assertMaximum(1);
  await kv.put("partly", upTo(2, twoFaults));
  await assertMaximum(1);
  const [error] = (await log()).errors;
  for (const words of [/has 4 faults/, /properties\/a\/type/, /#\/gone/, /schema\/pattern/, /#\/y/, /set skipBroken/]) {
    assert.match(error, words);
  }

  await configureAlone({ key: "partly", skipBroken: true, unknownRoutes: "forward" });
  await assertMaximum(2);
  for (const line of ["POST /other", "PUT /dead", "POST /dead", "POST /x"])
    await refuses("500 GATEWAY_FAULT", line, {});
  await configure({ document: upTo(2, twoFaults), rules: [{ operation: "PUT /dead", exempt: true }] });
  await passes("PUT /dead", {});
  await refuses("500 GATEWAY_FAULT", "POST /dead", {});
});

test("a schema is compiled once for all that share it, and only when it is used", async () => {
  const shared = { schema: { $ref: "#/components/schemas/Shared" } };
  const content = { "application/json": shared, "application/merge-patch+json": shared, "text/plain": { schema: {} } };
  const post = { requestBody: { content }, parameters: [{ name: "q", in: "query", schema: { type: "string" } }] };
  const paths = { "/a": { post }, "/b": { post } };
  await configureAlone({
    document: { openapi: "3.1.0", paths, components: { schemas: { Shared: { type: "object" } } } },
  });
  for (const path of ["/a", "/b"]) await passes(`POST ${path}`, {}, { "content-type": "application/merge-patch+json" });
  assert.equal((await log()).compiled, 1);
});

test("warnings are told once, at their place in the document", async () => {
  const schema = { type: "string", nullable: true };
  await configureAlone({ document: api({ "/a#b": { post: json(schema) }, "/c": { post: json({}) } }), cacheSize: 1 });
  for (const path of ["/a", "/c", "/a"]) await passes(`POST ${path}`, '"text"');
  const [path, nullable, ...rest] = (await log()).warnings;
  assert.deepEqual([path.code, path.location, rest], ["UNUSUAL_PATH", "#/paths/~1a#b/post", []]);
  assert.equal(nullable.location, "#/paths/~1a#b/post/requestBody/content/application~1json/schema/nullable");
});

test("at global scope a document with long numbers is read, and the engine started", async (t) => {
  const document = upTo(1).replace(":1}", ":9007199254740993}");
  const code = `
    import { memories } from "./workers/wasm-memory.js";
    import { createGateway } from "wasmschema/gateway";
    const origin = { fetch: () => new Response() };
    const gateway = createGateway({ origin, document: ${JSON.stringify(document)} });
    export default { fetch: (request) => (request.method === "GET" ? Response.json(memories.length) : gateway.fetch(request)) };`;
  const { url, stop } = await start(await bundle({ code }));
  t.after(stop);
  assert.equal((await send(url, {})).text, "1");
  const statusOf = async (body) => (await send(url, { method: "POST", path: "/n", body })).status;
  assert.deepEqual([await statusOf("9007199254740993"), await statusOf("9007199254740994")], [200, 422]);
});

test("until KV has a document the bundled one serves, or nothing does", async () => {
  await configureAlone({ key: "late", refreshSeconds: 0, document: upTo(0) });
  await assertMaximum(0);
  await configureAlone({ key: "late" });
  await refuses("503 NO_DOCUMENT", "POST /n", "0");
  await kv.put("late", upTo(1));
  const answers = await Promise.all(Array.from({ length: 8 }, () => call("POST /n", "1")));
  assert.deepEqual(new Set(answers.map(({ status }) => status)), new Set([200]));
});

test("a failure of KV leaves the last good document serving", async () => {
  const errors = [];
  let isDown = false;
  const store = { get: (key) => (isDown ? Promise.reject(new Error("down")) : kv.get(key)), put: kv.put };
  await kv.put("openapi.json", upTo(1));
  const gateway = createGateway({
    origin: origin.url,
    kv: store,
    refreshSeconds: 0,
    onError: (error) => errors.push(error.message),
  });
  const statusOf = async (body) =>
    (await gateway.fetch(new Request("http://localhost/n", { method: "POST", body: Buffer.from(body) }))).status;
  assert.equal(await statusOf("2"), 422);
  isDown = true;
  assert.deepEqual([await statusOf("1"), await statusOf("2"), errors], [200, 422, ["down", "down"]]);
});

test("a document that is a value may not hold itself, or another library's schema", async () => {
  const circle = { properties: {} };
  circle.properties.next = circle;
  const foreign = { items: { "~standard": { vendor: "yup" } } };
  for (const [schema, message] of [
    [circle, /schema\/properties\/next: this object holds itself/],
    [foreign, /schema\/items: this schema of yup/],
  ]) {
    const errors = [];
    const document = { openapi: "3.1.0", paths: { "/n": { post: json(schema) } } };
    const gateway = createGateway({ origin: origin.url, document, onError: (error) => errors.push(error) });
    const { status } = await gateway.fetch(
      new Request("http://localhost/n", { method: "POST", body: Buffer.from("1") }),
    );
    assert.equal(status, 500);
    assert.match(errors[0].message, message);
  }
});

test("a misspelt setting is an error", async () => {
  const settings = {
    origin: "",
    unknownRoutes: "allow",
    reportOnly: "false",
    cacheSize: 0,
    refreshSeconds: Number.NaN,
    maxBytes: -1,
    document: undefined,
    checkHeaders: "false",
    skipBroken: 1,
    kv: {},
    onViolation: "log",
    onError: "log",
    rules: [{ maxbytes: 1 }],
  };
  for (const [name, value] of Object.entries(settings)) {
    const gateway = createGateway({ origin: origin.url, document: upTo(1), [name]: value });
    await assert.rejects(gateway.fetch(new Request("http://localhost/n")), new RegExp(name));
  }
});

test("an unknown option is reported once, and the gateway serves", async () => {
  const errors = [];
  const onError = ({ message }) => errors.push(message);
  const gateway = createGateway({ origin: origin.url, document: upTo(1), reportonly: true, onError });
  for (const path of ["/a", "/b"])
    assert.equal((await gateway.fetch(new Request(`http://localhost${path}`))).status, 404);
  assert.deepEqual(errors, ["these options are unknown, and do nothing: reportonly"]);
});
