// The engine that lies beside the built scripts. This file imports little, so that a command can ask for it first of all.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

let compiled: Promise<WebAssembly.Module> | undefined;

/** The file is read at once, so that V8's other threads check its code while this one goes on. */
export function compileEngine(): Promise<WebAssembly.Module> {
  compiled ??= WebAssembly.compile(readFileSync(fileURLToPath(import.meta.url.replace(/[^/\\]*$/, "engine.wasm"))));
  return compiled;
}
