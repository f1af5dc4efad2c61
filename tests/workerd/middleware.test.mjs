// One table of requests, against the middleware in workerd with each kind of validator, in Node, and in Go.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";
import { loadEngine } from "wasmschema";
import { send } from "./loopback.mjs";
import { bundle, here, start } from "./workerd.mjs";
import { routes } from "./workers/routes.js";

const read = (name) => readFileSync(here(`testdata/${name}.json`), "utf8");
const schema = read("schema");
const engine = await loadEngine();
const standalone = engine.build(schema, { defaults: true });

// Workers run in UTC, and a form's local time takes the server's offset.
process.env.TZ = "UTC";
const worker = await start(await bundle({ file: "workers/middleware.js" }, { "standalone.wasm": standalone }));
const go = spawn(here("../../build/edge-server"), [`{"engine":${schema},"nested":${read("nested-schema")}}`], {
  stdio: ["pipe", "pipe", "inherit"],
});
const goURL = String(await once(go.stdout, "data")).trim();
after(() => {
  go.stdin.end();
  return worker.stop();
});

const inNode = routes({ engine: engine.compile(schema, { defaults: true }) });
const over = (url, name) => (route, request) => send(url, { ...request, method: "POST", path: `/${name}/${route}` });
const targets = {
  "the engine in workerd": over(worker.url, "engine"),
  "a standalone module in workerd": over(worker.url, "standalone"),
  Go: over(goURL, "engine"),
  async Node(route, { headers, body }) {
    const response = await inNode(new Request(`http://localhost/engine/${route}`, { method: "POST", headers, body }));
    const bytes = Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: Object.fromEntries(response.headers), bytes, text: bytes.toString() };
  },
};

/** A case's body is text, `hex`, or a list of [text, times to repeat it]. */
function bodyOf({ body, hex, compress }) {
  const text = Array.isArray(body) ? body.map(([part, times]) => part.repeat(times)).join("") : body;
  const bytes = hex === undefined ? Buffer.from(text) : Buffer.from(hex, "hex");
  return compress ? { gzip: gzipSync, deflate: deflateSync }[compress](bytes) : bytes;
}

const essence = ({ status, headers, bytes }) => ({
  status,
  headers: ["content-type", "vary", "x-content-type-options", "accept-encoding"].map((name) => headers[name]),
  body: bytes.toString("latin1"),
});

function assertExpected(answer, expected) {
  const body = JSON.parse(answer.text);
  const got = {
    text: answer.text,
    errors: body.errors.map(({ path, code }) => [path, code]).sort(),
    codes: body.errors.map(({ code }) => code),
    count: body.errors.length,
  };
  expected.errors?.sort();
  for (const name in got) if (name in expected) assert.deepEqual(got[name], expected[name]);
  assert.equal(body.truncated, expected.truncated);
  for (const name in expected.answerHeaders) assert.equal(answer.headers[name], expected.answerHeaders[name]);
  assert.doesNotMatch(answer.text, /SECRET/);
}

for (const each of JSON.parse(read("cases"))) {
  test(each.name, async () => {
    const request = { headers: each.headers, chunked: each.chunked, body: bodyOf(each) };
    let first;
    for (const [name, target] of Object.entries(targets)) {
      const answer = await target(each.route, request);
      assert.equal(answer.status, each.status, `${name}: ${answer.text.slice(0, 300)}`);
      if (each.status === 200) {
        assert.deepEqual(JSON.parse(answer.text), each.value, name);
        continue;
      }
      assertExpected(answer, each);
      first ??= answer;
      assert.deepEqual({ name, ...essence(answer) }, { name, ...essence(first) });
    }
  });
}

test("Go and JavaScript read generated forms alike", async () => {
  let seed = 1;
  const pick = (list) => {
    seed = (seed * 48271) % 2147483647;
    return list[seed % list.length];
  };
  const heads = ["text", "count", "either", "box", "on", "when", "at", "a.b", "7", "3", "list", "pair", "rows", "row"];
  heads.push("union", "union.count", "group", "map", "other", "__proto__", "");
  const steps = ["", "", "", "", "", "[]", "[0]", "[1]", "[999999999]", ".text", "[text]", ".count", ".box", ".0", "["];
  const texts = [
    "",
    " ",
    "a",
    "abc",
    "a\r\nb",
    "1",
    "0",
    " 42 ",
    "-0",
    "+1.50",
    ".5",
    "1e3",
    "1E21",
    "1e999",
    "1,5",
    "01",
  ];
  texts.push(
    "9007199254740993",
    "0.1000000000000000001",
    "on",
    "false",
    "YES",
    "2026-02-30T10:00",
    "2026-01-02T10:00",
    "10:00",
  );

  const statuses = new Set();
  for (let round = 0; round < 600; round++) {
    const fields = Array.from({ length: pick([1, 1, 2, 3, 5]) }, () => [
      pick(heads) + pick(steps) + pick(["", "", pick(steps)]),
      pick(texts),
    ]);
    const body = String(new URLSearchParams(fields));
    const request = { headers: { "content-type": "application/x-www-form-urlencoded" }, body };
    const [inGo, inWorkerd] = await Promise.all(
      [goURL, worker.url].map((url) => over(url, "nested")("forms", request)),
    );
    assert.equal(inGo.text, inWorkerd.text, `${JSON.stringify(fields)}\nGo: ${inGo.text}\nJS: ${inWorkerd.text}`);
    statuses.add(inGo.status);
  }
  assert.deepEqual([...statuses].sort(), [200, 422]);
});
