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

/** How many characters of a line are shown before, in and after a marked range, and how many bytes hold more than that. */
const CONTEXT = 60;
const READ = 4 * CONTEXT + 8;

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
    const first = lengthOfBOM(this.bytes);
    const [start, end] = span.map((inFile) => Math.max(inFile - this.offset, first)) as Span;
    // Each stretch is read further than it is shown, so that no character that is shown has been cut.
    const linesOf = (from: number, to: number) => this.bytes.toString("utf8", from, to).split(/[\r\n]/);
    const before = [...(linesOf(Math.max(start - READ, first), start).at(-1) as string)];
    const [marked = "", nextLine] = linesOf(start, Math.min(end, start + READ));
    const shown = clipped(marked);
    return {
      before: (before.length > CONTEXT ? "…" : "") + before.slice(-CONTEXT).join(""),
      marked: shown,
      after: shown !== marked ? "…" : nextLine === undefined ? withEllipsis(linesOf(end, end + READ)[0] as string) : "",
    };
  }
}

const clipped = (text: string) => [...text].slice(0, CONTEXT).join("");

const withEllipsis = (text: string) => (clipped(text) === text ? text : `${clipped(text)}…`);
