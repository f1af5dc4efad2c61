// A child process that races some contestants on one set, a round for each message from its parent.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterParsing, contestants, moduleFile, schemaOf } from "./contestants.mjs";
import { prepareRace } from "./race.mjs";

const { folder, group, task, names, pace } = JSON.parse(process.argv[2]);
const read = (file, encoding) => readFileSync(join(folder, file), encoding);
const documents = (file) =>
  read(file, "utf8")
    .split("\n")
    .map((line) => Buffer.from(line));

const known = {
  ...contestants,
  async Themis(set, task) {
    const { default: themis } = await import("themis");
    const terse = { errors: { messages: false, validator_value: false, schema: false } };
    const validate = themis.validator({ ...schemaOf(set), id: "root" }, task === "errors" ? {} : terse);
    return afterParsing(
      (value) => validate(value, "root").valid,
      (value) => validate(value, "root").errors,
    );
  },
};

const race = await prepareRace(
  Object.fromEntries(names.map((name) => [name, known[name]])),
  {
    schema: read("schema.json", "utf8"),
    group,
    module: read(moduleFile(task)),
    filled: task === "filled" && documents("filled.jsonl"),
    valid: documents("valid.jsonl"),
    invalid: documents("invalid.jsonl"),
  },
  task,
  pace,
);
process.on("message", () => {
  race.round();
  process.send(race.results);
});
process.send(race.results);
