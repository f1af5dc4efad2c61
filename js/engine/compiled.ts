import {
  ABRIDGED,
  BAD_CALL,
  CALL_SHIFT,
  FROM_TAPE,
  INVALID,
  RECORDED,
  RECORDS,
  REPORT,
  UNDEFINED_ITEMS,
  VALID,
  VERDICT,
} from "../host/abi.js";
import type { Backend } from "../host/backend.js";
import { bindCallbacks, type Callbacks, withCallbacks } from "../host/callbacks.js";
import type { Brief, Description } from "../host/description.js";
import type { Host } from "../host/host.js";
import { hostIssue } from "../host/issue.js";
import { isOverflow, tooDeep } from "../host/overflow.js";
import type { Supervisor } from "../host/supervisor.js";
import type { Issue, Messages } from "../host/types.js";
import { disposed } from "../host/validator.js";
import { type Input, parse } from "../json/text.js";
import type { Graph } from "./graph.js";
import { type Instance, OutOfMemory } from "./instance.js";
import type { RawRequest } from "./open.js";
import { outputOf } from "./output.js";
import { REQUEST_LIMIT } from "./request.js";
import { SchemaError } from "./schema-error.js";

/** A schema's place in the engine. Apart from the schema's object, so that it can be freed once that is collected. */
interface Lease {
  instance: Instance;
  handle: number;
}

// Workers have none before the compatibility date 2025-05-05.
const forgotten = typeof FinalizationRegistry === "function" ? new FinalizationRegistry(release) : undefined;

/** In bytes. A Worker has 128 MB in all. */
const MOST_UNCOLLECTED = 16 << 20;

function release({ instance, handle }: Lease): void {
  if (instance.trap) return;
  try {
    instance.host.exports.dispose(handle);
  } catch (cause) {
    // The schema has gone with the instance, which is all that was asked.
    instance.die(cause);
  }
}

/** The issue as the engine would have written it, had it lived. */
function limitOf(trap: Error | undefined, wording: Messages[string] | undefined): Issue {
  const description = typeof wording === "string" ? { hostMessages: { LIMIT_EXCEEDED: wording } } : {};
  if (isOverflow(trap?.cause)) return tooDeep(description);
  return { ...hostIssue(description, "LIMIT_EXCEEDED", "needs more memory than there is", []), keyword: "memory" };
}

/** A schema in the engine. It keeps its request, to compile again in the instance that replaces its own. */
export class Compiled implements Backend {
  protected readonly supervisor: Supervisor<Instance>;
  protected readonly request: string;
  readonly #lease: Lease;
  protected callbacks: Callbacks | undefined;
  #limitWording: Messages[string] | undefined;
  #description: Description | undefined;
  #refusal: string | undefined;
  #streaming: Compiled | undefined;
  disposed = false;

