// Cuts out of a document what the engine needs to compile some of its schemas, so that the cost of an operation does not
// grow with the document. Each piece stays at its place, and so references and faults need no translation. The engine
// cannot do this, as it would first need the whole document. Nothing here judges: it follows whatever looks like a
// reference, or leads to a discriminator's heirs, and a piece too many does no harm.

import { pointerOf } from "../../../js/json/pointer.js";
import { isObject, type JSONObject, type Key } from "../../../js/json/value.js";
import { type Spell, stringifyExact } from "../../../js/json/write.js";
import { whyLibrary } from "../../../js/standard/foreign.js";
import { decodeLeniently } from "../path-key.js";
import { spellMarked } from "./digits.js";
import type { OpenAPIDocument } from "./document.js";
import { faultAt, fileOf, itemsOf, type Located, member, membersOf, noting, splitPlace } from "./located.js";

/** The folder in which the engine is told that the files lie. */
export const folderURI = "https://openapi.invalid/";

export interface Piece {
  at: string;
  text: string;
  /** A measure of the memory that it takes once compiled. Descriptions are long and cost little. */
  weight: number;
  /** Finds the pieces that it leads to. */
  needs(): Piece[];
}

/** A file in the making: the text of each piece, under the keys that lead to it. */
type Tree = Map<string, Tree | string>;

export class Excerpts {
  readonly #document: OpenAPIDocument;
  readonly #pieces = new Map<string, Piece>();
  readonly #uris = new Map<string, string>();
  readonly #filesByURI = new Map<string, string>();
  /** The other URIs by which references name files, as after `$self` or by an absolute path. */
  readonly #aliases = new Map<string, string>();
  /** By URI. Such a file is a fault only if the engine asks for it. */
  readonly unreadable = new Map<string, unknown>();
  readonly #lineages = new Map<string, Set<string>>();
  #identified: Located[] | undefined;

  constructor(document: OpenAPIDocument) {
    this.#document = document;
  }

  /** The piece that holds a place of the document. */
  pieceAt(at: string): Piece {
    return this.#pieces.get(at) ?? this.#piece(this.#cut(at) as Located);
  }

  /** These pieces, and all that they lead to. */
  reach(pieces: Piece[]): Set<Piece> {
    const reached = new Set(pieces);
    for (const piece of reached) for (const need of piece.needs()) reached.add(need);
    return reached;
  }

