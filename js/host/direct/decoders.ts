// Strings from a module's memory, by the quickest calls that the runtime has.

import { decoder } from "../../json/text.js";

/** Each method takes the addresses between which the text lies. They have the names that Node's Buffer gives them. */
export interface Decoders {
  /** Gives a character for each byte, which is the right one where the byte is ASCII. */
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
  /** Takes UTF-16 as it is, lone surrogates too. No standard call does that. */
  ucs2Slice?(start: number, end: number): string;
}

/** The most bytes that `latin1Slice` is asked for. */
export const WINDOW = 2048;

export function decodersOf(memory: DataView): Decoders {
  // Reached in this way, no bundler supplies a Buffer. One that a page has supplied itself lacks these methods.
  const NodeBuffer = globalThis.Buffer;
  if (NodeBuffer?.prototype.latin1Slice) return NodeBuffer.from(memory.buffer) as unknown as Decoders;
  return standardDecoders(memory);
}

function standardDecoders(memory: DataView): Decoders {
  const { buffer } = memory;
  const utf8Slice = (start: number, end: number) => decoder.decode(new Uint8Array(buffer, start, end - start));
  const copy = new ArrayBuffer(WINDOW);
  const ascii = new DataView(copy);
  /** Whether the last text was all ASCII. The next most likely is too, and then needs no copy. */
  let wasASCII = true;

  function latin1Slice(start: number, end: number): string {
    const text = wasASCII ? utf8Slice(start, end) : undefined;
    return text?.length === end - start ? text : withoutHighBits(start, end);
  }

  /** Makes ASCII of any bytes, which every decoder reads quickly. Padding follows every text, so whole words may be read. */
  function withoutHighBits(start: number, end: number): string {
    let seen = 0;
    for (let at = start; at < end; at += 4) {
      const word = memory.getInt32(at, true);
      seen |= word;
      ascii.setInt32(at - start, word & 0x7f7f7f7f, true);
    }
    wasASCII = (seen & 0x80808080) === 0;
    return decoder.decode(new Uint8Array(copy, 0, end - start));
  }

  return { latin1Slice, utf8Slice };
}
