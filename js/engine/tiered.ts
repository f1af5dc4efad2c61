// A schema that the engine interprets until it is hot, and that then runs as a standalone module of its own. The two
// back ends give equal answers, so each call may go to either, and the engine takes any that the module cannot.

import { OUTPUT_FORMAT, RECORDED } from "../host/abi.js";
import { type Host, Size } from "../host/host.js";
import type { Supervisor } from "../host/supervisor.js";
import type { Input } from "../json/text.js";
import { buildNow } from "./build-now.js";
import { Compiled } from "./compiled.js";
import type { Instance } from "./instance.js";
import type { RawRequest } from "./open.js";
import { OwnModule, tick } from "./own-module.js";

/** Work is counted in bytes of input. A schema is hot once interpreting it has cost about as much as building would. */
enum Work {
  Call = 256,
  Build = 4 << 20,
  /** For each character of the compile request. */
  BuildCharacter = 64,
}

/** In characters. Building holds up a call, and for a longer request it could take over a second. */
const LONGEST_REQUEST = 2 << 20;

export const tieredKey = Symbol();

/** Tells a validator that so many bytes will come, so that it need not interpret the first of them to become hot. */
export function expectInput(validator: object, bytes: number): void {
  (validator as { [tieredKey]: Tiered })[tieredKey].expect(bytes);
}

export class Tiered extends Compiled {
  readonly #engine: WebAssembly.Module;
  #module: OwnModule | undefined;
  #ranInModule = false;
  /** The work that is left before the schema is hot, and the tick at which counting began. */
  #workLeft = 0;
  #countingSince = 0;

  constructor(supervisor: Supervisor<Instance>, request: RawRequest, engine: WebAssembly.Module) {
    super(supervisor, request);
    this.#engine = engine;
    this.#startCounting();
  }

  override _run(json: Input, flags: number): number {
    const host = this.#suitsModule(json, flags) ? (this.#module?.host() ?? this.#count(json)) : undefined;
    if (host === undefined) return this.#interpret(json, flags);
    const module = this.#module as OwnModule;
    let status: number;
    try {
      status = this.callbacks
        ? module.validateWith(this.callbacks, host, json, flags)
        : module.validate(host, json, flags);
    } catch (error) {
      // A callback may have written another input over this one.
      if (this.callbacks) throw error;
      // The engine needs less of the thread's stack, and so may finish where the module could not.
      return this.#interpret(json, flags);
    }
    this.#ranInModule = true;
    return status;
  }

  #suitsModule(json: Input, flags: number): boolean {
    if (flags === RECORDED) return this.#ranInModule;
    // A module's memory ends at 2 GiB, which only a document over the default limit can fill. The engine's is twice that.
    return (flags & OUTPUT_FORMAT) === 0 && json.length <= Size.Swollen && !this.#module?.isBusy && !this.disposed;
  }

  #interpret(json: Input, flags: number): number {
    const status = super._run(json, flags);
    this.#ranInModule = false;
    return status;
  }

  /** Counts a call's work. Only earlier calls make a schema hot, so one that is used once never builds. */
  #count(json: Input): Host | undefined {
    if (this.#workLeft <= 0) return this.#startModule();
    this.#workLeft -= json.length + Work.Call;
    return undefined;
  }

  expect(bytes: number): void {
    if (bytes >= this.#workLeft) this.#workLeft = 0;
  }

  #startCounting(): void {
    const { length } = this.request;
    this.#workLeft = length > LONGEST_REQUEST ? Infinity : Work.Build + Work.BuildCharacter * length;
    this.#countingSince = tick();
  }

  /** Where there is no room, or the module is stopped later, the schema must become hot again. Any other failure is final. */
  #startModule(): Host | undefined {
    const since = this.#countingSince;
    this.#startCounting();
    if (!OwnModule.makeRoom(since)) return undefined;
    try {
      const module = buildNow(this.#engine, this.request);
      this.#module = module && new OwnModule(module, this);
    } catch {
      // The runtime has no memory to spare, or lacks SIMD, or compiles nothing so large on this thread.
    }
    const host = this.#module?.host();
    if (!host) this.#workLeft = Infinity;
    return host;
  }

  #moduleThatRan(): Host | undefined {
    return this.#ranInModule ? this.#module?.host() : undefined;
  }

  override _host(): Host | undefined {
    return this.#moduleThatRan() ?? super._host();
  }

  override _output(): string {
    return this.#moduleThatRan()?._output() ?? super._output();
  }

  protected override compileAnother(request: RawRequest): Compiled {
    return new Tiered(this.supervisor, request, this.#engine);
  }

  override dispose(): void {
    this.#module?.stop();
    super.dispose();
  }
}
