// The one walk over a compiled schema, for what Ajv asks of it beyond its meta-schema: in strict mode, and in any.

import { prepareKeyword } from "./custom.js";
import { BUILT_IN_FORMATS, lacksOrder } from "./formats.js";
import { type Compiled, isData, type Rule, type Subschema, typesOf } from "./listing.js";
import { unsupported } from "./options.js";
import type { SchemaObject } from "./types.js";

/** What is known of a value from the schemas on the way to it. */
interface Context {
  types: string[];
  declared: string[];
  conditional: boolean;
}

/** A subschema as it is met: its keywords that are in force, and the context before it and with it. */
interface Visit extends Subschema {
  standard: SchemaObject;
  around: Context;
  here: Context;
}

const NOTHING: Context = { types: [], declared: [], conditional: false };

const ANNOTATIONS = `$async $anchor $vocabulary title description deprecated readOnly writeOnly examples
  contentMediaType contentEncoding contentSchema`.split(/\s+/);

/** Whether Ajv knows a keyword in every draft, though it checks nothing. */
export const isAnnotation = (keyword: string) => ANNOTATIONS.includes(keyword);

/** In each of these, the first keyword does nothing without one of the others. */
const NEEDS = ["if then else", "then if", "else if", "minContains contains", "maxContains contains"].map((each) =>
  each.split(" "),
);

export function checkSchema(compiled: Compiled, isMeta: boolean): void {
  const seen = new Map<Subschema, string[]>();
  const pending: [Subschema, Context][] = [[compiled.subschemas[0], NOTHING]];
  for (const [subschema, around] of pending) {
    const { schema, unknown, rules } = subschema;
    const [way, ways] = [`${around.conditional} ${around.types}`, seen.get(subschema) ?? []];
    if (typeof schema === "boolean" || subschema.metaSchema || ways.includes(way)) continue;
    seen.set(subschema, [...ways, way]);
    if (ways.length === 0) checkRequirements(subschema, compiled);
    const standard: SchemaObject = {};
    for (const keyword in schema)
      if (schema[keyword] !== undefined && !unknown.includes(keyword)) standard[keyword] = schema[keyword];
    const types = standard.type ? typesOf(standard) : around.types;
    const here = { ...around, types, declared: [...around.declared, ...Object.keys(standard.properties ?? {})] };
    if (!isMeta) checkStrictly({ ...subschema, standard, around, here }, compiled);
    for (const rule of rules)
      rule.subschemas.forEach((inner, index) => void pending.push([inner, contextOf(rule, index, here)]));
  }
}

function contextOf({ keyword, role }: Rule, index: number, here: Context): Context {
  const mayFail = role === "branch" || role === "test" || (keyword === "if" && index === 0);
  const conditional = mayFail || (here.conditional && role !== "call");
  if (role === "part" || role === "branch") return { ...here, conditional };
  return { types: keyword === "propertyNames" ? ["string"] : [], declared: [], conditional };
}

function checkStrictly(visit: Visit, compiled: Compiled): void {
  const { opts, logger, formats } = compiled.ajv;
  for (const [option, complaintsOf] of STRICT_CHECKS) {
    for (const complaint of opts[option] ? complaintsOf(visit, compiled) : []) {
      if (opts[option] === true) throw new Error(`strict mode: ${complaint}`);
      logger.warn(`strict mode: ${complaint}`);
    }
  }
  const { format } = visit.standard;
  if (opts.validateFormats && format && !isData(format) && !BUILT_IN_FORMATS.has(format) && !formats[format]) {
    const complaint = `unknown format "${format}" ignored in schema at path "#${visit.path}"`;
    if (opts.strictSchema) throw new Error(complaint);
    logger.warn(complaint);
  }
}

const STRICT_CHECKS = [
  ["strictSchema", ignoredParts],
  ["strictTypes", looseTypes],
  ["strictTuples", openTuples],
  ["strictRequired", undeclaredNames],
] as const;

const allowsAll = ({ schema, rules }: Subschema) => (schema as unknown) !== false && rules.length === 0;

function* ignoredParts({ schema, standard, unknown, rules, around }: Visit, compiled: Compiled) {
  const { keywords, ajv, subschemas } = compiled;
  for (const keyword of unknown) {
    const isKnown = isAnnotation(keyword) || keywords.definitions.has(keyword);
    if (!isKnown && !rules.some((rule) => rule.keyword === keyword)) yield `unknown keyword: "${keyword}"`;
  }
  for (const [keyword = "", ...needed] of NEEDS) {
    if (keyword in standard && !needed.some((other) => other in standard))
      yield `"${keyword}" without "${needed.join('" and "')}" is ignored`;
  }
  if ("additionalItems" in standard && !Array.isArray(standard.items))
    yield '"additionalItems" is ignored when "items" is not an array of schemas';
  if (ajv.opts.useDefaults && schema === subschemas[0].schema && rules.length > 0 && "default" in standard)
    yield "default is ignored in the schema root";
  for (const { subschemas } of rules.filter(({ keyword }) => around.conditional && keyword === "default"))
    for (const { path } of subschemas) yield `default is ignored for: #${path}`;
  if (ajv.opts.allowMatchingProperties || !standard.properties) return;
  // Ajv skips patterns that only allow their names, as in `"^x-": {}`.
  if (rules.every((rule) => rule.keyword !== "patternProperties" || rule.subschemas.every(allowsAll))) return;
  for (const pattern of Object.keys(standard.patternProperties ?? {})) {
    const matches = compiled.assistant().compile({ pattern });
    for (const name of Object.keys(standard.properties))
      if (matches(name)) yield `property ${name} matches pattern ${pattern} (use allowMatchingProperties)`;
  }
}

