// The core bounds its own nesting, but a thread's stack may be small, or nearly full before the call.

import type { Description } from "./description.js";
import { hostIssue } from "./issue.js";
import type { Issue } from "./types.js";

/** Tells the runtime's error for a full stack, in the words of V8 and JavaScriptCore or those of Firefox. */
export function isOverflow(thrown: unknown): boolean {
  return /^(Maximum call stack|too much recursion)/.test((thrown as Error | undefined)?.message as string);
}

/** The issue for a full stack, which is the one that the core gives at its own limit of nesting. */
export function tooDeep(description: Pick<Description, "hostMessages">): Issue {
  const issue = hostIssue(description, "LIMIT_EXCEEDED", "leads too deep into the schema's references", []);
  return { ...issue, keyword: "maxDepth" };
}

/**
 * Throws anything but a full stack again. Each of a validator's methods has its own `catch`: one wrapper for them all
 * would keep V8 from compiling them into their callers.
 */
export function rethrowUnlessOverflow(thrown: unknown): void {
  if (!isOverflow(thrown)) throw thrown;
}
