// Errors as Ajv words them. Programs match on these messages and parameters, so they are part of the interface.
// A keyword that is not named here gets the words that Ajv has for a custom one.

import { type Rule, takesData, typesOf } from "./listing.js";
import { HIDDEN, type Place } from "./place.js";
import type { Run } from "./run.js";
import type { ErrorObject, SchemaObject } from "./types.js";

/** What the operands `a` and `b` are depends on the rule. `via` is the last reference that was followed. */
interface Failure {
  rule: Rule & { known?: Known };
  via: Rule | undefined;
  place: Place;
  a: number;
  b: number;
  run: Run;
}

type Known = { via: Rule | undefined; schemaPath: string; words: Words };

type Words = (argument: SchemaObject[string], failure: Failure) => [message: string, params: ErrorObject["params"]];

function comparison(sign: string, verb = "must"): Words {
  return (limit) => [`${verb} be ${sign} ${limit}`, { comparison: sign, limit }];
}

function size(side: string, what: string): Words {
  return (limit) => [`must NOT have ${side} than ${limit} ${what}`, { limit }];
}

function ofName(message: string, parameter: string): Words {
  return (_, { a, run }) => [message, { [parameter]: run.placeAt(a).value }];
}

const tooManyItems: Words = (_, { a: limit }) => [`must NOT have more than ${limit} items`, { limit }];

const dependency: Words = (lists, { b, rule: { when: property = "" } }) => {
  const names = lists[property];
  const deps = names.join(", ");
  return [
    `must have ${names.length === 1 ? "property" : "properties"} ${deps} when property ${property} is present`,
    { property, missingProperty: names[b], depsCount: names.length, deps },
  ];
};

const WORDS: Record<string, Words> = {
  "false schema": () => ["boolean schema is false", {}],
  type(written, { a: isCollection, rule }) {
    const type = isCollection ? "object" : Array.isArray(written) ? typesOf(rule.owner.schema) : written;
    return [`must be ${type}`, { type }];
  },
  const: (allowedValue) => ["must be equal to constant", { allowedValue }],
  enum: (allowedValues) => ["must be equal to one of the allowed values", { allowedValues }],
  not: () => ["must NOT be valid", {}],
  anyOf: () => ["must match a schema in anyOf", {}],
  oneOf: (_, { a, b }) => ["must match exactly one schema in oneOf", { passingSchemas: a ? [a - 1, b - 1] : null }],
  if(_, { a }) {
    const failingKeyword = a === 1 ? "then" : "else";
    return [`must match "${failingKeyword}" schema`, { failingKeyword }];
  },
  maximum: comparison("<="),
  minimum: comparison(">="),
  exclusiveMaximum: comparison("<"),
  exclusiveMinimum: comparison(">"),
  multipleOf: (multipleOf) => [`must be multiple of ${multipleOf}`, { multipleOf }],
  maxLength: size("more", "characters"),
  minLength: size("fewer", "characters"),
  pattern: (pattern) => [`must match pattern "${pattern}"`, { pattern }],
  format: (format) => [`must match format "${format}"`, { format }],
  formatMaximum: comparison("<=", "should"),
  formatMinimum: comparison(">=", "should"),
  formatExclusiveMaximum: comparison("<", "should"),
  formatExclusiveMinimum: comparison(">", "should"),
  maxItems: size("more", "items"),
  minItems: size("fewer", "items"),
  items: tooManyItems,
  additionalItems: tooManyItems,
  unevaluatedItems: tooManyItems,
  contains(_, { rule: { owner } }) {
    const read = (keyword: string) => (owner.unknown.includes(keyword) ? undefined : owner.schema[keyword]);
    const [minContains = 1, maxContains] = [read("minContains"), read("maxContains")];
    const least = `must contain at least ${minContains}`;
    if (maxContains === undefined) return [`${least} valid item(s)`, { minContains }];
    return [`${least} and no more than ${maxContains} valid item(s)`, { minContains, maxContains }];
  },
  uniqueItems: (_, { a: i, b: j }) => [
    `must NOT have duplicate items (items ## ${j} and ${i} are identical)`,
    { i, j },
  ],
  maxProperties: size("more", "properties"),
  minProperties: size("fewer", "properties"),
  required(names, { b }) {
    const missingProperty = names === HIDDEN ? names : names[b];
    return [`must have required property '${missingProperty}'`, { missingProperty }];
  },
  propertyNames: ofName("property name must be valid", "propertyName"),
  additionalProperties: ofName("must NOT have additional properties", "additionalProperty"),
  unevaluatedProperties: ofName("must NOT have unevaluated properties", "unevaluatedProperty"),
  dependencies: dependency,
  dependentRequired: dependency,
  discriminator({ propertyName: tag }, { rule, place, run }) {
    const member = place.child(tag);
    const tagValue = rule.owner.meetsSecret ? member.shown(run.compiled.secrets) : member.value;
    if (typeof member.value !== "string") return [`tag "${tag}" must be string`, { error: "tag", tag, tagValue }];
    return [`value of tag "${tag}" must be in oneOf`, { error: "mapping", tag, tagValue }];
  },
};

/** What a rule's errors share, as long as the same reference leads to it. Ajv's path starts from that reference. */
function learn({ keyword, definition, owner }: Rule, via: Rule | undefined): Known {
  const start = via?.role === "inline" ? via.argument : "#";
  const message = definition?.error?.message ?? `must pass "${keyword}" keyword validation`;
  const words: Words = (!definition && WORDS[keyword]) || (() => [message, {}]);
  return { via, words, schemaPath: `${start}${owner.path.slice(via?.subschemas[0]?.path.length)}/${keyword}` };
}

export function errorOf(failure: Failure): ErrorObject {
  const { rule, via, place, a, b, run } = failure;
  const { keyword, owner } = rule;
  const { ajv, secrets } = run.compiled;
  if (!rule.known || rule.known.via !== via) rule.known = learn(rule, via);
  const { schemaPath, words } = rule.known;
  const asked = rule.definition || takesData(rule, ajv) ? run.placeAt(a) : undefined;
  const data = owner.meetsSecret ? place.shown(secrets) : place.value;
  let argument = asked?.argument ? asked.argument.shown(secrets, true) : rule.argument;
  if (owner.meetsSecret && data === HIDDEN && (keyword === "const" || keyword === "enum")) argument = HIDDEN;
  const said = typeof asked?.errors === "string" && b === 0 ? ([asked.errors, {}] as const) : words(argument, failure);
  const error: ErrorObject = {
    instancePath: place.instancePath,
    schemaPath,
    keyword,
    params: said[1],
    message: said[0],
  };
  if (!ajv.opts.messages) delete error.message;
  if (ajv.opts.verbose) Object.assign(error, { schema: rule.argument, parentSchema: owner.schema, data });
  if (place.propertyName !== undefined) error.propertyName = place.propertyName;
  return error;
}
