// The standalone modules that hot validators run. Each has a wasm memory, so their number and their total size are bounded.

import type { Backend } from "../host/backend.js";
import { type Callbacks, imports, withCallbacks } from "../host/callbacks.js";
import { Host, Size } from "../host/host.js";
import { Supervisor } from "../host/supervisor.js";
import type { Input } from "../json/text.js";

/** Chromium has room for about a hundred memories, and the application and the engine need some. */
const MOST_MODULES = 64;

/** In bytes, for the memories of all the modules but the one in use. */
const MOST_MEMORY = 2 * Size.Swollen;

/** The references are weak, so that a forgotten validator's module goes with it. */
const running = new Set<WeakRef<OwnModule>>();

/** Orders events, to tell whether a module has been used since a certain moment. */
let clock = 0;

export function tick(): number {
  return ++clock;
}

/** The running module of one schema. */
export class OwnModule {
  /** Set while the module may be waiting for a callback. It can then be neither entered nor stopped. */
  isBusy = false;
  /** The module's instance, which is absent once the module has been stopped. */
  host: Host | undefined;
  #supervisor: Supervisor<Host> | undefined;
  readonly #schema: Backend;
  #lastUsed = clock;

  /** Tells whether another may start. If need be, it stops one that has not been used since that tick. */
  static makeRoom(idleSince: number): boolean {
    const modules = OwnModule.#all();
    if (modules.length < MOST_MODULES) return true;
    const idle = modules.find((module) => module.#lastUsed < idleSince && !module.isBusy);
    idle?.stop();
    return idle !== undefined;
  }

  static #all(): OwnModule[] {
    for (const reference of running) if (!reference.deref()?.host) running.delete(reference);
    return Array.from(running, (reference) => reference.deref() as OwnModule);
  }

  constructor(module: WebAssembly.Module, schema: Backend) {
    const start = () => new Host(new WebAssembly.Instance(module, { wasmschema: imports }));
    this.host = start();
    this.#supervisor = new Supervisor(this.host, () => {
      const renewed = start();
      this.host &&= renewed;
      return renewed;
    });
    this.#schema = schema;
    running.add(new WeakRef(this));
  }

  /** Calls the ABI's `validate`. Whatever is thrown out of that leaves the instance in an unknown state, and so stops it. */
  validate(json: Input, flags: number): number {
    const host = this.host as Host;
    this.#lastUsed = clock;
    try {
      const status = host.validate(0, host._write(json, this.#schema), flags);
      const size = host._grownTo();
      if (size > 0) this.#giveBackMemory(size);
      return status;
    } catch (cause) {
      this.isBusy = false;
      this.stop();
      throw cause;
    }
  }

  validateWith(callbacks: Callbacks, json: Input, flags: number): number {
    this.isBusy = true;
    try {
      return withCallbacks(this.host as Host, callbacks, () => this.validate(json, flags));
    } finally {
      this.isBusy = false;
    }
  }

  /** Renews this module's instance if that has swollen, and the others' if they have together. */
  #giveBackMemory(size: number): void {
    if (size > Size.Swollen) this.#supervisor?.renew();
    const others = OwnModule.#all().filter((module) => module !== this);
    const total = others.reduce((sum, module) => sum + (module.host as Host).exports.memory.buffer.byteLength, 0);
    if (total > MOST_MEMORY) for (const module of others) module.#supervisor?.renew();
  }

  stop(): void {
    if (this.isBusy) return;
    this.host = undefined;
    this.#supervisor = undefined;
  }
}
