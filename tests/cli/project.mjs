import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cli = path.join(root, "dist/cli.js");

/** Writes files by name. An object is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
}

/** A folder with these files and the package installed, which goes when the test ends. */
export function project(t, files) {
  const folder = mkdtempSync(path.join(tmpdir(), "wasmschema-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, { "package.json": { type: "module" }, ...files });
  mkdirSync(path.join(folder, "node_modules"));
  symlinkSync(root, path.join(folder, "node_modules/wasmschema"));
  const node = (args, input) =>
    spawnSync(process.execPath, args, { cwd: folder, input, encoding: "utf8", maxBuffer: 1 << 26 });
  return { folder, node, run: (args, input) => node([cli, ...args.split(" ").filter(Boolean)], input) };
}

export function records(stdout) {
  return stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}
