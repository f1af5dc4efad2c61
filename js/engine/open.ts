// The way into an engine for wasmschema/ajv, which writes its own requests and reads the answers itself.

import type { Backend } from "../host/backend.js";
import type { Request } from "./request.js";

/** Registered, because each of the package's exports is bundled alone. */
export const openKey = Symbol.for("wasmschema.open");

/** What compiling needs of a request. `answer` is for the engine's questions: see docs/abi.md, "Ajv's way". */
export type RawRequest = Pick<Request, "text" | "refusal" | "options"> & {
  answer?: (question: number | string) => boolean | string;
};

export interface Opener {
  [openKey](request: RawRequest): Backend;
}
