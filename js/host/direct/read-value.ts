// A valid document's value, built from the tape that the module made of it. It is what JSON.parse would give.

import { isExact } from "../../json/numbers.js";
import type { Container } from "../../json/value.js";
import { type Exports, Kind } from "../abi.js";
import { createNames, type Names } from "./names.js";
import { readNumber } from "./read-number.js";
import { StringReader } from "./read-string.js";
import { Byte } from "./syntax.js";

/** The fields of the record that `tape` gives, as in docs/abi.md. */
enum Layout {
  Root = 0,
  NodeBase = 4,
  NodeShift = 8,
  TextBase = 12,
  CopyBase = 16,
  TextEnd = 20,
}

/** The fields of a node, which starts with its kind. */
enum Field {
  Length = 4,
  At = 8,
  Aux = 12,
  Next = 16,
  NextKey = 32,
}

enum Most {
  /** V8 makes a slow dictionary of an object that is given more members than this one by one. JSON.parse's stay quick. */
  Members = 19,
  /** An object with more members than this is a map, whose names are not worth remembering. */
  Names = 128,
  /** JSON.parse may take a longer array. A call to it costs about as much as this many items. */
  Items = 12,
  /** The reader calls itself no deeper than this, so that any thread has the stack for it. */
  Depth = 64,
  /** A double holds any number of this many digits, unless its exponent is large. */
  Digits = 15,
}

let sharedNames: Names | undefined;

/** The strings of defaults. They are kept apart from names, since one may be `__proto__`. */
let sharedDefaults: Names | undefined;

/** Reads the tapes of one instance, until its memory grows. */
export class TapeReader {
  declare readonly _memory: DataView;
  readonly #strings: StringReader;
  readonly #names: Names;
  #nodeBase = 0;
  #nodeShift = 0;
  #textBase = 0;
  #copyBase = 0;
  #unfinished: [node: number, empty: object][] | undefined;

  constructor(memory: DataView, toUTF16: Exports["to_utf16"]) {
    this._memory = memory;
    this.#strings = new StringReader(memory, toUTF16);
    sharedNames ??= createNames();
    this.#names = sharedNames;
  }

  /** Builds the value of the tape that the ABI's `tape` has described at this address. */
  _read(record: number): unknown {
    this.#unfinished = undefined;
    const value = this.#value(this.#open(record), 0);
    this.#finish();
    return value;
  }

  /** Tells whether a double holds every number of that tape. */
  _numbersAreExact(record: number): boolean {
    const containers: number[] = [];
    let node = this.#open(record);
    let end = node + Field.Next;
    for (;;) {
      for (; node < end; node += Field.Next) {
        const kind = this.#field(node);
        if (kind & (Kind.Array | Kind.Object)) containers.push(node);
        else if (kind & Kind.Number && !this.#isShort(node) && !this.#isExact(node)) return false;
      }
      const container = containers.pop();
      if (container === undefined) return true;
      const stride = this.#field(container) & Kind.Object ? Field.NextKey : Field.Next;
      node = this.#firstChild(container);
      end = node + stride * this.#field(container + Field.Length);
    }
  }

  #isExact(node: number): boolean {
    return isExact(this.#string(node, 0), this.#number(node));
  }

  /** Tells whether a number has so few digits, in its exponent too, that a double is sure to hold it. */
  #isShort(node: number): boolean {
    if (this.#field(node) & Kind.Small) return true;
    const length = this.#field(node + Field.Length);
    if (length > Most.Digits) return false;
    const start = this.#textOf(node);
    // An exponent's letter is the only byte above the digits. One among the last three leaves room for just two digits.
    for (let at = start + length - 4; at > start; at--) if (this._memory.getUint8(at) > Byte.Nine) return false;
    return true;
  }

  /** Starts on a tape, and gives its root. */
  #open(record: number): number {
    const memory = this._memory;
    this.#nodeBase = memory.getUint32(record + Layout.NodeBase, true);
    this.#nodeShift = memory.getInt32(record + Layout.NodeShift, true);
    this.#textBase = memory.getUint32(record + Layout.TextBase, true);
    this.#copyBase = memory.getUint32(record + Layout.CopyBase, true);
    const root = memory.getUint32(record + Layout.Root, true);
    const textStart = this.#textOf(memory.getInt32(root, true) & (Kind.Array | Kind.Object) ? this.#head(root) : root);
    this.#strings._open(textStart, memory.getUint32(record + Layout.TextEnd, true));
    return root;
  }

