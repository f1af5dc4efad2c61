// The project's own workloads that need no formats, so that every peer and host can run them: a schema each, and documents.

import { closed, seeded, text, times } from "./generate.mjs";

const { below, pick, word, words } = seeded(1);

const signUp = {
  schema: closed(
    {
      name: text(80),
      email: { type: "string", pattern: "^[^@\\s]+@[^@\\s]+$" },
      password: { type: "string", pattern: "^(?=.*[a-z])(?=.*\\d).{8,}$" },
      age: { type: "integer", minimum: 16, maximum: 120 },
      plan: { enum: ["free", "team", "business"] },
      newsletter: { type: "boolean" },
    },
    ["newsletter"],
  ),
  documents: times(300, () => ({
    name: words(2),
    email: `user${below(1e5)}@example.org`,
    password: `${word()}-${1000 + below(9000)}`,
    age: 16 + below(70),
    plan: pick("free", "team", "business"),
    newsletter: pick(true, false, undefined),
  })),
};

const order = {
  schema: {
    ...closed({
      number: { type: "integer", minimum: 1 },
      shipTo: { $ref: "#/definitions/address" },
      billTo: { $ref: "#/definitions/address" },
      lines: {
        type: "array",
        minItems: 1,
        items: closed({
          sku: { type: "string", pattern: "^[A-Z]{2}-\\d{4}$" },
          title: text(200),
          quantity: { type: "integer", minimum: 1 },
          price: { type: "number", minimum: 0 },
          tags: { type: "array", items: text(20), uniqueItems: true },
        }),
      },
    }),
    definitions: {
      address: closed({ street: text(100), town: text(60), country: { enum: ["DE", "FR", "JP", "US"] } }),
    },
  },
  documents: times(100, () => {
    const address = () => ({ street: words(3), town: word(), country: pick("DE", "FR", "JP", "US") });
    const line = () => ({
      sku: `${pick("AB", "KX", "ZT")}-${1000 + below(9000)}`,
      title: words(2 + below(6)),
      quantity: 1 + below(9),
      price: below(50000) / 100,
      tags: [...new Set(times(below(4), word))],
    });
    return { number: 1 + below(1e9), shipTo: address(), billTo: address(), lines: times(1 + below(20), line) };
  }),
};

const event = (kind, properties) => closed({ kind: { const: kind }, at: { type: "integer" }, ...properties });
const events = {
  schema: {
    type: "array",
    items: {
      oneOf: [
        event("view", { page: text(200) }),
        event("click", { x: { type: "number" }, y: { type: "number" } }),
        event("search", { query: text(200), hits: { type: "integer", minimum: 0 } }),
        event("fault", { trace: { type: "array", items: { type: "string" } }, context: { type: "object" } }),
      ],
    },
  },
  documents: times(20, () =>
    times(200, () => ({
      at: 1.7e12 + below(1e9),
      ...pick(
        { kind: "view", page: `/${word()}/${below(500)}` },
        { kind: "click", x: below(19200) / 10, y: below(10800) / 10 },
        { kind: "search", query: `"${words(2)}"`, hits: below(1000) },
        { kind: "fault", trace: times(3, () => `at ${words(2)}\n`), context: { retry: below(3), user: null } },
      ),
    })),
  ),
};

const outlineNode = (depth) => ({
  title: words(3),
  done: pick(true, false),
  children: times(depth && 1 + below(3), () => outlineNode(depth - 1)),
});
const outline = {
  schema: closed({ title: text(100), done: { type: "boolean" }, children: { type: "array", items: { $ref: "#" } } }),
  documents: times(50, () => outlineNode(5)),
};

/** They keep to keywords that every draft reads alike, apart from `const`. */
export const workloads = { "sign-up": signUp, order, events, outline };
