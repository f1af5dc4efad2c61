// Starts workers in real workerd, with no compatibility flags.

import { readFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { Miniflare } from "miniflare";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Bundles as wrangler does: by the "workerd" condition, with each wasm file a module of its own. */
export async function bundle(source, wasm = {}) {
  const files = new Map(Object.entries(wasm));
  const keepWasm = async ({ path, resolveDir }) => {
    if (!files.has(basename(path))) files.set(basename(path), await readFile(resolve(resolveDir, path)));
    return { path: `./${basename(path)}`, external: true };
  };
  const { outputFiles } = await build({
    ...(source.file
      ? { entryPoints: [here(source.file)] }
      : { stdin: { contents: source.code, resolveDir: here(".") } }),
    bundle: true,
    write: false,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    plugins: [{ name: "wasm", setup: (builder) => builder.onResolve({ filter: /\.wasm$/ }, keepWasm) }],
  });
  return [
    { type: "ESModule", path: "/index.js", contents: outputFiles[0].text },
    ...[...files].map(([name, contents]) => ({ type: "CompiledWasm", path: `/${name}`, contents })),
  ];
}

/** `url` reaches the worker itself, not through Miniflare's own worker, which would tidy requests. */
export async function start(modules, options = {}) {
  const miniflare = new Miniflare({
    modules,
    modulesRoot: "/",
    compatibilityDate: "2026-04-01",
    cf: false, // or Miniflare would download sample values for request.cf
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
    ...options,
  });
  try {
    const url = (await miniflare.unsafeGetDirectURL()).origin;
    return { url, miniflare, stop: () => miniflare.dispose() };
  } catch (error) {
    await miniflare.dispose().catch(() => {});
    throw error;
  }
}

export async function postJSON(url, value) {
  const response = await fetch(url, { method: "POST", body: JSON.stringify(value) });
  if (!response.ok) throw new Error(`${response.status}: ${await response.text()}`);
  return response.json();
}
