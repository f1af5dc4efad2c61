import { button, byId, h } from "./dom.js";

/** Shows a message until it is dismissed or the next one comes, perhaps with something to act on. */
export function notify(message: string, action?: HTMLElement): void {
  byId("notice").replaceChildren(h("div", {}, h("p", {}, message), action, button("Dismiss", dismiss, "quiet")));
}

export function offerUndo(message: string, undo: () => void): void {
  notify(
    message,
    button("Undo", () => {
      dismiss();
      undo();
    }),
  );
}

export function dismiss(): void {
  byId("notice").replaceChildren();
}
