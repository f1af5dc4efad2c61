// The keywords whose verdict the engine asks for: those that were added to the instance, and the few standard ones that
// depend on a format's own functions or on JavaScript's arithmetic.

import { type Container, isObject } from "../json/value.js";
import { BUILT_IN_FORMATS, definitionOf, lacksOrder } from "./formats.js";
import { type Compiled, isData, type Rule, takesData } from "./listing.js";
import { unsupported } from "./options.js";
import type { Place } from "./place.js";
import type { Run } from "./run.js";
import type { Ajv, KeywordDefinition, KeywordFunction, SchemaContext, SchemaObject } from "./types.js";
import { writeAny } from "./write.js";

/** The widest object in which a `modifying` keyword's changes to other members are looked for, which takes a copy at each call. */
const MOST_SIBLINGS = 256;

/** Gives the verdict, or the reply of docs/abi.md where there is more to tell. */
export function callKeyword(run: Run, rule: Rule, argument: unknown, place: Place): boolean | string {
  const { keyword, definition, owner } = rule;
  if (!definition && keyword === "multipleOf") return isNearMultiple(place.value as number, argument, run.compiled.ajv);
  if (!definition) return passesFormat(rule, argument, place, run.compiled);

  const rootData = run.given?.rootData ?? run.data;
  const validate = (rule.compiled ?? definition.validate) as KeywordFunction;
  const { value, instancePath, holder, key } = place;
  const context = { instancePath, parentData: holder, parentDataProperty: key, rootData };
  const args =
    rule.compiled || definition.schema === false ? [value, context] : [argument, value, owner.schema, context];
  const before = definition.modifying && place.parent && isNarrow(holder) ? { ...holder } : undefined;
  validate.errors = null;
  const verdict: unknown = validate.apply(run.self, args);
  if (typeof (verdict as Promise<unknown> | undefined)?.then === "function") {
    throw new TypeError(`the keyword "${keyword}" is async; keywords must be synchronous`);
  }
  const valid = !!(definition.valid ?? verdict);
  const own = validate.errors as KeywordFunction["errors"];
  if (!valid && definition.errors !== false && own?.length) place.errors = [...own];
  if (!definition.modifying) return place.errors ? "null" : valid;

  if (key !== undefined) place.value = (holder as Container)[key];
  const siblings = before ? changedMembers(before, holder as Container, key) : {};
  return writeAny(run.compiled, [place.errors ? null : valid, place.value, siblings]);
}

function changedMembers(before: Container, after: Container, except: unknown): Container {
  const isChanged = (name: string) => name !== except && !Object.is(before[name], after[name]);
  const names = Object.keys({ ...before, ...after }).filter(isChanged);
  return Object.fromEntries(names.map((name) => [name, after[name]]));
}

const wideObjects = new WeakSet<object>();

function isNarrow(holder: unknown): holder is Container {
  if (!isObject(holder) || wideObjects.has(holder)) return false;
  return Object.keys(holder).length <= MOST_SIBLINGS || !wideObjects.add(holder);
}

const ARGUMENT_TYPES: Record<string, string> = { enum: "array", required: "array", uniqueItems: "boolean" };

/** Ajv's message for an argument from the data that will not do. */
export function complaintOf({ keyword, definition }: Rule, argument: unknown, ajv: Ajv): string | undefined {
  const schemaType = definition ? definition.schemaType : ARGUMENT_TYPES[keyword];
  const suits =
    hasSchemaType(argument, schemaType) && (!definition?.metaSchema || ajv.compile(definition.metaSchema)(argument));
  return suits ? undefined : `"${keyword}" keyword ${schemaType ? `must be ${schemaType}` : "is invalid"} ($data)`;
}

/** `multipleOfPrecision` is defined by the division of doubles. */
function isNearMultiple(value: number, divisor: unknown, { opts }: Ajv): boolean {
  const quotient = typeof divisor === "number" ? value / divisor : Number.NaN;
  return Math.abs(quotient - Math.round(quotient)) <= 10 ** -(opts.multipleOfPrecision as number);
}

const formatSchemas = new Map<string, SchemaObject>();

/** Judges `format` or a bound on it, where the format comes from the data or has a function for its order. */
function passesFormat({ keyword, owner }: Rule, argument: unknown, place: Place, compiled: Compiled): boolean {
  const { ajv } = compiled;
  const written = owner.schema.format;
  const format = isData(written) ? place.follow(written.$data).value : written;
  if (!ajv.opts.validateFormats || format === undefined) return true;
  if (typeof format !== "string") return false;
  const added = ajv.formats[format];
  if (!added && !BUILT_IN_FORMATS.has(format)) return !format || !ajv.opts.strictSchema;
  const compare = keyword !== "format" && added && definitionOf(added).compare;
  if (compare && typeof argument !== "string") return false;
  if (keyword !== "format" && lacksOrder(format, added)) return true;
  // The engine gives the verdict, by a schema that says no more than this keyword. An order is held to the same bound.
  const name = compare
    ? keyword.replace(/^format(.)/, (_, first: string) => first.toLowerCase())
    : `${keyword} ${format}`;
  if (!formatSchemas.has(name)) {
    const rule = keyword === "format" ? { format } : { format, [keyword]: { $data: "1/argument" } };
    formatSchemas.set(name, { properties: { value: compare ? { [name]: 0 } : rule } });
  }
  const value = compare ? compare(place.value, argument) : place.value;
  return compiled.assistant().compile(formatSchemas.get(name) as SchemaObject)({ value, argument });
}

function hasSchemaType(argument: unknown, schemaType: string | string[] = []): boolean {
  const types = [schemaType].flat();
  const type = Array.isArray(argument) ? "array" : argument === null ? "null" : typeof argument;
  return types.length === 0 || types.includes(type) || (types.includes("integer") && Number.isInteger(argument));
}

/** Checks a use of a keyword that was added, and calls its `compile`. Of a macro that is yet to be expanded, it gives the expansion. */
export function prepareKeyword(rule: Rule, ajv: Ajv): unknown {
  const { keyword, argument, owner } = rule;
  const { dependencies = [], schemaType, metaSchema, macro, compile } = rule.definition as KeywordDefinition;
  if (takesData(rule, ajv) || rule.role) return undefined;
  if (dependencies.some((other) => !Object.hasOwn(owner.schema, other)))
    throw new Error(`parent schema must have dependencies of ${keyword}: ${dependencies.join(",")}`);
  if (!hasSchemaType(argument, schemaType))
    throw new Error(`${keyword} value must be ${JSON.stringify([schemaType].flat())}`);
  const validate = metaSchema === undefined ? undefined : ajv.compile(metaSchema);
  if (validate && !validate(argument))
    throw new Error(
      `keyword "${keyword}" value is invalid at path "#${owner.path}": ${ajv.errorsText(validate.errors)}`,
    );
  // The rest of Ajv's third argument describes generated code, so reading it throws.
  const known: SchemaContext = { self: ajv, opts: ajv.opts, schema: owner.schema, baseId: owner.base };
  const context = new Proxy(known, {
    get(_, name) {
      if (typeof name === "symbol" || name in known) return Reflect.get(known, name);
      throw unsupported(`"${keyword}", a keyword that reads ${name} from its third argument`);
    },
  });
  if (macro) return macro.call(ajv, argument, owner.schema, context);
  rule.compiled = compile?.call(ajv, argument, owner.schema, context);
  return undefined;
}
