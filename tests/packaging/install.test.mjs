import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { root } from "../cli/project.mjs";
import { folderWith, pack, run, scratch, snapshot, tool } from "./outside.mjs";

const { tarball, files } = await pack();
const checkout = await snapshot();
const repository = pathToFileURL(checkout).href;

const app = {
  "package.json": { name: "app", private: true, type: "module" },
  "name.json": { type: "string" },
  "ada.json": '"Ada"',
  "main.js": `import { compile } from "wasmschema";
    import { validateBody } from "wasmschema/edge";
    import { decodeForm } from "wasmschema/form";
    import de from "wasmschema/messages/de";
    import built from "./out/name.js";
    const validator = await compile({ minimum: 1 }, { messages: de });
    console.log(validator.validate(0).errors[0].message, built.isValid(1), typeof validateBody, typeof decodeForm);`,
};

async function assertWorks(folder, env) {
  const cli = path.join(folder, "node_modules/.bin/wasmschema");
  assert.equal(await run(folder, [cli, "validate", "name.json", "ada.json"], env), "ada.json: valid\n");
  await run(folder, [cli, "build", "name.json", "-o", "out"], env);
  const output = await run(folder, ["node", "--disallow-code-generation-from-strings", "main.js"], env);
  assert.equal(output, "muss mindestens 1 sein false function function\n");
}

test("the tarball installs and runs with nothing but Node on PATH", async () => {
  const env = { PATH: folderWith("bin", {}) };
  symlinkSync(process.execPath, path.join(env.PATH, "node"));
  const npm = (await run(root, ["sh", "-c", "command -v npm"])).trim();
  const folder = folderWith("from-tarball", app);
  await run(folder, [npm, "install", "--offline", tarball], env);
  assert.deepEqual(
    readdirSync(path.join(folder, "node_modules")).filter((name) => !name.startsWith(".")),
    ["wasmschema"],
  );
  await assertWorks(folder, env);
});

const commandsIn = (page) =>
  Array.from(readFileSync(path.join(root, page), "utf8").matchAll(/^```sh\n(.*?)^```/gms), ([, lines]) => lines);
const [fromCheckout, fromGit] = commandsIn("docs/install.md");

/** Runs a page's commands in a new project, with that version of npm first on PATH. */
async function installWith(npm, name, commands, env) {
  const folder = folderWith(name, app);
  const script = `set -e\n${commands}`
    .replace("file:///path/to/this/checkout", repository)
    .replace("/path/to/this/checkout", checkout);
  await run(folder, ["npx", "--yes", `--package=npm@${npm}`, "--", "sh", "-c", script], {
    npm_config_prefer_offline: "true",
    ...env,
  });
  return folder;
}

// The first finds a fresh checkout, whose path has a space in it.
for (const npm of ["12.2.3", "11.19.1", "10.9.11"]) {
  test(`the README's lines install it with npm ${npm}`, async () => {
    assert.ok(commandsIn("README.md").includes(fromCheckout));
    await assertWorks(await installWith(npm, `with npm ${npm}`, fromCheckout));
  });
}

test("the playground builds in a checkout whose path has a space", async () => {
  await run(checkout, ["make", "playground"]);
  assert.ok(statSync(path.join(checkout, "web-demo/dist/main.js")).size > 0);
});

test("a git URL installs with npm 10", async () => assertWorks(await installWith("10.9.11", "git-10", fromGit)));

test("a git URL installs with npm 12, and builds the same bytes as this checkout", async () => {
  // An empty cache, or Go would only hand back what it built here.
  const folder = await installWith("12.2.3", "git-12", fromGit, { GOCACHE: path.join(scratch, "go") });
  await assertWorks(folder);
  const digests = (dist) =>
    readdirSync(dist, { recursive: true })
      .filter((file) => statSync(path.join(dist, file)).isFile())
      .sort()
      .map(
        (file) =>
          `${file} ${createHash("sha256")
            .update(readFileSync(path.join(dist, file)))
            .digest("hex")}`,
      );
  assert.deepEqual(digests(path.join(folder, "node_modules/wasmschema/dist")), digests(path.join(root, "dist")));
});

test("a Go program gets core from a git URL", async () => {
  const module = "github.com/wasmschema/wasmschema";
  const folder = folderWith("from-go", {
    "main.go": `package main

import (
	"fmt"

	"${module}/core"
)

func main() {
	schema, err := core.Compile([]byte(\`{"minimum": 1}\`))
	fmt.Println(err, schema.Valid([]byte("1")), schema.Validate([]byte("0")).Errors[0].Code)
}
`,
  });
  await run(root, ["go", "mod", "download"]);
  const cache = (await run(root, ["go", "env", "GOMODCACHE"])).trim();
  // Git alone serves this module, and the checkout's downloads its dependencies.
  const env = {
    GOPRIVATE: module,
    GOPROXY: pathToFileURL(path.join(cache, "cache/download")).href,
    GOSUMDB: "off",
    GOMODCACHE: path.join(scratch, "modules"),
    GOFLAGS: "-modcacherw -trimpath",
    GIT_ALLOW_PROTOCOL: "file",
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: `url.${repository}.insteadOf`,
    GIT_CONFIG_VALUE_0: `https://${module}`,
  };
  await run(folder, ["go", "mod", "init", "app"], env);
  await run(folder, ["go", "get", `${module}/core@main`], env);
  assert.equal(await run(folder, ["go", "run", "."], env), "<nil> true MINIMUM\n");
});

test("the tarball holds the build and nothing else", () => {
  assert.deepEqual(files.filter((file) => !file.startsWith("dist/")).sort(), ["LICENSE", "README.md", "package.json"]);
});

test("each export that a page may import has an alias, for Parcel", () => {
  const { exports, alias } = JSON.parse(readFileSync(path.join(root, "package.json")));
  const forPages = Object.entries(exports).filter(
    ([name, { types }]) => types && ![".", "./lite", "./vite"].includes(name),
  );
  assert.deepEqual(alias, {
    "./lite": exports["./lite"].browser.production,
    ...Object.fromEntries(forPages.map(([name, targets]) => [name, targets.default])),
  });
});

test("publint and arethetypeswrong pass", async () => {
  await run(scratch, [tool("publint"), "--strict", tarball]);
  await run(scratch, [
    tool("attw"),
    "--no-definitely-typed",
    "--exclude-entrypoints",
    "engine.wasm",
    "engine-lite.wasm",
    "--",
    tarball,
  ]);
});

test("sizes are within their budgets", (t) => {
  for (const [file, budget] of Object.entries({
    "engine.wasm": 900_000,
    "engine-lite.wasm": 560_000,
    "standalone.js": 17_000,
  })) {
    const size = gzipSync(readFileSync(path.join(root, "dist", file)), { level: 9 }).length;
    t.diagnostic(`${file}: ${size} bytes gzipped`);
    assert.ok(size <= budget, `${file} is ${size} bytes gzipped, over its budget of ${budget}`);
  }
});
