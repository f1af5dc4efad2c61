// What a schema's file lends its name to.

import path from "node:path";
import { splitFragment } from "../files/globs.js";

// JavaScript's own words, and the names that a loader or its types declare.
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield globalThis
  load exports require __esModule __proto__ InstantiateOptions JSONSchemaValidator Messages NumberFormat Validator`.split(
    /\s+/,
  ),
);

/** A file's name without its extension, or the last step to a part of the file. */
function bareName(argument: string): string {
  const [file, fragment] = splitFragment(argument);
  return /[^#/]+$/.exec(fragment)?.[0] ?? path.basename(file).replace(/(?:\.schema)?\.(?:jsonc?|ya?ml)$/i, "");
}

/** Whether a name for files needs no escaping in a URL, since not every bundler undoes it. */
export function isStem(name: string): boolean {
  return /^\w[\w.-]*$/.test(name);
}

/** The name of the files that are built from a schema. */
export function stemOf(file: string): string {
  const name = bareName(file).replace(/[^\w.-]+/g, "-");
  return name.replace(/^[.-]+/, "") || "schema";
}

/** The name under which a bundle exports a schema: sign-up.json gives `signUp`. */
function exportNameOf(file: string): string {
  const words = bareName(file)
    .normalize()
    .match(/\p{ID_Continue}+/gu) ?? ["schema"];
  const name = words
    .map((word, index) => (index > 0 ? word.replace(/^./u, (first) => first.toUpperCase()) : word))
    .join("");
  if (!/^[\p{ID_Start}_]/u.test(name)) return `schema${name}`;
  return RESERVED.has(name) ? `${name}Schema` : name;
}

export function exportNamesOf(files: string[]): string[] {
  const claim = claimer();
  return files.map((file) => claim(exportNameOf(file), file, `exported as ${exportNameOf(file)}`));
}

/** Makes a function that notes which file has each name, and refuses to give one out twice. */
export function claimer(): (name: string, file: string, what: string) => string {
  const owners = new Map<string, string>();
  return (name, file, what) => {
    if (owners.has(name)) throw new Error(`${owners.get(name)} and ${file} would both be ${what}; rename one of them`);
    owners.set(name, file);
    return name;
  };
}
