// Turns the page's events into the few things that happen to a form.

import { type Control, controlsOf, isChoice, unhidden } from "./controls.js";
import { noteTyping } from "./number-input.js";

export interface FormListener {
  /** Is told that the form may have changed, and should be judged again. */
  _update(): void;
  /** Is told that the person has changed a value, for which no update follows. */
  _edit(): void;
  /** Is told that the person has finished with a field. An update follows. */
  _leave(control: Control): void;
  /** Is told that the form has been reset. An update follows. */
  _reset(): void;
  /** Tells whether a submit may go on. `isEcho` marks one by a double-click's second click, or by a key that is held down. */
  _submit(event: SubmitEvent, isEcho: boolean): boolean;
  /** May change what the form is about to send, by a submit or through `new FormData`. */
  _collect(entries: FormData): void;
}

export interface Listening {
  /** Asks for an update, which waits for the end of a click or a tap. */
  _update(): void;
  _stop(): void;
}

/** The last submit that any binding heard. One that is made while it is still on its way must not hear it again. */
let lastSubmit: Event | undefined;

/** The entries that a binding has changed last. Another of the same form would take their plain numbers for its language's. */
let lastCollected: FormData | undefined;
let wantsRaw = false;

/** What a form would send if no binding changed it. */
export function rawEntries(form: HTMLFormElement, submitter?: HTMLElement | null): FormData {
  wantsRaw = true;
  try {
    return new FormData(form, submitter);
  } finally {
    wantsRaw = false;
  }
}

export function listen(form: HTMLFormElement, listener: FormListener): Listening {
  const removers: (() => void)[] = [];
  let isPressed = false;
  let isPostponed = false;
  let isEcho = false;

  // Controls may stand outside the form, the form may move or be in a shadow tree, and a press may end anywhere.
  function on<E extends Event>(type: string, handle: (event: E) => void, capture?: boolean) {
    for (const target of [...[form, unhidden(form).getRootNode()].map(unhidden), window]) {
      target.addEventListener(type, handle as EventListener, capture);
      removers.push(() => target.removeEventListener(type, handle as EventListener, capture));
    }
  }

  /** Hears each event of the form and its controls once, though it passes several of the targets. */
  function onOwn<E extends Event>(type: string, handle: (event: E) => void, capture?: boolean) {
    let lastHeard = lastSubmit;
    function hear(event: E) {
      if (event === lastHeard || ![form, ...controlsOf(form)].includes(event.target as Control)) return;
      lastHeard = event;
      handle(event);
    }
    on(type, hear, capture);
  }

  /** A message that appeared between press and release would push the control out from under the pointer. */
  function updateUnlessPressed() {
    isPostponed = isPressed;
    if (!isPostponed) listener._update();
  }

  /** A finger has been lifted already when its tap moves the focus. That happens between `mousedown` and `mouseup`. */
  function onPressOrRelease({ type, detail, repeat }: KeyboardEvent) {
    if (isPostponed) setTimeout(updateUnlessPressed);
    isPostponed = false;
    isPressed = /(pointer|mouse)down/.test(type);
    isEcho = repeat || detail > 1;
  }

  function onChange({ target }: Event) {
    // Choosing a file takes one step, and nobody then leaves the field to see what was wrong with it.
    if ((target as Control).type === "file") listener._leave(target as Control);
    updateUnlessPressed();
  }

  function onFocusOut(event: FocusEvent) {
    const control = event.target as Control;
    const staysInGroup = isChoice(control) && control.name === (event.relatedTarget as Control | null)?.name;
    if (!staysInGroup) listener._leave(control);
    updateUnlessPressed();
  }

  function onReset(event: Event) {
    // The controls take their first values again only after this event.
    setTimeout(() => {
      if (!event.defaultPrevented) listener._reset();
      listener._update();
    });
  }

  function onFormData({ formData }: FormDataEvent) {
    if (!wantsRaw && formData !== lastCollected) listener._collect(formData);
    lastCollected = formData;
  }

  function onSubmit(event: SubmitEvent) {
    lastSubmit = event;
    let mayGoOn = (event.submitter as HTMLButtonElement | null)?.formNoValidate;
    // If the page's own `message` throws, the browser must not send the form unchecked.
    try {
      mayGoOn ||= listener._submit(event, isEcho);
    } finally {
      if (!mayGoOn) {
        event.preventDefault();
        event.stopImmediatePropagation();
      }
    }
  }

  // The page's own listeners may rewrite a value, so those go first; but they must not hear of a refused submit.
  onOwn("beforeinput", noteTyping);
  onOwn("input", listener._edit);
  onOwn("change", onChange);
  onOwn("focusout", onFocusOut);
  onOwn("formdata", onFormData);
  onOwn("reset", onReset);
  onOwn("submit", onSubmit, true);
  // After Back, a browser restores the controls' values with no event of theirs.
  on("pageshow", updateUnlessPressed);
  for (const type of ["pointerdown", "pointerup", "pointercancel", "mousedown", "mouseup", "keydown"]) {
    on(type, onPressOrRelease, true);
  }

  return {
    _update: updateUnlessPressed,
    _stop() {
      for (const remove of removers) remove();
    },
  };
}
