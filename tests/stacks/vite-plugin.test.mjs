// wasmschema/vite, configured as docs/cli.md shows.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { root, writeFiles } from "../cli/project.mjs";
import { createApp, shell, startServer } from "./app.mjs";
import { newPage } from "./visit.mjs";

const [, config] = /```js\n(\/\/ vite\.config\.js\n.*?)```/s.exec(readFileSync(path.join(root, "docs/cli.md"), "utf8"));
const name = (length) => `type: string\nminLength: ${length}\n`;
const FAULTY = "type: string\nminLength: many\n";

const sources = {
  "schemas/signup.yaml": "properties:\n  name: { $ref: ../../shared/name.yaml }\n",
  "src/message.js": `import signup from "./generated/signup.js";
    export default signup.validate({ name: "" }).errors[0].message;`,
  "src/main.js": `import message from "./message.js";
    document.body.append(message);`,
  "src/print.js": 'import message from "./message.js"; console.log(message);',
  "index.html": '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/src/main.js"></script>',
  "vite.config.js": config,
};

const app = await createApp("plugin", {});
const vites = {
  5: path.join(app, "node_modules/vite5"),
  6: path.join(app, "node_modules/vite6"),
  7: path.join(app, "node_modules/vite"),
  8: path.join(root, "tests/node_modules/vite"),
};

/** A site of its own within the app, whose `vite` is of this version. Its shared folder lies outside Vite's root. */
function createSite(label, version, files = {}) {
  const outer = path.join(app, label);
  const site = path.join(outer, "site");
  writeFiles(site, { "package.json": { type: "module" }, "../shared/name.yaml": name(2), ...sources, ...files });
  mkdirSync(path.join(site, "node_modules"));
  symlinkSync(vites[version], path.join(site, "node_modules/vite"));
  const saveName = (content) => {
    writeFiles(outer, { "shared/draft~": content });
    renameSync(path.join(outer, "shared/draft~"), path.join(outer, "shared/name.yaml"));
  };
  return { site, saveName, vite: path.join(vites[version], "bin/vite.js") };
}

/** What a line prints, whether or not it fails. */
const printed = (folder, line) => shell(folder, `${line} 2>&1; echo "status $?"`);

const ssrScript = `import { writeFileSync } from "node:fs";
  import { setTimeout } from "node:timers/promises";
  import { createServer } from "vite";
  const server = await createServer({ logLevel: "silent", server: { middlewareMode: true, ws: false, hmr: false } });
  const answer = () => server.ssrLoadModule("/src/message.js").then((module) => module.default, (error) => "line " + error.loc?.line);
  let last = await answer();
  console.log(last);
  for (const text of ${JSON.stringify([FAULTY, name(5)])}) {
    for (const before = last; last === before; last = await answer()) {
      writeFileSync("../shared/name.yaml", text);
      await setTimeout(500);
    }
    console.log(last);
  }
  await server.close();`;

for (const version of Object.keys(vites)) {
  test(`Vite ${version} shows faults in the overlay, and changes on the page`, async (t) => {
    const { site, saveName, vite } = createSite(`dev${version}`, version, { "../shared/name.yaml": FAULTY });
    const url = await startServer(t, site, [vite, "--host", "127.0.0.1", "--port", "$PORT"]);
    const page = await newPage(t);
    const overlay = page.locator("vite-error-overlay");
    async function expectFault() {
      await overlay.locator(".message-body").getByText("`minLength` must be").waitFor();
      assert.match(await overlay.locator(".file").textContent(), /shared\/name\.yaml:2:12$/);
      assert.match(await overlay.locator(".frame").textContent(), /2 \| minLength: many/);
    }
    async function expectPage(length) {
      await overlay.waitFor({ state: "detached" });
      await page.getByText(`must be at least ${length} characters`).waitFor();
    }

    await page.goto(url);
    await expectFault();
    saveName(name(2));
    await expectPage(2);
    saveName(name(3));
    await expectPage(3);
    saveName(FAULTY);
    await expectFault();
    await page.reload();
    await expectFault();
    // This writes no file, since the module is what it was before the fault.
    saveName(name(3));
    await expectPage(3);
    writeFiles(site, { "schemas/.added.yaml": '{"type":1}' });
    await overlay.locator(".file").getByText(".added.yaml:1:9").waitFor();
    rmSync(path.join(site, "schemas/.added.yaml"));
    await expectPage(3);
  });

  test(`Vite ${version} builds, renders on the server, and stops at a fault`, async () => {
    const { site, saveName, vite } = createSite(`build${version}`, version, { "ssr.js": ssrScript });
    saveName(`${name(2)}maxLenght: 9\n`);
    const output = await printed(site, `node "${vite}" build --ssr src/print.js 2>&1 && node dist/print.js`);
    assert.match(output, /shared\/name\.yaml:3:\d+: warning: .*must be at least 2 characters\nstatus 0/s);
    saveName(FAULTY);
    assert.match(await printed(site, `node "${vite}" build`), /shared\/name\.yaml:2:12.*status 1/s);
    saveName(name(4));
    const answers = "must be at least 4 characters\nline 2\nmust be at least 5 characters\nstatus 0\n";
    assert.equal(await printed(site, "timeout 120 node ssr.js"), answers);
  });

  test(`Vite ${version} under build --watch sees a new schema, and a folder that comes back`, async (t) => {
    const { site, saveName, vite } = createSite(`watch${version}`, version);
    const watcher = spawn(process.execPath, [vite, "build", "--watch", "--ssr", "src/print.js"], { cwd: site });
    const exited = once(watcher, "exit");
    t.after(() => {
      watcher.kill("SIGKILL");
      return exited;
    });
    let output = "";
    for (const stream of [watcher.stdout, watcher.stderr]) stream.on("data", (text) => (output += text));
    async function until(holds) {
      for (const deadline = Date.now() + 60_000; !(await holds()); await setTimeout(500)) {
        assert.ok(Date.now() < deadline, output);
      }
    }
    const asksFor = (length) => async () =>
      (await printed(site, "node dist/print.js")).includes(`least ${length} char`);

    await until(asksFor(2));
    writeFiles(site, { "schemas/added.yaml": name(1) });
    await until(() => existsSync(path.join(site, "src/generated/added.js")));
    rmSync(path.join(site, "../shared"), { recursive: true });
    await until(() => output.includes("there is no file"));
    saveName(name(3));
    await until(asksFor(3));
  });
}

