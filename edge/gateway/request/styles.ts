// OpenAPI's ways of writing lists and objects as text.

import { refusal } from "../../middleware/refusal.js";
import type { Parameter, Serialization } from "../plan.js";
import { type Field, field, isPlain, memberField } from "./field.js";
import type { Kind } from "./kind.js";

const delimiters: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|" };

/** A value cut at the commas that were not escaped, with each piece decoded. */
export const piecesOf = (encoded: string, decode: (text: string) => string): string[] => encoded.split(",").map(decode);

/**
 * The field for the values sent under one name in a query or a form. Undefined if they do not follow the style.
 * `pieces` are those of the first value, if it was percent-encoded.
 */
export function fromValues(
  texts: string[],
  { style, explode, isJSON }: Serialization,
  kind: Kind,
  pieces?: string[],
): Field | undefined {
  if (explode && !isJSON) return holdsObjects(kind) && texts.every(opensJSON) ? fromJSON(texts, kind) : field(texts);
  // Several values for a delimited list are one list to some servers, and the last alone to others.
  if (isJSON || texts.length > 1) return { ...field(texts), isJSON: !!isJSON, isSingle: true };
  const [text = ""] = texts;
  const delimiter = delimiters[style];
  if (pieces && !delimiter) return fromPieces(pieces, false, kind);
  return fromItems(text, text.split(delimiter ?? ","), false, kind);
}

/**
 * By RFC 6570 a bare comma separates items, and an escaped one is data. But most origins decode a value before they split
 * it, and URLSearchParams and its kin escape every comma. So a value must pass when it is split at all of its commas,
 * and if it has both sorts, also as the RFC reads it.
 */
function fromPieces(pieces: string[], explode: boolean, kind: Kind): Field | undefined {
  const text = pieces.join(",");
  const items = text.split(",");
  const split = fromItems(text, items, explode, kind);
  if (items.length === pieces.length || !split || isPlain(split)) return split;
  // An origin whose `enum` lists a value with a comma must know that such a comma is data.
  const mayBeListed = split.isList && pieces.every((piece, at) => !piece.includes(",") || kind.child(at).isListed);
  if (pieces.length > 1) {
    const kept = fromItems(text, pieces, explode, kind);
    return mayBeListed ? kept : kept && { ...split, and: kept, note: "an origin may or may not split at %2C" };
  }
  const unsplit = kind.isScalar && !mayBeListed ? field([text]) : { ...field([text]), isList: true };
  return {
    ...split,
    unsplit,
    ...(mayBeListed ? { or: unsplit } : { note: "with no bare comma, %2C separates items" }),
  };
}

/** Whether the kind is a list of objects or of lists, which no style can write. */
export function holdsObjects(kind: Kind): boolean {
  return kind.types.has("array") && !kind.child(0).isScalar;
}

export const opensJSON = (text: string): boolean => /^\s*[[{]/.test(text);

/** The field for values in JSON. A list is a value for each item, or one JSON array. */
export function fromJSON(texts: string[], kind: Kind): Field {
  const holdsLists = kind.types.has("array") && kind.child(0).types.has("array");
  const opensWhole = holdsLists ? /^\s*\[\s*[[\]]/ : /^\s*(\[|null\s*$)/;
  return { ...field(texts), isJSON: true, isSingle: texts.length === 1 && opensWhole.test(texts[0] as string) };
}

/** The field for a header, in which space may stand around the commas of a list. */
export function fromHeader(text: string, { explode, isJSON }: Serialization, kind: Kind): Field | undefined {
  const items = text.split(",").map((item) => item.trim());
  return isJSON ? { ...field([text]), isJSON } : fromItems(text, items, explode, kind);
}

/** The field for a path parameter, given with its reserved characters still escaped. Undefined if it does not follow the style. */
export function fromPath(encoded: string, parameter: Parameter, kind: Kind): Field | undefined {
  const { style, explode, isJSON } = parameter;
  const text = decodeURIComponent(encoded);
  if (isJSON) return { ...field([text]), isJSON };
  if (style === "matrix") return fromMatrix(encoded, parameter, kind);
  if (style === "simple") return fromPieces(piecesOf(encoded, decodeURIComponent), explode, kind);
  if (!text.startsWith(".")) return undefined;
  if (explode) return fromItems(text.slice(1), text.slice(1).split("."), explode, kind);
  return fromPieces(piecesOf(encoded.slice(1), decodeURIComponent), explode, kind);
}

function fromMatrix(encoded: string, { name, style, explode }: Parameter, kind: Kind): Field | undefined {
  // A client that escapes the whole value has escaped its delimiters too.
  const delimited = encoded.includes(";") ? encoded : encoded.replace(/%3[BD]/g, decodeURIComponent);
  const [before, ...parts] = delimited.split(";");
  if (before) return undefined;
  if (parts.some((part) => /%3B.*(=|%3D)/s.test(part))) {
    throw refusal(
      400,
      "AMBIGUOUS_PATH",
      "an escaped semicolon before an equals sign could be taken for another parameter",
    );
  }
  const pairs = parts.map(nameAndValue);
  if (explode && kind.types.has("object")) return object(pairs.flat().map(decodeURIComponent));
  if (pairs.some(([key]) => decodeURIComponent(key) !== name)) return undefined;
  const texts = pairs.map(([, value]) => decodeURIComponent(value));
  return fromValues(texts, { style, explode }, kind, piecesOf(pairs[0]?.[1] ?? "", decodeURIComponent));
}

/** The field for a text, given the items that it has if it is a list or an object. */
function fromItems(text: string, separated: string[], explode: boolean, kind: Kind): Field | undefined {
  // Clients that must write objects in a list write each as JSON.
  if (holdsObjects(kind) && opensJSON(text)) return fromJSON([text.trimStart()[0] === "{" ? `[${text}]` : text], kind);
  const items = text ? separated : [];
  if (kind.isScalar && items.length <= 1) return field([text]);
  if (kind.types.has("array")) return { ...field(items), isList: true };
  if (kind.types.has("object")) return object(explode ? items.flatMap(nameAndValue) : items);
  return field([text]);
}

function object(namesAndValues: string[]): Field | undefined {
  if (namesAndValues.length % 2) return undefined;
  const whole = field();
  for (let i = 0; i < namesAndValues.length; i += 2) {
    memberField(whole, namesAndValues[i] as string).texts.push(namesAndValues[i + 1] as string);
  }
  return whole;
}

export function nameAndValue(text: string): [string, string] {
  const [name = "", ...value] = text.split("=");
  return [name, value.join("=")];
}
