// The engine marks zips as the command does. No browser takes part.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { PlaygroundHost } from "../../src/web/ui/playground_host";
import { BUILD, scratch } from "./support";

const folder = mkdtempSync(join(scratch, "zips-"));
const inFolder = (program, ...words) =>
  execFileSync(program, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
inFolder("python3", resolve("tests/tools/class_zips.py"));
inFolder("unzip", "-q", "moodle.zip", "-d", "unzipped");
inFolder("zip", "-qr", "-fz", "course.zip", "course");

const engine = new WebAssembly.Module(readFileSync(join(BUILD, "web/koch.wasm")));
const files = Object.fromEntries(
  readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => [path, new Uint8Array(readFileSync(join(folder, path)))]),
);

for (const operands of [
  "course moodle.zip",
  "course unzipped",
  "course.zip canvas.zip",
  "course mac.zip",
  "course windows.zip",
  "course odd",
])
  test(`the engine agrees with the command on mark ${operands}`, () => {
    const words = ["mark", ...operands.split(" "), "--json"];
    let written = "";
    const host = new PlaygroundHost(engine, (event) => {
      if (event.type === "file") written = new TextDecoder().decode(event.bytes);
    });
    assert.equal(host.run({ words: ["koch", ...words], files }), 0);
    assert.deepEqual(JSON.parse(written), JSON.parse(inFolder(join(BUILD, "koch"), ...words)));
  });
