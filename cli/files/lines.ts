// Splits JSON Lines as they arrive, in constant memory.

import { isBlank, LINE_FEED, RETURN } from "../../js/stream/place.js";

/** Gives each line that is not blank to a function, with its number. */
export class LineSplitter {
  readonly #visit: (line: Buffer, number: number) => void;
  /** How much of a line is kept: enough to show that it is past the limit, even if that ends in a carriage return. */
  readonly #mostKept: number;
  /** The parts of the line that earlier chunks began. */
  #parts: Buffer[] = [];
  #kept = 0;
  #number = 0;

  constructor(maxBytes: number, visit: (line: Buffer, number: number) => void) {
    this.#mostKept = maxBytes + 2;
    this.#visit = visit;
  }

  write(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      this.#endLine(chunk.subarray(start, end));
      start = end + 1;
    }
    if (this.#kept >= this.#mostKept) return;
    this.#parts.push(Buffer.from(chunk.subarray(start)));
    this.#kept += chunk.length - start;
  }

  end(): void {
    this.#endLine(Buffer.alloc(0));
  }

  #endLine(last: Buffer): void {
    const isCut = this.#kept >= this.#mostKept;
    let line = last;
    if (this.#parts.length > 0) {
      line = Buffer.concat([...this.#parts, last]);
      this.#parts = [];
      this.#kept = 0;
    }
    this.#number++;
    if (isCut || !isBlank(line))
      this.#visit(line[line.length - 1] === RETURN ? line.subarray(0, -1) : line, this.#number);
  }
}
