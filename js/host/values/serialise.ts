// JavaScript values as JSON text. JSON.stringify writes nearly all of them, and write-exactly.ts the rest.

import type { Container } from "../../json/value.js";
import type { Issue } from "../types.js";
import { hidesMembers } from "./proxies.js";
import { isPolluted, isRecord } from "./sent.js";
import { type Rules, type Serialised, writeExactly } from "./write-exactly.js";

enum Plain {
  /** JSON.stringify recurses and cannot be stopped, so it gets only what is known to be shallow and bounded. */
  Depth = 256,
  /** Below this, writing a value that is over the limit costs less than asking for the limit. */
  Bytes = 1 << 16,
}

/** What `spend` gives for a value that is not plain data. It is neither below zero nor above it. */
const INEXACT = Number.NaN;

/** Writes a value as JSON. Past a limit the text is only a placeholder, which the module is bound to refuse for that limit. */
export function serialise(value: unknown, rules: Rules): Serialised | Issue {
  try {
    let left = isPolluted() ? INEXACT : spend(value, Plain.Bytes, Plain.Depth);
    if (left < 0) left = spend(value, rules.describe().maxBytes, Plain.Depth);
    if (left >= 0 && !hidesMembers(value, rules)) return { _text: JSON.stringify(value), _flags: 0 };
    if (left < 0) return { _text: " ".repeat(rules.describe().maxBytes + 1), _flags: 0 };
  } catch {
    // A getter threw. The exact writer meets it again, and knows the path.
  }
  return writeExactly(value, rules);
}

/** Takes from the budget no more than the length of a value's text, and gives what is left, or INEXACT. */
function spend(value: unknown, budget: number, depth: number): number {
  if (typeof value === "string") return budget - value.length - 2;
  if (typeof value !== "object") return typeof value === "boolean" || Number.isFinite(value) ? budget - 1 : INEXACT;
  if (value === null) return budget - 1;
  if (depth === 0) return INEXACT;
  if (Array.isArray(value)) return spendOnItems(value, budget - 1, depth - 1);
  return isRecord(value) ? spendOnMembers(value as Container, budget - 1, depth - 1) : INEXACT;
}

export function spendOnItems(items: unknown[], budget: number, depth: number): number {
  if (typeof (items as { toJSON?: unknown }).toJSON === "function") return INEXACT;
  let left = budget - items.length;
  for (let index = 0; index < items.length && left >= 0; index++) left = spend(items[index], left, depth);
  return left;
}

export function spendOnMembers(object: Container, budget: number, depth: number): number {
  let left = budget;
  // For-in passes over the members that are not enumerable, so they are found by counting.
  let unseen = Object.getOwnPropertyNames(object).length;
  for (const key in object) {
    const member = object[key];
    // A getter may answer differently each time.
    if (member !== object[key]) return INEXACT;
    if (member !== undefined) left = spend(member, left - key.length - 4, depth);
    if (!(left >= 0)) return left;
    unseen--;
  }
  return unseen === 0 ? left : INEXACT;
}
