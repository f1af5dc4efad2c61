// What a schema says of the places in a value, for the values that are not plain data.

import type { Key } from "../../json/value.js";
import type { Description, Shape } from "../description.js";
import { type Outline, outlineOf } from "../outline.js";

/** A schema that can tell its shapes. */
export interface Shaped {
  describe(): Pick<Description, "shape" | "pointed">;
}

const widenedShapes = new WeakMap<Shape[], Shape[]>();

/** An outline is of what a value may be. A value is also read where the schema only tests it, so this adds those places. */
function widened(shapes: Shape[]): Shape[] {
  let wide = widenedShapes.get(shapes);
  if (wide) return wide;
  wide = [...shapes];
  for (const [index, shape] of shapes.entries()) {
    const { maybe = [], tests = [], contains = [], asks } = shape;
    const applied = [...maybe, ...tests];
    for (const items of contains) applied.push(wide.push({ items }) - 1);
    if (asks) applied.push(wide.push({ properties: Object.fromEntries(asks.map((name) => [name, -1])) }) - 1);
    wide[index] = { ...shape, maybe: applied };
  }
  widenedShapes.set(shapes, wide);
  return wide;
}

/** Gives the outline of a place. Few values need any, so the description is read only for the first. */
export function outlines(schema: Shaped): (path: Key[]) => Outline {
  let root: Outline | undefined;
  return (path) => {
    root ??= outlineOf(widened(schema.describe().shape));
    return path.reduce((outline, key) => outline._child(key), root);
  };
}

/** Tells whether the schema gives a place a type. Where it does not, the caller is promised nothing of what is there. */
export function isTyped(outline: Outline): boolean {
  return !outline._allows("no such type");
}
