// Tries a document's examples against their own schemas.

import { spellMarked } from "../../edge/gateway/openapi/digits.js";
import type { OpenAPIDocument } from "../../edge/gateway/openapi/document.js";
import {
  itemsOf,
  type Located,
  member,
  membersOf,
  noting,
  type Remark,
  splitPlace,
} from "../../edge/gateway/openapi/located.js";
import type { Held } from "../../edge/gateway/openapi/planner.js";
import type { Schemas } from "../../edge/gateway/openapi/schemas.js";
import { isJSON, parseMediaType } from "../../edge/middleware/media-type.js";
import type { Issue, Validator } from "../../js/host/types.js";
import { isJSONText } from "../../js/json/text.js";
import { isObject } from "../../js/json/value.js";
import { stringifyExact } from "../../js/json/write.js";

interface Example {
  schema: Located;
  data: Located;
  /** A string may be the data as it is sent, which documents often give in its place. */
  maySpellJSON?: boolean;
}

/** The examples of a parameter, a header or a media type. */
export function examplesOfHolder(document: OpenAPIDocument, { schema, holder }: Held, faults: Remark[]): Example[] {
  if (!schema.at.endsWith("/schema")) return [];
  const named = (noting(faults, () => membersOf(member(holder, "examples"))) ?? []).flatMap(([, reference]) => {
    const example = isObject(reference.value) && noting(faults, () => document.resolve(reference));
    return example ? [member(example, "dataValue"), member(example, "value")] : [];
  });
  // Under a type such as XML, a string is the text of a body that the gateway does not read.
  const type = parseMediaType(splitPlace(holder.at).keys.at(-1) ?? "");
  const isForeign = type.essence !== "" && !isJSON(type) && type.essence !== "text/plain";
  return [member(holder, "example"), ...named]
    .filter(({ value }) => value !== undefined && !(isForeign && typeof value === "string"))
    .map((data) => ({ schema, data, maySpellJSON: true }));
}

export function examplesOfSchema(schema: Located): Example[] {
  const list = member(schema, "examples");
  return [member(schema, "example"), ...(Array.isArray(list.value) ? itemsOf(list) : [])]
    .filter(({ value }) => value !== undefined)
    .map((data) => ({ schema, data }));
}

/** Makes the function that tries the examples of a batch of schemas, and adds a warning for each that fails. */
export function judgeOf(examples: Example[], schemas: Schemas, warnings: Remark[]) {
  const bySchema = new Map<number, Example[]>();
  for (const example of examples) {
    const twin = schemas.twinOf(schemas.numberOf(example.schema));
    if (!bySchema.get(twin)?.push(example)) bySchema.set(twin, [example]);
  }
  return (validator: Validator, numbers: number[]): void => {
    for (const number of numbers) {
      for (const example of bySchema.get(number) ?? []) warnings.push(...failureOf(validator, number, example));
    }
  };
}

function failureOf(validator: Validator, number: number, { data, maySpellJSON }: Example): Remark[] {
  function errorsIn(json: string): Issue[] {
    const document = `{"${number}":${json}}`;
    // An example is judged by its digits, as a request is, and no value is taken from it.
    return validator.isValidJSON(document) ? [] : validator.validateJSON(document).errors;
  }
  const spelt =
    maySpellJSON && typeof data.value === "string" && isJSONText(data.value) ? errorsIn(data.value) : undefined;
  const [first, ...rest] = spelt?.length === 0 ? [] : errorsIn(stringifyExact(data.value, spellMarked));
  if (!first) return [];
  const path = first.path.slice(1);
  const subject = path.length > 0 ? first.pointer.slice(`/${number}`.length) : "it";
  const more = rest.length > 0 ? ` (and ${rest.length} more)` : "";
  const message = `this example fails its schema: ${subject} ${first.message}${more}`;
  return [{ at: path.reduce<Located>(member, data).at, code: "INVALID_EXAMPLE", message }];
}
