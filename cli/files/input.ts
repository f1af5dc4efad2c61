// The one place that reads files. The rest of the CLI sees UTF-8, also where a byte order mark says UTF-16.

import { closeSync, constants, openSync, readSync } from "node:fs";
import { fileError } from "../diagnostics/thrown.js";

const NOTHING = Buffer.alloc(0);

/** Every read of a file lands here. */
const scratch = Buffer.allocUnsafe(1 << 18);

export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** A file's bytes as UTF-8. A chunk is good only until the next is read, from any file. */
export type Chunks = Generator<Buffer> | AsyncGenerator<Buffer>;

/** "-" is standard input. `onRead` hears of the bytes as they are in any other file. */
export function readChunks(file: string, onRead?: (bytes: number) => void): Chunks {
  return file === "-" ? readStandardInput() : readFile(file, onRead);
}

async function* readStandardInput(): AsyncGenerator<Buffer> {
  let transcode: Transcode | undefined;
  try {
    for await (const chunk of process.stdin) {
      transcode ??= transcoderFor(chunk);
      yield transcode(chunk, true);
    }
    transcode?.(NOTHING, false);
  } catch (cause) {
    throw fileError("read", displayName("-"), cause);
  }
}

/** It does not wait for a stream, which takes far longer than judging a small file. */
function* readFile(file: string, onRead?: (bytes: number) => void): Generator<Buffer> {
  let descriptor: number | undefined;
  let transcode: Transcode | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY);
    for (;;) {
      const length = readSync(descriptor, scratch, 0, scratch.length, null);
      if (length === 0) break;
      onRead?.(length);
      const chunk = scratch.subarray(0, length);
      transcode ??= transcoderFor(chunk);
      yield transcode(chunk, true);
    }
    transcode?.(NOTHING, false);
  } catch (cause) {
    throw fileError("read", file, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The last call, which has no more, fails if the text ends within a character. */
type Transcode = (bytes: Buffer, more: boolean) => Buffer;

const unchanged: Transcode = (bytes) => bytes;

function transcoderFor(start: Buffer): Transcode {
  // No byte order mark starts with a character of ASCII.
  if ((start[0] as number) > 0 && (start[0] as number) < 0x80) return unchanged;
  const mark = start.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw new Error("it is in UTF-32; save it as UTF-8");
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[mark.slice(0, 4)];
  if (!encoding) return unchanged;
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes, stream) => Buffer.from(decoder.decode(bytes, { stream }));
}

/** A file's bytes until it ends or is past a limit. In that case there is a rest, which the caller reads or closes. */
export interface Start {
  start: Buffer;
  rest?: Chunks;
}

export function readFileStart(file: string, maxBytes: number): Start {
  const rest = readFile(file);
  const chunks: Buffer[] = [];
  for (let length = 0; length <= maxBytes; ) {
    const { done, value } = rest.next();
    if (done) return { start: chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks) };
    chunks.push(Buffer.from(value));
    length += value.length;
  }
  return { start: Buffer.concat(chunks), rest };
}

/** The same, where "-" is standard input. */
export async function readStart(file: string, maxBytes: number): Promise<Start> {
  if (file !== "-") return readFileStart(file, maxBytes);
  const rest = readStandardInput();
  const chunks: Buffer[] = [];
  for (let length = 0; length <= maxBytes; ) {
    const { done, value } = await rest.next();
    if (done) return { start: Buffer.concat(chunks) };
    chunks.push(value);
    length += value.length;
  }
  return { start: Buffer.concat(chunks), rest };
}

/** A file's bytes as UTF-8. One that is past the limit is read only as far as shows that. */
export async function readWhole(file: string, maxBytes: number): Promise<Buffer> {
  const { start, rest } = await readStart(file, maxBytes);
  await rest?.return(undefined);
  return start;
}
