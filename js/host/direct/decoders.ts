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
  const { buffer } = memory;
  // Reached in this way, no bundler supplies a Buffer. One that a page has supplied itself lacks these methods.
  const NodeBuffer = globalThis.Buffer;
  if (NodeBuffer?.prototype.latin1Slice) return NodeBuffer.from(buffer) as unknown as Decoders;
  return {
    latin1Slice: (start, end) => decoder.decode(withoutHighBits(memory, start, end)),
    utf8Slice: (start, end) => decoder.decode(new Uint8Array(buffer, start, end - start)),
  };
}

let scratch: DataView | undefined;

/** Makes ASCII of any bytes, which every decoder reads quickly. Padding follows every text, so whole words may be read. */
function withoutHighBits(memory: DataView, start: number, end: number): Uint8Array {
  scratch ??= new DataView(new ArrayBuffer(WINDOW));
  const copy = scratch;
  for (let at = start; at < end; at += 4) copy.setInt32(at - start, memory.getInt32(at, true) & 0x7f7f7f7f, true);
  return new Uint8Array(copy.buffer, 0, end - start);
}
