// Calls libkoch in the WebAssembly. Each run has a program of its own, which is freed at its end.

import { Host } from "../ui/host";
import type { Bytes } from "../ui/protocol";
import { encode } from "../ui/text";
import type { Mark, Message, Module, Pixels, Settings } from "./index";

/** The functions of koch.h that are used, and those of engine/callbacks.c. */
interface LibraryExports {
  koch_version(): number;
  koch_new(): number;
  koch_free(program: number): void;
  koch_compile(program: number, name: number, text: number, length: number): number;
  koch_check(program: number): number;
  koch_set_let(program: number, name: number, value: number): number;
  koch_set_option(program: number, name: number, value: number): number;
  koch_render(program: number, format: number, result: number): number;
  koch_render_pixels(program: number, result: number): number;
  koch_measure_json(program: number, result: number): number;
  koch_free_bytes(bytes: number): void;
  listen(program: number): void;
  walk_marks(program: number): number;
  walk_modules(program: number): number;
}

export interface Outcome<T> {
  /** This is a KochStatus. Unless it is 0, there is no result. */
  status: number;
  messages: Message[];
  result?: T;
}

const SEVERITIES = ["error", "warning", "note"] as const;
const MARK_TYPES = ["line", "polygon", "dot"] as const;
const SETTINGS: readonly string[] = [
  "order",
  "seed",
  "lets",
  "size",
  "options",
  "name",
  "files",
  "onMessage",
];
// This has room for a KochBytes or a KochPixels.
const RESULT_SIZE = 12;

class Refusal {
  constructor(readonly status: number) {}
}

function requireOk(status: number): void {
  if (status !== 0) throw new Refusal(status);
}

function cssColour(colour: number): string {
  const digits = (colour >>> 0).toString(16).padStart(8, "0");
  return `#${digits.endsWith("ff") ? digits.slice(0, 6) : digits}`;
}

/** Resolves "." and "..", so that two spellings of a path are one. */
function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

function checkArguments(script: unknown, settings: Settings): void {
  if (typeof script !== "string") throw new TypeError("koch: a script must be a string");
  if (typeof settings !== "object") throw new TypeError("koch: the settings must be an object");
  const unknown = Object.keys(settings).find((key) => !SETTINGS.includes(key));
  if (unknown)
    throw new TypeError(`koch: there is no setting '${unknown}', only ${SETTINGS.join(", ")}`);
}

export class Library {
  private host: Host<LibraryExports>;
  // These belong to the run in progress.
  private program = 0;
  private files: NonNullable<Settings["files"]> = {};
  private messages: Message[] = [];
  private walkedMarks: Mark[] = [];
  private walkedModules: Module[] = [];

  constructor(private readonly engine: WebAssembly.Module) {
    this.host = this.start();
  }

  get version(): string {
    return this.host.string(this.host.wasm.koch_version());
  }

  /** Compiles the script, and then calls `ask`, which may use one of the methods below. */
  run<T>(script: string, settings: Settings, ask: () => T): Outcome<T> {
    checkArguments(script, settings);
    const messages: Message[] = [];
    const outcome: Outcome<T> = { status: 0, messages };
    this.messages = messages;
    this.files = settings.files ?? {};
    try {
      this.compile(script, settings);
      outcome.result = ask();
    } catch (error) {
      if (!(error instanceof Refusal)) {
        // The engine was stopped in the middle of its work, so it cannot be used again.
        this.host = this.start();
        throw error;
      }
      outcome.status = error.status;
    }
    this.host.wasm.koch_free(this.program);
    this.host.release();
    if (this.host.isBloated) this.host = this.start();
    for (const message of messages) settings.onMessage?.(message);
    return outcome;
  }

  check(): void {
    requireOk(this.host.wasm.koch_check(this.program));
  }

  render(format: string): Bytes {
    const name = this.host.hold(format);
    return this.bytesFrom((result) => this.host.wasm.koch_render(this.program, name, result));
  }

  measure(): Bytes {
    return this.bytesFrom((result) => this.host.wasm.koch_measure_json(this.program, result));
  }

