import assert from "node:assert/strict";
import { test } from "node:test";
import { bundle, eventually, html, root, startSite } from "./pages.mjs";

const open = await startSite({
  "/": `${root}dist`,
  "/index.html": html("<div id=app></div><output></output>", "/page.js"),
  "/page.js": await bundle('import "./libraries-page.jsx"', { jsx: "automatic", minify: true }),
});

for (const library of ["react-hook-form", "tanstack-form"]) {
  for (const kind of ["engine", "standalone"]) {
    test(`${library} takes the ${kind} validator as a Standard Schema`, async (t) => {
      const page = await open(t, `/?${new URLSearchParams({ library, kind })}`);
      const messages = () => page.locator("p").allTextContents();
      await page.getByText("Send").click();
      await eventually(messages, ["bad email", "short name"]);
      assert.equal(await page.locator("output").textContent(), "");
      await page.locator("input").first().fill("ada@example.com");
      await eventually(messages, ["", "short name"]);
      await page.locator("input").last().fill("Bo");
      await eventually(messages, ["", ""]);
      await page.getByText("Send").click();
      await eventually(
        () => page.locator("output").textContent(),
        '{"email":"ada@example.com","guests":[{"name":"Bo"}]}',
      );
    });
  }
}
