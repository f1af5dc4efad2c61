// `wasmschema check` for an OpenAPI document: what a build finds, then the schemas that no request uses, and the examples.

import { type Located, member, membersOf, noting } from "../../edge/gateway/openapi/located.js";
import type { Held } from "../../edge/gateway/openapi/planner.js";
import { graphOf } from "../../js/engine/graph.js";
import type { Validator } from "../../js/host/types.js";
import { isContainer, isObject } from "../../js/json/value.js";
import { examplesOfHolder, examplesOfSchema, judgeOf } from "./examples.js";
import { BATCH_WEIGHT, type Survey } from "./survey.js";

/** For data that may be a request or a response. */
const EITHER_WAY = { room: BATCH_WEIGHT, rules: { responses: true } };

/** Adds to a survey all that is wrong with its document. The validators that look for faults try the examples too. */
export function checkOpenAPI(survey: Survey): void {
  const { contract, faults, warnings } = survey;
  const { document, schemas } = contract;
  const numberOf = ({ schema }: { schema: Located }) => schemas.numberOf(schema);
  const judgeOfHeld = (list: Held[]) => {
    const examples = list.flatMap((held) => examplesOfHolder(document, held, faults));
    return judgeOf(examples, schemas, warnings);
  };
  const ofRequests = contract.routes.all.flatMap((operation) => contract.read(operation).held);
  faults.push(...contract.tryOut({ room: BATCH_WEIGHT, use: judgeOfHeld(ofRequests) }));

  const ofOthers = otherSchemas(survey, ofRequests);
  const components = noting(faults, () => membersOf(document.unfold(document.at("#/components/schemas")))) ?? [];
  const unchecked = [...components.map(([, schema]) => ({ schema })), ...ofOthers].map(numberOf);
  const judgeOthers = judgeOfHeld(ofOthers);

  // Only the graph tells which objects are subschemas, and it takes longer than compiling. So it is asked for sparingly.
  const withExamples = new Set(schemas.leadingTo(/"examples?":/, [...unchecked, ...ofRequests.map(numberOf)]));
  const places = new Set<string>();
  const examine = (validator: Validator, numbers: number[]) => {
    judgeOthers(validator, numbers);
    for (const { location, uri } of graphOf(validator)) if (location && uri) places.add(schemas.placeOf(location));
  };
  const without = unchecked.filter((number) => !withExamples.has(number));
  faults.push(...schemas.findFaults([...withExamples], { ...EITHER_WAY, isExhaustive: true, use: examine }));
  faults.push(...schemas.findFaults(without, { ...EITHER_WAY, use: judgeOthers }));

  const examples = [...places].flatMap((at) => examplesOfSchema(document.at(at)));
  const use = judgeOf(examples, schemas, warnings);
  // A subschema may have a fault when it stands alone, such as a loop that only now comes whole.
  warnings.push(...schemas.findFaults(examples.map(numberOf), { ...EITHER_WAY, isQuiet: true, use }));
}

const COMPONENTS = ["responses", "parameters", "requestBodies", "headers", "callbacks", "pathItems", "mediaTypes"];

/** The fields whose members have names of the author's choosing, such as a header `x-limit` or `links`. */
const HOLDS_NAMES = /^(headers|content|encoding|callbacks|additionalOperations)$/;

/** The schemas of responses, callbacks, webhooks and components, apart from those that are known. */
function otherSchemas({ contract: { document, routes }, faults }: Survey, known: Held[]): Held[] {
  const met = new Set(known.map(({ holder }) => holder.at));
  const found: Held[] = [];
  function search(holder: Located, holdsNames: boolean): void {
    if (!isContainer(holder.value) || met.has(holder.at)) return;
    met.add(holder.at);
    for (const key of Object.keys(holder.value)) {
      const child = member(holder, key);
      if (key === "$ref") noting(faults, () => search(document.target(child), holdsNames));
      else if (holdsNames) search(child, false);
      else if (!/^(schema|itemSchema|examples?|links|x-.*)$/.test(key)) search(child, HOLDS_NAMES.test(key));
      else if (/^(schema|itemSchema)$/.test(key) && isObject(child.value)) found.push({ schema: child, holder });
    }
  }
  for (const { definition } of routes.all) {
    for (const key of ["responses", "callbacks"]) search(member(definition, key), HOLDS_NAMES.test(key));
  }
  for (const at of ["#/webhooks", ...COMPONENTS.map((name) => `#/components/${name}`)]) search(document.at(at), true);
  return found;
}
