import assert from "node:assert/strict";
import { test } from "node:test";
import { configure, passes, refuses } from "./gateway.mjs";

const integer = { type: "integer", maximum: 100 };
const list = { type: "array", items: integer, maxItems: 3 };
const object = { type: "object", properties: { a: integer, b: { type: "string" } }, required: ["a"] };
const withParameters = (path, ...parameters) =>
  configure({ document: { openapi: "3.1.0", paths: { [path]: { get: { parameters } } } } });
const withQuery = (schema, more) => withParameters("/q", { name: "p", in: "query", schema, ...more });

test("an error names its parameter, and never the value", async () => {
  await withParameters(
    "/q/{id}",
    { name: "id", in: "path", schema: integer },
    { name: "id", in: "query", required: true },
  );
  const { errors } = JSON.parse(
    (await refuses("422 INVALID_TYPE $.id OBJECT_MISSING_REQUIRED_PROPERTY $.id", "GET /q/SECRET")).text,
  );
  assert.equal(errors[0].in, "path");
  assert.deepEqual(errors[1], {
    path: "$.id",
    error: "is required",
    code: "OBJECT_MISSING_REQUIRED_PROPERTY",
    pointer: "/id",
    in: "query",
  });
});

test("numbers and booleans have one spelling", async () => {
  await withQuery(integer);
  for (const query of ["", "p=100", "p=-3", "%70=%35", "other=x"]) await passes(`GET /q?${query}`);
  for (const text of ["", "1.0", "1e1", "010", "%2B1", "+1", "0x1", "1,2", "null", "1%7D"]) {
    await refuses("422 INVALID_TYPE $.p", `GET /q?p=${text}`);
  }
  await refuses("422 MAXIMUM $.p", "GET /q?p=101");
  await withQuery({ type: "number", multipleOf: 0.01 });
  await passes("GET /q?p=19.99");
  await refuses("422 INVALID_TYPE $.p", "GET /q?p=NaN");
  await withQuery({ type: "boolean" }, { allowEmptyValue: true });
  for (const query of ["p=true", "p=false", "p=", "p"]) await passes(`GET /q?${query}`);
  await refuses("422 INVALID_TYPE $.p", "GET /q?p=yes");
});

test("text stays text, and where it could be a number the schema decides", async () => {
  await withQuery({ type: "string", pattern: "^0\\d+$" });
  await passes("GET /q?p=01234");
  await withQuery({ oneOf: [integer, { enum: ["all", "500"] }] });
  for (const text of ["7", "all", "500"]) await passes(`GET /q?p=${text}`);
  await withQuery({ enum: [1, 2] });
  await passes("GET /q?p=2");
  await withQuery({ maximum: 500, minLength: 2 });
  await passes("GET /q?p=12");
  await refuses("422 MAXIMUM $.p", "GET /q?p=501");
  await refuses("422 MIN_LENGTH $.p", "GET /q?p=1");
  await refuses("422 REPEATED_PARAMETER $.p", "GET /q?p=501&p=501");
});

test("large numbers are exact, in the document and in the request", async () => {
  const parameter = (name, schema) => `{"name":"${name}","in":"query","schema":{"type":"integer",${schema}}}`;
  const parameters = [
    parameter("p", '"maximum":9007199254740993'),
    parameter("l", '"format":"int64"'),
    parameter("i", '"format":"int32"'),
  ];
  await configure({
    document: `\uFEFF{"openapi":"3.0.0","x":"\\" 1e999","paths":{"/q":{"get":{"parameters":[${parameters}]}}}}`,
  });
  await passes("GET /q?p=9007199254740993&l=9223372036854775807&i=-2147483648");
  await refuses(
    "422 MAXIMUM $.p MAXIMUM $.l MINIMUM $.i",
    "GET /q?p=9007199254740994&l=9223372036854775808&i=-2147483649",
  );
});

test("a parameter cannot be sent twice, or under a name that only the origin knows it by", async () => {
  await withQuery(integer);
  for (const query of ["p=1&p=500", "p=500&%70=1", "p=1&p=1"])
    await refuses("422 REPEATED_PARAMETER $.p", `GET /q?${query}`);
  for (const query of [
    "P=500",
    "p[]=500",
    "p[x]=500",
    "[p]=500",
    "+p=500",
    "p%00x=500",
    "x=1;p=500",
    "x;p=500",
    "p;x=1",
  ]) {
    await refuses("400 AMBIGUOUS_PARAMETER", `GET /q?${query}`);
  }
  for (const query of ["p=%zz", "p=%ff", "%zz=1"]) await refuses("400 MALFORMED_QUERY", `GET /q?${query}`);
  await passes("GET /q?pp=500&x=a;b=c&y=100%&x[p]=500");
  await withParameters("/q", { name: "f[a]", in: "query", schema: integer }, { name: "_method", in: "query" });
  await passes("GET /q?f[a]=1&f[b]=500&_method=x");
  await refuses('422 MAXIMUM $["f[a]"]', "GET /q?f%5Ba%5D=500");
});

