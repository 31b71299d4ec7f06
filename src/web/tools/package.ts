// package FOLDER VERSION: fills FOLDER/package with the npm package, from the sources and
// FOLDER/koch.wasm. The Makefile adds the types.

import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildOptions } from "esbuild";
import { Bundler } from "./bundler";

const [folder = "build/web", version] = process.argv.slice(2);
const bundler: Bundler = new Bundler(folder);
const root: string = join(folder, "package");

function addProgram(name: string, options: BuildOptions): void {
  const text = bundler.bundle(`src/web/npm/${name}.ts`, {
    format: "esm",
    minify: false,
    external: ["./engine.js"],
    ...options,
  });
  // esbuild heads each part with its path on this machine.
  writeFileSync(join(root, `${name}.js`), text.replaceAll(/^\/\/ .*node_modules\//gm, "// "));
}

const manifest = {
  name: "koch",
  version,
  description: "Draws and measures L-systems and fractal curves",
  private: true,
  type: "module",
  types: "./index.d.ts",
  exports: { ".": { types: "./index.d.ts", default: "./index.js" } },
  bin: { koch: "command.js" },
  engines: { node: ">=18" },
  sideEffects: false,
};

mkdirSync(root, { recursive: true });
addProgram("index", {});
addProgram("command", { platform: "node" });
// pngjs is written for CommonJS, and so needs `require`.
addProgram("command_worker", {
  platform: "node",
  banner: {
    js: 'import { createRequire as requireAt } from "node:module";\nconst require = requireAt(import.meta.url);',
  },
});
writeFileSync(join(root, "engine.js"), `export const ENGINE = "${bundler.packedEngine()}";\n`);
writeFileSync(join(root, "package.json"), `${JSON.stringify(manifest, undefined, 2)}\n`);
writeFileSync(join(root, "third-party-notices.txt"), bundler.licences());
copyFileSync("src/web/npm/README.md", join(root, "README.md"));
