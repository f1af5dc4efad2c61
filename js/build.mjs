// Bundles the npm package's scripts into dist/. The Makefile adds the engine and the types.
//
// A new export is a row in BUNDLES and in package.json its `exports`, its `typesVersions` for TypeScript's older
// resolution, and its `alias` for Parcel. A library that the sources import is bundled, and
// its licence is copied to dist/LICENSES.txt.

import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// These count against a form's size budget, and no application's minifier shortens the names of members. So a member
// whose name starts with one underscore is shortened here. It must stay inside its bundle: it is not public, not the
// ABI's or the platform's, and never named by a string.
const SMALL = { minify: true, sourcemap: true, mangleProps: /^_[a-z]/ };

// The libraries in the tools name Node's modules without the prefix that every runtime knows.
const TOOL = {
  loader: { ".wit": "text" },
  alias: Object.fromEntries(["fs", "module", "path", "url"].map((name) => [name, `node:${name}`])),
};

/**
 * Each bundle by its name in dist/. It is one file, so a page with no bundler loads it in one request. It is written as
 * NAME.js and NAME.cjs unless `formats` says otherwise; with `lite` it is written again as NAME-lite, for the lite
 * engine. Any other member is an option for esbuild, and `cjs` has those for NAME.cjs alone.
 */
const BUNDLES = {
  node: { source: "js/entry/node.ts", lite: true },
  portable: { source: "js/entry/portable.ts", lite: true },
  browser: { source: "js/entry/browser.ts", lite: true, formats: ["esm"] },
  "browser-fallback": { source: "js/entry/browser-fallback.ts", lite: true, formats: ["esm"] },
  "browser-script": { source: "js/entry/browser-script.ts", lite: true, formats: ["esm"] },
  "edge-light": { source: "js/entry/edge-light.ts", lite: true, formats: ["esm"] },
  workerd: { source: "js/entry/workerd.ts", lite: true, formats: ["esm"] },
  standalone: { source: "js/entry/standalone.ts", ...SMALL },
  "standalone-edge": { source: "js/entry/standalone-edge.ts", formats: ["esm"], ...SMALL },
  "standalone-node": { source: "js/entry/standalone-node.ts" },
  form: { source: "js/form/index.ts", ...SMALL },
  stream: { source: "js/stream/index.ts" },
  edge: { source: "edge/middleware/index.ts" },
  gateway: { source: "edge/gateway/index.ts", lite: true },
  "gateway-built": { source: "edge/gateway/built.ts" },
  ajv: { source: "js/ajv/index.ts", lite: true },
  "messages/de": { source: "js/messages/de.ts" },
  "messages/es": { source: "js/messages/es.ts" },
  "messages/fr": { source: "js/messages/fr.ts" },
  cli: { source: "cli/commands/main.ts", formats: ["esm"], ...TOOL, splitting: true, chunkNames: "cli-[hash]" },
  vite: {
    source: "cli/vite/index.ts",
    ...TOOL,
    // Vite is an ES module, so CommonJS must keep its `import()`.
    supported: {},
    // For tools that find exports by reading the text, and would take a bundled library's for the plugin's.
    cjs: { footer: { js: "0 && (exports.default = 0);" } },
  },
};

const EXTENSIONS = { esm: "js", cjs: "cjs" };

const FORMAT_OPTIONS = {
  esm: {},
  // Jest has no `import()`. The sources use `import.meta.url` only in ways that a path serves as well.
  cjs: { supported: { "dynamic-import": false }, define: { "import.meta.url": "__filename" } },
};

/** The sources name the full engine's files and its import. A bundle gets those of its own engine. */
const FULL = { suffix: "", library: "wasmschema" };
const LITE = { suffix: "-lite", library: "wasmschema/lite" };

/** Leaves the engine out of a bundle: its files lie beside it, its text in both formats. */
const engineBeside = (format, { suffix, library }) => ({
  name: "engine-beside",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/engine.*(\.wasm|-text\.js)/ }, ({ path }) => ({
      path: path.replace("engine", `engine${suffix}`).replace(/js$/, EXTENSIONS[format]),
      external: true,
    }));
    bundler.onResolve({ filter: /^wasmschema$/ }, () => ({ path: library, external: true }));
  },
});

/** Writes one bundle, and gives the files that went into it. */
async function bundle(
  name,
  format,
  engine,
  { source, formats: _formats, lite: _lite, cjs, external = [], ...options },
) {
  const { metafile } = await build({
    absWorkingDir: process.cwd(),
    entryPoints: { [name + engine.suffix]: source },
    outdir: "dist",
    outExtension: { ".js": `.${EXTENSIONS[format]}` },
    bundle: true,
    format,
    target: "es2022",
    platform: "neutral",
    mainFields: ["module", "main"],
    external: ["node:*", ...external],
    plugins: [engineBeside(format, engine)],
    metafile: true,
    logLevel: "warning",
    ...FORMAT_OPTIONS[format],
    define: {
      ENGINE_FILE: JSON.stringify(`./engine${engine.suffix}.wasm`),
      ENGINE_BUILDS: `${engine === FULL}`,
      ...FORMAT_OPTIONS[format].define,
    },
    ...options,
    ...(format === "cjs" && cjs),
  });
  return Object.keys(metafile.inputs);
}

async function licenceOf(folder) {
  const { name, version } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
  const file = (await readdir(folder)).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file to ship with it`);
  return `${name} ${version}\n\n${(await readFile(`${folder}/${file}`, "utf8")).trim()}\n`;
}

async function writeLicences(inputs) {
  const libraries = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const licences = await Promise.all([...libraries].sort().map(licenceOf));
  const heading = "The libraries that are bundled into these files, and their licences.\n";
  await writeFile("dist/LICENSES.txt", [heading, ...licences].join(`\n${"-".repeat(80)}\n\n`));
}

// The command line is split, so that it loads only what a run needs. Its parts' names change with their content.
for (const file of await readdir("dist").catch(() => [])) if (file.startsWith("cli-")) await rm(`dist/${file}`);

const inputs = await Promise.all(
  Object.entries(BUNDLES).flatMap(([name, row]) =>
    (row.lite ? [FULL, LITE] : [FULL]).flatMap((engine) =>
      (row.formats ?? ["esm", "cjs"]).map((format) => bundle(name, format, engine, row)),
    ),
  ),
);
await writeLicences(inputs.flat());
