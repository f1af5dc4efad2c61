// Makes a JSON Schema out of some of an OpenAPI document's schemas, with only the components that they reach, so that
// the cost of compiling an operation does not grow with the document.

import { decodeLeniently, itemsOf, type Located, member, membersOf, type OpenAPIDocument } from "./document.js";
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

/** One schema of the document, made ready for the engine. */
interface Copy {
  text: string;
  /** The names of the copies that it points to. */
  needs: Set<string>;
  /** It declares an id or an anchor, so any other copy may refer to it. */
  isIdentified: boolean;
}

/** The text of a schema for `root`, or, given a list, for an object whose members are named by the list's indexes. */
export function bundle(document: OpenAPIDocument, root: Located | Located[], policy?: ReadOnlyPolicy): string {
  const bundler = new Bundler(document, policy);
  const references = [root].flat().map((schema) => ({ $ref: bundler.include(schema, []) }));
  const body = Array.isArray(root) ? { properties: { ...references } } : { allOf: references };
  return assemble(document, body, bundler.finish());
}

/**
 * Schemas of about `length` characters that between them hold all that `roots` reach, each part once. Where one refers
 * to a part of another it has `true` in its place, so they serve only to find faults.
 */
export function* pieces(document: OpenAPIDocument, roots: Located[], length: number, policy?: ReadOnlyPolicy) {
  const bundler = new Bundler(document, policy);
  for (const root of roots) bundler.include(root, []);
  const copies = [...bundler.finish()];
  const identified = copies.filter(([, { isIdentified }]) => isIdentified);
  while (copies.length > 0) {
    let total = 0;
    const count = copies.findIndex(([, { text }]) => {
      total += text.length;
      return total > length;
    });
    const piece = copies.splice(0, count < 0 ? copies.length : count + 1);
    const references = piece.map(([name]) => ({ $ref: referenceTo(name) }));
    yield assemble(document, { properties: { ...references } }, new Map([...identified, ...piece]));
  }
}

function assemble(document: OpenAPIDocument, body: JSONObject, copies: Map<string, Copy>): string {
  const dialect = member(document.root, "jsonSchemaDialect").value;
  const names = new Set([...copies].flatMap(([name, { needs }]) => [name, ...needs]));
  const definitions = [...names].map((name) => `${JSON.stringify(name)}:${copies.get(name)?.text ?? true}`);
  const head = { $schema: openAPIDialect.test(String(dialect)) ? undefined : dialect, $id: bundleURI, ...body };
  return `${stringifyExact(head).slice(0, -1)},"$defs":{${definitions}}}`;
}

const encodePointer = (pointer: string) => encodeURI(pointer).replaceAll("#", "%23");

const referenceTo = (name: string) =>
  `${bundleURI}#/$defs/${encodePointer(name.replaceAll("~", "~0").replaceAll("/", "~1"))}`;

