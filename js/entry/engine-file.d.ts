/** "./engine.wasm", or in the bundles of wasmschema/lite "./engine-lite.wasm". js/build.mjs writes it in. */
declare const ENGINE_FILE: string;

/** Whether that engine can build modules, which the lite one cannot. */
declare const ENGINE_BUILDS: boolean;
