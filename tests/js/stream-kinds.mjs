import { describe } from "node:test";
import { compile, loadEngine } from "wasmschema";
import { compile as compileLite } from "wasmschema/lite";
import { instantiate, instantiateBundle } from "wasmschema/standalone";
import { heat } from "./heat.mjs";

const engine = await loadEngine();
const quiet = (options) => ({ onWarning() {}, ...options });
const forHost = ({ formats, keywords } = {}) => ({ formats, keywords });

/** Each way to get a validator that streams. */
export const STREAMING_KINDS = {
  engine: (schema, options) => compile(schema, quiet(options)),
  async hot(schema, options) {
    const validator = await compile(schema, quiet(options));
    // Streams run on a schema of their own. The call for its policy ignores its input, which counts all the same.
    heat((junk) => validator[Symbol.for("wasmschema.stream")].ask(3, junk));
    return validator;
  },
  "lite engine": (schema, options) => compileLite(schema, quiet(options)),
  module: (schema, options) =>
    instantiate(engine.build(schema, quiet({ ...options, streams: true })), forHost(options)),
  async bundle(schema, options) {
    const module = engine.buildBundle([{ items: false }, schema], quiet({ ...options, streams: true }));
    return (await instantiateBundle(module, forHost(options))).validator(1);
  },
};

export function forEachStreamingKind(tests) {
  for (const [name, make] of Object.entries(STREAMING_KINDS)) describe(name, () => tests(make));
}
