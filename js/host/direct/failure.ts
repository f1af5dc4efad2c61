// The result for an invalid document. It is built from the module's records, once their phrasings have been learnt from
// the JSON report.

import { List, RECORDED, RECORDS, REPORT } from "../abi.js";
import type { Backend } from "../backend.js";
import type { Failure } from "../failure.js";
import type { Host } from "../host.js";
import { asText } from "../transfer.js";
import { IssueReader } from "./read-issues.js";
import { learn, word } from "./record.js";

/** Gives the flags that ask for a report, as records where the module has them. */
export function reportFlags(host: Host | undefined): number {
  return host?._issueList ? REPORT | RECORDS : REPORT;
}

export function failure(backend: Backend, keepSpans?: boolean): Failure {
  const host = backend._host();
  if (!host?._issueList) return asText._failure(backend, keepSpans);
  const memory = host._memory();
  const first = word(memory, host._issueList + List.First);
  if (!first) return asText._failure(backend, keepSpans);

  if (host._issues?._memory !== memory) host._issues = new IssueReader(memory, host._issues?._phrasings);
  const errors = host._issues._list(first, keepSpans);
  if (!errors) return learnFromReport(backend, host, host._issues, keepSpans);
  const truncated = word(memory, host._issueList + List.Truncated) !== 0;
  return truncated ? { valid: false, errors, truncated } : { valid: false, errors };
}

function learnFromReport(backend: Backend, host: Host, reader: IssueReader, keepSpans?: boolean): Failure {
  backend._run("", RECORDED);
  const report = asText._failure(backend, keepSpans);
  // With no memory for the report, the engine has died or the module has emptied its list.
  if (backend._host()) {
    const memory = host._memory();
    learn(reader._phrasings, memory, word(memory, host._issueList + List.First), report.errors);
  }
  return report;
}
