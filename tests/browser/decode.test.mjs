// decodeForm needs no DOM, so these run in Node, as a server would use it.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { loadEngine } from "wasmschema";
import { decodeForm } from "wasmschema/form";
import { instantiate } from "wasmschema/standalone";

const engine = await loadEngine();
const kinds = {
  engine: (schema) => engine.compile(schema),
  standalone: (schema) => instantiate(engine.build(schema)),
};

const [string, number, integer, boolean] = ["string", "number", "integer", "boolean"].map((type) => ({ type }));
const object = (properties, more) => ({ type: "object", properties, ...more });
const array = (items) => ({ type: "array", items });
const branch = (kind, properties, more) => object({ kind: { const: kind }, ...properties }, more);

/** For each behaviour, a schema and what it makes of each query. */
const cases = {
  "numbers, with spaces around them dropped": [
    object({ n: number }),
    {
      "n=42": { n: 42 },
      "n=+%0919.990%C2%A0": { n: 19.99 },
      "n=-.5": { n: -0.5 },
      "n=%2B7.": { n: 7 },
      "n=007": { n: 7 },
      "n=1E3": { n: 1000 },
      "n=0.00000012": { n: 1.2e-7 },
      "n=-0.0": { n: 0 },
      "n=0e5": { n: 0 },
    },
  ],
  "what is not plainly a number stays text": [
    object({ n: number }),
    Object.fromEntries(
      ["1,5", "1,000", "1 000", "1_000", "1.2.3", "0x10", "0b1", "12px", "Infinity", "NaN", "-", ".", "١٢"].map((n) => [
        `n=${n}`,
        { n },
      ]),
    ),
  ],
  "no number is rounded": [
    object({ n: number }),
    {
      "n=9007199254740991": { n: 9007199254740991 },
      "n=9007199254740993": { n: 9007199254740993n },
      "n=-12345678901234567890": { n: -12345678901234567890n },
      "n=0.1234567890123456789": { n: "0.1234567890123456789" },
      "n=9007199254740993.0": { n: "9007199254740993.0" },
      "n=1e999": { n: "1e999" },
      "n=1e-999": { n: "1e-999" },
    },
  ],
  "text stays as it is": [
    object({ zip: string, any: {}, either: { type: ["integer", "string"] } }),
    {
      "zip=01234&any=01234&either=01234": { zip: "01234", any: "01234", either: "01234" },
      "zip=true&any=on": { zip: "true", any: "on" },
      "zip=+a+": { zip: " a " },
      "zip=a%0D%0Ab": { zip: "a\nb" },
    },
  ],
  "empty fields are absent": [
    object({ s: string, n: number, list: array(string), inner: object({ s: string }) }),
    { "s=&n=&list=&inner.s=&other=": {}, "n=++": {}, "list=&list=a": { list: ["a"] }, "": {} },
  ],
  checkboxes: [
    object({ box: boolean }),
    {
      "": { box: false },
      "box=on": { box: true },
      "box=True": { box: true },
      "box=1": { box: true },
      "box=no": { box: false },
      "box=0&box=1": { box: true },
      "box=": {},
      "box=maybe": { box: "maybe" },
    },
  ],
  "unticked boxes in sections and rows": [
    object({
      notify: object({ by: object({ mail: boolean, text: boolean }) }),
      rows: array(object({ n: integer, done: boolean })),
      terms: { const: true },
    }),
    {
      "rows[0].n=1&rows[1].n=": {
        notify: { by: { mail: false, text: false } },
        rows: [{ n: 1, done: false }],
        terms: false,
      },
      "notify.by.mail=on&terms=on": { notify: { by: { mail: true, text: false } }, terms: true },
    },
  ],
  "a blank section is absent unless the schema wants it": [
    object(
      {
        bill: object({ city: string }, { required: ["city"] }),
        ship: object({ city: string, fast: boolean }, { required: ["city"] }),
      },
      { required: ["bill"] },
    ),
    {
      "bill.city=&ship.city=": { bill: {} },
      "bill.city=A&ship.city=B": { bill: { city: "A" }, ship: { city: "B", fast: false } },
    },
  ],
  "radios and selects take the type of their enum": [
    object({ stars: { enum: [1, 2, 3] }, code: { enum: ["01", "2"] }, limit: { enum: [10, "all"] } }),
    { "stars=2&code=2&limit=10": { stars: 2, code: "2", limit: 10 }, "limit=all": { limit: "all" } },
  ],
  arrays: [
    object({ ids: array(integer), tags: array(string), one: string }),
    {
      "ids=1": { ids: [1] },
      "ids=1&ids=2": { ids: [1, 2] },
      "tags[]=1&tags[]=b": { tags: ["1", "b"] },
      "ids[10]=3&ids[2]=2&ids.0=1&ids[]=4": { ids: [1, 2, 3, 4] },
      "one=a&one=b": { one: ["a", "b"] },
      "other[]=a": { other: ["a"] },
    },
  ],
  "a tuple keeps its positions": [
    object({ pair: { type: "array", prefixItems: [string, integer], items: boolean } }),
    {
      "pair=1&pair=2&pair=on": { pair: ["1", 2, true] },
      "pair[1]=2": { pair: [null, 2] },
      "pair=&pair=2": { pair: [null, 2] },
    },
  ],
  "nested names": [
    object({
      a: object({ b: integer, "c.d": integer }),
      rows: array(object({ n: integer, tags: array(string) })),
      "x.y": integer,
      byYear: { additionalProperties: integer },
    }),
    {
      "a.b=1": { a: { b: 1 } },
      "a[b]=1&a[c.d]=2": { a: { b: 1, "c.d": 2 } },
      "rows[0].n=1&rows[1][n]=2&rows[1].tags=t": { rows: [{ n: 1 }, { n: 2, tags: ["t"] }] },
      "rows[].n=1&rows[].m=a&rows[].n=2": { rows: [{ n: 1, m: "a" }, { n: 2 }] },
      "x.y=1": { "x.y": 1 },
      "byYear[2030]=1": { byYear: { 2030: 1 } },
      "a[b=1&a..b=2&=3": { "a[b": "1", "a..b": "2", "": "3" },
      "a=x&a.b=1": { a: ["x", { b: 1 }] },
    },
  ],
  "a huge index makes no huge array": [
    object({ a: array(integer) }),
    { "a[999999999]=1": { a: [1] }, "b[999999999]=1": { b: ["1"] }, "a.length=9": { a: { length: "9" } } },
  ],
  "references and combinators": [
    {
      $defs: {
        count: integer,
        node: object({ n: { $ref: "#/$defs/count" }, ok: boolean, next: { $ref: "#/$defs/node" } }),
      },
      $ref: "#/$defs/node",
      allOf: [object({ both: { type: ["string", "integer"] } }), object({ both: number })],
      properties: { maybe: { anyOf: [integer, { type: "null" }] }, size: { oneOf: [integer, { const: "auto" }] } },
    },
    {
      "n=1&next.next.n=2": { n: 1, ok: false, next: { ok: false, next: { n: 2, ok: false } } },
      "both=1&maybe=2&size=3": { both: 1, maybe: 2, size: 3, ok: false },
      "size=auto": { size: "auto", ok: false },
    },
  ],
  "the branch that applies decides": [
    {
      oneOf: [
        branch("zip", { value: { type: "string", minLength: 3 }, note: integer }, { additionalProperties: false }),
        branch("count", { value: { type: "integer", minimum: 5 }, note: integer, round: boolean }),
      ],
    },
    {
      "kind=zip&value=123": { kind: "zip", value: "123" },
      "kind=zip&value=12": { kind: "zip", value: "12" },
      "kind=count&value=123": { kind: "count", value: 123, round: false },
      "kind=count&value=1&note=x": { kind: "count", value: 1, note: "x", round: false },
    },
  ],
  "branches that nothing tells apart beforehand": [
    {
      oneOf: [
        branch(1, { value: integer, round: boolean }, { additionalProperties: false }),
        branch("other", { value: string }, { additionalProperties: false }),
        object({ note: string }, { required: ["note"], additionalProperties: false }),
      ],
    },
    { "kind=1&value=2&round=on": { kind: 1, value: 2, round: true }, "note=x": { note: "x" } },
  ],
  "a box that a condition wants ticked is not dropped": [
    JSON.parse(`{
      "properties": { "age": { "type": "integer" } },
      "if": { "properties": { "age": { "maximum": 17 } } },
      "then": { "properties": { "consent": { "const": true }, "guardians": { "type": "integer" } } }
    }`),
    { "age=12&guardians=2": { age: 12, guardians: 2, consent: false } },
  ],
};

