// What `strip` adds to the time from bytes to a value, as a Markdown table.

import { loadEngine } from "wasmschema";
import { loadEngine as loadLite } from "wasmschema/lite";
import { instantiate } from "wasmschema/standalone";
import { figure, markdown } from "./tables.mjs";

const text = { type: "string", maxLength: 200 };
const object = (properties) => ({ type: "object", required: Object.keys(properties), properties });
const user = object({
  id: { type: "integer" },
  name: text,
  email: { type: "string", format: "email" },
  address: object({ city: text, postcode: { type: "string", pattern: "^[0-9]{5}$" } }),
});
const event = (kind) => object({ kind: { const: kind }, at: { type: "integer" }, [kind]: text });

const aUser = (id, extra) => ({
  id,
  name: `Person ${id}`,
  email: `p${id}@example.com`,
  address: { city: "Dresden", postcode: "01067" },
  ...extra,
});
const kinds = ["click", "view", "order"];
const anEvent = (at, extra) => ({ kind: kinds[at % 3], at, [kinds[at % 3]]: `item ${at}`, ...extra });
const list = (length, make) => (extra) => Array.from({ length }, (_, i) => make(i, extra));

const bodies = [
  ["A user", user, (extra) => aUser(7, extra)],
  ["1,000 users", { type: "array", items: user }, list(1000, aUser)],
  ["1,000 tagged events", { type: "array", items: { oneOf: kinds.map(event) } }, list(1000, anEvent)],
];

/** The CPU time of about 2 MB of calls. */
function microseconds({ validateJSON }, bytes) {
  const start = process.cpuUsage();
  for (let done = 0; done < 2e6; done += bytes.length) {
    if (!validateJSON(bytes).value) throw new Error("the body is not valid");
  }
  const { user, system } = process.cpuUsage(start);
  return user + system;
}

/** The ratio of the best times, taken in turns. */
function ratio(plain, stripping, value) {
  const bytes = Buffer.from(JSON.stringify(value));
  const best = [Infinity, Infinity];
  for (let round = 0; round < 25; round++) {
    for (const [i, validator] of [plain, stripping].entries())
      best[i] = Math.min(best[i], microseconds(validator, bytes));
  }
  return figure(best[1] / best[0]);
}

export async function stripTable() {
  const [engine, lite] = [await loadEngine(), await loadLite()];
  const makers = {
    module: (schema, options) => instantiate(engine.build(schema, options)),
    lite: (schema, options) => lite.compile(schema, options),
  };
  const rows = [];
  for (const [name, schema, make] of bodies) {
    for (const [kind, start] of Object.entries(makers)) {
      const pair = [await start(schema, {}), await start(schema, { strip: true })];
      rows.push([`${name}, ${kind}`, ratio(...pair, make()), ratio(...pair, make({ isAdmin: true }))]);
    }
  }
  return markdown(["Time with strip, against without", "Nothing to strip", "A member of each object"], rows);
}
