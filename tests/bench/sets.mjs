// Lays the sets out in build/bench, where every process of a run, Go's and Chromium's too, reads the same bytes.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { loadEngine } from "wasmschema";
import { compileWithAjv, moduleFile, optionsFor } from "./contestants.mjs";
import { release, releasedFile } from "./release.mjs";
import { requests } from "./requests.mjs";
import { workloads } from "./workloads.mjs";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const read = (...path) => readFileSync(join(root, ...path));

/** Writes what `make` gives, unless the file was made from the same inputs, and by the same script. */
function writeUnlessCurrent(file, inputs, make) {
  const hash = createHash("sha256");
  for (const input of [read("tests", "bench", "sets.mjs"), ...inputs]) hash.update(input).update("\0");
  const [stamp, digest] = [`${file}.inputs`, hash.digest("hex")];
  if (existsSync(file) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  writeFileSync(file, make());
  writeFileSync(stamp, digest);
}

/** Writes the sets whose name or group matches, and gives `{ name, group, folder }` for each. */
export async function writeSets(filter) {
  const engine = await loadEngine();
  const builder = [read("dist", "engine.wasm"), read("dist", "node.js")];
  return [...ownSets("requests", requests), ...corpusSets(process.env.CORPUS), ...ownSets("own", workloads)]
    .filter(({ name, group }) => filter.test(name) || filter.test(group))
    .map(({ name, group, schema, documents }) => {
      const folder = join(root, "build", "bench", group, name);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "schema.json"), schema);
      writeFileSync(join(folder, "valid.jsonl"), lines(documents));
      writeUnlessCurrent(join(folder, "invalid.jsonl"), [schema, ...documents], () =>
        lines(brokenCopies(name, schema, documents)),
      );
      if (group === "requests") writeFileSync(join(folder, "filled.jsonl"), lines(filledCopies(schema, documents)));
      for (const task of group === "requests" ? ["verdict", "filled"] : ["verdict"]) {
        writeUnlessCurrent(join(folder, moduleFile(task)), [schema, ...builder], () =>
          engine.build(schema, optionsFor({ group }, task)),
        );
      }
      return { name, group, folder };
    });
}

/** Adds to each set the module that the last release builds for it. */
export async function writeReleasedModules(sets) {
  const engine = await (await import(pathToFileURL(releasedFile("node.js")))).loadEngine();
  for (const { folder, group } of sets) {
    const schema = readFileSync(join(folder, "schema.json"), "utf8");
    writeUnlessCurrent(join(folder, "released.wasm"), [schema, release], () =>
      engine.build(schema, optionsFor({ group })),
    );
  }
}

function brokenCopies(name, schema, documents) {
  const isValid = compileWithAjv(schema);
  const broken = documents.flatMap((text) => retyped(text).find((copy) => !isValid(JSON.parse(copy))) ?? []);
  if (broken.length === 0) throw new Error(`${name}: found no way to break a document`);
  return broken;
}

function filledCopies(schema, documents) {
  const fill = compileWithAjv(schema, { useDefaults: true });
  return documents.map((text) => {
    const value = JSON.parse(text);
    fill(value);
    return JSON.stringify(value);
  });
}

function ownSets(group, workloads) {
  return Object.entries(workloads).map(([name, { schema, documents }]) => ({
    name,
    group,
    schema: JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", ...schema }),
    documents: documents.map((document) => JSON.stringify(document)),
  }));
}

function corpusSets(corpus) {
  if (!corpus) return [];
  return readdirSync(corpus)
    .filter((name) => existsSync(join(corpus, name, "schema.json")))
    .map((name) => ({
      name,
      group: "corpus",
      schema: readFileSync(join(corpus, name, "schema.json"), "utf8"),
      documents: readFileSync(join(corpus, name, "instances.jsonl"), "utf8")
        .trim()
        .split(/\r?\n/),
    }));
}

// ata-validator remembers the last text and its verdict. A lone document therefore takes turns with a copy that ends
// in a space, or only that memory would be measured.
function lines(documents) {
  return (documents.length > 1 ? documents : [documents[0], `${documents[0]} `]).join("\n");
}

/** Copies of a document in which one scalar has another type, starting from its middle. */
function retyped(text) {
  const tokens = text.matchAll(/"(?:[^"\\]|\\.)*"(\s*:)?|true|false|null|-?\d[\d.eE+-]*/g);
  const scalars = [...tokens].filter(([, colon]) => !colon);
  const middle = scalars.length >> 1;
  return [...scalars.slice(middle), ...scalars.slice(0, middle)]
    .slice(0, 20)
    .map(
      ({ 0: value, index }) =>
        text.slice(0, index) + (value[0] === '"' ? "-7.5" : '"text"') + text.slice(index + value.length),
    );
}
