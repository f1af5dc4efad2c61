import type { Exports } from "./abi.js";
import { bindCallbacks, type Callbacks, imports, withCallbacks } from "./callbacks.js";
import type { Description } from "./description.js";
import { Host } from "./host.js";
import type { Input } from "./text.js";
import type { InstantiateOptions, Validator } from "./types.js";
import { type Backend, createValidator } from "./validator.js";

class Standalone implements Backend {
  #module: WebAssembly.Module;
  #host: Host;
  #description: Description | undefined;
  #callbacks: Callbacks | undefined;
  // An instance that waits for a callback cannot be entered, so a callback that validates takes another.
  #idle: Host[];

  constructor(module: WebAssembly.Module, instance: WebAssembly.Instance, options: InstantiateOptions) {
    this.#module = module;
    this.#host = hostOf(instance);
    this.#idle = [this.#host];
    if (WebAssembly.Module.imports(module).length) this.#callbacks = bindCallbacks(this.describe(), options);
  }

  run(json: Input, flags: number): number {
    const host = this.#host;
    if (this.#callbacks) return this.#runWithCallbacks(json, flags, this.#callbacks);
    return host.validate(0, host.write(json, this), flags);
  }

  #runWithCallbacks(json: Input, flags: number, callbacks: Callbacks): number {
    const host = this.#idle.pop() ?? hostOf(new WebAssembly.Instance(this.#module, { wasmschema: imports }));
    try {
      return withCallbacks(host, callbacks, () => host.validate(0, host.write(json, this), flags));
    } finally {
      this.#host = host;
      this.#idle.push(host);
    }
  }

  output(): string {
    return this.#host.output();
  }

  describe(): Description {
    this.#description ??= this.#host.describe(0);
    return this.#description;
  }
}

function hostOf(instance: WebAssembly.Instance): Host {
  return new Host(instance.exports as unknown as Exports);
}

export async function instantiateModule<T>(
  module: WebAssembly.Module,
  options: InstantiateOptions = {},
): Promise<Validator<T>> {
  if (WebAssembly.Module.imports(module).some((entry) => entry.module !== "wasmschema")) {
    throw new Error("not a standalone module; loadEngine() loads the engine");
  }
  const instance = await WebAssembly.instantiate(module, { wasmschema: imports });
  return createValidator(new Standalone(module, instance, options), options.messages);
}
