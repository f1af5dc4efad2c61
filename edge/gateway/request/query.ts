// Sorts a query string's pairs among an operation's parameters. Pairs that belong to none pass, unless a server might
// take one for a parameter that is checked.

import { decodeComponent, splitPairs } from "../../middleware/form-fields.js";
import { malformedQuery, refusal } from "../../middleware/refusal.js";
import type { Parameter, Serialization } from "../plan.js";
import { addNested, type Field, field, isPlain, memberField } from "./field.js";
import type { Kind } from "./kind.js";
import { fromValues, nameAndValue, piecesOf } from "./styles.js";

export function decodeQuery(text: string): string {
  try {
    return decodeComponent(text);
  } catch {
    throw malformedQuery();
  }
}

/**
 * What is left of a name for servers that ignore case, nest by brackets, or turn dots into underscores. One such name
 * covers another that starts with it.
 */
export const foldName = (name: string): string =>
  name
    .replace(/\0.*/s, "")
    .trim()
    .toLowerCase()
    .replace(/[. ]/g, "_")
    .split(/[[\]]/)
    .filter((step, index) => step && (index === 0 || !/^\d+$/.test(step)))
    .map((step) => `${step}[`)
    .join("");

/** Whether a value is an object whose members are sent as pairs of their own. */
export const isSpread = ({ style, explode, isJSON }: Serialization, kind: Kind): boolean =>
  style !== "deepObject" && explode && !isJSON && kind.types.has("object");

/** Whether a spread object takes the pairs that belong to nothing else. */
export const takesOthers = (kind: Kind): boolean => kind.isOpen || kind.names.size === 0;

export const lookalike = (where: string, original: string) =>
  refusal(400, "AMBIGUOUS_PARAMETER", `the ${where} has a name that could be taken for ${JSON.stringify(original)}`);

/** Collects the pairs of one parameter. */
class Collector {
  readonly parameter: Parameter;
  readonly kind: Kind;
  readonly isSpread: boolean;
  whole: Field | undefined;
  /** The last value that was sent under its own name, still encoded. */
  encoded = "";
  /** Whether its pairs so far had its name with brackets. */
  isBracketed: boolean | undefined;

  constructor(parameter: Parameter, kind: Kind) {
    this.parameter = parameter;
    this.kind = kind;
    this.isSpread = isSpread(parameter, kind);
    // An object with no members leaves no trace in the query.
    if (this.isSpread && parameter.required) this.whole = field();
  }

  /** Takes a pair that is named as the parameter's style has it. */
  claim(name: string, encoded: string): boolean {
    if (this.isSpread && this.kind.names.has(name)) {
      this.addMember(name, encoded);
    } else if (name === this.parameter.name) {
      this.#open(false).texts.push(decodeQuery(encoded));
      this.encoded = encoded;
    } else {
      return this.parameter.style === "deepObject" && this.#claimBracketed(name, encoded);
    }
    return true;
  }

