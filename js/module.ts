import type { WasmSource } from "./types.js";

/** How a platform gets what a URL or a path names. */
export type Open = (location: string | URL) => Promise<Response | Uint8Array>;

export async function loadModule(given: WasmSource | PromiseLike<WasmSource>, open: Open): Promise<WebAssembly.Module> {
  let source = await given;
  if (typeof source === "string" || source instanceof URL) source = await open(source);
  if (source instanceof WebAssembly.Module) return source;
  // Told by its method: Node loads its whole HTTP client when `Response` is first named.
  const response = source as Response;
  if (!response?.arrayBuffer) return WebAssembly.compile(source as BufferSource);
  if (response.ok === false) throw new Error(`cannot load ${response.url}: HTTP ${response.status}`);
  // Browsers compile a stream while it arrives and cache the code, but only under this media type.
  return response.url && response.headers.get("content-type") === "application/wasm" && WebAssembly.compileStreaming
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
