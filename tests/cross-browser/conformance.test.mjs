// The conformance cases in the browsers that tests/browser does not drive.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { html, root } from "../browser/pages.mjs";
import { testIn } from "./browsers.mjs";

const cases = await readFile(`${root}build/conformance-cases.json`, "utf8");
const total = JSON.parse(cases).groups.reduce((sum, group) => sum + group.tests.length, 0);

const routes = {
  "/dist/": `${root}dist`,
  "/conformance/": `${root}tests/conformance`,
  "/js/": `${root}tests/js`,
  "/patterns/": `${root}tests/patterns`,
  "/cases.json": cases,
  "/index.html": html("", "/run.js"),
  "/task.js": `
    import { loadEngine } from "/dist/browser.js";
    import { instantiate } from "/dist/standalone.js";
    import { run } from "/conformance/run.mjs";
    import { roundTrips, schema } from "/js/round-trips.mjs";
    export default async () => {
      const { compile, build } = await loadEngine();
      const cases = await (await fetch("/cases.json")).json();
      return {
        outcomes: [await run(cases, { compile }), await run(cases, { build, instantiate })],
        misread: [
          ...(await roundTrips((options) => compile(schema, options), 1, 100)),
          ...(await roundTrips((options) => instantiate(build(schema, options), options), 1, 100)),
        ],
      };
    };`,
};

testIn(["Firefox", "WebKit"], "the conformance cases pass", routes, ({ outcomes: [engine, standalone], misread }) => {
  assert.deepEqual([engine.failures, standalone.failures, misread], [[], [], []]);
  const exceptions = Object.values(standalone.rows).reduce((sum, row) => sum + row.refused, 0);
  assert.ok(total > 0);
  assert.deepEqual([engine.passed, standalone.passed + exceptions], [total, total]);
});

const hotTask = `
  import { loadEngine } from "/dist/browser.js";
  import { failuresOf } from "/js/hot-cases.mjs";
  export default async () => failuresOf(await loadEngine());`;

testIn(["Firefox", "WebKit"], "hot validators switch", { ...routes, "/task.js": hotTask }, (failures) =>
  assert.deepEqual(failures, []),
);
