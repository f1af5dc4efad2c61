// Puts messages on the page. Attributes are set by name, since jsdom reflects neither `role` nor `ariaInvalid`.

import { type Control, nameOf, unhidden } from "./controls.js";

/** A message for a field's controls, or for the form as a whole if there are none. */
export interface Message {
  _controls: Control[];
  _text: string;
  /** Which of the fields of its name this is, from 0. */
  _ordinal?: number;
}

/** A message that is on the page. */
export interface Note extends Message {
  _element: HTMLElement;
  /** Whether the element is the page's own, and so stays when the message goes. */
  _isGiven: boolean;
}

let notesMade = 0;

/** Sets an attribute, or removes it if the value is empty. */
function setAttribute(element: Element, name: string, value: string): void {
  if (value) unhidden(element).setAttribute(name, value);
  else unhidden(element).removeAttribute(name);
}

/** Tells assistive technology, and the page's styles, whether an answer is awaited. */
export function setBusy(element: Element, isBusy: boolean): void {
  setAttribute(element, "aria-busy", isBusy ? "true" : "");
}

function link(note: Note, isLinked: boolean): void {
  for (const control of note._controls) {
    const ids = new Set(control.getAttribute("aria-describedby")?.split(" "));
    if (isLinked) ids.add(note._element.id);
    else ids.delete(note._element.id);
    setAttribute(control, "aria-describedby", [...ids].join(" "));
    setAttribute(control, "aria-invalid", isLinked ? "true" : "");
  }
}

/** The elements that the page has set aside for the messages of a control and its namesakes, or for the form's. */
function givenElements(form: HTMLFormElement, control: Control | undefined): HTMLElement[] {
  return [...unhidden(form).querySelectorAll<HTMLElement>(control ? "[data-error-for]" : "[data-form-errors]")].filter(
    (element) => !control || element.dataset.errorFor === nameOf(control),
  );
}

/** Inside a label a message would become part of the control's name; before one it would split the pair. */
function endOf(control: Control): Element {
  const next = control.nextElementSibling as HTMLLabelElement | null;
  return control.closest("label") ?? (next?.control === control ? next : control);
}

function newElement(form: HTMLFormElement, control: Control | undefined): HTMLElement {
  const element = document.createElement("div");
  element.className = "wasmschema-error";
  setAttribute(element, "role", control ? "status" : "alert");
  if (control) endOf(control).after(element);
  else unhidden(form).prepend(element);
  return element;
}

function addNote(form: HTMLFormElement, message: Message): Note {
  const lastControl = message._controls.at(-1);
  const given = givenElements(form, lastControl)[message._ordinal ?? 0];
  const element = given ?? newElement(form, lastControl);
  if (!lastControl) {
    element.tabIndex = -1;
    element.style.whiteSpace = "pre-line";
  }
  element.id ||= `wasmschema-error-${++notesMade}`;
  element.textContent = message._text;
  const note = { ...message, _element: element, _isGiven: element === given };
  link(note, true);
  return note;
}

function removeNote(note: Note): void {
  link(note, false);
  if (note._isGiven) note._element.textContent = "";
  else note._element.remove();
}

const isSame = (one: Message, other: Message) =>
  one._text === other._text &&
  one._controls[0] === other._controls[0] &&
  one._controls.length === other._controls.length;

/** Replaces the notes shown with those wanted. One that is still wanted is left alone, so it is not announced again. */
export function replaceNotes(form: HTMLFormElement, shown: Note[], wanted: Message[]): Note[] {
  for (const note of shown) {
    if (!wanted.some((message) => isSame(note, message))) removeNote(note);
  }
  return wanted.map((message) => shown.find((note) => isSame(note, message)) ?? addNote(form, message));
}
