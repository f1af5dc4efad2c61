import type { Fault } from "../../js/engine/types.js";
import type { Source } from "./source.js";

/** A fault or a warning with the file that it is in. Its span counts that file's bytes. */
export type PlacedFault = Omit<Fault, "mend" | "code"> & {
  source: Source;
  mend?: string | undefined;
  code?: string | undefined;
};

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
  const byPlace = faults.map(
    (fault) => [JSON.stringify([fault.source.name, fault.span, fault.message]), fault] as const,
  );
  return [...new Map(byPlace).values()];
}
