import { cpSync, linkSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import test from "ava";
import { UsageError } from "../src/system/usage.ts";
import { writeAll } from "../src/system/write.ts";
import { LAUNCHER, node, penstock, ROOT, scratch, start, writeFiles } from "./support/cli.js";

const MAIN = 'import { word } from "./lib.js";\nconsole.log(word);\n';
const SOURCES = { "src/main.js": MAIN, "src/lib.js": 'export const word = "one";\n', "penstock.json": "{}" };

const reader = (folder) => (name) => readFileSync(join(folder, name), "utf8");

test("a module comes with its types and a map whose sources lead to the files", async (t) => {
  const cwd = scratch(t, SOURCES);
  const read = reader(cwd);
  const result = await penstock(["build", join(cwd, "src/main.js"), "-o", "out/my #1.mjs", "--target", "module"], {
    cwd,
  });
  t.deepEqual(result, { status: 0, stdout: "", stderr: "" });
  t.deepEqual(readdirSync(join(cwd, "out")).sort(), ["my #1.d.mts", "my #1.mjs", "my #1.mjs.map"]);
  t.true(read("out/my #1.mjs").endsWith("\n//# sourceMappingURL=my%20%231.mjs.map\n"));
  const map = JSON.parse(read("out/my #1.mjs.map"));
  t.is(map.file, "my #1.mjs");
  t.deepEqual(map.sources.sort(), ["../src/lib.js", "../src/main.js"]);
  t.false(read("out/my #1.mjs").includes(cwd));
});

test("a program outside the working directory is built without its path, and reported with it", async (t) => {
  const [cwd, other] = [scratch(t), scratch(t, { "a.js": "console.log(1);", "bad.js": "let = ;" })];
  await penstock(["build", join(other, "a.js"), "-o", join(other, "a.out.js")], { cwd });
  t.notRegex(reader(other)("a.out.js") + reader(other)("a.out.js.map"), /penstock-\w{6}\//);

  const before = reader(other)("a.out.js");
  const { status, stderr } = await penstock(["build", join(other, "bad.js"), "-o", join(other, "a.out.js")], { cwd });
  t.is(status, 1);
  t.true(stderr.startsWith(`${other}/bad.js:1:`) && stderr.includes("> 1 | let = ;"));
  t.is(reader(other)("a.out.js"), before);
});

test("a build overwrites neither its program, nor an import, nor the policy", async (t) => {
  const cwd = scratch(t, SOURCES);
  symlinkSync("penstock.json", join(cwd, "out.js.map"));
  for (const out of ["src/main.js", "src/lib.js", "out.js"]) {
    const { status, stderr } = await penstock(["build", "src/main.js", "-o", out], { cwd });
    t.is(status, 2);
    t.regex(stderr, /would overwrite/);
  }
  for (const [name, text] of Object.entries(SOURCES)) t.is(reader(cwd)(name), text);
});

test("no other name for a source gets past the guard", (t) => {
  const cwd = scratch(t, SOURCES);
  const source = join(cwd, "src/main.js");
  symlinkSync("src", join(cwd, "folder"));
  symlinkSync(source, join(cwd, "soft.js"));
  linkSync(source, join(cwd, "hard.js"));
  for (const name of ["folder/main.js", "soft.js", "hard.js", "missing/../src/main.js"]) {
    t.throws(() => writeAll([{ path: `${cwd}/${name}`, text: "" }], [source]), { instanceOf: UsageError });
  }
  t.is(readFileSync(source, "utf8"), MAIN);
});

test("when one file cannot be written, none is, and nothing is left behind", (t) => {
  const cwd = scratch(t, { "old.js": "old", plain: "" });
  mkdirSync(join(cwd, "folder"));
  for (const second of ["folder", "plain/inside.js"]) {
    const files = ["old.js", second].map((name) => ({ path: join(cwd, name), text: "new" }));
    t.throws(() => writeAll(files, []), { instanceOf: UsageError, message: /^Cannot write/ });
  }
  t.deepEqual(readdirSync(cwd).sort(), ["folder", "old.js", "plain"]);
  t.is(reader(cwd)("old.js"), "old");
});

test("--watch follows imports and the policy, and outlives errors", async (t) => {
  const cwd = scratch(t, { "src/main.js": MAIN });
  const child = start(process.execPath, [LAUNCHER, "build", "src/main.js", "-o", "out.js", "--watch"], { cwd });
  t.teardown(() => child.kill());
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  const outcome = async () => {
    const { done, value } = await lines.next();
    return done ? "ended" : (/^penstock: Wrote (\S+)\. Watching/.exec(value)?.[1] ?? outcome());
  };
  const save = (name, text) => {
    writeFiles(cwd, { saving: text });
    renameSync(join(cwd, "saving"), join(cwd, name));
    return outcome();
  };
  t.is(await outcome(), "nothing");
  t.is(await save("src/lib.js", 'export const word = "first word";'), "out.js");
  t.is(await save("penstock.json", "{"), "nothing");
  t.regex(reader(cwd)("out.js"), /first word/);
  t.is(await save("penstock.json", "{}"), "out.js");
  t.is(await save("src/lib.js", 'export const word = "second word";'), "out.js");
  t.regex(reader(cwd)("out.js"), /second word/);
});

const PAYROLL = join(ROOT, "examples/payroll");
const PAYSLIPS = [
  "[secret] { id: 'E-101', gross: 5100, tax: 905, net: 3940 }",
  "[secret] { id: 'E-102', gross: 3200, tax: 421, net: 2683 }",
  "[secret] { id: 'E-103', gross: 3750, tax: 550, net: 3200 }",
  "[public] Payslips for March have been sent.",
];

for (const [file, status, lines, message] of [
  ["secure.js", 0, [...PAYSLIPS, "[public] Invited to the pension seminar: E-101, E-102"], /^$/],
  ["leaky.js", 3, PAYSLIPS, /^leaky\.js:15:1: error\[stopped-output\]: [^]*leaky\.js:11:/],
]) {
  test(`payroll's ${file} does the same when run, and when built and alone under plain node`, async (t) => {
    const cwd = scratch(t);
    cpSync(join(PAYROLL, "staff.json"), join(cwd, "staff.json"));
    await penstock(["build", file, "-o", join(cwd, "payroll.js")], { cwd: PAYROLL });
    for (const result of [
      await penstock(["run", file, "--inputs", "staff.json"], { cwd: PAYROLL }),
      await node(["payroll.js", "--inputs", "staff.json"], { cwd }),
    ]) {
      t.like(result, { status, stdout: `${lines.join("\n")}\n` });
      t.regex(result.stderr, message);
    }
  });
}

test("--self-check builds assertions in, and the program prints the same", async (t) => {
  const cwd = scratch(t, SOURCES);
  await penstock(["build", "src/main.js", "-o", "out.js", "--self-check"], { cwd });
  t.regex(reader(cwd)("out.js"), /new SelfCheck\(/);
  t.like(await node(["out.js"], { cwd }), { status: 0, stdout: "one\n" });
  t.like(await penstock(["run", "src/main.js", "--self-check"], { cwd }), { status: 0, stdout: "one\n" });
});
