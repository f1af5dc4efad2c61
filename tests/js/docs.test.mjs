import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const page = readFileSync(new URL("../../docs/javascript.md", import.meta.url), "utf8");

test("each example in the manual prints what its comments say", () => {
  const examples = Array.from(page.matchAll(/^```js\n(.*?)^```/gms), (match) => match[1]);
  assert.ok(examples.length > 0);
  for (const input of examples) {
    const expected = Array.from(input.matchAll(/^console\.log.*; \/\/ (.*\n)/gm), (match) => match[1]).join("");
    const options = { input, cwd: new URL(".", import.meta.url), encoding: "utf8" };
    assert.equal(execFileSync(process.execPath, ["--input-type=module"], options), expected);
  }
});
