// The npm package's module. All that it exports is kept in later releases, and its comments are
// what an editor shows to its users.

import { gunzipSync } from "fflate";
import { decode, fromBase64 } from "../ui/text";
import { ENGINE } from "./engine.js";
import { Library } from "./library";

/** Overrides the script. Every member may be left out. */
export interface Settings {
  /** How many times the rules are applied. */
  order?: number;
  /** Chooses the random numbers. */
  seed?: number;
  /** New values for the script's `let` constants, or for settings such as `angle`. */
  lets?: Record<string, number>;
  /** In pixels: the longer side, or the width and the height. */
  size?: number | [number, number];
  /** Other options of the command, by their long names, such as `{ paper: "a4", solid: true }`. */
  options?: Record<string, string | number | boolean>;
  /** Stands for the script in messages. Its ending, such as ".csv", helps to recognise the text. */
  name?: string;
  /** The files that the script may name, by their paths. No other file is ever read. */
  files?: Record<string, string | Uint8Array>;
  /** Is given each error, warning and note, before the call returns or throws. */
  onMessage?: (message: Message) => void;
}

export interface Message {
  severity: "error" | "warning" | "note";
  /** The name of the script, or "" if the message has no place. */
  file: string;
  /** The line and the column count from 1, and are 0 if the message has no place. */
  line: number;
  column: number;
  /** How many characters the place covers. */
  length: number;
  text: string;
  /** The likely fix, or "". */
  hint: string;
  /** All of that as lines to print, with a caret under the place. */
  formatted: string;
}

/** One thing that the turtle draws, in its own coordinates, with y upwards. */
export interface Mark {
  type: "line" | "polygon" | "dot";
  /** Each is x, y and z. A line has two points, a dot has one, and a polygon has its corners. */
  points: [number, number, number][];
  /** "#rrggbb", or "#rrggbbaa" if it is not opaque. */
  colour: string;
  /** In the units of the points. It is a dot's diameter, and 0 for a polygon. */
  width: number;
  /** How many branches are open. */
  depth: number;
}

/** A symbol with its arguments, such as F(1.5). */
export interface Module {
  symbol: string;
  arguments: number[];
}

/** Suits `new ImageData(data, width, height)`: four bytes a pixel, in rows from the top. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer>;
}

/** What `koch measure --json` prints. A measure that the figure does not have is left out. */
export interface Measures {
  order?: number;
  modules?: number;
  segments?: number;
  length?: number;
  area?: number;
  closed?: boolean;
  /** The least x and y, and then the greatest. */
  bounds?: [number, number, number, number];
  dimension?: Record<string, number>;
  [key: string]: unknown;
}

export type Format =
  | "svg"
  | "png"
  | "pdf"
  | "ps"
  | "eps"
  | "hpgl"
  | "gcode"
  | "glb"
  | "obj"
  | "stl"
  | "csv"
  | "json"
  | "text";

/** Is thrown when a result cannot be made. */
export class KochError extends Error {
  override readonly name = "KochError";

  constructor(
    /** Whether the script is at fault, or the settings, or the work would pass a limit. */
    readonly kind: "script" | "settings" | "limit",
    readonly messages: Message[],
  ) {
    super(
      messages
        .map((message) => message.formatted)
        .join("")
        .trimEnd(),
    );
  }
}

/** Each function takes the text of a script. For a built-in figure, give one such as "use dragon". */
export interface Koch {
  readonly version: string;
  /** Returns the script's errors and warnings, and throws nothing for them. */
  check(script: string, settings?: Settings): Message[];
  svg(script: string, settings?: Settings): string;
  /** Returns the bytes of a file. */
  render(script: string, format: Format, settings?: Settings): Uint8Array<ArrayBuffer>;
  pixels(script: string, settings?: Settings): Pixels;
  /** Returns all that is drawn, in order. The option "max-segments" raises the limit of 5M. */
  marks(script: string, settings?: Settings): Mark[];
  /** Returns an L-system's word. The option "max-modules" raises the limit of 5M. */
  modules(script: string, settings?: Settings): Module[];
  measure(script: string, settings?: Settings): Measures;
}

const FAULTS = ["script", "settings", "limit"] as const;
// An array of more objects than this could exhaust JavaScript's memory.
const MOST_IN_AN_ARRAY = "5M";

function limited(settings: Settings | undefined, limit: string): Settings {
  return { ...settings, options: { [limit]: MOST_IN_AN_ARRAY, ...settings?.options } };
}

/** Starts the engine, which takes a moment. Keep the result, and use it for any number of scripts. */
export async function load(): Promise<Koch> {
  const engine = await WebAssembly.compile(gunzipSync(fromBase64(ENGINE)) as BufferSource);
  const library = new Library(engine);

  function run<T>(script: string, settings: Settings | undefined, ask: () => T): T {
    const { status, messages, result } = library.run(script, settings ?? {}, ask);
    if (result === undefined) throw new KochError(FAULTS[status - 1] ?? "script", messages);
    return result;
  }

  const render: Koch["render"] = (script, format, settings) => {
    if (typeof format !== "string") throw new TypeError('koch: give a format, such as "png"');
    return run(script, settings, () => library.render(format));
  };
  return {
    version: library.version,
    check: (script, settings) =>
      library.run(script, settings ?? {}, () => library.check()).messages,
    svg: (script, settings) => decode(render(script, "svg", settings)),
    render,
    pixels: (script, settings) => run(script, settings, () => library.pixels()),
    marks: (script, settings) =>
      run(script, limited(settings, "max-segments"), () => library.marks()),
    modules: (script, settings) =>
      run(script, limited(settings, "max-modules"), () => library.modules()),
    measure: (script, settings) =>
      JSON.parse(decode(run(script, settings, () => library.measure()))),
  };
}
