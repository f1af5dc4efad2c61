import { SchemaError } from "wasmschema";
import type { Engine } from "../engine/types.js";
import { isObject } from "../json/value.js";
import { toJSONSchema } from "../standard/foreign.js";
import { compileDocument, schemaText } from "./compile.js";
import { type Document, Documents, DRAFT_7, idOf, standardMeta } from "./documents.js";
import { MissingRefError, ValidationError } from "./errors.js";
import { toCallback } from "./formats.js";
import { Keywords } from "./keywords.js";
import { type Compiled, isData, type Rule, type Setting, type Subschema } from "./listing.js";
import { settle, unsupported } from "./options.js";
import { Run } from "./run.js";
import { checkSchema, isAnnotation } from "./strict.js";
import type {
  Ajv,
  AnySchema,
  DataContext,
  ErrorObject,
  Format,
  KeywordDefinition,
  Logger,
  Options,
  SchemaObject,
  ValidateFunction,
} from "./types.js";
import { errorsOf } from "./validate.js";

const SILENT: Logger = { log() {}, warn() {}, error() {} };

const LAX: Options = { strict: false, logger: false, meta: false };

/** A server that answers every request with a new reference must be stopped. */
const MOST_LOADS = 1000;

/** For each engine, the instance that knows the standard meta-schemas and keywords. */
const standards = new WeakMap<Engine, StandIn>();

export class StandIn implements Ajv {
  static readonly MissingRefError = MissingRefError;
  static readonly ValidationError = ValidationError;

  readonly opts: Options;
  readonly logger: Logger;
  readonly formats: Record<string, Format> = Object.create(null);
  errors?: ErrorObject[] | null | undefined;
  // Not private with `#`, since Vue keeps an instance behind a Proxy.
  private readonly setting: Setting;
  private readonly byReference = new Map<string, ValidateFunction>();
  private readonly loading = new Map<string, Promise<SchemaObject>>();
  private bySchema = new WeakMap<object, ValidateFunction>();

  constructor(engine: Engine, options: Options = {}) {
    this.opts = settle(options);
    const { logger = console, discriminator, formats = {}, keywords = [], meta, schemas = [] } = this.opts;
    this.logger = logger || SILENT;
    const isStandard = (keyword: string) =>
      keyword === "discriminator" ? !!discriminator : this.standard().knows(keyword);
    let assistant: StandIn | undefined;
    // Frozen, so that Vue does not put its parts behind a Proxy too.
    this.setting = Object.freeze({
      engine,
      ajv: this,
      keywords: new Keywords(isStandard, this.opts),
      documents: new Documents(),
      assistant: () => (assistant ??= new StandIn(engine, { ...LAX, $data: true, formats: this.formats })),
    });
    for (const [name, format] of Object.entries(formats)) this.addFormat(name, format);
    this.addVocabulary(keywords);
    if (typeof meta === "object") this.addMetaSchema(meta);
    if (Array.isArray(schemas)) this.addSchema(schemas);
    else for (const [key, schema] of Object.entries(schemas)) this.addSchema(schema, key);
  }

  compile<T>(schema: AnySchema): ValidateFunction<T> {
    const known = typeof schema === "object" ? this.bySchema.get(schema) : undefined;
    return (known ?? this.build(this.admit(schema))) as ValidateFunction<T>;
  }

  async compileAsync<T>(schema: AnySchema): Promise<ValidateFunction<T>> {
    const { loadSchema } = this.opts;
    if (typeof loadSchema !== "function") throw new Error("options.loadSchema should be a function");
    const { documents } = this.setting;
    let loads = 0;
    const load = async (uri: string) => {
      if (++loads > MOST_LOADS) throw new Error(`the schema needs more than ${MOST_LOADS} documents`);
      const pending = this.loading.get(uri) ?? loadSchema(uri);
      this.loading.set(uri, pending);
      const loaded = await Promise.resolve(pending).finally(() => this.loading.delete(uri));
      await loadMeta(loaded, uri);
      if (!documents.byKey(uri)) this.addSchema(loaded, uri);
    };
    const loadMeta = async (loaded: AnySchema, uri?: string) => {
      const meta = isObject(loaded) ? loaded.$schema : undefined;
      if (typeof meta === "string" && meta !== uri && !standardMeta(meta) && !documents.byKey(meta)) await load(meta);
    };
    await loadMeta(schema);
    for (;;) {
      try {
        return this.compile(schema);
      } catch (error) {
        if (!(error instanceof MissingRefError) || !error.missingSchema || documents.byKey(error.missingSchema))
          throw error;
        await load(error.missingSchema);
      }
    }
  }

