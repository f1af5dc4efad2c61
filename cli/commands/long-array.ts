// A root array that is longer than --max-bytes, which is read item by item.

import { descriptionOf } from "../../js/host/description.js";
import type { Validator } from "../../js/host/types.js";
import { ValidationError } from "../../js/host/validation-error.js";
import { ArrayReader } from "../../js/stream/array.js";
import { batchesOf } from "../../js/stream/items.js";
import { Source } from "../diagnostics/source.js";
import { jsonDocument } from "../files/documents.js";
import type { Chunks } from "../files/input.js";
import { INVALID } from "./outcome.js";
import { counted, type Reporter } from "./reporter.js";

export function startsArray(bytes: Buffer): boolean {
  return /^\s*\[/.test(bytes.toString("utf8", 0, 4096));
}

/** Reports on the array that starts with the source's bytes, up to the first item that fails. */
export async function validateLongArray(
  source: Source,
  rest: Chunks,
  validator: Validator,
  reporter: Reporter,
): Promise<boolean> {
  const reader = new ArrayReader(validator);
  // Going through the batches judges them. Their values are never made.
  function read(chunk?: Buffer): void {
    for (const _ of batchesOf(reader, chunk));
  }
  try {
    read(source.bytes);
    for await (const chunk of rest) {
      read(chunk);
      reporter.progress.show(`${source.name}: ${counted(reader.count, "item")}`);
    }
    read();
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    process.exitCode ||= INVALID;
    const [text, from] = reader.kept();
    const document = jsonDocument(new Source(source.name, Buffer.from(text), undefined, from));
    reporter.invalid(document, { valid: false, errors: error.errors }, descriptionOf(validator).secrets);
    const detail = `${counted(error.errors.length, "error")}, after ${counted(reader.count, "item")}`;
    reporter.verdict(source.name, false, detail);
    return false;
  } finally {
    reporter.progress.clear();
    await rest.return(undefined);
  }
  reporter.valid(source.name);
  reporter.verdict(source.name, true, counted(reader.count, "item"));
  return true;
}