const among = (types: string[], type: string) =>
  types.includes(type) || (type === "integer" && types.includes("number"));

function* looseTypes({ schema, standard, rules, path, around, here }: Visit, { keywords, ajv }: Compiled) {
  const [own, at] = [typesOf(standard), `at "#${path}" (strictTypes)`];
  for (const type of own)
    if (around.types.length > 0 && !among(around.types, type))
      yield `type "${type}" not allowed by context "${around.types}" ${at}`;
  if (own.filter((type) => type !== "null").length > 1 && !ajv.opts.allowUnionTypes)
    yield `use allowUnionTypes to allow union type keyword ${at}`;
  for (const keyword of new Set(rules.map((rule) => rule.keyword))) {
    const needed = keywords.groupsOf(keyword).filter((group) => group !== "any" && group !== "post");
    if (keyword in schema && needed.length > 0 && !here.types.some((type) => among(needed, type)))
      yield `missing type "${needed}" for keyword "${keyword}" ${at}`;
  }
}

function* openTuples({ standard, path }: Visit) {
  const [keyword, rest] = standard.prefixItems ? ["prefixItems", "items"] : ["items", "additionalItems"];
  if (!Array.isArray(standard[keyword])) return;
  const { length } = standard[keyword];
  if (length === standard.minItems && (length === standard.maxItems || standard[rest] === false)) return;
  yield `"${keyword}" is ${length}-tuple, but minItems or maxItems/${rest} are not specified or different at path "#${path}"`;
}

function* undeclaredNames({ standard: { required }, here, path }: Visit) {
  for (const name of Array.isArray(required) ? required : [])
    if (!here.declared.includes(name))
      yield `required property "${name}" is not defined at "#${path}" (strictRequired)`;
}

function checkRequirements({ schema, unknown, rules }: Subschema, { ajv, subschemas: [root] }: Compiled): void {
  const { $async, nullable, format, pattern = "", patternProperties = {} } = schema;
  if (unknown.includes("id")) throw unsupported('the keyword "id"; use "$id"');
  if ($async && !root.schema.$async) throw new Error("async schema in sync schema");
  if (nullable !== undefined && !schema.type) throw new Error('"nullable" cannot be used without "type"');
  if (nullable === false && typesOf(schema).includes("null")) throw new Error("type: null contradicts nullable: false");
  // Without Unicode mode these stand for plain letters, and the core has no such reading.
  for (const each of ajv.opts.unicodeRegExp === false ? [pattern, ...Object.keys(patternProperties)] : [])
    if (/\\[pPu]\{/.test(each)) throw unsupported(`the pattern "${each}" with unicodeRegExp: false`);
  for (const rule of rules) {
    if (rule.definition) prepareKeyword(rule, ajv);
    else if (rule.keyword === "discriminator") checkDiscriminator(rule);
    else if (/^format./.test(rule.keyword)) {
      if (format === undefined) throw new Error(`parent schema must have dependencies of ${rule.keyword}: format`);
      if (ajv.opts.validateFormats && lacksOrder(format, ajv.formats[format]))
        throw new Error(`"${rule.keyword}": format "${format}" does not define "compare" function`);
    }
  }
}

function checkDiscriminator({ argument: { propertyName: name, mapping }, owner, subschemas }: Rule): void {
  const refuse = (why: string) => new Error(`discriminator: ${why}`);
  if (typeof name !== "string") throw refuse("requires propertyName");
  if (mapping) throw refuse("mapping is not supported");
  if (subschemas.length === 0) throw refuse("requires oneOf keyword");
  const seen = new Set<string>();
  for (const { rules, schema } of subschemas) {
    const branch = (rules.length === 1 && rules[0]?.keyword === "$ref" && rules[0].subschemas[0]?.schema) || schema;
    const tag = branch.properties?.[name];
    const values = tag?.const ? [tag.const] : tag?.enum;
    if (!values) throw refuse(`each schema of oneOf must have "properties/${name}", with "const" or "enum"`);
    if (![owner.schema, branch].some(({ required }) => required?.includes(name)))
      throw refuse(`"${name}" must be required`);
    for (const value of values) {
      if (typeof value !== "string" || seen.has(value)) throw refuse(`"${name}" values must be unique strings`);
      seen.add(value);
    }
  }
}
