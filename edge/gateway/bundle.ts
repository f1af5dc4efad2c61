// Makes a JSON Schema out of some of an OpenAPI document's schemas, with only the components that they reach, so that
// the cost of compiling an operation does not grow with the document.

import { decodeLeniently, type Located, member, membersOf, type OpenAPIDocument } from "./document.js";
import { isObject, type JSONObject, stringifyExact } from "./exact-json.js";
import { addIntegerRange, allowNull, convertBounds } from "./openapi-keywords.js";

/** What becomes of a request that sends a `readOnly` property. It never has to send one. */
export type ReadOnlyPolicy = "refuse" | "allow";

const bundleURI = "https://openapi.invalid/bundle";
const openAPIDialect = /^https:\/\/spec\.openapis\.org\/oas\/3\.1\/dialect\//;

// Subschemas that describe the same object as their parent, and so share its read-only properties. Not `oneOf` or `not`:
// there, dropping a name from `required` would turn passes into failures.
const conjoined = new Set(["allOf", "then", "else"]);
const holdsSchemas = new Set([
  ...conjoined,
  ...["anyOf", "oneOf", "not", "if", "items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
]);
const holdsSchemasByName = new Set([
  "$defs",
  "definitions",
  "properties",
  "patternProperties",
  "dependentSchemas",
  "dependencies",
]);
const annotations = new Set([
  ...["title", "description", "example", "examples", "default", "deprecated", "readOnly", "writeOnly"],
  ...["discriminator", "externalDocs", "xml", "nullable"],
]);

const identifiers = ["$id", "$anchor", "$dynamicAnchor"];
const declaresIdentifier = (value: unknown): boolean =>
  (isObject(value) && identifiers.some((keyword) => typeof value[keyword] === "string")) ||
  ((isObject(value) || Array.isArray(value)) && Object.values(value).some(declaresIdentifier));

interface Scope {
  /** Names that a conjoined schema makes read-only. */
  readOnly: string[];
  /** Below an `$id`, where `#` no longer means the OpenAPI document. */
  inResource: boolean;
}

/** The text of a schema for `root`, or, given a list, for an object whose members are named by the list's indexes. */
export function bundle(document: OpenAPIDocument, root: Located | Located[], policy?: ReadOnlyPolicy): string {
  const bundler = new Bundler(document, policy ?? (document.isLegacy ? "refuse" : "allow"));
  const dialect = member(document.root, "jsonSchemaDialect").value;
  const head = { $schema: openAPIDialect.test(String(dialect)) ? undefined : dialect, $id: bundleURI };
  const body = Array.isArray(root)
    ? { properties: { ...root.map((schema) => ({ $ref: bundler.include(schema, []) })) } }
    : { allOf: [{ $ref: bundler.include(root, []) }] };
  return stringifyExact({ ...head, ...body, $defs: bundler.finish() });
}

/** Turns a place in a bundle back into the place in the document that it was copied from. */
export function originalPlace(location: string): string {
  const [, name, rest] = /#\/\$defs\/([^/]*)(.*)$/s.exec(decodeLeniently(location)) ?? [];
  return name ? name.replaceAll("~1", "/").replaceAll("~0", "~").replace(/\[".*/s, "") + rest : location;
}

class Bundler {
  readonly #document: OpenAPIDocument;
  readonly #policy: ReadOnlyPolicy;
  /** What is to be copied, by its name under `$defs`. */
  readonly #included = new Map<string, [Located, string[]]>();
  #hasIdentified = false;

  constructor(document: OpenAPIDocument, policy: ReadOnlyPolicy) {
    this.#document = document;
    this.#policy = policy;
  }

  /** Gives a reference to the copy of a schema that will be made. */
  include(schema: Located, inherited: string[]): string {
    // An identifier may be declared only once, so a component that has one is copied whole, and once.
    const [, component, rest] = /^(\/components\/schemas\/[^/]+)(.*)$/s.exec(schema.at) ?? [];
    const whole = component ? this.#document.target({ value: `#${encodePointer(component)}`, at: schema.at }) : schema;
    const isSingle = !this.#document.isLegacy && declaresIdentifier(whole.value);
    const own = inherited.length > 0 ? this.#readOnlyNames(schema) : [];
    const readOnly = isSingle ? [] : inherited.filter((name) => !own.includes(name)).sort();
    const copied = isSingle ? whole : schema;

    const name = copied.at + (readOnly.length > 0 ? JSON.stringify(readOnly) : "");
    this.#included.set(name, [copied, readOnly]);
    const step = name.replaceAll("~", "~0").replaceAll("/", "~1");
    return `${bundleURI}#${encodePointer(`/$defs/${step}${(isSingle && rest) || ""}`)}`;
  }

  /** Copies what was included, and in turn what that refers to. */
  finish(): JSONObject {
    const copies: [string, unknown][] = [];
    for (const [name, [schema, readOnly]] of this.#included) {
      copies.push([name, this.#copy(schema, { readOnly, inResource: false })]);
    }
    return Object.fromEntries(copies);
  }

  #copy(schema: Located, outer: Scope): unknown {
    const { value } = schema;
    if (Array.isArray(value)) return value.map((_, index) => this.#copy(member(schema, index), outer));
    if (!isObject(value)) return value;
    const { isLegacy } = this.#document;
    if (isLegacy && value.$ref !== undefined) return { $ref: this.#reference(member(schema, "$ref"), outer) };

    const inResource = outer.inResource || (!isLegacy && typeof value.$id === "string");
    const own = this.#readOnlyNames(schema, inResource);
    const scope = { inResource, readOnly: [...new Set([...outer.readOnly, ...own])] };
    const kept = membersOf(schema).filter(([keyword]) => this.#keeps(keyword, value));
    const copy = Object.fromEntries(kept.map(([keyword, held]) => [keyword, this.#keyword(keyword, held, scope)]));
    addIntegerRange(copy);
    if (!isLegacy) return copy;
    convertBounds(copy);
    return value.nullable === true ? allowNull(copy) : copy;
  }

  #keeps(keyword: string, schema: JSONObject): boolean {
    const { isLegacy } = this.#document;
    if (keyword === "$schema") return !isLegacy && !openAPIDialect.test(String(schema.$schema));
    if (identifiers.includes(keyword)) return !isLegacy;
    return !annotations.has(keyword);
  }

  #keyword(keyword: string, held: Located, scope: Scope): unknown {
    const { value } = held;
    const inner = { ...scope, readOnly: [] };
    if (keyword === "$ref" || keyword === "$dynamicRef") return this.#reference(held, scope);
    if (keyword === "required" && Array.isArray(value)) return value.filter((name) => !scope.readOnly.includes(name));
    if (holdsSchemas.has(keyword)) return this.#copy(held, conjoined.has(keyword) ? scope : inner);
    if (!holdsSchemasByName.has(keyword) || !isObject(value)) return value;
    const refuses = (name: string) =>
      keyword === "properties" && this.#policy === "refuse" && scope.readOnly.includes(name);
    return Object.fromEntries(
      membersOf(held).map(([name, schema]) => [
        name,
        refuses(name) ? { not: {}, errorMessage: "is read-only" } : this.#copy(schema, inner),
      ]),
    );
  }

  #reference(reference: Located, scope: Scope): unknown {
    if (isPointer(reference, scope.inResource)) return this.include(this.#document.target(reference), scope.readOnly);
    // An anchor or an id is the engine's to resolve, among the components that declare any.
    if (!this.#hasIdentified && !this.#document.isLegacy) {
      this.#hasIdentified = true;
      for (const [, component] of membersOf(member(member(this.#document.root, "components"), "schemas"))) {
        if (declaresIdentifier(component.value)) this.include(component, []);
      }
    }
    return reference.value;
  }

  /** The schema and all that apply wherever it does. */
  #conjunction(schema: Located, inResource: boolean): Located<JSONObject>[] {
    const found = new Map([[schema.at, schema]]);
    const objects: Located<JSONObject>[] = [];
    for (const { value, at } of found.values()) {
      if (!isObject(value)) continue;
      const reference = member({ value, at }, "$ref");
      const next = isPointer(reference, inResource || "$id" in value) ? [this.#document.target(reference)] : [];
      if (!this.#document.isLegacy || value.$ref === undefined) {
        objects.push({ value, at });
        const allOf = member({ value, at }, "allOf");
        if (Array.isArray(allOf.value)) next.push(...allOf.value.map((_, index) => member(allOf, index)));
      }
      for (const part of next) found.set(part.at, part);
    }
    return objects;
  }

  #readOnlyNames(schema: Located, inResource = false): string[] {
    const isReadOnly = (property: Located) =>
      this.#conjunction(property, inResource).some(({ value }) => value.readOnly === true);
    return this.#conjunction(schema, inResource)
      .flatMap((part) => (isObject(part.value.properties) ? membersOf(member(part, "properties")) : []))
      .filter(([, property]) => isReadOnly(property))
      .map(([name]) => name);
  }
}

/** Whether a reference is a pointer into the OpenAPI document. People write `#/components/…` below an `$id` too. */
const isPointer = ({ value }: Located, inResource: boolean) =>
  typeof value === "string" && value.startsWith(inResource ? "#/components/" : "#/");

const encodePointer = (pointer: string) => encodeURI(pointer).replaceAll("#", "%23");
