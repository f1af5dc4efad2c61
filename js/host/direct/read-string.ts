// The strings of a scanned document, from bytes in which the scanner has already replaced the escapes.

import { decodeWTF8 } from "../../json/text.js";
import { type Exports, UTF16 } from "../abi.js";
import { type Decoders, decodersOf, WINDOW } from "./decoders.js";

/** Up to this many bytes, a string is made from its codes sooner than a decoder can be called. */
const FEW = 24;

/** An array of codes for each length, since `fromCharCode` takes a whole one. */
const codesOfLength: number[][] = [];

export class StringReader {
  readonly #memory: DataView;
  readonly #decoders: Decoders;
  readonly #toUTF16: Exports["to_utf16"];
  /** The addresses of the document's text. Those of defaults and of decoded copies lie elsewhere. */
  #textStart = 0;
  #textEnd = 0;
  #window = "";
  #windowStart = 0;

  constructor(memory: DataView, toUTF16: Exports["to_utf16"]) {
    for (let length = 0; length <= FEW; length++) codesOfLength[length] ??= Array.from({ length }, () => 0);
    this.#memory = memory;
    this.#decoders = decodersOf(memory);
    this.#toUTF16 = this.#decoders.ucs2Slice && toUTF16;
  }

  /** Starts on the text between these addresses. */
  _open(textStart: number, textEnd: number): void {
    this.#textStart = textStart;
    this.#textEnd = textEnd;
    this.#window = "";
  }

  _isInText(address: number): boolean {
    return address >= this.#textStart && address < this.#textEnd;
  }

  /**
   * Gives ASCII. One call to a decoder costs as much as ten slices, so a window of the document's text is
   * decoded at once. V8's slices keep their whole string alive, which is why a window is short.
   */
  _ascii(start: number, length: number): string {
    const offset = start - this.#windowStart;
    if (offset >= 0 && offset + length <= this.#window.length) return this.#window.substring(offset, offset + length);
    return this.#beyondWindow(start, length);
  }

  #beyondWindow(start: number, length: number): string {
    if (length > WINDOW) return this._utf8(start, length);
    if (!this._isInText(start))
      return length > FEW ? this.#decoders.latin1Slice(start, start + length) : this._utf8(start, length);
    this.#window = this.#decoders.latin1Slice(start, Math.min(start + WINDOW, this.#textEnd));
    this.#windowStart = start;
    return this.#window.substring(0, length);
  }

  /** Gives text that has no lone surrogate, and is most likely ASCII. */
  _utf8(start: number, length: number): string {
    return length <= FEW ? this.#fromCodes(start, start + length) : this.#decoders.utf8Slice(start, start + length);
  }

  /** Gives WTF-8 that is not all ASCII. */
  _wide(start: number, length: number): string {
    const end = start + length;
    if (length <= FEW) return this.#fromCodes(start, end);
    if (this.#toUTF16) return this.#fromUTF16(start, end, this.#toUTF16);
    const text = this.#decoders.utf8Slice(start, end);
    // The decoder replaces a lone surrogate.
    return text.includes("\ufffd") ? decodeWTF8(new Uint8Array(this.#memory.buffer, start, length)) : text;
  }

  #fromCodes(start: number, end: number): string {
    const memory = this.#memory;
    const units = codesOfLength[FEW] as number[];
    let count = 0;
    for (let at = start; at < end; ) {
      let code = memory.getUint8(at++);
      if (code >= 0x80) {
        const more = Math.clz32(~(code << 25));
        code &= 0x3f >> more;
        for (const next = at + more; at < next; at++) code = (code << 6) | (memory.getUint8(at) & 0x3f);
        if (code > 0xffff) {
          units[count++] = 0xd7c0 + (code >> 10);
          code = 0xdc00 | (code & 0x3ff);
        }
      }
      units[count++] = code;
    }
    const codes = codesOfLength[count] as number[];
    for (let index = 0; index < count; index++) codes[index] = units[index] as number;
    return String.fromCharCode.apply(null, codes);
  }

  #fromUTF16(start: number, end: number, toUTF16: NonNullable<Exports["to_utf16"]>): string {
    const memory = this.#memory;
    let text = "";
    for (let from = start, to = start; from < end; from = to) {
      to = Math.min(from + UTF16.Piece, end);
      // A byte 10xxxxxx continues a character.
      while (to < end && (memory.getUint8(to) & 0xc0) === 0x80) to--;
      const record = toUTF16(from, to - from) >>> 0;
      const units = record + UTF16.Units;
      text += this.#decoders.ucs2Slice?.(units, units + 2 * memory.getInt32(record + UTF16.Count, true));
    }
    return text;
  }
}