  validate<T>(schemaOrKey: AnySchema | string, data: unknown): data is T {
    const validate = typeof schemaOrKey === "string" ? this.getSchema(schemaOrKey) : this.compile(schemaOrKey);
    if (!validate) throw new Error(`no schema with key or ref "${schemaOrKey}"`);
    const valid = validate(data);
    this.errors = validate.errors;
    return valid;
  }

  addSchema(schema: AnySchema | AnySchema[], key?: string): this {
    return this.register(schema, key, false);
  }

  addMetaSchema(schema: SchemaObject | SchemaObject[], key?: string): this {
    return this.register(schema, key, true);
  }

  validateSchema(schema: AnySchema, throwOrLog = false): boolean {
    if (typeof schema === "boolean") return true;
    const { meta, defaultMeta = isObject(meta) ? idOf(meta) : meta && DRAFT_7, $data, allErrors } = this.opts;
    const { $schema = defaultMeta } = schema;
    if (!$schema) return true;
    if (typeof $schema !== "string") throw new Error("$schema must be a string");
    if ($schema.includes("json-schema.org/draft-04/")) throw unsupported("draft-04; use compile() of wasmschema");
    const standard = standardMeta($schema);
    const validate = (standard ? this.standard() : this).getSchema(standard ?? $schema);
    if (!validate) throw new Error(`no schema with key or ref "${$schema}"`);
    // A copy, which options that change data may have. No meta-schema allows for `$data`, and the engine knows where it may stand.
    const valid = validate(
      JSON.parse(schemaText(schema), $data ? (_, value) => (isData(value) ? undefined : value) : undefined),
    );
    this.errors = validate.errors?.slice(0, allErrors ? undefined : 1) ?? null;
    if (valid || !throwOrLog) return valid;
    const message = `schema is invalid: ${this.errorsText()}`;
    if (this.opts.validateSchema !== "log") throw new Error(message);
    this.logger.error(message);
    return false;
  }

  getSchema<T>(keyOrRef: string): ValidateFunction<T> | undefined {
    let validate = this.byReference.get(keyOrRef);
    if (!validate) {
      const document = this.setting.documents.byKey(keyOrRef);
      validate = document
        ? (this.bySchema.get(document.schema as object) ?? this.build(document))
        : this.buildPart(keyOrRef);
      if (validate) this.byReference.set(keyOrRef, validate);
    }
    return validate as ValidateFunction<T> | undefined;
  }

  removeSchema(which?: AnySchema | string | RegExp): this {
    for (const schema of [which, ...this.setting.documents.remove(which)]) this.bySchema.delete(schema as object);
    if (which === undefined) this.bySchema = new WeakMap();
    this.byReference.clear();
    return this;
  }

  addFormat(name: string, format: Format): this {
    toCallback(name, format);
    this.formats[name] = format;
    return this;
  }

  addKeyword(definition: string | KeywordDefinition, deprecated?: Omit<KeywordDefinition, "keyword">): this {
    this.setting.keywords.add(typeof definition === "string" ? { ...deprecated, keyword: definition } : definition);
    return this;
  }

  addVocabulary(definitions: (string | KeywordDefinition)[]): this {
    for (const definition of definitions) this.addKeyword(definition);
    return this;
  }

  getKeyword(keyword: string): KeywordDefinition | boolean {
    const { keywords } = this.setting;
    return keywords.definitions.get(keyword) ?? keywords.isStandard(keyword);
  }

  removeKeyword(keyword: string): this {
    this.setting.keywords.remove(keyword);
    return this;
  }

