// Keeps the browser's idea of which controls are valid in step with the schema's.

import { type Control, unhidden } from "./controls.js";
import type { Field } from "./fields.js";

/** The custom validity that a binding has set, to tell it from any that the page sets. */
export type Marks = Map<Control, string>;

/** Sets the fields' messages as their controls' custom validity, in place of the earlier marks. */
export function markValidity(fields: Field[], marks: Marks): void {
  for (const [control, message] of marks) {
    if (!control.willValidate || control.validationMessage === message) control.setCustomValidity("");
  }
  marks.clear();
  for (const field of fields) {
    for (const control of field._controls) {
      // Text that a number or date input cannot read is sent as empty; only the browser knows what is wrong with it.
      const isBrowsers = control.validity?.badInput || control.validity?.customError;
      if (!field._message || isBrowsers || !control.setCustomValidity) continue;
      control.setCustomValidity(field._message);
      marks.set(control, control.validationMessage);
    }
  }
}

/** What is wrong with a marked field, by the schema, the browser's own constraints or the page, if it is said. */
export const messageOf = (field: Field): string =>
  field._controls.find((control) => control.validationMessage)?.validationMessage ?? field._message;

/** A custom element may be invalid and tell only the browser why. */
const isInvalidUntold = (element: Element) => !("validationMessage" in element) && element.matches(":invalid");

export const isInvalid = (field: Field): boolean => !!messageOf(field) || isInvalidUntold(field._control);

/** Moves the focus to an error. The browser does so for a custom element that has told it alone, and shows why. */
export function focusOn(error: HTMLElement | undefined, form: HTMLFormElement): void {
  if (error && isInvalidUntold(error)) unhidden(form).reportValidity();
  else error?.focus();
}
