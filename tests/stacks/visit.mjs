// What every app must answer, and a visit to its form in Chromium.

import assert from "node:assert/strict";
import { after } from "node:test";
import { launchChromium } from "../browser/chromium.mjs";

/** Bookings, and the answer to each. */
export const BOOKINGS = [
  [{ email: "ada@example.com", guests: 0 }, "must be at least 1"],
  [{ email: "ada@example.com", guests: 2 }, "Booked"],
];

export const FIELDS = '<input name="email" /><input name="guests" /><button>Book</button>';

export const formPage = (script) => `<!doctype html><title></title><link rel="icon" href="data:,">
  <form>${FIELDS}<output></output></form><script type="module" src="${script}"></script>`;

let launched;
after(async () => (await launched)?.close());

export async function newPage(t) {
  launched ??= launchChromium();
  const page = await (await launched).newPage();
  t.after(() => page.close());
  page.setDefaultTimeout(120_000);
  return page;
}

/** No script but the one that holds the engine is as large as this and has base64 in it. */
const LARGE = 500_000;

/**
 * Sends each booking through a page's form once `ready` matches an element. Tells how the engine reached the page:
 * "file", "script" or "never".
 */
export async function book(t, url, ready) {
  const page = await newPage(t);
  const arrivals = [];
  page.on("requestfinished", (request) => arrivals.push(arrivalOf(request)));
  const failure = new Promise((_, reject) => page.on("pageerror", reject));
  await Promise.race([failure, fillIn(page, url, ready)]);
  const ways = new Set((await Promise.all(arrivals)).filter(Boolean));
  assert.ok(ways.size < 2, "the engine came twice");
  return [...ways][0] ?? "never";
}

async function fillIn(page, url, ready) {
  await page.goto(url);
  for (const [booking, answer] of BOOKINGS) {
    await page.locator(ready).waitFor({ state: "attached" });
    for (const [name, value] of Object.entries(booking)) await page.locator(`[name=${name}]`).fill(`${value}`);
    await page.locator("button").click();
    // bindForm starts the sentence in its own way.
    await page.locator("form").getByText(answer.replace("must be ", "")).waitFor();
  }
}

async function arrivalOf(request) {
  const response = await request.response();
  if (response.headers()["content-type"] === "application/wasm") return "file";
  if (request.resourceType() !== "script") return undefined;
  // A dev server adds a source map, which is base64 too.
  const code = (await response.text()).replace(/^\/\/# sourceMappingURL=.*/gm, "");
  return code.length > LARGE && /[\w+/]{1000}/.test(code) ? "script" : undefined;
}
