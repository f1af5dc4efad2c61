// Custom formats and keywords: the functions that a module imports, and the user's functions behind them.

import { parseExact, readInexact } from "../json/numbers.js";
import { decodeWTF8, encoder, parse } from "../json/text.js";
import { isContainer, own } from "../json/value.js";
import { FAILS, GAVE_UP, GIVE_UP, PASSES } from "./abi.js";
import type { Description } from "./description.js";
import type { Host } from "./host.js";
import type { InstantiateOptions, KeywordContext, NumberFormat } from "./types.js";

type Callback = (...args: unknown[]) => unknown;

/** A schema's custom formats and keywords, by the indexes of its description. */
export interface Callbacks {
  formats: Callback[];
  keywords: Callback[];
  /** Parses the data that a callback gets, so that its numbers are those that the application will get. */
  _parse(text: string): KeywordContext["root"];
  /** Takes the place of all keywords in wasmschema/ajv, and gives a verdict or a reply. */
  _answer?: ((question: number | string) => boolean | string) | undefined;
}

/** One validation that may call back. */
interface Call {
  _host: Host;
  _callbacks: Callbacks;
  /** The document's root, parsed once for each version of it. */
  _root?: KeywordContext["root"];
  _rootVersion?: number;
  /** How the last keyword failed, until the module asks for it. */
  _reply?: Uint8Array;
  _thrown?: unknown;
}

// Validation is synchronous, so calls nest strictly and an import always belongs to the innermost.
let call: Call;

/** Finds the user's function for each format and keyword that a schema has, and throws if one is missing. */
export function bindCallbacks(description: Description, options: InstantiateOptions): Callbacks {
  const { formats, keywords, numbers = description.numbers } = options;
  const parseData = (text: string) =>
    numbers === "bigint" ? parseExact(text, (digits) => readInexact(digits, numbers) ?? +digits) : parse(text);
  return {
    _parse: parseData,
    formats: description.formats.map((name) => {
      const format = own(formats, name);
      if (!description.numberFormats?.includes(name)) return synchronous(`format "${name}"`, format);
      const numberFormat = format as NumberFormat | undefined;
      const check = synchronous(`number format "${name}"`, numberFormat?.validate?.bind?.(format));
      return (text) => check(parseData(text as string));
    }),
    keywords: description.keywords.map(({ name, argument }) => {
      const keyword = own(keywords, name);
      return synchronous(`keyword "${name}"`, keyword?.validate?.bind?.(keyword, argument));
    }),
  };
}

function synchronous(what: string, callback: unknown): Callback {
  if (typeof callback !== "function") throw new TypeError(`the options lack a function for the ${what}`);
  return (...args) => {
    const answer = callback(...args);
    if (typeof answer?.then !== "function") return answer;
    // Nobody will await it, and an unhandled rejection would end the process.
    answer.then(undefined, () => {});
    throw new TypeError(`the ${what} is async; callbacks must be synchronous`);
  };
}

/** Runs a validation that may call back, and throws again what a callback threw. */
export function withCallbacks(host: Host, callbacks: Callbacks, validate: () => number): number {
  const outer = call;
  call = { _host: host, _callbacks: callbacks };
  try {
    const status = validate();
    if (status === GAVE_UP) throw call._thrown;
    return status;
  } finally {
    call = outer;
    // The tape is this call's now, though a callback's own document was written later.
    host._claim = undefined;
  }
}

/** The ABI's imports. */
export const imports = { format, keyword, reply };

function format(index: number, text: number, length: number): number {
  try {
    const check = call._callbacks.formats[index] as Callback;
    return check(read(text, length)) ? PASSES : FAILS;
  } catch (thrown) {
    return giveUp(thrown);
  }
}

function keyword(
  index: number,
  data: number,
  dataLength: number,
  path: number,
  pathLength: number,
  root: number,
  rootLength: number,
  rootVersion: number,
): number {
  try {
    const answer = call._callbacks._answer?.(index || read(data, dataLength));
    // With the space, no reply is so short that its length is a verdict.
    if (answer !== undefined) return typeof answer === "string" ? keepReply(`${answer} `) : +answer;
    if (call._rootVersion !== rootVersion) {
      call._rootVersion = rootVersion;
      call._root = call._callbacks._parse(read(root, rootLength));
    }
    const check = call._callbacks.keywords[index] as Callback;
    const verdict = check(
      call._callbacks._parse(read(data, dataLength)),
      contextAt(parse(read(path, pathLength)), call._root),
    );
    if (isContainer(verdict))
      return keepReply(JSON.stringify({ code: verdict.code, message: verdict.message, params: verdict.params }));
    return verdict === true ? PASSES : FAILS;
  } catch (thrown) {
    return giveUp(thrown);
  }
}

function reply(address: number): void {
  const bytes = call._reply as Uint8Array;
  call._host._view(address, bytes.length).set(bytes);
}

/** Keeps a text for `reply`, and gives its length, which is how a keyword says that it has one. */
function keepReply(text: string): number {
  call._reply = encoder.encode(text);
  return call._reply.length;
}

function contextAt(path: KeywordContext["path"], root: KeywordContext["root"]): KeywordContext {
  const parent = path.length > 0 ? path.slice(0, -1).reduce((value, step) => value?.[step], root) : undefined;
  return { parent, root, path };
}

// An exception must not unwind through the module, which could not tidy up after it.
function giveUp(thrown: unknown): number {
  call._thrown = thrown;
  return GIVE_UP;
}

function read(address: number, length: number): string {
  return decodeWTF8(call._host._view(address, length));
}
