import { compile } from "wasmschema";
import { bindForm } from "wasmschema/form";
import { instantiate } from "wasmschema/standalone";
import { shapesOf } from "../../js/engine/shapes.js";
import { h, placeholder } from "./dom.js";
import { FieldType } from "./field-types.js";
import { FieldMaker } from "./form-fields.js";
import { validatorForFields } from "./form-validator.js";
import type { ForForm } from "./jobs.js";
import { print } from "./print.js";
import { run } from "./worker-client.js";
import type { Workspace } from "./workspace.js";

interface LiveForm {
  element: HTMLElement;
  release(): void;
}

let shown: (LiveForm & { key: string }) | undefined;

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Gives each field of a new form what was entered in the old form's field of the same name and kind. */
function carryOver(before: HTMLElement, after: HTMLElement): void {
  const controlsIn = (form: HTMLElement) => [...form.querySelectorAll<Control>("[name]")];
  const entered = new Map(controlsIn(before).map((control) => [control.name, control]));
  for (const control of controlsIn(after)) {
    const old = entered.get(control.name);
    if (old?.type !== control.type) continue;
    control.value = old.value;
    // A choice that the schema no longer has leaves no option selected.
    if (control.value !== old.value) control.value = "";
    if ("checked" in control && "checked" in old && old.checked !== old.defaultChecked) control.checked = old.checked;
  }
}

/** A live form for the schema. It is made anew when the schema changes, and keeps what was entered. */
export async function formView(workspace: Workspace): Promise<HTMLElement> {
  const key = JSON.stringify([workspace.schemas, workspace.settings]);
  if (shown?.key === key) return shown.element;
  const compiled = await run("forForm", workspace);
  // A schema is often broken while it is being edited, so the last form is kept for what it holds.
  if ("faults" in compiled) return placeholder("No form", "Mend the schema first.");
  const next = await makeForm(compiled);
  if (shown) carryOver(shown.element, next.element);
  shown?.release();
  shown = { key, ...next };
  return shown.element;
}

async function makeForm({ schema, options, graph, module }: ForForm): Promise<LiveForm> {
  // A form needs its answers at once, so its validator runs here and not in the worker.
  const validator = await ("faults" in module
    ? compile(schema, { ...options, numbers: "bigint", onWarning() {} })
    : instantiate(module));
  const root = new FieldType(shapesOf(graph));
  const maker = new FieldMaker();
  const title = root.control === "section" && root.keyword("title");

  const output = h("output");
  const form = h(
    "form",
    { className: "padded", oninput: () => output.replaceChildren(), onreset: () => output.replaceChildren() },
    h("h3", {}, title ? String(JSON.parse(title)) : "A form for this schema"),
    h("p", {}, "Plain HTML controls, checked by ", h("code", {}, "bindForm"), "."),
    ...maker.fields(root),
    h(
      "div",
      { className: "buttons" },
      h("button", { className: "primary" }, "Submit"),
      h("button", { type: "reset" }, "Reset"),
    ),
    output,
  );
  const unbind = bindForm(form, validatorForFields(validator, root, maker.shown), {
    onSubmit(data) {
      output.replaceChildren(
        h("p", {}, "Valid. Your handler gets this typed data:"),
        h("pre", {}, print([{ data }]).text),
      );
      output.scrollIntoView({ block: "nearest" });
    },
  });
  return {
    element: form,
    release() {
      unbind();
      validator.dispose();
    },
  };
}
