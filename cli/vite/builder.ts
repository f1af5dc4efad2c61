// Keeps a folder up to date with its schemas.

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Compiler } from "../../js/engine/compiler.js";
import { type BuildSettings, generate } from "../build/generate.js";
import { writeFiles } from "../build/output.js";
import { BadSchema } from "../diagnostics/bad-schema.js";
import { diagnoseFault, render } from "../diagnostics/diagnostic.js";
import { paletteFor, printable } from "../diagnostics/terminal.js";
import { messageOf } from "../diagnostics/thrown.js";
import { summariseWarnings } from "../diagnostics/warnings.js";
import { Dependencies } from "../files/dependencies.js";
import type { Callbacks } from "../schemas/callbacks.js";
import { startCompiler } from "../schemas/schema-files.js";
import type { ConfigLoader, Logger, PlacedError } from "./vite.js";

const PLAIN = paletteFor(process.stderr, "never");

export class Builder {
  readonly settings: BuildSettings;
  /** What the last build read, and why it failed if it did. */
  dependencies: Dependencies | undefined;
  failure: PlacedError | undefined;
  readonly #logger: Logger;
  #compiler: Compiler | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(settings: BuildSettings, logger: Logger) {
    this.settings = settings;
    this.#logger = logger;
  }

  /** Whether anything has changed since the last build, once any that is under way has ended. */
  async isDue(): Promise<boolean> {
    await this.#turn;
    return this.dependencies?.differ() ?? true;
  }

  /** Builds unless nothing has changed, and tells whether it did. Calls take turns. */
  update(): Promise<boolean> {
    const built = this.#turn.then(async () => {
      if (this.dependencies && !(await this.dependencies.differ())) return false;
      const dependencies = new Dependencies();
      this.failure = await this.#build(dependencies).then(() => undefined, placed);
      this.dependencies = dependencies;
      return true;
    });
    this.#turn = built.catch(() => {});
    return built;
  }

  async #build(dependencies: Dependencies): Promise<void> {
    this.#compiler ??= await startCompiler();
    const settings = { ...this.settings, importModule: (file: string) => importLikeConfig(file, dependencies) };
    const generated = await generate(settings, this.#compiler, dependencies);
    if (generated.warnings.length > 0) this.#logger.warn(summariseWarnings(generated.warnings, PLAIN).trimEnd());
    await writeFiles(settings.folder, generated, true);
  }
}

/** The first fault gives the place, and the frame shows them all. A stack would only tell of this plugin. */
function placed(error: unknown): PlacedError {
  const general = { plugin: "wasmschema", stack: "", message: printable(messageOf(error)) };
  const faults = error instanceof BadSchema ? error.faults : [];
  const [first] = faults;
  if (!first) return general;
  const file = path.resolve(first.source.name);
  const loc = { file, ...first.source.position(first.span?.[0] ?? 0) };
  const frame = faults.map((fault) => render(diagnoseFault(fault), PLAIN)).join("");
  return { ...general, message: printable(first.message), id: file, loc, frame: frame.trimEnd() };
}

/** Imports a module the way that Vite does its configuration, so that it may be TypeScript and is read anew each time. */
async function importLikeConfig(file: string, dependencies: Dependencies): Promise<Callbacks> {
  // The name is no literal, so that this package needs no Vite of its own for its types.
  const name = "vite";
  const vite: ConfigLoader = await import(name);
  const scratch = await mkdtemp(path.join(path.dirname(file), ".wasmschema-"));
  try {
    const config = path.join(scratch, "callbacks.mjs");
    await writeFile(
      config,
      `import * as all from ${JSON.stringify(`../${path.basename(file)}`)};\nexport default { ...all };\n`,
    );
    const loaded = await vite.loadConfigFromFile({ command: "build", mode: "development" }, config, scratch, "silent");
    for (const used of loaded.dependencies) if (!path.resolve(used).startsWith(scratch)) await dependencies.note(used);
    return loaded.config as Callbacks;
  } catch (cause) {
    throw new Error(`cannot import ${file}: ${messageOf(cause)}`, { cause });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
