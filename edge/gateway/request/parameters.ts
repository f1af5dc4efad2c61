// Checks the parameters of a request, wherever they are.

import { pointerOf } from "../../../js/json/pointer.js";
import { decodePairs } from "../../middleware/form-fields.js";
import {
  firstErrors,
  jsonPath,
  malformedQuery,
  type Problem,
  Refusal,
  type RequestError,
} from "../../middleware/refusal.js";
import type { Parameter } from "../plan.js";
import type { Checks } from "./check.js";
import { type Field, field, problem } from "./field.js";
import { readForm } from "./form.js";
import { cookieFields, headerText } from "./headers.js";
import type { Kind } from "./kind.js";
import { decodeQuery, escapePluses, readQuery, unescapeCommas } from "./query.js";
import { fromHeader, fromPath } from "./styles.js";

/** Where a request's parameters are. */
export interface Sources {
  /** The values in the path, by name. */
  values: [string, string][];
  /** With no question mark. */
  query: string;
  headers: Headers;
}

/** Gives the query to forward, or throws a Refusal with the errors of all the parameters. */
export function checkParameters(parameters: Parameter[], sources: Sources, checks: Checks): string {
  const { errors, forwarded } = examine(parameters, sources, checks);
  if (errors.length === 0) return forwarded;

  // Under `allowReserved` a client may send the plus of "+01:00" bare, where most servers read a space. If only the plus
  // passes, it is forwarded escaped, which all servers read alike.
  const hasFailed = ({ name }: Parameter) =>
    errors.some(({ pointer }) => `${pointer}/`.startsWith(`${pointerOf([name])}/`));
  const query = escapePluses(
    sources.query,
    parameters.filter((each) => each.allowReserved && hasFailed(each)),
  );
  const again = query === sources.query ? undefined : examine(parameters, { ...sources, query }, checks);
  if (again?.errors.length === 0) return again.forwarded;

  const listed = firstErrors(errors);
  throw new Refusal(422, listed.errors, listed.truncated);
}

/** Gives the parameters' errors, and the query to forward if there are none. */
function examine(
  parameters: Parameter[],
  sources: Sources,
  checks: Checks,
): { errors: RequestError[]; forwarded: string } {
  const kindOf = ({ schema }: Parameter) => checks(schema).kind;
  const inQuery = parameters.filter((each) => each.in === "query" && (sources.query || each.required));
  const queried = readQuery(sources.query, inQuery, kindOf);

  const errors = parameters.flatMap((parameter) => {
    const fromQuery = queried.has(parameter) ? [queried.get(parameter)] : [];
    const sent = parameter.in === "query" ? fromQuery : fieldsOf(parameter, sources, () => kindOf(parameter));
    return problemsOfParameter(parameter, sent, checks).map((each) => errorIn(parameter, each));
  });

  // An origin that splits before it decodes reads `1%2C2` as one item. If that would not pass, the commas go bare, which
  // all origins read alike.
  let forwarded = sources.query;
  for (const [{ name, schema }, given] of queried) {
    if (given?.unsplit && checks(schema).problemsOf(given.unsplit).length > 0)
      forwarded = unescapeCommas(forwarded, name);
  }
  return { errors, forwarded };
}

/** `sent` has a field for each time that the parameter was sent, or undefined if that did not follow its style. */
export function problemsOfParameter(parameter: Parameter, sent: (Field | undefined)[], checks: Checks): Problem[] {
  // A path parameter that its template lacks is the document's fault.
  if (sent.length === 0 && parameter.required && parameter.in !== "path") {
    return [problem([], "OBJECT_MISSING_REQUIRED_PROPERTY", "is required")];
  }
  return sent.flatMap((given) => {
    if (!given) return [problem([], "INVALID_STYLE", `must be written in the ${parameter.style} style`)];
    if (parameter.allowEmpty && isBlank(given)) return [];
    const problems = checks(parameter.schema).problemsOf(given);
    return given.note ? problems.map((each) => ({ ...each, message: `${each.message} (${given.note})` })) : problems;
  });
}

function fieldsOf(parameter: Parameter, { values, query, headers }: Sources, kind: () => Kind): (Field | undefined)[] {
  switch (parameter.in) {
    case "path":
      return values.filter(([name]) => name === parameter.name).map(([, text]) => fromPath(text, parameter, kind()));
    case "header": {
      const text = headerText(headers, parameter.name);
      return text === undefined ? [] : [fromHeader(text, parameter, kind())];
    }
    case "cookie":
      return cookieFields(headers, parameter, kind());
    default:
      return query ? [wholeQuery(query, parameter, kind())] : [];
  }
}

function wholeQuery(query: string, { form, isJSON = false }: Parameter, kind: Kind): Field {
  if (!form) return { ...field([decodeQuery(query.replaceAll("+", "%2B"))]), isJSON, isSingle: true };
  const entries = decodePairs(query);
  if (!entries) throw malformedQuery();
  return readForm(entries, form, kind).whole;
}

const isBlank = ({ texts, members, appended }: Field) =>
  members.size === 0 && !appended && texts.length <= 1 && !texts[0];

function errorIn(parameter: Parameter, { path, message, code }: Problem): RequestError {
  const whole = [parameter.name, ...path];
  const place = parameter.in === "querystring" ? "query" : parameter.in;
  return { path: jsonPath(whole), error: message, code, pointer: pointerOf(whole), in: place };
}
