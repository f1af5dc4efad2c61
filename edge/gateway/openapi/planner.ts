// Reads what a request to one operation may hold, and notes on the way what is wrong with that or cannot be applied.

import type { JSONObject } from "../../../js/json/value.js";
import { holdsJSON, isForm, isJSONSequence, type MediaType, parseMediaType } from "../../middleware/media-type.js";
import { bareName } from "../path-key.js";
import type { Content, Encoding, Parameter, PartEncoding, Plan, Positions, Serialization } from "../plan.js";
import { aboutFields, aboutPath, unapplied } from "./advice.js";
import type { OpenAPIDocument } from "./document.js";
import { faultAt, itemsOf, type Located, member, membersOf, noting, type Remark } from "./located.js";
import type { Operation } from "./route-table.js";

/** The default comes first. */
const styles: Record<Parameter["in"], string[]> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  querystring: ["form"],
  header: ["simple"],
  cookie: ["form", "cookie"],
};

/** OpenAPI describes these elsewhere, and says to ignore parameters of their names. */
const ignoredHeader = /^(accept|content-type|authorization)$/i;

const byPosition = ["prefixEncoding", "itemEncoding"];
const byStyle = ["style", "explode", "allowReserved"];

/** What the planner asks of its surroundings. It never looks into a schema. */
export interface Surroundings {
  document: OpenAPIDocument;
  /** Whether to read header and cookie parameters. */
  checkHeaders: boolean;
  numberOf(schema: Located): number;
  /** The types that the core finds in a schema, null aside. */
  typesOf(schema: Located): Set<string>;
}

/** A schema, and the parameter or the media type that has it. */
export interface Held {
  schema: Located;
  holder: Located;
}

export class Planner {
  /** It is whole only if there are no faults. */
  readonly plan: Plan;
  readonly held: Held[] = [];
  /** All but those within the operation's schemas. */
  readonly faults: Remark[];
  readonly warnings: Remark[] = [];
  readonly #around: Surroundings;

  constructor(operation: Operation, around: Surroundings) {
    this.#around = around;
    this.faults = [...operation.faults];
    this.#warn(aboutFields(operation.definition, "operation"));
    this.plan = { parameters: this.#parameters(operation), ...this.#body(operation) };
  }

  /** Reads each of a list, and goes on past those that have faults. */
  #each<From, To>(list: () => From[], read: (item: From) => To | undefined): To[] {
    return (noting(this.faults, list) ?? []).flatMap((item) => noting(this.faults, () => read(item)) ?? []);
  }

