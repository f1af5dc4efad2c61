// JSON text as a string and as bytes.

export type Input = string | Uint8Array;

// Jest's jsdom hides these two, though it runs in Node. Reached in this way, no bundler tries to supply `process`.
const codecs = (
  typeof TextEncoder === "function" && typeof TextDecoder === "function"
    ? globalThis
    : globalThis.process.getBuiltinModule("util")
) as typeof globalThis;

export const encoder = new codecs.TextEncoder();

// A string given to a custom format may start with U+FEFF, so only parse() skips a BOM.
export const decoder = new codecs.TextDecoder("utf-8", { ignoreBOM: true });

export function toInput(json: string | ArrayBufferView | ArrayBuffer): Input {
  // Told by their members, since bytes may come from another realm.
  if (typeof json === "string" || (json as Uint8Array)?.[Symbol.toStringTag] === "Uint8Array") return json as Input;
  if (ArrayBuffer.isView(json)) return new Uint8Array(json.buffer, json.byteOffset, json.byteLength);
  if (json?.byteLength >= 0) return new Uint8Array(json);
  throw new TypeError("expected JSON as a string or bytes; validate() and isValid() take values");
}

/** Copies bytes as it decodes them, so the caller may reuse them. */
export function toText(json: Input): string {
  return typeof json === "string" ? json : decoder.decode(json);
}

export function lengthOfBOM(bytes: Uint8Array): number {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
}

export function parse(text: string) {
  return JSON.parse(text[0] === "\ufeff" ? text.slice(1) : text);
}

export function isJSONText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * UTF-8 cannot hold a lone surrogate, and TextEncoder would put U+FFFD in its place; its escape means what JSON.parse
 * reads. One that follows a backslash is left, to stay the syntax error that it is.
 */
export function escapeLoneSurrogates(text: string): string {
  return text.replace(/\\.|(\p{Cs})/gu, (match, lone) => (lone ? JSON.stringify(lone).slice(1, -1) : match));
}

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !/\p{Cs}/u.test(text);
}

/** Decodes UTF-8 in which a lone surrogate may stand as three bytes. */
export function decodeWTF8(bytes: Uint8Array): string {
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length; at++) {
    const next = bytes[at + 1] as number;
    if (bytes[at] === 0xed && next >= 0xa0) {
      const surrogate = 0xd000 | ((next & 63) << 6) | ((bytes[at + 2] as number) & 63);
      text += decoder.decode(bytes.subarray(start, at)) + String.fromCharCode(surrogate);
      start = at + 3;
    }
  }
  return text + decoder.decode(bytes.subarray(start));
}

/** The offset of the first byte that is not UTF-8, or -1. Their decoded text has U+FFFD there, but may also have it by right. */
export function firstBadByte(bytes: Uint8Array, text: string): number {
  return text.includes("\ufffd") ? encoder.encode(text).findIndex((byte, index) => byte !== bytes[index]) : -1;
}
