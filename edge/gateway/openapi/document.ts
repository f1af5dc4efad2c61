import { isObject, type JSONObject } from "../../../js/json/value.js";
import { decodeLeniently } from "../path-key.js";
import { parseMarking } from "./digits.js";
import { faultAt, fileOf, type Located, member, splitPlace } from "./located.js";

/** The other files of a document that is split. A file's name is a URI, and "" for the entry document. */
export interface Files {
  /** The entry document's path, from the innermost folder that holds all the files. */
  entryPath(): string;
  /** The name of the file that a reference in another leads to, if there is such a file. */
  find(reference: string, from: string): string | undefined;
  valueOf(file: string): unknown;
}

/** An OpenAPI document, and the references within it. */
export class OpenAPIDocument {
  readonly root: Located;
  /** The 1 of OpenAPI 3.1. */
  readonly minorVersion: number;
  /** The path against which the names of its files are resolved. */
  readonly path: string;
  /** Whether it was read from text. One that is given as a value may hold anything. */
  readonly isParsed: boolean;
  readonly #files: Files | undefined;
  /** Thousands of references may lead to one parameter. */
  readonly #places = new Map<string, Located>();

  constructor(source: unknown, files?: Files) {
    this.root = { value: typeof source === "string" ? parse(source) : source, at: "#" };
    this.isParsed = typeof source === "string" || files !== undefined;
    this.#files = files;
    this.path = files?.entryPath() ?? "openapi.json";
    const version = member(this.root, "openapi");
    const minor = typeof version.value === "string" ? /^3\.([012])(\.|$)/.exec(version.value)?.[1] : undefined;
    if (minor === undefined) {
      const advice = member(this.root, "swagger").value ? "; Swagger 2.0 needs `wasmschema build --openapi`" : "";
      throw faultAt(version, `"openapi" must be "3.0.x", "3.1.x" or "3.2.x"${advice}`);
    }
    this.minorVersion = Number(minor);
  }

  at(place: string): Located {
    const known = this.#places.get(place);
    if (known) return known;
    const { file, keys } = splitPlace(place);
    const step = (parent: Located, key: string) => {
      const child = member(parent, key);
      return child.value === undefined ? member(this.unfold(parent), key) : child;
    };
    const found = keys.reduce(step, this.#rootOf(file));
    this.#places.set(place, found);
    return found;
  }

  #rootOf(file: string): Located {
    return file ? { value: this.#files?.valueOf(file), at: `${file}#` } : this.root;
  }

  /** Documents that are split put a reference to a whole file where OpenAPI has none, as for all of `paths`. */
  unfold(object: Located): Located {
    const reference = member(object, "$ref");
    const file = String(reference.value).includes("#") ? undefined : this.fileOf(reference);
    return file ? this.#rootOf(file) : object;
  }

  /** The file that a reference leads to, if it is one of the document's. */
  fileOf({ value, at }: Located): string | undefined {
    if (typeof value !== "string") return undefined;
    const [uri = ""] = value.split("#");
    const from = fileOf(at);
    if (!uri) return from;
    return this.#isSelf(uri) ? "" : this.#files?.find(uri, from);
  }

  #isSelf(uri: string): boolean {
    const self = member(this.root, "$self").value;
    return uri === self || (typeof self === "string" && URL.canParse(uri, self) && new URL(uri, self).href === self);
  }

  /** What a reference points at, by a JSON Pointer or as a whole file. */
  target(reference: Located): Located {
    const file = this.fileOf(reference);
    if (file === undefined) {
      if (!this.#files) throw faultAt(reference, "must point into this document; bundle other files into it");
      throw faultAt(reference, `no file is at ${reference.value}; nothing is fetched from the network`);
    }
    const pointer = decodeLeniently(String(reference.value).replace(/^[^#]*#?/, ""));
    const isPlace = pointer.startsWith("/") || (file && !pointer);
    const target = isPlace ? this.at(`${file}#${pointer}`) : undefined;
    if (target?.value === undefined) throw faultAt(reference, `nothing is at ${reference.value}`);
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

function parse(text: string): unknown {
  try {
    return parseMarking(text);
  } catch (cause) {
    const advice = /^\s*[{[]/.test(text) ? "" : "; convert YAML first, or use `wasmschema build --openapi`";
    throw new Error(`the OpenAPI document must be JSON${advice} (${cause})`, { cause });
  }
}
