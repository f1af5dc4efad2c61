import path from "node:path";
import { type Generated, generate } from "../build/generate.js";
import { differences, writeFiles } from "../build/output.js";
import { listWarnings } from "../diagnostics/warnings.js";
import { Dependencies } from "../files/dependencies.js";
import { startCompiler } from "../schemas/schema-files.js";
import type { BuildCommand } from "./arguments.js";
import { OUT_OF_DATE, SUCCESS } from "./outcome.js";
import type { Reporter } from "./reporter.js";

export async function build(command: BuildCommand, reporter: Reporter): Promise<number> {
  const compiler = await startCompiler();
  const once = async (dependencies: Dependencies) => {
    const generated = await generate(command, compiler, dependencies);
    // Whoever deploys a gateway must hear of each rule and operation that it leaves out.
    reporter.warnings(generated.warnings, command.gateway && listWarnings);
    return (command.mode === "check" ? check : write)(generated, command, reporter);
  };
  if (command.mode !== "watch") return once(new Dependencies());
  for (;;) {
    const dependencies = new Dependencies();
    await once(dependencies).catch((error) => reporter.failure(error));
    await reporter.flush();
    reporter.note("watching for changes");
    await dependencies.changed();
  }
}

async function write(generated: Generated, command: BuildCommand, reporter: Reporter): Promise<number> {
  const { folder, mode, targets, options } = command;
  const { written, removed } = await writeFiles(folder, generated, mode === "watch");
  reporter.written(written, removed);
  const left = generated.stale.filter(({ removable }) => !removable).map(({ name }) => path.join(folder, name));
  if (left.length > 0) reporter.note(`these were built from a schema that is gone; remove them: ${left.join(" ")}`);
  if (options.defaults && targets?.includes("http-wasm")) {
    reporter.note(
      'for defaults, Traefik needs the middleware "buffering" after this plug-in, and "buffered: true" in its settings',
    );
  }
  return SUCCESS;
}

async function check({ files, stale }: Generated, { folder }: BuildCommand, reporter: Reporter): Promise<number> {
  const found = [...(await differences(folder, files)), ...stale.map(({ name }) => ({ name, state: "stale" }))];
  reporter.compared(
    folder,
    found.map(({ name, state }) => ({ file: path.join(folder, name), state })),
  );
  return found.length > 0 ? OUT_OF_DATE : SUCCESS;
}
