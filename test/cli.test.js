import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import test from "ava";
import { LAUNCHER, node, penstock, ROOT, scratch, start } from "./support/cli.js";

const program = (...lines) => ['import { input, output } from "penstock";', ...lines].join("\n");

const PROVED = program('output("secret", input("pin"));');
const MONITORED = program("let big = false;", 'if (input("pin") > 5) big = true;', 'output("public", big);');
const REJECTED = program("/** @label secret */", 'const pin = input("pin");', 'output("public", pin);');
const SECRET_PIN = '{ "inputs": { "pin": "secret" } }';

test("--version and --help work", async (t) => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  t.deepEqual(await penstock(["--version"]), { status: 0, stdout: `${version}\n`, stderr: "" });
  t.regex((await penstock(["--help"])).stdout, /Examples:\n {2}penstock run [^]*Exit status/);
});

for (const [args, message] of [
  [[], /Name a command/],
  [["chek", "a.js"], /Did you mean check\?/],
  [["run", "a.js", "--observe", "public"], /Unknown argument: observe/],
  [["run", "a.js", "--policy", "p", "--policy", "q"], /--policy is given more than once/],
  [["run", "a.js", "--no-policy"], /--policy needs a value/],
  [["check", "a.js", "--strict=yes"], /--strict takes no value\.\n.*--help.*\n$/],
  [["check", "a.js", "--", "b.js"], /no "--" separator/],
  [["build", "a.js", "-o", "b.js", "--target", "script", "--global-name", "a-b"], /not a valid JavaScript variable/],
  [["run", "missing.js"], /Cannot read missing\.js: no such file/],
  [["run", "."], /it is a folder/],
  [["run", "a.py"], /ends in \.js, .* or \.while/],
  [["run", "a.js", "--policy", "missing.json"], /Cannot read missing\.json/],
  [["run", "a.js"], /a\.js:2:\d+: error\[missing-input\]: .*pin/],
  [["run", "imports.js"], /Cannot read legacy\.js\. Line 2 .* legacy code page/],
]) {
  test(`wrong usage gets a message and status 2: ${args.join(" ")}`, async (t) => {
    const legacy = Buffer.from('\nexport const café = "é";', "latin1");
    const cwd = scratch(t, { "a.js": PROVED, "a.py": "", "imports.js": 'import "./legacy.js";', "legacy.js": legacy });
    const { status, stdout, stderr } = await penstock(args, { cwd });
    t.deepEqual([status, stdout], [2, ""]);
    t.regex(stderr, message);
    t.notRegex(stderr, /^\s+at /m);
  });
}

test("run --json reports each way of ending, with its exit status", async (t) => {
  const cwd = scratch(t, {
    "done.js": PROVED,
    "abort.js": MONITORED,
    "reject.js": REJECTED,
    "error.js": 'throw new Error("no");',
  });
  const run = async (file) => {
    const { status, stdout } = await penstock(["run", "--input", "pin=7", "--label", "pin=secret", file, "--json"], {
      cwd,
    });
    return { exit: status, ...JSON.parse(stdout) };
  };
  t.deepEqual(await run("done.js"), { exit: 0, status: "done", outputs: [{ label: "secret", value: 7 }] });
  t.like(await run("reject.js"), { exit: 1, status: "reject", error: { file: "reject.js", line: 4 } });
  t.like(await run("missing.js"), { exit: 2, status: "error", error: { code: "usage" } });
  t.like(await run("abort.js"), { exit: 3, status: "abort", error: { file: "abort.js", line: 4, column: 1 } });
  t.like(await run("error.js"), { exit: 4, status: "error", error: { file: "error.js", line: 1 } });
});

test("run and a built script wait for the program, and end as it does", async (t) => {
  const cwd = scratch(t, {
    "penstock.json": '{ "host": { "get": { "async": true } } }',
    "host.mjs": 'export const get = (key) => new Promise((resolve) => key !== "never" && setTimeout(resolve, 1, key));',
    "a.js": `import { host, input, output } from "penstock";
      const ticking = setInterval(() => {}, 1e9);
      output("secret", "asking");
      const key = await host.get(input("key"));
      if (key === "fail") throw new Error("no");
      output("public", input("pin"));
      clearInterval(ticking);`,
  });
  const endingOf = ({ status, stdout }) => {
    const { outputs, error } = JSON.parse(stdout);
    return [status, error?.code, outputs.map(({ value }) => value)];
  };
  const flags = (key, ...more) => ["--json", "--host=host.mjs", `--input=key=${key}`, "--input=pin=7", ...more];
  const stopped = await penstock(["run", "a.js", ...flags("a", "--label=pin=secret", "--hold")], { cwd });
  t.deepEqual(endingOf(stopped), [3, "stopped-output", []]);

  await penstock(["build", "a.js", "-o", "out.cjs"], { cwd });
  const built = async (...args) => endingOf(await node(["out.cjs", ...flags(...args)], { cwd }));
  t.deepEqual(await built("a", "--observer=public"), [0, undefined, [7]]);
  t.deepEqual(await built("fail"), [4, "uncaught", ["asking"]]);
  t.deepEqual(await built("never"), [4, "unsettled", ["asking"]]);
});

