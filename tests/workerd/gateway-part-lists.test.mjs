// OpenAPI 3.2's multipart bodies that are arrays, with their encodings by position.

import assert from "node:assert/strict";
import { test } from "node:test";
import { configure, log, passes, refuses } from "./gateway.mjs";

const digit = { type: "integer", maximum: 9 };
const point = { type: "object", properties: { x: digit }, required: ["x"] };

/** Gives the function that writes the arguments of a request with some parts. */
async function withMedia(type, media, { openapi = "3.2.0", ...options } = {}) {
  const paths = { "/p": { post: { requestBody: { content: { [type]: media } } } } };
  await configure({ document: { openapi, paths }, ...options });
  const headers = { "content-type": `${type.replace("*", "mixed")}; boundary=b` };
  return (...parts) => ["POST /p", joined("b", parts), headers];
}

const joined = (boundary, parts) => `${parts.map((each) => `--${boundary}\r\n${each}\r\n`).join("")}--${boundary}--`;
const part = (text, type, ...headers) =>
  [...(type ? [`Content-Type: ${type}`] : []), ...headers, "", text].join("\r\n");
const json = (value) => part(JSON.stringify(value), "application/json");
const png = part("é.", "image/png");

test("a body is a list if its schema takes an array, whichever keywords say so", async () => {
  const list = { type: "array", items: digit };
  for (const schema of [{ allOf: [list] }, { anyOf: [list, { type: "null" }] }]) {
    const sending = await withMedia("multipart/mixed", { schema });
    await passes(...sending(part("9")));
    await refuses("422 MAXIMUM $[0]", ...sending(part("10")));
  }
});

test("each part meets the schema and the encoding of its position", async () => {
  const sending = await withMedia("multipart/mixed", {
    schema: { type: "array", prefixItems: [point, digit, { maxLength: 2 }], items: { maxLength: 3 }, minItems: 1 },
    prefixEncoding: [{}, { contentType: "text/plain" }, {}],
    itemEncoding: { contentType: "image/*, application/pdf" },
  });
  const start = [json({ x: 1 }), part("9"), part("éé")];
  const request = sending(...start, png, part("a", "application/pdf"));
  assert.equal(`${(await passes(...request)).body}`, request[1]);
  await passes(...sending(part('{"x":1}', "application/octet-stream")));
  await refuses("422 ARRAY_LENGTH_SHORT", ...sending());
  await refuses("422 MAXIMUM $[0].x MAXIMUM $[1]", ...sending(json({ x: 10 }), part("10")));
  await refuses("422 INVALID_CONTENT $[0]", ...sending(part('{"x":1},2', "application/xml")));
  await refuses("415 UNSUPPORTED_CHARSET", ...sending(part('{"x":1}', "application/json; charset=utf-16")));
  await refuses("415 UNSUPPORTED_MEDIA_TYPE $[1]", ...sending(start[0], json(1)));
  await refuses("415 UNSUPPORTED_MEDIA_TYPE $[4]", ...sending(...start, png, part("a")));
  await refuses("422 MAX_LENGTH $[3]", ...sending(...start, part("éé", "image/png")));
  await refuses("400 INVALID_FORM", request[0], "--b\r\n\r\nno end", request[2]);
  assert.deepEqual((await log()).warnings, []);
});

test("itemSchema, alone and beside schema, and an encoding with neither", async () => {
  let sending = await withMedia("multipart/*", { itemSchema: point });
  await passes(...sending(json({ x: 1 }), json({ x: 2 })));
  await refuses("422 MAXIMUM $[1].x", ...sending(json({ x: 1 }), json({ x: 10 })));

  sending = await withMedia("multipart/mixed", { itemSchema: digit, schema: { maxItems: 1 } });
  await passes(...sending(part("1")));
  await refuses("422 MAXIMUM $[0]", ...sending(part("10")));
  await refuses("422 ARRAY_LENGTH_LONG", ...sending(part("1"), part("2")));

  sending = await withMedia("multipart/mixed", { itemEncoding: { contentType: "image/png" } });
  await passes(...sending(png));
  await refuses("415 UNSUPPORTED_MEDIA_TYPE $[1]", ...sending(png, json(1)));
});

