// Each case runs in a process of its own, for V8's flags and a clean heap.

import { execFile } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const script = fileURLToPath(new URL("memory-cases.mjs", import.meta.url));
const run = (flags, ...args) => promisify(execFile)(process.execPath, ["--expose-gc", ...flags, script, ...args]);
const capped = ["--wasm-max-mem-pages=1024"];

for (const kind of ["engine", "lite", "standalone"]) {
  test(`${kind}: memory is flat over a million validations`, () => run([], "validations", kind));
  test(`${kind}: running out of memory is an issue, and the next call works`, () => run(capped, "outOfMemory", kind));
  test(`${kind}: so is having no memory for a report`, () => run(capped, "reportOutOfMemory", kind));
  test(`${kind}: memory is given back after a very large document`, () => run([], "givenBack", kind));
  test(`${kind}: and so it is with callbacks`, () => run([], "givenBack", kind, "callbacks"));
  test(`${kind}: a small string does not keep its large document alive`, () => run([], "smallStrings", kind));
  test(`${kind}: filling takes under eight times the filled document`, () => run([], "filling", kind));
}
for (const kind of ["engine", "lite"]) {
  test(`${kind}: memory is flat over ten thousand rounds of compile and dispose`, () => run([], "rounds", kind));
  test(`${kind}: and so it is when each has had its values abridged`, () => run([], "abridgedRounds", kind));
  test(`${kind}: abridging values does not fetch the schema's annotations`, () => run([], "longAnnotations", kind));
  test(`${kind}: a forgotten validator is freed, but not while one of its functions is held`, () =>
    run([], "forgotten", kind));
  test(`${kind}: a schema that does not fit is an error, and the engine goes on`, () =>
    run(capped, "schemaOutOfMemory", kind));
  test(`${kind}: running out of memory inside a callback ends the outer call too`, () =>
    run(capped, "nestedOutOfMemory", kind));
}

test("hot validators' modules stay within a bound together, and go when they are forgotten", () =>
  run([], "hotTogether", "engine"));

test("forgotten validators are freed where there is no FinalizationRegistry, as in older Workers", () =>
  run(["--import=data:text/javascript,delete globalThis.FinalizationRegistry"], "forgottenWithNoRegistry", "lite"));
