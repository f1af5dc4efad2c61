import type { Request } from "./request.js";
import { SchemaError } from "./schema-error.js";
import type { Fault, Schema } from "./types.js";

// Each round compiles everything again, so a server that answers every request with a new reference must be stopped.
const MOST_ROUNDS = 256;

type Missing = Fault & { missing: string };

/** Tries the request, and adds the documents that it lacks until it lacks none. */
export async function withLoadedSchemas<T>(
  request: Request,
  load: (uri: string, referrer: Fault) => Schema | PromiseLike<Schema>,
  attempt: (request: Request) => T,
): Promise<T> {
  const asked = new Set<string>();
  for (let round = 0; ; round++) {
    try {
      return attempt(request);
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      const wanted = error.faults.filter(
        (fault): fault is Missing =>
          fault.missing !== undefined && !asked.has(fault.missing) && !!asked.add(fault.missing),
      );
      if (wanted.length === 0) throw error;
      if (round === MOST_ROUNDS) {
        throw notLoaded(wanted.map((fault) => [fault, `it ends a chain of more than ${MOST_ROUNDS} documents`]));
      }
      await loadAll(request, wanted, load);
    }
  }
}

async function loadAll(request: Request, wanted: Missing[], load: Parameters<typeof withLoadedSchemas>[1]) {
  const outcomes = await Promise.allSettled(wanted.map(async (fault) => load(fault.missing, fault)));
  const failures: [Missing, unknown][] = [];
  // In the order of the references rather than of the answers, so that the result never depends on timing.
  wanted.forEach((fault, index) => {
    const outcome = outcomes[index] as PromiseSettledResult<Schema>;
    if (outcome.status === "rejected") failures.push([fault, outcome.reason]);
    else if (outcome.value == null) failures.push([fault, `loadSchema gave ${outcome.value}`]);
    else request.add(fault.missing, outcome.value);
  });
  if (failures.length > 0) throw notLoaded(failures);
}

function notLoaded(failures: [Missing, unknown][]): SchemaError {
  const faults = failures.map(([fault, reason]) => ({
    ...fault,
    message: `cannot load ${JSON.stringify(fault.missing)}: ${reason instanceof Error ? reason.message : String(reason)}`,
  }));
  return new SchemaError(faults, { cause: failures[0]?.[1] });
}
