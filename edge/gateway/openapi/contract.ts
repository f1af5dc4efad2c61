// An OpenAPI document whose operations are read, and whose schemas are compiled, when they are first asked for.

import { Cache, type Compiled } from "../../middleware/cache.js";
import type { Plan } from "../plan.js";
import { Check, type Checks } from "../request/check.js";
import type { API } from "../request/inspection.js";
import { Routes } from "../request/routes.js";
import { adviceOnPaths } from "./advice.js";
import type { OpenAPIDocument } from "./document.js";
import { DocumentError, distinct, type Located, noting, type Remark } from "./located.js";
import { Planner, type Surroundings } from "./planner.js";
import { type Operation, readRouteTable } from "./route-table.js";
import { type Compiler, type Rules, Schemas, type Trial } from "./schemas.js";

export interface ContractOptions {
  basePath?: string | undefined;
  checkHeaders?: boolean | undefined;
  /** What becomes of a `readOnly` property that is sent. The default is "refuse" for 3.0 and otherwise "allow". */
  readOnly?: Rules["readOnly"];
  /** How many schemas of bodies stay compiled. The default is as many as fit the memory set aside for them. */
  cacheSize?: number | undefined;
}

// The weight of the schemas that stay compiled. It is more than all of Discord's or GitHub's, and at worst it takes half
// of a Worker's memory.
const bodyWeight = 320 << 10;
const parameterWeight = 64 << 10;

export class Contract implements API<Operation>, Surroundings {
  readonly document: OpenAPIDocument;
  readonly checkHeaders: boolean;
  readonly schemas: Schemas;
  readonly routes: Routes<Operation>;
  /** What listing the operations found wrong. */
  readonly routeFaults: Remark[];
  readonly parameterChecks: Checks;
  readonly bodyChecks: Checks;
  readonly #compiler: Compiler;
  readonly #planners = new Map<Operation, Planner>();
  readonly #caches: Cache<number, Compiled & { check: Check }>[] = [];

  constructor(document: OpenAPIDocument, compiler: Compiler, options: ContractOptions) {
    const { operations, faults } = readRouteTable(document, options.basePath);
    this.document = document;
    this.checkHeaders = options.checkHeaders ?? true;
    this.schemas = new Schemas(document, compiler, { readOnly: options.readOnly });
    this.routes = new Routes(operations);
    this.routeFaults = distinct(faults);
    this.parameterChecks = this.#cached(Number.POSITIVE_INFINITY, parameterWeight);
    this.bodyChecks = this.#cached(options.cacheSize ?? Number.POSITIVE_INFINITY, bodyWeight);
    this.#compiler = compiler;
    adviceOnPaths(document).forEach(compiler.onWarning);
  }

  read(operation: Operation): Planner {
    let planner = this.#planners.get(operation);
    if (!planner) {
      planner = new Planner(operation, this);
      this.#planners.set(operation, planner);
      if (planner.faults.length === 0) planner.warnings.forEach(this.#compiler.onWarning);
    }
    return planner;
  }

  planOf(operation: Operation): Plan {
    const { plan, faults } = this.read(operation);
    if (faults.length > 0) throw new DocumentError(faults);
    return plan;
  }

  numberOf(schema: Located): number {
    return this.schemas.numberOf(schema);
  }

  /** A schema that has faults has no types. Whoever uses it meets those faults. */
  typesOf(schema: Located): Set<string> {
    const number = schema.value === undefined ? undefined : this.numberOf(schema);
    return noting([], () => this.bodyChecks(number).kind.types) ?? new Set();
  }

  /** The numbers of an operation's schemas. */
  numbersOf(operation: Operation): number[] {
    return this.read(operation).held.map(({ schema }) => this.numberOf(schema));
  }

  /** Every fault that a request could meet. */
  tryOut(trial: Trial): Remark[] {
    const { all } = this.routes;
    const numbers = all.flatMap((operation) => this.numbersOf(operation));
    const ofPlans = all.flatMap((operation) => this.read(operation).faults);
    return distinct([...this.routeFaults, ...ofPlans, ...this.schemas.findFaults(numbers, trial)]);
  }

  /** Frees the validators. A request that is still under way compiles its own again. */
  dispose(): void {
    for (const cache of this.#caches) cache.clear();
  }

  #cached(capacity: number, maxWeight: number): Checks {
    const { schemas } = this;
    const cache = new Cache<number, Compiled & { check: Check }>(capacity, maxWeight);
    this.#caches.push(cache);
    const checkOf = (number: number) =>
      cache.get(number, () => {
        const validator = schemas.compile(number);
        return { check: new Check(validator), weight: schemas.weightOf(number), dispose: validator.dispose };
      }).check;
    // A twin's fault is the schema's too, and is to be found again at its own place.
    return (schema = schemas.anything()) => noting([], () => checkOf(schemas.twinOf(schema))) ?? checkOf(schema);
  }
}
