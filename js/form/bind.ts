import { descriptionOf } from "../host/description.js";
import type { FormValidator, Validator } from "../host/types.js";
import { formWording as english } from "../messages/form/en.js";
import type { FormWording } from "../messages/form/wording.js";
import { type Check, checker } from "./checks.js";
import { type Control, unhidden } from "./controls.js";
import type { DecodeOptions } from "./decode.js";
import { type Display, displayOf } from "./display.js";
import { listen, rawEntries } from "./events.js";
import type { Field } from "./fields.js";
import { applyIssues, type WordIssue } from "./issues.js";
import { setBusy } from "./notes.js";
import { fingerprint, type Reading, readForm } from "./reading.js";
import { type Sending, send } from "./sending.js";
import { applyServerErrors, type ServerError } from "./server-errors.js";
import type { Summary } from "./summary.js";
import { uncheckedValidator } from "./unchecked.js";
import { focusOn } from "./validity.js";

export interface BindOptions<T> extends DecodeOptions {
  /**
   * Takes over a valid submit, with the typed data. Without it, the browser submits the form as usual. It may return
   * `{ errors: [{ pointer, message }] }` or a server's `Response`, or a promise of either, to have the errors shown.
   * `signal` aborts at the `timeout`.
   */
  onSubmit?: (data: T, event: SubmitEvent, context: { signal: AbortSignal }) => unknown;
  /** Milliseconds to wait for `onSubmit`. The default is 30 seconds, and one more for each 20 kB of the form's files. */
  timeout?: number;
  /** Asynchronous checks by the control's name. One runs when its field has a value that the schema passes. */
  check?: Readonly<Record<string, Check>>;
  /** Words an issue before anything else does. */
  message?: WordIssue;
  /** Sentences in place of the English ones, such as `formWording` of `wasmschema/messages/de`. */
  wording?: FormWording;
  /** A list of all errors, from `errorSummary`. */
  summary?: Summary;
}

/** What `checkStep` needs of a bound form. */
export interface Binding {
  _display: Display;
  /** Judges the form, shows what is wrong, and gives its fields. */
  _judge(): Field[];
}

export const bindings = new WeakMap<HTMLFormElement, Binding>();

/** A submit that went through, for as long as nothing has been edited since. */
interface Submit {
  _submitter: HTMLElement | null;
  /** When it was made, or last echoed. */
  _time: number;
  /** The fingerprint of its data, or "" once the form has been reset. */
  _data: string;
}

/** Milliseconds within which the same submit is a slip, such as a double-click, and not meant a second time. */
const repeatWindow = 700;

const defaultTimeout = (entries: FormData) =>
  [...entries.values()].reduce((total, value) => total + ((value as File).size ?? 0) / 20, 30_000);

