import { decoder } from "../json/text.js";

const SUCCESS = 0;
const BAD_DESCRIPTOR = 8;
const TICK_NS = 10_000n;
const SUBSCRIPTION_TIMEOUT = 24;
const LAST_WORDS = 1000;

/** The little of WASI that Go's runtime asks for. There are no files, arguments or environment. */
export class Wasi {
  memory: WebAssembly.Memory | undefined;
  /** The start of what the runtime printed, which it does only as it dies. */
  lastWords = "";
  // The runtime reads the clock only to pace its collector, and spins until it moves. Workers freeze theirs, so this
  // one moves whenever it is read.
  #now = 0n;

  imports(module: WebAssembly.Module): WebAssembly.ModuleImports {
    const none = (count: number, size: number) => {
      this.#view().setUint32(count >>> 0, 0, true);
      this.#view().setUint32(size >>> 0, 0, true);
      return SUCCESS;
    };
    const refused = WebAssembly.Module.imports(module).map(({ name }) => [name, () => BAD_DESCRIPTOR]);
    return {
      ...Object.fromEntries(refused),
      args_sizes_get: none,
      args_get: () => SUCCESS,
      environ_sizes_get: none,
      environ_get: () => SUCCESS,
      sched_yield: () => SUCCESS,
      clock_time_get: (_clock: number, _precision: bigint, time: number) => {
        this.#now += TICK_NS;
        this.#view().setBigUint64(time >>> 0, this.#now, true);
        return SUCCESS;
      },
      // The only thing to wait for is time.
      poll_oneoff: (subscriptions: number, _events: number, _count: number, ready: number) => {
        this.#now += this.#view().getBigUint64((subscriptions >>> 0) + SUBSCRIPTION_TIMEOUT, true);
        this.#view().setUint32(ready >>> 0, 0, true);
        return SUCCESS;
      },
      random_get: (address: number, length: number) => {
        fillRandom(new Uint8Array(this.#view().buffer, address >>> 0, length));
        return SUCCESS;
      },
      fd_write: (_descriptor: number, vectors: number, count: number, written: number) => {
        this.#view().setUint32(written >>> 0, this.#record(vectors >>> 0, count), true);
        return SUCCESS;
      },
      proc_exit: (code: number) => {
        throw new Error(`exit status ${code}`);
      },
    };
  }

  #view(): DataView<ArrayBuffer> {
    return new DataView((this.memory as WebAssembly.Memory).buffer);
  }

  #record(vectors: number, count: number): number {
    const view = this.#view();
    let total = 0;
    for (let vector = vectors; vector < vectors + 8 * count; vector += 8) {
      const bytes = new Uint8Array(view.buffer, view.getUint32(vector, true), view.getUint32(vector + 4, true));
      if (this.lastWords.length < LAST_WORDS) this.lastWords += decoder.decode(bytes);
      total += bytes.length;
    }
    return total;
  }
}

/** Seeds hash tables. Workers refuse secure random values outside a request, where schemas are often compiled. */
export function fillRandom(bytes: Uint8Array<ArrayBuffer>): void {
  try {
    crypto.getRandomValues(bytes);
  } catch {
    for (let index = 0; index < bytes.length; index++) bytes[index] = Math.random() * 256;
  }
}
