import { once } from "node:events";
import type { Issue, Result } from "../../js/host/types.js";
import { BadSchema, type PlacedFault } from "../diagnostics/bad-schema.js";
import { diagnoseFault, render } from "../diagnostics/diagnostic.js";
import { type ColorChoice, type Palette, Progress, paletteFor, printable } from "../diagnostics/terminal.js";
import { messageOf } from "../diagnostics/thrown.js";
import { listWarnings, summariseWarnings } from "../diagnostics/warnings.js";
import type { FileDocument } from "../files/documents.js";
import { diagnoseIssue, placeIssue, withPlace } from "./issues.js";
import { mayShowSecret, type Secrets } from "./secrets.js";

export interface Style {
  json: boolean;
  quiet: boolean;
  color: ColorChoice;
}

/** What is wrong with one schema, and with those that it refers to. */
export interface Findings {
  faults: PlacedFault[];
  warnings: PlacedFault[];
}

const BUFFER = 1 << 16;
const LONGEST_WAIT_MS = 50;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Findings go to standard output, for a person or a program; what stopped the work goes to standard error. */
export class Reporter {
  readonly progress = new Progress();
  readonly #style: Style;
  readonly #palette: Palette;
  #pending = "";
  #lastWrite = 0;

  constructor(style: Style) {
    this.#style = style;
    this.#palette = paletteFor(process.stdout, style.color);
  }

  /** Whether the caller should `flush`: a write for each file would be slow, but a reader must not be kept waiting. */
  get isDue(): boolean {
    return this.#pending.length > BUFFER || Date.now() - this.#lastWrite > LONGEST_WAIT_MS;
  }

  async flush(): Promise<void> {
    if (!this.#write()) await once(process.stdout, "drain");
  }

  #write(): boolean {
    const text = this.#pending;
    this.#lastWrite = Date.now();
    if (text === "") return true;
    this.#pending = "";
    this.progress.clear();
    return process.stdout.write(text);
  }

  #json(record: object): void {
    this.#pending += `${printable(JSON.stringify(record))}\n`;
  }

  /** A document's line is read only if it is shown, since finding it may take a pass over the file. */
  valid(file: string, document?: Pick<FileDocument, "line">): void {
    if (this.#style.json && !this.#style.quiet) this.#json({ file, line: document?.line, valid: true, errors: [] });
  }

  invalid(document: FileDocument, result: Result & { valid: false }, secrets: Secrets): void {
    const { source } = document;
    const { truncated } = result;
    const errors = result.errors.map((issue) => placeIssue(issue, document));
    if (this.#style.json) {
      const placed = errors.map((issue) => withPlace(issue, source));
      this.#json({ file: source.name, line: document.line, valid: false, errors: placed, truncated });
      return;
    }
    const diagnostics = errors.map((issue, i) =>
      diagnoseIssue(issue, source, mayShowSecret(result.errors[i] as Issue, document, secrets)),
    );
    if (truncated) diagnostics.at(-1)?.notes.push(["note", "there are more errors; --max-errors shows them"]);
    for (const diagnostic of diagnostics) this.#pending += render(diagnostic, this.#palette);
  }

  verdict(file: string, valid: boolean, detail?: string): void {
    if (this.#style.json || (valid && this.#style.quiet)) return;
    const word = valid ? this.#palette.green("valid") : this.#palette.red("invalid");
    this.#pending += `${printable(file)}: ${word}${detail ? ` (${detail})` : ""}\n`;
  }

  written(files: { file: string; bytes: number }[], removed: string[]): void {
    if (this.#style.json) {
      this.#json({ files, removed: removed.length > 0 ? removed : undefined });
      return;
    }
    for (const { file, bytes } of files) this.#pending += `${printable(file)} (${counted(bytes, "byte")})\n`;
    for (const file of removed) this.#pending += `${printable(file)} (removed)\n`;
  }

  /** Tells whether a folder is as a build would leave it, given the files that are not. */
  compared(folder: string, files: { file: string; state: string }[]): void {
    if (this.#style.json) {
      this.#json({ upToDate: files.length === 0, files });
      return;
    }
    for (const { file, state } of files) this.#pending += `${printable(file)}: ${state}\n`;
    const word = files.length === 0 ? this.#palette.green("up to date") : this.#palette.red("out of date");
    this.#pending += `${printable(folder)}: ${word}\n`;
  }

  /** Under `check`, faults and warnings are the findings, and so go to standard output. */
  checked(file: string, { faults, warnings }: Findings, valid: boolean): void {
    if (this.#style.quiet && valid && warnings.length === 0) return;
    if (this.#style.json) {
      this.#json({ file, valid, faults: faults.map(withPosition), warnings: warnings.map(withPosition) });
      return;
    }
    for (const fault of faults) this.#pending += render(diagnoseFault(fault), this.#palette);
    this.#pending += listWarnings(warnings, this.#palette);
    const counts = [counted(faults.length, "fault"), counted(warnings.length, "warning")];
    this.verdict(file, valid, counts.filter((count) => !count.startsWith("0")).join(", "));
  }

  warnings(warnings: PlacedFault[], show = summariseWarnings): void {
    if (warnings.length > 0) process.stderr.write(show(warnings, this.#turnToStandardError()));
  }

  /** Ends a run over several files with the number that had each outcome. */
  total(counts: Record<string, number> & { valid: number }): void {
    const files = Object.values(counts).reduce((sum, count) => sum + count);
    if (files < 2 || this.#style.json || (this.#style.quiet && counts.valid === files)) return;
    const outcomes = Object.entries(counts).flatMap(([outcome, count]) => (count > 0 ? `${count} ${outcome}` : []));
    this.#pending += `${files} files: ${outcomes.join(", ")}\n`;
  }

  note(text: string): void {
    process.stderr.write(`${this.#turnToStandardError().blue("wasmschema:")} ${printable(text)}\n`);
  }

  /** Writes what waits, so that a terminal shows both streams in order, and gives the palette of standard error. */
  #turnToStandardError(): Palette {
    this.#write();
    this.progress.clear();
    return paletteFor(process.stderr, this.#style.color);
  }

  failure(error: unknown, file?: string): void {
    const message = messageOf(error);
    const faults = error instanceof BadSchema ? error.faults : undefined;
    if (this.#style.json) this.#json({ file, error: message, faults: faults?.map(withPosition) });
    const palette = this.#turnToStandardError();
    for (const fault of faults ?? []) process.stderr.write(render(diagnoseFault(fault), palette));
    process.stderr.write(`${palette.red("wasmschema:")} ${printable(message)}\n`);
  }
}

function withPosition({ source, ...fault }: PlacedFault): object {
  return { ...fault, file: source.name, ...(fault.span && source.position(fault.span[0])) };
}
