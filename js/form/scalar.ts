import type { Outline } from "./outline.js";

const significantDigits = (number: string) => /^[^1-9e]*([1-9](\d*[1-9])?)/.exec(number.replace(".", ""))?.[1];

/** The number that the text spells, unless no JavaScript value holds it exactly. */
function toNumber(text: string): number | bigint | undefined {
  const number = +text;
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(text) || !Number.isFinite(number)) return undefined;
  if (!Number.isSafeInteger(number) && !/[.e]/.test(text)) return BigInt(text);
  return significantDigits(text) === significantDigits(`${number}`) ? number || 0 : undefined;
}

/** The boolean or number that the text spells and the schema allows, if any. */
export function toTyped(text: string, outline: Outline): boolean | number | bigint | undefined {
  const word = text.trim().toLowerCase();
  const number = outline.allows("number") ? toNumber(word) : undefined;
  const truth = outline.allows("boolean") && /^((on|true|yes|1)|off|false|no|0)$/.exec(word);
  return number ?? (truth ? !!truth[2] : undefined);
}

/** The text as the person entered it, with the seconds and offset that date and time inputs leave out. */
export function toText(text: string, { format }: Outline): string {
  const [, day, clock, seconds = ":00"] = /^(\d{4}-\d\d-\d\dT)?(\d\d:\d\d)(:\d\d(\.\d+)?)?$/.exec(text) ?? [];
  // Browsers turn a textarea's line breaks into CRLF when they post it; page and server must count the same length.
  if (!clock || format !== (day ? "date-time" : "time")) return text.replaceAll("\r\n", "\n");
  // Only the offset comes from Date, which would roll 30 February over into March.
  const west = new Date(day ? text : Date.now()).getTimezoneOffset();
  const offset = west ? (west > 0 ? "-" : "+") + new Date(Math.abs(west) * 60000).toJSON().slice(11, 16) : "Z";
  return (day ?? "") + clock + seconds + offset;
}
