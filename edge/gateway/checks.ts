import { SchemaError } from "wasmschema";
import { descriptionOf } from "../../js/description.js";
import type { Engine, Options } from "../../js/engine/types.js";
import type { Validator } from "../../js/types.js";
import type { Compiled } from "../cache.js";
import { bundle, originalPlace, type ReadOnlyPolicy } from "./bundle.js";
import { faultAt, type Located, type OpenAPIDocument } from "./document.js";
import { Kind } from "./kind.js";
import type { Operation } from "./operation.js";

export interface Compiler {
  engine: Engine;
  options: Options | undefined;
  readOnly: ReadOnlyPolicy | undefined;
}

/** A validator, and what it expects, which says how to read text as data. */
export interface Check {
  validator: Validator<unknown>;
  kind: Kind;
}

/** One operation's validators, each compiled when it is first needed. */
export class Checks implements Compiled {
  readonly weight: number;
  readonly #compiler: Compiler;
  /** The parameters' schema, then one for each media type; or what compiling it gave. */
  readonly #slots: (string | Check | Error)[];

  constructor(compiler: Compiler, { document, parameters, body }: Operation) {
    const roots = [parameters.map(({ schema }) => schema), ...body.content.map(({ schema }) => schema)];
    const texts = roots.map((root) => bundle(document, root, compiler.readOnly));
    this.weight = texts.reduce((sum, text) => sum + text.length, 0);
    this.#compiler = compiler;
    this.#slots = texts;
  }

  /** For an object that holds parameters under their indexes. */
  parameters(): Check {
    return this.#check(0);
  }

  content(index: number): Check {
    return this.#check(index + 1);
  }

  dispose(): void {
    for (const slot of this.#slots) if (typeof slot === "object" && "validator" in slot) slot.validator.dispose();
  }

  #check(index: number): Check {
    let slot = this.#slots[index] as string | Check | Error;
    if (typeof slot === "string") {
      const validator = compile(this.#compiler, slot);
      slot =
        validator instanceof Error ? validator : { validator, kind: new Kind(descriptionOf(validator).shape, [0]) };
      this.#slots[index] = slot;
    }
    if (slot instanceof Error) throw slot;
    return slot;
  }
}

/** Throws if any operation would fail to compile. All are compiled as one, so shared components are paid for once. */
export function tryOut(compiler: Compiler, document: OpenAPIDocument, operations: Operation[]): void {
  const schemas = operations.flatMap(({ parameters, body }): Located[] =>
    [...parameters, ...body.content].map(({ schema }) => schema),
  );
  const validator = compile(compiler, bundle(document, schemas, compiler.readOnly));
  if (validator instanceof Error) throw validator;
  validator.dispose();
}

/** A fault of the schema is returned, as it will not go away; any other failure is thrown. */
function compile({ engine, options }: Compiler, schema: string): Validator<unknown> | Error {
  try {
    return engine.compile(schema, options);
  } catch (error) {
    const [fault] = error instanceof SchemaError ? error.faults : [];
    if (!fault) throw error;
    return faultAt({ at: originalPlace(fault.location) }, [fault.message, fault.mend].filter(Boolean).join("; "));
  }
}