/** Turns a place in a bundle back into the place in the document that it was copied from. */
export function originalPlace(location: string): string {
  const [, name, rest] = /#\/\$defs\/([^/]*)(.*)$/s.exec(decodeLeniently(location)) ?? [];
  return name ? name.replaceAll("~1", "/").replaceAll("~0", "~").replace(/\[".*/s, "") + rest : location;
}

class Bundler {
  readonly #document: OpenAPIDocument;
  readonly #policy: ReadOnlyPolicy;
  /** What is to be copied, with the read-only names that it inherits, by its name under `$defs`. */
  readonly #included = new Map<string, [Located, string[]]>();
  readonly #identified = new Map<unknown, boolean>();
  #hasAllIdentified = false;
  /** Of the copy being made. */
  #needs = new Set<string>();

  constructor(document: OpenAPIDocument, policy: ReadOnlyPolicy | undefined) {
    this.#document = document;
    this.#policy = policy ?? (document.isLegacy ? "refuse" : "allow");
  }

  /** Gives a reference to the copy of a schema that will be made. */
  include(schema: Located, inherited: string[]): string {
    // An identifier may be declared only once, so a component that has one is copied whole, and once.
    const whole = this.#document.at(/^\/components\/schemas\/[^/]+/.exec(schema.at)?.[0] ?? schema.at);
    if (this.#isIdentified(whole)) return this.#add(whole, []) + encodePointer(schema.at.slice(whole.at.length));
    const own = inherited.length > 0 ? this.#readOnlyNames(schema) : [];
    return this.#add(schema, inherited.filter((name) => !own.includes(name)).sort());
  }

  /** Copies what was included, and in turn what that refers to. */
  finish(): Map<string, Copy> {
    const copies = new Map<string, Copy>();
    for (const [name, [schema, readOnly]] of this.#included) {
      this.#needs = new Set();
      const text = stringifyExact(this.#copy(schema, readOnly));
      copies.set(name, { text, needs: this.#needs, isIdentified: this.#isIdentified(schema) });
    }
    return copies;
  }

  #add(schema: Located, readOnly: string[]): string {
    const name = schema.at + (readOnly.length > 0 ? JSON.stringify(readOnly) : "");
    this.#included.set(name, [schema, readOnly]);
    this.#needs.add(name);
    return referenceTo(name);
  }

  #isIdentified({ value }: Located): boolean {
    const isIdentified = this.#identified.get(value) ?? (!this.#document.isLegacy && declaresIdentifier(value));
    this.#identified.set(value, isIdentified);
    return isIdentified;
  }

  #copy(schema: Located, inherited: string[]): unknown {
    const { value } = schema;
    if (Array.isArray(value)) return itemsOf(schema).map((item) => this.#copy(item, inherited));
    if (!isObject(value)) return value;
    const { isLegacy } = this.#document;
    if (isLegacy && value.$ref !== undefined) return { $ref: this.#reference(member(schema, "$ref"), inherited) };

    const readOnly = [...new Set([...inherited, ...this.#readOnlyNames(schema)])];
    const kept = membersOf(schema).filter(([keyword]) => this.#keeps(keyword, value));
    const copy = Object.fromEntries(kept.map(([keyword, held]) => [keyword, this.#keyword(keyword, held, readOnly)]));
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

  #keyword(keyword: string, held: Located, readOnly: string[]): unknown {
    const { value } = held;
    if (keyword === "$ref" || keyword === "$dynamicRef") return this.#reference(held, readOnly);
    if (keyword === "required" && Array.isArray(value)) return value.filter((name) => !readOnly.includes(name));
    if (holdsSchemas.has(keyword)) return this.#copy(held, conjoined.has(keyword) ? readOnly : []);
    if (!holdsSchemasByName.has(keyword) || !isObject(value)) return value;
    const refused = keyword === "properties" && this.#policy === "refuse" ? readOnly : [];
    return Object.fromEntries(
      membersOf(held).map(([name, schema]) => [
        name,
        refused.includes(name) ? { not: {}, errorMessage: "is read-only" } : this.#copy(schema, []),
      ]),
    );
  }

  #reference(reference: Located, readOnly: string[]): unknown {
    if (this.#isPointer(reference)) return this.include(this.#document.target(reference), readOnly);
    // An anchor or an id is the engine's to resolve, among the components that declare any.
    if (!this.#hasAllIdentified) {
      this.#hasAllIdentified = true;
      for (const [, component] of membersOf(this.#document.at("/components/schemas"))) {
        if (this.#isIdentified(component)) this.#add(component, []);
      }
    }
    return reference.value;
  }

  /** Below an `$id`, `#` no longer means the OpenAPI document; but people write `#/components/…` there too. */
  #isPointer({ value, at }: Located): boolean {
    if (typeof value !== "string" || !value.startsWith("#/")) return false;
    if (value.startsWith("#/components/") || this.#document.isLegacy) return true;
    const above = [...at.matchAll(/\//g)].map(({ index }) => this.#document.at(at.slice(0, index)));
    return !above.some((ancestor) => typeof member(ancestor, "$id").value === "string");
  }

  /** The schema and all that apply wherever it does. */
  #conjunction(schema: Located): Located<JSONObject>[] {
    const found = new Map([[schema.at, schema]]);
    const objects: Located<JSONObject>[] = [];
    for (const { value, at } of found.values()) {
      if (!isObject(value)) continue;
      const reference = { value: value.$ref, at: `${at}/$ref` };
      const next = this.#isPointer(reference) ? [this.#document.target(reference)] : [];
      if (!this.#document.isLegacy || value.$ref === undefined) {
        objects.push({ value, at });
        if (Array.isArray(value.allOf)) next.push(...itemsOf(member({ value, at }, "allOf")));
      }
      for (const part of next) found.set(part.at, part);
    }
    return objects;
  }

  #readOnlyNames(schema: Located): string[] {
    return this.#conjunction(schema)
      .flatMap((part) => (isObject(part.value.properties) ? membersOf(member(part, "properties")) : []))
      .filter(([, property]) => this.#conjunction(property).some(({ value }) => value.readOnly === true))
      .map(([name]) => name);
  }
}
