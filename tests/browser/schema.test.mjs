// formSchema needs no DOM, so what the libraries' one form does not show is tried in Node.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { loadEngine } from "wasmschema";
import { formSchema } from "wasmschema/form";
import { formWording as german } from "wasmschema/messages/de";
import { instantiate } from "wasmschema/standalone";

const engine = await loadEngine();
const kinds = { engine: engine.compile, standalone: (schema) => instantiate(engine.build(schema)) };

const string = { type: "string" };
const number = { type: "number" };
const boolean = { type: "boolean" };
const object = (properties, more) => ({ type: "object", properties, ...more });
const array = (items, more) => ({ type: "array", items, ...more });
const file = object({ size: { maximum: 2 } });
const upload = (text) => new File([text], "a.txt", { type: "text/plain" });
const facts = { name: "a.txt", type: "text/plain", size: 1 };

for (const [kind, make] of Object.entries(kinds)) {
  async function judge(schema, values, options) {
    const { value, issues } = formSchema(await make(schema), options)["~standard"].validate(values);
    return issues?.map(({ path, message }) => `${path.join(".")}: ${message}`) ?? value;
  }

  describe(kind, () => {
    test("each library's way of holding an empty control is no value", async () => {
      const schema = object({ n: number, s: string, list: array(string), photo: file, answer: boolean, at: string });
      for (const empty of ["", " ", null, Number.NaN, new Date(Number.NaN)]) {
        assert.deepEqual(await judge(schema, { n: empty, s: empty, list: empty, photo: empty, answer: empty }), {});
      }
      assert.deepEqual(await judge(schema, { list: false, photo: [], n: undefined }), { answer: false });
    });

    test("values that are typed already stay so", async () => {
      const schema = object({ n: number, day: { format: "date" }, at: { format: "date-time" }, days: array(boolean) });
      const date = new Date("2030-07-01T00:00Z");
      const given = { n: 0, any: 2.125, flag: false, days: [false, true], day: date, at: date };
      assert.deepEqual(await judge(schema, given, { lang: "de" }), { ...given, day: "2030-07-01", at: date.toJSON() });
    });

    test("one value is a list where the schema wants one, and the last of several is a box's", async () => {
      const schema = object(
        { ids: array(number), box: boolean, one: file, many: array(file), tags: array(string) },
        { required: ["tags"] },
      );
      const values = { ids: "1", box: ["off", "on"], one: [upload("a")], many: upload("a"), tags: [] };
      assert.deepEqual(await judge(schema, values), { ids: [1], box: true, one: facts, many: [facts], tags: [] });
    });

    test("an issue stands at the library's own field, once, with no more than a message, a path and a code", async () => {
      const schema = object({
        rows: array(object({ n: { type: "string", minLength: 2, pattern: "^\\d+$" } })),
        tags: array({ enum: ["a"] }),
        files: array(file),
      });
      const values = { rows: [{ n: "" }, { n: "x" }], tags: ["a", "b"], files: [upload("a"), upload("abc")] };
      assert.deepEqual(formSchema(await make(schema))["~standard"].validate(values).issues, [
        { message: "Enter at least 2 characters", path: ["rows", 1, "n"], code: "MIN_LENGTH" },
        { message: "Choose another option", path: ["tags"], code: "ENUM_MISMATCH" },
        { message: "Choose a file of at most 0 kB", path: ["files"], code: "MAXIMUM" },
      ]);
    });

    test("sentences name other fields, and follow the kind of control that the schema suggests", async () => {
      const properties = {
        repeat: { const: { $data: "1/firstName" } },
        plan: { oneOf: [{ const: "a" }, { const: "b" }] },
        news: boolean,
        home: object({ name: string }, { required: ["name"] }),
      };
      const schema = object(properties, {
        required: ["plan", "news", "home"],
        anyOf: [{ required: ["email"] }, { required: ["phone"] }],
      });
      const values = { firstName: "a", repeat: "b", news: null, home: { name: "" }, email: "" };
      assert.deepEqual((await judge(schema, values)).sort(), [
        "email: Fill in Email or Phone",
        "home.name: Fill in this field",
        "news: Choose an option",
        "phone: Fill in Email or Phone",
        "plan: Choose a plan",
        'repeat: This must match "First name"',
      ]);
    });

    test("wording, lang and trim", async () => {
      const schema = object({ n: { type: "number", maximum: 2500.5 }, s: string });
      const options = { wording: german, lang: "de", trim: false };
      assert.deepEqual(await judge(schema, { n: "2.500", s: " a" }, options), { n: 2500, s: " a" });
      assert.deepEqual(await judge(schema, { n: "2.501" }, options), ["n: Geben Sie höchstens 2500,5 ein"]);
      assert.deepEqual(await judge(schema, { n: "1,2,3" }, options), [
        "n: Geben Sie eine Zahl ein, zum Beispiel 1.234,5",
      ]);
    });

    test("a server's FormData is read as decodeForm reads it", async () => {
      const schema = object({ rows: array(object({ n: number })) });
      assert.deepEqual(await judge(schema, new URLSearchParams("rows[0].n=1")), { rows: [{ n: 1 }] });
      assert.deepEqual(await judge(schema, new URLSearchParams("rows[0].n=x")), ["rows.0.n: Enter a number"]);
    });

    test("what is no form's values is refused, and the values are never changed", async () => {
      const cycle = {};
      cycle.self = cycle;
      cycle.other = cycle;
      for (const values of [cycle, "text", 3, { n: new Map([[1, 2]]) }])
        assert.ok(Array.isArray(await judge(object({ n: number }), values)));
      const frozen = Object.freeze(JSON.parse('{"n":"1","__proto__":{"bad":"1"}}'));
      assert.equal(JSON.stringify(await judge(object({ n: number }), frozen)), '{"n":1,"__proto__":{"bad":"1"}}');
    });

    test("parse gives the data, or throws", async () => {
      const { parse } = formSchema(await make(object({ n: number })));
      assert.deepEqual(parse({ n: "2" }), { n: 2 });
      assert.throws(() => parse({ n: "x" }), { name: "ValidationError" });
    });
  });
}
