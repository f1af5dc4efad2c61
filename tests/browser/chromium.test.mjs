import assert from "node:assert/strict";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ensureChromium, findChromium } from "./chromium.mjs";

test("CHROME_BIN comes before PATH, and a wrong one is an error", (t) => {
  const PATH = mkdtempSync(join(tmpdir(), "chromium-"));
  t.after(() => rmSync(PATH, { recursive: true }));
  for (const name of ["google-chrome", "mine"]) symlinkSync(ensureChromium(), join(PATH, name));
  assert.equal(findChromium({ PATH }), join(PATH, "google-chrome"));
  assert.equal(findChromium({ PATH, CHROME_BIN: "mine" }), join(PATH, "mine"));
  assert.equal(findChromium({ PATH, CHROME_BIN: join(PATH, "mine") }), join(PATH, "mine"));
  assert.throws(() => findChromium({ PATH, CHROME_BIN: PATH }), /CHROME_BIN is .*, which is not a program/);
});
