// Numbers a document's schemas, and has the engine compile them by OpenAPI's rules.

import type { Fault, OpenAPIRules, Options, Schema } from "../../../js/engine/types.js";
import type { Validator } from "../../../js/host/types.js";
import type { JSONObject } from "../../../js/json/value.js";
import { decodeLeniently } from "../path-key.js";
import type { OpenAPIDocument } from "./document.js";
import { Excerpts, folderURI, type Piece } from "./excerpts.js";
import { DocumentError, fileOf, type Located, noting, type Remark } from "./located.js";

export type Compile = (schema: Schema, options: Options) => Validator;

export interface Compiler {
  compile: Compile;
  options: Options | undefined;
  onWarning(warning: Remark): void;
}

/** The rules that the document's version does not settle. */
export type Rules = Omit<OpenAPIRules, "version">;

/** How schemas are compiled together, each batch into one validator for an object whose members are named by their numbers. */
export interface Trial {
  /** How much more than its heaviest schema a batch may weigh. */
  room: number;
  /** In place of the usual ones. */
  rules?: Rules;
  /** Whether warnings are passed over. */
  isQuiet?: boolean;
  /** Whether even a schema that is written like another is compiled at its own place. */
  isExhaustive?: boolean;
  /** Is given each batch that has no fault. The validator is good only during the call. */
  use?(validator: Validator, numbers: number[]): void;
}

export class Schemas {
  /** The faults that have been found, by the number of the schema that reaches them. */
  readonly faults = new Map<number, Remark[]>();
  readonly #document: OpenAPIDocument;
  readonly #compiler: Compiler;
  readonly #rules: Rules;
  readonly #excerpts: Excerpts;
  readonly #numbered: Located[] = [];
  readonly #numbersByPlace = new Map<string, number>();
  readonly #numbersByText = new Map<string, number>();
  readonly #twins: number[] = [];
  /** The places of the warnings so far. */
  readonly #warned = new Set<string>();

  constructor(document: OpenAPIDocument, compiler: Compiler, rules: Rules) {
    this.#document = document;
    this.#compiler = compiler;
    this.#rules = rules;
    this.#excerpts = new Excerpts(document);
  }

