// `wasmschema build --openapi`: one module for all of a document's schemas, and the route table that goes with it.

import type { Contract } from "../../edge/gateway/openapi/contract.js";
import { DocumentError, distinct } from "../../edge/gateway/openapi/located.js";
import type { Operation } from "../../edge/gateway/openapi/route-table.js";
import type { BuiltRoute, Plan } from "../../edge/gateway/plan.js";
import { rehearsedSchemas } from "../../edge/gateway/rehearsed-schemas.js";
import { isJSON, parseMediaType } from "../../edge/middleware/media-type.js";
import type { Compiler } from "../../js/engine/compiler.js";
import { Request } from "../../js/engine/request.js";
import type { Schema } from "../../js/engine/types.js";
import type { LoaderBody } from "../build/loaders.js";
import type { PlacedFault } from "../diagnostics/bad-schema.js";
import type { FileDocument } from "../files/documents.js";
import { BATCH_WEIGHT, badDocument, Survey, type SurveySettings } from "./survey.js";

export interface GatewaySettings extends SurveySettings {
  /** Build although some operations are broken. Those answer 500. */
  skipBroken?: boolean | undefined;
}

export interface BuiltGateway {
  module: Uint8Array;
  body: LoaderBody;
  declarations: string;
  warnings: PlacedFault[];
}

const RUNNER = "wasmschema/gateway/built";

const DECLARATIONS = `import type { CreateGateway } from "${RUNNER}";

declare const createGateway: CreateGateway;
export default createGateway;
`;

export async function buildGateway(
  entry: FileDocument,
  compiler: Compiler,
  settings: GatewaySettings,
): Promise<BuiltGateway> {
  const survey = await Survey.of(entry, compiler, settings);
  const { contract, faults, warnings } = survey;
  faults.push(...contract.tryOut({ room: BATCH_WEIGHT }));
  if (contract.routes.all.length === 0 && faults.length > 0) throw badDocument(survey.place(faults));
  if (settings.options.strict && warnings.length > 0) throw badDocument(survey.place([...faults, ...warnings]));
  const { module, routes, rehearsal, outline } = buildSound(survey, compiler, settings);

  const table = `{ "version": 1, "rehearsal": ${rehearsal}, "outline": ${outline}, "routes": [\n${routes.map((route) => `  ${JSON.stringify(route)}`).join(",\n")}\n] }`;
  const skipped = faults.map((fault) => ({ ...fault, code: "BROKEN_OPERATION" }));
  return {
    module,
    body: { host: RUNNER, exports: [["default", `$standalone.openGateway($bundle, ${table})`]] },
    declarations: DECLARATIONS,
    warnings: survey.place([...skipped, ...warnings]),
  };
}

/** Only building finds what a standalone module cannot check, such as a backreference, so it may take a second try. */
function buildSound(survey: Survey, compiler: Compiler, { skipBroken }: GatewaySettings) {
  const { contract, faults } = survey;
  const { schemas } = contract;
  let module: Uint8Array | undefined;
  const build = (numbers: number[], more: Schema[] = []) => {
    const roots = [...numbers.map((number) => schemas.referenceTo(number)), ...more].map((schema) => ({ schema }));
    const request = Request.bundle(roots, schemas.optionsFor(numbers, { isQuiet: true }));
    request.fold = true;
    module = compiler.build(request);
  };
  for (;;) {
    if (faults.length > 0 && !skipBroken) {
      throw badDocument(survey.place(faults), "; --skip-broken builds the operations that are sound");
    }
    const handles = new Map([[schemas.twinOf(schemas.anything()), 0]]);
    const routes = contract.routes.all.map((operation) => routeOf(contract, operation, handles));
    const numbers = [...handles.keys()];
    const outline = schemas.objectOf(routes.flatMap(sentAsText).map((handle) => [handle, numbers[handle] as number]));
    const refusals = schemas.faultsOf(() => build(numbers, [...rehearsedSchemas, outline]));
    if (module && refusals.length === 0) {
      return { routes, module, rehearsal: handles.size, outline: handles.size + rehearsedSchemas.length };
    }
    const all = new Set(contract.routes.all.flatMap((operation) => contract.numbersOf(operation)));
    const untried = [...all].filter((number) => !schemas.faults.has(number));
    const blamed = schemas.blame(untried, build);
    if (blamed.length === 0) throw badDocument(survey.place([...faults, ...refusals]));
    faults.push(...blamed);
  }
}

/** Gives each of the operation's schemas a handle, by its number, unless it has one. */
function routeOf(contract: Contract, operation: Operation, handles: Map<number, number>): BuiltRoute {
  const { schemas } = contract;
  const { definition: _definition, parameterLists: _lists, faults: _faults, ...route } = operation;
  const { plan, faults: own } = contract.read(operation);
  const faults = [...own, ...contract.numbersOf(operation).flatMap((number) => schemas.faults.get(number) ?? [])];
  if (faults.length > 0) return { ...route, fault: new DocumentError(distinct(faults)).message };

  const withHandles = (key: string, value: unknown) => {
    if (key !== "schema" && key !== "itemSchema") return value;
    const twin = schemas.twinOf(value as number);
    if (!handles.has(twin)) handles.set(twin, handles.size);
    return handles.get(twin);
  };
  return { ...route, plan: JSON.stringify(plan, withHandles) };
}

/** The handles of an operation's parameters, and of its bodies that are not JSON. */
function sentAsText({ plan }: BuiltRoute): number[] {
  if (plan === undefined) return [];
  const { parameters, content }: Plan = JSON.parse(plan);
  const bodies = content.filter(({ type }) => !isJSON(parseMediaType(type)));
  return [...parameters, ...bodies].flatMap(({ schema }) => schema ?? []);
}