  #finish(): void {
    for (let next = this.#unfinished?.pop(); next; next = this.#unfinished?.pop()) {
      const [node, empty] = next;
      Object.defineProperties(empty, Object.getOwnPropertyDescriptors(this.#value(node, 0)));
    }
  }

  /** The methods that run for every node ask the view directly, which leaves V8 room to inline them in each other. */
  #field(address: number): number {
    return this._memory.getInt32(address, true);
  }

  #firstChild(node: number): number {
    return this.#nodeBase + ((this._memory.getInt32(node + Field.At, true) << this.#nodeShift) >>> 0);
  }

  /** Gives the node that has the place and length of a container's text. */
  #head(node: number): number {
    return this.#firstChild(node) - Field.Next;
  }

  #textOf(node: number): number {
    const at = this._memory.getInt32(node + Field.At, true);
    return at < 0 ? this.#copyBase + (at & 0x7fffffff) : this.#textBase + at;
  }

  #value(node: number, depth: number): unknown {
    const memory = this._memory;
    const kind = memory.getInt32(node, true);
    if (kind & Kind.String) return this.#string(node, kind);
    if (kind & Kind.Small) return memory.getInt32(node + Field.Aux, true);
    if (kind & Kind.Object) return this.#object(node, depth + 1);
    if (kind & Kind.Array) return this.#array(node, depth + 1);
    if (kind & Kind.Number) return this.#number(node);
    return kind & Kind.Null ? null : (kind & Kind.True) !== 0;
  }

  #string(node: number, kind: number): string {
    const start = this.#textOf(node);
    const length = this._memory.getInt32(node + Field.Length, true);
    if (kind & Kind.Wide) return this.#strings._wide(start, length);
    if (kind & Kind.Escaped || this.#strings._isInText(start)) return this.#strings._ascii(start, length);
    return this.#ofDefault(start, length);
  }

  /** A default's string comes in one document after another, and is found sooner than it is decoded. */
  #ofDefault(start: number, length: number): string {
    const hash = Math.imul(this.#field(start) + length, 0x9e3779b1);
    sharedDefaults ??= createNames();
    const known = sharedDefaults._find(this._memory, start, length, hash);
    if (known !== undefined) return known;
    const string = this.#strings._ascii(start, length);
    sharedDefaults._remember(this._memory, start, length, hash, string);
    return string;
  }

  #number(node: number): number {
    const memory = this._memory;
    if (memory.getInt32(node, true) & Kind.Small) return memory.getInt32(node + Field.Aux, true);
    const start = this.#textOf(node);
    const number = readNumber(memory, start, start + memory.getInt32(node + Field.Length, true));
    return Number.isNaN(number) ? Number(this.#string(node, 0)) : number;
  }

  #array(node: number, depth: number): unknown {
    const count = this._memory.getInt32(node + Field.Length, true);
    if (count === 0) return [];
    const first = this.#firstChild(node);
    if (depth > Most.Depth) return this.#deep(node, []);
    if (count > Most.Items && this.#isSlowToBuild(first) && this.#hasText(node)) return this.#parse(node);
    if (this.#hasFractions(first, count)) return this.#numbers(first, count);
    const items = new Array<unknown>(count);
    for (let index = 0; index < count; index++) items[index] = this.#value(first + index * Field.Next, depth);
    return items;
  }

  /** Tells whether JSON.parse is quicker with items like this one: ASCII with escapes, or numbers with exponents. */
  #isSlowToBuild(item: number): boolean {
    const kind = this.#field(item);
    if (kind & Kind.String) return (kind & (Kind.Escaped | Kind.Wide)) === Kind.Escaped;
    const start = this.#textOf(item);
    return (
      (kind & Kind.Number) !== 0 &&
      Number.isNaN(readNumber(this._memory, start, start + this.#field(item + Field.Length)))
    );
  }

  /** Tells whether all of an array's items are numbers, and some are not small integers. */
  #hasFractions(first: number, count: number): boolean {
    let common = Kind.Small;
    for (let item = first, end = first + count * Field.Next; item < end; item += Field.Next) {
      const kind = this._memory.getInt32(item, true);
      if (!(kind & Kind.Number)) return false;
      common &= kind;
    }
    return !common;
  }

  /** V8 keeps doubles in the array itself, if the place that makes the array has made no other kind. */
  #numbers(first: number, count: number): number[] {
    const items = new Array<number>(count);
    for (let index = 0; index < count; index++) items[index] = this.#number(first + index * Field.Next);
    return items;
  }

  #object(node: number, depth: number): unknown {
    const memory = this._memory;
    const count = memory.getInt32(node + Field.Length, true);
    if (depth > Most.Depth) return this.#deep(node, {});
    if (count > Most.Members && this.#hasText(node)) return this.#parse(node);
    const first = this.#firstChild(node);
    if (count > Most.Names) return this.#map(first, count, depth);
    const object: Container = {};
    for (let key = first, end = first + count * Field.NextKey; key < end; key += Field.NextKey) {
      const name = this.#names._find(
        memory,
        this.#textOf(key),
        memory.getInt32(key + Field.Length, true),
        memory.getInt32(key + Field.Aux, true),
      );
      if (name !== undefined) object[name] = this.#value(key + Field.Next, depth);
      else if (key === first && this.#hasText(node) && this.#isMap(first, end - Field.NextKey))
        return this.#parse(node);
      else this.#addStranger(object, key, depth);
    }
    return object;
  }

  /** With no prototype, an object is a dictionary from the start, and no name is special. */
  #map(first: number, count: number, depth: number): unknown {
    const object: Container = Object.create(null);
    for (let key = first, end = first + count * Field.NextKey; key < end; key += Field.NextKey)
      object[this.#string(key, this.#field(key))] = this.#value(key + Field.Next, depth);
    return Object.setPrototypeOf(object, Object.prototype);
  }

  /** Reads a container with no more of the stack. One that has been changed is left empty, for `#finish` to finish. */
  #deep(node: number, empty: object): unknown {
    if (this.#hasText(node)) return this.#parse(node);
    this.#unfinished ??= [];
    this.#unfinished.push([node, empty]);
    return empty;
  }

  /** Tells whether an object's names look like data, in that they do not come again. JSON.parse is far quicker with those. */
  #isMap(firstKey: number, lastKey: number): boolean {
    return this.#names._isNew(this.#field(firstKey + Field.Aux) + this.#field(lastKey + Field.Aux));
  }

  /** Adds a member whose name is not remembered. One that objects inherit, such as `__proto__`, never is. */
  #addStranger(object: Container, key: number, depth: number): void {
    const name = this.#string(key, this.#field(key));
    const value = this.#value(key + Field.Next, depth);
    if (name in object) {
      Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
      return;
    }
    object[name] = value;
    this.#names._remember(
      this._memory,
      this.#textOf(key),
      this.#field(key + Field.Length),
      this.#field(key + Field.Aux),
      name,
    );
  }

  /** Tells whether a container is as the document's text has it. */
  #hasText(node: number): boolean {
    return !(this.#field(node) & Kind.Changed) && this.#strings._isInText(this.#textOf(this.#head(node)));
  }

  #parse(node: number): unknown {
    const head = this.#head(node);
    return JSON.parse(this.#strings._utf8(this.#textOf(head), this.#field(head + Field.Length)));
  }
}
