// Hot validators in Chromium: on a page's own thread, and where the browser refuses their modules.

import assert from "node:assert/strict";
import { test } from "node:test";
import { html, root, startSite } from "./pages.mjs";

const open = await startSite({
  "/dist/": `${root}dist`,
  "/js/": `${root}tests/js`,
  "/index.html": html("", "/page.js"),
  "/page.js": `
    import { loadEngine } from "/dist/browser.js";
    import { heat } from "/js/heat.mjs";
    import { failuresOf } from "/js/hot-cases.mjs";
    window.runCases = async () => failuresOf(await loadEngine());

    /** Heats three validators after the obstacle has been put up, and gives for each whether it switched and is right. */
    window.heatAfter = async (obstruct) => {
      const { compile } = await loadEngine();
      const validators = [1, 2, 3].map((n) => compile({ const: n }));
      window.obstacle = obstruct();
      return validators.map(({ isValidJSON, isValid }, n) => [heat(isValidJSON), isValid(n + 1) && !isValid(n)]);
    };`,
});

const interpreted = Array(3).fill([false, true]);

test("hot validators switch to their own modules", async (t) => {
  const page = await open(t, "/");
  assert.deepEqual(await page.evaluate(() => window.runCases()), []);
});

test("a policy that comes to forbid wasm leaves them interpreting, and hears of one attempt", async (t) => {
  const page = await open(t, "/");
  const outcome = await page.evaluate(async () => {
    let violations = 0;
    document.addEventListener("securitypolicyviolation", () => violations++);
    const policy = { httpEquiv: "content-security-policy", content: "script-src 'self'" };
    const forbid = () => document.head.append(Object.assign(document.createElement("meta"), policy));
    // The page's own task, since a script that the debugger runs may compile whatever the policy says.
    const answers = await new Promise((resolve) => setTimeout(() => resolve(window.heatAfter(forbid))));
    await new Promise((resume) => setTimeout(resume, 200));
    return { answers, violations };
  });
  assert.deepEqual(outcome, { answers: interpreted, violations: 1 });
});

test("so does a page that has used up the browser's memories", async (t) => {
  const page = await open(t, "/");
  const answers = await page.evaluate(() =>
    window.heatAfter(() => {
      const memories = [];
      try {
        for (;;) memories.push(new WebAssembly.Memory({ initial: 1 }));
      } catch {
        return memories;
      }
    }),
  );
  assert.deepEqual(answers, interpreted);
});
