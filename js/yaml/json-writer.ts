// Writes one parsed YAML document as JSON text. Ranges and errors here count the UTF-16 units of the YAML, as the library does.

import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  type Scalar,
  type ScalarTag,
  type YAMLMap,
} from "yaml";
import { encoder } from "../json/text.js";
import { type Span, YAMLError } from "./error.js";

/**
 * What becomes of repeated keys and of an application's tags. Data keeps the keys, for the validator to judge by its
 * own option, and the tagged values. In a schema either would lose a rule.
 */
export type Extras = "keep" | "refuse";

type Member = Pair<Node, Node | null>;

const CORE = "tag:yaml.org,2002:";
const MERGE = `${CORE}merge`;
// The tags whose meaning YAML itself fixes. Any other is an application's, or leaves the value as it is spelt.
const STANDARD_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map|binary|set))$/;
const DECIMAL = /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?(e[-+]?\d+)?$/i;

// Plain text that YAML 1.1 takes for a boolean or a number, and 1.2 for a string or another number.
const READ_OTHERWISE = /^(?:y|n|yes|no|on|off|[-+]?(?:0[0-7_]+|0b[01_]+|\d[\d.]*_[\d_.]*|\d+(?::[0-5]?\d)+))$/i;

/** What looks like a space and is none to YAML. */
export const ODD_SPACE = /[\u00a0\u2007\u202f\u3000]/;

const rangeOf = (node: Node): Span => [node.range?.[0] ?? 0, node.range?.[1] ?? 0];

export class JSONWriter {
  readonly #document: Document.Parsed;
  /** What aliases may still add, shared by all the documents of a file. */
  readonly #allowance: { bytes: number };
  readonly #extras: Extras;
  readonly #targets = new Map<Alias, Node>();
  readonly #parts: string[] = [];
  #length = 0;
  /** For each key and value in turn: its first byte in the JSON, and its range. */
  readonly #places: number[] = [];
  /** By a value's first byte in the JSON, how it was read. */
  readonly #notes = new Map<number, string>();
  /** The outermost alias that is being followed. */
  #alias: Alias | undefined;

  constructor(document: Document.Parsed, allowance: { bytes: number }, extras: Extras) {
    this.#document = document;
    this.#allowance = allowance;
    this.#extras = extras;
  }

