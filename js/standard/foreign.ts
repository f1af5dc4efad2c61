// Refuses what cannot be compiled as JSON Schema. Written as JSON, another library's schema loses the rules that are
// code, and most other objects have few keywords or none, so that nearly every document would pass.

import { notASchema } from "../engine/schema-error.js";
import type { Warning } from "../engine/types.js";
import { step } from "../json/pointer.js";
import { isObject, type JSONObject, tagOf } from "../json/value.js";
import { isPlain, judgeOf, standardOf } from "./judges.js";

interface Reason {
  message: string;
  mend: string;
}

const ITSELF = "pass the schema itself, or its JSON text";
const CONVERT = "convert it to JSON Schema first";
const ALONE = "pass the JSON Schema itself, or give this schema alone to compile()";
const COMPILE_TYPEBOX = "pass the JSON Schema itself, or give compile() what TypeBox's own Compile makes of the type";

/** The kinds of TypeBox 0.34 that are JSON Schema. Any other is a JavaScript type, or has its check in a registry. */
const TYPEBOX_KINDS =
  /^(?:Any|Array|Boolean|Import|Integer|Intersect|Literal|Never|Not|Null|Number|Object|Record|Ref|String|TemplateLiteral|This|Tuple|Union|Unknown|Unsafe)$/;

const MEND_BY_VENDOR = new Map([
  ["zod", 'use "zod" 4.2 or later, not "zod/mini", or z.toJSONSchema(schema); for Zod 3, use zod-to-json-schema'],
  ["valibot", "wrap it in toStandardJsonSchema() of @valibot/to-json-schema"],
  ["wasmschema", "build it with --json-schema"],
]);

const MEND_BY_KIND = new Map([
  ["Promise", "await it first"],
  ["Module", "pass its default export"],
  ["Response", "pass what its text() gives"],
  ["Map", "use a plain object, such as Object.fromEntries() gives"],
]);

/** By these, a library that is older than Standard Schema is known. */
const VALIDATING_METHODS = ["safeParse", "parse", "validate", "validateSync", "check", "decode", "validator"];

// The core cannot say where an object holds subschemas, since a promise or a Map is gone once it is JSON, and a Date is
// good as a `default`. Under a keyword that is missing here, a stray object is written as JSON has it.
const HOLDS_SCHEMAS =
  /^(?:(?:additional|unevaluated)(?:Items|Properties)|(?:all|any|one)Of|contains|contentSchema|if|then|else|items|not|prefixItems|propertyNames)$/;
const HOLDS_NAMED_SCHEMAS = /^(?:\$defs|definitions|dependencies|dependentSchemas|patternProperties|properties)$/;

/** An instance of a class is taken for JSON Schema only if it has one of these, or holds subschemas. */
const COMMON_KEYWORDS = /^(?:\$schema|\$ref|type|enum|const|required)$/;

/** The JSON Schema that a value is or gives. `name` and `uri` say which document it is, as a fault does. */
export function toJSONSchema(given: unknown, name: string, uri: string): unknown {
  const converter = whyJudged(given) ? undefined : standardOf(given)?.jsonSchema;
  const schema = converter ? writtenBy(() => converter.input({ target: "draft-2020-12" }), name, uri) : given;
  for (const { object, role, pointer } of objectsIn(schema)) {
    // A reference may lead anywhere, so a library's schema is refused under any keyword.
    const reason = whyLibrary(object) ?? (Array.isArray(object) ? undefined : WHY_NOT[role]?.(object));
    if (reason) throw notASchema({ location: `${name}#${pointer}`, uri, ...reason });
  }
  return schema;
}

/** The JSON Schema that a library writes. */
export function writtenBy(write: () => unknown, name: string, uri: string): unknown {
  try {
    const schema = write();
    // Not every library says which draft it wrote, and the `dialect` option must not decide that.
    return isObject(schema) ? { $schema: "https://json-schema.org/draft/2020-12/schema", ...schema } : schema;
  } catch (cause) {
    const message = `its library cannot write it as JSON Schema (${(cause as Error | undefined)?.message ?? cause})`;
    throw notASchema({ location: `${name}#`, uri, message, mend: "use only types that JSON has" }, { cause });
  }
}

/** TypeBox keeps the checks of custom formats in a registry, so a format of its types may not go unchecked. */
export function refuseTypeBoxFormats(schemas: unknown[], warnings: readonly Warning[]): void {
  const unknown = warnings.find(({ code }) => code === "UNKNOWN_FORMAT");
  if (unknown && [...objectsIn(schemas)].some(({ object }) => typeBoxKind(object) && object.format)) {
    throw notASchema({ ...unknown, mend: `give a function for it in \`formats\`, ${COMPILE_TYPEBOX}` });
  }
}

/** What is due at a place: a schema or a list of them, schemas by name, or anything else. */
type Role = "schema" | "named" | "other";

const WHY_NOT = { schema: whyNoSchema, named: whyForeign, other: undefined };

