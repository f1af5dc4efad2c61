import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { cli, project, records } from "./project.mjs";

const schema = { properties: { name: { type: "string", minLength: 2 } }, required: ["name"] };
const files = { "s.json": schema, "good.json": { name: "Zoë" }, "bad.json": '{\n\t"é漢": 1, "name": "x"\n}\n' };

test("an error shows its place, its line and its cause", (t) => {
  const { status, stdout, stderr } = project(t, files).run("validate s.json good.json bad.json");
  assert.equal(
    stdout,
    `good.json: valid
bad.json:2:19: error: /name: must be at least 2 characters [MIN_LENGTH]
   2 |   "é漢": 1, "name": "x"
     |                     ^^^
     = schema: #/properties/name/minLength

bad.json: invalid (1 error)
2 files: 1 valid, 1 invalid
`,
  );
  assert.deepEqual([status, stderr], [1, ""]);
});

test("the exit status tells valid from invalid from could not run", (t) => {
  const { run } = project(t, files);
  assert.equal(run("validate s.json", '{"name":"ab"}').stdout, "<stdin>: valid\n");
  assert.equal(run("validate s.json good.json -", "{").status, 1);
  assert.equal(run("validate - good.json", JSON.stringify(schema)).status, 0);
  assert.equal(run("validate -q s.json good.json").stdout, "");
  const { status, stdout, stderr } = run("validate s.json none.json bad.json");
  assert.equal(status, 2);
  assert.match(stderr, /cannot read none\.json: no such file/);
  assert.match(stdout, /bad\.json: invalid.*\n2 files: 1 invalid, 1 not read\n$/);
});

test("misuse is explained", (t) => {
  const { run } = project(t, { ...files, "api.json": '{"openapi": "3.1.0", "info": {}, "paths": {}}' });
  const cases = {
    "": /expected a command/,
    "judge s.json": /unknown command "judge"/,
    validate: /needs a schema/,
    "validate none.json good.json": /cannot read none\.json/,
    "validate s.json --fast": /unknown option '--fast'/,
    "validate s.json --dialect 7": /--dialect takes one of .*draft-07/,
    "validate s.json --max-errors 0": /--max-errors takes a whole number/,
    "validate s.json --no-simd": /--no-simd is an option of build/,
    "validate -": /only once/,
    "check s.json --max-depth 9999": /^wasmschema: maxDepth: this limit is out of range; .* 2048\n$/,
    "build s.json": /-o DIR/,
    "build s.json -o": /'-o, --out <value>' needs a value/,
    "build s.json -o --watch": /'-o' needs a value/,
    "build api.json -o out": /for a gateway, use `wasmschema build --openapi`/,
    "build s.json -o out --name ../up": /--name takes/,
  };
  for (const [args, message] of Object.entries(cases)) {
    const { status, stdout, stderr } = run(args);
    assert.deepEqual([status, stdout], [2, ""], args);
    assert.match(stderr, message);
  }
  assert.match(run("validate --help").stdout, /Exit status: 0 valid, 1 invalid, 2 could not run/);
  assert.match(run("--version").stdout, /^\d+\.\d+\.\d+\n$/);
});

test("options reach the validator", (t) => {
  const { run } = project(t, {
    "s.json": {
      properties: { a: { default: 1, format: "email", const: "x" }, b: { default: 1 }, c: { prefixItems: [false] } },
      required: ["b"],
    },
  });
  const codes = (args, json) =>
    records(run(`validate s.json --json ${args}`, json).stdout)[0].errors.map((e) => e.code);
  assert.deepEqual(codes("", '{"a":"x"}').sort(), ["INVALID_FORMAT", "OBJECT_MISSING_REQUIRED_PROPERTY"]);
  assert.deepEqual(codes("--defaults --no-assert-formats", '{"a":"x"}'), []);
  assert.deepEqual(codes("--dialect draft-04 --duplicate-keys last", '{"c":[1],"b":1,"b":2}'), []);
  assert.match(run("validate s.json --language de", "{}").stdout, /\/b: ist erforderlich/);
  assert.match(run("validate s.json --max-bytes 5", '{"b":100}').stdout, /LIMIT_EXCEEDED.*--max-bytes sets/s);
  assert.match(run("validate s.json --max-errors 1", '{"a":"x"}').stdout, /there are more errors/);
});

