// An instance's keywords: Ajv's order of them, and those that have been added or removed.

import { unsupported } from "./options.js";
import type { KeywordDefinition, Options, SchemaObject } from "./types.js";

/** Ajv applies one group after another, each to the values of its type, and lists errors in that order. */
const GROUPS = {
  any: "$dynamicRef $recursiveRef $ref const enum not anyOf oneOf allOf if",
  number: "maximum minimum exclusiveMaximum exclusiveMinimum multipleOf format",
  string:
    "maxLength minLength pattern format formatMaximum formatMinimum formatExclusiveMaximum formatExclusiveMinimum",
  array: "maxItems minItems additionalItems prefixItems items contains uniqueItems unevaluatedItems",
  object: `maxProperties minProperties required propertyNames additionalProperties dependencies properties
    patternProperties dependentRequired dependentSchemas unevaluatedProperties discriminator`,
  integer: "",
  boolean: "",
  null: "",
  post: "errorMessage",
};

/** What ajv-formats and ajv-errors add as generated code. They are built in here. */
const FROM_PLUGINS = /^(?:errorMessage|format(?:Exclusive)?M(?:ax|in)imum)$/;

export class Keywords {
  readonly definitions = new Map<string, KeywordDefinition>();
  /** Those that the engine is not to read: the ones that were added or removed. */
  readonly #custom: Record<string, true> = Object.create(null);
  readonly #groups = new Map(Object.entries(GROUPS).map(([type, names]) => [type, [...(names.match(/\S+/g) ?? [])]]));
  readonly #isKnown: (keyword: string) => boolean;

  constructor(isKnown: (keyword: string) => boolean, { multipleOfPrecision }: Options) {
    this.#isKnown = isKnown;
    if (multipleOfPrecision) this.#custom.multipleOf = true;
  }

  isStandard(keyword: string): boolean {
    return (!this.#custom[keyword] || this.groupsOf(keyword).length > 0) && this.#isKnown(keyword);
  }

  groupsOf(keyword: string): string[] {
    return [...this.#groups.keys()].filter((type) => this.#groups.get(type)?.includes(keyword));
  }

  /** The members of a request that tell the engine all this. */
  forEngine(): SchemaObject {
    const ranks: Record<string, number[]> = Object.create(null);
    [...this.#groups.values()].forEach((names, group) => {
      for (const [index, name] of names.entries()) ranks[name] = [...(ranks[name] ?? []), (group << 16) + index];
    });
    return { groups: Object.keys(GROUPS), ranks, custom: this.#custom };
  }

  add(definition: KeywordDefinition): void {
    const { keyword, type = [], post, before, validate, compile, macro, implements: implied = [] } = definition;
    const [names, types] = [[keyword].flat(), [type].flat()];
    if ("code" in definition && names.every((name) => FROM_PLUGINS.test(name))) return;
    refuseUnsupported(definition);
    const wrong = types.find((each) => !this.#groups.has(each));
    if (wrong) throw new Error(`type must be JSONType or JSONType[]: ${wrong}`);
    const groups = post ? ["post"] : types.length > 0 ? types : ["any"];
    for (const name of names) {
      if (!/^[a-z_$][\w$:-]*$/i.test(name ?? "")) throw new Error(`Keyword ${name} has invalid name`);
      const isTaken = this.definitions.has(name) || (!FROM_PLUGINS.test(name) && this.isStandard(name));
      if (isTaken) throw new Error(`Keyword ${name} is already defined`);
      this.remove(name);
      this.definitions.set(name, definition);
      for (const group of validate || compile || macro ? groups : []) {
        const list = this.#groups.get(group) as string[];
        list.splice(before && list.includes(before) ? list.indexOf(before) : list.length, 0, name);
      }
    }
    for (const keyword of implied) this.add({ keyword });
  }

  remove(name: string): void {
    this.definitions.delete(name);
    this.#custom[name] = true;
    for (const list of this.#groups.values()) if (list.includes(name)) list.splice(list.indexOf(name), 1);
  }
}

function refuseUnsupported({ keyword, code, async, error, $dataError }: SchemaObject): void {
  if (code) throw unsupported(`"${keyword}", a keyword that generates code; define it by validate, compile or macro`);
  if (async) throw unsupported(`"${keyword}", an asynchronous keyword`);
  if ($dataError || error?.params || typeof error?.message === "function") {
    throw unsupported(`the error of "${keyword}", which generates code; give a string as its message`);
  }
}
