// JSON whose numbers survive a round trip. The document is rewritten before the engine sees it, and JSON.parse alone
// would turn a maximum of 9223372036854775807 into 9223372036854775808.

/** A number that a double may not hold, kept as it was written. */
class ExactNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type JSONObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JSONObject =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);

const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
// Up to 15 digits always come back from a double as the same decimal.
const isSafe = (token: string) => token.startsWith('"') || (token.length <= 15 && !/e/i.test(token));
const mayBeInexact = /[\d.]{15}|[:,[]\s*-?[\d.]+e/i;

export function parseExact(text: string): unknown {
  const source = text.replace(/^\uFEFF/, "");
  const value = JSON.parse(source);
  if (!mayBeInexact.test(source)) return value;
  const tag = crypto.randomUUID();
  const tagged = source.replace(stringOrNumber, (token) => (isSafe(token) ? token : `"${tag}${token}"`));
  if (tagged.length === source.length) return value;
  return JSON.parse(tagged, (_, item) =>
    typeof item === "string" && item.startsWith(tag) ? new ExactNumber(item.slice(tag.length)) : item,
  );
}

export function stringifyExact(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return `[${value.map(stringifyExact).join(",")}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([name, member]) => `${JSON.stringify(name)}:${stringifyExact(member)}`).join(",")}}`;
}
