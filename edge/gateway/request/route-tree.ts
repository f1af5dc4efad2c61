import { decodeLeniently, type PathKey, parsePathKey } from "../path-key.js";
import type { Route } from "../plan.js";
import { fold, Template } from "./template.js";

/** A route under one of its base paths. */
export class Entry<Found extends Route> {
  readonly route: Found;
  readonly path: string;
  readonly conditions: PathKey["conditions"];
  #template: Template | undefined;

  constructor(route: Found, base: string) {
    const { path, conditions } = parsePathKey(route.path);
    this.route = route;
    this.path = base + path;
    this.conditions = conditions;
  }

  get template(): Template {
    this.#template ??= new Template(this.path, this.route.multiSegment);
    return this.#template;
  }

  /** Whether the query has what the route's key asks of it. */
  suits(url: URL): boolean {
    return this.conditions.every(([name, value]) =>
      url.searchParams.getAll(name).some((given) => value === undefined || given === value),
    );
  }

  /** Whether nothing in a request's line tells the two apart, given that it suits both. */
  isTwinOf({ route, path, conditions }: Entry<Found>): boolean {
    return path === this.path && route.method === this.route.method && conditions.length === this.conditions.length;
  }
}

/** Narrows a large document's routes to the few that a path might fit, in any case of its letters. */
export class RouteTree<Found extends Route> {
  readonly #ending: Entry<Found>[] = [];
  /** The routes that may take any number of further segments. */
  readonly #open: Entry<Found>[] = [];
  /** By folded text, or by null for a segment with parameters. */
  readonly #children = new Map<string | null, RouteTree<Found>>();
  /** The same by the document's own text, which its routes repeat. Folding each anew would show in a Worker's start. */
  readonly #bySpelling = new Map<string, RouteTree<Found>>();

  add(entry: Entry<Found>): void {
    const { multiSegment } = entry.route;
    let node: RouteTree<Found> = this;
    for (const segment of entry.path.split("/")) {
      if (!segment) continue;
      if (multiSegment?.some((name) => segment.replaceAll("+", "").includes(`{${name}}`))) {
        node.#open.push(entry);
        return;
      }
      node = node.#bySpelling.get(segment) ?? node.#childFor(segment);
    }
    node.#ending.push(entry);
  }

  #childFor(segment: string): RouteTree<Found> {
    const key = /\{[^{}]+\}/.test(segment) ? null : fold(decodeLeniently(segment));
    const child = this.#children.get(key) ?? new RouteTree();
    this.#children.set(key, child);
    this.#bySpelling.set(segment, child);
    return child;
  }

  candidates(folded: string[], depth = 0): Entry<Found>[] {
    const text = folded[depth];
    if (text === undefined) return this.#ending;
    const below = [text, null].flatMap((key) => this.#children.get(key)?.candidates(folded, depth + 1) ?? []);
    return [...below, ...this.#open];
  }
}