function roleOf(key: string, holder: object, role: Role): Role {
  if (role === "other") return role;
  if (role === "named" || Array.isArray(holder) || HOLDS_SCHEMAS.test(key)) return "schema";
  return HOLDS_NAMED_SCHEMAS.test(key) ? "named" : "other";
}

/** Each object and function that is reached from the root, once for each role that it has. */
function* objectsIn(root: unknown): Generator<{ object: JSONObject; role: Role; pointer: string }> {
  const seen = { schema: new Set(), named: new Set(), other: new Set() };
  const pending = Object(root) === root ? [{ object: root as JSONObject, role: "schema" as Role, pointer: "" }] : [];
  for (const found of pending) {
    const { object, role, pointer } = found;
    if (seen[role].has(object)) continue;
    seen[role].add(object);
    yield found;
    for (const key of givesJSON(object) ? [] : Object.keys(object)) {
      const child = object[key] as JSONObject;
      if (Object(child) === child)
        pending.push({ object: child, role: roleOf(key, object, role), pointer: pointer + step(key) });
    }
  }
}

function givesJSON(value: unknown): boolean {
  return typeof value === "object" && typeof (value as JSONObject).toJSON === "function";
}

function whyJudged(value: unknown): Reason | undefined {
  const vendor = judgeOf(value)?.vendor ?? standardOf(value)?.judgedBy;
  if (vendor === undefined) return undefined;
  return { message: `${vendor} judges this schema by its own code, which cannot run here`, mend: ALONE };
}

/** Why an object of another library cannot stand in a JSON Schema. */
export function whyLibrary(value: JSONObject): Reason | undefined {
  const standard = standardOf(value);
  if (!standard) return whyJudged(value) ?? whyTypeBox(value) ?? (isPlain(value) ? whyCopied(value) : undefined);
  const { vendor = "another library", jsonSchema } = standard;
  if (!jsonSchema) {
    return { message: `this schema of ${vendor} gives no JSON Schema`, mend: MEND_BY_VENDOR.get(vendor) ?? CONVERT };
  }
  const mend = "pass the JSON Schema itself, or give this one in options.schemas and use $ref";
  return whyJudged(value) ?? { message: `a schema of ${vendor} cannot stand inside JSON Schema`, mend };
}

/** A spread such as `{ ...schema }` keeps a library's own members, `type` among them, and loses the methods that judge. */
function whyCopied({ type, def, $_root, internalTests }: JSONObject): Reason | undefined {
  const isZod =
    isObject(def) && typeof def.type === "string" && (def.type === type || "check" in def || "checks" in def);
  const vendor = (isZod && "zod") || ($_root && "joi") || (internalTests && typeof type === "string" && "yup");
  if (typeof vendor !== "string") return undefined;
  const mend = "pass the schema as it is, or spread the JSON Schema that its library writes";
  return { message: `this copy of a schema of ${vendor} has lost its rules`, mend };
}

const OLD_KIND = Symbol.for("TypeBox.Kind");
const OLD_TRANSFORM = Symbol.for("TypeBox.Transform");

const typeBoxKind = (type: Record<PropertyKey, unknown>) => type["~kind"] ?? type[OLD_KIND];

/** A TypeBox type is JSON Schema, apart from what it holds as code. */
function whyTypeBox(type: Record<PropertyKey, unknown>): Reason | undefined {
  const oldKind = type[OLD_KIND];
  const code =
    (Array.isArray(type["~refine"]) && "Refine") ||
    (Object(type["~codec"]).decode && "Codec") ||
    (type[OLD_TRANSFORM] && "Transform") ||
    (typeBoxKind(type) && type.pattern instanceof RegExp && "RegExp") ||
    (typeof oldKind === "string" && !TYPEBOX_KINDS.test(oldKind) && oldKind);
  return code
    ? { message: `TypeBox's ${code} is code, which JSON Schema cannot hold`, mend: COMPILE_TYPEBOX }
    : undefined;
}

/** Why an object is no JSON at all. */
function whyForeign(value: object): Reason | undefined {
  const thenable = typeof (value as JSONObject).then === "function";
  const kind = thenable ? "Promise" : tagOf(value);
  if (kind === "Object" || (kind !== "URL" && kind !== "Date" && givesJSON(value))) return undefined;
  return { message: `a ${kind} is not a schema`, mend: MEND_BY_KIND.get(kind) ?? ITSELF };
}

/** Why an object cannot stand in a schema's own place. */
function whyNoSchema(value: object): Reason | undefined {
  const members = value as JSONObject;
  const foreign = whyForeign(value);
  if (foreign || isPlain(value)) return foreign;
  const instance = `an instance of ${value.constructor?.name || "a class"}`;
  if (VALIDATING_METHODS.some((method) => typeof members[method] === "function")) {
    return { message: `${instance} is another library's validator, and gives no JSON Schema`, mend: CONVERT };
  }
  const isKeyword = (key: string) => COMMON_KEYWORDS.test(key) || roleOf(key, value, "schema") !== "other";
  if (givesJSON(value) || Object.keys(value).some(isKeyword)) return undefined;
  return { message: `${instance} is not a schema`, mend: ITSELF };
}
