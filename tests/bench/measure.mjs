// Starts the processes that do the measuring. Each set gets new ones, so no set inherits another's compiled code.

import { execFileSync, fork } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { draftOf } from "./contestants.mjs";
import { releasedFile } from "./release.mjs";
import { root } from "./sets.mjs";

const here = (file) => join(root, "tests", "bench", file);
const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", 2] });
const runNode = (file, argument) => JSON.parse(run(process.execPath, [here(file), JSON.stringify(argument)]));

/**
 * Races one task in two processes, one of which may not generate code. They warm up side by side, and then take turns,
 * a round at a time. Wasm is optimised on another thread, so it warms up last, when a core is free.
 */
export async function raceInNode({ folder, group }, task, pace) {
  const themis = draftOf(readFileSync(join(folder, "schema.json"), "utf8")) === "4" ? ["Themis"] : [];
  const heats = [
    { execArgv: [], names: ["Ajv", "ata", "TypeBox", ...themis] },
    {
      execArgv: ["--disallow-code-generation-from-strings"],
      names: ["ata, no eval", "cfworker", "standalone", "engine", "lite"],
    },
  ];
  const times = {};
  const env = { ...process.env, ATA_NO_NATIVE: "1" };
  const children = heats.map(({ execArgv, names }) =>
    fork(here("node-race.mjs"), [JSON.stringify({ folder, group, task, names, pace })], { execArgv, env }),
  );
  try {
    await Promise.all(children.map(answerOf));
    for (let round = 0; round < pace.rounds; round++) {
      for (const child of children) {
        child.send("round");
        Object.assign(times, await answerOf(child));
      }
    }
  } finally {
    for (const child of children) child.kill();
  }
  return times;
}

function answerOf(child) {
  return new Promise((resolve, reject) => {
    const onExit = (code) => reject(new Error(`a measuring process ended with status ${code}`));
    child.once("exit", onExit).once("message", (message) => {
      child.off("exit", onExit);
      resolve(message);
    });
  });
}

export function firstVerdict(set, pace) {
  const runs = Array.from({ length: pace.starts }, () => runNode("node-start.mjs", set));
  const best = (name) => Math.min(...runs.map((times) => times[name]));
  return Object.fromEntries(Object.keys(runs[0]).map((name) => [name, best(name)]));
}

/** Gives each contestant's best time in milliseconds. They take turns, in a new process each time. */
export function coldStarts(names, module, pace) {
  const [released, releasedLite] = ["node.js", "node-lite.js"].map((file) => pathToFileURL(releasedFile(file)));
  const best = {};
  for (let round = 0; round < 4 * pace.starts; round++) {
    for (const contestant of names) {
      const time = runNode("node-cold.mjs", { contestant, module, released, releasedLite });
      best[contestant] = Math.min(best[contestant] ?? Infinity, time);
    }
  }
  return best;
}

/** Gives the times by folder. */
export function raceInGo(sets, pace, job = "verdict") {
  const flags = [`-rounds=${pace.rounds}`, `-round=${pace.roundMs}ms`, `-engine=${join(root, "dist", "engine.wasm")}`];
  return JSON.parse(run("go", ["run", ".", `-job=${job}`, ...flags, ...sets.map((set) => set.folder)], here("native")));
}

export function scaling(filter) {
  execFileSync("go", ["run", "./tests/bench/scaling", `-only=${filter.source}`], { cwd: root, stdio: "inherit" });
  // Without Liftoff no compiler works in the background, where it would count as the validator's time.
  const steps = ["--no-liftoff", "tests/bench/scaling/steps.mjs", filter.source];
  execFileSync(process.execPath, steps, { cwd: root, stdio: "inherit" });
}

/** Races one task in a worker of its own. On loopback, workerd's clock moves while code runs. */
export async function raceInWorkerd({ folder, group }, names, task, pace) {
  const { bundle, postJSON, start } = await import("../workerd/workerd.mjs");
  const read = (file, encoding) => readFileSync(join(folder, file), encoding);
  const code = `
    import { racingWorker } from "../bench/worker.mjs";
    import { loadEngine } from ${JSON.stringify(releasedFile("browser.js"))};
    import { instantiate } from ${JSON.stringify(releasedFile("standalone.js"))};
    import module from "./module.wasm";
    import releasedModule from "./released.wasm";
    import releasedEngine from "./released-engine.wasm";
    const { schema, group, task } = ${JSON.stringify({ schema: read("schema.json", "utf8"), group, task })};
    const release = { instantiate, loadEngine };
    export default racingWorker({ release, releasedEngine, task, schema, group, module, releasedModule });`;
  const wasm = {
    "module.wasm": read("module.wasm"),
    "released.wasm": read("released.wasm"),
    "released-engine.wasm": readFileSync(releasedFile("engine.wasm")),
  };
  const worker = await start(await bundle({ code }, wasm));
  try {
    const [valid, invalid] = [read("valid.jsonl", "utf8"), read("invalid.jsonl", "utf8")];
    return await postJSON(worker.url, { names, valid, invalid, pace });
  } finally {
    await worker.stop();
  }
}

/** Gives `{ version, race(set, names, task, pace), close() }`. */
export async function openChromium() {
  const { launchChromium } = await import("../browser/chromium.mjs");
  const { serve } = await import("../browser/server.mjs");
  const esbuild = createRequire(join(root, "package.json"))("esbuild");
  const { outputFiles } = await esbuild.build({
    entryPoints: [here("page.mjs")],
    alias: { released: releasedFile("") },
    bundle: true,
    format: "esm",
    write: false,
  });
  const browser = await launchChromium();
  const server = await serve({
    "/index.html": '<!doctype html><script type="module" src="page.js"></script>',
    "/page.js": outputFiles[0].text,
    "/engine.wasm": readFileSync(join(root, "dist", "engine.wasm")),
    "/engine-lite.wasm": readFileSync(join(root, "dist", "engine-lite.wasm")),
    "/released-engine.wasm": readFileSync(releasedFile("engine.wasm")),
    "/sets/": join(root, "build", "bench"),
  });
  return {
    version: browser.version(),
    async race({ group, name }, names, task, pace) {
      // The test server's policy forbids eval, which Ajv needs.
      const page = await browser.newPage({ bypassCSP: true });
      await page.goto(server.url);
      const times = await page.evaluate((race) => globalThis.race(race), {
        path: `/sets/${group}/${name}`,
        group,
        names,
        task,
        pace,
      });
      await page.close();
      return times;
    },
    async close() {
      server.close();
      await browser.close();
    },
  };
}
