import { decoder, encoder, escapeLoneSurrogates, type Input, isWellFormed, parse } from "../json/text.js";
import { type Exports, List, VERSION } from "./abi.js";
import type { Description } from "./description.js";
import type { IssueReader } from "./direct/read-issues.js";
import type { TapeReader } from "./direct/read-value.js";

/** In bytes. */
export enum Size {
  /** Below this, copying a document that is over the limit costs less than asking for the limit. */
  Small = 1 << 18,
  /** Wasm memory never shrinks, so an instance that documents have grown past this is replaced. */
  Swollen = 64 << 20,
  /** The ABI's lengths are 32 bits wide, and a longer one would wrap round to one that is within the limit. */
  Longest = 0x7fffffff,
}

// Node looks this up anew at each call of it as a method.
const { set } = Uint8Array.prototype;

/** Who can tell how long a document may be. */
interface Limited {
  describe(): Pick<Description, "maxBytes">;
}

/** One instance of either kind of module: moves bytes in and out of its memory. */
export class Host<E extends Exports = Exports> {
  declare readonly exports: E;
  /** Kept apart because V8 holds a module's exports in a dictionary. */
  declare readonly validate: Exports["validate"];
  declare readonly tape: Exports["tape"];
  declare readonly _toUTF16: Exports["to_utf16"];
  /** Marks the document in memory, for whoever wants to come back to it. It is gone once that may be overwritten. */
  declare _claim: object | undefined;
  /** What `issues_address` gave, or 0 if the module lacks it. */
  declare readonly _issueList: number;
  /** What was thrown out of a standalone module, which is then replaced. */
  declare trap?: unknown;
  declare _issues: IssueReader | undefined;
  declare _reader: TapeReader | undefined;
  #address = 0;
  #capacity = 0;
  // Growing the memory empties this view, so one comparison tells that it is both attached and long enough.
  #input: Uint8Array = new Uint8Array();
  /** The view as it was when memory was last measured. */
  #measured: Uint8Array | undefined;
  #allBytes: Uint8Array = this.#input;
  #all: DataView | undefined;

  constructor(instance: WebAssembly.Instance) {
    const exports = instance.exports as unknown as E;
    if (exports.abi_version?.() !== VERSION) throw new Error(`not a wasmschema module of ABI version ${VERSION}`);
    this.exports = exports;
    this.validate = exports.validate;
    this.tape = exports.tape;
    this._toUTF16 = exports.to_utf16;
    this._issueList = (exports.issues_address?.() ?? 0) >>> 0;
  }

  /** Writes the input and gives its length. What is too long is not written: the module refuses it by its length. */
  _write(json: Input, limited: Limited): number {
    this._claim = undefined;
    if (typeof json === "string") return this.#writeText(json, limited);
    const length = json.length;
    const fits = length < this.#input.length || (!tooLong(length, limited) && this.#reserve(length));
    if (!fits) return Math.min(length, Size.Longest);
    set.call(this.#input, json);
    return length;
  }

  #writeText(text: string, limited: Limited): number {
    if (text.length < this.#input.length) {
      const { read, written } = encoder.encodeInto(text, this.#input);
      if (read === text.length && (written === read || isWellFormed(text))) return written;
    }
    if (tooLong(text.length, limited)) return text.length;
    return this._write(encoder.encode(isWellFormed(text) ? text : escapeLoneSurrogates(text)), limited);
  }

  /** Gives the size of memory if the last call may have grown it, and otherwise 0, which is far quicker. */
  _grownTo(): number {
    const input = this.#input;
    if (input === this.#measured && input.length > 0) return 0;
    this.#measured = input;
    return this.exports.memory.buffer.byteLength;
  }

  /** Makes room for an input and renews the view of it. It tells whether memory could grow that far. */
  #reserve(length: number): boolean {
    if (length >= this.#capacity) {
      const capacity = length + (length >>> 3) + 4096;
      this.#address = this.exports.reserve(capacity);
      this.#capacity = this.#address === 0 ? 0 : capacity;
    }
    this.#input = this._view(this.#address, this.#capacity);
    return this.#capacity > 0;
  }

  _view(address: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, length >>> 0);
  }

  /** Gives a view of all of the memory, which is good until the next call. Making one is slow, so it is kept. */
  _memory(): DataView {
    // Growing the memory empties the array, where asking the view for its length would throw.
    if (this.#allBytes.length === 0) {
      const { buffer } = this.exports.memory;
      this.#allBytes = new Uint8Array(buffer);
      this.#all = new DataView(buffer);
    }
    return this.#all as DataView;
  }

  /** Tells whether the module is sure that rounding the document that has just passed changes no integer and no verdict. */
  _numbersAreSafe(): boolean {
    return this._issueList > 0 && this._memory().getUint8(this._issueList + List.SafeNumbers) > 0;
  }

  /** Gives what the last call wrote, which is good until the next. */
  _outputBytes(): Uint8Array<ArrayBuffer> {
    return this._view(this.exports.output_address(), this.exports.output_length());
  }

  _output(): string {
    return decoder.decode(this._outputBytes());
  }

  _readDescription(handle: number): Description {
    this._claim = undefined;
    this.exports.describe(handle);
    return parse(this._output());
  }
}

function tooLong(length: number, limited: Limited): boolean {
  return length > Size.Small && length > limited.describe().maxBytes;
}
