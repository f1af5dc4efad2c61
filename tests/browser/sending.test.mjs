// A built form against a real server: one that is quick, one that never answers, and a browser that has no wasm.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { after, beforeEach, test } from "node:test";
import { decodeForm } from "wasmschema/form";
import { bundle, eventually, html, root, startSite } from "./pages.mjs";

const cwd = `${root}build/sending`;
mkdirSync(cwd, { recursive: true });
const properties = {
  password: { type: "string", minLength: 3 },
  amount: { type: "number" },
  news: { type: "boolean" },
};
writeFileSync(`${cwd}/login.json`, JSON.stringify({ properties }));
execFileSync(process.execPath, [`${root}dist/cli.js`, "build", "login.json", "-o", "."], { cwd });

/** The requests that the server has had. It answers with `status`, or keeps the response if there is none. */
let posts;
let status;
beforeEach(() => {
  posts = [];
  status = 200;
});
const server = createServer(async (request, response) => {
  if (request.url === "/favicon.ico") return response.end();
  const answer = (code) => response.writeHead(code, { "access-control-allow-origin": "*" }).end("{}");
  posts.push({ line: `${request.method} ${request.url} ${await text(request)}`, answer, response });
  if (status) answer(status);
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
after(() => server.close().closeAllConnections());
const action = `http://127.0.0.1:${server.address().port}/login`;

const fields = `<input name=password type=password value=secret><input name=amount inputmode=decimal>
  <input name=news type=radio value=yes><input name=news type=radio value=no><button>Send</button>`;
const script = (options) =>
  bundle(`import { bindForm } from "wasmschema/form";
    import validator from "${cwd}/login.js";
    const form = document.querySelector("form");
    const post = (signal) => fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)), signal });
    window.calls = 0;
    bindForm(form, validator, ${options});
    document.title = "went on";`);
const scripts = {
  native: "{}",
  fetch: "{ onSubmit: () => (window.calls++, post()) }",
  reset: "{ onSubmit: () => post().then(() => form.reset()) }",
  abort: "{ timeout: 200, onSubmit: (data, event, { signal }) => post(signal) }",
};
const routes = {};
for (const [name, options] of Object.entries(scripts)) {
  routes[`/${name}.js`] = await script(options);
  for (const method of ["get", "post"]) {
    routes[`/${name}-${method}.html`] = html(
      `<form lang=de action="${action}" method=${method}>${fields}</form>`,
      `/${name}.js`,
    );
  }
}
const open = await startSite(routes);

const UNSENT = "The form could not be sent. Try again";
const alerts = (page) => page.getByRole("alert").allTextContents();
const idle = (page) => page.locator("form:not([aria-busy])").waitFor();

test("a post that never answers is given up, and can be tried again", async (t) => {
  status = undefined;
  const page = await open(t, "/fetch-post.html", { before: (page) => page.clock.install() });
  await page.getByText("Send").click();
  await eventually(() => posts.length, 1);
  await page.clock.fastForward(30_000);
  assert.deepEqual(await alerts(page), [UNSENT]);
  await page.getByText("Send", { exact: true }).click();
  await eventually(() => posts.length, 2);
  // The first post's end is no answer to the second.
  await Promise.all([page.waitForResponse(action), posts[0].answer(500)]);
  assert.deepEqual([await alerts(page), await page.locator("form[aria-busy]").count()], [[], 1]);

  await page.clock.fastForward(30_000);
  assert.deepEqual(await alerts(page), [UNSENT]);
  posts[1].answer(200);
  await eventually(() => alerts(page), []);
});

test("the time-out can be set, and aborts the signal", async (t) => {
  status = undefined;
  const page = await open(t, "/abort-post.html");
  await Promise.all([page.waitForEvent("requestfailed"), page.getByText("Send").click()]);
  assert.deepEqual(await alerts(page), [UNSENT]);
});

/** Gives an input event the time that it would have from a person, however slow this machine is. */
async function repeat(page, gesture) {
  const session = await page.context().newCDPSession(page);
  const { x, y } = await page.getByText("Send").boundingBox();
  const start = Date.now() / 1000;
  await page.locator("[name=password]").focus();
  for (const clickCount of gesture === "held Enter" ? [1, 2, 3, 4, 5, 6, 7, 8] : [1, 2]) {
    const timestamp = start + clickCount * 0.15;
    const press = { x: x + 5, y: y + 5, button: "left", clickCount, timestamp };
    if (gesture.endsWith("Enter")) {
      const autoRepeat = gesture === "held Enter" && clickCount > 1;
      await session.send("Input.dispatchKeyEvent", {
        type: "keyDown",
        key: "Enter",
        text: "\r",
        timestamp,
        autoRepeat,
      });
    } else {
      for (const type of ["mousePressed", "mouseReleased"])
        await session.send("Input.dispatchMouseEvent", { type, ...press });
    }
    await idle(page);
  }
}

for (const [name, gesture, code] of [
  ["fetch", "click", 200],
  ["fetch", "Enter", 200],
  ["fetch", "held Enter", 200],
  ["fetch", "click", 500],
  ["reset", "click", 200],
  ["native", "click", 204],
]) {
  test(`a repeated ${gesture} posts once, by ${name}, to a quick server that answers ${code}`, async (t) => {
    status = code;
    const page = await open(t, `/${name}-post.html`);
    await page.locator("[name=amount]").fill("1");
    await repeat(page, gesture);
    // What has been edited goes at once, and so shows that nothing went in between.
    await page.locator("[name=amount]").fill("2");
    await page.keyboard.press("Enter");
    await eventually(() => posts.map(({ line }) => /amount=(\d*)/.exec(line)[1]), ["1", "2"]);
  });
}

test("the same data may be sent again a moment later", async (t) => {
  const page = await open(t, "/fetch-post.html");
  await page.getByText("Send").click();
  await page.waitForTimeout(800);
  await idle(page);
  await page.getByText("Send").click();
  await eventually(() => posts.length, 2);
});

const lacks = {
  wasm: () => delete window.WebAssembly,
  // A browser without SIMD refuses the module as this one does a module that is cut short.
  SIMD: () => {
    const { Module, compile } = WebAssembly;
    WebAssembly.Module = new Proxy(Module, { construct: (_, [bytes]) => new Module(bytes.subarray(0, 99)) });
    WebAssembly.compile = (bytes) => compile(bytes.subarray(0, 99));
  },
};

for (const [lack, takeAway] of Object.entries(lacks)) {
  const before = (page) => page.addInitScript(takeAway);

  test(`without ${lack}, a form that posts goes to the server, with its numbers plain`, async (t) => {
    status = 204;
    const page = await open(t, "/fetch-post.html", { before });
    assert.equal(await page.title(), "went on");
    await page.locator("[name=amount]").fill("2.500");
    await page.getByText("Send").click();
    await eventually(() => posts.map(({ line }) => line), ["POST /login password=secret&amount=2500&news="]);
    assert.equal(await page.evaluate(() => window.calls), 0);
  });

  test(`without ${lack}, a number that the page cannot recognise is not misread by the server`, async (t) => {
    status = 204;
    const page = await open(t, "/fetch-post.html", { before });
    await page.locator("[name=amount]").evaluate((input) => input.removeAttribute("inputmode"));
    await page.locator("[name=amount]").fill("2.500");
    await page.getByText("Send").click();
    await eventually(() => posts.length, 1);
    const { default: validator } = await import(`${cwd}/login.js`);
    assert.equal(decodeForm(validator, new URLSearchParams(posts[0].line.split(" ")[2])).amount, "2.500");
  });

  test(`without ${lack}, any other form says that it cannot be sent`, async (t) => {
    for (const name of ["fetch", "native"]) {
      const page = await open(t, `/${name}-get.html`, { before });
      await page.getByText("Send").click();
      assert.deepEqual(await alerts(page), ["The form cannot be sent from this browser"]);
      assert.deepEqual([posts, await page.evaluate(() => window.calls)], [[], 0]);
    }
  });
}
