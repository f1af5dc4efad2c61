import { isObject, type JSONObject, parseExact } from "./exact-json.js";

/** A value of the document with its place, which error messages name. */
export interface Located<T = unknown> {
  value: T;
  /** A JSON Pointer. */
  at: string;
}

export const faultAt = ({ at }: { at: string }, message: string) =>
  new Error(`OpenAPI document, at #${at}: ${message}`);

export function member({ value, at }: Located, key: string | number): Located {
  const has = (isObject(value) || Array.isArray(value)) && Object.hasOwn(value, key);
  const step = String(key).replaceAll("~", "~0").replaceAll("/", "~1");
  return { value: has ? (value as JSONObject)[key] : undefined, at: `${at}/${step}` };
}

/** The members of an object that may be absent. */
export function membersOf(object: Located): [string, Located][] {
  if (object.value === undefined) return [];
  if (!isObject(object.value)) throw faultAt(object, "must be an object");
  return Object.keys(object.value).map((key) => [key, member(object, key)]);
}

/** The items of an array that may be absent. */
export function itemsOf(array: Located): Located[] {
  if (array.value === undefined) return [];
  if (!Array.isArray(array.value)) throw faultAt(array, "must be an array");
  return array.value.map((_, index) => member(array, index));
}

/** An OpenAPI document, and the references within it. */
export class OpenAPIDocument {
  readonly root: Located;
  /** OpenAPI 3.0, whose schemas are not quite JSON Schema. */
  readonly isLegacy: boolean;

  constructor(source: string | object) {
    let value: unknown = source;
    try {
      if (typeof source === "string") value = parseExact(source);
    } catch (cause) {
      throw new Error(`the OpenAPI document must be JSON; convert YAML first (${cause})`, { cause });
    }
    this.root = { value, at: "" };
    const version = member(this.root, "openapi");
    if (typeof version.value !== "string" || !/^3\.[01](\.|$)/.test(version.value)) {
      throw faultAt(version, 'must be "3.0.x" or "3.1.x"');
    }
    this.isLegacy = version.value.startsWith("3.0");
  }

  at(pointer: string): Located {
    const steps = pointer.split("/").slice(1);
    return steps.reduce((parent, step) => member(parent, step.replaceAll("~1", "/").replaceAll("~0", "~")), this.root);
  }

  /** What a reference of the form `#/…` points at. */
  target(reference: Located): Located {
    if (typeof reference.value !== "string" || !reference.value.startsWith("#/")) {
      throw faultAt(reference, "must point into this document; bundle other files into it");
    }
    const target = this.at(decodeLeniently(reference.value.slice(1)));
    if (target.value === undefined) throw faultAt(reference, `nothing is at ${reference.value}`);
    return target;
  }

  /** The object itself, then each one that its `$ref` leads through. */
  chain(start: Located): Located<JSONObject>[] {
    const chain: Located<JSONObject>[] = [];
    for (let { value, at } = start; ; { value, at } = this.target(member({ value, at }, "$ref"))) {
      if (!isObject(value)) throw faultAt({ at }, "must be an object");
      if (chain.some((link) => link.at === at)) throw faultAt(start, "its references form a cycle");
      chain.push({ value, at });
      if (value.$ref === undefined) return chain;
    }
  }

  resolve(start: Located): Located<JSONObject> {
    return this.chain(start).at(-1) as Located<JSONObject>;
  }
}

/** For the document's own text, where a stray `%` stands for itself. */
export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
