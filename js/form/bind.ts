import type { Validator } from "../types.js";
import { type Control, type Field, judge } from "./judge.js";
import { type Note, showNote } from "./notes.js";

export interface BindOptions<T> {
  /** Takes over a valid submit, with the typed data. Without it, the browser submits the form as usual. */
  onSubmit?: (data: T, event: SubmitEvent) => void;
}

/** Makes an HTML form validate against the validator's schema. Returns a function that undoes it. */
export function bindForm<T>(
  form: HTMLFormElement,
  validator: Validator<T>,
  { onSubmit }: BindOptions<T> = {},
): () => void {
  const { noValidate, ownerDocument } = form;
  const binding = new AbortController();
  const observer = new MutationObserver(() => update());
  /** The custom validity set here, to tell it from any that the page sets. */
  const marked = new Map<Control, string>();
  /** By a field's first control; the form's own note is under undefined. */
  const notes = new Map<Control | undefined, [content: string, Note]>();
  /** Controls that the person has left or tried to submit, and the form once they have tried. */
  let judged = new WeakSet<EventTarget>();
  let pressed = false;
  let postponed = false;
  let lastSeen: Event;

  function unmark() {
    for (const [control, message] of marked)
      if (control.validity.customError && (!control.willValidate || control.validationMessage === message))
        control.setCustomValidity("");
    marked.clear();
  }

  function show(wanted: [Field | [], string][]) {
    const contents = new Map(wanted.map(([field, message]) => [field[0], [field.length, message].join()]));
    for (const [control, [content, note]] of notes) {
      if (contents.get(control) === content) continue;
      note.clear();
      notes.delete(control);
    }
    for (const [field, message] of wanted) {
      if (!notes.has(field[0])) notes.set(field[0], [contents.get(field[0]) as string, showNote(form, field, message)]);
    }
    observer.takeRecords();
  }

  function update(submit?: SubmitEvent) {
    if (binding.signal.aborted) return;
    const { result, fields, messages, others } = judge(form, validator, submit?.submitter);
    const wanted: [Field | [], string][] = [];
    unmark();
    for (const field of fields) {
      const message = messages.get(field);
      for (const control of field) {
        if (submit) judged.add(control);
        // Text that a number or date input cannot read is sent as empty; only the browser knows what is wrong with it.
        if (!message || control.validity.badInput || control.validity.customError) continue;
        control.setCustomValidity(message);
        marked.set(control, control.validationMessage);
      }
      const shown = field.find((control) => control.validationMessage)?.validationMessage;
      if (shown && field.some((control) => judged.has(control))) wanted.push([field, shown]);
    }
    if (submit) judged.add(form);
    if (others.size && judged.has(form)) wanted.push([[], [...others].join("\n")]);
    show(wanted);

    if (!submit) return;
    if (wanted[0]) {
      submit.preventDefault();
      submit.stopImmediatePropagation();
      (wanted[0][0][0] ?? notes.get(undefined)?.[1].element)?.focus();
    } else if (onSubmit && result.valid) {
      submit.preventDefault();
      onSubmit(result.value, submit);
    }
  }

  // The root hears controls that join the form by their `form` attribute; the form hears the rest even if it is moved.
  function on<K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K]) => void,
    capture = false,
  ) {
    const once = (event: Event) => {
      const { target } = event;
      if (event !== lastSeen && (target === form || (target as Control).form === form)) {
        lastSeen = event;
        listener(event as HTMLElementEventMap[K]);
      }
    };
    for (const target of [form, form.getRootNode()])
      target.addEventListener(type, once, { signal: binding.signal, capture });
  }

  // Validate first: a validator that throws must leave the form as it was.
  update();
  on("input", () => update());
  on("change", () => update());
  on("focusout", ({ target, relatedTarget }) => {
    const { name, type } = target as Control;
    if (/radio|checkbox/.test(type) && name === (relatedTarget as Control | null)?.name) return;
    judged.add(target as Control);
    if (pressed) postponed = true;
    else update();
  });
  on("reset", (event) =>
    // The controls take their first values again only after this event.
    setTimeout(() => {
      if (!event.defaultPrevented) judged = new WeakSet();
      update();
    }),
  );
  on("submit", (event) => (event.submitter as HTMLButtonElement | null)?.formNoValidate || update(event), true);
  // A message that appeared between press and release would push the button out from under the pointer.
  for (const type of ["pointerdown", "pointerup", "pointercancel", "keydown"]) {
    const track = () => {
      if (postponed) setTimeout(update);
      postponed = false;
      pressed = type === "pointerdown";
    };
    ownerDocument.addEventListener(type, track, { signal: binding.signal, capture: true });
  }
  observer.observe(form, { subtree: true, childList: true, attributeFilter: ["name", "disabled"] });
  form.noValidate = true;

  return () => {
    binding.abort();
    observer.disconnect();
    unmark();
    show([]);
    form.noValidate = noValidate;
  };
}