  constructor(supervisor: Supervisor<Instance>, request: RawRequest) {
    this.supervisor = supervisor;
    this.request = request.text("compile");
    this.#lease = this.#compile();
    if (this.#lease.handle === 0) throw request.refusal(this.#lease.instance.host._output());
    forgotten?.register(this, this.#lease, this);
    // With no registry, only a new instance frees the forgotten schemas. Those still in use compile themselves again.
    if (!forgotten && this.#lease.instance.noteNewSchema() > MOST_UNCOLLECTED) supervisor.renew();
    const { formats, keywords, messages } = request.options;
    this.#limitWording = messages?.LIMIT_EXCEEDED;
    if (formats || keywords) {
      const callbacks = bindCallbacks(this.describe(), request.options);
      callbacks._answer = request.answer;
      if (request.answer || callbacks.formats.length + callbacks.keywords.length > 0) this.callbacks = callbacks;
    }
  }

  #compile(): Lease {
    const instance = this.supervisor.live();
    const handle = instance.enter((host) => host.exports.compile(host._write(this.request, REQUEST_LIMIT)));
    return { instance, handle };
  }

  /** Compiles again if need be. The instance stays the trapped one when there is no room for the schema. */
  #revive(): void {
    if (!this.#lease.instance.trap) return;
    try {
      const lease = this.#compile();
      if (lease.handle !== 0) Object.assign(this.#lease, lease);
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
    }
  }

  _run(json: Input, flags: number): number {
    if (this.#lease.instance.trap === undefined && this.callbacks === undefined) return this.#validate(json, flags);
    return this.#runWithCare(json, flags);
  }

  #runWithCare(json: Input, flags: number): number {
    this.#revive();
    const { instance } = this.#lease;
    if (instance.trap) return this.#refuse(flags);
    const validate = () => this.#validate(json, flags);
    return this.callbacks ? withCallbacks(instance.host, this.callbacks, validate) : validate();
  }

  #validate(json: Input, flags: number): number {
    const { instance, handle } = this.#lease;
    const { host } = instance;
    let status: number;
    try {
      status = host.validate(handle, host._write(json, this), flags);
      if (instance.isSwollen()) this.supervisor.renew();
    } catch (cause) {
      const trap = instance.die(cause);
      if (trap instanceof OutOfMemory) return this.#refuse(flags);
      throw trap;
    }
    // A getter or a `toJSON` may have disposed of the schema while its value was being written.
    return status === BAD_CALL && this.disposed ? disposed() : status;
  }

  /** Answers in the place of an engine that has no memory or stack left. */
  #refuse(flags: number): number {
    const errors = [limitOf(this.#lease.instance.trap, this.#limitWording)];
    const wanted = (flags % (1 << CALL_SHIFT)) & ~(UNDEFINED_ITEMS | RECORDS | FROM_TAPE);
    if (wanted === REPORT || wanted === RECORDED) this.#refusal = JSON.stringify({ valid: false, errors });
    else if (wanted !== VERDICT && wanted !== ABRIDGED) this.#refusal = JSON.stringify(outputOf(errors, wanted));
    return INVALID;
  }

  /** Most schemas never stream, so what streams need is compiled when it is first asked for, as a schema of its own. */
  _forStreams(): Compiled {
    if (!this.#streaming) {
      const text = () => `${this.request.slice(0, -1)},"streams":true}`;
      const refusal = (output: string) => new SchemaError(parse(output).faults);
      this.#streaming = this.compileAnother({ text, refusal, options: {} });
      this.#streaming.callbacks = this.callbacks;
      this.#streaming.#limitWording = this.#limitWording;
    }
    return this.#streaming;
  }

  protected compileAnother(request: RawRequest): Compiled {
    return new Compiled(this.supervisor, request);
  }

  graph(): Graph {
    const instance = this.supervisor.live();
    const isWritten = instance.enter((host) => host.exports.graph(host._write(this.request, REQUEST_LIMIT)));
    const output = parse(instance.host._output());
    if (!isWritten) throw new SchemaError(output.faults);
    return output;
  }

  _output(): string {
    const refusal = this.#refusal;
    this.#refusal = undefined;
    return refusal ?? this.#lease.instance.host._output();
  }

  _host(): Host | undefined {
    const { instance } = this.#lease;
    return instance.trap ? undefined : instance.host;
  }

  describe(): Description {
    if (!this.#description) {
      this.#revive();
      const { instance, handle } = this.#lease;
      if (instance.trap) throw instance.trap;
      this.#description = instance.enter((host) => host._readDescription(handle));
    }
    return this.#description;
  }

  /** An engine that has no memory left to tell is taken to read everything. */
  _describeBriefly(): Brief {
    this.#revive();
    const { instance, handle } = this.#lease;
    try {
      return instance.enter((host) => {
        host._claim = undefined;
        return host.exports.describe_briefly(handle) === VALID ? parse(host._output()) : { maxBytes: 0 };
      });
    } catch (error) {
      if (error instanceof OutOfMemory) return { maxBytes: 0 };
      throw error;
    }
  }

  dispose(): void {
    this.disposed = true;
    this.#streaming?.dispose();
    forgotten?.unregister(this);
    release(this.#lease);
  }
}