test("Vitest runs a bundle with formats in TypeScript, and fails on a fault", async () => {
  const { site, saveName } = createSite("vitest", 7, {
    "vite.config.js": config.replace(
      "out:",
      'bundle: "all", callbacks: "src/formats.ts", defaults: true, jsonSchema: true, out:',
    ),
    "src/formats.ts": 'export const formats = { sku: (text: string) => text.startsWith("SKU-") };',
    "schemas/item.yaml": { properties: { sku: { format: "sku" }, count: { default: 1 } } },
    "item.test.js": `import { expect, test } from "vitest";
      import { item, signup } from "./src/generated/all.js";
      test("validates", () => {
        expect(item.validate({ sku: "SKU-1" }).value.count).toBe(1);
        expect(item["~standard"].jsonSchema.input({ target: "draft-2020-12" }).properties.sku.format).toBe("sku");
        expect([item.isValid({ sku: "1" }), signup.isValid({ name: "" })]).toEqual([false, false]);
      });`,
  });
  const vitest = `node ${app}/node_modules/vitest/vitest.mjs run`;
  assert.match(await printed(site, vitest), /1 passed.*status 0/s);
  saveName(FAULTY);
  assert.match(await printed(site, vitest), /shared\/name\.yaml:2:12.*status 1/s);
});

test("a CommonJS configuration writes what the command line does, and types and options are checked", async () => {
  const { site, vite } = createSite("typed", 5, {
    "plugin.cjs": `module.exports = { plugins: [require("wasmschema/vite").default({ schemas: "schemas/*.yaml", out: "src/generated" })] };`,
    "typed.ts": `import wasmschema from "wasmschema/vite";
      ${[5, 6, ""].map((n) => `export const config${n}: import("vite${n}").UserConfig = { plugins: [wasmschema({ schemas: [], out: "" })] };`).join("\n")}
      // @ts-expect-error
      wasmschema({ schemas: "a.json" });`,
    "wrong.js": `import wasmschema from "wasmschema/vite";
      for (const more of [{ out: undefined }, { formats: {} }, { default: true }, { messages: { ENUM_MISMATCH: String } }]) {
        try { wasmschema({ schemas: "a.json", out: "out", ...more }); } catch (error) { console.log(error.message); }
      }`,
  });
  await shell(site, `node "${vite}" build --config plugin.cjs`);
  await shell(
    site,
    `node ${app}/node_modules/wasmschema/dist/cli.js build schemas/signup.yaml -o src/generated --check`,
  );
  const tsc = `node "${root}node_modules/typescript/bin/tsc" --strict --noEmit --skipLibCheck --module nodenext typed.ts`;
  assert.equal(await printed(site, tsc), "status 0\n");
  assert.match(
    await printed(site, "node wrong.js"),
    /options\.out must.*options\.callbacks.*vite: options\.default is unknown.* out,.*must be strings/s,
  );
});

test("a glob that matches nothing is told with the folder that was searched", async () => {
  const config = `import wasmschema from "wasmschema/vite";
    export default { root: process.env.ROOT, plugins: [wasmschema({ schemas: "schemas/*.json", out: "generated" })] };`;
  const site = await createApp("vite-root", { "vite.config.js": config, "index.html": "", "app/index.html": "" });
  for (const root of [".", "app"]) {
    const folder = realpathSync(path.join(site, root));
    const names = ({ message }) => message.includes(`no file matches schemas/*.json in ${folder}\n`);
    await assert.rejects(shell(site, "npx vite build", { ROOT: root }), names);
  }
});
