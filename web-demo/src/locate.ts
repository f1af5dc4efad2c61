// Finds the keyword that an issue names in the editors' text. The engine tells where each subschema stands.

import { jsonLanguage } from "@codemirror/lang-json";
import type { SyntaxNode, Tree } from "@lezer/common";
import type { Graph } from "../../js/engine/graph.js";
import { keysOf } from "../../js/json/pointer.js";
import { decoder, encoder } from "../../js/json/text.js";
import type { Span } from "../../js/yaml/error.js";
import type { File, Range, Source } from "./source.js";

/** A range in one of the schemas, by its index. */
export interface SchemaRange extends Range {
  file: number;
}

/** Tells values and members from brackets and commas. */
const isNamed = (node: SyntaxNode) => /^\w/.test(node.name);

const parsed = new WeakMap<Source, { tree: Tree; bytes: Uint8Array }>();

/** The syntax of the value that starts at a span. */
function nodeAt(source: Source, [start]: Span): SyntaxNode {
  const { tree, bytes } = parsed.get(source) ?? {
    tree: jsonLanguage.parser.parse(source.json),
    bytes: encoder.encode(source.json),
  };
  parsed.set(source, { tree, bytes });
  const node = tree.resolve(decoder.decode(bytes.subarray(0, start)).length, 1);
  return (isNamed(node) ? node : node.parent) ?? node;
}

/** The editor's text for a value, with its name if it is a member. */
function rangeWithName(source: Source, value: SyntaxNode): Range {
  const byteAt = (index: number) => encoder.encode(source.json.slice(0, index)).length;
  const rangeOf = ({ from, to }: SyntaxNode) => source.rangeOf([byteAt(from), byteAt(to)]);
  const member = value.parent?.name === "Property" ? value.parent : undefined;
  const [name, { from, to }] = [rangeOf(member?.firstChild ?? value), rangeOf(member?.lastChild ?? value)];
  // An alias's value stands at its anchor, which comes earlier.
  return name.from <= from ? { from: name.from, to } : name;
}

export const memberAt = (source: Source, span: Span): Range => rangeWithName(source, nodeAt(source, span));

function childOf(container: SyntaxNode, key: string, json: string): SyntaxNode | undefined {
  const children: SyntaxNode[] = [];
  for (let child = container.firstChild; child; child = child.nextSibling) if (isNamed(child)) children.push(child);
  if (container.name === "Array") return children[+key];
  const nameOf = ({ firstChild: name }: SyntaxNode) => name && JSON.parse(json.slice(name.from, name.to));
  return children.findLast((member) => nameOf(member) === key)?.lastChild ?? undefined;
}

/** Gives a function from a schema location to its keyword's range, or the nearest that the text has. */
export function keywordsOf(graph: () => Graph, files: File[]): (location: string) => SchemaRange | undefined {
  let nodes: Map<string | undefined, Graph[number]> | undefined;
  return (location) => {
    nodes ??= new Map(graph().map((node) => [node.location, node]));
    let end = location.length;
    while (end > 0 && !nodes.has(location.slice(0, end))) end = location.lastIndexOf("/", end - 1);
    const { uri = "", span } = nodes.get(location.slice(0, Math.max(end, 0))) ?? {};
    const index = files.findLastIndex((file) => file.uri === uri);
    const file = files[index];
    if (!file || !span) return undefined;
    const keys = keysOf(decodeURIComponent(location.slice(end)));
    const value = keys.reduce((node, key) => childOf(node, key, file.json) ?? node, nodeAt(file, span));
    return { file: index, ...rangeWithName(file, value) };
  };
}
