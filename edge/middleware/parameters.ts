// Standard Schemas for the parameters and headers that a router has already split into a record of texts.

import { type DecodeOptions, decodeQuery } from "../../js/form/decode.js";
import { descriptionOf } from "../../js/host/description.js";
import type { StandardSchemaProps, Validator } from "../../js/host/types.js";
import { outlines } from "../../js/host/values/typed-places.js";
import { isContainer } from "../../js/json/value.js";
import { requireValidator } from "./arguments.js";

/** What a client sends for data of type `Input`: a text for each member, or several for a list. */
export type Texts<Input> = unknown extends Input
  ? Record<string, string | string[]>
  : { [Name in keyof Input]: Text<Input[Name]> };

type Text<Value> = Value extends string | undefined
  ? Value
  : Value extends readonly unknown[]
    ? string | string[]
    : string;

/** A Standard Schema from a record of texts to data of type `T`. */
export interface TextSchema<T, Input> {
  readonly "~standard": StandardSchemaProps<T, Texts<Input>>;
}

type Entry = [name: string, text: string];

/** For a router's path or query parameters. It decodes them as `decodeQuery` does, but trims them only if asked. */
export function querySchema<T, Input>(
  validator: Validator<T, Input>,
  { trim = false }: DecodeOptions = {},
): TextSchema<T, Input> {
  requireValidator(validator);
  return textSchema(validator, (entries) => decodeQuery(validator, entries, { trim }));
}

/** For a request's headers, whose names match in any case. The data has them as the schema spells them. */
export function headerSchema<T, Input>(validator: Validator<T, Input>): TextSchema<T, Input> {
  requireValidator(validator);
  const outline = outlines({ describe: () => descriptionOf(validator) })([]);
  const pattern = outline._shapes.find((shape) => shape.capitals)?.capitals;
  if (pattern) {
    throw new TypeError(
      `headers are matched with patterns in lower case, so write ${JSON.stringify(pattern)} in lower case too`,
    );
  }
  const names = [...outline._names];
  return textSchema(validator, (headers) => {
    const entries = headers.flatMap(([sent, text]) => {
      const lowerCase = sent.toLowerCase();
      const spellings = names.filter((name) => name.toLowerCase() === lowerCase);
      return (spellings.length > 0 ? spellings : [lowerCase]).flatMap((name) =>
        (outline._child(name)._only("array") ? itemsOf(text) : [text]).map((item): Entry => [name, item]),
      );
    });
    return decodeQuery(validator, entries, { trim: false });
  });
}

/** HTTP joins the items of a list with commas, which may also stand within quotes (RFC 9110, section 5.6). */
const itemsOf = (text: string): string[] =>
  (text.match(/(?:[^,"]+|"(?:[^"\\]|\\.)*"?)+/gs) ?? []).map((item) => item.trim());

function textSchema<T, Input>(
  validator: Validator<T, Input>,
  decode: (entries: Entry[]) => unknown,
): TextSchema<T, Input> {
  const { version, vendor, validate } = validator["~standard"];
  // What is no record is left for the schema to refuse.
  const dataOf = (record: unknown = {}) => (isContainer(record) ? decode(entriesOf(record)) : record);
  return { "~standard": { version, vendor, validate: (record) => validate(dataOf(record)) } };
}

/** Some routers have parsed `filter[a]=1` or `page=2` already. Those are written out again, to be decoded like the rest. */
function entriesOf(record: object, prefix?: string): Entry[] {
  const isList = Array.isArray(record);
  const members = Symbol.iterator in record && !isList ? [...(record as Iterable<Entry>)] : Object.entries(record);
  return members.flatMap(([key, value]): Entry[] => {
    const name = prefix === undefined ? key : `${prefix}[${key}]`;
    if (isContainer(value)) return entriesOf(value, name);
    return value === undefined || value === null ? [] : [[isList ? (prefix ?? key) : name, `${value}`]];
  });
}
