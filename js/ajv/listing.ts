// The engine's listing of a compiled schema (docs/abi.md, "Ajv's way"), joined to the objects that the caller gave.

import type { Engine } from "../engine/types.js";
import type { EngineExports } from "../host/abi.js";
import type { Backend } from "../host/backend.js";
import type { Description } from "../host/description.js";
import type { Host } from "../host/host.js";
import { keysOf, step } from "../json/pointer.js";
import { isObject } from "../json/value.js";
import type { Documents } from "./documents.js";
import type { Keywords } from "./keywords.js";
import type { Ajv, KeywordDefinition, KeywordFunction, SchemaObject } from "./types.js";

/** What an instance reads a schema with. */
export interface Setting {
  engine: Engine;
  ajv: Ajv;
  keywords: Keywords;
  documents: Documents;
  /** Gives an instance with the same formats and no other options, for schemas of the stand-in's own. */
  assistant(): Ajv;
}

export interface Compiled extends Setting {
  maxBytes: number;
  secrets: Description["secrets"];
  backend: Backend;
  logAddress: number;
  /** Both in the order of the listing, by which the engine's log numbers them from 1. */
  subschemas: [root: Subschema, ...Subschema[]];
  rules: Rule[];
  /** The members that its keywords name, once those have been needed. */
  names?: Set<unknown>;
}

export interface Subschema {
  /** It may be a boolean, which reads like an object with no keywords. */
  schema: SchemaObject;
  /** Its document's URI, the JSON Pointer to it there, and the URI of its resource. */
  document: string;
  pointer: string;
  base: string;
  /** The last step of its pointer, as a name and as it is written there; and the whole as Ajv writes it. */
  name: string;
  step: string;
  path: string;
  /** The members that the engine does not read. */
  unknown: string[];
  rules: Rule[];
  /** Set in a standard meta-schema, which only the engine has. */
  metaSchema?: SchemaObject;
  meetsSecret: boolean;
}

/** A keyword, or a part of one. */
export interface Rule {
  owner: Subschema;
  keyword: string;
  /** The keyword's value. */
  argument: SchemaObject[string];
  subschemas: Subschema[];
  /** The member that it depends on. */
  when?: string;
  /**
   * A reference is a "call", or "inline" if Ajv reads its target as if that stood here. A "part" applies its subschemas to
   * the same value. So does a "branch", but the value may pass though they fail, as it may those that a "test" applies
   * to its children. With "data" the engine judges the rule, and asks for the value that `$data` points at.
   */
  role: "call" | "inline" | "part" | "branch" | "test" | "data" | "";
  /** Of a keyword that was added to the instance: its definition, and what that one's `compile` gave. */
  definition: KeywordDefinition | undefined;
  compiled?: KeywordFunction | undefined;
}

/** The member that holds a macro's expansion, in the text that the engine is given. */
export const EXPANSION = "$expansion";

export function readListing(
  backend: Backend,
  setting: Setting,
  schemaAt: (document: string, keys: string[]) => SchemaObject,
): Compiled {
  const { subschemas, maxBytes, secrets } = backend.describe() as Description & Pick<Compiled, "subschemas">;
  for (const owner of subschemas) {
    const keys = keysOf(owner.pointer);
    owner.schema = owner.metaSchema ?? schemaAt(owner.document, keys);
    // The core makes `items: false` part of its parent, and so has not looked at that subschema.
    owner.meetsSecret ||= typeof owner.schema === "boolean";
    owner.name = keys.at(-1) ?? "";
    owner.step = step(owner.name);
    owner.path = owner.pointer.replace(/([^/]+)(\/\$expansion)?/g, (_, token, isMacro) =>
      isMacro ? token : encodeURIComponent(token),
    );
    for (const rule of owner.rules) {
      rule.owner = owner;
      rule.argument = typeof owner.schema === "boolean" ? owner.schema : owner.schema[rule.keyword];
      rule.subschemas = rule.subschemas.map((id) => subschemas[+id - 1] as Subschema);
      rule.definition = setting.keywords.definitions.get(rule.keyword);
    }
  }
  const rules = subschemas.flatMap((each) => each.rules);
  const logAddress = (backend._host() as Host<EngineExports>).exports.ajv_log_address();
  return { ...setting, backend, logAddress, subschemas, rules, maxBytes, secrets };
}

export function isData(argument: unknown): argument is { $data: string } {
  return isObject(argument) && typeof argument.$data === "string" && Object.keys(argument).length === 1;
}

/** Whether a keyword's argument comes from the data. */
export function takesData({ definition, argument }: Rule, ajv: Ajv): boolean {
  return !!ajv.opts.$data && isData(argument) && (!definition || !!definition.$data);
}

/** What `type` and `nullable` allow; none where they say nothing. */
export function typesOf({ type = [], nullable }: SchemaObject): string[] {
  const types: string[] = [type].flat();
  return nullable === true && !types.includes("null") ? [...types, "null"] : types;
}
