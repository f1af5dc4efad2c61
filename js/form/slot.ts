import type { Outline } from "./outline.js";

/** One place in the data, as the names of a form's fields lay it out. */
export interface Slot {
  outline: Outline;
  /** What was sent for this very place. */
  texts: string[];
  /** By member name, or by item number as the form wrote it. */
  children: Map<string | number, Slot>;
  /** The names that have gone into the last item appended by `[]`. */
  appended?: Set<string>;
  /** The children that became items, in the data's order; gaps in the form's numbering are closed. */
  items?: (Slot | undefined)[];
  /** Set where the form can be read two ways: whether the second reading is in use. */
  reread?: boolean;
}

// Deeper than any real form, and shallow enough to recurse over. Any other name is a plain key.
const nestedName = /^[^.[\]]+(\.[^.[\]]+|\[[^[\]]*\]){0,32}$/;
// Items appended by `[]` sort after every number that a name can hold.
const itemNumber = /^\d{1,15}$/;
export const firstAppended = 1e15;

export const emptySlot = (outline: Outline): Slot => ({ outline, texts: [], children: new Map() });

export function childSlot({ outline, children }: Slot, key: string | number): Slot {
  const child =
    children.get(key) ??
    emptySlot(outline.child(typeof key === "number" && key >= firstAppended ? children.size : key));
  children.set(key, child);
  return child;
}

/** The slots that lead from the root (left out) to the place for the next value of this name, made as needed. */
export function place(root: Slot, name: string): Slot[] {
  const isNested = nestedName.test(name) && !root.outline.names.has(name);
  const keys = isNested ? [...name.matchAll(/\[(.*?)\]|[^.[]+/gs)].map(([key, inner = key]) => inner) : [name];
  let slot = root;
  const step = (key: string) => {
    const { outline, children } = slot;
    const isItem = slot === root ? outline.only("array") : outline.allows("array") && !outline.names.has(key);
    if (key || !name) slot = childSlot(slot, isItem && itemNumber.test(key) ? +key : key);
    else {
      // `rows[].a`, `rows[].b`, `rows[].a`: a name that comes again opens the next item.
      const opens = slot.appended?.has(name) ?? true;
      if (opens) slot.appended = new Set();
      slot.appended?.add(name);
      slot = childSlot(slot, firstAppended + children.size - (opens ? 0 : 1));
    }
    return slot;
  };
  const slots = keys.map(step);
  return slot.outline.only("array") ? [...slots, step("")] : slots;
}

/** The slots along a path into the data, from the root; shorter than the path where the form has no such place. */
export function follow(root: Slot, path: readonly (string | number)[]): Slot[] {
  const slots = [root];
  for (const key of path) {
    const { items, children } = slots.at(-1) as Slot;
    const next = typeof key === "number" ? items?.[key] : children.get(key);
    if (!next) break;
    slots.push(next);
  }
  return slots;
}
