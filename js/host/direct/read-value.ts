// A valid document's value, built from the tape that the module made of it. It is what JSON.parse would give.

import { decoder } from "../../json/text.js";
import type { Container } from "../../json/value.js";
import { Kind } from "../abi.js";
import { createNames } from "./names.js";
import { Byte } from "./syntax.js";
import { createWindow } from "./window.js";

/** Builds the value of the tape that the ABI's `tape` has described at this address. */
export type ReadValue = (memory: DataView, record: number) => unknown;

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
}

enum Most {
  /** V8 makes a slow dictionary of an object that is given more members than this one by one. JSON.parse's stay quick. */
  Members = 16,
  /** JSON.parse may take a longer array. A call to it costs about as much as this many items. */
  Items = 12,
  /** JSON.parse takes what lies deeper, since it needs no stack. */
  Depth = 64,
  /** Up to this length, a string is made from its codes sooner than the decoder can be called. */
  Codes = 48,
  /** So many digits make a whole number that a float holds exactly, as it does their power of ten. One division then rounds rightly. */
  Digits = 15,
}

export function createReader(): ReadValue {
  const window = createWindow();
  const names = createNames();
  const none: DataView = new DataView(new ArrayBuffer(0));
  let memory = none;
  let nodeBase = 0;
  let nodeShift = 0;
  let textBase = 0;
  let copyBase = 0;

  const field = (address: number) => memory.getInt32(address, true);
  const hasText = (node: number) => !(field(node) & Kind.Changed);
  const firstChild = (node: number) => nodeBase + ((field(node + Field.At) << nodeShift) >>> 0);

  function readValue(node: number, depth: number): unknown {
    const kind = field(node);
    if (kind & Kind.String) return readString(node);
    if (kind & Kind.Small) return field(node + Field.Aux);
    if (kind & (Kind.False | Kind.True)) return (kind & Kind.True) !== 0;
    if (kind & Kind.Object) return readObject(node, depth + 1);
    if (kind & Kind.Array) return readArray(node, depth + 1);
    return kind & Kind.Null ? null : readNumber(textBase + field(node + Field.At), field(node + Field.Length));
  }

  function readArray(node: number, depth: number): unknown {
    const count = field(node + Field.Length);
    const first = firstChild(node);
    if ((depth > Most.Depth || (count > Most.Items && gainsNothing(first))) && hasText(node))
      return parseContainer(first);
    const items = new Array<unknown>(count);
    for (let index = 0; index < count; index++) items[index] = readValue(first + index * Field.Next, depth);
    return items;
  }

  function readObject(node: number, depth: number): unknown {
    const count = field(node + Field.Length);
    const first = firstChild(node);
    if ((depth > Most.Depth || count > Most.Members) && hasText(node)) return parseContainer(first);
    const object: Container = {};
    for (let key = first, end = first + 2 * count * Field.Next; key < end; key += 2 * Field.Next) {
      const name =
        field(key) & Kind.Escaped
          ? undefined
          : names._find(memory, textBase + field(key + Field.At), field(key + Field.Length), field(key + Field.Aux));
      if (name !== undefined) object[name] = readValue(key + Field.Next, depth);
      else if (key === first && hasText(node) && isMap(first, end - 2 * Field.Next)) return parseContainer(first);
      else addStranger(object, key, depth);
    }
    return object;
  }

  /** Tells whether items like this one are no quicker to build than to parse. What is saved is the reading of names. */
  function gainsNothing(item: number): boolean {
    if (field(item) & Kind.Object) return field(item + Field.Length) > Most.Members;
    return !(field(item) & (Kind.Array | Kind.Small));
  }

  /** Tells whether an object's names look like data, in that they do not come again. JSON.parse is far quicker with those. */
  function isMap(firstKey: number, lastKey: number): boolean {
    return names._isNew(field(firstKey + Field.Aux) + field(lastKey + Field.Aux));
  }

  /** Adds a member whose name is not remembered. One that objects inherit, such as `__proto__`, never is. */
  function addStranger(object: Container, key: number, depth: number): void {
    const name = readString(key);
    const value = readValue(key + Field.Next, depth);
    if (name in object) {
      Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
      return;
    }
    object[name] = value;
    if (field(key) & Kind.Escaped) return;
    names._remember(memory, textBase + field(key + Field.At), field(key + Field.Length), field(key + Field.Aux), name);
  }

  function parseContainer(first: number): unknown {
    const head = first - Field.Next;
    return JSON.parse(window._text(textBase + field(head + Field.At), field(head + Field.Length)));
  }

  function readString(node: number): string {
    if (!(field(node) & Kind.Escaped))
      return window._text(textBase + field(node + Field.At), field(node + Field.Length));
    const copy = copyBase + (field(node + Field.At) & 0x7fffffff);
    // Only a wide copy can hold a lone surrogate, which the decoder would replace.
    if (!(field(node) & Kind.Wide)) return readASCII(copy, field(node + Field.Length));
    return JSON.parse(window._text(textBase + field(copy - 8), field(copy - 4)));
  }

  function readASCII(start: number, length: number): string {
    if (length > Most.Codes) return decoder.decode(new Uint8Array(memory.buffer, start, length));
    const codes = new Array<number>(length);
    for (let index = 0; index < length; index++) codes[index] = memory.getUint8(start + index);
    return String.fromCharCode(...codes);
  }

  function readNumber(start: number, length: number): number {
    const end = start + length;
    const first = memory.getUint8(start) === Byte.Minus ? start + 1 : start;
    if (end - first > Most.Digits) return Number(window._text(start, length));
    let digits = 0;
    let divisor = 1;
    let scale = 1;
    for (let at = first; at < end; at++) {
      const byte = memory.getUint8(at);
      if (byte === Byte.Point) {
        scale = 10;
      } else if (byte > Byte.Nine) {
        return Number(window._text(start, length));
      } else {
        digits = digits * 10 + (byte - Byte.Zero);
        divisor *= scale;
      }
    }
    return (first === start ? digits : -digits) / divisor;
  }

  return (given, record) => {
    memory = given;
    nodeBase = memory.getUint32(record + Layout.NodeBase, true);
    nodeShift = field(record + Layout.NodeShift);
    textBase = memory.getUint32(record + Layout.TextBase, true);
    copyBase = memory.getUint32(record + Layout.CopyBase, true);
    window._open(memory, memory.getUint32(record + Layout.TextEnd, true));
    try {
      return readValue(memory.getUint32(record + Layout.Root, true), 0);
    } finally {
      // An instance that has been replaced must not be kept alive from here.
      memory = none;
      window._open(none, 0);
    }
  };
}
