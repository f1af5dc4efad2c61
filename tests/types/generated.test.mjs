import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { project } from "../cli/project.mjs";
import { assertCompiles } from "./checker.mjs";

const same = readFileSync(new URL("testdata/same.ts", import.meta.url), "utf8");

/** Builds, and checks main.ts, in which a line that starts with `!` must be an error. */
function check(t, files, command, main) {
  const program = `import { same } from "./same.js";\n${main.replace(/^ *!/gm, "// @ts-expect-error\n")}`;
  const { folder, run, node } = project(t, { ...files, "same.ts": same, "main.ts": program });
  const { status, stderr } = run(`build ${command} -o out`);
  assert.equal(status, 0, stderr);
  assertCompiles(folder, ["main.ts"]);
  return { folder, run, node };
}

const object = (properties, required = [], more = {}) => ({ type: "object", properties, required, ...more });
const string = { type: "string" };
const number = { type: "number" };

test("definitions are exported by name", (t) => {
  const schema = object(
    {
      home: { $ref: "#/$defs/postal-address" },
      work: { $ref: "#/$defs/postal-address" },
      id: { $ref: "#/$defs/id" },
      price: { $ref: "money.json" },
      odd: { $ref: "#/$defs/Validator" },
    },
    [],
    {
      $defs: {
        "postal-address": { title: "Place", ...object({ city: string }, ["city"]) },
        id: string,
        Validator: number,
      },
    },
  );
  check(
    t,
    { "s.json": schema, "money.json": object({ cents: number }) },
    "s.json",
    `
    import type { Data, Id, Input, Money, PostalAddress, Validator_2 } from "./out/s.js";
    same<PostalAddress, { city: string }>();
    same<[Id, Money, Validator_2], [string, { cents?: number }, number]>();
    same<Input, Data>();`,
  );
});

test("the input may lack what has a default, and isValid narrows to the input", (t) => {
  const schema = object(
    { retry: { $ref: "#/$defs/retry" }, port: { $ref: "#/$defs/port" }, name: string, mode: string },
    ["name", "mode", "retry"],
    {
      allOf: [{ properties: { mode: { default: "fast" } } }],
      $defs: { retry: object({ times: { ...number, default: 3 } }, ["times"]), port: { ...number, default: 80 } },
    },
  );
  check(
    t,
    { "s.json": schema },
    "s.json --defaults",
    `
    import validator, { type Data, type Input, type Retry, type RetryInput } from "./out/s.js";
    same<[Retry, RetryInput], [{ times: number }, { times?: number }]>();
    same<Data["port"], number>();
    ({ name: "a", retry: {} }) satisfies Input;
    !({ retry: {} }) satisfies Input;
    !({ name: "a", retry: {} }) satisfies Data;
    declare const value: unknown;
    if (validator.isValid(value)) same<typeof value, Input>();
    const result = validator.validate(value);
    if (result.valid) same<typeof result.value, Data>();`,
  );
});

test("tuples follow minItems and maxItems", (t) => {
  const tuple = (more) => ({ type: "array", prefixItems: [number, string], ...more });
  const members = {
    a: tuple({ minItems: 1 }),
    b: tuple({ minItems: 2, maxItems: 2 }),
    c: tuple({ minItems: 3, items: number }),
  };
  check(
    t,
    { "s.json": object(members, ["a", "b", "c"]) },
    "s.json",
    `
    import type { Data } from "./out/s.js";
    same<Data, { a: [number, string?, ...unknown[]]; b: [number, string]; c: [number, string, number, ...number[]] }>();`,
  );
});

test("a list of a set length is a tuple", (t) => {
  const list = (minItems, maxItems, items = number) => ({ type: "array", items, minItems, maxItems });
  const members = {
    pair: list(2, 2),
    position: list(2, 3),
    some: list(1),
    few: list(0, 3),
    none: list(0, 0),
    long: list(100, 100),
    line: list(2, 2, list(2, 2, object({ x: number }, ["x"]))),
    referred: { $ref: "#/$defs/Numbers", minItems: 2, maxItems: 2 },
    joined: { allOf: [{ $ref: "#/$defs/Numbers" }, { minItems: 2 }, { maxItems: 2 }] },
  };
  check(
    t,
    { "s.json": object(members, Object.keys(members), { $defs: { Numbers: list() } }) },
    "s.json",
    `
    import type { Data, Numbers } from "./out/s.js";
    same<Numbers, number[]>();
    same<Data["pair" | "position"], [number, number] | [number, number, number?]>();
    same<Data["pair" | "referred" | "joined"], [number, number]>();
    same<[Data["some"], Data["few"], Data["none"], Data["long"]], [[number, ...number[]], number[], [], number[]]>();
    same<Data["line"][1][1], { x: number }>();`,
  );
});

