// V8 compiles a function when it is first called, and again once it has seen what the function is given, and so with a
// regular expression. That is most of what a first request would cost. Global scope has a second of CPU where a request
// may have ten milliseconds, so the request code is run there, on made-up requests that go nowhere.

import type { Plan, Route } from "./plan.js";
import type { Checks } from "./request/check.js";
import { type API, Inspection } from "./request/inspection.js";
import { Routes } from "./request/routes.js";
import { createWorker } from "./request/worker.js";

const routes: Route[] = [
  { method: "POST", path: "/a/{id}", bases: [""] },
  { method: "POST", path: "/a/1", bases: [""] },
];

const part = (name: string, text: string, more = "") =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${text}\r\n`;

/** A body of each media type, which is good if the id is. */
const bodiesWith = (id: number) => ({
  "application/json": `{"id":${id},"tags":["é\\n"],"item":{"id":${id}},"items":[{"id":${id}}],"more":[-1.5,true,null]}`,
  "application/x-www-form-urlencoded": `id=${id}&tags=a+b&item=%7B%22id%22:${id}%7D&items[0][id]=${id}&more=1`,
  "multipart/form-data; boundary=b": `${[
    // V8 compiles the code for parts again after a dozen or so.
    part("tags", "a").repeat(5),
    part("id", `${id}`),
    part("item", `{"id":${id}}`),
    part("items", `{"id":${id}}`),
    part("file", "a", '; filename="a"\r\nContent-Type: text/plain'),
  ].join("")}--b--\r\n`,
});

function planFor(firstHandle: number): Plan {
  const [scalar, list, body] = [firstHandle, firstHandle + 1, firstHandle + 2];
  return {
    parameters: [
      { name: "id", in: "path", schema: scalar, style: "simple", explode: false, required: true },
      { name: "limit", in: "query", schema: scalar, style: "form", explode: true },
      { name: "tags", in: "query", schema: list, style: "form", explode: true },
      { name: "X-Tags", in: "header", schema: list, style: "simple", explode: false },
      { name: "id", in: "cookie", schema: scalar, style: "form", explode: true },
    ],
    content: Object.keys(bodiesWith(0)).map((type) => ({ type, schema: body })),
    requiresBody: false,
  };
}

function requestWith(id: number, type: string, text?: string): Request {
  const headers = { "content-type": type, accept: "*/*", connection: "keep-alive", "x-tags": "a, b", cookie: "id=1" };
  // At global scope workerd takes no body but a stream that a script made.
  const start = (controller: ReadableStreamDefaultController) => {
    controller.enqueue(new TextEncoder().encode(text));
    controller.close();
  };
  const init = { method: "POST", headers, body: text ? new ReadableStream({ start }) : null, duplex: "half" };
  return new Request(`https://gateway.invalid/a/${id}?limit=${id}&tags=a&tags=b&more=1`, init);
}

/** `firstHandle` is that of the first of `rehearsedSchemas`. */
export async function rehearse(checks: Checks, firstHandle: number): Promise<void> {
  const plan = planFor(firstHandle);
  const api: API = { routes: new Routes(routes), planOf: () => plan, parameterChecks: checks, bodyChecks: checks };
  const settings = { origin: { fetch: () => new Response() }, onError() {} };
  const [good, bad] = [1, 10];
  for (const id of [good, bad]) {
    // A bad form takes every step that a good one does.
    const bodies = Object.entries(bodiesWith(id)).filter(([type]) => id === bad || type === "application/json");
    for (const [type, text] of bodies) {
      const request = requestWith(good, type, text);
      await new Inspection(request, new URL(request.url), settings).outcome(() => api);
    }
    const worker = createWorker(
      () => settings,
      {},
      () => () => api,
    );
    // The last step of a refusal fails in workerd, as that answer has a body.
    await worker.fetch(requestWith(id, "application/json")).catch(() => {});
  }
}
