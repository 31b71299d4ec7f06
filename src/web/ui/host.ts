// Runs the WebAssembly, and supplies what it asks for in place of native libraries (host.h). The
// playground and the npm package each add the imports of their own front.

import { Deflate, Inflate } from "fflate";
import { unitePolygons } from "./polygon_union";
import { decode, encode } from "./text";

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): number;
  free(pointer: number): void;
  json_add(parent: number, type: number, key: number, text: number, value: number): number;
  ring_add(job: number, rings: number, x: number, y: number, isLast: boolean): void;
}

/** A decoded PNG, with four bytes for each pixel. */
export interface Picture {
  width: number;
  height: number;
  data: ArrayLike<number>;
}

// WebAssembly never gives memory back, so an engine that has grown this large should be replaced.
const MOST_BYTES_KEPT = 256 << 20;
// These numbers must match the type flags in cJSON.h.
const JSON_TYPES = { other: 4, number: 8, string: 16, array: 32, object: 64 } as const;
const DEEPEST_JSON = 1000;
// Deflate expands at most about a thousandfold, so a piece of this size makes 16 MB at most.
const INFLATED_AT_ONCE = 16 << 10;
const WASI_NOT_SUPPORTED = 52;

function depthOf(text: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [bracket] of text.matchAll(/"(?:[^"\\]|\\.)*"|[[\]{}]/g)) {
    if (bracket === "[" || bracket === "{") deepest = Math.max(deepest, ++depth);
    else if (bracket === "]" || bracket === "}") depth--;
  }
  return deepest;
}

/**
 * Finds where JSON.parse failed. Its message gives a position, or a line and a column, or neither
 * if the text ends too soon.
 */
function faultIn(text: string, reason: string): number {
  const position = /position (\d+)/.exec(reason);
  if (position) return Number(position[1]);
  const place = /line (\d+) column (\d+)/.exec(reason);
  if (!place) return text.length;
  return text
    .split("\n", Number(place[1]) - 1)
    .reduce((sum, line) => sum + line.length + 1, Number(place[2]) - 1);
}

export class Host<FrontExports> {
  readonly wasm: Exports & FrontExports;
  /** Returns undefined if the PNG is damaged. */
  pictureOf: (png: Uint8Array) => Picture | undefined = () => undefined;
  private readonly held: number[] = [];

