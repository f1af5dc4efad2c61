// Seeded schemas and data. Both draw on a few names and values, so that rules and data meet often.

export function randomFrom(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  const pick = (list) => list[below(list.length)];
  const some = (list) => [...new Set(Array.from({ length: 1 + below(3) }, () => pick(list)))];
  return { below, pick, some, chance: (share) => next() < share };
}

const NAMES = ["a", "b", "c", "x1", "a/b ~"];
const TYPES = ["string", "number", "integer", "boolean", "null", "array", "object"];
export const SCALARS = [
  null,
  true,
  false,
  0,
  1,
  2,
  -3,
  2.5,
  10,
  "",
  "a",
  "ab",
  "1",
  "2.5",
  "true",
  "2024-02-29",
  "a@b.co",
];

export function dataFrom(random, depth = 3) {
  const kind = depth === 0 ? 0 : random.below(4);
  if (kind === 0) return random.pick(SCALARS);
  const child = () => dataFrom(random, random.below(depth));
  if (kind === 1) return Array.from({ length: random.below(4) }, child);
  return Object.fromEntries(random.some(NAMES).map((name) => [name, child()]));
}

/** `uses` has the draft and the options that bring keywords of their own. */
export function schemaFrom(random, uses) {
  const { below, pick, some, chance } = random;
  const byName = (names, make) => Object.fromEntries(some(names).map((name) => [name, make()]));
  const orData = (value) => (uses.$data && chance(0.3) ? { $data: pick(["/a", "0/b", "/c/0"]) } : value);

  const assertions = [
    ...Array(6).fill(() => ({ type: pick(TYPES), ...(chance(0.1) && { nullable: true }) })),
    () => ({ type: some(TYPES) }),
    () => ({ const: orData(dataFrom(random, 1)) }),
    () => ({ enum: orData(some(SCALARS)) }),
    () => ({ [pick(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])]: orData(below(4)) }),
    () => ({ multipleOf: pick([2, 0.5]) }),
    () => ({ [pick(["min", "max"]) + pick(["Length", "Items", "Properties"])]: below(3) }),
    () => ({ pattern: pick(["^a", "\\d", "b$"]) }),
    () => ({ format: pick(["date", "email", "int32"]) }),
    () => ({ uniqueItems: true }),
    () => ({ required: some(NAMES) }),
    () => ({ [uses.latest ? "dependentRequired" : "dependencies"]: byName(NAMES, () => some(NAMES)) }),
    () => ({ default: dataFrom(random, 1) }),
    () => ({ $ref: "#/$defs/plain" }),
  ];
  const messages = ["any", { type: "type", required: { a: `a \${/b}` }, _: "rest" }];
  // Below the root, ajv-errors lets these take errors from other subschemas too.
  const forMembers = { ...messages[1], properties: { a: "in a" }, items: ["first"] };

  // A reference that leads back stands only beneath a member or an item, so that no schema loops.
  function schema(depth, inside, pool = assertions) {
    if (chance(0.05)) return chance(0.5);
    const same = () => schema(depth - 1, inside);
    const inner = () => schema(depth - 1, true);
    const list = (make) => Array.from({ length: 1 + below(3) }, make);
    const applicators = [
      ...Array(4).fill(() => ({ properties: byName(NAMES, inner) })),
      () => ({ patternProperties: byName(["^x", "b"], inner) }),
      () => ({ additionalProperties: chance(0.5) ? false : inner() }),
      () => ({ propertyNames: pick([{ maxLength: 1 }, { pattern: "^a", enum: ["a", "b"] }]) }),
      () => ({ [uses.latest ? "dependentSchemas" : "dependencies"]: byName(NAMES, same) }),
      () => ({ items: inner() }),
      () => ({
        [uses.latest ? "prefixItems" : "items"]: list(inner),
        [uses.latest ? "items" : "additionalItems"]: chance(0.5) ? false : inner(),
      }),
      // Ajv misjudges `contains` on an empty array, beside a tuple or after another array.
      () => ({
        anyOf: [
          { maxItems: 0 },
          { contains: inner(), ...(uses.latest && chance(0.5) && { minContains: 1 + below(2), maxContains: 2 }) },
        ],
      }),
      ...["allOf", "anyOf", "oneOf"].map((keyword) => () => ({ [keyword]: list(same) })),
      () => ({ not: same() }),
      () => ({ if: same(), ...byName(["then", "else"], same) }),
      () => (inside ? { $ref: pick(["#", "#/$defs/linked"]) } : {}),
      () => (uses.errorMessage ? { errorMessage: pick(messages) } : {}),
    ];
    const parts = Array.from({ length: 1 + below(3) }, () => pick(depth > 0 && chance(0.6) ? applicators : pool)());
    const made = Object.assign({}, ...parts);
    if (Array.isArray(made.type)) delete made.nullable;
    // Within a member or an item, ajv-errors' message for all other errors often misses those of the value's children.
    if (inside && made.errorMessage && /[pP]roperties|[iI]tems|Of|then|else|\$ref|dependen/.test(Object.keys(made)))
      made.errorMessage = { type: "type", required: messages[1].required };
    return made;
  }

  const plain = schema(0, false, assertions.slice(0, -1));
  const linked = { ...schema(1, false), properties: { c: { $ref: "#/$defs/linked" } } };
  return {
    ...schema(3, false),
    ...(uses.errorMessage && chance(0.5) && { errorMessage: forMembers }),
    $defs: { plain, linked },
  };
}

