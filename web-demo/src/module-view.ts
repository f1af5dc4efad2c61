import { h } from "./dom.js";
import type { Measured } from "./jobs.js";

const usage = `import { instantiate } from "wasmschema/standalone";

const validator = await instantiate("schema.wasm");
const { valid, errors } = validator.validateJSON(text);`;

const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const size = (bytes: number) => (bytes < 1000 ? `${bytes} bytes` : `${digits.format(bytes / 1000)} KB`);

function duration(milliseconds: number): string {
  if (milliseconds >= 1) return `${digits.format(milliseconds)} ms`;
  return milliseconds >= 1e-3 ? `${digits.format(milliseconds * 1e3)} µs` : `${digits.format(milliseconds * 1e6)} ns`;
}

const figure = (name: string, value: string, note: string) =>
  h("div", {}, h("dt", {}, name), h("dd", {}, h("strong", {}, value), " ", h("small", {}, note)));

let download = "";

export function moduleView(measured: Measured): HTMLElement {
  const { module, gzipSize, documentSize, valid, standaloneTime, engineTime } = measured;
  URL.revokeObjectURL(download);
  download = URL.createObjectURL(new Blob([module], { type: "application/wasm" }));
  const caveat = valid ? "" : " It is invalid, and a verdict can stop at the first error.";
  return h(
    "div",
    { className: "padded" },
    h("h3", {}, "A standalone module"),
    h("p", {}, "WebAssembly written for this schema alone. It gives the same errors, with no engine and no eval."),
    h(
      "dl",
      { className: "figures" },
      figure("Size", size(gzipSize), `gzipped, from ${size(module.length)}`),
      figure("One verdict", duration(standaloneTime), `the interpreter takes ${duration(engineTime)}`),
    ),
    h(
      "p",
      { className: "hint" },
      `Measured just now in this browser, on your document of ${size(documentSize)}.${caveat}`,
    ),
    h("a", { className: "button primary", href: download, download: "schema.wasm" }, "Download schema.wasm"),
    h("pre", {}, usage),
  );
}
