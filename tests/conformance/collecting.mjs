// The engine with a collector that runs twenty-five times as often, and overwrites what it frees. `restructure` rewrites
// the tables by which the collector finds pointers on the stack, and an ordinary run would seldom meet a wrong entry.

import { loadEngine } from "wasmschema";

const SETTINGS = ["GOGC=4\0", "GODEBUG=clobberfree=1\0"];

/** Starts the engine with those settings in its environment, which is otherwise empty. */
export async function loadCollectingEngine() {
  const { instantiate } = WebAssembly;
  let memory;
  let wasRead = false;
  const setWord = (address, value) => new DataView(memory.buffer).setUint32(address, value, true);
  const environment = {
    environ_sizes_get(count, size) {
      setWord(count, SETTINGS.length);
      setWord(size, SETTINGS.join("").length);
      return 0;
    },
    environ_get(pointers, text) {
      for (const [index, setting] of SETTINGS.entries()) {
        setWord(pointers + 4 * index, text);
        text += Buffer.from(memory.buffer).write(setting, text);
      }
      wasRead = true;
      return 0;
    },
  };
  WebAssembly.instantiate = async (module, imports) => {
    Object.assign(imports.wasi_snapshot_preview1, environment);
    const instance = await instantiate(module, imports);
    memory = instance.exports.memory;
    return instance;
  };
  const engine = await loadEngine(new URL("../../dist/engine.wasm", import.meta.url));
  WebAssembly.instantiate = instantiate;
  if (!wasRead) throw new Error("the engine did not read its environment");
  return engine;
}