// `#` stands for a number that is first within the maximum, then past it.
const queryStyles = [
  [{}, list, "p=1&p=#", "$.p[1]"],
  [{}, list, "p=#", "$.p[0]"],
  [{}, list, "p[]=1&p%5B%5D=#", "$.p[1]"],
  [{ explode: false }, list, "p[0]=1&p[1]=#", "$.p[1]"],
  [{}, { items: object }, "p[][a]=1&p[][b]=x&p[][a]=#", "$.p[1].a"],
  [{}, { items: object }, "p[0][a]=1&p[1][a]=#", "$.p[1].a"],
  [{}, { items: object }, "p={%22a%22:#}", "$.p[0].a"],
  [{}, object, "p[a]=#&other=1", "$.p.a"],
  [{}, { properties: { in: list } }, "in[]=#", "$.p.in[0]"],
  [{ explode: false }, list, "p=1,#", "$.p[1]"],
  [{ explode: false }, list, "p=1%2C#", "$.p[1]"],
  [{ style: "spaceDelimited" }, list, "p=1%20#", "$.p[1]"],
  [{ style: "pipeDelimited" }, list, "p=1|#", "$.p[1]"],
  [{}, object, "b=x&a=#&other=1", "$.p.a"],
  [{}, { type: "object", additionalProperties: integer }, "any=#", "$.p.any"],
  [{ explode: false }, object, "p=b,x,a,#", "$.p.a"],
  [{ style: "deepObject", explode: true }, object, "p[b]=7&p%5Ba%5D=#", "$.p.a"],
  [{ style: "deepObject" }, { properties: { in: list } }, "p[in][]=1&p[in][]=#", "$.p.in[1]"],
  [{ style: "deepObject" }, { properties: { in: { items: object } } }, "p[in][999999999][a]=#", "$.p.in[0].a"],
  [{ content: { "application/json": { schema: list } } }, undefined, "p=[1,#]", "$.p[1]"],
];
const pathStyles = [
  [{}, list, "1,#", "$.p[1]"],
  [{}, object, "b,x,a,#", "$.p.a"],
  [{ explode: true }, object, "b=x,a=#", "$.p.a"],
  [{ style: "label" }, integer, ".#", "$.p"],
  [{ style: "label" }, list, ".1,#", "$.p[1]"],
  [{ style: "label", explode: true }, list, ".1.#", "$.p[1]"],
  [{ style: "label", explode: true }, object, ".b=x.a=#", "$.p.a"],
  [{ style: "matrix" }, integer, ";p=#", "$.p"],
  [{ style: "matrix" }, list, ";p=1,#", "$.p[1]"],
  [{ style: "matrix", explode: true }, list, ";p=1;p=#", "$.p[1]"],
  [{ style: "matrix", explode: true }, object, ";b=x;a=#", "$.p.a"],
];
for (const [place, template, prefix, styles] of [
  ["query", "/q", "/q?", queryStyles],
  ["path", "/q/{p}", "/q/", pathStyles],
]) {
  for (const [style, schema, text, path] of styles) {
    test(`${place} style ${JSON.stringify(style).slice(0, 40)}: ${text}`, async () => {
      await withParameters(template, { name: "p", in: place, schema, ...style });
      const good = prefix + text.replace("#", "100");
      assert.equal((await passes(`GET ${good}`)).url, good.replace("%2C", ","));
      await refuses(`422 MAXIMUM ${path}`, `GET ${prefix}${text.replace("#", "101")}`);
    });
  }
}

