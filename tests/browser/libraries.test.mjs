// The form in libraries/, built from the packed tarball, gives the same verdicts, data and sentences under all four.
import assert from "node:assert/strict";
import { cpSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { folderWith, pack, run, scratch } from "../packaging/outside.mjs";
import { bundle, eventually, html, root, startSite } from "./pages.mjs";

const app = folderWith("app", { "package.json": { private: true, type: "module" } });
cpSync(new URL("libraries", import.meta.url), app, { recursive: true });
await run(app, ["npm", "install", "--offline", (await pack()).tarball]);
await run(app, ["npx", "--no", "wasmschema", "build", "order.json", "-o", "generated"]);
// The libraries are found one folder up, and so after the package that was installed.
symlinkSync(`${root}tests/node_modules`, `${scratch}/node_modules`);

const open = await startSite({
  "/index.html": html("<div id=app></div><output></output>", "/page.js"),
  "/page.js": await bundle("", {
    stdin: { contents: 'import "./page.jsx"', resolveDir: app },
    jsx: "automatic",
    minify: true,
  }),
});

const photo = (mimeType, size) => ({ name: "me.png", mimeType, buffer: Buffer.alloc(size) });
const EMPTY = "Fill in this field";

/** What is entered before each submit, and the sentences that follow. The first row stays blank. */
const rounds = [
  [
    { "rows[1].count": "12" },
    {
      name: EMPTY,
      guests: EMPTY,
      delivery: "Choose a delivery",
      "rows[1].item": EMPTY,
      "rows[1].count": "Enter at most 9",
      photo: "Choose a file",
      member: "Choose an option",
      terms: "Select this box to continue",
    },
  ],
  [
    {
      name: " A ",
      guests: "2.5",
      tip: "1,5",
      postcode: "123",
      delivery: "post",
      "rows[1].item": "Tea",
      "member-no": true,
      terms: true,
    },
    {
      name: "Enter at least 2 characters",
      guests: "Enter a whole number",
      tip: "Enter a number, such as 1,234.5",
      postcode: "Use the requested format",
      address: EMPTY,
      "rows[1].count": "Enter at most 9",
      photo: "Choose a file",
    },
  ],
  [
    {
      name: " Ada ",
      guests: "1,000",
      tip: "",
      postcode: "01067 ",
      "rows[1].count": "2",
      photo: photo("image/png", 1001),
    },
    { address: EMPTY, photo: "Choose a file of at most 1 kB" },
  ],
  [{ delivery: "pickup", photo: photo("image/gif", 1) }, { photo: "Choose another kind of file" }],
  [{ photo: photo("image/png", 1000) }, {}],
];

const data = {
  name: "Ada",
  guests: 1000,
  postcode: "01067",
  delivery: "pickup",
  rows: [{ item: "Tea", count: 2, gift: false }],
  photo: { name: "me.png", type: "image/png", size: 1000 },
  member: false,
  terms: true,
};

function enter(page, id, value) {
  const control = page.locator(`[id="${id}"]`);
  if (id === "photo") return control.setInputFiles(value);
  if (id === "delivery") return control.selectOption(value);
  return value === true ? control.check() : control.fill(value);
}

for (const library of ["react-hook-form", "tanstack-form", "conform", "bindForm"]) {
  test(library, async (t) => {
    const page = await open(t, `/?${library}`);
    const output = () => page.locator("output").textContent();
    const sentences = () =>
      page
        .locator("[data-error-for]:not(:empty)")
        .evaluateAll((notes) => Object.fromEntries(notes.map((note) => [note.dataset.errorFor, note.textContent])));
    for (const [entries, expected] of rounds) {
      assert.equal(await output(), "");
      for (const [id, value] of Object.entries(entries)) await enter(page, id, value);
      await page.getByText("Send").click();
      await eventually(sentences, expected);
    }
    await eventually(async () => JSON.parse((await output()) || "null"), data);
  });
}

test("the types tell a library's values from the data", async () => {
  const options = "--noEmit --strict --skipLibCheck --module preserve --target es2022 --lib es2023,dom".split(" ");
  await run(app, [`${root}node_modules/.bin/tsc`, ...options, "types.ts"]);
});
