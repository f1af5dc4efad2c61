// How each runtime is started.

import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const commands = {
  node: [process.execPath],
  // Deno may run its cached code for a rebuilt CommonJS file of the same path and length.
  deno: [here("../node_modules/.bin/deno"), "run", "--allow-read", "--no-lock", "--no-remote", "--no-code-cache"],
  bun: [here("../node_modules/.bin/bun"), "--no-install"],
};
export const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