  write(): { json: string; rangeAt(byte: number): Span; notes: Map<number, string> } {
    const root = this.#document.contents as Node;
    this.#link(root, new Map(), new Set());
    this.#value(root);
    return { json: this.#parts.join(""), rangeAt: rangeFinder(Uint32Array.from(this.#places)), notes: this.#notes };
  }

  /** Finds each alias's anchor in one pass; the library would search the document for every one. */
  #link(node: Node | null, anchors: Map<string, Node>, open: Set<Node>): void {
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target) {
        const mend = "write the anchor at an earlier value, or put this text in quotes";
        throw new YAMLError(`is not valid YAML: the alias *${node.source} has no anchor`, rangeOf(node), mend);
      }
      if (open.has(target))
        throw new YAMLError("has an alias within its own anchor, which JSON cannot hold", rangeOf(node));
      this.#targets.set(node, target);
      return;
    }
    if (node?.anchor) anchors.set(node.anchor, node);
    if (!isMap(node) && !isSeq(node)) return;
    open.add(node);
    const children = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : node.items;
    for (const child of children) this.#link(child as Node | null, anchors, open);
    open.delete(node);
  }

  #spend(bytes: number): void {
    if (!this.#alias) return;
    this.#allowance.bytes -= bytes;
    if (this.#allowance.bytes < 0) throw new YAMLError("has aliases that repeat too much", rangeOf(this.#alias));
  }

  /** Runs `use` on a node, or on what it is an alias of. */
  #follow<T>(node: Node, use: (target: Node) => T): T {
    if (!isAlias(node)) return use(node);
    const outer = this.#alias;
    this.#alias ??= node;
    const result = use(this.#targets.get(node) as Node);
    this.#alias = outer;
    return result;
  }

  #put(text: string, from?: Node): void {
    const bytes = /^[ -~]*$/.test(text) ? text.length : encoder.encode(text).length;
    this.#spend(bytes);
    if (from) this.#places.push(this.#length, ...rangeOf(from));
    this.#parts.push(text);
    this.#length += bytes;
  }

  #value(given: Node): void {
    this.#follow(given, (node) => {
      if (isScalar(node)) {
        this.#put(this.#scalar(node), node);
      } else if (isSeq(node)) {
        this.#refuseTag(node, "seq");
        this.#put("[", node);
        for (const [index, item] of node.items.entries()) {
          if (index > 0) this.#put(",");
          this.#value(item as Node);
        }
        this.#put("]");
      } else {
        this.#put("{", node);
        this.#members(node as YAMLMap, new Set());
        this.#put("}");
      }
    });
  }

  /** Writes the members that are not yet taken: a map's own, and then those that it merges with `<<`. */
  #members(map: YAMLMap, taken: Set<string>): void {
    this.#refuseTag(map, "map");
    const own = new Set<string>();
    const merges: Member[] = [];
    for (const member of map.items as Member[]) {
      const name = this.#follow(member.key, (key) => this.#keyText(key));
      if (name === "<<" && (member.key as Scalar).type === "PLAIN" && (member.key.tag ?? MERGE) === MERGE) {
        merges.push(member);
      } else if (taken.has(name)) {
        this.#spend(1 + name.length);
      } else if (own.has(name) && this.#extras === "refuse") {
        throw new YAMLError("is not valid YAML: a map has this key twice", rangeOf(member.key), "remove one of them");
      } else {
        if (taken.size + own.size > 0) this.#put(",");
        own.add(name);
        this.#put(`${JSON.stringify(name)}:`, member.key);
        if (member.value) this.#value(member.value);
        else this.#put("null", member.key);
      }
    }
    // Only now, so that a key which a map repeats is not taken for one that it merges.
    for (const name of own) taken.add(name);
    for (const { key, value } of merges) this.#merge(value ?? key, taken, true);
  }

  #merge(given: Node, taken: Set<string>, mayBeList: boolean): void {
    this.#follow(given, (node) => {
      this.#spend(1);
      if (isMap(node)) this.#members(node, taken);
      else if (isSeq(node) && mayBeList) for (const item of node.items) this.#merge(item as Node, taken, false);
      else throw new YAMLError("merges with << something that is not a map", rangeOf(given));
    });
  }

  #scalar(node: Scalar): string {
    const { source = "", type } = node;
    const isUntyped = type === "PLAIN" && (!node.tag || this.#ignoresTag(node));
    if (isUntyped && READ_OTHERWISE.test(source)) this.#noteOtherReading(node, source);
    // The library reads whatever follows an unknown tag as a string.
    const value = isUntyped && node.tag ? this.#untagged(source) : node.value;
    // Nor does it let `!!float` stand before a whole number.
    if (typeof value === "number" || (node.tag === `${CORE}float` && DECIMAL.test(source)))
      return numberText(node, source);
    this.#refuseTag(node, typeof value === "string" ? "str" : value === null ? "null" : "bool");
    return JSON.stringify(value);
  }

  #untagged(source: string): unknown {
    const { schema, options } = this.#document;
    const tag = schema.tags.find((each) => each.default && each.test?.test(source)) as ScalarTag | undefined;
    const value = tag ? tag.resolve(source, () => {}, options) : source;
    return isScalar(value) ? value.value : value;
  }

  #noteOtherReading(node: Scalar, source: string): void {
    if (this.#document.directives.yaml.version === "1.1") {
      const mend = "only YAML 1.2 is read: write true, false or a decimal number, or put it in quotes";
      throw new YAMLError(`declares YAML 1.1, where ${source} has another meaning`, rangeOf(node), mend);
    }
    this.#notes.set(this.#length, noteOn(source));
  }

  /** A key is its text as written, so that 200 and 1.10 name what they seem to. */
  #keyText(key: Node): string {
    if (!isScalar(key)) {
      throw new YAMLError("has a list or a map as a key, which JSON cannot hold", rangeOf(key), "put it in quotes");
    }
    // YAML would take such indentation for a part of the name, and move the member out of its map.
    if (key.type === "PLAIN" && ODD_SPACE.test(key.source?.[0] ?? "")) {
      throw new YAMLError("is indented with no-break or wide spaces", rangeOf(key), "use plain ones");
    }
    if (typeof key.value === "string") this.#refuseTag(key, "str");
    return key.source ?? "";
  }

  #ignoresTag({ tag = "!" }: Node): boolean {
    return this.#extras === "keep" && !STANDARD_TAG.test(tag);
  }

  /** A standard tag other than the node's own kind asks for a meaning that JSON would lose. */
  #refuseTag(node: Node, kind: string): void {
    if (!node.tag || node.tag === "!" || node.tag === CORE + kind || this.#ignoresTag(node)) return;
    const message = `has a value that JSON cannot hold as ${node.tag.replace(CORE, "!!")}`;
    throw new YAMLError(message, rangeOf(node), "remove the tag");
  }
}

/** How YAML 1.2 reads a spelling that 1.1 reads otherwise. Like a message, it does not repeat the value. */
function noteOn(source: string): string {
  if (DECIMAL.test(source)) return "this was read as a decimal number, as in YAML 1.2; an octal one starts with 0o";
  const mend = /\d/.test(source) ? "write a number in plain decimal digits" : "write a boolean as true or false";
  return `this was read as a string, as in YAML 1.2; ${mend}`;
}

function numberText(node: Node, source: string): string {
  if (/^0[xo]/.test(source)) return BigInt(source).toString();
  const [, sign = "", whole, fraction, exponent = ""] = DECIMAL.exec(source) ?? [];
  if (whole === undefined) {
    throw new YAMLError(`has the number ${source}, which JSON cannot hold`, rangeOf(node), "put it in quotes");
  }
  return `${sign}${whole.replace(/^0+/, "") || "0"}${fraction ? `.${fraction}` : ""}${exponent}`;
}

/** Searches the places for the last that starts at or before a byte. It keeps nothing else of the document alive. */
function rangeFinder(places: Uint32Array): (byte: number) => Span {
  return (byte) => {
    let [low, high] = [0, places.length / 3];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((places[3 * middle] as number) <= byte) low = middle;
      else high = middle;
    }
    return [places[3 * low + 1] as number, places[3 * low + 2] as number];
  };
}
