// What the caller will read of a valid value is what was judged, and what no default touched is the caller's own.

import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { brief, forEachTransfer } from "./kinds.mjs";

const user = { type: "object", properties: { name: { type: "string" }, age: { minimum: 0 } } };
const hide = (object, name, value) => Object.defineProperty(object, name, { value });

/** A Proxy that answers for these members, and does not list them. */
const answering = (members) => new Proxy({}, { get: (target, name) => members[name] ?? target[name] });

class Account {
  #age;
  constructor(age) {
    this.#age = age;
  }
  get age() {
    return this.#age;
  }
  get label() {
    throw new Error("no schema names this, so nothing may read it");
  }
}

/** Gives a validator that has just started, and one that has passed so many values that it abridges them. */
async function coldAndWarm(make, schema, good) {
  const warm = await make(schema);
  for (let round = 0; round < 400; round++) assert.equal(warm.isValid(good), true);
  return [await make(schema), warm];
}

forEachTransfer((make) => {
  test("an object whose content JSON does not see is refused where the schema describes members", async () => {
    const opaque = {
      // biome-ignore lint/suspicious/noThenProperty: a query builder that was not awaited
      Promise: [Promise.resolve({}), { then() {} }, runInNewContext("Promise.resolve({})")],
      Map: [new Map([["name", 1]]), runInNewContext("new Map()")],
      Set: [new Set([1])],
      WeakMap: [new WeakMap()],
      RegExp: [/a/],
      Error: [new Error("gone")],
      Blob: [new Blob(["a"])],
      ArrayBuffer: [new ArrayBuffer(1)],
      Headers: [new Headers({ name: "a" })],
      Response: [new Response("{}")],
    };
    for (const validator of await coldAndWarm(make, { properties: { user } }, { user: {} })) {
      for (const [kind, samples] of Object.entries(opaque)) {
        for (const sample of samples) {
          const issues = validator.validate({ user: sample }).errors;
          assert.deepEqual(
            issues.map(({ code, pointer, params }) => [code, pointer, params.actual]),
            [["NOT_JSON", "/user", kind]],
          );
          assert.deepEqual([validator.isValid({ user: sample }), validator.isValid(sample)], [false, false], kind);
        }
      }
    }
  });

  test("a promise or a collection is not even some object, but a Blob is", async () => {
    for (const { isValid } of await coldAndWarm(make, { items: { type: "object" } }, [{}])) {
      const samples = [Promise.resolve({}), new Map(), new Set(), new URLSearchParams("a=1"), new Blob([])];
      assert.deepEqual(
        samples.map((sample) => isValid([sample])),
        [false, false, false, false, true],
      );
    }
  });

  test("a typed array is no array", async () => {
    assert.deepEqual(brief((await make({ type: "array" })).validate(Uint8Array.of(1))), ["INVALID_TYPE"]);
  });

  test("a member that the schema names is judged however the object holds it", async () => {
    const holders = [
      (age) => new Account(age),
      (age) => new (class extends Account {})(age),
      (age) => Object.create({ age }),
      (age) => hide({}, "age", age),
      (age) => hide(Object.create(null), "age", age),
      (age) => new Proxy({}, { get: (_, name) => ({ age })[name] }),
      (age) => new Proxy({ name: "Ada" }, { get: (...args) => (args[1] === "age" ? age : Reflect.get(...args)) }),
      (age) => new Proxy({ age: 1 }, { get: (target, name) => (name === "age" ? age : target[name]) }),
      (age) => runInNewContext("new (class { get age() { return age; } })()", { age }),
    ];
    const schema = { items: { anyOf: [{ type: "null" }, { ...user, additionalProperties: false }] } };
    for (const validator of await coldAndWarm(make, schema, [{ age: 1 }])) {
      for (const holder of holders) {
        const good = [holder(1)];
        assert.equal(validator.validate(good).value, good, `${holder}`);
        assert.deepEqual(brief(validator.validate([holder(-1)])), ["MINIMUM /0/age"], `${holder}`);
        assert.equal(validator.isValid([holder(-1)]), false, `${holder}`);
      }
    }
    const counts = await make({ additionalProperties: { type: "integer" } });
    assert.deepEqual(brief(counts.validate(Object.create({ any: "text" }))), ["INVALID_TYPE /any"]);
  });

  test("a member that the schema only tests or asks for is judged too", async () => {
    const minor = { required: ["age"], properties: { age: { maximum: 17 } } };
    for (const [schema, expected] of [
      [{ items: { required: ["age"] } }, true],
      [{ items: { not: { required: ["age"] } } }, false],
      [{ items: { dependentRequired: { age: ["born"] } } }, false],
      [{ items: { dependentRequired: { id: ["age"] } } }, true],
      [{ items: { if: minor, else: false } }, true],
      [{ not: { items: minor } }, false],
      [{ contains: minor }, true],
    ]) {
      const { validate, isValid } = await make(schema);
      const given = [Object.assign(new Account(9), { id: 1 })];
      assert.deepEqual([validate(given).valid, isValid(given)], [expected, expected], JSON.stringify(schema));
    }
    assert.deepEqual(brief((await make({ contains: user })).validate([new Map()])), ["NOT_JSON /0"]);
  });

  test("so is a member that only a pointer names", async () => {
    const holders = [(age) => new Account(age), (age) => hide({}, "age", age), (age) => answering({ age })];
    const years = (pointer) => ({ properties: { years: { maximum: { $data: pointer } } } });
    const mapped = {
      $ref: "#/$defs/adult",
      $map: { $ref: "0/age" },
      $defs: { adult: { type: "integer", minimum: 18 } },
    };
    for (const [schema, around] of [
      [years("1/age"), (holder) => Object.assign(holder, { years: 18 })],
      [years("/owners/0/age"), (holder) => ({ years: 18, owners: [holder] })],
      [mapped, (holder) => holder],
    ]) {
      const { validate, isValid } = await make(schema);
      for (const holder of holders) {
        const [good, bad] = [around(holder(18)), around(holder(17))];
        assert.equal(validate(good).value, good, `${holder}`);
        assert.deepEqual([validate(bad).valid, isValid(bad)], [false, false], `${holder}`);
      }
    }
  });

  test("a Proxy's answers are judged at any depth, and take no default's place", async () => {
    const tree = { properties: { size: { minimum: 0 }, left: { $ref: "#" }, right: { $ref: "#" } } };
    const grown = (depth, leaf) => (depth ? { left: grown(depth - 1, {}), right: grown(depth - 1, leaf) } : leaf);
    for (const { isValid } of await coldAndWarm(make, tree, {})) {
      const verdicts = [0, -1, 1, -1].map((size) => isValid(grown(12, answering({ size }))));
      assert.deepEqual(verdicts, [true, false, true, false]);
    }
    const filling = { properties: { age: { default: 0 }, role: { default: "user" } } };
    const { validate } = await make(filling, { defaults: true });
    assert.deepEqual(validate(answering({ age: 36 })).value, { age: 36, role: "user" });
    const strict = new Proxy({}, { get: (_, name) => (name === "age" ? assert.fail() : undefined) });
    assert.deepEqual(brief(validate({ age: 1, role: strict })), []);
    assert.deepEqual(brief(validate(strict)), ["NOT_JSON /age"]);
  });

  test("a function or a symbol is no missing member where the schema gives a type", async () => {
    const { validate } = await make(user);
    for (const name of [() => "Ada", Symbol("Ada"), { toJSON() {} }]) {
      assert.deepEqual(brief(validate({ name })), ["NOT_JSON /name"]);
    }
    const withMethod = { name: "Ada", greet() {} };
    assert.equal(validate(withMethod).value, withMethod);
  });

  test("where the schema gives a type, the value has what was judged in place of a Date, a box or a toJSON", async () => {
    const schema = { properties: { user, list: { items: { type: ["string", "null"] } } } };
    const when = new Date(0);
    const foreign = runInNewContext("new Date(0)");
    for (const { validate } of await coldAndWarm(make, schema, { user: { name: "Ada" } })) {
      const given = Object.freeze({ user: Object.freeze({ name: when }), other: when, kept: {} });
      const { value } = validate(given);
      assert.deepEqual(value, { user: { name: when.toJSON() }, other: when, kept: {} });
      assert.ok(value.other === when && value.kept === given.kept);
      const list = [Object("a"), new URL("http://a/"), foreign, new Date(Number.NaN), undefined, () => {}];
      assert.deepEqual(validate({ list }).value.list, ["a", "http://a/", when.toJSON(), null, null, null]);
      const model = { name: 5, toJSON: () => ({ name: "Ada" }) };
      assert.deepEqual(validate({ user: model }).value, { user: { name: "Ada" } });
      const untyped = { other: when, model };
      assert.equal(validate(untyped).value, untyped);
    }
  });

  test("a getter that changes its answer cannot pass with one and give another", async () => {
    const answers = [(read) => (read === 0 ? "Ada" : 5), (read) => (read % 2 ? "Ada" : 5), (read) => `Ada ${read}`];
    for (const { validate } of await coldAndWarm(make, user, { name: "Ada" })) {
      let passes = 0;
      for (const answer of [...answers, (read) => (read % 2 ? 5 : "Ada")]) {
        let reads = 0;
        const { valid, value } = validate({
          get name() {
            return answer(reads++);
          },
        });
        if (!valid) continue;
        passes++;
        assert.equal(typeof Object.getOwnPropertyDescriptor(value, "name").value, "string");
      }
      assert.ok(passes > 0);
    }
  });

  test("filling a default copies only what is on the way to it", async () => {
    const settings = { properties: { theme: { default: "dark" } } };
    const schema = { properties: { settings, file: { type: "object" }, any: {} } };
    const { validate } = await make(schema, { defaults: true });
    const untouched = {
      file: new Blob(["a"]),
      any: new Map([[1, 2]]),
      plain: { list: [1, () => {}] },
      bytes: Uint8Array.of(1),
      buffer: Buffer.from("a"),
      account: new Account(1),
      pending: Promise.resolve(),
      when: new Date(),
      method() {},
    };
    const given = Object.freeze({ ...untouched, settings: Object.freeze({ ...untouched }) });
    const { value } = validate(given);
    assert.equal(value.settings.theme, "dark");
    for (const [name, member] of Object.entries(untouched)) {
      assert.ok(value[name] === member && value.settings[name] === member, name);
    }
  });

  test("stripping copies only the objects that lose a member", async () => {
    const { validate, validateJSON } = await make({ properties: { user, file: {}, kept: user } }, { strip: true });
    const given = {
      user: { name: "Ada", secret: new Map(), since: new Date() },
      file: new Blob([]),
      kept: new Account(1),
    };
    const { value } = validate(Object.freeze(given));
    assert.deepEqual(value.user, { name: "Ada" });
    assert.ok(value.file === given.file && value.kept === given.kept);
    assert.deepEqual(validateJSON('{"id":9007199254740993}').value, {});
  });

  test("a default does not replace a getter's answer, and the copy keeps it", async () => {
    const { validate } = await make(
      { properties: { age: { default: 0 }, role: { default: "user" } } },
      { defaults: true },
    );
    assert.deepEqual(validate(new Account(36)).value, { age: 36, role: "user" });
  });
});
