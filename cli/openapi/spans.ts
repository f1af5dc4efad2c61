// Finds where values stand in JSON text that is known to be well formed.

import { type JSONVisitor, visit } from "jsonc-parser";
import { pointerOf, step } from "../../js/json/pointer.js";
import type { Key } from "../../js/json/value.js";
import type { Span } from "../diagnostics/source.js";

/**
 * Makes a function that gives, for one of these paths, the bytes of a scalar itself, or of the name of an object or an
 * array. A path that leads nowhere stands for the last place that it reaches.
 */
export function spanFinder(json: Buffer, paths: string[][]): (path: string[]) => Span {
  const wayTo = (path: string[]) => path.map((_, index) => pointerOf(path.slice(0, index + 1)));
  const wanted = new Set(["", ...paths.flatMap(wayTo)]);
  const spans = new Map<string, Span>();
  /** The pointers of the containers that are open. */
  const open: string[] = [];
  let name: Span = [0, 0];

  function note(key: Key | undefined, span: Span, isContainer: boolean): string {
    const isMember = typeof key === "string";
    const pointer =
      key === undefined ? "" : open.at(-1) + step(isMember ? JSON.parse(json.toString("utf8", ...name)) : key);
    if (wanted.has(pointer)) spans.set(pointer, isContainer && isMember ? name : span);
    if (spans.size === wanted.size) throw spans;
    if (isContainer) open.push(pointer);
    return pointer;
  }
  // The parser passes quickly over a container to which no path leads.
  const begin: JSONVisitor["onArrayBegin"] = (offset, _length, _line, _column, path) =>
    wanted.has(note(path().at(-1), [offset, offset + 1], true));

  try {
    // One character a byte, so that offsets count bytes.
    visit(json.toString("latin1"), {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty(_name, offset, length) {
        name = [offset, offset + length];
      },
      onLiteralValue: (_value, offset, length, _line, _column, path) =>
        note(path().at(-1), [offset, offset + length], false),
    });
  } catch (thrown) {
    // Only a throw stops the parser once all are found.
    if (thrown !== spans) throw thrown;
  }
  return (path) => spans.get(wayTo(path).findLast((pointer) => spans.has(pointer)) ?? "") as Span;
}
