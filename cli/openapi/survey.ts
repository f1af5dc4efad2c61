// Opens an OpenAPI document on disk for `build` and `check`, and collects its faults and warnings.

import { Contract, type ContractOptions } from "../../edge/gateway/openapi/contract.js";
import { OpenAPIDocument } from "../../edge/gateway/openapi/document.js";
import { DocumentError, distinct, type Remark } from "../../edge/gateway/openapi/located.js";
import { noOperations, type Operation } from "../../edge/gateway/openapi/route-table.js";
import type { Compile } from "../../edge/gateway/openapi/schemas.js";
import { parsePathKey } from "../../edge/gateway/path-key.js";
import { nameOf } from "../../edge/gateway/plan.js";
import type { Compiler } from "../../js/engine/compiler.js";
import { Request } from "../../js/engine/request.js";
import type { BuildOptions } from "../../js/engine/types.js";
import { isObject } from "../../js/json/value.js";
import { BadSchema, type PlacedFault } from "../diagnostics/bad-schema.js";
import type { FileDocument } from "../files/documents.js";
import { DocumentFiles, type Read } from "./files.js";
import { Swagger } from "./swagger.js";

export interface SurveySettings {
  options: BuildOptions;
  readOnly?: ContractOptions["readOnly"];
  /** Reads the other files of a document that is split. */
  read?: Read;
}

/** The engine lists only so many warnings for one schema, and is quicker on several small ones than on one large. */
export const BATCH_WEIGHT = 256 << 10;

export class Survey {
  readonly contract: Contract;
  readonly faults: Remark[] = [];
  readonly warnings: Remark[] = [];
  readonly #files: DocumentFiles;
  readonly #swagger: Swagger | undefined;

  /** Throws a `BadSchema` for what keeps the document from being read at all. */
  static async of(entry: FileDocument, compiler: Compiler, settings: SurveySettings): Promise<Survey> {
    const compile: Compile = (schema, options) => compiler.compile(new Request(schema, options));
    const syntax = compile(true, { duplicateKeys: settings.options.duplicateKeys, numbers: "round" });
    const { read = async () => undefined } = settings;
    const files = await DocumentFiles.load(entry, syntax, read).finally(syntax.dispose);
    try {
      return new Survey(files, compile, settings);
    } catch (error) {
      throw error instanceof DocumentError ? badDocument(files.place(error.faults)) : error;
    }
  }

  private constructor(files: DocumentFiles, compile: Compile, { options, readOnly }: SurveySettings) {
    const root = files.valueOf("");
    this.#files = files;
    this.#swagger = isObject(root) && /^2(\.0)?$/.test(`${root.swagger}`) ? new Swagger(root, files) : undefined;
    for (const remark of this.#swagger?.remarks ?? []) (remark.code ? this.warnings : this.faults).push(remark);
    const document = this.#swagger?.converted ?? new OpenAPIDocument(isObject(root) ? root : {}, files);
    const onWarning = (warning: Remark) => this.warnings.push(warning);
    // Warnings are made faults only when all are known.
    this.contract = new Contract(
      document,
      { compile, options: { ...options, strict: false }, onWarning },
      { readOnly },
    );
    this.warnings.push(...shadowed(this.contract.routes.all));
    if (this.contract.routes.all.length === 0) this.#noteNoOperations();
  }

  /** A document may rightly describe only webhooks, or only components for others to use. */
  #noteNoOperations(): void {
    if (["#/webhooks", "#/components"].some((at) => this.contract.document.at(at).value !== undefined)) {
      const message = "the document has no operation, so a gateway that is built from it knows no route";
      const mend =
        "to check the webhooks that you receive, describe each under `paths`, as a `$ref` to `#/webhooks/NAME`";
      this.warnings.push({ at: noOperations.at, code: "NO_OPERATIONS", message, mend });
    } else {
      this.faults.push(noOperations);
    }
  }

  /** Gives remarks their files and lines, and sorts them so. */
  place(remarks: Remark[]): PlacedFault[] {
    const original = remarks.map((remark) => ({ ...remark, at: this.#swagger?.originalPlace(remark.at) ?? remark.at }));
    return this.#files.place(distinct(original));
  }
}

export function badDocument(faults: PlacedFault[], advice = ""): BadSchema {
  const error = new BadSchema(faults);
  error.message = `the document has ${faults.length === 1 ? "a fault" : `${faults.length} faults`}${advice}`;
  return error;
}

/** Of paths that only the names of their parameters tell apart, the first gets every request. */
function* shadowed(operations: Operation[]): Generator<Remark> {
  const first = new Map<string, Operation>();
  for (const operation of operations) {
    const { method, path, bases, multiSegment, definition } = operation;
    if (parsePathKey(path).path !== path) continue;
    const key = JSON.stringify([method, bases, multiSegment?.length, path.replace(/\{[^{}]+\}/g, "{}")]);
    const earlier = first.get(key);
    if (earlier)
      yield {
        at: definition.at,
        code: "UNUSUAL_PATH",
        message: `no request reaches this, since ${nameOf(earlier)} takes them all`,
      };
    else first.set(key, operation);
  }
}