test("what does not follow its style is refused", async () => {
  await withQuery(list, { explode: false });
  await refuses("422 REPEATED_PARAMETER $.p", "GET /q?p=1&p=2");
  await withQuery(object, { explode: false });
  await refuses("422 INVALID_STYLE $.p", "GET /q?p=a,1,b");
  await refuses("422 REPEATED_PARAMETER $.p.a", "GET /q?p=a,1,a,500");
  await withQuery(object, { required: true });
  await refuses("422 OBJECT_MISSING_REQUIRED_PROPERTY $.p.a", "GET /q");
  await refuses("422 REPEATED_PARAMETER $.p", "GET /q?a=1&p=x");
  await refuses("400 AMBIGUOUS_PARAMETER", "GET /q?a=1&p[a]=500");
  await withQuery(object, { style: "deepObject" });
  await refuses("422 INVALID_TYPE $.p", "GET /q?p=x");
  await refuses("400 AMBIGUOUS_PARAMETER", "GET /q?p[a]=1&p[a]x=500");
  await withQuery(undefined, { content: { "application/json": { schema: integer } } });
  await refuses("422 INVALID_CONTENT $.p", 'GET /q?p=1,"x":2');
  await withParameters("/q/{p}", { name: "p", in: "path", style: "matrix", schema: integer });
  for (const text of ["5", ";x=5", ";p=5;x=1"]) await refuses("422 INVALID_STYLE $.p", `GET /q/${text}`);
});

test("parameters and path items are found through references, and an operation's replace its path's", async () => {
  const components = {
    schemas: { "a/b c": integer },
    parameters: {
      first: { $ref: "#/components/parameters/second" },
      second: { name: "p", in: "query", schema: { $ref: "#/components/schemas/a~1b%20c" } },
    },
    pathItems: {
      item: {
        parameters: [{ $ref: "#/components/parameters/first" }, { name: "h", in: "header" }],
        get: {},
        put: { parameters: [{ name: "p", in: "query", schema: { type: "string" } }] },
      },
    },
  };
  await configure({
    document: { openapi: "3.1.1", components, paths: { "/q": { $ref: "#/components/pathItems/item", post: {} } } },
  });
  for (const method of ["GET", "POST"]) await refuses("422 MAXIMUM $.p", `${method} /q?p=101`);
  await passes("PUT /q?p=101");
});

test("brackets that do not fit the schema, or are mixed with the plain name, are refused", async () => {
  await withQuery(list, { required: true });
  await refuses("422 ARRAY_LENGTH_LONG $.p", "GET /q?p[]=1&p[]=2&p[]=3&p[]=4");
  await refuses("422 REPEATED_PARAMETER $.p", "GET /q?p[]=1&p[0]=2");
  for (const query of ["p=1&p[]=2", "p[]=1&p=2", "p[x]=1", "P[]=1"])
    await refuses("400 AMBIGUOUS_PARAMETER", `GET /q?${query}`);
  await withParameters("/q", { name: "p[]", in: "query", schema: list });
  await refuses('422 MAXIMUM $["p[]"][1]', "GET /q?p[]=1&p%5B%5D=101");
});

const withHeaders = (...parameters) =>
  configure({ document: { openapi: "3.2.0", paths: { "/q": { get: { parameters } } } } });

const headerStyles = [
  [{ in: "header" }, integer, { P: "#" }, "$.p"],
  [{ in: "header" }, list, { p: "1, #" }, "$.p[1]"],
  [{ in: "header" }, list, { p: ["1", "#"] }, "$.p[1]"],
  [{ in: "header" }, object, { p: "b,x,a,#" }, "$.p.a"],
  [{ in: "header", explode: true }, object, { p: "b=x, a=#" }, "$.p.a"],
  [{ in: "header", content: { "application/json": { schema: object } } }, undefined, { p: '{"a":#}' }, "$.p.a"],
  [{ in: "cookie" }, integer, { cookie: "other=100%; p=#" }, "$.p"],
  [{ in: "cookie" }, integer, { cookie: "p=1; %70=#" }, "$.p"],
  [{ in: "cookie" }, list, { cookie: "p=1&p=#" }, "$.p[1]"],
  [{ in: "cookie", explode: false }, list, { cookie: "p=1%2C#" }, "$.p[1]"],
  [{ in: "cookie", explode: false }, list, { cookie: 'p="1,#"' }, "$.p[1]"],
  [{ in: "cookie", style: "cookie" }, list, { cookie: "p=1; p=#" }, "$.p[1]"],
  [{ in: "cookie", style: "cookie" }, object, { cookie: "b=x&y; other=1; a=#" }, "$.p.a"],
];
for (const [style, schema, headers, path] of headerStyles) {
  test(`${JSON.stringify(style).slice(0, 40)}: ${JSON.stringify(headers)}`, async () => {
    await withHeaders({ name: "p", schema, required: true, ...style });
    const withNumber = (n) => JSON.parse(JSON.stringify(headers).replace("#", n));
    await passes("GET /q", undefined, withNumber(100));
    const { text } = await refuses(`422 MAXIMUM ${path}`, "GET /q", undefined, withNumber(101));
    assert.equal(JSON.parse(text).errors[0].in, style.in);
  });
}

