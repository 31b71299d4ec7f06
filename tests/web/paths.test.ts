// How the npm package's command reads the paths of Windows.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { devicePath, isWithinRoot, pathsOfArgument, systemPath } from "../../src/web/npm/paths";

test("backslashes become slashes on Windows, and nowhere else", () => {
  assert.deepEqual(pathsOfArgument("C:\\My Work\\a.koch", true, true), ["C:/My Work/a.koch"]);
  assert.deepEqual(pathsOfArgument("\\\\?\\C:\\a.koch", true, true), ["C:/a.koch"]);
  assert.deepEqual(pathsOfArgument("\\\\school\\maths\\a", true, true), ["//school/maths/a"]);
  assert.deepEqual(pathsOfArgument("a\\*.koch", true, false), ["a\\*.koch"]);
});

test("a script may name a file by its drive or its server", () => {
  assert.equal(systemPath("C:/work/D:\\parts\\leaf.koch", true), "D:\\parts\\leaf.koch");
  assert.equal(systemPath("C:/work/\\\\school\\leaf.koch", true), "\\\\school\\leaf.koch");
  assert.equal(systemPath("C:/work/parts\\leaf.koch", true), "C:/work/parts\\leaf.koch");
  assert.equal(systemPath("work/D:/leaf.koch", false), "work/D:/leaf.koch");
});

test("drives, servers and devices are known for what they are", () => {
  const roots = ["C:", "/", "//school", "//school/maths", "C:/a", "//school/maths/a"];
  assert.deepEqual(
    roots.map((path) => isWithinRoot(path, true)),
    [true, true, true, true, false, false],
  );
  assert.equal(devicePath("COM3", true), "\\\\.\\COM3");
  assert.equal(devicePath("com3.svg", true), undefined);
});

test("wildcards in operands are expanded, whatever the case", (context) => {
  const root = mkdtempSync(`${tmpdir()}/koch-`);
  context.after(() => rmSync(root, { recursive: true }));
  for (const name of ["bob (2)", "Ann", ".hidden"]) mkdirSync(`${root}/${name}`);
  writeFileSync(`${root}/Ann/1.KOCH`, "");
  const found = (pattern, isOperand = true) =>
    pathsOfArgument(`${root}\\${pattern}`, isOperand, true).map((path) => path.slice(root.length));
  assert.deepEqual(found("*"), ["/Ann", "/bob (2)"]);
  assert.deepEqual(found("* (?)"), ["/bob (2)"]);
  assert.deepEqual(found("*\\*.koch"), ["/Ann/1.KOCH"]);
  assert.deepEqual(found("x*"), ["/x*"]);
  assert.deepEqual(found("*", false), ["/*"]);
});
