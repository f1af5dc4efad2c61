#!/usr/bin/env node

import { readFile } from "node:fs/promises";
import { compileEngine } from "../schemas/engine.js";
import { type Command, help, parseCommand } from "./arguments.js";
import { delayOptimisingEngine } from "./optimiser.js";
import { CANNOT_RUN, SUCCESS } from "./outcome.js";
import { Reporter } from "./reporter.js";

// Each command, and each large library, is imported when it is needed: loading them all takes as long as starting Node.
async function run(command: Command, reporter: Reporter): Promise<number> {
  switch (command.name) {
    case "help":
      process.stdout.write(help());
      return SUCCESS;
    case "version": {
      const manifest = await readFile(new URL("../package.json", import.meta.url), "utf8");
      process.stdout.write(`${JSON.parse(manifest).version}\n`);
      return SUCCESS;
    }
    case "validate":
      delayOptimisingEngine();
      return (await withEngine(import("./validate.js"))).validate(command, reporter);
    case "build":
      return (await withEngine(import("./build.js"))).build(command, reporter);
    case "check":
      return (await withEngine(import("./check.js"))).check(command, reporter);
  }
}

/** Has the engine compiled while a command's scripts load. */
async function withEngine<T>(scripts: Promise<T>): Promise<T> {
  return (await Promise.all([scripts, compileEngine()]))[0];
}

// A reader such as `head` may leave early. The documents were not all judged, so that is no success.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.stderr.write(`wasmschema: cannot write the output: ${error.message}\n`);
  process.exit(process.exitCode || CANNOT_RUN);
});

let reporter = new Reporter({ json: false, quiet: false, color: "auto" });
try {
  const command = parseCommand(process.argv.slice(2));
  if ("style" in command) reporter = new Reporter(command.style);
  process.exitCode = await run(command, reporter);
} catch (error) {
  reporter.failure(error);
  process.exitCode = CANNOT_RUN;
}
await reporter.flush();
