import { lengthOfBOM } from "../../js/json/text.js";
import { after, LINE_FEED, type Place, RETURN, START } from "../../js/stream/place.js";

/** A range of UTF-8 bytes. */
export type Span = [start: number, end: number];

/** A line, or as much of it as fits a terminal, split at a marked range. */
export interface Excerpt {
  before: string;
  marked: string;
  after: string;
}

const CHECKPOINT = 1 << 16;
const CONTEXT = 60;

const continues = (byte: number | undefined) => ((byte ?? 0) & 0xc0) === 0x80;
const endsLine = (byte: number | undefined) => byte === LINE_FEED || byte === RETURN;

/** A document and where it came from, for showing places in it. */
export class Source {
  readonly name: string;
  readonly bytes: Buffer;
  /** The line of its file, for a document from JSON Lines. */
  readonly line: number | undefined;
  /** Where the bytes start in their file, if they are only a part of it. Places are still those of the file. */
  readonly offset: number;
  // Positions at every CHECKPOINT bytes, so that a hundred errors do not mean a hundred passes over a large file.
  readonly #checkpoints: Place[];

  constructor(name: string, bytes: Buffer, line?: number, from?: Place) {
    this.name = name;
    this.bytes = bytes;
    this.line = line;
    this.#checkpoints = [from ?? { ...START, line: line ?? 1 }];
    this.offset = from?.offset ?? 0;
  }

  /** The column counts code points, from 1. */
  position(inFile: number): { line: number; column: number } {
    const offset = inFile - this.offset;
    const last = Math.floor(offset / CHECKPOINT);
    for (let index = this.#checkpoints.length; index <= last; index++) {
      this.#checkpoints.push(this.#advance(index - 1, index * CHECKPOINT));
    }
    const { line, column } = this.#advance(last, offset);
    return { line, column };
  }

  #advance(checkpoint: number, end: number): Place {
    const start = checkpoint * CHECKPOINT;
    const text = this.bytes.subarray(start, end);
    // A carriage return alone ends a line too, but not in JSON Lines.
    const asFeed = (byte: number, at: number) =>
      byte === RETURN && this.bytes[start + at + 1] !== LINE_FEED ? LINE_FEED : byte;
    return after(
      this.#checkpoints[checkpoint] as Place,
      this.line === undefined && text.includes(RETURN) ? text.map(asFeed) : text,
    );
  }

  excerpt(span: Span): Excerpt {
    const [spanStart, spanEnd] = span.map((inFile) => inFile - this.offset) as Span;
    const first = lengthOfBOM(this.bytes);
    const start = Math.max(spanStart, first);
    let left = start;
    while (left > first && !endsLine(this.bytes[left - 1]) && this.#goesOn(left, start - left)) left--;
    const end = this.#reach(start, spanEnd);
    const right = end < spanEnd ? end : this.#reach(end, this.bytes.length);
    const cutLeft = left > first && !endsLine(this.bytes[left - 1]);
    const cutRight = right < this.bytes.length && !endsLine(this.bytes[right]);
    return {
      before: (cutLeft ? "…" : "") + this.bytes.toString("utf8", left, start),
      marked: this.bytes.toString("utf8", start, end),
      after: this.bytes.toString("utf8", end, right) + (cutRight ? "…" : ""),
    };
  }

  #reach(from: number, limit: number): number {
    let at = from;
    while (at < Math.min(limit, this.bytes.length) && !endsLine(this.bytes[at]) && this.#goesOn(at, at - from)) at++;
    return at;
  }

  /** Whether there is room for more context, or else a character to finish. */
  #goesOn(at: number, taken: number): boolean {
    return taken < CONTEXT || (taken < CONTEXT + 3 && continues(this.bytes[at]));
  }
}