test("the policy is the nearest from the working directory, never the one beside the program", async (t) => {
  const root = scratch(t, {
    "penstock.json": SECRET_PIN,
    "work/vendor/a.js": MONITORED,
    "work/vendor/penstock.json": '{ "inputs": { "pin": "public" } }',
  });
  const run = (...flags) => penstock(["run", "vendor/a.js", "--input", "pin=7", ...flags], { cwd: join(root, "work") });
  const found = await run();
  t.like(found, { stdout: "" });
  t.regex(found.stderr, /vendor\/penstock\.json is not used[^]*vendor\/a\.js:4:1/);
  t.deepEqual(await run("--policy", "vendor/penstock.json"), { status: 0, stdout: "[public] true\n", stderr: "" });

  symlinkSync("nowhere", join(root, "work/penstock.json"));
  t.like(await run(), { status: 2, stdout: "" });
});

test("a bad policy is status 2 with a frame, and does not concern a .while file", async (t) => {
  const cwd = scratch(t, { "a.js": PROVED, "a.while": "output(L, 1)", "penstock.json": '{\n  "consol": "public"\n}' });
  const { status, stderr } = await penstock(["run", "a.js"], { cwd, env: { FORCE_COLOR: "1", NO_COLOR: "1" } });
  t.is(status, 2);
  t.regex(
    stderr,
    /^penstock\.json:2:3: error\[policy-unknown-key\]: [^]*> 2 \| {3}"consol"[^]*Did you mean "console"\?/,
  );
  t.true((await penstock(["check", "a.js"], { cwd, env: { FORCE_COLOR: "1" } })).stderr.includes("\x1b["));
  t.like(await penstock(["run", "a.while"], { cwd }), { status: 0, stdout: "[L] 1\n" });
});

test("files are read as people save them", async (t) => {
  const crlf = (source) => `\uFEFF${source.replaceAll("\n", "\r\n")}`;
  const source = program(
    'import { é } from "./mé too.js";',
    'output("secret", é + input("naïve") + input("__proto__"));',
  );
  const cwd = scratch(t, {
    "my dossier/NÉ.JS": Buffer.from(crlf(`#!/usr/bin/env penstock\n${source}`), "utf16le"),
    "my dossier/mé too.js": crlf("export const é = `é\n`;"),
    "penstock.json": Buffer.from(
      crlf('// é\n{ "inputs": { "naïve": "secret", "__proto__": "?", }, }'),
      "utf16le",
    ).swap16(),
  });
  const input = Buffer.from(crlf('{ "naïve": "ï",\n"__proto__": "!" }'), "utf16le");
  const result = await penstock(["run", "my dossier/NÉ.JS", "--inputs", "-"], { cwd, input });
  t.deepEqual(result, { status: 0, stdout: "[secret] é\nï!\n", stderr: "" });
});

test("long output is whole, and a closed pipe ends an endless run quietly", async (t) => {
  const cwd = scratch(t, {
    "a.js": program('for (let i = 1; i <= input("n"); i++) output("public", "x".repeat(999));'),
  });
  t.is((await penstock(["run", "a.js", "--input", "n=3000"], { cwd })).stdout.length, 3000 * 1009);

  const child = start(process.execPath, [LAUNCHER, "run", "a.js", "--input", "n=1e15"], { cwd });
  t.teardown(() => child.kill());
  child.stdout.once("data", () => child.stdout.destroy());
  t.deepEqual(await Promise.all([text(child.stderr), once(child, "close")]), ["", [0, null]]);
});

const FOLDER = {
  "rules/a proved.js": PROVED,
  "rules/deep/monitored.mjs": MONITORED,
  "rules/z.while": "output(L, 1)",
  "rules/node_modules/skipped.js": "(",
  "rules/.hidden/skipped.js": "(",
  "rules/skipped.out.js": "(",
  "rejected.js": REJECTED,
};

test("check gives each program one verdict, and --strict needs a proof", async (t) => {
  const cwd = scratch(t, FOLDER);
  const stdout = [
    "rules/a proved.js: proved safe",
    "rules/deep/monitored.mjs: monitored with 1 check left",
    "rules/z.while: proved safe",
    "",
  ].join("\n");
  t.like(await penstock(["check", "rules", "./rules/z.while"], { cwd }), { status: 0, stdout });
  t.like(await penstock(["check", "--strict", "rules"], { cwd }), { status: 1, stdout });
});

test("check --json carries on past a file that it cannot read", async (t) => {
  const { status, stdout } = await penstock(["check", "missing.js", "rejected.js", "--json"], {
    cwd: scratch(t, FOLDER),
  });
  t.is(status, 2);
  t.like(JSON.parse(stdout), {
    files: [{ file: "rejected.js", verdict: "rejected", diagnostics: [{ kind: "flow", line: 4 }] }],
    problems: [{ message: "Cannot read missing.js: no such file or directory." }],
  });
});

test("check writes SARIF with rules, places and the path of a leak", async (t) => {
  const cwd = scratch(t, { "a b.js": MONITORED, "rejected.js": REJECTED, "penstock.json": SECRET_PIN });
  const { status, stdout } = await penstock(["check", ".", "--strict", "--format", "sarif"], { cwd });
  const { version, runs } = JSON.parse(stdout);
  const [{ tool, results }] = runs;
  const place = ({ physicalLocation: { artifactLocation, region } }) => `${artifactLocation.uri}:${region.startLine}`;
  t.deepEqual([status, version], [1, "2.1.0"]);
  t.deepEqual(
    results.map(({ level, locations }) => `${level} ${place(locations[0])}`),
    ["warning a%20b.js:4", "error a%20b.js:1", "error rejected.js:4"],
  );
  for (const { ruleId, ruleIndex, level } of results) {
    t.like(tool.driver.rules[ruleIndex], { id: ruleId, defaultConfiguration: { level } });
  }
  t.is(place(results[0].codeFlows[0].threadFlows[0].locations[0].location), "a%20b.js:3");
});
