// The names of docs/abi.md.

export const VERSION = 1;

export const VERDICT = 0;
export const REPORT = 1;
export const UNDEFINED_ITEMS = 2;
export const OUTPUT_FORMAT = 12;
export const RECORDS = 16;
export const RECORDED = 32;
export const ABRIDGED = 64;
export const FROM_TAPE = 128;
export const CALL_SHIFT = 8;

export const VALID = 0;
export const INVALID = 1;
export const FILLED = 2;
export const GAVE_UP = 3;
export const BAD_CALL = 4;
export const ON_TAPE = 5;

export const FAILS = 0;
export const PASSES = 1;
export const GIVE_UP = -1;

/** The fields at `issues_address`. */
export enum List {
  First = 0,
  Truncated = 4,
  SafeNumbers = 8,
}

/** The kinds and flags of the tape's nodes. */
export enum Kind {
  Null = 1,
  False = 2,
  True = 4,
  /** Any of the three kinds of number. */
  Number = 56,
  String = 64,
  Array = 128,
  Object = 256,
  Small = 512,
  Escaped = 1024,
  Wide = 2048,
  /** A container that has gained or lost members, at any depth, so that its text no longer stands for it. */
  Changed = 16384,
}

/** The most bytes that `to_utf16` takes, and the fields of the record that it gives. */
export enum UTF16 {
  Piece = 8192,
  Count = 0,
  Units = 4,
}

export const DEFAULT_MAX_ERRORS = 100;

export interface Exports {
  memory: WebAssembly.Memory;
  abi_version?(): number;
  reserve(size: number): number;
  validate(handle: number, length: number, flags: number): number;
  describe(handle: number): number;
  /** Modules built before there was this export lack it, as do those that keep the last of repeated keys. */
  tape?(): number;
  /** It comes with `tape`, but some stored modules have only that. */
  to_utf16?(text: number, length: number): number;
  output_address(): number;
  output_length(): number;
  /** Modules built before there were issue records lack it. */
  issues_address?(): number;
}

export interface EngineExports extends Exports {
  _initialize(): void;
  compile(length: number): number;
  build(length: number): number;
  graph(length: number): number;
  warnings(): number;
  describe_briefly(handle: number): number;
  ajv_log_address(): number;
  dispose(handle: number): void;
}
