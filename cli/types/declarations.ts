// The types that `wasmschema build` declares for a module's schemas.

import type { Graph as ResolvedGraph } from "../../js/engine/graph.js";
import { Defaults } from "./defaults.js";
import { Graph } from "./graph.js";
import { Names } from "./text.js";
import { Writer } from "./writer.js";

/** What a loader's declarations refer to, and so no schema's type may be called. */
const RESERVED =
  `Messages Promise Validator JSONSchemaValidator InstantiateOptions NumberFormat LoadOptions Record Partial
  Pick Omit`.split(/\s+/);

export interface DeclaredSchema {
  /** The schema's name in a bundle. A lone schema has none, and its types are `Data` and `Input`. */
  name?: string | undefined;
  graph: ResolvedGraph;
}

export interface Declared {
  /** The declarations of all the types. */
  text: string;
  /** For each schema, the type of its validator. */
  validators: string[];
}

/** With `bigints`, an integer that a double does not hold arrives as a bigint. */
export function declareTypes(schemas: DeclaredSchema[], bigints: boolean): Declared {
  const graph = new Graph(schemas.map((schema) => schema.graph));
  const unfilled = new Defaults(graph);
  const free = new Names(RESERVED);
  /** The names of the shapes that are declared. Writing one type may add others. */
  const outputs = new Map(graph.roots.map((root, at) => [root, free.take(schemas[at]?.name ?? "Data")]));
  const inputs = new Map<number, string>();
  const aliases: string[] = [];

  function outputName(index: number, words: string): string {
    if (!outputs.has(index)) outputs.set(index, free.take(graph.at(index).name ?? words));
    return outputs.get(index) as string;
  }

  function inputName(index: number, words: string): string {
    const output = outputName(index, words);
    if (unfilled.affect(index) && !inputs.has(index)) inputs.set(index, free.take(output, "Input"));
    return inputs.get(index) ?? output;
  }

  const validators = graph.roots.map((root, at) => {
    const output = outputName(root, "");
    const input = schemas[at]?.name === undefined ? free.take("Input") : free.take(output, "Input");
    if (unfilled.affect(root)) inputs.set(root, input);
    else aliases.push(`export type ${input} = ${output};\n`);
    return `Validator<${output}, ${input}${graph.hasDefault(root) ? " | undefined" : ""}>`;
  });
  // Inputs come first, since they may name outputs, and never the other way round.
  const ofInputs = new Writer({ graph, bigints, unfilled, nameOf: inputName }).declare(inputs);
  const ofOutputs = new Writer({ graph, bigints, nameOf: outputName }).declare(outputs);
  return { text: [...ofOutputs, ...ofInputs, ...aliases].join("\n"), validators };
}
