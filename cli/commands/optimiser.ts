// V8 optimises code on other threads as soon as it has run a few thousand times, as suits a program that goes on for
// long. A run over small files ends before that has paid, and would spend a third of its processor time on it.

import { setFlagsFromString } from "node:v8";

/** Roughly in bytes of code that a function has run. */
enum Budget {
  /** The engine interprets only until the schema is hot, unless no module can check that. */
  Engine = 1_000_000_000,
  Module = 2_000_000,
  Script = 300_000,
}

const { bun, deno, v8 } = process.versions;

function set(flag: string, budget: Budget): void {
  if (!bun && !deno) setFlagsFromString(`--${flag}=${budget}`);
}

/** Must come before the engine is compiled: V8 fixes a budget then, or in later versions when an instance starts. */
export function delayOptimisingEngine(): void {
  set("wasm-tiering-budget", Budget.Engine);
}

/** Once the engine has started, this sets the budgets of the schema's own module and of scripts. */
export function setOtherBudgets(): void {
  set("wasm-tiering-budget", Budget.Module);
  // Only the V8 of Node 20 has this flag. Later ones wait longer by themselves.
  if (v8.startsWith("11.3.")) set("interrupt-budget", Budget.Script);
}
