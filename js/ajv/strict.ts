// The one walk over a compiled schema, for what Ajv asks of it beyond its meta-schema: in strict mode, and in any.

import { prepareKeyword } from "./custom.js";
import { BUILT_IN_FORMATS, lacksOrder } from "./formats.js";
import { type Compiled, isData, type Rule, type Subschema, typesOf } from "./listing.js";
import { unsupported } from "./options.js";
import type { SchemaObject } from "./types.js";

/** What the schemas around a subschema, or it with them, say of the same value. */
interface Around {
  types: string[];
  declared: string[];
  conditional: boolean;
}

const NOTHING: Around = { types: [], declared: [], conditional: false };

const ANNOTATIONS = `$async $anchor $vocabulary title description deprecated readOnly writeOnly examples
  contentMediaType contentEncoding contentSchema`.split(/\s+/);

/** Whether Ajv knows a keyword in every draft, though it checks nothing. */
export const isAnnotation = (keyword: string) => ANNOTATIONS.includes(keyword);

/** In each of these, the first keyword does nothing without one of the others. */
const NEEDS = ["if then else", "then if", "else if", "minContains contains", "maxContains contains"];

export function checkSchema(compiled: Compiled, isMeta: boolean): void {
  const seen = new Map<Subschema, string[]>();
  const pending: [Subschema, Around][] = [[compiled.subschemas[0], NOTHING]];
  for (const [subschema, around] of pending) {
    const { schema, unknown, rules } = subschema;
    const ways = seen.get(subschema) ?? [];
    if (typeof schema === "boolean" || subschema.metaSchema || ways.includes(`${around.conditional} ${around.types}`))
      continue;
    seen.set(subschema, [...ways, `${around.conditional} ${around.types}`]);
    if (ways.length === 0) checkRequirements(subschema, compiled);
    const standard = Object.fromEntries(
      Object.entries(schema).filter(([keyword, value]) => value !== undefined && !unknown.includes(keyword)),
    );
    const types = typesOf(standard).length > 0 ? typesOf(standard) : around.types;
    const here = { ...around, types, declared: [...around.declared, ...Object.keys(standard.properties ?? {})] };
    if (!isMeta) checkStrictly(subschema, standard, around, here, compiled);
    for (const { keyword, subschemas, role } of rules) {
      subschemas.forEach((inner, index) => {
        const mayFail = role === "branch" || role === "test" || (keyword === "if" && index === 0);
        const known =
          keyword === "propertyNames" ? { types: ["string"] } : role === "part" || role === "branch" ? here : {};
        pending.push([
          inner,
          { ...NOTHING, ...known, conditional: mayFail || (around.conditional && role !== "call") },
        ]);
      });
    }
  }
}

function checkStrictly(subschema: Subschema, standard: SchemaObject, around: Around, here: Around, compiled: Compiled) {
  const { keywords, assistant, subschemas, ajv } = compiled;
  const { opts, logger } = ajv;
  const { schema, unknown, rules } = subschema;
  const location = `#${subschema.path}`;
  const complain = (complaint: string, strictness = opts.strictSchema) => {
    if (strictness === true) throw new Error(`strict mode: ${complaint}`);
    if (strictness) logger.warn(`strict mode: ${complaint}`);
  };
  const complainOf = (option: "strictTypes" | "strictRequired", complaint: string) =>
    complain(`${complaint} at "${location}" (${option})`, opts[option]);

  for (const keyword of unknown) {
    const isKnown = isAnnotation(keyword) || keywords.definitions.has(keyword);
    if (!isKnown && !rules.some((rule) => rule.keyword === keyword)) complain(`unknown keyword: "${keyword}"`);
  }
  for (const [keyword = "", ...needed] of NEEDS.map((each) => each.split(" "))) {
    if (keyword in standard && !needed.some((other) => other in standard))
      complain(`"${keyword}" without "${needed.join('" and "')}" is ignored`);
  }
  if ("additionalItems" in standard && !Array.isArray(standard.items))
    complain('"additionalItems" is ignored when "items" is not an array of schemas');
  if (opts.useDefaults && subschema === subschemas[0] && schema.default !== undefined)
    complain("default is ignored in the schema root");
  for (const { keyword, subschemas } of around.conditional ? rules : [])
    for (const { path } of keyword === "default" ? subschemas : []) complain(`default is ignored for: #${path}`);
  const { properties, patternProperties, required, format } = standard;
  const mindsMatches = opts.strictSchema && !opts.allowMatchingProperties && properties && patternProperties;
  for (const pattern of mindsMatches ? Object.keys(patternProperties) : []) {
    const matching = { pattern };
    for (const name of Object.keys(properties).filter((name) => assistant().validate(matching, name)))
      complain(`property ${name} matches pattern ${pattern} (use allowMatchingProperties)`);
  }

  const own = typesOf(standard);
  const among = (types: string[], type: string) =>
    types.includes(type) || (type === "integer" && types.includes("number"));
  for (const type of around.types.length > 0 ? own : [])
    if (!among(around.types, type))
      complainOf("strictTypes", `type "${type}" not allowed by context "${around.types}"`);
  if (own.filter((type) => type !== "null").length > 1 && !opts.allowUnionTypes)
    complainOf("strictTypes", "use allowUnionTypes to allow union type keyword");
  for (const keyword of new Set(opts.strictTypes ? rules.map((rule) => rule.keyword) : [])) {
    const needed = keywords.groupsOf(keyword).filter((group) => group !== "any" && group !== "post");
    if (keyword in schema && needed.length > 0 && !here.types.some((type) => among(needed, type)))
      complainOf("strictTypes", `missing type "${needed}" for keyword "${keyword}"`);
  }

  const [tuple, rest] = standard.prefixItems ? ["prefixItems", "items"] : ["items", "additionalItems"];
  const length = Array.isArray(standard[tuple]) && standard[tuple].length;
  if (
    length !== false &&
    (length !== standard.minItems || (length !== standard.maxItems && standard[rest] !== false))
  ) {
    const lack = `minItems or maxItems/${rest} are not specified or different`;
    complain(`"${tuple}" is ${length}-tuple, but ${lack} at path "${location}"`, opts.strictTuples);
  }
  for (const name of opts.strictRequired && Array.isArray(required) ? required : [])
    if (!here.declared.includes(name)) complainOf("strictRequired", `required property "${name}" is not defined`);
  if (opts.validateFormats && format && !isData(format) && !BUILT_IN_FORMATS.has(format) && !ajv.formats[format]) {
    const complaint = `unknown format "${format}" ignored in schema at path "${location}"`;
    if (opts.strictSchema) throw new Error(complaint);
    logger.warn(complaint);
  }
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
