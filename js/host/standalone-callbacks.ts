// Standalone modules that may have custom formats or keywords.

import type { Backend } from "./backend.js";
import { bindCallbacks, imports, withCallbacks } from "./callbacks.js";
import type { Description } from "./description.js";
import { Host, Size } from "./host.js";
import { type Linker, plainLinker, type Schemas } from "./standalone.js";
import type { InstantiateOptions } from "./types.js";

export const callbackLinker: Linker = {
  _imports(module) {
    const foreign = WebAssembly.Module.imports(module).some((entry) => entry.module !== "wasmschema");
    if (foreign) throw new Error("not a standalone module");
    return { wasmschema: imports };
  },
  _schemas(instance, module, options) {
    const callsBack = WebAssembly.Module.imports(module).length > 0;
    return (callsBack ? schemasWithCallbacks : plainLinker._schemas)(instance, module, options);
  },
};

function schemasWithCallbacks(
  instance: WebAssembly.Instance,
  module: WebAssembly.Module,
  options: InstantiateOptions,
): Schemas {
  let lastUsed = new Host(instance);
  // Every schema's description lists the callbacks of the whole module.
  const callbacks = bindCallbacks(lastUsed._readDescription(0), options);
  // An instance that waits for a callback cannot be entered, so a callback that validates takes another.
  const idle = [lastUsed];

  const replacing = new WeakSet<Host>();

  /** Until the new instance is ready, or if it cannot be made, the old one serves. No call is under way by then. */
  async function replace(swollen: Host): Promise<void> {
    replacing.add(swollen);
    const fresh = await WebAssembly.instantiate(module, { wasmschema: imports }).catch(() => undefined);
    if (!fresh) return;
    lastUsed = new Host(fresh);
    idle[idle.indexOf(swollen)] = lastUsed;
  }

  function withIdleHost<T>(use: (host: Host) => T): T {
    const host = idle.pop() ?? new Host(new WebAssembly.Instance(module, { wasmschema: imports }));
    try {
      return use(host);
    } finally {
      lastUsed = host;
      idle.push(host);
      if (host._grownTo() > Size.Swollen && !replacing.has(host)) void replace(host);
    }
  }

  return (handle) => {
    const description: Description = withIdleHost((host) => host._readDescription(handle));
    const backend: Backend = {
      _run: (json, flags) =>
        withIdleHost((host) =>
          withCallbacks(host, callbacks, () => host.validate(handle, host._write(json, backend), flags)),
        ),
      _output: () => lastUsed._output(),
      _host: () => lastUsed,
      describe: () => description,
    };
    return backend;
  };
}
