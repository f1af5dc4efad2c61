// Reads YAML 1.2 into JSON text. The library parses; the text is written here, from what the file spells, so that no
// number passes through a double and every value can be traced back to its place.

import { Composer, type CST, type Document, isScalar, Lexer, Parser } from "yaml";
import { decoder, encoder, firstBadByte } from "../json/text.js";
import { type Span, YAMLError } from "./error.js";
import { type Extras, JSONWriter, ODD_SPACE } from "./json-writer.js";
import { hasMergeConflict, MEND_FOR_CONFLICT } from "./sniff.js";

export { YAMLError };

export interface YAMLDocument {
  json: string;
  /** The bytes of the file that gave the key or value at these bytes of the JSON. */
  toSource(span: Span): Span;
  /** How the value at these bytes of the JSON was read, if YAML 1.1 reads it otherwise. */
  noteOn(span: Span): string | undefined;
}

// The library takes about 400 bytes for a token, so more than this could exhaust Node's heap. Ten megabytes of an
// OpenAPI document are under two million.
const MOST_TOKENS = 3_000_000;

// What aliases may add to a file: this many bytes, and ten times its own size.
const ALIAS_BYTES = 4 << 20;

// The library's search for repeated keys is quadratic, and its merging has no bound.
const OPTIONS = { schema: "core", uniqueKeys: false, resolveKnownTags: false, merge: false } as const;

const TOO_DEEP = "is nested too deep to be read as YAML";

/** The documents of a file in UTF-8, leaving out those with nothing in them. A file with no other is one `null`. */
export function readYAML(bytes: Uint8Array, extras: Extras): YAMLDocument[] {
  const decoded = decode(bytes);
  const start = decoded.startsWith("\ufeff") ? 3 : 0;
  // The library does not know that a carriage return alone ends a line.
  const text = decoded.replace(/^\ufeff/, "").replace(/\r(?!\n)/g, "\n");
  const byteAt = byteOffsets(text, start);
  const inBytes = ([from, to]: Span): Span => [byteAt(from), byteAt(to)];
  const allowance = { bytes: ALIAS_BYTES + 10 * bytes.length };
  const documents: YAMLDocument[] = [];
  try {
    for (const document of new Composer(OPTIONS).compose(tokens(text), true, text.length)) {
      refuseErrors(document, text);
      if (isEmpty(document)) continue;
      const { json, rangeAt, notes } = new JSONWriter(document, allowance, extras).write();
      documents.push({ json, toSource: ([from]) => inBytes(rangeAt(from)), noteOn: ([from]) => notes.get(from) });
    }
  } catch (error) {
    if (error instanceof YAMLError) throw new YAMLError(error.message, inBytes(error.span), error.mend);
    throw error instanceof RangeError ? new YAMLError(TOO_DEEP, [start, start]) : error;
  }
  return documents.length > 0 ? documents : [{ json: "null", toSource: () => [start, start], noteOn: () => undefined }];
}

function decode(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  const bad = firstBadByte(bytes, text);
  // YAML allows no zero byte. The library lets it pass, and would read UTF-16 as one long string.
  const at = bad < 0 ? bytes.indexOf(0) : bad;
  if (at >= 0) throw new YAMLError("is not UTF-8", [at, at + 1], "save it as UTF-8");
  return text;
}

function* tokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MOST_TOKENS) {
      throw new YAMLError("is too large to be read as YAML", [parser.offset, parser.offset], "convert it to JSON");
    }
    yield* parser.next(lexeme);
  }
  yield* parser.end();
}

function refuseErrors({ errors: [first] }: Document.Parsed, text: string): void {
  if (!first) return;
  if (first.code === "RESOURCE_EXHAUSTION") throw new YAMLError(TOO_DEEP, first.pos);
  const cause = first.message.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
  throw new YAMLError(`is not valid YAML: ${cause}`, first.pos, mendFor(text, first.pos[0]));
}

/** The parser's words do not help with what is not YAML at all, or with what no editor shows. */
function mendFor(text: string, at: number): string | undefined {
  if (/^\s*```/.test(text)) return "remove the Markdown fence around it";
  if (hasMergeConflict(text)) return MEND_FOR_CONFLICT;
  const [line = ""] = text.slice(text.lastIndexOf("\n", at - 1) + 1).split("\n", 1);
  if (/^\s*\{[{%]/.test(line)) return "this looks like a template; check the file that it gives";
  return ODD_SPACE.test(line) ? "this line has a no-break or wide space; use a plain one" : undefined;
}

function isEmpty({ contents }: Document.Parsed): boolean {
  return contents === null || (isScalar(contents) && contents.value === null && !contents.source && !contents.tag);
}

const STRIDE = 1 << 12;

/** Turns an index into the text into an offset into the file, at a cost that does not grow with the file. */
function byteOffsets(text: string, start: number): (index: number) => number {
  // A stride may end within a surrogate pair, so each half is counted as the two bytes that it stands for.
  const bytesIn = (from: number, to: number) =>
    encoder.encode(text.slice(from, to).replace(/[\ud800-\udfff]/g, "..")).length;
  const checkpoints = [start];
  return (index) => {
    const last = Math.floor(index / STRIDE);
    for (let known = checkpoints.length - 1; known < last; known++) {
      checkpoints.push((checkpoints[known] as number) + bytesIn(known * STRIDE, (known + 1) * STRIDE));
    }
    return (checkpoints[last] as number) + bytesIn(last * STRIDE, index);
  };
}
