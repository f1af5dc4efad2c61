// Where the routes come from: a bundled document, or Workers KV with a way back when what is there is broken.

import { type Compiler, tryOut } from "./checks.js";
import { OpenAPIDocument } from "./document.js";
import { Routes } from "./routes.js";

/** As much of a Workers KV namespace as the gateway uses. */
export interface DocumentStore {
  get(key: string): Promise<string | null>;
  put(key: string, value: string): Promise<unknown>;
}

export interface SourceOptions {
  /** An OpenAPI 3.0 or 3.1 document, as a value or as JSON text. With `kv`, it serves until that has a good one. */
  document?: object | string | undefined;
  /** The namespace that holds the document. */
  kv?: DocumentStore | undefined;
  /** The document's key in `kv`. The default is "openapi.json". */
  key?: string | undefined;
  /** How often `kv` is read again. The default is 60. */
  refreshSeconds?: number | undefined;
  /** Stands before every path, in place of the paths of the document's `servers`. */
  basePath?: string | undefined;
}

export class Source {
  readonly #options: SourceOptions;
  readonly #onError: (error: unknown) => void;
  #routes: Routes | undefined;
  /** The text last found in KV, good or broken, so that each version is judged once. Undefined until a read succeeds. */
  #seen: string | null | undefined;
  #hasGoodVersion = false;
  #nextRead = 0;
  #readsStarted = 0;
  #latestRead = 0;

  constructor(options: SourceOptions, onError: (error: unknown) => void) {
    this.#options = options;
    this.#onError = onError;
    if (!options.kv) this.#routes = this.#read(options.document);
  }

  /** Undefined if there has never been a usable document. */
  async routes(compiler: Compiler): Promise<Routes | undefined> {
    const { kv, document, refreshSeconds = 60 } = this.#options;
    // No request waits for another's read: a Worker's I/O ends with its request, and the waiters would hang.
    if (kv && (!this.#routes || Date.now() >= this.#nextRead)) {
      this.#nextRead = Date.now() + refreshSeconds * 1000;
      await this.#refresh(kv, compiler).catch(this.#onError);
      this.#routes ??= this.#read(document);
    }
    return this.#routes;
  }

  // Isolates come and go, so the last good document is kept in KV too: one that starts now has seen no other.
  async #refresh(kv: DocumentStore, compiler: Compiler): Promise<void> {
    const { key = "openapi.json", document } = this.#options;
    const lastGoodKey = `${key}:last-good`;
    const read = ++this.#readsStarted;
    const text = await kv.get(key);
    if (text === this.#seen) return;
    const lastGood = await kv.get(lastGoodKey);
    if (text === this.#seen || read < this.#latestRead) return;
    this.#seen = text;
    this.#latestRead = read;

    if (text === null && document === undefined) this.#onError(new Error(`KV has no OpenAPI document at "${key}"`));
    const routes = this.#read(text);
    if (routes && (text === lastGood || this.#compiles(routes, compiler))) {
      this.#routes = routes;
      this.#hasGoodVersion = true;
      if (text !== null && text !== lastGood) await kv.put(lastGoodKey, text);
    } else if (!this.#hasGoodVersion) {
      const kept = this.#read(lastGood);
      this.#hasGoodVersion = kept !== undefined;
      // With nothing to go back to, the operations that do compile are better than none.
      this.#routes = kept ?? this.#read(document) ?? routes ?? this.#routes;
    }
  }

  #read(document: object | string | null | undefined): Routes | undefined {
    if (document === null || document === undefined) return undefined;
    try {
      return new Routes(new OpenAPIDocument(document), this.#options.basePath);
    } catch (error) {
      this.#onError(error);
      return undefined;
    }
  }

  #compiles({ document, operations }: Routes, compiler: Compiler): boolean {
    try {
      tryOut(compiler, document, operations);
      return true;
    } catch (error) {
      this.#onError(error);
      return false;
    }
  }
}
