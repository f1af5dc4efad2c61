// The browser's side of the Chromium check.

// Without this import, ata-validator starts on its interpreter in a browser.
import "ata-validator/codegen";
import { contestants } from "./contestants.mjs";
import { prepareRace } from "./race.mjs";

globalThis.race = async ({ path, names, pace }) => {
  const read = (file) => fetch(`${path}/${file}`);
  const documents = async (file) =>
    (await (await read(file)).text()).split("\n").map((line) => new TextEncoder().encode(line));
  const set = {
    schema: await (await read("schema.json")).text(),
    module: await (await read("module.wasm")).arrayBuffer(),
    valid: await documents("valid.jsonl"),
    invalid: await documents("invalid.jsonl"),
  };
  const race = await prepareRace(
    Object.fromEntries(names.map((name) => [name, contestants[name]])),
    set,
    "verdict",
    pace,
  );
  for (let i = 0; i < pace.rounds; i++) {
    race.round();
    await new Promise((resume) => setTimeout(resume));
  }
  return race.results;
};
