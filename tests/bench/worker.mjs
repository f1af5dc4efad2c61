// The worker's side of the workerd check.

import { contestants, released } from "./contestants.mjs";
import { runRace } from "./race.mjs";

const documents = (text) => text.split("\n").map((line) => new TextEncoder().encode(line));

/** A worker that answers a request with a race on one set. Its modules must have been imported. */
export function racingWorker({ release, releasedEngine, task, ...set }) {
  // A worker may generate code only while it starts.
  const ajv = contestants.Ajv(set, task);
  // TypeBox cannot compile every schema. The race reports that.
  const typeBox = (async () => contestants.TypeBox(set))();
  typeBox.catch(() => {});
  const known = { ...contestants, ...released(release, releasedEngine), Ajv: () => ajv, TypeBox: () => typeBox };
  return {
    async fetch(request) {
      const { names, valid, invalid, pace } = await request.json();
      const chosen = Object.fromEntries(names.map((name) => [name, known[name]]));
      const whole = { ...set, valid: documents(valid), invalid: documents(invalid) };
      return Response.json(await runRace(chosen, whole, task, pace));
    },
  };
}