  numberOf(schema: Located): number {
    if (!this.#numbersByPlace.has(schema.at)) this.#numbersByPlace.set(schema.at, this.#numbered.push(schema) - 1);
    return this.#numbersByPlace.get(schema.at) as number;
  }

  /** The number of the schema that takes any JSON. */
  anything(): number {
    return this.numberOf({ value: true, at: "#" });
  }

  /** The first number that was asked about whose schema is written alike. Most parameters are one of a few schemas. */
  twinOf(number: number): number {
    if (this.#twins[number] === undefined) {
      const { value, at } = this.#numbered[number] as Located;
      const [piece] = this.#ownPieces(number);
      // Within another file, or below an id, the same text may mean something else.
      const text = typeof value === "boolean" ? `${value}` : piece?.at === at ? fileOf(at) + piece.text : at;
      if (!this.#numbersByText.has(text)) this.#numbersByText.set(text, number);
      this.#twins[number] = this.#numbersByText.get(text) as number;
    }
    return this.#twins[number];
  }

  /** A schema that applies the one with this number. */
  referenceTo(number: number): JSONObject | boolean {
    const { value, at } = this.#numbered[number] as Located;
    return typeof value === "boolean" ? value : { $ref: this.#excerpts.locationOf(at) };
  }

  /** A schema for an object whose members are named by these keys. It is no object of the API's, so none is read-only. */
  objectOf(numbers: Iterable<[key: number, number: number]>): JSONObject {
    // biome-ignore lint/suspicious/noThenProperty: it is a schema's keyword
    const members = Array.from(numbers, ([key, number]) => [key, { if: true, then: this.referenceTo(number) }]);
    return { $schema: "https://json-schema.org/draft/2020-12/schema", properties: Object.fromEntries(members) };
  }

  /** The options with which the engine finds the schemas with these numbers. */
  optionsFor(numbers: number[], { rules = this.#rules, isQuiet }: Partial<Trial> = {}): Options {
    const { schemas = {}, ...options } = this.#compiler.options ?? {};
    const given = Array.isArray(schemas)
      ? Object.fromEntries(schemas.map((schema, index) => [`${folderURI}given-${index}`, schema]))
      : schemas;
    return {
      ...options,
      schemas: { ...this.#excerpts.write(this.#reach(numbers)), ...given },
      openapi: { ...rules, version: `3.${this.#document.minorVersion}` },
      onWarning: (warning) => {
        const remark = this.#remarkOn(warning);
        this.#warned.add(remark.at);
        if (!isQuiet) this.#compiler.onWarning(remark);
      },
    };
  }

  weightOf(number: number): number {
    return weigh(this.#reach([number]));
  }

  placeOf(location: string): string {
    return this.#excerpts.placeOf(location);
  }

  /** Throws a DocumentError for faults, which it remembers. */
  compile(number: number): Validator {
    let validator: Validator | undefined;
    const attempt = () => {
      validator = this.#compiler.compile(this.referenceTo(number), this.optionsFor([number]));
    };
    const faults = this.faults.get(number) ?? this.blame([number], attempt);
    if (!validator) throw new DocumentError(faults);
    return validator;
  }

  /** Every fault of the schemas. A twin stands for those that are written like it, unless it has something to tell at their places. */
  findFaults(numbers: number[], trial: Trial): Remark[] {
    const attempt = (some: number[]) => {
      const root = this.objectOf(some.map((number) => [number, number]));
      const validator = this.#compiler.compile(root, this.optionsFor(some, trial));
      trial.use?.(validator, some);
      validator.dispose();
    };
    const tryAll = (some: number[]) => this.#batches(some, trial.room).flatMap((batch) => this.blame(batch, attempt));
    if (trial.isExhaustive) return tryAll(numbers);
    const twins = new Set(numbers.map((number) => this.twinOf(number)));
    const faults = tryAll([...twins]);
    const warned = [...this.#warned];
    const isWarned = ({ at }: Located) => warned.some((place) => place.startsWith(at));
    const telling = new Set(
      [...twins].filter((twin) => this.faults.has(twin) || isWarned(this.#numbered[twin] as Located)),
    );
    return [...faults, ...tryAll(numbers.filter((number) => !twins.has(number) && telling.has(this.twinOf(number))))];
  }

  /** Enough of the schemas to apply every subschema whose text matches. Most are left out, as another stands for what they refer to. */
  leadingTo(text: RegExp, numbers: number[]): number[] {
    const owned = numbers.map((number) => this.#ownPieces(number));
    // A schema need not apply its own definitions.
    const applied = new Set(owned.flat().filter((piece) => !/"(\$defs|definitions)":/.test(piece.text)));
    return numbers.filter((number, at) =>
      this.#reachable(number).some(
        (piece) => (owned[at]?.includes(piece) || !applied.has(piece)) && text.test(piece.text),
      ),
    );
  }

  /** The faults for which the engine refuses a call. */
  faultsOf(call: () => void): Remark[] {
    try {
      call();
      return [];
    } catch (error) {
      if (error instanceof DocumentError) return error.faults;
      // By name, since the command line and a Worker each have a class of their own.
      if ((error as Error).name !== "SchemaError") throw error;
      return (error as { faults: Fault[] }).faults.map((fault) => this.#remarkOn(fault));
    }
  }

  /** Finds the schemas that make an attempt fail, by halving the list. */
  blame(numbers: number[], attempt: (some: number[]) => void): Remark[] {
    const faults = numbers.length > 0 ? this.faultsOf(() => attempt(numbers)) : [];
    if (faults.length === 0) return faults;
    if (numbers.length === 1) {
      this.faults.set(numbers[0] as number, faults);
      return faults;
    }
    const half = numbers.length >> 1;
    return [numbers.slice(0, half), numbers.slice(half)].flatMap((some) => this.blame(some, attempt));
  }

  /** What several batches reach is compiled with each. So a schema joins the one that lacks the least of it, the heaviest first. */
  #batches(numbers: number[], room: number): number[][] {
    const loads = Array.from(new Set(numbers), (number) => {
      const pieces = this.#reachable(number);
      return { number, pieces, weight: weigh(pieces) };
    });
    const batches: { numbers: number[]; pieces: Set<Piece>; room: number }[] = [];
    for (const { number, pieces } of loads.sort((a, b) => b.weight - a.weight)) {
      const [best] = batches
        .map((batch) => ({ batch, cost: weigh(pieces.filter((piece) => !batch.pieces.has(piece))) }))
        .filter(({ batch, cost }) => cost <= batch.room)
        .sort((a, b) => a.cost - b.cost);
      if (best) {
        best.batch.numbers.push(number);
        best.batch.room -= best.cost;
        for (const piece of pieces) best.batch.pieces.add(piece);
      } else {
        batches.push({ numbers: [number], pieces: new Set(pieces), room });
      }
    }
    return batches.map((batch) => batch.numbers);
  }

  /** A parameter with no schema has `true`, which stands nowhere in the document. */
  #piecesOf(number: number): Piece[] {
    const { value, at } = this.#numbered[number] as Located;
    return typeof value === "boolean" ? [] : [this.#excerpts.pieceAt(at)];
  }

  #reach(numbers: number[]): Set<Piece> {
    return this.#excerpts.reach(numbers.flatMap((number) => this.#piecesOf(number)));
  }

  /** A schema that cannot even be cut out has no pieces, and reaches none. An attempt to compile it finds the fault again. */
  #ownPieces(number: number): Piece[] {
    return noting([], () => this.#piecesOf(number)) ?? [];
  }

  #reachable(number: number): Piece[] {
    return [...(noting([], () => this.#reach([number])) ?? [])];
  }

  #remarkOn({ location, message, mend, code, missing }: Fault): Remark {
    const at = this.placeOf(location);
    if (!missing?.startsWith(folderURI)) return { at, message, mend, code };
    const cause = this.#excerpts.unreadable.get(decodeLeniently(missing));
    if (cause) throw cause;
    // The engine would name the file by a folder of which a user knows nothing.
    return {
      at,
      message: "the document has no such file or id",
      mend: "correct the reference, or bundle that file in",
    };
  }
}

function weigh(pieces: Iterable<Piece>): number {
  let sum = 0;
  for (const { weight } of pieces) sum += weight;
  return sum;
}
