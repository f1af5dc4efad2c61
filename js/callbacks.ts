import { GAVE_UP, GIVE_UP } from "./abi.js";
import type { Description } from "./description.js";
import type { Host } from "./host.js";
import { decodeWTF8, encoder, parse } from "./text.js";
import type { InstantiateOptions, KeywordContext } from "./types.js";

/** A schema's custom formats and keywords, by the indexes of its description. */
export interface Callbacks {
  formats: ((text: string) => number)[];
  keywords: ((data: unknown, context: KeywordContext) => unknown)[];
}

interface Call {
  host: Host;
  callbacks: Callbacks;
  root?: unknown;
  rootVersion?: number;
  reply?: Uint8Array;
  thrown?: unknown;
}

// Validation is synchronous, so calls nest strictly and an import always belongs to the innermost.
let call: Call;

export function bindCallbacks(description: Description, { formats, keywords }: InstantiateOptions): Callbacks {
  return {
    formats: description.formats.map((name) => {
      const check = bind(`format "${name}"`, own(formats, name));
      return (text) => (check(text) ? 1 : 0);
    }),
    keywords: description.keywords.map(({ name, argument }) => {
      const keyword = own(keywords, name);
      const check = bind(`keyword "${name}"`, keyword?.validate?.bind?.(keyword));
      return (data, context) => check(argument, data, context);
    }),
  };
}

export function own<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

function bind<A extends unknown[]>(what: string, callback: ((...args: A) => unknown) | undefined) {
  if (typeof callback !== "function") throw new TypeError(`the options lack a function for the ${what}`);
  return (...args: A) => {
    const answer = callback(...args) as Promise<unknown> | undefined;
    if (typeof answer?.then !== "function") return answer;
    answer.then(undefined, () => {});
    throw new TypeError(`the ${what} is async; callbacks must be synchronous`);
  };
}

/** Runs a validation that may call back, and throws again what a callback threw. */
export function withCallbacks(host: Host, callbacks: Callbacks, validate: () => number): number {
  const outer = call;
  call = { host, callbacks };
  try {
    const status = validate();
    if (status === GAVE_UP) throw call.thrown;
    return status;
  } finally {
    call = outer;
  }
}

// An exception must not unwind through the module, which could not tidy up after it.
function answer(ask: () => number): number {
  try {
    return ask();
  } catch (thrown) {
    call.thrown = thrown;
    return GIVE_UP;
  }
}

function read(address: number, length: number): string {
  return decodeWTF8(call.host.view(address, length));
}

export const imports = {
  format: (index: number, text: number, length: number) =>
    answer(() => (call.callbacks.formats[index] as Callbacks["formats"][0])(read(text, length))),

  keyword: (
    index: number,
    data: number,
    dataLength: number,
    pathText: number,
    pathLength: number,
    rootText: number,
    rootLength: number,
    rootVersion: number,
  ) =>
    answer(() => {
      if (call.rootVersion !== rootVersion) {
        call.rootVersion = rootVersion;
        call.root = parse(read(rootText, rootLength));
      }
      const path: KeywordContext["path"] = parse(read(pathText, pathLength));
      const context: KeywordContext = { parent: undefined, root: call.root, path };
      let value = context.root;
      for (const step of path) {
        context.parent = value;
        value = value?.[step];
      }
      const check = call.callbacks.keywords[index] as Callbacks["keywords"][0];
      const verdict = check(parse(read(data, dataLength)), context);
      if (!verdict || typeof verdict !== "object") return verdict === true ? 1 : 0;
      const { code, message, params } = verdict as Record<string, unknown>;
      call.reply = encoder.encode(JSON.stringify({ code, message, params }));
      return call.reply.length;
    }),

  reply(address: number) {
    const reply = call.reply as Uint8Array;
    call.host.view(address, reply.length).set(reply);
  },
};
