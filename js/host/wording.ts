// What is done to a report's issues, in place, before the caller gets them.

import { own } from "../json/value.js";
import { type Description, wordedKey } from "./description.js";
import { defaultNote } from "./issue.js";
import type { Issue, Messages } from "./types.js";

/** An issue as a module writes it. One that is `worded` has its message from the schema or a keyword, and keeps it. */
type Reported = Issue & { worded?: true };

export const markWorded = (issue: Reported) => Object.defineProperty(issue, wordedKey, { value: true });

/**
 * Turns a module's `worded` into a mark that callers do not see. Spans go too, unless the caller gave the text that they
 * point into.
 */
export function tidy(issues: Reported[], keepSpans?: boolean): void {
  for (const issue of issues) {
    if (issue.causes) tidy(issue.causes, keepSpans);
    if (!keepSpans) delete issue.span;
    if (issue.worded) delete markWorded(issue).worded;
  }
}

/** Gives issues and their causes the caller's messages. */
export type Reword = (issues: Issue[], schema: { describe(): Description }) => void;

/** A validator gets its messages as a function, so that a page which has none carries no code for them. */
export function rewording(messages: Messages | undefined): Reword | undefined {
  function reword(issues: Issue[], schema: { describe(): Description }) {
    for (const issue of issues) {
      if (issue.causes) reword(issue.causes, schema);
      // The module has put its own note after the message. The two are worded apart, and then joined again.
      const note = issue.fromDefault && defaultNote(schema.describe());
      const isNoted = note !== undefined && issue.message.endsWith(` (${note})`);
      if (isNoted) issue.message = issue.message.slice(0, -` (${note})`.length);
      const wording = wordedKey in issue ? undefined : wordingOf(issue, messages);
      if (wording !== undefined) markWorded(issue).message = messageOf(issue, wording);
      if (note !== undefined && (isNoted || wording !== undefined)) {
        issue.message += ` (${messageOf(issue, own(messages, "FROM_DEFAULT") ?? note)})`;
      }
    }
  }
  return messages && reword;
}

/** A function comes before a string, and the message for an issue's reason before the one for its code. */
function wordingOf({ code, params }: Issue, messages: Messages | undefined): Messages[string] | undefined {
  const byCode = own(messages, code);
  const byReason = own(messages, `REASON_${params.reason}`);
  if (typeof byReason === "function") return byReason;
  if (typeof byCode === "function") return byCode;
  if (params.reason !== "ALTERNATIVES") return byReason ?? byCode;
  return alternativesOf(params.expected as Rule[][] | undefined, messages) ?? byCode;
}

interface Rule {
  code: string;
  expected?: unknown;
}

/** Joins the messages of the rules, if there is a string for each of them and for the words between. */
function alternativesOf(alternatives: Rule[][] = [], messages: Messages | undefined): (() => string) | undefined {
  let complete = alternatives.length > 0;
  function say({ code, expected }: Rule): string {
    const wording = own(messages, code);
    complete &&= typeof wording === "string";
    return fillIn(`${wording}`, expected);
  }
  const sentences = alternatives.map((rules) => rules.map(say).join(say({ code: "REASON_AND" })));
  const message = sentences.join(say({ code: "REASON_ALTERNATIVES" }));
  return complete ? () => message : undefined;
}

function messageOf(issue: Issue, wording: Messages[string]): string {
  return typeof wording === "function" ? wording(issue) : fillIn(wording, issue.params.expected);
}

function fillIn(wording: string, expected: unknown): string {
  return wording.replaceAll("{expected}", () => show(expected));
}

function show(expected: unknown = ""): string {
  if (typeof expected === "string") return expected;
  const items = Array.isArray(expected) ? expected : [expected];
  return items.map((item) => JSON.stringify(item)).join(", ");
}
