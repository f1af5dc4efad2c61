// Compares a build's files with those in its folder, and writes them.

import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { fileError } from "../diagnostics/thrown.js";
import type { Files, Generated } from "./generate.js";
import { isBuiltScript } from "./stale.js";

/** The files that are not as they should be. Line ends do not count, since git may have changed them. */
export async function differences(folder: string, files: Files): Promise<{ name: string; state: string }[]> {
  const found = [];
  for (const [name, content] of Object.entries(files)) {
    const present = await readFile(path.join(folder, name)).catch(() => undefined);
    const isSame =
      typeof content === "string" ? `${present}`.replaceAll("\r\n", "\n") === content : present?.equals(content);
    if (!isSame) found.push({ name, state: present ? "changed" : "missing" });
  }
  return found;
}

/**
 * Writes a build's files, each in one step so that no reader sees half of it, and removes the stale ones that it may.
 * `changedOnly` leaves out those that are right already, so that whatever watches them is not woken.
 */
export async function writeFiles(folder: string, { files: all, stale }: Generated, changedOnly: boolean) {
  const names = changedOnly ? (await differences(folder, all)).map(({ name }) => name) : Object.keys(all);
  const removed = stale.filter(({ removable }) => removable).map(({ name }) => path.join(folder, name));
  const written = names.map((name) => ({ file: path.join(folder, name), content: all[name] as Files[string] }));
  for (const { file } of written) await refuseToOverwrite(file);
  const draft = path.join(folder, `.wasmschema-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    await mkdir(folder, { recursive: true });
    // First, since on some file systems an old User.js is the new user.js.
    for (const file of removed) await rm(file, { force: true });
    for (const { file, content } of written) {
      await writeFile(draft, content);
      await rename(draft, file);
    }
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    throw fileError("write to", folder, cause);
  }
  return { written: written.map(({ file, content }) => ({ file, bytes: Buffer.byteLength(content) })), removed };
}

/** signup.js, beside signup.json, may well be the user's own, and so may signup.wasm. */
async function refuseToOverwrite(file: string): Promise<void> {
  const present = await readFile(file, "latin1").catch(() => "");
  // Every module that a build writes has this name in its reports.
  const isForeignModule = present.startsWith("\0asm") && !present.includes("schemaLocation");
  if (file.endsWith(".wasm") ? isForeignModule : present !== "" && !isBuiltScript(present)) {
    throw new Error(`${file} was not written by wasmschema build; move it, or choose another --name or folder`);
  }
}
