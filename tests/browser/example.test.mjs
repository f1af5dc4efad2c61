// Builds the plain form of examples/form by its README, weighs all that it loads, and fills it in; then the wizard.
// With SCREENSHOTS set to a folder, it leaves pictures there.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { assertAccessible, bundle, eventually, root, startSite } from "./pages.mjs";

const BUDGET = 22_000;

const folder = `${root}examples/form`;
const readme = readFileSync(`${folder}/README.md`, "utf8");
for (const [, commands] of readme.slice(readme.indexOf("## The plain form")).matchAll(/```sh\n(.*?)```/gs)) {
  execSync(commands, { cwd: folder, stdio: "pipe" });
}
const open = await startSite({ "/": folder });

async function openBound(t, options) {
  const page = await open(t, "/plain/", options);
  await page.locator("form[novalidate]").waitFor();
  return page;
}

test("a ten-field form loads at most 22,000 bytes gzipped", async (t) => {
  const loaded = [];
  const page = await openBound(t, { before: (page) => page.on("request", (request) => loaded.push(request)) });
  const names = await page.locator("form [name]").evaluateAll((controls) => controls.map(({ name }) => name));
  assert.equal(new Set(names).size, 10);

  const code = loaded.filter((request) => !["document", "stylesheet", "image"].includes(request.resourceType()));
  const paths = code.map((request) => new URL(request.url()).pathname);
  assert.deepEqual(paths, ["/plain/generated/main.js"]);
  const size = gzipSync(readFileSync(folder + paths[0]), { level: 9 }).length;
  const summary = `${size} bytes, of ${BUDGET}`;
  t.diagnostic(summary);
  assert.ok(size <= BUDGET, summary);
});

for (const [what, opening, module, budget] of [
  ["the code for custom formats and keywords", "openForm(text)", "signup.form.js", BUDGET + 1024],
  ["a whole validator", "openBundleWithoutCallbacks(text).validator(0)", "signup.js", 27_500],
]) {
  test(`the same form, with ${what}, is at most ${budget} bytes`, async (t) => {
    const [, text] = /\$module = (".*");/.exec(readFileSync(`${folder}/plain/generated/${module}`, "utf8"));
    const main = `import { bindForm } from "wasmschema/form";
      import * as standalone from "wasmschema/standalone";
      const text = ${text};
      bindForm(document.querySelector("form"), standalone.${opening});`;
    const size = gzipSync(await bundle(main, { minify: true }), { level: 9 }).length;
    t.diagnostic(`${size} bytes, of ${budget}`);
    assert.ok(size <= budget, `${size} bytes`);
  });
}

test("the example refuses bad input in words, and hands over good input typed", async (t) => {
  const page = await openBound(t);
  const fill = async (values) => {
    for (const [name, value] of Object.entries(values)) await page.locator(`[name=${name}]`).fill(value);
  };
  await fill({ name: "A", email: "ada@", password: "lowercase1", repeat: "other", born: "1990-12-10", seats: "2.5" });
  await page.getByText("Create account").click();
  const messages = await page.locator(".wasmschema-error").allTextContents();
  assert.deepEqual(messages, [
    "Enter at least 2 characters",
    "Enter an email address",
    "Use a small letter, a capital and a digit",
    "Repeat the password exactly",
    "Enter a whole number",
    "Choose a plan",
    "Accept the terms",
  ]);
  await assertAccessible(page);

  const text = {
    name: "Ada",
    email: "ada@example.com",
    password: "Engine1843",
    repeat: "Engine1843",
    postcode: "01234",
  };
  await fill({ ...text, seats: "12" });
  await page.getByLabel("Team").check();
  await page.locator("select").selectOption("security");
  await page.getByLabel("I accept").check();
  await page.getByText("Create account").click();
  assert.deepEqual(JSON.parse(await page.locator("output").textContent()), {
    ...text,
    born: "1990-12-10",
    seats: 12,
    plan: "team",
    topics: ["security"],
    terms: true,
  });
});

test("the wizard goes from step to step on a phone, and sends the whole form at the end", async (t) => {
  const page = await open(t, "/wizard/", { hasTouch: true, isMobile: true, viewport: { width: 375, height: 667 } });
  const state = async () => [
    await page.locator("legend:visible").textContent(),
    ...(await page.locator(".wasmschema-error").allTextContents()),
  ];
  await page.locator("form[novalidate]").waitFor();
  await page.getByText("Next").tap();
  await eventually(state, ["Step 1 of 3: You", "Fill in this field", "Fill in this field"]);
  await assertAccessible(page);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/wizard.png` });
  const first = { born: "1990-12-10", name: "Ada" };
  const second = { email: "ada@example.com", password: "Engine1843", repeat: "Engine1843" };
  for (const [values, next] of [
    [first, "Step 2 of 3: Your account"],
    [second, "Step 3 of 3: Your plan"],
  ]) {
    for (const [name, value] of Object.entries(values)) await page.locator(`[name=${name}]`).fill(value);
    await page.keyboard.press("Enter");
    await eventually(state, [next]);
  }
  await page.getByText("Back").tap();
  await page.getByText("Next").tap();
  await page.locator("select").selectOption("free");
  await page.getByText("Create account").tap();
  await eventually(state, ["Step 3 of 3: Your plan", "Accept the terms"]);
  assert.equal(await page.locator("output").textContent(), "");
  await page.getByText("I accept").tap();
  await page.getByText("Create account").tap();
  assert.deepEqual(JSON.parse(await page.locator("output").textContent()), {
    ...first,
    ...second,
    plan: "free",
    terms: true,
  });
});
