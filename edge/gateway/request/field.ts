// Turns the text of parameters and form fields into JSON text for the validator. Unlike decodeForm, it tidies nothing,
// because the origin gets the original: " 5" is not a number, and an empty field is not an absent one. Numbers are
// never parsed, so they stay exact.

import { pointerOf } from "../../../js/json/pointer.js";
import { isJSONText } from "../../../js/json/text.js";
import type { Key } from "../../../js/json/value.js";
import type { Problem } from "../../middleware/refusal.js";
import type { Kind } from "./kind.js";

/** What was sent for one place in the data. */
export interface Field {
  texts: string[];
  members: Map<string, Field>;
  /** The items sent as `[][name]`, which have no index. */
  appended?: Field[];
  /** A list, however few its items. */
  isList?: boolean;
  /** Its name may be sent only once, even for a list. */
  isSingle?: boolean;
  /** The text is meant as JSON. */
  isJSON?: boolean;
  /** A second reading that may pass in its place. */
  or?: Field;
  /** A second reading that must pass too, since origins differ. */
  and?: Field;
  /** Set if all of its commas were escaped: how an origin reads it that splits before it decodes. */
  unsplit?: Field;
  /** How it was read, if that may surprise whoever is told of its problems. */
  note?: string;
}

export const field = (texts: string[] = []): Field => ({ texts, members: new Map() });

export function memberField({ members }: Field, name: string): Field {
  const member = members.get(name) ?? field();
  members.set(name, member);
  return member;
}

/** The most pairs of brackets in a name. */
export const maxSteps = 33;

const placePattern = new RegExp(`^(\\[[^[\\]]*\\]){0,${maxSteps}}$`);

/** Adds a value at a place written as `[a][0]`, `[a][]` or `[][a]`. False if it is not so written. */
export function addNested(root: Field, place: string, text: string): boolean {
  if (!placePattern.test(place)) return false;
  const steps = place ? place.slice(1, -1).split("][") : [];
  let target = root;
  for (const [index, step] of steps.entries()) {
    if (step) target = memberField(target, step);
    else if (index === steps.length - 1) target.isList = true;
    else target = itemFor(target, steps.slice(index + 1));
  }
  target.texts.push(text);
  return true;
}

/** As Rack reads `items[][price]`: the last item takes the value, unless it has one at that place already. */
function itemFor(list: Field, steps: string[]): Field {
  list.appended ??= [];
  const last = list.appended.at(-1);
  if (last && !steps.reduce((parent: Field | undefined, step) => parent?.members.get(step), last)) return last;
  const item = field();
  list.appended.push(item);
  return item;
}

/** Whether the field was sent under its name alone, with no brackets. */
export const isPlain = ({ texts, members, appended, isList }: Field): boolean =>
  texts.length > 0 && members.size === 0 && !appended && !isList;

export const problem = (path: Key[], code: string, message: string): Problem => ({
  code,
  keyword: "",
  message,
  path,
  pointer: pointerOf(path),
});

/** Whether a problem is at or below a member or an item that one of the pointers names. */
export const isWithin = (pointers: Set<string>, { path }: Problem): boolean =>
  path.some((_, index) => pointers.has(pointerOf(path.slice(0, index + 1))));

/** An item's problem, as one of its list. */
export const inItem = (index: number, own: Problem): Problem => ({
  ...own,
  path: [index, ...own.path],
  pointer: pointerOf([index]) + own.pointer,
});

/** The points on which origins differ, as bits. */
enum Doubt {
  /** Whether "12" is a number or a string, where the schema names no type. */
  Untyped = 1,
  /** Whether an escaped comma separates items. */
  Comma = 2,
}

/** The second readings that a schema may allow, as bits. */
enum Alternative {
  /** "12" is a string rather than a number, or an escaped comma is data. */
  Text = 1,
  /** A lone value is a list of one item. */
  List = 2,
}

