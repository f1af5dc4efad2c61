// The scripts that `wasmschema build` writes beside a module. They differ only in where the module comes from.

import { embed } from "../../js/host/embedded.js";
import type { JSONSchemaConverter } from "../../js/host/types.js";
import { jsonSchemaStatements } from "./json-schema.js";

export const BANNER = "// Written by `wasmschema build`. Change the schema and build again, rather than edit this.\n";

/** A standalone module, and how its loaders are to present it. */
export interface BuiltModule {
  /** The files' name, without an extension. */
  stem: string;
  module: Uint8Array;
  /** The main loader's extension. "cjs" makes it CommonJS. */
  extension: "js" | "mjs" | "cjs";
  /** The smaller module for a page that only binds a form. A bundle and a gateway have none. */
  formModule?: Uint8Array | undefined;
  /** A bundle's export names, by handle. Each is an identifier other than `load`, with no leading `$`. */
  names?: readonly string[] | undefined;
  /** What the loaders import `formats` and `keywords` from. */
  callbacks?: string | undefined;
  /** By handle, if the validators are to implement Standard JSON Schema. */
  converters?: readonly JSONSchemaConverter[] | undefined;
  /** For a module that is presented as something other than validators. */
  body?: LoaderBody;
}

/** What a loader makes of its module, which the expressions here know as `$bundle`. Its other names start with `$` too. */
export interface LoaderBody {
  /** The specifier of the module whose functions start the bundle, if not wasmschema/standalone. */
  host?: string;
  /** The function that starts the module, if not `openBundle`. It has a twin whose name ends in `WithoutCallbacks`. */
  opener?: string;
  /** Statements that the expressions rely on. */
  statements?: string[];
  /** An expression for each export, `default` too. */
  exports: [name: string, expression: string][];
}

/** Writes a script's imports and exports in one module format. */
interface Syntax {
  prologue: string[];
  importAll(name: string, from: string): string;
  export(name: string, expression: string): string;
}

const quote = (text: string) => JSON.stringify(text);

const ESM: Syntax = {
  prologue: [],
  importAll: (name, from) => `import * as ${name} from ${quote(from)};`,
  export: (name, expression) => `export ${name === "default" ? name : `const ${name} =`} ${expression};`,
};

const COMMONJS: Syntax = {
  prologue: ['"use strict";', 'Object.defineProperty(exports, "__esModule", { value: true });'],
  importAll: (name, from) => `const ${name} = require(${quote(from)});`,
  export: (name, expression) => `exports.${name} = ${expression};`,
};

// Lets a bundler drop the validators that are not imported, and the module with the last of them.
const PURE = "/* @__PURE__ */";

// The exports as `loadCallbacks` reads them. `default` is read from a copy, or bundlers would insist that there is one.
const CALLBACKS = "{ ...{ ...$callbacks }.default, ...$callbacks }";

/** The text of each loader by its file's name, with the types of those that only repeat the main loader's. */
export function loaderFiles(built: BuiltModule): Record<string, string> {
  const { stem, extension, body = validators(built) } = built;
  const main = `${stem}.${extension}`;
  const syntax = extension === "cjs" ? COMMONJS : ESM;
  const files = { [main]: script(built, body, syntax, `const $module = ${quote(embed(built.module))};`) };

  // These runtimes compile wasm only when it is deployed, so it must be imported, which only an ES module can do.
  const esm = extension === "js" ? "js" : "mjs";
  for (const [runtime, query] of Object.entries({ workerd: "", edge: "?module" })) {
    const source = `import $module from ${quote(`./${stem}.wasm${query}`)};`;
    files[`${stem}.${runtime}.${esm}`] = script(built, body, ESM, source);
    files[`${stem}.${runtime}.d.${esm === "js" ? "ts" : "mts"}`] = sameTypes(main, body, extension === "cjs");
  }
  if (built.formModule) {
    const source = `const $module = ${quote(embed(built.formModule))};`;
    files[`${stem}.form.${extension}`] = script(built, FORM_BODY, syntax, source);
    files[`${stem}.form.d.${extension.replace("j", "t")}`] = formTypes(main);
  }
  return files;
}

const FORM_BODY: LoaderBody = { opener: "openForm", exports: [["default", "$bundle"]] };

const formTypes = (main: string) => `${BANNER}import type { FormValidator } from "wasmschema/standalone";
import type whole from ${quote(`./${main}`)};

declare const validator: FormValidator<ReturnType<typeof whole.parse>>;
export default validator;
`;

function validators({ names, converters }: BuiltModule): LoaderBody {
  const statements = converters ? jsonSchemaStatements(converters) : [];
  const validator = (bundle: string, handle: number, pure = "") =>
    converters
      ? `${pure}$withJSONSchema(${pure}${bundle}.validator(${handle}), $schema${handle})`
      : `${pure}${bundle}.validator(${handle})`;
  if (!names) {
    return {
      statements,
      exports: [
        ["load", `async (options) => ${validator("(await $standalone.reopenBundle($bundle, options))", 0)}`],
        ["default", validator("$bundle", 0, `${PURE} `)],
      ],
    };
  }
  // In brackets, `__proto__` is a member like any other.
  const members = names.map((name, handle) => `  [${quote(name)}]: ${validator("bundle", handle)},\n`).join("");
  return {
    statements,
    exports: [
      ["load", `(options) => $standalone.reopenBundle($bundle, options).then((bundle) => ({\n${members}}))`],
      ...names.map((name, handle): [string, string] => [name, validator("$bundle", handle, `${PURE} `)]),
    ],
  };
}

function script({ callbacks }: BuiltModule, body: LoaderBody, syntax: Syntax, source: string): string {
  const { opener = "openBundle" } = body;
  const open = callbacks === undefined ? `${opener}WithoutCallbacks($module)` : `${opener}($module, ${CALLBACKS})`;
  const lines = [
    ...syntax.prologue,
    syntax.importAll("$standalone", body.host ?? "wasmschema/standalone"),
    ...(callbacks === undefined ? [] : [syntax.importAll("$callbacks", callbacks)]),
    source,
    "",
    `const $bundle = ${PURE} $standalone.${open};`,
    "",
    ...(body.statements ?? []),
    ...body.exports.map(([name, expression]) => syntax.export(name, expression)),
  ];
  return `${BANNER}${lines.join("\n")}\n`;
}

function sameTypes(main: string, body: LoaderBody, fromCommonJS: boolean): string {
  const from = quote(`./${main}`);
  const named = `${BANNER}export * from ${from};\n`;
  if (!body.exports.some(([name]) => name === "default")) return named;
  if (!fromCommonJS) return `${named}export { default } from ${from};\n`;
  // To an ES module, the default export of CommonJS is all of its exports.
  const whole = `import whole = require(${from});\n`;
  return `${named}${whole}declare const main: typeof whole.default;\nexport default main;\n`;
}
