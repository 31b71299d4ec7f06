// The command's glTF, read by Khronos' validator. No browser takes part.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import validator from "gltf-validator";
import { koch, scratch } from "./support";

for (const words of [
  "lily -s 12cm",
  "bush -n 4",
  "menger -n 1",
  "snowflake -n 2 -s 80mm --thickness 3mm",
])
  test(`${words} is valid glTF`, async () => {
    const path = join(scratch, "mesh.glb");
    koch(...words.split(" "), "-o", path);
    const { issues, info } = await validator.validateBytes(new Uint8Array(readFileSync(path)));
    assert.deepEqual(issues.messages, []);
    assert.ok(info.totalTriangleCount >= 100);
  });
