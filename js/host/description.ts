import type { Numbers, TypeName, Validator } from "./types.js";

/** The outline of one subschema. Numbers are indexes into `Description.shape`. See docs/abi.md. */
export interface Shape {
  types?: TypeName[];
  format?: string;
  choice?: true;
  data?: Record<string, string>;
  properties?: Record<string, number>;
  others?: number[];
  capitals?: string;
  prefixItems?: number[];
  items?: number;
  all?: number[];
  any?: number[][];
  maybe?: number[];
  tests?: number[];
  contains?: number[];
  asks?: string[];
}

/** How much a verdict reads at a place: all, nothing, or what this entry of `Description.reads` says. */
export type Reading = boolean | number;

/** The least and the most, or `null` where there is none. */
type Range = [number | null, number | null];

export interface ReadsEntry {
  scalars?: true;
  lengths?: Range;
  numbers?: Range;
  counts?: Range;
  members?: Record<string, Reading>;
  others?: Reading;
  prefixItems?: Reading[];
  items?: Reading;
}

/** What the ABI's `describe` tells of a compiled schema. */
export interface Description {
  defaults: boolean;
  /** Present if a valid document may lose members. */
  strip?: true;
  maxBytes: number;
  /** Absent if it is 100. */
  maxErrors?: number;
  /** The codes whose messages were replaced when the module was built. Some stored modules do not tell. */
  messages?: string[];
  /** The texts of those `messages` that JavaScript needs itself. */
  hostMessages?: Record<string, string>;
  /** Absent if the option was not given. */
  numbers?: Numbers;
  formats: string[];
  /** Those of `formats` that check numbers. */
  numberFormats?: string[];
  keywords: { name: string; argument: unknown }[];
  shape: Shape[];
  /** The names in the schema's pointers into the data, if it has any. */
  pointed?: string[];
  /** Absent if a verdict may read everything. */
  reads?: ReadsEntry[];
  /** Present if every document passes. */
  checksNothing?: true;
  /** The names of the members that may be secret, or `true` if any value may be. Only an engine tells. */
  secrets?: string[] | true;
  /** How many schemas a bundle has. */
  schemas?: number;
}

/** What the direct transfer needs of a description. */
export type Brief = Pick<Description, "reads" | "maxBytes" | "strip">;

/** Registered, because each of the package's exports is bundled alone. */
export const descriptionKey: unique symbol = Symbol.for("wasmschema.description");

/** Marks an issue whose message is the schema's or the caller's own, which a form does not replace. */
export const wordedKey: unique symbol = Symbol.for("wasmschema.worded");

/** A validator as this package makes them. */
export interface Described {
  readonly [descriptionKey]: Description;
}

export function descriptionOf(validator: Validator): Description {
  return (validator as Validator & Described)[descriptionKey];
}
