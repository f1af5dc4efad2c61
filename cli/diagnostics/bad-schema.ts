import type { Fault } from "../../js/engine/types.js";
import type { Source } from "./source.js";

/** A fault or a warning with the file that it is in. Its span counts that file's bytes. */
export type PlacedFault = Loosely<Fault> & { source: Source };

/** Lets each optional member be undefined. */
type Loosely<T> = { [Key in keyof T]: T[Key] | (undefined extends T[Key] ? undefined : never) };

/** The faults of one or more schemas. */
export class BadSchema extends Error {
  readonly faults: PlacedFault[];

  constructor(faults: PlacedFault[]) {
    const subject = new Set(faults.map(({ source }) => source)).size > 1 ? "the schemas have" : "the schema has";
    super(faults.length === 1 ? "the schema has a fault" : `${subject} ${faults.length} faults`);
    this.faults = faults;
  }
}

/** Leaves out the repeats that arise when several schemas refer to one file. */
export function distinct(faults: PlacedFault[]): PlacedFault[] {
  const keyOf = ({ source, span, message }: PlacedFault) => JSON.stringify([source.name, span, message]);
  return [...new Map(faults.map((fault) => [keyOf(fault), fault])).values()];
}
