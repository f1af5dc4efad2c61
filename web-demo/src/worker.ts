import { type Jobs, jobs } from "./jobs.js";
import type { Workspace } from "./workspace.js";

export interface Order {
  job: keyof Jobs;
  workspace: Workspace;
}

export type Answer = { value: unknown } | { failure: string };

async function answer({ job, workspace }: Order): Promise<Answer> {
  try {
    return { value: await jobs[job](workspace) };
  } catch (error) {
    const { cause = error } = error as Error;
    return { failure: (cause as Error).message ?? String(cause) };
  }
}

// One at a time, so that answers come in the order of the orders.
let queue = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<Order>) => {
  queue = queue.then(async () => postMessage(await answer(data)));
};
