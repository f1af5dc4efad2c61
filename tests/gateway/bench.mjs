// What the gateways cost in workerd beside their peers, as a Markdown table: CPU with Discord's document, and memory with GitHub's.

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { gzipSync } from "node:zlib";
import { heapBytes } from "../workerd/inspector.mjs";
import { send } from "../workerd/loopback.mjs";
import { bundle, start } from "../workerd/workerd.mjs";
import { coldRequest, configure } from "./cpu.mjs";
import { build, discord, github, readDiscord, stemOf } from "./gateways.mjs";
import { ajvAheadOfTime, cfworker } from "./peers.mjs";
import { Client } from "./requests.mjs";

const rounds = 9;

const runTime = () => `
  import { createGateway } from "wasmschema/gateway/lite";
  const gateway = createGateway((env) => ({ origin, document: env.DOCUMENT }));`;
const built = (file) => `
  import createGateway from ${JSON.stringify(`${build(`bench-${stemOf(file)}`, file)}/${stemOf(file)}.workerd.js`)};
  const gateway = createGateway(() => ({ origin }));`;
const peers = { "Ajv, built ahead": ajvAheadOfTime, "@cfworker/json-schema": cfworker };
const contestants = { Built: built, "Run-time, on the lite engine": runTime, ...peers };

/** The origin is a function, so that no figure has the network in it. */
async function workerOf(gateway, file) {
  const code = `
    import { wasmBytes } from "./workers/wasm-memory.js";
    console.warn = () => {};
    const origin = { fetch: () => new Response() };
    ${gateway}
    export default { fetch: (request, env) => (request.method === "TRACE" ? Response.json(wasmBytes()) : gateway.fetch(request, env)) };`;
  return {
    modules: await bundle({ code }),
    bindings: gateway.includes("DOCUMENT") ? { DOCUMENT: readFileSync(file, "utf8") } : {},
  };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The cost of each trial, a request to a configuration. They take turns, so that a change in the machine's speed meets all alike. */
async function medianCosts(trials, count = rounds) {
  const results = trials.map(() => []);
  for (let round = 0; round < count; round++) {
    for (const [index, { configuration, request }] of trials.entries()) {
      const result = await coldRequest(configuration, request);
      if ((result.status === 200) !== request.isValid) throw new Error(`${request.label} got ${result.status}`);
      results[index].push(result);
    }
  }
  const medianOf = (index, name) => median(results[index].map((result) => result[name]));
  return trials.map((trial, index) => ({ ...trial, start: medianOf(index, "start"), first: medianOf(index, "first") }));
}

/** The first request to each operation, each in a new process. The dearest few are measured again, against noise. */
async function dearestFirstRequest(configuration, requests) {
  const once = await medianCosts(
    requests.map((request) => ({ configuration, request })),
    1,
  );
  const again = await medianCosts(once.sort((a, b) => b.first - a.first).slice(0, 6));
  return Math.max(...again.map(({ first }) => first));
}

async function memoryAfter({ modules, bindings }, requests) {
  const worker = await start(modules, { bindings, inspectorPort: 0 });
  try {
    for (const request of requests) await send(worker.url, request);
    return (await heapBytes(worker)) + Number((await send(worker.url, { method: "TRACE" })).text);
  } finally {
    await worker.stop();
  }
}

/** For each operation, the longest good request and the longest bad one. */
function longest(requests) {
  const size = ({ path, body = "" }) => path.length + body.length;
  const sorted = requests.toSorted((a, b) => size(a) - size(b));
  return [...new Map(sorted.map((request) => [`${request.label} ${request.isValid}`, request])).values()];
}

const toDiscord = longest([...new Client(readDiscord()).requests()]);
const message = {
  label: "A message",
  method: "POST",
  path: "/api/v10/channels/1/messages",
  body: JSON.stringify({ content: "Hello", embeds: [{ title: "A title" }] }),
  isValid: true,
};
// An empty object is enough to have an operation's schemas compiled and run.
const toGitHub = Object.entries(JSON.parse(readFileSync(github, "utf8")).paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, { requestBody }]) => ({
    method,
    path: `${path.replace(/\{.*?\}/g, "1")}?page=1`,
    body: requestBody && "{}",
  })),
);

const empty = await workerOf("const gateway = origin;");
const trials = [{ configuration: configure("empty", empty.modules), request: message }];
for (const [name, gatewayFor] of Object.entries(contestants)) {
  const { modules, bindings } = await workerOf(gatewayFor(discord()), discord());
  const upload = [...modules.map(({ contents }) => contents), ...Object.values(bindings)].reduce(
    (sum, each) => sum + gzipSync(each).length,
    0,
  );
  trials.push({
    name,
    gatewayFor,
    upload,
    configuration: configure(trials.length, modules, bindings),
    request: message,
  });
}
const [idle, ...costs] = await medianCosts(trials);
console.log(`\n${cpus().length} × ${cpus()[0].model}; median of ${rounds} processes`);
console.log(`workerd itself takes ${idle.start.toFixed(1)} ms to start, which is left out\n`);
console.log(
  "| | Start, ms | First message, ms | Slowest first request: good, bad, ms | Upload, KB | GitHub: memory, MB |",
);
console.log(`| --- |${" ---: |".repeat(5)}`);
console.log(`| A Worker that does nothing | 0.0 | ${idle.first.toFixed(1)} |${"  |".repeat(3)}`);

for (const { name, gatewayFor, upload, configuration, first, ...cost } of costs) {
  const started = cost.start - idle.start;
  const dearest = async (isValid) => {
    const requests = toDiscord.filter((request) => request.isValid === isValid);
    return (await dearestFirstRequest(configuration, requests)).toFixed(1);
  };
  const cells = [
    started.toFixed(1),
    first.toFixed(1),
    gatewayFor === built ? `${await dearest(true)}, ${await dearest(false)}` : "",
    Math.round(upload / 1000).toLocaleString("en"),
    name in peers ? "" : ((await memoryAfter(await workerOf(gatewayFor(github), github), toGitHub)) / 1e6).toFixed(1),
  ];
  console.log(`| ${[name, ...cells].join(" | ")} |`);
}
