import { EditorView } from "@codemirror/view";
import { counted, h } from "./dom.js";
import { readOnly } from "./editor.js";
import type { Printed } from "./print.js";

const view = new EditorView();

/** The valid document as a program receives it. */
export function dataView({ text, added }: Printed, fillsDefaults: boolean): HTMLElement[] {
  view.setState(readOnly(text, "Data after defaults", added));
  const summary = fillsDefaults
    ? `The data after defaults: ${counted(added.length, "value")} filled in.`
    : "The data as given. Turn on “Fill in defaults” under Options to complete it.";
  return [h("p", { className: "lead" }, summary), h("div", { className: "editor" }, view.dom)];
}
