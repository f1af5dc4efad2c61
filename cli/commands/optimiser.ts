// V8 optimises code on other threads as soon as it has run a few thousand times, as suits a program that goes on for
// long. A run over small files ends before that has paid, and would spend a third of its processor time on it.

import { setFlagsFromString } from "node:v8";

/** Roughly in bytes of code that a function has run. */
enum Budget {
  /** The engine interprets only until the schema is hot, unless no module can check that. */
  Engine = 1_000_000_000,
  Module = 2_000_000,
  Script = 1_000_000,
}

const { bun, deno, v8 } = process.versions;

function set(flag: string, budget: Budget): void {
  if (!bun && !deno) setFlagsFromString(`--${flag}=${budget}`);
}

/**
 * Starts the engine, and has V8 wait longer before it optimises that or any script. An instance keeps the budget that it
 * starts with.
 */
export async function withPatientOptimiser<T>(startEngine: () => Promise<T>): Promise<T> {
  set("wasm-tiering-budget", Budget.Engine);
  const started = await startEngine();
  set("wasm-tiering-budget", Budget.Module);
  // Only the V8 of Node 20 has this flag. Later ones wait longer by themselves.
  if (v8.startsWith("11.3.")) set("interrupt-budget", Budget.Script);
  return started;
}
