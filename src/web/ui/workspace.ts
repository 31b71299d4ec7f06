// The script being worked on, and its picture. The panels listen to it.

import type { ViewUpdate } from "@codemirror/view";
import { find } from "./dom";
import { Editor } from "./editor";
import { readingOptions } from "./outline";
import {
  type Camera,
  type EngineEvent,
  type Files,
  type Frame,
  HOME,
  type ScriptFacts,
  type ViewRequest,
  type Vocabulary,
  type WorkerRequest,
} from "./protocol";
import { allWork, isAnswer, newId, noteSeen, rememberCurrent, saveWork, type Work } from "./store";
import { decode, fileName } from "./text";
import { Viewport } from "./viewport";
import { type Outcome, WorkerQueue } from "./worker_queue";

/** The ID of a built-in figure has this prefix, until an edit makes it the visitor's own work. */
export const BUILT_IN = "figure/";
/** Work whose ID has this prefix is part of a teacher's draft, and is stored only with that. */
export const UNSTORED = "draft/";

interface Signals {
  opened: [];
  edited: [update: ViewUpdate];
  started: [];
  progress: [activity: string, fraction: number];
  /** The next three signals are never sent for an older version of the text. */
  entries: [names: string[]];
  script: [facts: ScriptFacts];
  finished: [outcome: Outcome];
  frame: [frame: Frame];
  stopped: [];
}

export class Workspace {
  readonly editor: Editor = new Editor(find("editor"), (update) => this.edited(update));
  readonly viewport: Viewport = new Viewport(() => this.redraw());
  work: Work = { id: "", name: "", text: "", entry: "", files: {} };
  facts: ScriptFacts | undefined;
  /** If the work is an answer, these are the files of its course. */
  courseFiles: Files = {};
  /** If this is set, it is drawn in place of the script's own order. */
  shownOrder: number | undefined;
  private readonly worker: WorkerQueue = new WorkerQueue();
  private readonly listeners: Map<keyof Signals, ((...values: never) => void)[]> = new Map();
  private draws = 0;
  private isChaos = false;

  on<K extends keyof Signals>(signal: K, listener: (...values: Signals[K]) => void): void {
    this.listeners.set(signal, [...(this.listeners.get(signal) ?? []), listener]);
  }

  private emit<K extends keyof Signals>(signal: K, ...values: Signals[K]): void {
    for (const listener of this.listeners.get(signal) ?? [])
      (listener as (...values: Signals[K]) => void)(...values);
  }

  get stem(): string {
    return fileName(this.work.name, "script");
  }

  get path(): string {
    const path = `${this.stem}.koch`;
    return Object.hasOwn(this.work.files, path) ? `my-${path}` : path;
  }

  /** Makes a request that runs the given command line on this script. */
  request(...words: string[]): WorkerRequest {
    return {
      words: [...words, ...readingOptions(this.work), this.path],
      files: { ...this.courseFiles, ...this.work.files, [this.path]: this.work.text },
    };
  }

  /**
   * Returns the options that draw the chosen stage. The chaos game has no stages, so its maps are
   * drawn by attraction.
   */
  get stageOptions(): string[] {
    if (this.shownOrder === undefined) return [];
    return ["-n", String(this.shownOrder), ...(this.isChaos ? ["--method=attract"] : [])];
  }

  /**
   * Returns the work together with any files of its course that it names, so that it opens
   * anywhere.
   */
  portableWork(): Work {
    const named = Object.entries(this.courseFiles).filter(([path]) =>
      this.work.text.includes(`"${path}"`),
    );
    const texts = named.map(([path, content]) => [
      path,
      typeof content === "string" ? content : decode(content),
    ]);
    return { ...this.work, files: { ...Object.fromEntries(texts), ...this.work.files } };
  }

  /** Opens other work. The old work need not be saved here, since every edit saves it. */
  open(work: Work, camera: Camera = HOME, courseFiles: Files = {}): void {
    this.editor.load(work.text);
    this.work = { ...work, text: this.editor.text };
    this.courseFiles = courseFiles;
    this.facts = this.shownOrder = undefined;
    noteSeen(work.id);
    rememberCurrent(work.id);
    this.viewport.reset(camera);
    this.emit("opened");
    this.redraw();
  }

  /** Opens and stores what came from a link or a file, unless the very same is stored already. */
  adopt(work: Work, camera: Camera = HOME): void {
    const content = ({ name, text, files }: Work): string => JSON.stringify([name, text, files]);
    const twin = allWork().find(
      (other) => !other.id.includes("/") && content(other) === content(work),
    );
    this.open({ ...work, id: twin?.id ?? work.id }, camera);
    saveWork(this.work);
  }

  change(changes: Partial<Work>): void {
    this.work = { ...this.work, ...changes };
    if (this.work.id.startsWith(BUILT_IN)) this.work.id = newId();
    rememberCurrent(this.work.id);
    if (!this.work.id.startsWith(UNSTORED)) saveWork(this.work);
    this.redraw();
  }

  private edited(update: ViewUpdate): void {
    let replaced = 0;
    update.changes.iterChangedRanges((from, to) => {
      replaced += to - from;
    });
    // An edit that replaces the whole text makes another script, which needs a new name and view.
    const isAnother = replaced > 0 && replaced >= update.startState.doc.toString().trim().length;
    const keepsName = !isAnother || isAnswer(this.work.id) || this.work.id.startsWith(UNSTORED);
    if (isAnother) this.viewport.camera = HOME;
    this.change({
      text: update.state.doc.toString(),
      name: keepsName ? this.work.name : "Untitled",
    });
    this.emit("edited", update);
  }

  /** Asks the worker that draws the picture, so that it has started before the first one is due. */
  async vocabulary(): Promise<Vocabulary> {
    let vocabulary: Vocabulary | undefined;
    const outcome = await this.worker.run({ words: ["vocabulary"] }, (event) => {
      if (event.type === "vocabulary") vocabulary = event;
    });
    if (!vocabulary) throw new Error(outcome?.reason);
    return vocabulary;
  }

  stop(): void {
    this.worker.stop();
    this.emit("stopped");
  }

  redraw(): void {
    if (this.work.id) void this.draw();
  }

  private async draw(): Promise<void> {
    const { work, shownOrder } = this;
    const draw = ++this.draws;
    const view = this.viewport.view(shownOrder !== undefined);
    const request = this.request("view", ...this.stageOptions);
    let entries: string[] = [];
    this.emit("started");
    const outcome = await this.worker.run({ ...request, view }, (event) => {
      if (event.type === "entries") entries = event.names;
      this.receive(event, work, view);
    });
    if (!outcome || draw !== this.draws) return;
    this.emit("entries", entries);
    if (work === this.work) this.emit("finished", outcome);
  }

  /**
   * Handles an event. A frame of an outdated text is still shown, since it is newer than the last.
   */
  private receive(event: EngineEvent, work: Work, view: ViewRequest): void {
    if (event.type === "progress") this.emit("progress", event.activity, event.fraction);
    if (event.type === "frame" && work.id === this.work.id) {
      this.viewport.show(event, view);
      this.emit("frame", event);
    }
    if (work !== this.work) return;
    if (event.type === "tokens") this.editor.colour(event.bytes);
    if (event.type === "script") {
      this.facts = event;
      if (this.shownOrder === undefined) this.isChaos = event.isChaos;
      this.emit("script", event);
    }
  }
}
