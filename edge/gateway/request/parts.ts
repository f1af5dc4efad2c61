// The parts of a multipart form: their types, their headers, and their content as text.

import { pointerOf } from "../../../js/json/pointer.js";
import type { Key } from "../../../js/json/value.js";
import { decodeUTF8 } from "../../middleware/charset.js";
import { partText } from "../../middleware/form-fields.js";
import { parseMediaType } from "../../middleware/media-type.js";
import type { BodyPart, Part } from "../../middleware/multipart.js";
import { jsonPath, type Problem, Refusal } from "../../middleware/refusal.js";
import type { Encoding, Parameter } from "../plan.js";
import type { Checks } from "./check.js";
import { maxSteps, problem } from "./field.js";
import { type FormEntry, spreadObjects } from "./form.js";
import type { Kind } from "./kind.js";
import { problemsOfParameter } from "./parameters.js";
import { takesOthers } from "./query.js";
import { covers } from "./ranges.js";
import { fromHeader } from "./styles.js";

/** Past this size, a file that is declared as binary or not at all is judged by its length alone. */
const readableFile = 64 << 10;

/** `charset` is the form's. */
export function entryOf(part: Part, index: number, charset: string, encodings: Encoding[], form: Kind): FormEntry {
  const { name, filename } = part;
  const kind = kindOf(name, encodings, form);
  const label = labelOf(part);
  // An object is JSON under any label: curl and a Blob with no type send it as `application/octet-stream`.
  const isJSON = kind.isStructure || /[/+]json$/.test(label ?? "");
  // Most servers read a part with no file name as text. So it is judged as text, unless it cannot be that and need not.
  const mayBeBytes = !kind.isDescribed || (label !== undefined && !label.startsWith("text/"));
  const isSentAsFile = filename || (mayBeBytes && decodeUTF8(part.bytes) === undefined);
  const isFile = kind.isBinary || (isSentAsFile && !isJSON);
  return { name, text: isFile ? fileText(part, index, kind) : partText(part, charset) };
}

/** A file is a string of one character a byte, so that `maxLength` limits its size. The index keeps two files unequal. */
export function fileText({ bytes }: BodyPart, index: number, kind: Kind): string {
  const isOpaque = bytes.length > readableFile && (kind.isBinary || !kind.isDescribed);
  return isOpaque ? `${index}`.padEnd(bytes.length, "#") : new TextDecoder("latin1").decode(bytes);
}

/** Browsers cannot label a field that is no file, and .NET labels every one as plain text. */
function labelOf({ filename, type }: Part): string | undefined {
  const { essence } = parseMediaType(type || "text/plain");
  return filename === undefined && essence === "text/plain" ? undefined : essence || "unknown/unknown";
}

/** "files[]" and "files[0]" are parts of "files", unless they are declared as they stand. */
const fieldNameOf = (name: string, form: Kind) => (form.names.has(name) ? name : name.replace(/\[\d*\]$/, ""));

/** What the schema wants of one part, which may be an item, a member in brackets, or a member of a spread object. */
function kindOf(name: string, encodings: Encoding[], form: Kind): Kind {
  const [head = "", ...steps] = form.names.has(name) ? [name] : name.replaceAll("]", "").split("[", maxSteps + 1);
  const spread = form.names.has(head) ? [] : spreadObjects(encodings, form).map(({ kind }) => kind);
  const owner = spread.find(({ names }) => names.has(head)) ?? spread.find(takesOthers) ?? form;
  const kind = steps.reduce(
    (parent, step) => parent.child(parent.types.has("array") && /^\d*$/.test(step) ? Number(step) : step),
    owner.child(head),
  );
  return kind.types.has("array") && !kind.isBinary ? kind.child(0) : kind;
}

/** Refuses a part of a type that its encoding does not list, and gives the problems of the parts' headers. */
export function checkParts(parts: Part[], encodings: Encoding[], form: Kind, checks: Checks | undefined): Problem[] {
  return parts.flatMap((part) => {
    const name = fieldNameOf(part.name, form);
    const { contentTypes, headers } = encodings.find((each) => each.name === name) ?? {};
    if (contentTypes && !hasType(part, contentTypes, kindOf(name, encodings, form)))
      throw wrongPartType([name], contentTypes);
    return checks && headers ? problemsOfHeaders(part, [name], headers, checks) : [];
  });
}

export function wrongPartType(path: Key[], accepted: string[]): Refusal {
  const error = `Content-Type must be ${accepted.join(" or ")}`;
  return new Refusal(415, [{ path: jsonPath(path), error, code: "UNSUPPORTED_MEDIA_TYPE", pointer: pointerOf(path) }]);
}

export function problemsOfHeaders(part: BodyPart, path: Key[], headers: Parameter[], checks: Checks): Problem[] {
  return headers.flatMap((header) => {
    const texts = part.headers.get(header.name.toLowerCase()) ?? [];
    const sent = texts.map((text) => fromHeader(text, header, checks(header.schema).kind));
    const inPart = ({ code, message }: Problem) => problem(path, code, `its header ${header.name} ${message}`);
    return problemsOfParameter(header, sent, checks).map(inPart);
  });
}

function hasType(part: Part, ranges: string[], kind: Kind): boolean {
  // A browser sends this for a file input in which nothing was chosen.
  if (part.filename === "" && part.bytes.length === 0) return true;
  const label = labelOf(part);
  return (label === undefined && !kind.isBinary) || ranges.some((range) => covers(range, label ?? "text/plain"));
}
