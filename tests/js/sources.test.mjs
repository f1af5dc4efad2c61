import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { loadEngine } from "wasmschema";
import { instantiate, instantiateWithoutCallbacks } from "wasmschema/standalone";

const engineURL = new URL(import.meta.resolve("wasmschema/engine.wasm"));
const shared = await loadEngine();
const module = shared.build({ type: "string" });

const folder = await mkdtemp(path.join(tmpdir(), "wasmschema "));
const file = path.join(folder, "module #1.wasm");
await writeFile(file, module);

const server = createServer((request, response) => {
  response.statusCode = request.url === "/missing" ? 404 : 200;
  response.setHeader("content-type", request.url === "/typed" ? "application/wasm" : "text/plain");
  response.end(module);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${server.address().port}`;

after(async () => {
  server.close();
  server.closeAllConnections();
  await rm(folder, { recursive: true });
});

test("a module comes from bytes, a Module, a Response, a URL or a path", async () => {
  const sources = [
    module,
    module.buffer,
    new WebAssembly.Module(module),
    new Response(module),
    fetch(`${origin}/typed`),
    new URL(`${origin}/untyped`),
    `${origin}/typed`,
    file,
    pathToFileURL(file),
    pathToFileURL(file).href,
  ];
  for (const source of sources) {
    const validator = await instantiate(source);
    assert.deepEqual([validator.isValid("a"), validator.isValid(1)], [true, false]);
  }
});

test("instantiateWithoutCallbacks runs a plain module, and no other", async () => {
  const validator = await instantiateWithoutCallbacks(file, { messages: { INVALID_TYPE: "no {expected}" } });
  assert.equal(validator.validate(1).errors[0].message, "no string");
  const calling = shared.build({ format: "mine" }, { formats: { mine: () => true } });
  await assert.rejects(instantiateWithoutCallbacks(calling), TypeError);
});

test("loadEngine gives the one shared engine, or a new one from a source", async () => {
  assert.equal(await loadEngine(), shared);
  for (const source of [engineURL, new Response(await readFile(engineURL))]) {
    const engine = await loadEngine(source);
    assert.notEqual(engine, shared);
    assert.equal(engine.compile({ type: "string" }).isValid(1), false);
  }
});

test("a failed load is explained and tried again, and compile takes an engine that was loaded by hand", async () => {
  await copyFile(new URL(import.meta.resolve("wasmschema")), path.join(folder, "alone.mjs"));
  const fresh = (name) => import(`${pathToFileURL(path.join(folder, "alone.mjs"))}?${name}`);
  const [told, patient] = [await fresh("told"), await fresh("patient")];
  for (const library of [told, patient]) await assert.rejects(library.compile(true), /engine\.wasm.*loadEngine\(\)/);
  await told.loadEngine(engineURL);
  assert.equal((await told.compile(false)).isValid(1), false);
  await copyFile(engineURL, path.join(folder, "engine.wasm"));
  assert.equal((await patient.compile(false)).isValid(1), false);
});

test("the wrong source is explained", async () => {
  await assert.rejects(instantiate(`${origin}/missing`), /\/missing: HTTP 404/);
  await assert.rejects(instantiate(engineURL), /not a standalone module/);
  await assert.rejects(loadEngine(module), /not the wasmschema engine/);
  await assert.rejects(instantiate(Buffer.from("\0asm\x01\0\0\0")), /not a wasmschema module of ABI version 1/);
});