test("the other members of an object have their type, if every one must have it", (t) => {
  const members = {
    alike: object({ a: string }, ["a", "b"], { additionalProperties: string }),
    mixed: object({ a: string, b: { type: "null" } }, ["a"], { additionalProperties: number }),
    patterned: { type: "object", patternProperties: { "^x-": string } },
    closed: { type: "object", patternProperties: { "^x-": string }, additionalProperties: false },
  };
  check(
    t,
    { "s.json": object(members, Object.keys(members)) },
    "s.json",
    `
    import type { Data } from "./out/s.js";
    same<Data["alike"], { a: string; b: string; [key: string]: string }>();
    same<Data["mixed"]["a"], string>();
    same<Data["mixed"][string], number | string | null | undefined>();
    ({ a: "", other: 1 }) satisfies Data["mixed"];
    !({ a: "", other: true }) satisfies Data["mixed"];
    same<[Data["patterned"][string], Data["closed"][string]], [unknown, string]>();`,
  );
});

test("properties with no type do not promise an object, unless a schema around them does", (t) => {
  const base = { $ref: "#/$defs/base" };
  const members = {
    loose: { properties: { a: string } },
    named: base,
    typed: { type: "object", allOf: [base, { properties: { b: number } }] },
    sibling: { allOf: [object({ b: number }), base] },
  };
  const $defs = { base: { allOf: [{ properties: { a: string } }, { required: ["a"] }] } };
  check(
    t,
    { "s.json": object(members, Object.keys(members), { $defs }) },
    "s.json",
    `
    import type { Data } from "./out/s.js";
    declare const { loose, named, typed, sibling }: Data;
    null satisfies Data["loose"];
    5 satisfies Data["named"];
    !loose.a;
    !named.a;
    [typed.a, sibling.a] satisfies string[];
    [typed.b, sibling.b] satisfies (number | undefined)[];`,
  );
});

test("with --numbers bigint, a number with no small bounds may be a bigint, and --json-schema keeps its digits", (t) => {
  const members =
    '"id":{"type":"integer","maximum":9223372036854775807},"age":{"type":"integer","minimum":0,"maximum":150},"code":{"enum":[1,9007199254740993]}';
  const show = `import validator from "./out/s.js";
    const { maximum } = validator["~standard"].jsonSchema.input({ target: "draft-07" }).properties.id;
    console.log(maximum.rawJSON ?? String(maximum));`;
  const { node } = check(
    t,
    { "s.json": `{"type":"object","required":["id","age","code"],"properties":{${members}}}`, "show.js": show },
    "s.json --numbers bigint --json-schema",
    `
    import type { Data } from "./out/s.js";
    same<Data, { id: number | bigint; age: number; code: 1 | 9007199254740993n }>();`,
  );
  assert.equal(node(["show.js"]).stdout, "9223372036854775807\n");
});

test("then and else narrow by the member that their condition asks about", (t) => {
  const when = (kind, then, more) => ({ if: { properties: { kind: { const: kind } } }, then, ...more });
  const needs = (name, type) => ({ properties: { [name]: type }, required: [name] });
  const many = Array.from({ length: 40 }, (_, index) => `k${index}`);
  const members = {
    one: object(
      { kind: { enum: ["firm", "person"] }, name: string },
      ["kind"],
      when("firm", needs("vat", number), { else: { required: ["name"] } }),
    ),
    many: object({ kind: { enum: [...many, "plain"] } }, ["kind"], {
      allOf: many.map((kind) => when(kind, needs(kind, string))),
    }),
    absent: object({ kind: { type: "boolean" } }, [], when(true, needs("vat", number))),
    vague: object({ kind: { enum: ["a", "bb"] } }, ["kind"], {
      if: { properties: { kind: { enum: ["a", "bb"], minLength: 2 } } },
      // biome-ignore lint/suspicious/noThenProperty: the keyword
      then: needs("x", number),
      else: needs("y", number),
    }),
  };
  check(
    t,
    { "s.json": object(members, Object.keys(members)) },
    "s.json",
    `
    import type { Data } from "./out/s.js";
    declare const { one, many }: Data;
    if (one.kind === "firm") same<typeof one.vat, number>();
    else same<[typeof one.name, typeof one.vat], [string, unknown]>();
    if (many.kind === "k39") same<typeof many.k39, string>();
    ({ kind: "plain" }) satisfies Data["many"];
    !({ kind: "k7" }) satisfies Data["many"];
    ({ kind: false }) satisfies Data["absent"];
    ({ vat: 1 }) satisfies Data["absent"];
    !({}) satisfies Data["absent"];
    ({ kind: "a", y: 1 }) satisfies Data["vague"];
    !({ kind: "a" }) satisfies Data["vague"];`,
  );
});

test("unevaluatedProperties leaves room for the members of allOf", (t) => {
  const schema = { type: "object", allOf: [object({ a: number })], unevaluatedProperties: false };
  check(
    t,
    { "s.json": schema },
    "s.json",
    `
    import type { Data } from "./out/s.js";
    ({ a: 1 }) satisfies Data;
    !({ a: "1" }) satisfies Data;`,
  );
});

const shop = {
  "money.json": object({ cents: { ...number, default: 0 } }, ["cents"]),
  "cart.json": object({ total: { $ref: "money.json" }, id: { $ref: "#/$defs/id" } }, ["total"], {
    $defs: { id: string },
  }),
  "sign-up.json": object({ fee: { $ref: "money.json" }, id: { $ref: "#/$defs/id" } }, [], { $defs: { id: number } }),
};

