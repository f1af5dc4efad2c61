// Strings as JSON.stringify escapes them, in UTF-8.

import { encoder, isWellFormed } from "../../json/text.js";
import { Byte, Offset } from "./syntax.js";

export enum Most {
  /** Up to this length a loop copies a string sooner than a call to the encoder. */
  Looped = 64,
  /** A longer string is encoded in pieces of this many code units. */
  Piece = 1 << 12,
  /** The most bytes that one code unit takes: `\u001f`. */
  UnitBytes = 6,
  /** How far past the room a string may be written before that is noticed. */
  Overrun = UnitBytes * Piece + 8,
}

enum Point {
  LastOfTwoBytes = 0x7ff,
  FirstSurrogate = 0xd800,
  LastSurrogate = 0xdfff,
  LastOfThreeBytes = 0xffff,
}

const needsEscape = (code: number) => code < Byte.Space || code === Byte.Quote || code === Byte.Backslash;

/** Tells whether a code unit is written as one byte of the same value. One comparison checks both ends of the range. */
function isPlain(code: number): boolean {
  return (code - Byte.Space) >>> 0 <= Byte.LastASCII - Byte.Space && code !== Byte.Quote && code !== Byte.Backslash;
}

/** Tells whether any of four bytes needs an escape. */
function anyNeedsEscape(word: number): boolean {
  const below = ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101) | (word - 0x20202020);
  return (below & ~word & 0x80808080) !== 0;
}

/** Finds the end of a string's next piece, which does not part a pair of surrogates. */
function pieceEnd(text: string, start: number): number {
  const last = start + Most.Piece - 1;
  return (text.codePointAt(last) ?? 0) > Point.LastOfThreeBytes ? last : last + 1;
}

/** Gives a function that writes a string at an offset, and gives its end. It refuses one with a lone surrogate. */
export function createStringWriter(bytes: Uint8Array, view: DataView): (text: string, at: number) => number {
  const piece = new Uint8Array(3 * Most.Piece);
  const pieceView = new DataView(piece.buffer);
  /** The letter after the backslash, by the code that is escaped. */
  const letters = new Uint8Array(Byte.Backslash + 1);

  function writeEscape(code: number, at: number): number {
    letters[code] ||= JSON.stringify(String.fromCharCode(code)).charCodeAt(2);
    bytes[at] = Byte.Backslash;
    bytes[at + 1] = letters[code];
    if (letters[code] !== Byte.LetterU) return at + 2;
    const digits = code.toString(16).padStart(4, "0");
    for (let index = 0; index < 4; index++) bytes[at + 2 + index] = digits.charCodeAt(index);
    return at + 6;
  }

  /** Writes any string's content and its closing quote. */
  function encode(text: string, start: number): number {
    let at = start;
    for (let from = 0; from < text.length; ) {
      const part = text.length <= Most.Piece ? text : text.slice(from, pieceEnd(text, from));
      const { written } = encoder.encodeInto(part, piece);
      // The encoder puts U+FFFD for a lone surrogate.
      if (written !== part.length && !isWellFormed(part)) return Offset.Refused;
      at = copyPiece(written, at);
      if (at >= Offset.Room) return Offset.Refused;
      from += part.length;
    }
    bytes[at] = Byte.Quote;
    return at + 1;
  }

  /** Copies the piece with its escapes, four bytes at a time where there are none. */
  function copyPiece(length: number, start: number): number {
    let at = start;
    let from = 0;
    while (from < length) {
      for (; from + 4 <= length; from += 4, at += 4) {
        const word = pieceView.getInt32(from, true);
        if (anyNeedsEscape(word)) break;
        view.setInt32(at, word, true);
      }
      for (const end = Math.min(from + 4, length); from < end; from++) {
        const byte = piece[from] as number;
        if (needsEscape(byte)) at = writeEscape(byte, at);
        else bytes[at++] = byte;
      }
    }
    return at;
  }

  function writeBeyondASCII(point: number, start: number): number {
    if (point >= Point.FirstSurrogate && point <= Point.LastSurrogate) return Offset.Refused;
    const more = point <= Point.LastOfTwoBytes ? 1 : point <= Point.LastOfThreeBytes ? 2 : 3;
    // The first byte starts with a set bit for each byte of the character.
    bytes[start] = (0xff80 >> more) | (point >> (6 * more));
    for (let left = more, bits = point; left > 0; left--, bits >>= 6) bytes[start + left] = 0x80 | (bits & 0x3f);
    return start + more + 1;
  }

  /** Writes a short string from an index on, and its closing quote. */
  function writeRest(text: string, from: number, start: number): number {
    let at = start;
    for (let index = from; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (isPlain(code)) {
        bytes[at++] = code;
      } else if (code <= Byte.LastASCII) {
        at = writeEscape(code, at);
      } else {
        const point = text.codePointAt(index) as number;
        if (point > Point.LastOfThreeBytes) index++;
        at = writeBeyondASCII(point, at);
        if (at === Offset.Refused) return at;
      }
    }
    bytes[at] = Byte.Quote;
    return at + 1;
  }

  return (text, start) => {
    const { length } = text;
    const at = start + 1;
    bytes[start] = Byte.Quote;
    if (length > Most.Looped) return encode(text, at);
    if (length < 4) return writeRest(text, 0, at);
    // Four characters are tested and stored at once. The last four may overlap those before.
    for (let index = 0, last = length - 4; ; index = Math.min(index + 4, last)) {
      const a = text.charCodeAt(index);
      const b = text.charCodeAt(index + 1);
      const c = text.charCodeAt(index + 2);
      const d = text.charCodeAt(index + 3);
      const word = a | (b << 8) | (c << 16) | (d << 24);
      if ((a | b | c | d) > Byte.LastASCII || anyNeedsEscape(word)) return writeRest(text, index, at + index);
      view.setInt32((at + index) | 0, word, true);
      if (index === last) break;
    }
    bytes[at + length] = Byte.Quote;
    return at + length + 1;
  };
}
