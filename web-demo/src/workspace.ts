import type { Dialect } from "wasmschema";

/** A schema's text, and the URI by which others refer to it. */
export interface SchemaFile {
  name: string;
  text: string;
}

export const dialects = ["auto", "draft-04", "draft-06", "draft-07", "2019-09", "2020-12"] as const;

export const defaultSettings = {
  dialect: "auto" as Dialect | "auto",
  assertFormats: true,
  defaults: false,
  map: true,
  vars: true,
  data: true,
  duplicateKeys: false,
  likeAjv: false,
  /** The JSON Pointer of the schema that is chosen from an OpenAPI document. */
  part: "",
};

export type Settings = typeof defaultSettings;

/** All that a person has entered. */
export interface Workspace {
  /** The first is the root. */
  schemas: [SchemaFile, ...SchemaFile[]];
  document: string;
  settings: Settings;
}

/**
 * Checks a workspace from a link or the history, and throws if it is damaged. Both outlive releases, so a new setting
 * must be off when it is absent.
 */
export function readWorkspace({ schemas, document, settings }: Workspace): Workspace {
  const given = { likeAjv: false, part: "", ...(settings as Partial<Settings>) };
  const known = Object.entries(defaultSettings).map(([name, usual]) => [name, given[name as keyof Settings], usual]);
  const [root, ...others] = schemas.map(({ name, text }): SchemaFile => ({ name, text }));
  const isWhole =
    root &&
    [document, ...schemas.flatMap(({ name, text }) => [name, text])].every((text) => typeof text === "string") &&
    others.every(({ name }) => name) &&
    new Set(schemas.map(({ name }) => name)).size === schemas.length &&
    dialects.includes(settings.dialect) &&
    known.every(([, value, usual]) => typeof value === typeof usual);
  if (!isWhole) throw new TypeError("this is no workspace");
  return { schemas: [root, ...others], document, settings: Object.fromEntries(known) };
}
