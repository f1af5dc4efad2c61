import path from "node:path";
import { aBoolean, expect, isRecord, leftOut, members } from "../../js/engine/expect.js";
import { optionChecks } from "../../js/engine/options.js";
import type { BuildSettings } from "../build/generate.js";
import { isStem } from "../build/names.js";
import type { Options } from "./options.js";

const isPath = (value: unknown): value is string => typeof value === "string" && value !== "";
const arePaths = (value: unknown) => [value].flat().every(isPath);
const areStrings = (value: unknown) =>
  isRecord(value) && Object.values(value as object).every((each) => typeof each === "string");
const inCallbacks = leftOut("export them from a module, and name that in options.callbacks");

const checks = {
  // The plugin has `schemas` of its own, and takes fewer of some others.
  ...optionChecks,
  schemas: expect(
    "files or globs; for another library's schema, save and pass the JSON Schema itself",
    (value) => arePaths(value) && `${value}` !== "",
  ),
  refs: expect("files or globs", arePaths),
  out: expect("a folder", isPath),
  callbacks: expect("a module's path", isPath),
  bundle: expect('of ASCII letters, digits, "_", "." and "-"', (value) => isPath(value) && isStem(value)),
  jsonSchema: aBoolean,
  messages: expect("strings; give functions to a loader's load()", areStrings),
  // These cannot be put into a module.
  formats: inCallbacks,
  keywords: inCallbacks,
  loadSchema: leftOut("name the files in options.refs"),
  onWarning: leftOut("warnings go to Vite's logger"),
};

/** Checks the options at once, and gives the way to their settings for when Vite's root is known. */
export function readOptions(given: Partial<Options> = {}): (root: string) => BuildSettings {
  const { schemas = [], out = "", bundle, refs = [], callbacks, jsonSchema, target, ...options } = given;
  members(checks)({ ...given, schemas, out }, "wasmschema/vite: options");
  if (target && bundle) throw new TypeError("wasmschema/vite: options.target and options.bundle do not go together");
  return (root) => ({
    schemas: [schemas].flat(),
    refs: [refs].flat(),
    // Never empty, so that a message names the folder: frameworks such as Nuxt choose a root that users do not expect.
    from: path.relative("", root) || ".",
    folder: path.resolve(root, out),
    callbacks: callbacks && path.resolve(root, callbacks),
    bundle,
    jsonSchema,
    targets: target && [target],
    format: "esm",
    options,
  });
}
