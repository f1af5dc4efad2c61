import type { Jobs } from "./jobs.js";
import type { Answer, Order } from "./worker.js";
import type { Workspace } from "./workspace.js";

let worker: Worker | undefined;
const waiting: ((answer: Answer) => void)[] = [];

function start(): Worker {
  const started = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  started.onmessage = ({ data }: MessageEvent<Answer>) => waiting.shift()?.(data);
  started.onerror = ({ message }) => {
    started.terminate();
    worker = undefined;
    for (const settle of waiting.splice(0)) settle({ failure: message || "worker.js did not load" });
  };
  return started;
}

/** Runs a job in the worker, which is started when first needed and again after it has failed. */
export function run<Job extends keyof Jobs>(job: Job, workspace: Workspace): Promise<Awaited<ReturnType<Jobs[Job]>>> {
  return new Promise((resolve, reject) => {
    worker ??= start();
    worker.postMessage({ job, workspace } satisfies Order);
    waiting.push((answer) =>
      "failure" in answer ? reject(new Error(answer.failure)) : resolve(answer.value as never),
    );
  });
}