/** A wide union or many conditions, told apart by tags, with rules around the tag that may change the data. */
export function choiceFrom(random) {
  const { below, pick, some, chance } = random;
  const tags = ["a", "b", "1", 1, 2, true, null];
  const typed = () => ({ type: pick(["string", "integer", "boolean"]), ...(chance(0.3) && { default: pick(tags) }) });
  const tag = () => ({ ...(chance(0.4) && typed()), ...(chance(0.7) ? { const: pick(tags) } : { enum: some(tags) }) });
  const member = () => pick([typed, typed, tag, tag, tag, () => ({ items: pick([typed, tag])() }), object])();
  const object = () => ({
    ...(chance(0.5) && { type: "object" }),
    properties: Object.fromEntries(some(["a", "b", "c"]).map((name) => [name, member()])),
    ...(chance(0.5) && { required: some(["a", "b", "c"]) }),
    ...(chance(0.4) && { additionalProperties: chance(0.7) ? false : typed() }),
  });
  const $defs = { any: {} };
  // A definition with a reference in it is not inlined, and so takes its defaults even where it fails.
  function defined() {
    const name = `d${Object.keys($defs).length}`;
    $defs[name] = { ...object(), ...(chance(0.5) && { allOf: [{ $ref: "#/$defs/any" }] }) };
    return { $ref: `#/$defs/${name}` };
  }
  const branch = () => pick([object, object, defined, tag, () => ({ allOf: [defined(), object()] })])();
  const many = (make) => Array.from({ length: 3 + below(pick([3, 40])) }, make);
  const condition = () =>
    Object.fromEntries(["if", "then", "else"].slice(0, chance(0.1) ? 3 : 2).map((name) => [name, branch()]));
  const choice = pick([
    () => ({ anyOf: many(branch) }),
    () => ({ oneOf: many(branch) }),
    () => ({ allOf: many(condition) }),
    () => many(condition).reduce((rest, each) => ({ ...each, else: rest })),
  ])();
  const value = () => pick([...Array(6).fill(() => pick(tags)), () => undefined, () => [pick(tags)], record])();
  const record = () => Object.fromEntries(some(["a", "b", "c", "x"]).map((name) => [name, value()]));
  return {
    schema: { items: choice, $defs },
    data: () => Array.from({ length: 1 + below(2) }, chance(0.8) ? record : value),
  };
}
