import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { cli, root } from "./project.mjs";

const page = readFileSync(path.join(root, "docs/cli.md"), "utf8");

function shell(command) {
  const env = { NODE: process.execPath, CLI: cli };
  const script = `wasmschema() { "$NODE" "$CLI" "$@"; }; ${command}`;
  return spawnSync("/bin/sh", ["-c", script], { cwd: root, env, encoding: "utf8" }).stdout;
}

test("each command in the manual prints what the manual shows", () => {
  const commands = [...page.matchAll(/^\$ ([^\n]*)\n(.*?)(?=^\$ |^```)/gms)];
  assert.ok(commands.length > 0);
  for (const [, command, output] of commands) assert.equal(shell(command), output);
});

test("the manual and --help list the same options", () => {
  const optionsIn = (text) => new Set(text.match(/--[a-z][a-z-]*/g));
  assert.deepEqual(optionsIn(page.slice(page.indexOf("## Options"))), optionsIn(shell("wasmschema --help")));
});
