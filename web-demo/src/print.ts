import type { Range } from "./locate.js";

/** Indented JSON, and the parts of it that came from defaults. */
export interface Printed {
  text: string;
  added: Range[];
}

/** A number as the document spelt it. */
class Spelling {
  constructor(readonly source: string) {}
}

const keepSpelling = (_: string, value: unknown, context?: { source?: string }) =>
  typeof value === "number" && context?.source ? new Spelling(context.source) : value;

/** Prints data with the numbers of the text that it was made from, if any, which a double may not hold. */
export function print(data: unknown, original = ""): Printed {
  const printed: Printed = { text: "", added: [] };

  function write(value: unknown, given: unknown, indent: string): void {
    const members = value && typeof value === "object" ? Object.entries(value) : [];
    if (members.length === 0) {
      printed.text += given instanceof Spelling ? given.source : stringify(value);
      return;
    }
    const isArray = Array.isArray(value);
    printed.text += isArray ? "[" : "{";
    for (const [index, [key, member]] of members.entries()) {
      printed.text += `${index ? "," : ""}\n${indent}  `;
      const from = printed.text.length;
      const wasGiven = given !== undefined && Object.hasOwn(given as object, key);
      if (!isArray) printed.text += `${JSON.stringify(key)}: `;
      write(member, wasGiven ? (given as Record<string, unknown>)[key] : undefined, `${indent}  `);
      if (given !== undefined && !wasGiven) printed.added.push({ from, to: printed.text.length });
    }
    printed.text += `\n${indent}${isArray ? "]" : "}"}`;
  }

  write(data, original ? JSON.parse(original.replace(/^\uFEFF/, ""), keepSpelling) : undefined, "");
  return printed;
}

const stringify = (value: unknown) => (typeof value === "bigint" ? String(value) : JSON.stringify(value));
