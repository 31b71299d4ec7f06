// Bundles TypeScript with the libraries that it uses, and remembers them for their licences.

import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";

function licenceOf(library: string): string {
  const name = readdirSync(library).find((file) => /^licen[cs]e/i.test(file)) ?? "LICENSE";
  return readFileSync(join(library, name), "utf8");
}

export class Bundler {
  private readonly packages: string;
  private readonly used: Set<string> = new Set();

  /** The folder holds node_modules and koch.wasm. */
  constructor(private readonly folder: string) {
    this.packages = resolve(folder, "node_modules");
  }

  bundle(source: string, options: BuildOptions = {}): string {
    const { outputFiles, metafile } = buildSync({
      entryPoints: [source],
      bundle: true,
      minify: true,
      target: ["es2022", "safari16.4"],
      nodePaths: [this.packages],
      tsconfigRaw: {},
      ...options,
      write: false,
      metafile: true,
    });
    for (const input of Object.keys(metafile.inputs))
      this.used.add(/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? "");
    return outputFiles[0]?.text ?? "";
  }

  /** Returns the WebAssembly, gzipped and in base64. */
  packedEngine(): string {
    return gzipSync(readFileSync(join(this.folder, "koch.wasm")), { level: 9 }).toString("base64");
  }

  /** A bundle is a copy of the font and of these libraries, so it carries their licences. */
  licences(): string {
    const texts = [...this.used]
      .filter(Boolean)
      .sort()
      .map((name) => `${name}\n\n${licenceOf(join(this.packages, name))}`);
    return [readFileSync("packaging/font-licence.txt", "utf8"), ...texts].join("\n\n");
  }
}
