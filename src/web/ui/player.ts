// Plays the figure as one of its numbers changes, or as it spins, and saves that as a GIF. The
// script is not edited: each frame is drawn with an option that overrides it.

import { find, onClick, saveFile, say } from "./dom";
import { gifOf } from "./gif";
import type { Frame, ViewRequest } from "./protocol";
import { WorkerQueue } from "./worker_queue";
import type { Workspace } from "./workspace";

/** Something that can be played. A time runs from 0 to 1. */
export interface Motion {
  /** This button starts and stops it. */
  button: HTMLElement;
  seconds: number;
  /** If it does not end where it began, it rests at its end before it repeats. */
  rests: boolean;
  /** This many even steps show it to a visitor who has asked for reduced motion. */
  steps: number;
  optionsAt(time: number): string[];
  turnAt?(time: number): number;
  /** This is told each time that is shown, and undefined when the playing stops. */
  show?(time: number | undefined): void;
}

const REST_SECONDS = 1;
const SPIN_SECONDS = 8;
const SPIN_STEPS = 8;
const STEP_MILLISECONDS = 1000;
// If a frame takes longer than this, the next has fewer pixels. The sharpness is the share of the
// width and of the height that is kept.
const FRAME_MILLISECONDS = 30;
const LEAST_SHARPNESS = 0.4;
const SHARPNESS_STEP = 1.1;
const GIF_SIDE = 480;
const GIF_FRAME_MILLISECONDS = 50;

function scaled(view: ViewRequest, factor: number): ViewRequest {
  const width = Math.ceil(view.width * factor);
  const height = Math.ceil(view.height * factor);
  return { ...view, width, height, density: view.density * factor };
}

function timeAtStep({ steps }: Motion, step: number): number {
  return (step % (steps + 1)) / steps;
}

/** The motion repeats, and its time stays at 1 while it rests. */
function timeAfter(motion: Motion, seconds: number): number {
  const period = motion.seconds + (motion.rests ? REST_SECONDS : 0);
  return Math.min(1, (seconds % period) / motion.seconds);
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

export class Player {
  private readonly workspace: Workspace;
  private readonly worker: WorkerQueue = new WorkerQueue();
  private readonly gifWorker: WorkerQueue = new WorkerQueue();
  private readonly gifButton: HTMLButtonElement = find("save-gif");
  /** This is a new object for each playing, so that an old loop can tell that it is over. */
  private playing: { motion: Motion } | undefined;
  private lastPlayed: Motion | undefined;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    const spin: Motion = {
      button: find("spin"),
      seconds: SPIN_SECONDS,
      rests: false,
      steps: SPIN_STEPS,
      optionsAt: () => [],
      turnAt: (time) => 360 * time,
    };
    onClick("spin", () => this.toggle(spin));
    onClick("save-gif", () => this.saveGif());
    workspace.on("started", () => this.stop());
    workspace.on("edited", () => this.forget());
    workspace.on("opened", () => this.forget());
    workspace.on("frame", ({ view }) => {
      spin.button.hidden = !view;
    });
  }

  toggle(motion: Motion): void {
    const wasPlaying = this.playing?.motion.button === motion.button;
    this.stop();
    if (wasPlaying) this.workspace.redraw();
    else void this.play(motion);
  }

  private stop(): void {
    const motion = this.playing?.motion;
    if (!motion) return;
    this.playing = undefined;
    this.worker.close();
    motion.button.ariaPressed = "false";
    motion.show?.(undefined);
  }

  private forget(): void {
    this.lastPlayed = undefined;
    this.gifButton.hidden = true;
    this.gifWorker.close();
  }

  /** Returns the frame, or why there is none. It is undefined if the worker was stopped. */
  private async draw(
    worker: WorkerQueue,
    motion: Motion,
    time: number,
    view: ViewRequest,
  ): Promise<Frame | string | undefined> {
    let frame: Frame | undefined;
    const turned = { ...view, turn: view.turn + (motion.turnAt?.(time) ?? 0) };
    const request = this.workspace.request("view", "-q", ...motion.optionsAt(time));
    const outcome = await worker.run({ ...request, view: turned }, (event) => {
      if (event.type === "frame" && event.shrink === 1) frame = event;
    });
    return outcome && (frame ?? outcome.reason);
  }

  private async play(motion: Motion): Promise<void> {
    const playing = { motion };
    this.playing = playing;
    this.lastPlayed = motion;
    this.gifButton.hidden = false;
    motion.button.ariaPressed = "true";
    const isReduced = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const began = performance.now();
    let sharpness = 1;
    for (let step = 0; this.playing === playing; step++) {
      const started = performance.now();
      const time = isReduced
        ? timeAtStep(motion, step)
        : timeAfter(motion, (started - began) / 1000);
      const view = scaled(this.workspace.viewport.view(false), sharpness);
      const frame = await this.draw(this.worker, motion, time, view);
      if (this.playing !== playing) return;
      // A value at which the script has an error is passed over.
      if (typeof frame === "object") this.workspace.viewport.show(frame, view);
      motion.show?.(time);
      const isSlow = !isReduced && performance.now() - started > FRAME_MILLISECONDS;
      sharpness *= isSlow ? 1 / SHARPNESS_STEP : SHARPNESS_STEP;
      sharpness = Math.min(1, Math.max(LEAST_SHARPNESS, sharpness));
      if (isReduced) await pause(STEP_MILLISECONDS);
      else if (!isSlow) await new Promise(requestAnimationFrame);
    }
  }

  private async filmOf(motion: Motion): Promise<Frame[] | undefined> {
    const screen = this.workspace.viewport.view(false);
    const view = scaled(screen, GIF_SIDE / Math.max(screen.width, screen.height));
    const count = Math.round((1000 * motion.seconds) / GIF_FRAME_MILLISECONDS);
    const frames: Frame[] = [];
    let reason = "";
    for (let i = 0; i < count; i++) {
      const time = i / (motion.rests ? count - 1 : count);
      const frame = await this.draw(this.gifWorker, motion, time, view);
      if (frame === undefined) return undefined;
      if (typeof frame === "string") reason = frame;
      else frames.push(frame);
      this.gifButton.textContent = `${Math.floor((100 * i) / count)}%`;
    }
    if (reason) say(`${count - frames.length} of the ${count} frames are left out: ${reason}`);
    return frames;
  }

  /** A second press, while the GIF is being made, gives it up. */
  private async saveGif(): Promise<void> {
    const motion = this.lastPlayed;
    if (!motion || this.gifButton.ariaBusy === "true") {
      this.gifWorker.close();
      return;
    }
    if (this.playing) this.toggle(motion);
    this.gifButton.ariaBusy = "true";
    const name = `${this.workspace.stem}.gif`;
    const frames = await this.filmOf(motion);
    const rest = motion.rests ? 1000 * REST_SECONDS : 0;
    if (frames?.length) saveFile(name, await gifOf(frames, GIF_FRAME_MILLISECONDS, rest));
    this.gifWorker.close();
    this.gifButton.ariaBusy = "false";
    this.gifButton.textContent = "GIF";
  }
}
