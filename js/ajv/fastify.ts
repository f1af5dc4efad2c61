import { schemaText } from "./compile.js";
import { unsupported } from "./options.js";
import type { StandIn } from "./stand-in.js";
import type { AjvClass, AnySchema, Options, SchemaObject } from "./types.js";

/** What Fastify gives its own Ajv. */
const DEFAULTS: Options = { coerceTypes: "array", useDefaults: true, removeAdditional: true, addUsedSchema: false };

/**
 * Makes the `buildValidator` of Fastify's `schemaController.compilersFactory`. It reads the server's `ajv` option as
 * Fastify's own does. Fastify's type for it names Ajv's internals, so its result is left untyped.
 */
// biome-ignore lint/suspicious/noExplicitAny: as above
export function fastifyValidator(Ajv: AjvClass): (shared: any, options?: SchemaObject) => any {
  return (shared: Record<string, AnySchema>, { mode, customOptions, plugins = [], onCreate }: SchemaObject = {}) => {
    if (mode === "JTD") throw unsupported("JSON Type Definition");
    const ajv = new Ajv({ ...DEFAULTS, ...customOptions });
    for (const entry of plugins) {
      const [plugin, options] = Array.isArray(entry) ? entry : [entry];
      plugin(ajv, options);
    }
    onCreate?.(ajv);
    ajv.addSchema(Object.values(shared));
    return ({ schema, httpPart }: { schema: SchemaObject; httpPart?: string }) =>
      (schema.$id && ajv.getSchema(schema.$id)) ||
      ajv.compile(httpPart === "headers" ? withSmallNames(schema, ajv as StandIn) : schema);
  };
}

const small = (name: unknown) => (typeof name === "string" ? name.toLowerCase() : name);
const smallIn = (value: unknown) => (Array.isArray(value) ? value.map(small) : small(value));

/** Headers arrive in small letters. Fastify respells their schema only for its own validator. */
function withSmallNames(given: SchemaObject, ajv: StandIn): AnySchema {
  const copy = JSON.parse(schemaText(given));
  const { subschemas, rules } = ajv.listing(copy);
  const ofNames = new Set(rules.flatMap(({ keyword, subschemas }) => (keyword === "propertyNames" ? subschemas : [])));
  for (const { rules } of ofNames) for (const rule of rules) for (const inner of rule.subschemas) ofNames.add(inner);
  for (const { keyword, argument, owner, definition } of rules) {
    // Shared schemas stay as they are.
    if (owner.document !== subschemas[0].document || definition) continue;
    if (keyword === "required" || (ofNames.has(owner) && (keyword === "enum" || keyword === "const"))) {
      owner.schema[keyword] = smallIn(argument);
    } else if (/^(?:properties|dependen)/.test(keyword)) {
      owner.schema[keyword] = Object.fromEntries(
        Object.entries(argument).map(([name, value]) => [small(name), smallIn(value)]),
      );
    }
  }
  return copy;
}