/** Makes an HTML form validate against the validator's schema. Returns a function that undoes it. */
export function bindForm<T>(form: HTMLFormElement, given: FormValidator<T>, options: BindOptions<T> = {}): () => void {
  const validator = given as Validator<T>;
  const { noValidate } = unhidden(form);
  const { onSubmit, check = {}, wording = english } = options;
  const observer = new MutationObserver(update);
  const display = displayOf(form, wording, options.summary);
  const applyChecks = checker(check, isDue, onCheckEnd);
  let isBound = true;
  let isChecking = false;
  /** Whether the validator threw when it was last asked. */
  let isUnchecked = false;
  /** Whether the person has changed a value since the last submit that went through. */
  let isEdited = false;
  /** A submit that waits for checks. */
  let held: SubmitEvent | undefined;
  let last: Submit | undefined;
  let sending: Sending | undefined;
  /** The form as it was last sent, and those of the server's errors that still hold. */
  let sent: Reading;
  let serverErrors: ServerError[] = [];

  /** A value that the page filled in is not asked about until the person has been there. */
  function isDue(field: Field) {
    return display._isVisited(field) || field._control.matches(":focus");
  }

  function onCheckEnd(control: Control, answer: string | undefined) {
    if (answer) display._visited.add(control);
    listening._update();
  }

  function read(submitter?: HTMLElement | null, entries = rawEntries(form, submitter)) {
    try {
      const reading = readForm(form, validator, options, entries, submitter);
      isUnchecked = false;
      return reading;
    } catch (failure) {
      // What is no validator at all, such as a promise of one, is the page's mistake and not the browser's lack.
      if (!validator.validate) throw failure;
      if (!isUnchecked) console.error(failure);
      isUnchecked = true;
      return readForm(form, uncheckedValidator<T>(form), { trim: false }, entries, submitter);
    }
  }

  /** Shows what is wrong, and gives the element to focus if anything is. */
  function judge(reading: Reading) {
    if (!isUnchecked) applyIssues(reading, descriptionOf(validator), wording, options.message);
    isChecking = applyChecks(isUnchecked ? [] : reading._fields, reading._root._value);
    serverErrors = applyServerErrors(serverErrors, sent, reading, wording);
    const firstError = display._show(reading._fields, reading._unowned);
    // The messages are no change to the form.
    observer.takeRecords();
    return firstError;
  }

  function update() {
    // The page may have removed the button since it was pressed.
    const submitter = held?.submitter?.isConnected ? held.submitter : undefined;
    const reading = read(submitter);
    if (isBound) judge(reading);
    if (held && !isChecking) {
      release();
      unhidden(form).requestSubmit(submitter);
    }
    return reading._fields;
  }

  /** Gives up a submit that waits for checks. */
  function release() {
    if (held) setBusy(form, false);
    held = undefined;
  }

  function post(data: T, event: SubmitEvent) {
    const focused = document.activeElement;
    const timeout = options.timeout ?? defaultTimeout(rawEntries(form));
    sent = read();
    const attempt = send(form, (signal) => onSubmit?.(data, event, { signal }), timeout, wording.unsent, onEnd);
    sending = attempt;

    function onEnd(errors: ServerError[]) {
      if (!isBound || sending !== attempt) return;
      serverErrors = errors;
      const firstError = judge(read());
      const isTyping =
        isEdited || (document.activeElement !== focused && document.activeElement?.matches(":read-write"));
      if (errors[0] && !isTyping) focusOn(firstError, form);
    }
  }

  /** Tells a submit that is the last one over again, such as a double-click's second. */
  function isRepeat({ timeStamp, submitter }: SubmitEvent, data: string, isEcho: boolean) {
    if (last?._submitter !== submitter || (last._data && last._data !== data)) return false;
    if (timeStamp - last._time >= repeatWindow) return false;
    // A key that is held down is one press, however long it lasts.
    if (isEcho) last._time = timeStamp;
    // After a failure, trying again is what the person was asked to do.
    return isEcho || !serverErrors[0];
  }

  /** Judges a submit, and tells whether it may go on. */
  function submit(event: SubmitEvent, isEcho: boolean) {
    const submitter = event.submitter as HTMLButtonElement | null;
    const reading = read(submitter);
    const data = fingerprint(reading._root._value);
    if (isRepeat(event, data, isEcho) || sending?._isPending) return false;

    release();
    // Only the server knows whether its errors still hold, so they do not keep it from being asked again.
    serverErrors = [];
    // Any other method would put the fields, a password among them, into the address.
    const isPosted = (submitter?.formMethod || unhidden(form).method) === "post";
    if (isUnchecked && !isPosted) serverErrors = [{ message: wording.unsupported ?? wording.unsent }];
    sent = reading;
    display._visited.add(form);
    for (const field of reading._fields) display._visited.add(field._control);
    const firstError = judge(reading);
    if (firstError) focusOn(firstError, form);
    else if (isChecking) {
      held = event;
      setBusy(form, true);
    }
    if (firstError || isChecking) return false;

    last = { _submitter: submitter, _time: event.timeStamp, _data: data };
    isEdited = false;
    if (onSubmit && reading._result.valid) {
      event.preventDefault();
      post(reading._result.value, event);
    }
    return reading._result.valid || isUnchecked;
  }

  update();
  const listening = listen(form, {
    _update: update,
    _submit: submit,
    _edit() {
      isEdited = true;
      last = undefined;
      release();
      update();
    },
    _leave: (control) => display._visited.add(control),
    _collect: (entries) => read(undefined, entries)._rewrite(),
    _reset() {
      release();
      serverErrors = [];
      display._visited = new WeakSet();
      // A page may reset its form once it is sent. A double-click's second click must not then find it empty.
      if (last) last._data = "";
    },
  });
  observer.observe(form, { subtree: true, childList: true, attributeFilter: ["name", "disabled", "hidden", "open"] });
  unhidden(form).toggleAttribute("novalidate", true);
  bindings.set(form, { _display: display, _judge: update });

  return () => {
    isBound = false;
    bindings.delete(form);
    listening._stop();
    observer.disconnect();
    release();
    applyChecks([]);
    display._show([], []);
    unhidden(form).toggleAttribute("novalidate", noValidate);
  };
}
