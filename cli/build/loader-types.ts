import type { Declared } from "../types/declarations.js";
import type { BuiltModule } from "./loaders.js";

/** The text of the main loader's declaration file. */
export function loaderTypes({ names, callbacks, converters }: BuiltModule, { text, validators }: Declared): string {
  const all = "$wasmschema.InstantiateOptions";
  const options = callbacks === undefined ? `Pick<${all}, "messages" | "numbers">` : all;
  const validator = converters ? "JSONSchemaValidator as Validator" : "Validator";
  const members = names?.map((name, handle) => `${name}: ${validators[handle]};\n`);
  const loaded = members ? `{\n${members.map((member) => `  ${member}`).join("")}}` : validators[0];
  const exported = members
    ? members.map((member) => `export declare const ${member}`).join("")
    : `declare const validator: ${validators[0]};\nexport default validator;\n`;
  return `import type * as $wasmschema from "wasmschema/standalone";
import type { ${validator} } from "wasmschema/standalone";

${text}
type $Options = ${options};
type $Loaded = ${loaded};

/** Starts the module again with other options. Under \`numbers: "bigint"\`, any number may be a bigint. */
export declare function load(options: $Options & { numbers: "bigint" }): Promise<$wasmschema.LoadedWithBigInts<$Loaded>>;
/** Starts the module again with other options, such as other messages. */
export declare function load(options?: $Options): Promise<$Loaded>;

${exported}`;
}
