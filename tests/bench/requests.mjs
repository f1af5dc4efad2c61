// Bodies of the kinds that APIs get. Every member is checked, formats too, and each schema has defaults that its documents leave out.

import { closed, seeded, text, times } from "./generate.mjs";

const { below, pick, word, words } = seeded(2);

const formatted = (format) => ({ type: "string", format });
const hex = (digits) => times(digits, () => below(16).toString(16)).join("");
const uuid = () => `${hex(8)}-${hex(4)}-4${hex(3)}-${pick("8", "9", "a", "b")}${hex(3)}-${hex(12)}`;
const email = () =>
  `${pick("ada", "li.wei", "m_okafor", "sam+news")}${below(1e4)}@${pick("example.org", "mail.example.com")}`;
const moment = () => new Date(1.6e12 + below(2e8) * 1000).toISOString().replace(".000", pick("", ".250"));

const login = {
  schema: closed(
    {
      email: { ...formatted("email"), maxLength: 254 },
      password: { type: "string", minLength: 8, maxLength: 128 },
      remember: { type: "boolean", default: false },
    },
    ["remember"],
  ),
  documents: times(300, () => ({
    email: email(),
    password: `${hex(6 + below(8))}-Xy!`,
    remember: pick(true, undefined, undefined),
  })),
};

const account = closed(
  {
    id: formatted("uuid"),
    email: formatted("email"),
    name: text(100),
    createdAt: formatted("date-time"),
    website: formatted("uri"),
    seats: { type: "integer", minimum: 1, maximum: 1000 },
    role: { type: "string", enum: ["member", "admin", "owner"], default: "member" },
    tags: { type: "array", items: text(30), maxItems: 10, default: [] },
  },
  ["role", "tags"],
);
const anAccount = () => ({
  id: uuid(),
  email: email(),
  name: words(2),
  createdAt: moment(),
  website: `https://${pick("example.org", "www.example.com")}/${pick("~me", "team/about", "p?id=")}${below(1000)}`,
  seats: 1 + below(200),
  role: pick("admin", undefined, undefined),
  tags: pick(undefined, times(2, word)),
});
const record = { schema: account, documents: times(300, anAccount) };

const sentence = () =>
  pick(
    `Could you explain why the ${words(3)} step fails on the second run? `,
    `The log says "${words(2)}" and then stops.\n`,
    `\n\n\`\`\`js\nconst path = "C:\\\\data\\\\${word()}";\n\tconsole.log(path);\n\`\`\`\n`,
    "Die Größe ändert sich, wenn man das Fenster schließt. ",
    "設定を保存してから、もう一度実行してください。",
    "That worked — thank you! 🎉 ",
    `Here is a summary of the changes so far, with ${words(4)} left for later. `,
  );
const chat = {
  schema: closed(
    {
      model: text(64),
      messages: {
        type: "array",
        minItems: 1,
        items: closed({ role: { type: "string", enum: ["system", "user", "assistant"] }, content: text(32000) }),
      },
      temperature: { type: "number", minimum: 0, maximum: 2, default: 1 },
      max_tokens: { type: "integer", minimum: 1, default: 1024 },
      stream: { type: "boolean", default: false },
    },
    ["temperature", "max_tokens", "stream"],
  ),
  documents: times(50, () => ({
    model: "assistant-large",
    messages: times(2 + below(8), (_, turn) => ({
      role: turn === 0 ? "system" : turn % 2 ? "user" : "assistant",
      content: times(2 + below(24), sentence).join(""),
    })),
    temperature: pick(0.2, 0.7, undefined),
    stream: pick(true, undefined),
  })),
};

const degrees = { type: "number", minimum: -180, maximum: 180 };
const pairs = {
  schema: closed(
    {
      type: { const: "LineString" },
      coordinates: { type: "array", minItems: 2, items: { type: "array", minItems: 2, maxItems: 2, items: degrees } },
      srid: { type: "integer", default: 4326 },
    },
    ["srid"],
  ),
  // Most devices round a position. Every fifth sends all the digits of a double.
  documents: times(50, (_, index) => {
    const part = (span) =>
      index % 5 === 0 ? (below(2e9) / 1999999999 - 0.5) * span : (below(span * 1e6) - span * 5e5) / 1e6;
    return { type: "LineString", coordinates: times(20 + below(300), () => [part(360), part(180)]) };
  }),
};

const list = { schema: { type: "array", items: account }, documents: times(2, () => times(4700, anAccount)) };

export const requests = { login, record, chat, pairs, list };
