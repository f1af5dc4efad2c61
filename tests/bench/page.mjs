// The browser's side of the Chromium check.

// Without this import, ata-validator starts on its interpreter in a browser.
import "ata-validator/codegen";
import { loadEngine } from "released/browser.js";
import { instantiate } from "released/standalone.js";
import { contestants, released } from "./contestants.mjs";
import { runRace } from "./race.mjs";

const known = { ...contestants, ...released({ instantiate, loadEngine }, "/released-engine.wasm") };

globalThis.race = async ({ path, group, names, task, pace }) => {
  const read = (file) => fetch(`${path}/${file}`);
  const documents = async (file) =>
    (await (await read(file)).text()).split("\n").map((line) => new TextEncoder().encode(line));
  const set = {
    group,
    schema: await (await read("schema.json")).text(),
    module: await (await read("module.wasm")).arrayBuffer(),
    releasedModule: `${path}/released.wasm`,
    valid: await documents("valid.jsonl"),
    invalid: await documents("invalid.jsonl"),
  };
  return runRace(Object.fromEntries(names.map((name) => [name, known[name]])), set, task, pace);
};
