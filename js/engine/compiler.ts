import { direct } from "../host/direct/transfer.js";
import { Supervisor } from "../host/supervisor.js";
import type { Messages } from "../host/types.js";
import { createValidator, disposed } from "../host/validator.js";
import { rewording } from "../host/wording.js";
import { createConverter } from "../standard/converter.js";
import { Compiled } from "./compiled.js";
import { graphKey } from "./graph.js";
import { Instance } from "./instance.js";
import type { RawRequest } from "./open.js";
import { outputMethods } from "./output.js";
import { REQUEST_LIMIT, type Request } from "./request.js";
import { Tiered, tieredKey } from "./tiered.js";
import type { AnyTarget, EngineValidator, Options, Warning } from "./types.js";
import { announce } from "./warnings.js";

/** Answers compile requests with a running engine. */
export class Compiler {
  readonly #module: WebAssembly.Module;
  readonly #supervisor: Supervisor<Instance>;

  static async start(module: WebAssembly.Module): Promise<Compiler> {
    return new Compiler(module, await Instance.start(module));
  }

  private constructor(module: WebAssembly.Module, first: Instance) {
    this.#module = module;
    this.#supervisor = new Supervisor(first, () => Instance.startNow(module));
  }

  compile<T>(request: Request): EngineValidator<T> {
    const compiled = ENGINE_BUILDS
      ? new Tiered(this.#supervisor, request, this.#module)
      : new Compiled(this.#supervisor, request);
    const warnings = this.#warnings(request);
    try {
      announce(warnings, request);
    } catch (error) {
      compiled.dispose();
      throw error;
    }
    const validator = createValidator<T>(compiled, direct, rewording(leftToHost(request.options)));
    const graph = () => compiled.graph();
    const jsonSchema = createConverter(graph, request.options.numbers === "round");
    return Object.assign(
      Object.defineProperties(validator, { [graphKey]: { value: graph }, [tieredKey]: { value: compiled } }),
      { warnings, "~standard": { ...validator["~standard"], jsonSchema } },
      outputMethods(() => (compiled.disposed ? disposed() : compiled)),
    );
  }

  open(request: RawRequest): Compiled {
    return new Compiled(this.#supervisor, request);
  }

  build(request: Request, target: AnyTarget | undefined = request.options.target): Uint8Array<ArrayBuffer> {
    const text = request.text("build", target);
    const instance = this.#supervisor.live();
    const built = instance.enter((host) => host.exports.build(host._write(text, REQUEST_LIMIT)));
    if (!built) throw request.refusal(instance.host._output());
    const module = instance.host._outputBytes().slice();
    announce(this.#warnings(request), request);
    return module;
  }

  /** The warnings of the request that the engine has just answered. */
  #warnings(request: Request): Warning[] {
    const instance = this.#supervisor.live();
    return instance.enter((host) => host.exports.warnings()) ? request.faults(instance.host._output()) : [];
  }
}

/**
 * The engine has been given the strings, and fills them in with numbers as the schema spelt them. That leaves the
 * functions, and the codes that a custom keyword may give.
 */
function leftToHost({ messages, keywords }: Options): Messages | undefined {
  if (keywords || !messages) return messages;
  return Object.fromEntries(Object.entries(messages).filter(([, message]) => typeof message === "function"));
}