  /** The documents for the engine, by URI. */
  write(pieces: Iterable<Piece>): Record<string, string> {
    const files: Tree = new Map();
    const add = (at: string, text: string) => {
      const { file, keys } = splitPlace(at);
      plant(files, [this.#uriOf(file), ...keys], text);
    };
    for (const name of ["openapi", "jsonSchemaDialect"]) {
      const { value, at } = member(this.#document.root, name);
      if (value !== undefined) add(at, stringifyExact(value));
    }
    for (const { at, text } of pieces) add(at, text);
    for (const [alias, $ref] of this.#aliases) files.set(alias, JSON.stringify({ $ref }));
    return Object.fromEntries(Array.from(files, ([uri, tree]) => [uri, textOf(tree)]));
  }

  /** The engine's name for a place. */
  locationOf(at: string): string {
    const hash = at.indexOf("#") + 1;
    return `${this.#uriOf(at.slice(0, hash - 1))}#${at.slice(hash).replaceAll("%", "%25")}`;
  }

  /** The place that a location of the engine's names. One in a schema that the user gave stays as it is. */
  placeOf(location: string): string {
    const hash = location.indexOf("#");
    const file = this.#filesByURI.get(location.slice(0, hash));
    return file === undefined ? location : file + decodeLeniently(location.slice(hash));
  }

  /** The engine compares these URIs without their percent-escapes. */
  #uriOf(file: string): string {
    if (!this.#uris.has(file))
      this.#uris.set(file, decodeLeniently(new URL(file, folderURI + this.#document.path).href));
    const uri = this.#uris.get(file) as string;
    this.#filesByURI.set(uri, file);
    return uri;
  }

  /** What must be cut out for a place: all of a schema that names an id or a dialect, and any `$ref` on the way. */
  #cut(at: string): Located | undefined {
    const { file, keys } = splitPlace(at);
    let reached: Located;
    try {
      reached = this.#document.at(`${file}#`);
    } catch (error) {
      this.unreadable.set(this.#uriOf(file), error);
      return undefined;
    }
    for (const key of keys) {
      const has = (name: string) => typeof member(reached, name).value === "string";
      if (reached.at !== "#" && (has("$id") || has("id") || has("$schema"))) break;
      const next = member(reached, key);
      if (next.value === undefined) return has("$ref") ? reached : undefined;
      reached = next;
    }
    return reached;
  }

  #piece(source: Located): Piece {
    const { at } = source;
    const known = this.#pieces.get(at);
    if (known) return known;
    const { text, count, references, isParent } = scan(source, this.#document.isParsed);
    const findNeeds = () => {
      const targets = [...references].flatMap((reference) => this.#targets(reference, at));
      return [...targets, ...(isParent ? this.#heirsOf(at) : [])].map((need) => this.#piece(need));
    };
    let needs: Piece[] | undefined;
    const piece = { at, text, weight: 12 * count + (text.length >> 6), needs: () => (needs ??= findNeeds()) };
    this.#pieces.set(at, piece);
    return piece;
  }

  /** What a reference that stands at a place may lead to. If that is nothing, it is for the engine to say so. */
  #targets(reference: string, from: string): Located[] {
    const [address = "", fragment = ""] = reference.split(/#(.*)/s);
    const file = this.#document.fileOf({ value: reference, at: from });
    if (file !== undefined && address) {
      const named = decodeLeniently(new URL(address, this.#uriOf(fileOf(from))).href);
      if (named !== this.#uriOf(file)) this.#aliases.set(named, this.#uriOf(file));
    }
    const pointer = decodeLeniently(fragment);
    if (file !== undefined && pointer.startsWith("/")) return [this.#cut(`${file}#${pointer}`) ?? []].flat();
    if (file) return [this.#cut(`${file}#`) ?? []].flat();
    // An id or an anchor may be that of any component that declares one.
    this.#identified ??= this.#named("#/components/schemas", (component) =>
      /"\$(id|anchor|dynamicAnchor)":/.test(this.#piece(component).text),
    );
    return this.#identified;
  }

  /** The schemas of a section that are wanted; or the whole section, if that is a reference or cannot be cut up. */
  #named(section: string, isWanted: (schema: Located) => boolean): Located[] {
    const whole = this.#cut(section);
    if (!whole) return [];
    if (whole.at !== section || member(whole, "$ref").value) return [whole];
    return (noting([], () => membersOf(whole)) ?? []).map(([, each]) => each).filter(isWanted);
  }

  /** The named schemas that inherit from a piece. No reference leads to them, and yet its discriminator may. */
  #heirsOf(parent: string): Located[] {
    const file = fileOf(parent);
    return ["#/components/schemas", `${file}#/$defs`, `${file}#/definitions`].flatMap((section) =>
      this.#named(section, (schema) => this.#lineage(schema).has(parent)),
    );
  }

  /** The places of a schema, and of all that it applies by `$ref` and `allOf`. */
  #lineage(start: Located): Set<string> {
    let places = this.#lineages.get(start.at);
    if (!places) {
      places = new Set();
      const pending = [start];
      for (const schema of pending) {
        if (places.has(schema.at)) continue;
        places.add(schema.at);
        const { value: reference } = member(schema, "$ref");
        if (typeof reference === "string") pending.push(...this.#targets(reference, schema.at));
        pending.push(...(noting([], () => itemsOf(member(schema, "allOf"))) ?? []));
      }
      this.#lineages.set(start.at, places);
    }
    return places;
  }
}

/** Writes a piece, and on the way counts its values and notes what it may lead to. */
function scan({ value, at }: Located, isParsed: boolean) {
  const found = { count: 0, references: new Set<string>(), isParent: false };
  const path: Key[] = [];
  const faultHere = (message: string) => faultAt({ at: at + pointerOf(path) }, message);
  const spell: Spell = (each) => {
    found.count++;
    if (isObject(each)) {
      const library = isParsed ? undefined : whyLibrary(each);
      if (library) throw faultHere(`${library.message}; write it as JSON Schema`);
      for (const reference of referencesIn(each)) found.references.add(reference);
      found.isParent ||= each.discriminator !== undefined && !each.oneOf && !each.anyOf;
    }
    return spellMarked(each);
  };
  try {
    return { text: stringifyExact(value, spell, path), ...found };
  } catch (error) {
    throw error === "cycle"
      ? faultHere("this object holds itself; give the document with its `$ref`s in place")
      : error;
  }
}

/** The references that an object makes, if it is a schema. A discriminator's mapping may name a component instead. */
export function referencesIn({ $ref, $dynamicRef, discriminator }: JSONObject): string[] {
  const references = [$ref, $dynamicRef].filter((each) => typeof each === "string");
  if (!isObject(discriminator)) return references;
  const { mapping, defaultMapping } = discriminator;
  const mapped = [...Object.values(isObject(mapping) ? mapping : {}), defaultMapping].filter(
    (each) => typeof each === "string",
  );
  return [
    ...references,
    ...mapped.map((each) => (/[#/]|\.(json|ya?ml)$/.test(each) ? each : `#/components/schemas/${each}`)),
  ];
}

/** A piece gives way to one that holds it. */
function plant(tree: Tree, keys: string[], text: string): void {
  let branch: Tree | string = tree;
  for (const key of keys.slice(0, -1)) {
    if (!branch.has(key)) branch.set(key, new Map());
    branch = branch.get(key) as Tree | string;
    if (typeof branch === "string") return;
  }
  branch.set(keys.at(-1) as string, text);
}

/** The way to a piece through an array is written as an object, which a pointer steps through alike. */
function textOf(tree: Tree | string): string {
  if (typeof tree === "string") return tree;
  return `{${Array.from(tree, ([key, branch]) => `${JSON.stringify(key)}:${textOf(branch)}`)}}`;
}
