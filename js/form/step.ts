import { type Binding, bindings } from "./bind.js";
import { type Control, unhidden } from "./controls.js";
import { isShown } from "./fields.js";
import { focusOn, isInvalid } from "./validity.js";

/** Resolves when a check within the element has started or ended. */
function nextCheckEvent(element: Element): Promise<void> {
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      observer.disconnect();
      resolve();
    });
    observer.observe(element, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
  });
}

/**
 * Shows the errors of the bound fields within an element, such as one step of a wizard, and focuses the first. It awaits
 * their asynchronous checks, and resolves to whether they all pass. The form's other fields are left alone.
 */
export async function checkStep(element: Element): Promise<boolean> {
  // The element may be inside the form, around it, or around controls that name it in their `form` attribute.
  const step = unhidden(element);
  const forms = [step.closest("form"), ...[...step.querySelectorAll<Control>("[name]")].map(({ form }) => form)];
  const form = forms.find((each) => each && bindings.has(each));
  if (!form) throw new TypeError("checkStep needs a part of a form that bindForm has bound");
  const binding = bindings.get(form) as Binding;
  const judgeWithin = () => binding._judge().filter((field) => step.contains(field._control));

  binding._display._step = step;
  for (const field of judgeWithin()) binding._display._visited.add(field._control);
  while (bindings.get(form) === binding) {
    const fields = judgeWithin();
    const bad = fields.filter(isInvalid);
    if (bad[0]) {
      focusOn(bad.find(isShown)?._controls[0], form);
      break;
    }
    if (!fields.some((field) => field._control.hasAttribute("aria-busy"))) return true;
    await nextCheckEvent(element);
  }
  return false;
}