  pixels(): Pixels {
    const [bytes = 0, width = 0, height = 0] = this.resultOf((result) =>
      this.host.wasm.koch_render_pixels(this.program, result),
    );
    return {
      width,
      height,
      data: new Uint8ClampedArray(this.take(bytes, 4 * width * height).buffer),
    };
  }

  marks(): Mark[] {
    this.walkedMarks = [];
    requireOk(this.host.wasm.walk_marks(this.program));
    return this.walkedMarks.splice(0);
  }

  modules(): Module[] {
    this.walkedModules = [];
    requireOk(this.host.wasm.walk_modules(this.program));
    return this.walkedModules.splice(0);
  }

  private start(): Host<LibraryExports> {
    return new Host(this.engine, {
      message: this.takeMessage.bind(this),
      file: this.giveFile.bind(this),
      mark: this.takeMark.bind(this),
      module: (symbol: number, values: number, count: number): void => {
        this.walkedModules.push({
          symbol: this.host.string(symbol),
          arguments: this.numbers(values, count),
        });
      },
    });
  }

  private compile(script: string, { order, seed, size, lets, options, name }: Settings): void {
    const { host } = this;
    this.program = host.wasm.koch_new();
    host.wasm.listen(this.program);
    const named = { order, seed, size: Array.isArray(size) ? size.join("x") : size };
    for (const [option, value] of [...Object.entries(options ?? {}), ...Object.entries(named)]) {
      if (value === undefined || value === false) continue;
      const text = value === true ? 0 : host.hold(String(value));
      requireOk(host.wasm.koch_set_option(this.program, host.hold(option), text));
    }
    for (const [constant, value] of Object.entries(lets ?? {}))
      requireOk(host.wasm.koch_set_let(this.program, host.hold(constant), value));
    const text = encode(script);
    requireOk(
      host.wasm.koch_compile(this.program, host.hold(name ?? ""), host.hold(text), text.length),
    );
  }

  private resultOf(fill: (result: number) => number): number[] {
    const result = this.host.hold(new Uint8Array(RESULT_SIZE));
    requireOk(fill(result));
    return [0, 4, 8].map((offset) => this.host.view.getUint32(result + offset, true));
  }

  private bytesFrom(fill: (result: number) => number): Bytes {
    const [bytes = 0, length = 0] = this.resultOf(fill);
    return this.take(bytes, length);
  }

  private take(pointer: number, length: number): Bytes {
    const copy = this.host.bytes.slice(pointer, pointer + length);
    this.host.wasm.koch_free_bytes(pointer);
    return copy;
  }

  private numbers(pointer: number, count: number): number[] {
    return [...new Float64Array(this.host.wasm.memory.buffer, pointer, count)];
  }

  private giveFile(pointer: number, length: number): number {
    const path = plainPath(this.host.string(pointer));
    const file = Object.entries(this.files).find(([name]) => plainPath(name) === path)?.[1];
    if (file === undefined) return 0;
    const bytes = typeof file === "string" ? encode(file) : file;
    this.host.view.setUint32(length, bytes.length, true);
    return this.host.hold(bytes);
  }

  private takeMessage(
    severity: number,
    file: number,
    line: number,
    column: number,
    length: number,
    text: number,
    hint: number,
    formatted: number,
  ): void {
    const message: Message = {
      severity: SEVERITIES[severity] ?? "note",
      file: this.host.string(file),
      line,
      column,
      length,
      text: this.host.string(text),
      hint: this.host.string(hint),
      formatted: this.host.string(formatted),
    };
    // A warning about the script comes once as it is compiled, and again with the result.
    if (!this.messages.some((earlier) => earlier.formatted === message.formatted))
      this.messages.push(message);
  }

  private takeMark(
    type: number,
    at: number,
    count: number,
    width: number,
    colour: number,
    depth: number,
  ): void {
    const coordinates = new Float64Array(this.host.wasm.memory.buffer, at, 3 * count);
    const points: Mark["points"] = [];
    for (let i = 0; i < coordinates.length; i += 3)
      points.push([coordinates[i] ?? 0, coordinates[i + 1] ?? 0, coordinates[i + 2] ?? 0]);
    this.walkedMarks.push({
      type: MARK_TYPES[type] ?? "line",
      points,
      colour: cssColour(colour),
      width,
      depth,
    });
  }
}