test("--json gives a line for each document, and for what could not run", (t) => {
  const { run } = project(t, { ...files, "broken.json": '{\n "type": "text"}' });
  const [good, bad, none] = records(run("validate --json s.json good.json bad.json none.json").stdout);
  assert.deepEqual(good, { file: "good.json", valid: true, errors: [] });
  const { code, pointer, line, column } = bad.errors[0];
  assert.deepEqual(
    [bad.file, bad.valid, code, pointer, line, column],
    ["bad.json", false, "MIN_LENGTH", "/name", 2, 19],
  );
  assert.match(none.error, /cannot read none\.json/);
  const [fault] = records(run("validate --json broken.json good.json").stdout)[0].faults;
  assert.deepEqual([fault.file, fault.location, fault.line, fault.column], ["broken.json", "#/type", 2, 10]);
});

test("a long line is cut around the error", (t) => {
  const json = `{"a":"${"é".repeat(100_000)}","name":5,"b":"${"é".repeat(1000)}"}`;
  const [head, excerpt, marker] = project(t, files).run("validate s.json", json).stdout.split("\n");
  assert.match(head, /^<stdin>:1:100016: error/);
  assert.match(excerpt, /^ {3}1 \| …é+","name":5,"b":"é+…$/);
  assert.equal(excerpt[marker.indexOf("^")], "5");
});

test("control characters never reach the terminal", (t) => {
  const name = "a\x1b[2J\u009b\u202e";
  const { run } = project(t, {
    "s.json": { additionalProperties: false, errorMessage: name },
    "dead.json": { $ref: `${name}x` },
    [name]: { [name]: 1 },
    raw: `"${name}"`,
  });
  for (const args of [`s.json ${name} raw ${name}x`, `s.json --json ${name} raw`, "dead.json raw", `--${name}`]) {
    const { stdout, stderr } = run(`validate ${args}`);
    assert.match(stdout + stderr, /\\u001b|%1B/);
    assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  }
  assert.equal(records(run(`validate s.json --json ${name}`).stdout)[0].file, name);
});

test("colour and progress are for terminals", (t) => {
  const { folder, run } = project(t, files);
  const terminal = (command, env) =>
    spawnSync("script", ["-qec", command, "/dev/null"], {
      cwd: folder,
      encoding: "utf8",
      env: { PATH: process.env.PATH, TERM: "xterm", ...env },
    }).stdout;
  const validate = `'${process.execPath}' '${cli}' validate s.json`;
  const red = "\x1b[1;31merror:";
  assert.ok(terminal(`${validate} bad.json`).includes(red));
  assert.ok(!terminal(`${validate} bad.json`, { NO_COLOR: "1" }).includes("\x1b"));
  assert.ok(run("validate s.json bad.json --color always").stdout.includes(red));
  assert.match(terminal(validate), /needs files, a pipe/);
  assert.match(terminal(`${validate} --jsonl bad.json`), /bad\.json: 100%, 3 documents, 3 invalid/);
});

test("JSON Lines errors have the file's line numbers", (t) => {
  const { run } = project(t, { ...files, "d.jsonl": '{"name":"ab"}\n\n{"name":1}\n{oops\n{"name":"cd"}' });
  const { status, stdout } = run("validate s.json d.jsonl");
  assert.equal(status, 1);
  assert.deepEqual(stdout.match(/^d\.jsonl:\S*/gm), ["d.jsonl:3:9:", "d.jsonl:4:2:", "d.jsonl:"]);
  assert.match(stdout, /invalid \(2 of 4 documents\)/);
  assert.doesNotMatch(stdout, /line 1\b/);
  const lines = records(run("validate s.json d.jsonl --json").stdout);
  assert.deepEqual(
    lines.map(({ line, valid }) => `${line} ${valid}`),
    ["1 true", "3 false", "4 false", "5 true"],
  );
});

test("JSON Lines stream: answers come before the end, and memory does not follow the input", async (t) => {
  const { folder } = project(t, {
    ...files,
    "peak.mjs": 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));',
  });
  async function peakKiB(blocks) {
    const args = ["--import", "./peak.mjs", cli, "validate", "s.json", "--jsonl", "--max-bytes", "2000"];
    const child = spawn(process.execPath, args, { cwd: folder });
    child.stdin.write('{"name":1}\n');
    assert.match(String(await once(child.stdout, "data")), /^<stdin>:1:9: error/);
    const [stdout, stderr] = [child.stdout.toArray(), child.stderr.toArray()];
    // Many lines, and then one line as long as all of them.
    for (const block of [`{"name":"${"a".repeat(1000)}"}\n`.repeat(1000), "1".repeat(1_000_000)]) {
      for (let count = 0; count < blocks; count++) if (!child.stdin.write(block)) await once(child.stdin, "drain");
    }
    child.stdin.end('\n{"name":"ab"}');
    assert.match((await stdout).join(""), new RegExp(`LIMIT_EXCEEDED.*2 of ${blocks * 1000 + 3} documents`, "s"));
    return Number((await stderr).join(""));
  }
  const growth = (await peakKiB(250)) - (await peakKiB(50));
  assert.ok(growth < 100 * 1024, `grew by ${growth} KiB`);
});

