// Path templates such as /files/{name}.{extension}.

import { decodeLeniently } from "./document.js";

/** Text and parameters in turn: `literals` has one more item than `names`. */
interface Segment {
  literals: string[];
  names: string[];
}

/** One segment of a request's path. */
export interface PathSegment {
  raw: string;
  text: string;
}

/** What is left of a segment for an origin that ignores case and padding, and whose strings end at a NUL. */
export const fold = (text: string): string =>
  text
    .replace(/\0.*/s, "")
    .replace(/\p{Cc}/gu, " ")
    .trim()
    .toUpperCase()
    .toLowerCase();

export class Template {
  readonly segments: Segment[];
  readonly endsInSlash: boolean;
  /** Equal for templates that only case, parameter names or slashes tell apart. */
  readonly key: string;
  readonly #folded: Segment[];

  constructor(path: string) {
    this.segments = path
      .split("/")
      .filter(Boolean)
      .map((segment) => {
        const parts = segment.split(/\{([^{}]+)\}/);
        return {
          literals: parts.filter((_, i) => i % 2 === 0).map(decodeLeniently),
          names: parts.filter((_, i) => i % 2),
        };
      });
    this.endsInSlash = path.endsWith("/");
    this.#folded = this.segments.map(({ literals, names }) => ({ literals: literals.map(fold), names }));
    this.key = JSON.stringify(this.#folded.map(({ literals }) => literals));
  }

  /** The parameters' values by name, if the path fits. */
  match(path: PathSegment[]): [string, string][] | undefined {
    const found: [string, string][] = [];
    for (const [index, segment] of this.segments.entries()) {
      const values = matchSegment(segment, (path[index] as PathSegment).text);
      if (!values) return undefined;
      for (const [i, name] of segment.names.entries()) found.push([name, values[i] as string]);
    }
    return found;
  }

  fitsFolded(path: string[]): boolean {
    return this.#folded.every((segment, index) => matchSegment(segment, path[index] as string));
  }

  /**
   * A matching path as the template spells it, so that an origin which decodes or tidies less than the gateway finds the
   * same route. A semicolon is escaped except in the segments that `hasMatrix` picks, lest the origin cut a value there.
   */
  spell(path: PathSegment[], hasMatrix: (index: number) => boolean): string {
    const spelled = this.segments.map((segment, index) => {
      const { raw, text } = path[index] as PathSegment;
      const { literals, names } = segment;
      const isWholeValue = names.length === 1 && literals.every((literal) => !literal);
      const values = isWholeValue ? [raw] : (matchSegment(segment, text) as string[]).map(encodeSegment);
      const safe = values.map((value) => (hasMatrix(index) ? value : value.replaceAll(";", "%3B")));
      return `/${literals.map((literal, i) => encodeSegment(literal) + (safe[i] ?? "")).join("")}`;
    });
    return spelled.join("") + (this.endsInSlash ? "/" : "");
  }

  /** Sorts templates of one length so that, from the left, text comes before parameters. */
  static bySpecificity(a: Template, b: Template): number {
    const rank = ({ literals, names }: Segment) => (names.length ? literals.join("").length : Number.MAX_SAFE_INTEGER);
    const differences = a.segments.map((segment, index) => rank(b.segments[index] as Segment) - rank(segment));
    return differences.find(Boolean) ?? 0;
  }
}

const encodeSegment = (text: string) => encodeURI(text).replace(/[/?#]/g, encodeURIComponent);

// Works from the right, which gives earlier parameters the most, as a greedy pattern would, but never backtracks.
function matchSegment({ literals, names }: Segment, text: string): string[] | undefined {
  const [first = "", last = ""] = [literals[0], literals.at(-1)];
  if (names.length === 0) return text === first ? [] : undefined;
  if (!text.startsWith(first) || !text.endsWith(last)) return undefined;
  const values: string[] = [];
  let end = text.length - last.length;
  for (let i = names.length - 1; i >= 0; i--) {
    const literal = literals[i] as string;
    const at = i === 0 ? 0 : text.lastIndexOf(literal, end - literal.length - 1);
    if (at < 0 || at + literal.length >= end) return undefined;
    values[i] = text.slice(at + literal.length, end);
    end = at;
  }
  return values;
}
