// An editor's text as JSON, which is what the engine reads, with the way back to places in the editor.

import { decoder, encoder } from "../../js/json/text.js";
import type { Span } from "../../js/yaml/error.js";
import { readYAML, YAMLError } from "../../js/yaml/read.js";
import { looksLikeYAML } from "../../js/yaml/sniff.js";

/** In UTF-16 code units. */
export interface Range {
  from: number;
  to: number;
}

export interface Source {
  json: string;
  /** The editor's text for the key or value at this span of the JSON. */
  rangeOf(span: Span | undefined): Range;
}

/** A schema's tab. The engine knows it by `uri`, which is empty for a root that nothing refers to. */
export interface File extends Source {
  uri: string;
}

/** YAML that has no JSON. Bad JSON is left to the engine, which says more. */
export interface Unreadable {
  message: string;
  mend: string | undefined;
  range: Range;
}

function rangesIn(text: string): Source["rangeOf"] {
  const bytes = encoder.encode(text);
  const offset = (byte: number) =>
    Math.min(bytes.length === text.length ? byte : decoder.decode(bytes.subarray(0, byte)).length, text.length);
  return ([from, to] = [0, 0]) => ({ from: offset(from), to: offset(to) });
}

/** The documents of a text. JSON has one, and YAML may have several. */
export function read(text: string, repeatedKeys: "keep" | "refuse"): Source[] | Unreadable {
  const rangeOf = rangesIn(text);
  if (!looksLikeYAML(text)) return [{ json: text, rangeOf }];
  try {
    return readYAML(encoder.encode(text), repeatedKeys).map(({ json, toSource }) => ({
      json,
      rangeOf: (span) => rangeOf(toSource(span ?? [0, 0])),
    }));
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    return { message: error.message, mend: error.mend, range: rangeOf(error.span) };
  }
}
