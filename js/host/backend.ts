import type { Input } from "../json/text.js";
import type { Brief, Description } from "./description.js";
import type { Abridging } from "./direct/abridging.js";
import type { Host } from "./host.js";

/** A schema that is ready to run, in the engine or as a standalone module. */
export interface Backend {
  /** Calls the ABI's `validate`, and gives its status. */
  _run(json: Input, flags: number): number;
  /** Gives what the last run wrote. */
  _output(): string;
  /** Gives the instance that ran last, unless that has died. */
  _host(): Host | undefined;
  /** Set once a value that was put off has been read. It counts down the long values that are then built at once. */
  _readAhead?: number;
  _abridging?: Abridging;
  describe(): Description;
  /** Gives the description without its shape, for a backend that has to work that out. */
  _describeBriefly?(): Brief;
  /** Gives the same schema with the code for streams, for a backend that compiles that on demand. */
  _forStreams?(): Backend;
  dispose?(): void;
}