test("a header is judged as the origin will get it", async () => {
  const ignored = ["Accept", "content-type", "Authorization"].map((name) => ({ name, in: "header", required: true }));
  await withHeaders({ name: "X-Limit", in: "header", required: true, schema: integer }, ...ignored);
  await passes("GET /q", undefined, { "x-limit": 1 });
  const missing = "422 OBJECT_MISSING_REQUIRED_PROPERTY $.X-Limit";
  await refuses(missing, "GET /q");
  await refuses(missing, "GET /q", undefined, { "x-limit": 1, connection: "keep-alive, x-limit" });
  await refuses("400 AMBIGUOUS_PARAMETER", "GET /q", undefined, { "x-limit": 1, x_limit: 500 });
});

test("an object in a type that is not read has only to be there", async () => {
  await withHeaders({ name: "p", in: "query", required: true, content: { "application/xml": { schema: object } } });
  await passes(`GET /q?p=${encodeURIComponent("<p><a>1</a></p>")}`);
  await refuses("422 OBJECT_MISSING_REQUIRED_PROPERTY $.p", "GET /q");
});

test("3.2: the whole query as one parameter", async () => {
  const withWhole = (type, media) =>
    withHeaders({ name: "q", in: "querystring", required: true, content: { [type]: media } });
  await withWhole("application/x-www-form-urlencoded", {
    schema: { properties: { list } },
    encoding: { list: { explode: false } },
  });
  await passes("GET /q?list=1,100");
  await refuses("422 MAXIMUM $.q.list[1]", "GET /q?list=1,101");
  await refuses("422 OBJECT_MISSING_REQUIRED_PROPERTY $.q", "GET /q");
  await withWhole("application/json", { schema: object });
  await passes(`GET /q?${encodeURIComponent('{"a":100}')}`);
  await refuses("422 MAXIMUM $.q.a", `GET /q?${encodeURIComponent('{"a":101}')}`);
  await withWhole("text/plain", { schema: { type: "string", const: "a+b c" } });
  await passes("GET /q?a+b%20c");
});

test("a bare comma separates items, and an escaped one does where there is no other", async () => {
  const cities = { type: "array", maxItems: 2, items: { enum: ["Paris, TX", "Rome", "Oslo"] } };
  await withQuery(cities, { explode: false });
  for (const text of ["Paris%2C%20TX,Rome", "Paris%2C+TX", "Rome%2COslo"]) await passes(`GET /q?p=${text}`);
  await refuses("422 ENUM_MISMATCH $.p[0]", "GET /q?p=Rome%2COslo,Rome");
  await withQuery({ type: "array", maxItems: 2 }, { explode: false });
  await refuses("422 ARRAY_LENGTH_LONG $.p", "GET /q?p=a%2Cb%2Cc");

  for (const [style, prefix] of Object.entries({ simple: "", label: ".", matrix: ";p=" })) {
    await withParameters("/q/{p}", { name: "p", in: "path", style, schema: cities });
    await passes(`GET /q/${prefix}Paris%2C%20TX,Rome`);
  }
  await withHeaders({ name: "p", in: "cookie", explode: false, schema: cities });
  await passes("GET /q", undefined, { cookie: "p=Paris%2C%20TX,Rome" });
});

test("a query's escaped commas go bare where the list would not pass as one item", async () => {
  for (const [schema, sent, forwarded = sent] of [
    [list, "x=a%2Cb&%70=1%2C2%2c3", "x=a%2Cb&%70=1,2,3"],
    [{ type: "array", items: { type: "string", maxLength: 3 } }, "p=a%26c%2Cdef", "p=a%26c,def"],
    [{ type: "array", minItems: 2 }, "p=a%2Cb", "p=a,b"],
    [object, "p=a%2C1", "p=a,1"],
    [{ type: "array", items: { enum: ["a", "b"] } }, "p=a%2Cb", "p=a,b"],
    [{ type: "array", items: { enum: ["a", "b", "a,b"] } }, "p=a%2Cb"],
    [{ type: "array", items: { type: "string" } }, "p=Paris%2C%20TX"],
    [{ type: "string" }, "p=a%2Cb"],
  ]) {
    await withQuery(schema, { explode: false });
    assert.equal((await passes(`GET /q?${sent}`)).url, `/q?${forwarded}`);
  }
});

