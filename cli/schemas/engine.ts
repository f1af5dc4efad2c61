// The engine that lies beside the built scripts. This file imports little, so that a command can ask for it first of all.

import { readFileSync } from "node:fs";

let compiled: Promise<WebAssembly.Module> | undefined;

/** The file is read at once, so that V8's other threads check its code while this one goes on. */
export function compileEngine(): Promise<WebAssembly.Module> {
  // In the CommonJS build of the Vite plugin, `import.meta.url` is a path.
  const file = import.meta.url.replace(/[^/\\]*$/, "engine.wasm");
  compiled ??= WebAssembly.compile(readFileSync(file.startsWith("file:") ? new URL(file) : file));
  return compiled;
}
