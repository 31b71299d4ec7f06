// The types of the requests and events that pass between the page and the engine in its worker.

export type Bytes = Uint8Array<ArrayBuffer>;
export type Files = Record<string, string | Bytes>;

/** The camera's x and y are measured from the figure's middle, in units of its size, with y up. */
export interface Camera {
  zoom: number;
  x: number;
  y: number;
  /** These two angles, in degrees, are added to the view of a 3D figure. */
  turn: number;
  tilt: number;
}

export const HOME: Camera = { zoom: 1, x: 0, y: 0, turn: 0, tilt: 0 };

export interface ViewRequest extends Camera {
  width: number;
  height: number;
  density: number;
  isStage: boolean;
}

export interface WorkerRequest {
  /** This is a command line. Its first word is "koch", or a task of tasks.h. */
  words: string[];
  files?: Files;
  view?: ViewRequest;
  /** This names the one of the files that is a PNG, which the browser decodes for the engine. */
  picture?: string;
}

export interface Message {
  type: "message";
  severity: "error" | "warning" | "note";
  file: string;
  text: string;
  hint: string;
  /** If the text could be read only in part, this is the unfinished script. */
  script?: string;
  /** The place is counted in characters, from 1. The line is 0 if there is no place. */
  line: number;
  column: number;
  length: number;
}

export interface Parameter {
  role: "order" | "angle" | "seed" | "let" | "let angle";
  name: string;
  value: number;
  /** If the script writes the number out, this is its place in bytes. */
  from?: number;
  to?: number;
}

export interface ScriptFacts {
  type: "script";
  kind: "lsystem" | "construction" | "maps" | "escape";
  title: string;
  about: string;
  order: number;
  hasLines: boolean;
  isChaos: boolean;
  /** This is true if the text was translated from another notation. */
  translated: boolean;
  parameters: Parameter[];
}

export interface Frame {
  type: "frame";
  bytes: Bytes;
  width: number;
  height: number;
  /** A quick first frame has fewer pixels than the screen, by this factor each way. */
  shrink: number;
  /** The colour is packed as 0xRRGGBBAA. */
  background: number;
  /** This is the figure's size in pixels, before any zoom. */
  span: number;
  order: number;
  method: string;
  segments: string;
  anyOrder: boolean;
  deepened: boolean;
  /** The step and the heading that keep an L-system in place at the higher order. */
  placing?: [number, number];
  /** A 3D figure is seen from this azimuth and elevation. */
  view?: [number, number];
  window: [number, number, number, number];
}

export interface Word {
  kind: "keyword" | "turtle" | "built-in" | "colour" | "figure" | "module";
  word: string;
  detail: string;
  about?: string;
  script?: string;
}

/** An entry of koch(5), as the engine reads it. */
export interface Article {
  words: string[];
  isCore: boolean;
  isForTranslations: boolean;
  heading: string;
  blocks: { isExample: boolean; text: string }[];
}

/** A button in the menu of downloads. */
export interface Download {
  format: string;
  title: string;
  purpose: string;
  isPlotted: boolean;
  isMesh: boolean;
}

/** What the page takes from the engine's tables when it starts. */
export interface Vocabulary {
  type: "vocabulary";
  words: Word[];
  articles: Article[];
  downloads: Download[];
  papers: string[];
}

export interface Exercise {
  name: string;
  starter: string;
  task: string[];
  hints: string[];
}

export interface GrowthEvent {
  type: "growth";
  bytes: Bytes;
  modules: string[];
  total: number;
  stepNumbers: number;
}

/** A man page in the Help. Its HTML is made by packaging/manual/text.sh. */
export interface HelpPage {
  file: string;
  title: string;
  html: string;
}

export const TOKEN_KINDS: readonly string[] = [
  "",
  "keyword",
  "number",
  "text",
  "name",
  "arrow",
  "comment",
  "step",
  "turn",
  "bracket",
  "pen",
];

export type EngineEvent =
  | Message
  | ScriptFacts
  | Frame
  | GrowthEvent
  | { type: "progress"; activity: string; fraction: number }
  | { type: "file"; path: string; bytes: Bytes }
  | { type: "tokens"; bytes: Bytes }
  | { type: "entries"; names: string[] }
  | Vocabulary
  | { type: "document"; kind: "script" | "outline" | "picture"; bytes: Bytes }
  | { type: "course"; exercises: Exercise[] }
  | { type: "done"; status: number }
  | { type: "crashed"; reason: string };
