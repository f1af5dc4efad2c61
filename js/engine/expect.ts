// Checks for options, which come from JavaScript or from a Worker's `env`. A misspelt one must not be passed over in silence.

/** Throws a TypeError that calls the value by this name. */
export type Check = (value: unknown, name: string) => void;

export function expect(wanted: string, test: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!test(value)) throw new TypeError(`${name} must be ${wanted}`);
  };
}

export function oneOf(...choices: string[]): Check {
  const wanted = `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`;
  return expect(wanted, (value) => choices.includes(value as string));
}

/** For an option that has no place here. */
export const leftOut = (reason: string): Check => expect(`left out; ${reason}`, (value) => !value);

export const isRecord = (value: unknown) => typeof value === "object" && value !== null && !(Symbol.iterator in value);
const aRecord = expect("a plain object", isRecord);
export const aBoolean = expect("true or false", (value) => typeof value === "boolean");
export const aString = expect("a string", (value) => typeof value === "string");
export const aFunction = expect("a function", (value) => typeof value === "function");
export const aCount = expect("a whole number above 0", (value) => Number.isSafeInteger(value) && (value as number) > 0);

export function recordOf(check: Check): Check {
  return (value, name) => {
    aRecord(value, name);
    for (const [key, member] of Object.entries(value as object)) check(member, `${name}.${key}`);
  };
}

/** For an object with some of these members. Unless it is `open`, it may have no others. */
export function members(checks: Record<string, Check>, { open = false } = {}): Check {
  return (value, name) => {
    aRecord(value, name);
    for (const [key, member] of Object.entries(value as object)) {
      if (Object.hasOwn(checks, key)) {
        if (member !== undefined) checks[key]?.(member, `${name}.${key}`);
      } else if (!open) {
        throw new TypeError(`${name}.${key} is unknown; expected one of ${Object.keys(checks).join(", ")}`);
      }
    }
  };
}