  errorsText(errors = this.errors, { separator = ", ", dataVar = "data" } = {}): string {
    if (!errors?.length) return "No errors";
    return errors.map(({ instancePath, message }) => `${dataVar}${instancePath} ${message}`).join(separator);
  }

  private register(schema: AnySchema | AnySchema[], key: string | undefined, isMeta: boolean): this {
    if (Array.isArray(schema)) for (const each of schema) this.register(each, undefined, isMeta);
    else if (!(isMeta && standardMeta(key ?? idOf(schema) ?? ""))) {
      // A meta-schema may be its own.
      if (!isMeta) this.check(schema);
      this.setting.documents.add(schema, key, isMeta);
    }
    return this;
  }

  private check(schema: AnySchema): void {
    if (typeof schema !== "boolean" && !isObject(schema)) throw new Error("schema must be object or boolean");
    if (toJSONSchema(schema, "", "") !== schema) throw unsupported("another library's schema; pass its JSON Schema");
    if (this.opts.validateSchema) this.validateSchema(schema, true);
  }

  /** Takes in a schema that is given to `compile`. */
  private admit(schema: AnySchema): Document {
    const { documents } = this.setting;
    const added = documents.bySchema(schema);
    if (added) return added;
    this.check(schema);
    return this.opts.addUsedSchema && idOf(schema) ? documents.add(schema, undefined, false) : { schema, uri: "" };
  }

  /** The subschemas and keywords of a schema, which is neither checked nor kept. */
  listing(schema: AnySchema): Compiled {
    const compiled = compileDocument({ schema, uri: "" }, this.setting);
    compiled.backend.dispose?.();
    return compiled;
  }

  private standard(): StandIn {
    const { engine } = this.setting;
    const standard = standards.get(engine) ?? new StandIn(engine, { ...LAX, allErrors: true, validateFormats: false });
    standards.set(engine, standard);
    return standard;
  }

  /** Whether the engine reads a keyword in draft-07: then it does not call it unknown, or else minds its value. */
  private knows(keyword: string): boolean {
    try {
      return this.listing({ not: { [keyword]: null } }).subschemas.every(({ unknown }) => unknown.every(isAnnotation));
    } catch (error) {
      if (error instanceof SchemaError) return true;
      throw error;
    }
  }

  private build(document: Document): ValidateFunction {
    const compiled = compileDocument(document, this.setting);
    const validate = this.finish(compiled, document.schema, document.isMeta);
    if (typeof document.schema === "object") this.bySchema.set(document.schema, validate);
    return validate;
  }

  /** The function for what a reference leads to, if that is anything. */
  private buildPart($ref: string): ValidateFunction | undefined {
    if (!/^[^#]/.test($ref)) return undefined;
    let compiled: Compiled;
    try {
      compiled = compileDocument({ schema: { $ref: standardMeta($ref) ?? $ref }, uri: "" }, this.setting);
    } catch (error) {
      if (error instanceof MissingRefError && error.message.includes(` ${$ref} from id #`)) return undefined;
      throw error;
    }
    // The errors' paths start from the target.
    const reference = Object.assign(compiled.rules[0] as Rule, { role: "call" });
    return this.finish(compiled, (reference.subschemas[0] as Subschema).schema);
  }

  private finish(compiled: Compiled, schema: AnySchema, isMeta = false): ValidateFunction {
    checkSchema(compiled, isMeta);
    const isAsync = typeof schema === "object" && schema.$async;

    function validate(this: unknown, data: unknown, given?: Partial<DataContext>) {
      const errors = errorsOf(new Run(compiled, data, given, compiled.ajv.opts.passContext ? this : compiled.ajv));
      if (isAsync) return errors ? Promise.reject(new ValidationError(errors)) : Promise.resolve(data);
      validating.errors = errors;
      return !errors;
    }
    // By `schemaEnv` Fastify knows a function that takes the data's parent, and so can coerce the root.
    const members = { schema, errors: null, schemaEnv: { schema }, ...(isAsync && { $async: true }) };
    const validating = Object.assign(validate, members) as unknown as ValidateFunction;
    return validating;
  }
}