test("a reader that leaves early ends the run quietly", async (t) => {
  const { folder } = project(t, { ...files, "d.jsonl": "{}\n".repeat(50_000) });
  const child = spawn(process.execPath, [cli, "validate", "s.json", "d.jsonl"], { cwd: folder });
  const stderr = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  assert.deepEqual([(await once(child, "exit"))[0], await stderr], [1, []]);
});

test("a schema that has members and checks nothing is refused", (t) => {
  const { run } = project(t, {
    "a.json": {
      name: "api",
      port: 80,
      title: "An API",
      format: "json",
      properties: { log: { properties: { a: {} } } },
    },
    "b.yaml": "name: web\n",
    "defs.json": { $defs: { A: { type: "string" } } },
    "empty.json": {},
    "true.json": "true",
    "names.json": { maxProperties: 9 },
  });
  for (const schema of ["a.json", "b.yaml"]) {
    const { status, stdout, stderr } = run(`validate ${schema} empty.json`);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^wasmschema: \S+ checks nothing.*the schema comes first/m);
  }
  assert.match(run("validate defs.json a.json").stderr, /checks nothing.*give defs\.json#\/\$defs\/NAME/);
  for (const schema of ["empty.json", "true.json", "names.json"])
    assert.equal(run(`validate ${schema} a.json`).status, 0);
});

test("a large schema's warnings take a few lines, and check lists them all", (t) => {
  const properties = Array.from({ length: 260 }, (_, n) => [`p${n}`, n % 2 ? { format: `f${n}` } : { min: n }]);
  const { run } = project(t, {
    "s.json": { type: "object", properties: Object.fromEntries(properties) },
    "d.json": {},
  });
  for (const command of ["validate s.json d.json --quiet", "build s.json -o out"]) {
    const { status, stderr } = run(command);
    assert.equal(status, 0);
    assert.match(stderr, /^(?:s\.json:.* warning: .*\n){2}wasmschema: 260 warnings in all; "wasmschema check".*\n$/);
  }
  assert.equal(records(run("check s.json --json").stdout)[0].warnings.length, 260);
});

test("much input gets the same answers as a little, also where no module can be built", (t) => {
  const lines = `${`"SKU-aa${" ".repeat(4000)}"\n`.repeat(4500)}"SKU-ab"\n"aa"\n{\n`;
  const { run } = project(t, {
    "d.jsonl": lines,
    "plain.json": { format: "sku", pattern: "aa" },
    "backreference.json": { format: "sku", pattern: "^(?:SKU-)?(a)\\1" },
    "callbacks.js": 'export const formats = { sku: (text) => text.startsWith("SKU-") };',
  });
  for (const args of ["plain.json d.jsonl", "backreference.json d.jsonl --trust-patterns"]) {
    const answers = records(run(`validate ${args} --callbacks callbacks.js --json --quiet`).stdout);
    assert.deepEqual(
      answers.map(({ line, errors }) => `${line} ${errors[0].code}`),
      ["4501 PATTERN", "4502 INVALID_FORMAT", "4503 INVALID_JSON"],
    );
  }
});

test("an array past --max-bytes is read item by item, from a file or a pipe", (t) => {
  const rows = Array.from({ length: 30_000 }, () => '{"id":9007199254740993}');
  const [good, bad] = [rows, rows.with(20_000, '{"id":"é"}')].map((items) => `[\n${items.join(",\n")}\n]`);
  const schema = { items: { properties: { id: { type: "integer" } } } };
  const { run } = project(t, { "s.json": schema, "unique.json": { uniqueItems: true }, "good.json": good });
  assert.equal(run("validate s.json good.json --max-bytes 1000").stdout, "good.json: valid (30000 items)\n");
  const { status, stdout } = run("validate s.json --max-bytes 1000", bad);
  assert.equal(status, 1);
  assert.match(stdout, /^<stdin>:20002:7: .*\/20000\/id.*\{"id":"é"\}.*1 error, after 20000 items/s);
  assert.match(run("validate s.json --max-bytes 1000", good.slice(0, -2)).stdout, /line 30001, column 24/);
  assert.match(run("validate unique.json --max-bytes 20", "[1,2,3,4,5,6,7,8,9,10,11]").stdout, /needs every item/);
});
