// A page on which a test binds any form to any schema, and what the tests ask of it.
import { after } from "node:test";
import { bundle, html, root, startSite } from "./pages.mjs";

export const open = await startSite({
  "/": `${root}dist`,
  "/form.html": html("<div id=host></div><p>The end</p>", "/page.js"),
  "/sent.html": "sent",
  "/page.js": await bundle(`
    import { loadEngine } from "wasmschema";
    import { bindForm, checkStep, errorSummary, formSchema } from "wasmschema/form";
    import { formWording as de } from "wasmschema/messages/de";
    import { formWording as es } from "wasmschema/messages/es";
    import { formWording as fr } from "wasmschema/messages/fr";
    import { instantiate } from "wasmschema/standalone";
    Object.assign(window, { bindForm, checkStep, formSchema, wordings: { de, es, fr } });
    window.setUp = async (kind, schema, markup, { native, shadow, options }) => {
      const engine = await loadEngine();
      const { keywords, ...more } = window.more ?? {};
      const validator =
        kind === "engine"
          ? engine.compile(schema, { ...options, keywords })
          : await instantiate(engine.build(schema, { ...options, keywords }), { keywords });
      window.validator = validator;
      window.unbind?.();
      const div = document.createElement("div");
      window.host.replaceChildren(div);
      const host = shadow ? div.attachShadow({ mode: "open" }) : div;
      host.innerHTML = markup;
      window.form = host.querySelector("form");
      window.submitted = [];
      window.markupBefore = host.innerHTML;
      window.heard = 0;
      EventTarget.prototype.addEventListener.call(form, "submit", () => window.heard++);
      if (host.querySelector("#summary")) more.summary = errorSummary(host.querySelector("#summary"));
      window.unbind = bindForm(form, validator, native ? more : { onSubmit: (data) => submitted.push(data), ...more });
    };`),
});

// Loading the engine is most of a test's time, so the tests share a page for as long as it stays put.
export const page = await open({ after }, "/form.html", { timezoneId: "America/New_York" });

/** Binds a new form. `more` runs in the page, with `argument`, and gives more options for `bindForm` and any `keywords`. */
export async function bind(kind, schema, markup, { more = () => ({}), argument, ...how } = {}) {
  if (!page.url().endsWith("/form.html")) await page.goto(new URL("/form.html", page.url()).href);
  await page.evaluate(`void (window.more = (${more})(${JSON.stringify(argument)}))`);
  await page.evaluate((args) => window.setUp(...args), [kind, schema, markup, how]);
}

export const input = (name, attributes = "") => `<label>${name} <input name="${name}" ${attributes}></label>`;
export const form = (...controls) =>
  `<form action="/sent.html">${controls.join("")}<p><button>Send</button></p></form>`;

/** What assistive technology is told of each control that is marked invalid. */
export const shown = () =>
  // The marks are read in the same step as the messages, since the page may change between finding and evaluating.
  page.locator("[name]").evaluateAll((controls) =>
    controls
      .filter((control) => control.ariaInvalid === "true")
      .map((control) => {
        const ids = control.getAttribute("aria-describedby").split(" ");
        return `${control.name}: ${ids.map((id) => control.getRootNode().getElementById(id).textContent).join(" + ")}`;
      }),
  );
export const field = (name) => page.locator(`[name="${name}"]`);
export const send = () => page.getByRole("button", { name: "Send" }).click();
export const submitted = () => page.evaluate(() => window.submitted);
export const focused = () => page.evaluate(() => document.activeElement.name ?? document.activeElement.textContent);
