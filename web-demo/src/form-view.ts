import { compile } from "wasmschema";
import { bindForm } from "wasmschema/form";
import { instantiate } from "wasmschema/standalone";
import { h, placeholder } from "./dom.js";
import { FieldMaker } from "./form-fields.js";
import { print } from "./print.js";
import { run } from "./worker-client.js";
import { compilation, type Workspace } from "./workspace.js";

let shown: { key: string; element: HTMLElement; release?: () => void } | undefined;

/** A live form for the schema. It stays the same form, with all that was typed, until the schema changes. */
export async function formView(workspace: Workspace): Promise<HTMLElement> {
  const key = JSON.stringify(compilation(workspace));
  if (shown?.key !== key) {
    const next = await makeForm(workspace);
    shown?.release?.();
    shown = { key, ...next };
  }
  return shown.element;
}

async function makeForm(workspace: Workspace): Promise<{ element: HTMLElement; release?: () => void }> {
  const outline = await run("outline", workspace);
  const maker = new FieldMaker("shapes" in outline ? outline.shapes : []);
  const fields = maker.rootFields();
  if ("faults" in outline || fields.length === 0) {
    return { element: placeholder("No fields to show", "A form is made from the schema’s “properties”. Add some.") };
  }
  // A form needs its answers at once, so its validator runs here and not in the worker.
  const validator = await ("faults" in outline.module
    ? compile(...compilation(workspace))
    : instantiate(outline.module));

  const output = h("output");
  const form = h(
    "form",
    { className: "padded", oninput: () => output.replaceChildren(), onreset: () => output.replaceChildren() },
    h("h3", {}, maker.title ?? "A form for this schema"),
    h("p", {}, "Plain HTML controls, checked by ", h("code", {}, "bindForm"), "."),
    ...fields,
    h(
      "div",
      { className: "buttons" },
      h("button", { className: "primary" }, "Submit"),
      h("button", { type: "reset" }, "Reset"),
    ),
    output,
  );
  const unbind = bindForm(form, validator, {
    onSubmit(data) {
      output.replaceChildren(h("p", {}, "Valid. Your handler gets this typed data:"), h("pre", {}, print(data).text));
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