test("a lone value is a list of one item, also where the schema takes some single values", async () => {
  const schema = { anyOf: [list, { type: "string", enum: ["all"] }] };
  for (const explode of [true, false]) {
    await withQuery(schema, { explode });
    for (const text of ["5", "all"]) await passes(`GET /q?p=${text}`);
    await refuses("422 ENUM_MISMATCH $.p", "GET /q?p=101");
  }
  await withParameters("/q/{p}", { name: "p", in: "path", schema });
  await passes("GET /q/5");
  await withQuery({
    anyOf: [
      { type: "array", items: { type: "string" } },
      { type: "integer", maximum: 1 },
    ],
  });
  await passes("GET /q?p=a");
});

test("a value with both sorts of comma must pass whether or not the origin splits at the escaped ones", async () => {
  const pair = { type: "array", maxItems: 2, items: { type: "string" } };
  await withQuery(pair, { explode: false });
  const { text } = await refuses("422 ARRAY_LENGTH_LONG $.p", "GET /q?p=a%2Cb,c");
  assert.match(text, /an origin may or may not split at %2C/);
  await withQuery({ type: "array", items: { maxLength: 3, maximum: 9 } }, { explode: false });
  assert.equal((await passes("GET /q?p=a%2Cb,c")).url, "/q?p=a%2Cb,c");
  await refuses("422 MAX_LENGTH $.p[0]", "GET /q?p=aa%2Cb,c");
  await refuses("422 MAXIMUM $.p[1]", "GET /q?p=%2C10,c");

  // An `enum` at one place does not excuse a comma at another, nor does one in only some branches.
  const role = { enum: ["user"] };
  await withQuery({ type: "object", properties: { role } }, { explode: false });
  await refuses("422 ENUM_MISMATCH $.p.role", "GET /q?p=a,b%2Crole%2Cadmin");
  await withQuery({ type: "array", prefixItems: [{ type: "string" }, role] }, { explode: false });
  await refuses("422 ENUM_MISMATCH $.p[1]", "GET /q?p=a%2Cadmin,user");
  await withQuery({ ...pair, items: { anyOf: [role, { type: "string" }] } }, { explode: false });
  await refuses("422 ARRAY_LENGTH_LONG $.p", "GET /q?p=a%2Cb,c");

  for (const [style, prefix] of Object.entries({ simple: "", label: ".", matrix: ";p=" })) {
    await withParameters("/q/{p}", { name: "p", in: "path", style, schema: pair });
    await refuses("422 ARRAY_LENGTH_LONG $.p", `GET /q/${prefix}a%2Cb,c`);
  }
  await withHeaders({ name: "p", in: "cookie", explode: false, schema: pair });
  await refuses("422 ARRAY_LENGTH_LONG $.p", "GET /q", undefined, { cookie: "p=a%2Cb,c" });
  const type = "application/x-www-form-urlencoded";
  const content = { [type]: { schema: { properties: { p: pair } }, encoding: { p: { explode: false } } } };
  await configure({ document: { openapi: "3.1.0", paths: { "/q": { post: { requestBody: { content } } } } } });
  await refuses("422 ARRAY_LENGTH_LONG $.p", "POST /q", "p=a%2Cb,c", { "content-type": type });
});

test("an escaped semicolon is data in a matrix parameter, unless it could start another", async () => {
  await withParameters("/q/{color}", { name: "color", in: "path", style: "matrix", schema: { pattern: "^a;b" } });
  assert.equal((await passes("GET /q/;color=a%3Bb")).url, "/q/;color=a%3Bb");
  await refuses("400 AMBIGUOUS_PATH", "GET /q/;color=a%3Bb%3Bcolor=x");
});

test("under allowReserved, a plus that passes only as a plus is forwarded escaped", async () => {
  const inQuery = (name, schema, allowReserved) => ({ name, in: "query", schema, allowReserved });
  const moment = { type: "string", format: "date-time" };
  await withParameters(
    "/q",
    inQuery("at", moment, true),
    inQuery("q", { const: "a b" }, true),
    inQuery("plain", moment),
  );
  const at = "2026-01-02T10:00:00+01:00";
  assert.equal((await passes(`GET /q?q=a+b&at=${at}&x=+`)).url, "/q?q=a+b&at=2026-01-02T10:00:00%2B01:00&x=+");
  await refuses("422 INVALID_FORMAT $.at", "GET /q?at=10+01");
  await refuses("422 INVALID_FORMAT $.plain", `GET /q?plain=${at}`);
});