test("the headers of parts", async () => {
  const headers = { "Content-ID": { schema: false }, "X-Rank": { required: true, schema: digit } };
  const media = { itemEncoding: { headers } };
  let sending = await withMedia("multipart/related", media);
  await passes(...sending(part("a", "", "x-rank: 9")));
  await refuses("422 MAXIMUM $[0] OBJECT_MISSING_REQUIRED_PROPERTY $[1]", ...sending(part("a", "", "X-Rank: 10"), png));
  const { text } = await refuses("422 FALSE_SCHEMA $[0]", ...sending(part("a", "", "X-Rank: 1", "Content-ID: <a>")));
  assert.match(text, /its header Content-ID/);

  sending = await withMedia("multipart/related", media, { checkHeaders: false });
  await passes(...sending(png));
});

test("a list within a part", async () => {
  const sending = await withMedia("multipart/mixed", {
    schema: { prefixItems: [{ type: "array" }, { type: "array", prefixItems: [point, digit, {}] }] },
    prefixEncoding: [
      {},
      {
        contentType: "multipart/mixed",
        prefixEncoding: [{ contentType: "application/xml" }, {}, { contentType: "image/png" }],
      },
    ],
  });
  const inner = (...parts) =>
    part(joined("c", [part("<x/>", "application/xml"), ...parts]), "multipart/mixed; boundary=c");
  await passes(...sending(json([]), inner(part("9"), png)));
  await refuses("422 MAXIMUM $[1][1]", ...sending(json([]), inner(part("10"))));
  await refuses("415 UNSUPPORTED_MEDIA_TYPE $[1][2]", ...sending(json([]), inner(part("9"), part("a"))));
  await refuses("415 UNSUPPORTED_MEDIA_TYPE $[1]", ...sending(json([]), json([])));
});

test("parts that are not read hide no error", async () => {
  const xml = part("<x/>", "application/xml");
  const itemEncoding = { contentType: "application/xml" };
  let sending = await withMedia("multipart/mixed", {
    schema: { items: point, allOf: [{ maxItems: 2 }] },
    itemEncoding,
  });
  await passes(...sending(xml, xml));
  await refuses("422 ARRAY_LENGTH_LONG", ...sending(xml, xml, xml));
  await refuses("422 LIMIT_EXCEEDED", ...sending(...Array(200).fill(xml)));

  sending = await withMedia("multipart/mixed", { itemSchema: point, itemEncoding });
  await passes(...sending(...Array(200).fill(xml)));

  sending = await withMedia("multipart/mixed", {
    itemSchema: { type: "array", items: point, allOf: [{ maxItems: 2 }] },
    itemEncoding: { contentType: "multipart/mixed", itemEncoding },
  });
  const inner = (count) => part(joined("c", Array(count).fill(xml)), "multipart/mixed; boundary=c");
  await passes(...sending(inner(2), inner(1)));
  await refuses("422 ARRAY_LENGTH_LONG $[1]", ...sending(inner(2), inner(3)));
  await refuses("422 LIMIT_EXCEEDED $[1]", ...sending(inner(2), inner(200)));
});

test("a form whose order counts", async () => {
  const named = (name, text) => part(text, "", `Content-Disposition: form-data; name="${name}"`);
  const member = (name, schema) => ({ properties: { [name]: schema }, required: [name] });
  const sending = await withMedia("multipart/form-data", {
    schema: { type: "array", prefixItems: [member("n", digit), member("p", point)], items: digit },
  });
  const start = [named("n", "1"), named("p", '{"x":1}')];
  await passes(...sending(...start, named("any", "2")));
  await refuses("422 MAXIMUM $[1].p.x", ...sending(start[0], named("p", '{"x":10}')));
  await refuses("422 OBJECT_MISSING_REQUIRED_PROPERTY $[0].n", ...sending(start[1]));
  await refuses("400 OVERRIDE_NOT_ALLOWED", ...sending(...start, named("_method", "1")));
  await refuses("400 INVALID_FORM", ...sending(part("1")));
});

test("before 3.2 such a body is forwarded unread, with a warning", async () => {
  const media = { schema: { type: "array", items: digit }, itemEncoding: { contentType: "image/png" } };
  const sending = await withMedia("multipart/mixed", media, { openapi: "3.1.0" });
  await passes(...sending(part("10")));
  assert.deepEqual((await log()).warnings.map(({ code }) => code).sort(), ["IGNORED_FIELD", "UNCHECKED_BODY"]);
});
