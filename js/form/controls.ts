// What the HTML standard says of a form's controls.

/** A form-associated custom element passes for one too, though it may have none of these members. */
export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** A control hides any member of its form that has its name, such as "elements" or "method". This sees past the controls. */
export const unhidden = <Target extends object>(target: Target): Target =>
  new Proxy(Object.getPrototypeOf(target), {
    get(prototype, name) {
      const member = Reflect.get(prototype, name, target);
      return typeof member === "function" ? member.bind(target) : member;
    },
  });

export const controlsOf = (form: HTMLFormElement) => [...unhidden(form).elements] as Control[];

export const nameOf = (control: Control): string => control.getAttribute("name") ?? "";

export const isChoice = (control: Control): boolean => /radio|checkbox/.test(control.type);

/** Tells a control that holds a value, from a button or a fieldset. */
export const holdsValue = (control: Control): boolean => !/submit|button|reset|fieldset|output/.test(control.type);

/** A custom element need not expose `willValidate`, but the selectors know. */
export const isEditable = (control: Control): boolean => control.willValidate ?? control.matches(":valid,:invalid");

/** How many entries a control adds to what its form sends. */
export function countSent(control: Control): number {
  const { checked, files } = control as HTMLInputElement;
  if (control.matches(":disabled") || (isChoice(control) && !checked)) return 0;
  return /^select/.test(control.type) ? control.querySelectorAll(":checked:enabled").length : files?.length || 1;
}

/** The language that the page gives an element, or "". */
export const languageOf = (element: Element): string =>
  (element.closest<HTMLElement>("[lang]") ?? document.documentElement).lang;