test("a bundle names its schemas' types, and what they share once", (t) => {
  check(
    t,
    shop,
    "cart.json sign-up.json --bundle shop --defaults",
    `
    import { cart, load, type Cart, type CartInput, type Money, type MoneyInput, type SignUp } from "./out/shop.js";
    !import type { Money_2 } from "./out/shop.js";
    import { signUp } from "./out/shop.workerd.js";
    same<[Money, MoneyInput], [{ cents: number }, { cents?: number }]>();
    same<[Cart, SignUp], [{ total: Money; id?: string }, { fee?: Money; id?: number }]>();
    declare const value: unknown;
    if (cart.isValid(value)) same<typeof value, CartInput>();
    for (const result of [signUp.validate(1), (await load()).signUp.validate(1)]) if (result.valid) same<typeof result.value, SignUp>();`,
  );
});

test("every loader has the types, in CommonJS too", (t) => {
  const required = `import cart = require("./out/cart.cjs");
    export const cents = (value: unknown): number | undefined => cart.default.isValid(value) ? value.total.cents : 0;`;
  check(
    t,
    { ...shop, "required.cts": required },
    "cart.json --format cjs",
    `
    import "./required.cjs";
    import edge, { type Data } from "./out/cart.edge.mjs";
    import worker, { type Money } from "./out/cart.workerd.mjs";
    declare const value: unknown;
    if (edge.isValid(value)) same<typeof value, Data>();
    if (worker.isValid(value)) same<typeof value.total, Money>();`,
  );
});

test("with --json-schema, and only then, a built validator gives its schema", (t) => {
  const show = `import cart, { load } from "./out/cart.js";
    import { signUp } from "./out/shop.js";
    const { input, output } = cart["~standard"].jsonSchema;
    const other = (await load())["~standard"].jsonSchema.input({ target: "draft-07" });
    const latest = { target: "draft-2020-12" };
    console.log(input(latest).$defs.money.required, output(latest).$defs.money.required, other.properties.total.$ref);
    console.log(Object.keys(signUp["~standard"].jsonSchema.input(latest).properties));
    input({ target: "draft-04" });`;
  const { folder, run, node } = check(
    t,
    { ...shop, "show.js": show },
    "cart.json --defaults --json-schema",
    `
    import cart from "./out/cart.js";
    cart["~standard"].jsonSchema.input({ target: "draft-07" }) satisfies Record<string, unknown>;`,
  );
  run("build cart.json sign-up.json --bundle shop --json-schema -o out");
  const { stdout, stderr } = node(["show.js"]);
  assert.equal(stdout, "undefined [ 'cents' ] #/definitions/money\n[ 'fee', 'id' ]\n");
  assert.match(stderr, /TypeError: the target must be one of draft-2020-12, draft-07/);
  run("build cart.json -o plain");
  assert.doesNotMatch(readFileSync(`${folder}/plain/cart.js`, "utf8"), /jsonSchema/i);
});

test("a loader's load() gives bigints their type", (t) => {
  const main = `import { load } from "./out/order.js";
    const plain = (await load({ numbers: "round" })).validate({});
    if (plain.valid) same<typeof plain.value.id, number>();
    const exact = (await load({ numbers: "bigint" })).validate({});
    if (exact.valid) same<typeof exact.value.id, number | bigint>();`;
  check(t, { "order.json": object({ id: { type: "integer" } }, ["id"]) }, "order.json", main);
});

test("with --strip, a value has no unknown members, in its type or when it is run", (t) => {
  const schema = { properties: { name: string, labels: { additionalProperties: string } }, type: "object" };
  const main = `
    import type { Data } from "./out/s.js";
    declare const data: Data;
    same<typeof data.name, string | undefined>();
    !data.isAdmin;`;
  const use = `import validator from "./out/s.js"; console.log(validator.parse({ name: "Al", isAdmin: true }));`;
  const { node } = check(t, { "s.json": schema, "use.js": use }, "s.json --strip", main);
  assert.equal(node(["use.js"]).stdout, "{ name: 'Al' }\n");
});

test("a definition is named by its whole key, and a reference to it gets no name of its own", (t) => {
  const kind = { kind: string };
  const schema = {
    oneOf: [{ $ref: "#/$defs/pets~1cat" }, { $ref: "#/$defs/pets:dog" }],
    discriminator: { propertyName: "kind", mapping: { cat: "#/$defs/pets~1cat", dog: "#/$defs/pets:dog" } },
    $defs: { "pets/cat": { properties: kind }, "pets:dog": object(kind, ["kind"]) },
  };
  const main = `import type { Data, PetsDog } from "./out/s.js";
    export const dog: Data = { kind: "dog" } satisfies PetsDog;`;
  const { folder } = check(t, { "s.json": schema }, "s.json --compat ajv", main);
  const names = readFileSync(`${folder}/out/s.d.ts`, "utf8").match(/(?<=^export type )\w+/gm);
  assert.deepEqual(names, ["Data", "PetsCat", "PetsDog", "Input"]);
});