  constructor(module: WebAssembly.Module, front: WebAssembly.ModuleImports) {
    let secondResult = 0;
    const imports: Record<string, WebAssembly.ModuleImports> = {
      host: {
        ...front,
        deflate: this.deflate.bind(this),
        inflate: this.inflate.bind(this),
        picture: this.givePicture.bind(this),
        json: this.parseJson.bind(this),
        unite: this.unite.bind(this),
      },
      wasi_snapshot_preview1: {
        clock_time_get: (_clock: number, _precision: bigint, to: number): number => {
          this.view.setBigUint64(to, BigInt(Math.round(performance.now() * 1e6)), true);
          return 0;
        },
        proc_exit: (): never => {
          throw new Error("it stopped");
        },
      },
      env: {
        emscripten_notify_memory_growth: (): void => {},
        // Emscripten's setjmp passes a second result through these two functions.
        getTempRet0: (): number => secondResult,
        setTempRet0: (value: number): void => {
          secondResult = value;
        },
      },
    };
    // The C library also links calls for files, and each front has imports that the others never call.
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      imports[from] ??= {};
      imports[from][name] ??= (): number => WASI_NOT_SUPPORTED;
    }
    this.wasm = new WebAssembly.Instance(module, imports).exports as unknown as Exports &
      FrontExports;
    this.wasm._initialize();
  }

  /** Copies text or bytes into the engine's memory until `release`, and returns their address. */
  hold(content: string | Uint8Array): number {
    const pointer = this.copyIn(typeof content === "string" ? encode(content) : content);
    this.held.push(pointer);
    return pointer;
  }

  holdList(list: Uint32Array | Float64Array): number {
    return this.hold(new Uint8Array(list.buffer));
  }

  release(): void {
    for (const pointer of this.held.splice(0)) this.wasm.free(pointer);
  }

  get isBloated(): boolean {
    return this.wasm.memory.buffer.byteLength > MOST_BYTES_KEPT;
  }

  // A view of the memory goes stale whenever the memory grows, so each use makes a new one.
  get bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.wasm.memory.buffer);
  }

  get view(): DataView {
    return new DataView(this.wasm.memory.buffer);
  }

  string(pointer: number): string {
    return decode(this.bytes.subarray(pointer, this.bytes.indexOf(0, pointer)));
  }

  /**
   * Copies the bytes into the engine's memory, with a NUL after them, and returns their address.
   */
  copyIn(bytes: Uint8Array): number {
    const pointer = this.wasm.malloc(bytes.length + 1);
    if (!pointer) throw new Error("out of memory");
    this.bytes.set(bytes, pointer);
    this.bytes[pointer + bytes.length] = 0;
    return pointer;
  }

  private deflate(from: number, count: number, isLast: number, to: number): number {
    let end = to;
    const stream = new Deflate({ level: 2 }, (chunk) => {
      this.bytes.set(chunk, end);
      end += chunk.length;
    });
    stream.push(this.bytes.subarray(from, from + count), isLast !== 0);
    if (!isLast) stream.flush(true);
    return end - to;
  }

  private inflate(from: number, count: number, to: number, size: number): boolean {
    let made = 0;
    const stream = new Inflate((chunk) => {
      if (made + chunk.length > size) throw new Error("it is longer than the zip says");
      this.bytes.set(chunk, to + made);
      made += chunk.length;
    });
    try {
      for (let at = 0; at < count; at += INFLATED_AT_ONCE) {
        const end = Math.min(at + INFLATED_AT_ONCE, count);
        stream.push(this.bytes.subarray(from + at, from + end), end === count);
      }
    } catch {
      return false;
    }
    return made === size;
  }

  private givePicture(png: number, count: number, size: number, to: number): void {
    const picture = this.pictureOf(this.bytes.subarray(png, png + count));
    this.view.setUint32(size, picture?.width ?? 0, true);
    this.view.setUint32(size + 4, picture?.height ?? 0, true);
    if (to && picture) this.bytes.set(picture.data, to);
  }

  private unite(
    points: number,
    ends: number,
    count: number,
    growth: number,
    job: number,
    outline: number,
  ): void {
    const { buffer } = this.wasm.memory;
    const ringEnds = new Uint32Array(buffer, ends, count);
    const coordinates = new Float64Array(buffer, points, 2 * (ringEnds.at(-1) ?? 0));
    for (const ring of unitePolygons(coordinates, ringEnds, growth))
      for (const [i, { x, y }] of ring.entries())
        this.wasm.ring_add(job, outline, x, y, i === ring.length - 1);
  }

  private addJson(parent: number, key: string | undefined, value: unknown): number {
    let type: number = JSON_TYPES.other;
    if (typeof value === "number") type = JSON_TYPES.number;
    else if (typeof value === "string") type = JSON_TYPES.string;
    else if (Array.isArray(value)) type = JSON_TYPES.array;
    else if (value && typeof value === "object") type = JSON_TYPES.object;
    const copy = (text: unknown): number =>
      typeof text === "string" ? this.copyIn(encode(text)) : 0;
    const node = this.wasm.json_add(
      parent,
      type,
      copy(key),
      copy(value),
      typeof value === "number" ? value : 0,
    );
    if (Array.isArray(value)) for (const item of value) this.addJson(node, undefined, item);
    else if (value && typeof value === "object")
      for (const [name, item] of Object.entries(value)) this.addJson(node, name, item);
    return node;
  }

  private parseJson(pointer: number, stopped: number): number {
    const text = this.string(pointer);
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (error) {
      this.view.setUint32(
        stopped,
        encode(text.slice(0, faultIn(text, String(error)))).length,
        true,
      );
      return 0;
    }
    return depthOf(text) > DEEPEST_JSON ? 0 : this.addJson(0, undefined, value);
  }
}
