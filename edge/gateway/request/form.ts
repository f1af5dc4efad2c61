// Reads the fields of a form as OpenAPI's Encoding Objects say that they are written.

import { pointerOf } from "../../../js/json/pointer.js";
import { holdsJSON, parseMediaType } from "../../middleware/media-type.js";
import { malformedForm, type Problem } from "../../middleware/refusal.js";
import type { Encoding } from "../plan.js";
import { addNested, type Field, field, isPlain, memberField, problem } from "./field.js";
import type { Kind } from "./kind.js";
import { decodeQuery, isSpread, lookalikeGuard, takesOthers } from "./query.js";
import { fromJSON, fromValues, holdsObjects, opensJSON, piecesOf } from "./styles.js";

/** One field of a form, as it was sent. */
export interface FormEntry {
  name: string;
  text: string;
  /** The text as it was sent, if the form is URL-encoded. */
  encoded?: string;
}

export interface Form {
  whole: Field;
  /** The fields that do not follow their style. */
  problems: Problem[];
  /** The pointers of the fields in a format that the gateway does not read, such as XML. They are present, and no more is known. */
  unread: Set<string>;
}

export function readForm(entries: FormEntry[], encodings: Encoding[], kind: Kind): Form {
  const form: Form = { whole: gather(entries, encodings, kind), problems: [], unread: new Set() };
  const { members } = form.whole;
  for (const [name, member] of members) {
    if (!isPlain(member)) continue;
    const encoding = encodings.find((each) => each.name === name);
    const encoded = encoding && entries.find((entry) => entry.name === name)?.encoded;
    const pieces = encoded === undefined ? undefined : piecesOf(encoded, decodeQuery);
    const read = readField(member.texts, encoding, kind.child(name), pieces);
    if (read === "unread") form.unread.add(pointerOf([name]));
    if (!read)
      form.problems.push(
        problem([name], "INVALID_STYLE", `must be written in the ${encoding?.serialization?.style} style`),
      );
    members.set(name, read && read !== "unread" ? read : field([""]));
  }
  return form;
}

/** The properties of a form whose members are sent as fields of their own. */
export function spreadObjects(encodings: Encoding[], form: Kind): { name: string; kind: Kind }[] {
  return encodings
    .filter(({ name, serialization }) => serialization && isSpread(serialization, form.child(name)))
    .map(({ name }) => ({ name, kind: form.child(name) }));
}

/** Refuses an undeclared field that some server would take for a declared one, as ASP.NET takes `ROLE` for `role`. */
export function refuseLookalikes(sent: string[], encodings: Encoding[], kind: Kind): void {
  const declared = () =>
    [kind, ...spreadObjects(encodings, kind).map((each) => each.kind)].flatMap(({ names }) => [...names]);
  sent.filter((name) => !kind.names.has(name)).forEach(lookalikeGuard("form", declared));
}

/** Puts each entry at the place that its name gives it. */
function gather(entries: FormEntry[], encodings: Encoding[], kind: Kind): Field {
  const whole = field();
  const spread = spreadObjects(encodings, kind);
  const isDeclared = (name: string) => kind.names.has(name) || spread.some((each) => each.kind.names.has(name));

  for (const { name, text } of entries) {
    const bracket = isDeclared(name) ? -1 : name.indexOf("[");
    const [head, place] = bracket < 0 ? [name, ""] : [name.slice(0, bracket), name.slice(bracket)];
    const owners = spread.filter((each) => (isDeclared(head) ? each.kind.names.has(head) : takesOthers(each.kind)));
    const parents = owners.map((each) => memberField(whole, each.name));
    if (owners.length === 0 || kind.names.has(head)) parents.push(whole);
    if (!head || !parents.every((parent) => addNested(memberField(parent, head), place, text))) throw malformedForm();
  }
  return whole;
}

const namesJSON = (type: string) => holdsJSON(parseMediaType(type));

/** The field for the texts sent under one name. Undefined if they do not follow its style. */
function readField(texts: string[], encoding: Encoding | undefined, kind: Kind, pieces: string[] | undefined) {
  const { serialization, mayRepeat, contentTypes = [] } = encoding ?? {};
  const isStructured = kind.isStructure || holdsObjects(kind);
  // No style writes an object as text that opens with a brace, and clients fall back on JSON.
  const ignoresStyle = (isStructured && texts.every(opensJSON)) || (mayRepeat && texts.length > 1);
  if (serialization && !ignoresStyle) return fromValues(texts, serialization, kind, pieces);

  if (kind.isBinary || kind.child(0).isBinary) return field(texts);
  if (contentTypes.length > 0 && contentTypes.every(namesJSON)) return fromJSON(texts, kind);
  if (!isStructured) return field(texts);
  return areForeign(contentTypes) ? "unread" : fromJSON(texts, kind);
}

/** Whether the types leave no way to send JSON. Where there is one, a client could skip the schema by its choice of label. */
export const areForeign = (contentTypes: string[]): boolean =>
  contentTypes.length > 0 && !contentTypes.some((type) => namesJSON(type) || /\*|^text\/plain/.test(type));
