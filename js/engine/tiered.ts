// A schema that the engine interprets until it is hot, and that then runs as a standalone module of its own. The two
// back ends give equal answers, so each call may go to either, and the engine takes any that the module cannot.

import { OUTPUT_FORMAT, RECORDED } from "../host/abi.js";
import type { Host } from "../host/host.js";
import { isOverflow } from "../host/overflow.js";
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

/** A module's memory ends at 2 GiB, which only a document over the default limit can fill. The engine's is twice that. */
const LONGEST_INPUT = 64 << 20;

/** Only the engine writes the specification's outputs, and only the back end that left records has their report. */
function suitsModule(json: Input, flags: number): boolean {
  return (flags & (OUTPUT_FORMAT | RECORDED)) === 0 && json.length <= LONGEST_INPUT;
}

/** Under this key a validator keeps its schema, for `expectInput`. */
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

  /** A hot schema's usual call comes first and alone, so that V8 can inline it. That shows in a small document's time. */
  override _run(json: Input, flags: number): number {
    const module = this.#module;
    if (module?.host === undefined || this.callbacks !== undefined || !suitsModule(json, flags))
      return this.#choose(json, flags);
    this.#ranInModule = true;
    try {
      return module.validate(json, flags);
    } catch {
      // The engine needs less of the thread's stack, and so may finish where the module could not.
      return this.#interpret(json, flags);
    }
  }

  #choose(json: Input, flags: number): number {
    const module = this.#module;
    if (flags & RECORDED && this.#ranInModule && module?.host) return this.#runIn(module, json, flags);
    if (!suitsModule(json, flags) || module?.isBusy || this.disposed) return this.#interpret(json, flags);
    if (module?.host) return this.#runIn(module, json, flags);
    return this.#count(json) ? this._run(json, flags) : this.#interpret(json, flags);
  }

  /** The engine does not take over if this throws, since a callback may have written another input over this one. */
  #runIn(module: OwnModule, json: Input, flags: number): number {
    const status = this.callbacks ? module.validateWith(this.callbacks, json, flags) : module.validate(json, flags);
    this.#ranInModule = true;
    return status;
  }

  #interpret(json: Input, flags: number): number {
    const status = super._run(json, flags);
    this.#ranInModule = false;
    return status;
  }

  /**
   * Counts a call's work, and tells whether a module has started. Only earlier calls make a schema hot, so one that is
   * used once never builds.
   */
  #count(json: Input): boolean {
    if (this.#workLeft <= 0) return this.#startModule();
    this.#workLeft -= json.length + Work.Call;
    return false;
  }

  expect(bytes: number): void {
    if (bytes >= this.#workLeft) this.#workLeft = 0;
  }

  #startCounting(): void {
    const { length } = this.request;
    this.#workLeft = length > LONGEST_REQUEST ? Infinity : Work.Build + Work.BuildCharacter * length;
    this.#countingSince = tick();
  }

  /**
   * If there is no room for another module or on the stack, or the module is stopped later, the schema must become hot
   * again. Any other failure is final.
   */
  #startModule(): boolean {
    const since = this.#countingSince;
    this.#startCounting();
    if (!OwnModule.makeRoom(since)) return false;
    try {
      const module = buildNow(this.#engine, this.request);
      this.#module = module && new OwnModule(module, this);
    } catch (error) {
      if (isOverflow(error)) return false;
      // The runtime has no memory to spare, or lacks SIMD, or compiles nothing so large on this thread.
    }
    if (this.#module?.host) return true;
    this.#workLeft = Infinity;
    return false;
  }

  override _host(): Host | undefined {
    return (this.#ranInModule && this.#module?.host) || super._host();
  }

  override _output(): string {
    return (this.#ranInModule ? this.#module?.host?._output() : undefined) ?? super._output();
  }

  protected override compileAnother(request: RawRequest): Compiled {
    return new Tiered(this.supervisor, request, this.#engine);
  }

  override dispose(): void {
    this.#module?.stop();
    super.dispose();
  }
}