for (const [kind, make] of Object.entries(kinds)) {
  describe(kind, () => {
    for (const [name, [schema, expectations]] of Object.entries(cases)) {
      test(name, async () => {
        const validator = await make(schema);
        for (const [query, expected] of Object.entries(expectations)) {
          assert.deepEqual({ [query]: decodeForm(validator, new URLSearchParams(query)) }, { [query]: expected });
        }
      });
    }

    test("a large integer is judged exactly", async () => {
      const validator = await make('{"properties": {"n": {"type": "integer", "maximum": 9007199254740992}}}');
      const verdict = (n) => validator.isValid(decodeForm(validator, [["n", n]]));
      assert.deepEqual([verdict("9007199254740992"), verdict("9007199254740993")], [true, false]);
    });

    test("prototype names are ordinary keys", async () => {
      const query = "__proto__.bad=1&constructor[prototype][bad]=1&a[__proto__]=1&toString=1";
      const data = decodeForm(await make(object({ a: object({}) })), new URLSearchParams(query));
      const expected =
        '{"__proto__":{"bad":"1"},"constructor":{"prototype":{"bad":"1"}},"a":{"__proto__":"1"},"toString":"1"}';
      assert.equal(JSON.stringify(data), expected);
      assert.equal(Object.getPrototypeOf(data), Object.prototype);
      assert.equal({}.bad, undefined);
    });

    test("a name nested past all reason is a plain key", async () => {
      const name = `a${".a".repeat(200_000)}`;
      assert.deepEqual(decodeForm(await make({}), [[name, "1"]]), { [name]: "1" });
    });

    test("a file counts as its name, and none chosen as absent", async () => {
      const form = new FormData();
      form.append("photo", new File(["..."], "me.png"));
      form.append("scan", new File([], ""));
      assert.deepEqual(decodeForm(await make(object({ photo: string, scan: string })), form), { photo: "me.png" });
    });

    test("a local date and time gets its seconds and that day's offset", async (t) => {
      const { TZ } = process.env;
      t.after(() => (TZ === undefined ? delete process.env.TZ : Object.assign(process.env, { TZ })));
      const validator = await make(object({ at: { format: "date-time" }, clock: { format: "time" }, text: string }));
      for (const [zone, name, text, expected, valid = true] of [
        ["UTC", "at", "2030-01-05T09:30", "2030-01-05T09:30:00Z"],
        ["Europe/Berlin", "at", "2030-01-05T09:30", "2030-01-05T09:30:00+01:00"],
        ["Europe/Berlin", "at", "2030-07-05T09:30:15.5", "2030-07-05T09:30:15.5+02:00"],
        ["America/St_Johns", "at", "2030-01-05T09:30", "2030-01-05T09:30:00-03:30"],
        ["Asia/Tokyo", "at", "2030-01-05T09:30:00Z", "2030-01-05T09:30:00Z"],
        ["Asia/Tokyo", "clock", "09:30", "09:30:00+09:00"],
        ["Asia/Tokyo", "text", "2030-01-05T09:30", "2030-01-05T09:30"],
        ["UTC", "at", "2030-02-30T09:30", "2030-02-30T09:30:00Z", false],
        ["Asia/Tokyo", "at", "2030-13-01T09:30", "2030-13-01T09:30:00Z", false],
      ]) {
        process.env.TZ = zone;
        const data = decodeForm(validator, [[name, text]]);
        assert.deepEqual([data, validator.isValid(data)], [{ [name]: expected }, valid]);
      }
    });
  });
}
