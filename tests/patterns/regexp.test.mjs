// Patterns mean what they mean to V8, in the engine and in standalone modules.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loadEngine, SchemaError } from "wasmschema";
import { instantiate } from "wasmschema/standalone";
import { consult, generator } from "./generate.mjs";

const engine = await loadEngine();
const next = generator(Number(process.env.SEED ?? 1));
const cases = Array.from({ length: Number(process.env.ROUNDS ?? 4000) }, next)
  .map((each) => ({ pattern: each.pattern, ...consult(each) }))
  .filter((each) => each.verdicts);

// In the legacy syntax this may be an octal escape instead; the engine is still tested on it.
const mayReferBack = ({ pattern }) => /\\[1-9k]/.test(pattern);

function atLeast(share, all, what, holds) {
  const count = all.filter(holds).length;
  assert.ok(count >= share * all.length, `only ${count} of ${all.length} ${what}`);
}

function agree(isValid, { pattern, verdicts }) {
  for (const [text, found] of verdicts) {
    assert.equal(isValid(text), found, `${JSON.stringify(pattern)} on ${JSON.stringify(text)}`);
  }
}

test("the generated cases are varied", () => {
  atLeast(0.03, cases, "patterns are malformed", (each) => !each.parses);
  atLeast(0.05, cases, "patterns need the legacy syntax", (each) => each.parses && !each.strict);
  atLeast(0.02, cases, "patterns have backreferences", (each) => each.strict && mayReferBack(each));
  atLeast(0.05, cases, "patterns have lookbehinds", (each) => each.parses && /\(\?<[=!]/.test(each.pattern));
  const verdicts = cases.flatMap((each) => each.verdicts);
  atLeast(0.2, verdicts, "texts match", ([, found]) => found);
  atLeast(0.2, verdicts, "texts do not match", ([, found]) => !found);
});

test("the engine refuses and matches what V8 does", () => {
  for (const each of cases) {
    const compile = () => engine.compile({ pattern: each.pattern }, { trustPatterns: true });
    if (!each.parses) {
      assert.throws(compile, SchemaError, each.pattern);
      continue;
    }
    const validator = compile();
    agree((text) => validator.isValid(text), each);
    validator.dispose();
  }
});

test("standalone modules match what V8 does", async () => {
  const rest = cases.filter((each) => each.parses && !mayReferBack(each));
  while (rest.length > 0) {
    const batch = rest.splice(0, 100);
    const properties = { ...batch.map(({ pattern }) => ({ pattern })) };
    const validator = await instantiate(engine.build({ properties }));
    for (const [name, each] of batch.entries()) agree((text) => validator.isValid({ [name]: text }), each);
    validator.dispose();
  }
});

test("the regex format is V8's Unicode mode", () => {
  const validator = engine.compile({ format: "regex" });
  for (const { pattern, strict } of cases) assert.equal(validator.isValid(pattern), strict, pattern);
});

test("Unicode properties have V8's names and members", async () => {
  const names = (
    "L Letter LC Lu Mn Combining_Mark Nd digit punct Sc Zs cntrl Cs Co Cn gc=So General_Category=Other " +
    "sc=Latn Script=Greek sc=Han sc=Qaai sc=Unknown scx=Kana Script_Extensions=Arabic scx=Common " +
    "Any ASCII Assigned AHex Alpha Bidi_M CI Cased CWCF CWCM CWKCF CWL CWT CWU Dash DI Dia Emoji EComp EMod EBase " +
    "EPres ExtPict Gr_Base Gr_Ext IDC IDS Ideo Lower Math NChar Pat_Syn QMark RI STerm Upper VS space WSpace XIDC XIDS"
  ).split(" ");
  // Their properties have not changed since Unicode 15, whichever version V8 has.
  const texts = [...'aZ9 _(."-+$\n\u00a0\u00adßÉǅª\u0334αЖ،٣\u200b℘あカー漢\ufe0fＡ𐐀🇩🏽👍😀\ue000\uffff\udc00'];
  const schema = { properties: Object.fromEntries(names.map((name) => [name, { pattern: `^\\p{${name}}$` }])) };
  for (const validator of [engine.compile(schema), await instantiate(engine.build(schema))]) {
    for (const name of names) {
      agree((text) => validator.isValid({ [name]: text }), {
        pattern: name,
        ...consult({ pattern: schema.properties[name].pattern, texts }),
      });
    }
  }
});
