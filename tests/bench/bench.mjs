// Runs the benchmarks and prints them as Markdown. docs/performance.md gives the method and the options.

import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { loadEngine } from "wasmschema";
import { raceAjv } from "./ajv.mjs";
import { coldStarts, firstVerdict, openChromium, raceInGo, raceInNode, raceInWorkerd, scaling } from "./measure.mjs";
import { release } from "./release.mjs";
import { root, writeReleasedModules, writeSets } from "./sets.mjs";
import { streamsTable } from "./streams.mjs";
import { stripTable } from "./strip.mjs";
import { figure, markdown, ratio, timesTable } from "./tables.mjs";
import { workloads } from "./workloads.mjs";

const { values: flags, positionals } = parseArgs({
  options: { quick: { type: "boolean" }, sets: { type: "string", default: "" } },
  allowPositionals: true,
});
const pace = flags.quick
  ? { warmUpMs: 100, roundMs: 10, rounds: 5, starts: 1 }
  : { warmUpMs: 500, roundMs: 20, rounds: 8, starts: 3 };

const ours = ["standalone", "engine", "lite"];
const peers = ["Ajv", "ata", "TypeBox", "ata, no eval", "cfworker", "Themis"];
const inChromium = ["Ajv", "ata", "TypeBox", "cfworker"];
const inWorkerd = ["Ajv", "ata, no eval", "TypeBox", "cfworker"];
const released = ["standalone, released", "engine, released"];
const groups = ["requests", "corpus", "own"];
const summary = [];

const sections = {
  async verdict() {
    const rows = await nodeTable("Bytes to verdict in Node", "verdict");
    summariseOurs("in Node, against the fastest peer", rows, peers);
    summarise("Standalone module, against JSON.parse and Themis", rows, "standalone", ["Themis"]);
  },

  async chromium() {
    const rows = await chromiumTable("Bytes to verdict", "verdict", []);
    summariseOurs("in Chromium, against the fastest peer", rows, inChromium);
  },

  async go() {
    const times = raceInGo(unformatted, pace);
    const inGo = ["native", "standalone in wazero", "engine in wazero"];
    const rows = unformatted.map((set) => ({ ...set, times: times[set.folder] }));
    print("Bytes to verdict in Go", timesTable(rows, inGo, ["santhosh-tekuri"], []));
    summarise("Native Go, against santhosh-tekuri/jsonschema with its parsing", rows, "native", ["santhosh-tekuri"]);
  },

  // Only on the project's own workloads, which are the kind of document that a Go program has a struct for.
  async "go-calls"() {
    const own = sets.filter(({ group }) => group === "own");
    const inGo = ["santhosh-tekuri", "google"];
    for (const [job, title] of Object.entries({
      error: "Invalid bytes to an error's text",
      any: "Maps and slices to a result",
      struct: "A struct to a result",
      decode: "Bytes to a validated struct",
    })) {
      const times = raceInGo(own, pace, job);
      const rows = own.map((set) => ({ ...set, times: times[set.folder] }));
      print(`${title}, in Go`, timesTable(rows, ["native"], inGo, []));
      summarise(`${title} in Go, against the faster peer`, rows, "native", inGo);
    }
  },

  async start() {
    const names = ["standalone", "engine"];
    const rows = await table("A new schema to its first verdict", unformatted, names, ["Ajv"], (set) =>
      firstVerdict(set, pace),
    );
    for (const name of names) summarise(`${name}: to its first verdict, against Ajv`, rows, name, ["Ajv"]);
  },

  async errors() {
    summariseOurs(
      "with all errors of an invalid document",
      await nodeTable("Invalid documents, all errors", "errors"),
      peers,
    );
  },

  async parse() {
    summariseOurs("validating and then parsing", await nodeTable("Validate, then parse", "parse"), peers);
  },

  async filled() {
    summariseOurs("with defaults filled in", await nodeTable("Bytes to a filled value", "filled", requestSets), peers);
  },

  async result() {
    summariseOurs("from a value to a result", await nodeTable("A value to a result", "result", requestSets), peers);
  },

  async objects() {
    summariseOurs("on JavaScript objects", await nodeTable("Documents that are already parsed", "objects"), peers);
  },

  "chromium-errors": () => againstReleaseInChromium("Invalid documents, all errors", "errors", "with all errors"),
  "chromium-parse": () => againstReleaseInChromium("Validate, then parse", "parse", "validating and then parsing"),
  "chromium-objects": () =>
    againstReleaseInChromium("Documents that are already parsed", "objects", "on JavaScript objects"),

  async "workerd-parse"() {
    await writeReleasedModules(sets);
    const race = (set) => raceInWorkerd(set, [...ours, ...released, ...inWorkerd], "parse", pace);
    const rows = await table("Validate, then parse, in workerd", sets, ours, inWorkerd, race, released);
    summariseWithRelease("validating and then parsing in workerd", rows, inWorkerd);
  },

  async ajv() {
    for (const [title, rows] of Object.entries(await raceAjv(filter, pace)))
      print(`wasmschema/ajv: ${title}`, timesTable(rows, ["stand-in"], ["Ajv"], []));
  },

  async streams() {
    print("Streams", await streamsTable());
  },

  async strip() {
    print("Stripping", await stripTable());
  },

  async cold() {
    const module = join(root, "build", "bench", "cold.wasm");
    writeFileSync(module, (await loadEngine()).build(workloads["sign-up"].schema));
    const times = coldStarts([...ours, ...["engine", "lite"].map((name) => `${name}, released`), "Ajv"], module, pace);
    const rows = Object.entries(times).map(([name, ms]) => [name, figure(ms), figure(ms / times["engine, released"])]);
    print("Cold start", markdown(["Import to first verdict", "ms", `Share of ${release}'s engine`], rows));
  },

  sizes() {
    const sizesOf = (file) => {
      const bytes = readFileSync(file);
      return [bytes, gzipSync(bytes, { level: 9 })].map(({ length }) => figure(length / 1000));
    };
    const rows = sets.map(({ name, folder }) => [
      name,
      sizesOf(join(folder, "schema.json"))[0],
      ...sizesOf(join(folder, "module.wasm")),
    ]);
    for (const file of ["engine.wasm", "engine-lite.wasm"]) {
      rows.push([`**${file}**`, "-", ...sizesOf(join(root, "dist", file))]);
    }
    print("Sizes", markdown(["KB", "schema", "module", "module, gzip"], rows));
  },

  scaling: () => scaling(filter),
};