  #warn(...lists: Iterable<Remark>[]): void {
    for (const list of lists) this.warnings.push(...list);
  }

  #number(schema: Located, holder: Located): number {
    this.held.push({ schema, holder });
    return this.#around.numberOf(schema);
  }

  /** The operation's own parameters replace those of its path item. */
  #parameters(operation: Operation): Parameter[] {
    const definitions: Located[] = [];
    const all = this.#each(
      () => operation.parameterLists.flatMap(itemsOf),
      (item) => {
        const definition = this.#around.document.resolve(item);
        definitions.push(definition);
        this.#warn(aboutFields(definition, "parameter"));
        return this.#parameter(definition, definition.value.name, definition.value.in);
      },
    );
    this.#warn(aboutPath(operation, definitions));
    const keyOf = ({ name, in: place }: Parameter) => `${place} ${place === "header" ? name.toLowerCase() : name}`;
    return [...new Map(all.map((parameter) => [keyOf(parameter), parameter])).values()];
  }

  #parameter(definition: Located<JSONObject>, name: unknown, place: unknown): Parameter | undefined {
    if (typeof name !== "string") throw faultAt(definition, "a parameter must have a name");
    if (!isPlace(place)) throw faultAt(member(definition, "in"), "must be path, query, querystring, header or cookie");
    if ((place === "header" || place === "cookie") && !this.#around.checkHeaders) return undefined;
    if (place === "header" && ignoredHeader.test(name)) return undefined;

    const [text = "", media] = membersOf(member(definition, "content"))[0] ?? [];
    const holder = media ? this.#around.document.resolve(media) : definition;
    const type = parseMediaType(text);
    const isWholeForm = place === "querystring" && type.essence === "application/x-www-form-urlencoded";
    const form = media && this.#encodings(holder, isWholeForm && type);
    const isUnread = media && !isWholeForm && this.#isUnreadStructure(type, holder);
    if (isUnread) this.#warn(unapplied(holder, ["schema"], `a parameter of the type ${type.essence} is not read`));
    // Beside `content` the parameter itself has no schema, so what is not read may be anything.
    const { value = true, at } = member(isUnread ? definition : holder, "schema");
    return {
      name: place === "path" ? bareName(name) : name,
      in: place,
      schema: this.#number({ value, at }, holder),
      ...serialization(definition, place),
      ...(holdsJSON(type) && { isJSON: true }),
      ...(definition.value.required === true && { required: true }),
      ...(definition.value.allowEmptyValue === true && { allowEmpty: true }),
      ...(definition.value.allowReserved === true && { allowReserved: true }),
      ...(form && { form }),
    };
  }

  #body({ method, definition }: Operation): Omit<Plan, "parameters"> {
    const given = member(definition, "requestBody");
    const body = given.value !== undefined && noting(this.faults, () => this.#around.document.resolve(given));
    if (!body) return { content: [], requiresBody: false };
    if (method === "GET" || method === "HEAD") {
      const message = `the body of a ${method} request cannot be forwarded, so one that has a body is refused`;
      this.#warn([{ at: given.at, code: "UNFORWARDABLE_BODY", message, mend: "use POST, or QUERY in OpenAPI 3.2" }]);
    }
    this.#warn(aboutFields(body, "request body"));
    const mediaTypes = () => {
      const members = membersOf(member(body, "content"));
      if (members.length === 0) throw faultAt(body, "must name a media type under `content`");
      return members;
    };
    const content = this.#each(mediaTypes, ([type, media]) => this.#content(parseMediaType(type), media));
    return { content, requiresBody: body.value.required === true };
  }

  #content(type: MediaType, media: Located): Content {
    if (!type.essence) throw faultAt(media, "must be an object named by one media type");
    const holder = this.#around.document.resolve(media);
    const content: Content = { type: type.text };
    for (const field of ["schema", "itemSchema"] as const) {
      const schema = member(holder, field);
      if (schema.value !== undefined && schema.value !== true) content[field] = this.#number(schema, holder);
    }
    if (this.#isOrdered(type, holder)) {
      this.#warn(aboutFields(holder, "media type"));
      return { ...content, positions: this.#positions(holder) };
    }
    if (isJSONSequence(type)) {
      content.isSequence = true;
    } else if (!isForm(type) && this.#isUnreadStructure(type, holder)) {
      const message = `a body of the type ${type.essence} is forwarded unread, so its schema checks nothing but JSON that is sent under that type`;
      this.#warn([{ at: holder.at, code: "UNCHECKED_BODY", message }]);
    } else {
      const reason = "only JSON Lines, json-seq and multipart lists have items, from OpenAPI 3.2 on";
      this.#warn(unapplied(holder, ["itemSchema"], reason));
    }
    const encoding = this.#encodings(holder, (isForm(type) || type.essence.includes("*")) && type);
    return encoding?.length ? { ...content, encoding } : content;
  }

  /** Whether a media type is neither JSON nor plain text, and has a schema for more than a file or a text. */
  #isUnreadStructure(type: MediaType, media: Located): boolean {
    if (holdsJSON(type) || /\*|^text\/plain$/.test(type.essence)) return false;
    const types = this.#around.typesOf(member(media, "schema"));
    return [...types].some((name) => name !== "string") || hasAny(media, ["itemSchema"]);
  }

  /** Whether a body is multipart, and described as a list of parts rather than by their names. */
  #isOrdered(type: MediaType, media: Located): boolean {
    if (this.#around.document.minorVersion < 2 || !type.essence.startsWith("multipart/")) return false;
    const types = this.#around.typesOf(member(media, "schema"));
    if (hasAny(media, ["itemSchema", ...byPosition])) return types.size === 0 || types.has("array");
    return types.has("array") && !(types.has("object") && isForm(type));
  }

  #positions(holder: Located): Positions {
    const encodingOf = (definition: Located): PartEncoding => {
      const contentTypes = contentTypesOf(definition);
      const nests = contentTypes.some((type) => type.startsWith("multipart/")) && !hasAny(definition, ["encoding"]);
      this.#warn(
        aboutFields(definition, "encoding"),
        unapplied(definition, byStyle, "each item is one part"),
        unapplied(definition, nests ? [] : ["encoding", ...byPosition], "only a multipart list is read within a part"),
      );
      return {
        ...this.#partHeaders(definition),
        ...(contentTypes.length > 0 && { contentTypes }),
        ...(nests && { positions: this.#positions(definition) }),
      };
    };
    this.#warn(unapplied(holder, ["encoding"], "these parts are known by their order"));
    const prefix = this.#each(() => itemsOf(member(holder, "prefixEncoding")), encodingOf);
    return { prefix, rest: encodingOf(member(holder, "itemEncoding")) };
  }

  #partHeaders(definition: Located): Pick<PartEncoding, "headers"> {
    const headers = this.#each(
      () => (this.#around.checkHeaders ? membersOf(member(definition, "headers")) : []),
      ([header, item]) => this.#parameter(this.#around.document.resolve(item), header, "header"),
    );
    return headers.length > 0 ? { headers } : {};
  }

  /** How a media type's fields are written. `form` is its type, or false if it has no fields. */
  #encodings(media: Located, form: MediaType | false): Encoding[] | undefined {
    this.#warn(
      aboutFields(media, "media type"),
      unapplied(media, byPosition, "only a multipart list has parts in order, from OpenAPI 3.2 on"),
      unapplied(media, form ? [] : ["encoding"], "the gateway reads fields only in a form"),
    );
    if (!form) return undefined;
    return this.#each(
      () => membersOf(member(media, "encoding")),
      ([name, definition]) => this.#encoding(name, definition, form.essence.startsWith("multipart/")),
    );
  }

  #encoding(name: string, definition: Located, isMultipart: boolean): Encoding {
    this.#warn(
      aboutFields(definition, "encoding"),
      unapplied(definition, ["encoding", ...byPosition], "the gateway does not read the parts of a named part"),
    );
    const encoding = { name, ...(isMultipart && this.#partHeaders(definition)) };
    // Styles came to multipart forms with 3.1. Earlier documents give them too, and only some of their clients obey.
    const isOptional = isMultipart && this.#around.document.minorVersion === 0;
    if (hasAny(definition, byStyle) && !(isOptional && member(definition, "contentType").value)) {
      return { ...encoding, serialization: serialization(definition, "query"), ...(isOptional && { mayRepeat: true }) };
    }
    const contentTypes = contentTypesOf(definition);
    return contentTypes.length > 0 ? { ...encoding, contentTypes } : encoding;
  }
}

const hasAny = (object: Located, fields: string[]) => fields.some((field) => member(object, field).value !== undefined);

function contentTypesOf(encoding: Located): string[] {
  const { value: types } = member(encoding, "contentType");
  return typeof types === "string" ? types.split(",").flatMap((type) => parseMediaType(type.trim()).essence || []) : [];
}

const isPlace = (place: unknown): place is Parameter["in"] => typeof place === "string" && Object.hasOwn(styles, place);

function serialization(definition: Located, place: Parameter["in"]): Serialization {
  const { value: style = styles[place][0], at } = member(definition, "style");
  if (typeof style !== "string" || !styles[place].includes(style)) {
    throw faultAt({ at }, `must be one of ${styles[place].join(", ")}`);
  }
  const explode = member(definition, "explode").value ?? (style === "form" || style === "cookie");
  return { style, explode: explode === true };
}