  /** Takes `id[]`, `id[0][a]` or `filter[a]`, as SDKs write lists and objects whatever the style. */
  claimLeftover(name: string, encoded: string): boolean {
    const bracket = name.indexOf("[");
    if (bracket < 0 || this.parameter.isJSON) return false;
    const head = name.slice(0, bracket);
    if (this.isSpread && this.kind.names.has(head) && suits(name.slice(bracket), this.kind.child(head))) {
      return addNested(memberField(this.#open(false), head), name.slice(bracket), decodeQuery(encoded));
    }
    return suits(name.slice(this.parameter.name.length), this.kind) && this.#claimBracketed(name, encoded);
  }

  addMember(name: string, encoded: string): void {
    memberField(this.#open(false), name).texts.push(decodeQuery(encoded));
  }

  #claimBracketed(name: string, encoded: string): boolean {
    const own = this.parameter.name;
    return name.startsWith(`${own}[`) && addNested(this.#open(true), name.slice(own.length), decodeQuery(encoded));
  }

  /** Given both `id` and `id[]`, an origin reads only one, which alone might not pass. */
  #open(isBracketed: boolean): Field {
    const { name, style } = this.parameter;
    if (this.isBracketed === !isBracketed && style !== "deepObject") throw lookalike("query", name);
    this.isBracketed = isBracketed;
    this.whole ??= field();
    return this.whole;
  }
}

/** Whether the first brackets of a place are an index for a list, or a name for an object. */
const suits = (place: string, { types }: Kind) => types.has("object") || (types.has("array") && /^\[\d*\]/.test(place));

/** The field for each parameter that was sent: undefined if what was sent does not follow its style. */
export function readQuery(query: string, parameters: Parameter[], kindOf: (parameter: Parameter) => Kind) {
  const sent = new Map<Parameter, Field | undefined>();
  if (parameters.length === 0) return sent;
  const collectors = parameters.map((each) => new Collector(each, kindOf(each)));
  const refuseLookalike = lookalikeGuard("query", () =>
    collectors.flatMap(({ parameter, kind, isSpread }) => [parameter.name, ...(isSpread ? kind.names : [])]),
  );
  const others: [string, string][] = [];

  for (const [rawName, value] of splitPairs(query)) {
    for (const hidden of namesAfterSemicolons(`${rawName}=${value}`)) refuseLookalike(hidden);
    const name = decodeQuery(rawName);
    if (collectors.filter((each) => each.claim(name, value)).length > 0) continue;
    if (collectors.filter((each) => each.claimLeftover(name, value)).length > 0) continue;
    refuseLookalike(name);
    others.push([name, value]);
  }
  for (const each of collectors) {
    if (!each.isSpread || each.isBracketed || !takesOthers(each.kind)) continue;
    for (const [name, value] of others) each.addMember(name, value);
  }

  for (const { parameter, kind, whole, encoded } of collectors) {
    if (!whole) continue;
    const isStyled = isPlain(whole) && parameter.style !== "deepObject";
    sent.set(parameter, isStyled ? fromValues(whole.texts, parameter, kind, piecesOf(encoded, decodeQuery)) : whole);
  }
  return sent;
}

/** The query with each plus escaped in the values of these parameters, and of their members in brackets. */
export function escapePluses(query: string, parameters: Parameter[]): string {
  return query.replace(/[^&]+/g, (pair) => {
    const [rawName, value] = nameAndValue(pair);
    const isTheirs = ({ name }: Parameter) => `${decodeQuery(rawName)}[`.startsWith(`${name}[`);
    return value.includes("+") && parameters.some(isTheirs) ? `${rawName}=${value.replaceAll("+", "%2B")}` : pair;
  });
}

/** The query with bare commas in place of the escaped ones in the value of this name. */
export function unescapeCommas(query: string, name: string): string {
  return query.replace(/[^&]+/g, (pair) => {
    const [rawName, value] = nameAndValue(pair);
    return decodeQuery(rawName) === name ? `${rawName}=${value.replace(/%2C/gi, ",")}` : pair;
  });
}

/** Makes the function that refuses a name which some server would take for a checked one. */
export function lookalikeGuard(where: string, checkedNames: () => string[]): (name: string) => void {
  let checked: (readonly [string, string])[] | undefined;
  return (name) => {
    checked ??= checkedNames().map((original) => [original, foldName(original)] as const);
    const folded = foldName(name);
    const found = checked.find(([, other]) => folded && (folded.startsWith(other) || other.startsWith(folded)));
    if (found) throw lookalike(where, found[0]);
  };
}

/** The names that a server finds in a pair if it also parts pairs at a semicolon. */
function namesAfterSemicolons(pair: string): string[] {
  const [first = "", ...rest] = pair.split(";");
  const pieces = [...(first.includes("=") ? [] : [first]), ...rest.filter((piece) => piece.includes("="))];
  return pieces.map((piece) => new URLSearchParams(piece).keys().next().value ?? "");
}
