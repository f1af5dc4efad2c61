import { fold, type Template } from "./template.js";

/** Narrows a large document's routes to the few that a path might fit, in any case of its letters. */
export class RouteTree<Route extends { template: Template }> {
  readonly #routes: Route[] = [];
  /** By folded text, or by null for a segment with parameters. */
  readonly #children = new Map<string | null, RouteTree<Route>>();

  add(route: Route, depth = 0): void {
    const segment = route.template.segments[depth];
    if (!segment) {
      this.#routes.push(route);
      return;
    }
    const key = segment.names.length > 0 ? null : fold(segment.literals.join(""));
    const child = this.#children.get(key) ?? new RouteTree();
    this.#children.set(key, child);
    child.add(route, depth + 1);
  }

  candidates(folded: string[], depth = 0): Route[] {
    const text = folded[depth];
    if (text === undefined) return this.#routes;
    return [text, null].flatMap((key) => this.#children.get(key)?.candidates(folded, depth + 1) ?? []);
  }
}