function print(title, body) {
  console.log(`### ${title}\n\n${body}`);
}

async function table(title, sets, ours, peers, measure, others = []) {
  const rows = [];
  for (const set of sets) {
    const times = await measure(set);
    for (const name of [...ours, ...others]) {
      if (typeof times[name] !== "number") throw new Error(`${name} on ${set.name}: ${times[name]}`);
    }
    rows.push({ ...set, times });
  }
  print(title, timesTable(rows, ours, peers, others));
  return rows;
}

function nodeTable(title, task, among = sets) {
  return table(title, among, ours, peers, (set) => raceInNode(set, task, pace));
}

async function chromiumTable(title, task, others) {
  const chromium = await openChromium();
  try {
    const race = (set) => chromium.race(set, [...ours, ...others, ...inChromium], task, pace);
    return await table(`${title}, in Chromium ${chromium.version}`, sets, ours, inChromium, race, others);
  } finally {
    await chromium.close();
  }
}

async function againstReleaseInChromium(title, task, label) {
  await writeReleasedModules(sets);
  summariseWithRelease(`${label} in Chromium`, await chromiumTable(title, task, released), inChromium);
}

function summarise(label, rows, name, peers) {
  const ratioIn = (group) =>
    ratio(
      rows.filter((row) => row.group === group),
      name,
      peers,
    );
  summary.push([label, ...groups.map(ratioIn)]);
}

function summariseOurs(label, rows, peers) {
  for (const name of ours) summarise(`${name}: ${label}`, rows, name, peers);
}

function summariseWithRelease(label, rows, peers) {
  summariseOurs(label, rows, peers);
  summarise(`Standalone module ${label}, against ${release}'s`, rows, "standalone", ["standalone, released"]);
  summarise(`Engine ${label}, against ${release}'s`, rows, "engine", ["engine, released"]);
}

const chosen = positionals.length > 0 ? positionals : Object.keys(sections);
const unknown = chosen.find((name) => !Object.hasOwn(sections, name));
if (unknown) throw new Error(`There is no section "${unknown}". There are: ${Object.keys(sections).join(", ")}.`);

const filter = new RegExp(flags.sets);
const sets = await writeSets(filter);
const requestSets = sets.filter(({ group }) => group === "requests");
const unformatted = sets.filter(({ group }) => group !== "requests");
if (sets.length === 0 && chosen.some((name) => name !== "scaling")) throw new Error(`No set matches ${filter}.`);

console.log(`Measured on ${cpus().length} cores of ${cpus()[0]?.model}, with Node ${process.versions.node}.\n`);
if (!process.env.CORPUS) console.log("CORPUS is not set, so only the project's own workloads run.\n");
for (const name of chosen) await sections[name]();
if (summary.length > 0) print("Summary", markdown(["Times as fast, geometric mean", ...groups], summary));
