// Where the document comes from: the options, or Workers KV with a way back when what is there is broken.

import type { Contract } from "./openapi/contract.js";
import { DocumentError } from "./openapi/located.js";

// Wasm memory never shrinks, so the largest single compilation sets the isolate's size for good.
const trialWeight = 64 << 10;

/** As much of a Workers KV namespace as the gateway uses. */
export interface DocumentStore {
  get(key: string): Promise<string | null>;
  put(key: string, value: string): Promise<unknown>;
}

export interface SourceOptions {
  /** An OpenAPI 3.0, 3.1 or 3.2 document, as a value or as JSON text. With `kv`, it serves until that has a good one. */
  document?: object | string | undefined;
  /** The namespace that holds the document. */
  kv?: DocumentStore | undefined;
  /** The document's key in `kv`. The default is "openapi.json". */
  key?: string | undefined;
  /** How often `kv` is read again. The default is 60. */
  refreshSeconds?: number | undefined;
  /** Take a version from `kv` although some of its operations are broken. Those answer 500. */
  skipBroken?: boolean | undefined;
}

type Options = SourceOptions & { onError(error: unknown): void };

export class Source {
  readonly #options: Options;
  readonly #open: (document: object | string) => Contract;
  #version: Contract | undefined;
  /** The document of the options, once it has been read. */
  #given: { version: Contract | undefined } | undefined;
  /** The text last found in KV, good or broken, so that each version is judged once. Undefined until a read succeeds. */
  #seen: string | null | undefined;
  #hasGoodVersion = false;
  #nextRead = 0;
  #readsStarted = 0;
  #latestRead = 0;

  constructor(options: Options, open: (document: object | string) => Contract) {
    this.#options = options;
    this.#open = open;
    if (!options.kv) this.#version = this.#fallback();
  }

  /** Undefined if there has never been a usable document. */
  async version(): Promise<Contract | undefined> {
    const { kv, refreshSeconds = 60, onError } = this.#options;
    // No request waits for another's read: a Worker's I/O ends with its request, and the waiters would hang.
    if (kv && (!this.#version || Date.now() >= this.#nextRead)) {
      this.#nextRead = Date.now() + refreshSeconds * 1000;
      await this.#refresh(kv).catch(onError);
      this.#version ??= this.#fallback();
    }
    return this.#version;
  }

  // Isolates come and go, so the last good document is kept in KV too: one that starts now has seen no other.
  async #refresh(kv: DocumentStore): Promise<void> {
    const { key = "openapi.json", document, onError } = this.#options;
    const lastGoodKey = `${key}:last-good`;
    const read = ++this.#readsStarted;
    const text = await kv.get(key);
    if (text === this.#seen) return;
    const lastGood = await kv.get(lastGoodKey);
    if (text === this.#seen || read < this.#latestRead) return;
    this.#seen = text;
    this.#latestRead = read;

    if (text === null && document === undefined) onError(new Error(`KV has no OpenAPI document at "${key}"`));
    const version = this.#read(text);
    if (version && (text === lastGood || this.#isAcceptable(version))) {
      this.#serve(version);
      this.#hasGoodVersion = true;
      if (text !== null && text !== lastGood) await kv.put(lastGoodKey, text);
    } else if (!this.#hasGoodVersion) {
      const kept = text === lastGood ? undefined : this.#read(lastGood);
      this.#hasGoodVersion = kept !== undefined;
      // With nothing to go back to, the operations that do compile are better than none.
      this.#serve(kept ?? this.#fallback() ?? version);
    }
  }

  #serve(version: Contract | undefined): void {
    if (!version || version === this.#version) return;
    this.#version?.dispose();
    this.#version = version;
  }

  #fallback(): Contract | undefined {
    if (!this.#given) {
      const version = this.#read(this.#options.document);
      if (version?.routeFaults.length) this.#options.onError(new DocumentError(version.routeFaults));
      this.#given = { version };
    }
    return this.#given.version;
  }

  #read(document: object | string | null | undefined): Contract | undefined {
    if (document === null || document === undefined) return undefined;
    try {
      return this.#open(document);
    } catch (error) {
      this.#options.onError(error);
      return undefined;
    }
  }

  #isAcceptable(version: Contract): boolean {
    const { skipBroken = false, onError } = this.#options;
    try {
      const faults = version.tryOut({ room: trialWeight });
      if (faults.length === 0) return true;
      const advice = skipBroken
        ? "The operations that have them answer 500."
        : "Mend them, or set skipBroken to take the sound operations of such a version.";
      onError(new DocumentError(faults, advice));
      return skipBroken;
    } catch (error) {
      onError(error);
      return false;
    }
  }
}
