// Uses each export of the package once, in whichever runtime this is, and prints what came of it.

import { gzipSync } from "node:zlib";
import { compile, loadEngine } from "wasmschema";
import { validateBody } from "wasmschema/edge";
import { createGateway } from "wasmschema/gateway";
import { instantiate } from "wasmschema/standalone";

const schema = { type: "object", properties: { n: { type: "integer", maximum: 9 }, role: { default: "member" } } };
const options = { defaults: true };
const multipart = new FormData();
multipart.set("n", "3");
const json = { "content-type": "application/json" };
const requests = [
  { body: '{"n":1}', headers: json },
  { body: '{"n":10}', headers: json },
  { body: "{", headers: json },
  { body: new URLSearchParams({ n: "2" }) },
  { body: multipart },
  { body: gzipSync('{"n":4}'), headers: { "content-encoding": "gzip" } },
  { body: gzipSync(new Uint8Array(2e7)), headers: { "content-encoding": "gzip" } },
];

async function answers(handle) {
  const lines = [];
  for (const init of requests) {
    const response = await handle(new Request("http://localhost/n", { method: "POST", ...init }));
    const body = await response.json();
    lines.push(`${response.status} ${body.errors?.[0].code ?? JSON.stringify(body)}`);
  }
  return lines;
}

const echo = async (request, body) => Response.json((await request.arrayBuffer()).byteLength > 0 && body);
const through = (validator) => answers(validateBody(validator, echo, { forms: true }));
const paths = { "/n": { post: { requestBody: { content: { "*/*": { schema } } } } } };
const gateway = createGateway({
  document: { openapi: "3.1.0", paths },
  origin: { fetch: () => Response.json("origin") },
});

console.log(
  JSON.stringify({
    runtime: globalThis.Deno ? "deno" : globalThis.Bun ? "bun" : "node",
    engine: await through(await compile(schema, options)),
    standalone: await through(await instantiate((await loadEngine()).build(schema, options))),
    gateway: await answers(gateway.fetch),
  }),
);