/** Judges a field. Where the schema allows several readings, any may pass. Where it leaves the choice to the origin, all must. */
export function judge(root: Field, kind: Kind, validate: (json: string) => Problem[]): Problem[] {
  const verdicts = new Map<string, Problem[]>();
  let alternatives = 0;
  const firstProblems = (preferred: number) => {
    for (let choices = 0, doubts = 0; choices <= doubts; choices++) {
      const reading = new Reading(preferred, choices);
      const json = reading.write(root, kind, []);
      alternatives |= reading.alternatives;
      const problems = reading.problems.length > 0 ? reading.problems : (verdicts.get(json) ?? validate(json));
      verdicts.set(json, problems);
      if (problems.length > 0) return problems;
      doubts |= reading.doubts;
    }
    return [];
  };
  const problems = firstProblems(0);
  for (let preferred = 1; problems.length > 0 && preferred <= alternatives; preferred++) {
    if (firstProblems(preferred).length === 0) return [];
  }
  return problems;
}

// An integer must be spelled as one: parseInt reads "1e3" as 1, and some parsers read "010" as 8.
const integer = /^-?(0|[1-9]\d*)$/;
const number = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

class Reading {
  readonly problems: Problem[] = [];
  /** The doubts that it has met. */
  doubts = 0;
  /** The alternatives that it has met. */
  alternatives = 0;
  /** The alternatives that it takes. */
  readonly #preferred: number;
  /** The doubts in which it takes the text as it stands. */
  readonly #choices: number;

  constructor(preferred: number, choices: number) {
    this.#preferred = preferred;
    this.#choices = choices;
  }

  #prefers(alternative: Alternative): boolean {
    this.alternatives |= alternative;
    return (this.#preferred & alternative) > 0;
  }

  #takesAsText(doubt: Doubt): boolean {
    this.doubts |= doubt;
    return (this.#choices & doubt) > 0;
  }

  write(given: Field, kind: Kind, path: Key[]): string {
    if (given.or && this.#prefers(Alternative.Text)) return this.write(given.or, kind, path);
    if (given.and && this.#takesAsText(Doubt.Comma)) return this.write(given.and, kind, path);
    const { texts, members, appended, isList, isSingle, isJSON } = given;
    const takesList = kind.types.has("array");
    const isIndexed = takesList && [...members.keys()].every((key) => /^\d+$/.test(key));
    const count = texts.length + (isIndexed ? members.size : Math.min(members.size, 1));
    const notations = [texts.length, members.size, appended?.length].filter(Boolean).length;
    if ((count > 1 && (isSingle || (!takesList && kind.isDescribed))) || notations > 1) {
      this.problems.push(problem(path, "REPEATED_PARAMETER", "must be given only once"));
      return "null";
    }
    const [text] = texts;
    const leaf = (item: string, of: Kind) => (isJSON ? this.#embed(item, path) : this.#scalar(item, of));
    const isLone = text !== undefined && count === 1 && !isList;
    if (isLone && (isSingle || !takesList || (kind.isScalar && !this.#prefers(Alternative.List))))
      return leaf(text, kind);
    if (text !== undefined || isList) return `[${texts.map((item, index) => leaf(item, kind.child(index)))}]`;

    if (appended || (isIndexed && members.size > 0)) {
      const items = appended ?? [...members].sort(([a], [b]) => Number(a) - Number(b)).map(([, item]) => item);
      return `[${items.map((item, index) => this.write(item, kind.child(index), [...path, index]))}]`;
    }
    const write = ([name, member]: [string, Field]) =>
      `${JSON.stringify(name)}:${this.write(member, kind.child(name), [...path, name])}`;
    return `{${[...members].map(write)}}`;
  }

  #scalar(text: string, { types }: Kind): string {
    const isBoolean = text === "true" || text === "false";
    if (types.size === 0 && (isBoolean || number.test(text))) {
      return this.#takesAsText(Doubt.Untyped) ? JSON.stringify(text) : text;
    }
    const isTyped =
      (isBoolean && types.has("boolean")) ||
      (types.has("number") ? number.test(text) : types.has("integer") && integer.test(text));
    return isTyped && !(types.has("string") && this.#prefers(Alternative.Text)) ? text : JSON.stringify(text);
  }

  // The text goes in as it is, so it must be one whole value, or it could close the brackets around it.
  #embed(text: string, path: Key[]): string {
    if (!isJSONText(text)) this.problems.push(problem(path, "INVALID_CONTENT", "must be JSON"));
    return text;
  }
}
