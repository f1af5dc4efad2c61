// wasmschema/ajv beside Ajv, on request bodies. docs/ajv.md gives the method.

import RealAjv from "ajv";
import addFormats from "ajv-formats";
import { loadAjv } from "wasmschema/ajv";
import { runRace } from "./race.mjs";
import { requests } from "./requests.mjs";
import { workloads } from "./workloads.mjs";

const FASTIFY = { coerceTypes: "array", useDefaults: true, removeAdditional: true };

const contact = {
  type: "object",
  required: ["name", "email"],
  additionalProperties: false,
  properties: {
    name: { type: "string", maxLength: 80 },
    email: { type: "string", format: "email" },
    born: { type: "string", format: "date", nullable: true },
    seats: { type: "integer", minimum: 1, default: 1 },
    role: { enum: ["user", "admin"], default: "user" },
    tags: { type: "array", items: { type: "string" }, default: [] },
  },
};

/** Each takes a default, every third has a number as text, and every fifth a member to remove. */
const contacts = (count, from) =>
  Array.from({ length: count }, (_, index) => from + index).map((n) => ({
    name: `Person ${n * 7919}`,
    email: `person${n}@example.org`,
    born: n % 4 ? `19${50 + (n % 50)}-0${1 + (n % 9)}-1${n % 10}` : null,
    seats: n % 3 ? n : `${n}`,
    ...(n % 2 && { tags: ["new", "trial"] }),
    ...(n % 5 === 0 && { source: "import" }),
  }));

const bodies = {
  ...workloads,
  ...requests,
  "a contact, changed": { schema: contact, documents: contacts(200, 1) },
  "100 contacts, changed": {
    schema: { type: "array", items: contact },
    documents: Array.from({ length: 10 }, (_, index) => contacts(100, 1 + 100 * index)),
  },
};

/** A copy in which two scalars have become objects, which no option mends. */
function broken(document, seed) {
  const copy = JSON.parse(JSON.stringify(document));
  const scalarsIn = (holder) =>
    Object.entries(holder).flatMap(([key, value]) =>
      value && typeof value === "object" ? scalarsIn(value) : [[holder, key]],
    );
  const scalars = scalarsIn(copy);
  for (const [holder, key] of [7, 11].map((stride) => scalars[(stride * seed + stride) % scalars.length]))
    holder[key] = {};
  return copy;
}

const decoder = new TextDecoder();
const encode = (document) => new TextEncoder().encode(JSON.stringify(document));

/** By title, the rows of a table. */
export async function raceAjv(filter, pace) {
  const Ajv = await loadAjv();
  const makers = { Ajv: (options) => addFormats(new RealAjv(options)), "stand-in": (options) => new Ajv(options) };
  const jobs = {
    "From bytes, under Fastify's options": { options: FASTIFY, task: "verdict", fromBytes: true },
    "All errors of a parsed body": { options: { allErrors: true }, task: "errors", fromBytes: false },
  };
  const tables = {};
  for (const [title, { options, task, fromBytes }] of Object.entries(jobs)) {
    tables[title] = [];
    for (const [name, { schema, documents }] of Object.entries(bodies).filter(([name]) => filter.test(name))) {
      const compile = (make) => make({ ...options, strict: false }).compile(schema);
      const reference = compile(makers.Ajv);
      const having = (verdict, list) =>
        list
          .filter((each) => reference(JSON.parse(JSON.stringify(each))) === verdict)
          .map(fromBytes ? encode : (each) => each);
      const set = { valid: having(true, documents), invalid: having(false, documents.map(broken)) };
      const contestant = (make) => () => {
        const validate = compile(make);
        return { [task]: fromBytes ? (bytes) => validate(JSON.parse(decoder.decode(bytes))) : validate };
      };
      const contestants = Object.fromEntries(Object.entries(makers).map(([who, make]) => [who, contestant(make)]));
      tables[title].push({ name, group: "bodies", times: await runRace(contestants, set, task, pace) });
    }
  }
  return tables;
}
