import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { bind, field, focused, form, input, page, send, shown, submitted } from "./bound-form.mjs";
import { assertAccessible, eventually } from "./pages.mjs";

const string = (errorMessage, more) => ({ type: "string", errorMessage, ...more });

const account = {
  type: "object",
  required: ["user"],
  properties: {
    user: { type: "string", minLength: 3, errorMessage: { minLength: "too short" } },
    repeat: string("differs", { const: { $data: "1/user" } }),
    age: { type: "integer", errorMessage: "not whole" },
  },
  errorMessage: { required: { user: "needed" } },
};
const accountForm = form(input("user"), input("repeat"), input("age"));

for (const kind of ["engine", "standalone"]) {
  const bound = (...args) => bind(kind, ...args);

  describe(kind, () => {
    test("a field is judged on leaving it, then on every input, as is one that depends on it", async () => {
      await bound(account, accountForm);
      await field("user").pressSequentially("ab");
      assert.deepEqual(await shown(), []);
      assert.equal(await field("user").evaluate((control) => control.validationMessage), "too short");
      await page.keyboard.press("Tab");
      assert.deepEqual(await shown(), ["user: too short"]);
      await page.keyboard.type("abc");
      await page.keyboard.press("Tab");
      assert.deepEqual(await shown(), ["user: too short", "repeat: differs"]);
      await assertAccessible(page);
      await field("user").fill("abc");
      assert.deepEqual(await shown(), []);
      assert.equal(await page.evaluate(() => window.form.checkValidity()), true);
      await field("user").fill("");
      assert.deepEqual(await shown(), ["user: needed", "repeat: differs"]);
    });

    test("a bad submit is blocked and the first bad field focused; a good one gives typed data", async () => {
      const schema = { ...account, properties: { ...account.properties, role: { default: "guest" } } };
      await bound(schema, form(input("age"), input("user")), { options: { defaults: true } });
      await field("age").fill("1,5");
      // Leaving the field adds a message above the button; the click must land all the same.
      await page.getByRole("button").click({ delay: 50 });
      assert.deepEqual(await shown(), ["age: not whole", "user: needed"]);
      assert.deepEqual([await focused(), await submitted(), await page.evaluate(() => window.heard)], ["age", [], 0]);
      await field("age").fill(" 15 ");
      await field("user").fill("007");
      await page.keyboard.press("Enter");
      assert.deepEqual(await submitted(), [{ age: 15, user: "007", role: "guest" }]);
      assert.match(page.url(), /form\.html$/);
    });

    test("a field left by a click elsewhere is judged", async () => {
      await bound(account, accountForm);
      await field("user").click();
      await page.getByText("The end").click();
      await eventually(shown, ["user: needed"]);
    });

    test("without onSubmit the browser submits, and formnovalidate skips the check", async () => {
      const markup = form(input("user"), "<button formnovalidate>Later</button>");
      await bound(account, markup, { native: true });
      await field("user").fill("ada");
      await send();
      await page.waitForURL("**/sent.html?user=ada");
      await bound(account, markup);
      await page.getByText("Later").click();
      await page.waitForURL("**/sent.html?user=");
    });

    test("every kind of control", async () => {
      const schema = {
        properties: {
          stars: { enum: [1, 2] },
          ids: { type: "array", items: { type: "integer" } },
          tags: { type: "array", maxItems: 1, errorMessage: "one tag" },
          news: { type: "boolean" },
          at: { type: "string", format: "date-time" },
        },
        required: ["stars"],
        errorMessage: { required: { stars: "choose" } },
      };
      const markup = form(
        input("stars", "type=radio value=1"),
        input("stars", "type=radio value=2"),
        input("tags[]", "type=checkbox value=a checked"),
        input("tags[]", "type=checkbox value=b checked"),
        "<select name=ids multiple><option>1<option selected>2</select><textarea name=elements>a\nb</textarea>",
        input("news", "type=checkbox"),
        input("at", "type=datetime-local value=2030-07-01T08:00"),
        input("off", "value=1 disabled"),
      );
      await bound(schema, markup);
      await field("tags[]").first().focus();
      await page.keyboard.press("Tab");
      assert.deepEqual(await shown(), [], "moving within a group is not leaving it");
      await send();
      assert.deepEqual(await shown(), ["stars: choose", "stars: choose", "tags[]: one tag", "tags[]: one tag"]);
      assert.equal(await page.locator(".wasmschema-error").count(), 2);
      await field("stars").last().check();
      await field("tags[]").first().uncheck();
      await send();
      assert.deepEqual(await submitted(), [
        { stars: 2, tags: ["b"], ids: [2], elements: "a\nb", news: false, at: "2030-07-01T08:00:00-04:00" },
      ]);
    });

    test("an issue finds its own control in sections, rows with gaps and repeated names", async () => {
      const needs = (name) => ({ required: [name], errorMessage: { required: { [name]: "needed" } } });
      const schema = {
        required: ["home"],
        properties: {
          home: { type: "object", ...needs("city") },
          rows: { type: "array", items: needs("n") },
          codes: { type: "array", items: string("too long", { maxLength: 1 }) },
        },
      };
      const rows = [input("rows[2].n"), input("rows[7].m", "value=x"), input("rows[7].n")];
      const codes = ["", "a", "bb", "c"].map((code) => input("codes", `value="${code}"`));
      await bound(schema, form(input("home.street"), input("home[city]"), ...rows, ...codes));
      await send();
      assert.deepEqual(await shown(), ["home[city]: needed", "rows[7].n: needed", "codes: too long"]);
      assert.equal(await page.locator("[name=codes][aria-invalid]").inputValue(), "bb");
    });

    test("errors that belong to no field are shown and focused, as text", async () => {
      const schema = {
        minProperties: 3,
        properties: { token: string("<img src=x> stale", { const: "new" }), a: string("<b>no</b>", { const: "a" }) },
        errorMessage: { minProperties: "say more" },
      };
      await bound(schema, form("<input type=hidden name=token value=old>", input("a"), input("b")));
      assert.equal(await page.getByRole("alert").count(), 0);
      await send();
      assert.deepEqual((await focused()).split("\n").sort(), ["say more", "token: <img src=x> stale"]);
      await field("a").fill("x");
      await field("b").fill("x");
      assert.equal(await page.getByRole("alert").textContent(), "token: <img src=x> stale");
      assert.deepEqual(await shown(), ["a: <b>no</b>"]);
      assert.equal(await page.locator("img, b").count(), 0);
    });

    test("the browser's own constraints and the page's still count", async () => {
      const markup = form(input("age", "type=number"), input("extra", "required"), input("user", "value=ada"));
      await bound(account, markup);
      await field("age").pressSequentially("1e");
      await field("user").evaluate((control) => control.setCustomValidity("taken"));
      await send();
      const messages = await shown();
      assert.deepEqual(
        messages.map((message) => message.split(":")[0]),
        ["age", "extra", "user"],
      );
      assert.deepEqual([messages[2], await submitted()], ["user: taken", []]);
    });

    test("fields added, disabled and removed later are followed", async () => {
      await bound(account, form(input("user", "value=ada")));
      await page.evaluate((markup) => window.form.insertAdjacentHTML("afterbegin", markup), input("age", "value=x"));
      assert.deepEqual([await page.evaluate(() => window.form.checkValidity()), await shown()], [false, []]);
      await field("age").press("Tab");
      assert.deepEqual(await shown(), ["age: not whole"]);
      for (const disabled of [true, false]) {
        await field("age").evaluate((control, value) => control.toggleAttribute("disabled", value), disabled);
        assert.deepEqual(await shown(), disabled ? [] : ["age: not whole"]);
      }
      await field("age").evaluate((control) => control.remove());
      assert.equal(await page.locator(".wasmschema-error").count(), 0);
      await send();
      assert.deepEqual(await submitted(), [{ user: "ada" }]);
    });

    test("a hidden field's error is shown for the form, and goes to the field once that is shown", async () => {
      for (const hiding of ["hidden", "style='display: none'", "style='visibility: hidden'"]) {
        await bound(
          account,
          form(input("user", "value=ada"), `<div id=more ${hiding}>${input("age", "value=x")}</div>`),
        );
        await send();
        assert.deepEqual([await focused(), await shown(), await submitted()], ["age: not whole", [], []]);
        assert.ok(await page.getByRole("alert").isVisible());
      }
      await bound(account, form(`<details><summary>More</summary>${input("user")}</details>`));
      await send();
      assert.equal(await focused(), "user: needed");
      await page.getByText("More").click();
      await eventually(shown, ["user: needed"]);
      assert.equal(await page.getByRole("alert").count(), 0);
    });

    test("a hidden field that is valid is sent, and a control hidden behind its label keeps its message", async () => {
      await bound(account, form(`<div hidden>${input("age", "value=3")}</div>`, input("user", "hidden")));
      await send();
      assert.deepEqual(await shown(), ["user: needed"]);
      await field("user").evaluate((control) => Object.assign(control, { value: "ada" }));
      await send();
      assert.deepEqual(await submitted(), [{ age: 3, user: "ada" }]);
    });

    test("an unanswered yes/no question is not a no, on the page or for the server", async () => {
      const pair = (name) => input(name, "type=radio value=yes") + input(name, "type=radio value=no");
      const boolean = { type: "boolean" };
      const schema = {
        properties: { a: boolean, b: boolean },
        required: ["a"],
        errorMessage: { required: { a: "say" } },
      };
      const markup = form(pair("a"), pair("b"), pair("word"));
      await bound(schema, markup);
      await send();
      assert.deepEqual(await shown(), ["a: say", "a: say"]);
      await field("a").last().check();
      await send();
      assert.deepEqual(await submitted(), [{ a: false }]);
      await bound(schema, markup, { native: true });
      await field("a").last().check();
      await send();
      await page.waitForURL("**/sent.html?a=no&b=");
    });

    test("a repeated row is marked at the repeat, and React's fields are no part of the data", async () => {
      const schema = {
        properties: { rows: { type: "array", uniqueItems: true, errorMessage: "again" } },
        additionalProperties: false,
      };
      const rows = ["a", "", "b", "a"].map((value, index) => input(`rows[${index}].n`, `value="${value}"`));
      await bound(schema, form("<input type=hidden name=$ACTION_ID_1f>", ...rows));
      await send();
      assert.deepEqual([await shown(), await page.getByRole("alert").count()], [["rows[3].n: again"], 0]);
    });

    test("trim applies to what is judged and to what is handed over", async () => {
      await bound(account, form(input("user", "value=' ab '")), { more: () => ({ trim: true }) });
      await send();
      assert.deepEqual(await shown(), ["user: too short"]);
      await field("user").fill(" ada ");
      await send();
      assert.deepEqual(await submitted(), [{ user: "ada" }]);
    });

    test("the summary lists the errors from a submit on, as text, and leads to the fields", async () => {
      const schema = {
        ...account,
        minProperties: 3,
        errorMessage: { ...account.errorMessage, minProperties: "<b>more" },
      };
      await bound(
        schema,
        `<div id=summary><h2>Oops</h2></div>${form(input("user"), input("age", "value=x"), input("c"))}`,
      );
      const listed = () => page.locator("#summary li").allTextContents();
      await field("age").press("Tab");
      assert.ok(await page.locator("#summary").isHidden());
      await send();
      assert.deepEqual(await listed(), ["user: needed", "age: not whole", "<b>more"]);
      assert.deepEqual(
        [await page.evaluate(() => document.activeElement.id), await page.getByRole("alert").count()],
        ["summary", 0],
      );
      await assertAccessible(page);
      await page.getByRole("link", { name: "age" }).click();
      assert.equal(await focused(), "age");
      await field("age").fill("3");
      assert.deepEqual(await listed(), ["user: needed", "<b>more"]);
      await field("user").fill("ada");
      await field("c").fill("c");
      assert.ok(await page.locator("#summary").isHidden());
    });

    test("the summary puts no colon after a question", async () => {
      await bound(account, `<div id=summary></div>${form("<label>Who are you? <input name=user></label>")}`);
      await send();
      assert.deepEqual(await page.locator("#summary li").allTextContents(), ["Who are you? needed"]);
    });

    test("reset starts afresh", async () => {
      await bound(account, form(input("user", "value=ada"), "<button type=reset>Clear</button>"));
      await field("user").fill("a");
      await send();
      assert.deepEqual(await shown(), ["user: too short"]);
      await page.getByText("Clear").click();
      await eventually(shown, []);
      assert.equal(await page.evaluate(() => window.form.checkValidity()), true);
      await field("user").fill("a");
      assert.deepEqual(await shown(), []);
    });

    test("the page's own hints and places are used, and unbinding leaves it as it was", async () => {
      const own = "<p id=hint>A nickname</p><p id=said data-error-for=user></p>";
      await bound(account, form(input("user", "aria-describedby=hint"), own, input("age", "value=x")));
      await send();
      assert.deepEqual(await shown(), ["user: A nickname + needed", "age: not whole"]);
      assert.equal(await page.locator("#said").textContent(), "needed");
      await page.evaluate(() => window.unbind());
      await field("user").press("Tab");
      assert.equal(await page.locator("#host > div").innerHTML(), await page.evaluate(() => window.markupBefore));
      await send();
      await page.waitForURL("**/sent.html?user=&age=x");
    });

    test("fields of one name each keep their message, in a place of their own or a new one", async () => {
      const schema = { properties: { tags: { type: "array", items: string("short", { minLength: 2 }) } } };
      const tag = input("tags[]", "value=a");
      const place = '<p data-error-for="tags[]"></p>';
      await bound(schema, form(tag, place, tag, place, tag));
      const texts = () => page.locator("[data-error-for], .wasmschema-error").allTextContents();
      await send();
      assert.deepEqual(await texts(), ["short", "short", "short"]);
      await field("tags[]").first().fill("ab");
      assert.deepEqual(await texts(), ["", "short", "short"]);
    });

    test("a control may have the name of any member of its form", async () => {
      const names = await page.evaluate(() => {
        const members = [];
        for (const name in document.createElement("form")) members.push(name);
        return members;
      });
      // The test's own tools use a few.
      const hidden = names.filter(
        (name) =>
          !/^(parent|node|owner|tagName|localName|shadowRoot|assignedSlot|first|next|child|get(Attribute|Bounding)|has)/.test(
            name,
          ),
      );
      const more = () => ({ check: { user: async () => undefined } });
      await bound(account, form(input("user"), ...hidden.map((name) => `<input type=hidden name=${name}>`)), { more });
      await send();
      assert.deepEqual(await shown(), ["user: needed"]);
      assert.equal(await page.evaluate(() => window.checkStep(window.form)), false);
      await field("user").fill("ada");
      await page.keyboard.press("Enter");
      await eventually(submitted, [{ user: "ada" }]);
    });

    test("formSchema on a German page refuses 2.500, which may be a number input's value", async (t) => {
      const speak = (lang) => page.evaluate((lang) => document.documentElement.setAttribute("lang", lang), lang);
      await bound({ properties: { n: { type: "number" } } }, form());
      await speak("de");
      t.after(() => speak("en"));
      const judge = (n) => page.evaluate((n) => window.formSchema(window.validator)["~standard"].validate({ n }), n);
      assert.deepEqual(await judge("19,99"), { value: { n: 19.99 } });
      assert.match((await judge("2.500")).issues[0].message, /^Enter a number, such as/);
    });

    test("a group whose first option is disabled shows its error", async () => {
      const radios = ["disabled", ""].map((state) => input("user", `type=radio value=ada ${state}`));
      await bound(account, form(...radios));
      await send();
      assert.deepEqual([await shown(), await focused()], [["user: needed"], "user"]);
    });

    test("controls outside the form's element, and forms in a shadow tree", async () => {
      for (const shadow of [false, true]) {
        await bound(account, `<form id=f>${input("age")}</form>${input("user", "form=f")}`, { shadow });
        await field("age").fill("x");
        await field("user").press("Shift+Tab");
        assert.deepEqual(await shown(), ["age: not whole", "user: needed"]);
      }
    });
  });
}
