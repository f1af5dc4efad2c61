import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { commands, env, here } from "./commands.mjs";

const accepted = (n) => `200 {"n":${n},"role":"member"}`;
const middleware = [
  accepted(1),
  "422 MAXIMUM",
  "400 INVALID_JSON",
  accepted(2),
  accepted(3),
  accepted(4),
  "413 BODY_TOO_LARGE",
];
const gateway = middleware.map((line) => line.replace(/^200 .*/, '200 "origin"'));

for (const [runtime, [command, ...flags]] of Object.entries(commands)) {
  test(`the package works in ${runtime}`, () => {
    const output = execFileSync(command, [...flags, "smoke.mjs"], { cwd: here("."), env, timeout: 60000 });
    assert.deepEqual(JSON.parse(output), { runtime, engine: middleware, standalone: middleware, gateway });
  });

  // tests/js has the same cases for Node.
  if (runtime === "node") continue;
  test(`hot validators switch to their own modules in ${runtime}`, () => {
    const output = execFileSync(command, [...flags, "hot.mjs"], { cwd: here("."), env, timeout: 120000 });
    assert.deepEqual(JSON.parse(output), []);
  });
}
