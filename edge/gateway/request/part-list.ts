// Checks a multipart body that OpenAPI 3.2 describes as an array, with an item for each part.

import { pointerOf } from "../../../js/json/pointer.js";
import type { Key } from "../../../js/json/value.js";
import type { Bytes } from "../../middleware/body.js";
import { charsetOf } from "../../middleware/charset.js";
import { bodyParts, partText, requireUnencoded } from "../../middleware/form-fields.js";
import { holdsJSON, type MediaType, parseMediaType } from "../../middleware/media-type.js";
import { type BodyPart, named } from "../../middleware/multipart.js";
import { firstErrors, invalidBody, type Problem } from "../../middleware/refusal.js";
import type { Content, PartEncoding, Positions } from "../plan.js";
import type { Checks } from "./check.js";
import { type Field, field } from "./field.js";
import { areForeign } from "./form.js";
import type { Kind } from "./kind.js";
import { refuseMethodField } from "./overrides.js";
import { fileText, problemsOfHeaders, wrongPartType } from "./parts.js";
import { covers } from "./ranges.js";
import type { Policy } from "./rules.js";

export function checkPartList(type: MediaType, body: Bytes, declared: Content, checks: Checks, policy: Policy): void {
  const { schema, itemSchema, positions } = declared;
  /** Those of the parts' headers. */
  const problems: Problem[] = [];
  /** The pointers of the parts in a format that the gateway does not read, such as XML. */
  const unread = new Set<string>();

  function itemsOf(
    list: MediaType,
    bytes: Bytes,
    { prefix, rest }: Positions,
    kindAt: (index: number) => Kind,
    path: Key[],
  ) {
    return bodyParts(list, bytes).map((part, index): Field => {
      const [encoding, kind, at] = [prefix[index] ?? rest, kindAt(index), [...path, index]];
      const name = list.essence === "multipart/form-data" ? named(part).name : undefined;
      if (name !== undefined) refuseMethodField([name], () => kind.names.has(name));
      // An item of a form is an object of one member. Where it cannot be that, the name is no part of it.
      if (name === undefined || !kind.types.has("object")) return fieldOf(part, index, encoding, kind, at);
      return {
        ...field(),
        members: new Map([[name, fieldOf(part, index, encoding, kind.child(name), [...at, name])]]),
      };
    });
  }

  function fieldOf(part: BodyPart, index: number, encoding: PartEncoding, kind: Kind, path: Key[]): Field {
    const { contentTypes, headers, positions: nested } = encoding;
    requireUnencoded(part);
    // RFC 2046, 5.1: a part with no type is plain text.
    const label = parseMediaType(part.type || "text/plain");
    if (contentTypes?.every((range) => !covers(range, label.essence))) throw wrongPartType(path, contentTypes);
    if (policy.checkHeaders && headers) problems.push(...problemsOfHeaders(part, path, headers, checks));
    if (nested && label.essence.startsWith("multipart/")) {
      return listOf(itemsOf(label, part.bytes, nested, (inner) => kind.child(inner), path));
    }
    const isUnread = !kind.isScalar && !holdsJSON(label) && areForeign(contentTypes ?? []);
    if (isUnread) unread.add(pointerOf(path));
    // As in a form, an object or a list is JSON under any label.
    const isJSON = !isUnread && (!kind.isScalar || (holdsJSON(label) && !kind.isBinary));
    const isText = isJSON || (!isUnread && label.essence.startsWith("text/") && !kind.isBinary && kind.isDescribed);
    return {
      ...field([isText ? partText(part, charsetOf(type)) : fileText(part, index, kind)]),
      isSingle: true,
      isJSON,
    };
  }

  if (itemSchema !== undefined) {
    const { kind } = checks(itemSchema);
    const items = itemsOf(type, body, positions as Positions, () => kind, []);
    refuse(problems);
    for (const [index, item] of items.entries()) refuse(checks(itemSchema).problemsOf(item, unread, index));
    if (schema === undefined) return;
    unread.clear();
  }
  const { kind } = checks(schema);
  const items = itemsOf(type, body, positions as Positions, (index) => kind.child(index), []);
  refuse(problems);
  refuse(checks(schema).problemsOf(listOf(items), unread));
}

function refuse(problems: Problem[]): void {
  if (problems.length > 0) throw invalidBody(firstErrors(problems));
}

const listOf = (items: Field[]): Field => ({ ...field(), appended: items });
