import type { Field } from "./judge.js";

/** A field's message, or the form's own if the field is empty. */
export type Message = [field: Field | [], text: string];

/** A message on the page. `clear` puts the page back as it was. */
export type Note = [...Message, focus: HTMLElement, clear: () => undefined];

let notesMade = 0;

function relink(field: Field | [], id: string, linked: boolean) {
  for (const control of field) {
    const ids = new Set(control.getAttribute("aria-describedby")?.split(" "));
    if (linked) ids.add(id);
    else ids.delete(id);
    control.ariaInvalid = linked ? "true" : null;
    if (ids.size) control.setAttribute("aria-describedby", [...ids].join(" "));
    else control.removeAttribute("aria-describedby");
  }
}

/** Shows a message where the page has a place for it, or else nearby. */
export function showNote(form: HTMLFormElement, field: Field | [], message: string): Note {
  const last = field.at(-1);
  const given = form.querySelector<HTMLElement>(
    last ? `[data-error-for="${CSS.escape(last.name)}"]` : "[data-form-errors]",
  );
  const element = given ?? document.createElement("div");
  if (!given) {
    element.className = "wasmschema-error";
    element.role = last ? "status" : "alert";
    // Inside a label the message would become part of the control's name; before one it would split the pair.
    const next = last?.nextElementSibling as HTMLLabelElement | null;
    if (last) (last.closest("label") ?? (next?.control === last ? next : last)).after(element);
    else form.prepend(element);
  }
  if (!last) {
    element.tabIndex = -1;
    element.style.whiteSpace = "pre-line";
  }
  element.id ||= `wasmschema-error-${++notesMade}`;
  element.textContent = message;
  relink(field, element.id, true);
  const clear = (): undefined => {
    relink(field, element.id, false);
    if (given) element.textContent = "";
    else element.remove();
  };
  return [field, message, field[0] ?? element, clear];
}
