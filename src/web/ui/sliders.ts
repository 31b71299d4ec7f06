// Sliders for the script's numbers. They have no state of their own: they edit the text.

import type { ViewUpdate } from "@codemirror/view";
import { find, make, onClick } from "./dom";
import type { Motion, Player } from "./player";
import type { Frame, Parameter, ScriptFacts } from "./protocol";
import { growthOf, sweepOf } from "./slider_motions";
import {
  HIGHEST_QUICK_ORDER,
  rangeOf,
  shortNumber,
  suggestedValues,
  widened,
} from "./slider_ranges";
import { byteOffsets } from "./text";
import type { Workspace } from "./workspace";

// The editor groups edits of this kind, so that one undo takes back a whole drag.
const SLIDING = "input.type.slider";
// A figure between two orders is drawn line by line, so one with more lines keeps to whole orders.
const MOST_SMOOTH_SEGMENTS = 150000;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};

class Slider {
  readonly range: HTMLInputElement = make("input", { type: "range" });
  readonly field: HTMLInputElement = make("input", { type: "number", step: "any" });
  readonly button: HTMLButtonElement = make("button", {
    className: "play quiet",
    ariaPressed: "false",
  });
  readonly row: HTMLElement;

  /** `drawable` changes a value that the slider has been dragged to into the one to draw. */
  constructor(
    parameter: Parameter,
    set: (value: string) => void,
    drawable: (value: number) => number,
  ) {
    this.button.ariaLabel = `Play ${parameter.name}`;
    this.range.ariaLabel = parameter.name;
    this.field.ariaLabel = `${parameter.name}, as a number`;
    this.row = make(
      "div",
      { className: "slider" },
      make("span", { title: parameter.name }, parameter.name),
      this.range,
      this.field,
      this.button,
    );
    this.range.addEventListener("input", () => {
      this.field.value = shortNumber(drawable(this.range.valueAsNumber));
      set(this.field.value);
    });
    if (parameter.role === "order") this.settleOnWholeNumbers(set);
    this.field.addEventListener("input", () => {
      if (Number.isFinite(this.field.valueAsNumber)) set(String(this.field.valueAsNumber));
    });
  }

  /** The slider is smooth only while it is held. The keys move it by a whole order. */
  private settleOnWholeNumbers(set: (value: string) => void): void {
    const settle = (value: number): void => {
      this.range.value = String(Math.round(value));
      this.field.value = this.range.value;
      set(this.field.value);
    };
    this.range.addEventListener("change", () => settle(this.range.valueAsNumber));
    this.range.addEventListener("keydown", (event) => {
      const step = KEY_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      settle(this.range.valueAsNumber + step);
    });
  }

  display(value: number): void {
    this.range.value = String(value);
    this.field.value = shortNumber(value);
  }

  /**
   * Shows the value. The slider's range is kept unless `refit` is set, so that it cannot shift in
   * a drag.
   */
  show(parameter: Parameter, facts: ScriptFacts, comment: string, refit: boolean): void {
    if (
      refit ||
      parameter.value < Number(this.range.min) ||
      parameter.value > Number(this.range.max)
    )
      Object.assign(
        this.range,
        widened(rangeOf(parameter, facts), suggestedValues(comment, parameter.value)),
      );
    this.range.value = String(parameter.value);
    if (document.activeElement !== this.field) this.field.value = shortNumber(parameter.value);
  }
}

export class Sliders {
  private readonly workspace: Workspace;
  private readonly panel: HTMLFieldSetElement = find("sliders");
  private sliders: Map<string, Slider> = new Map();
  /** The places of these parameters are offsets in the editor's text, and not in bytes. */
  private parameters: Map<string, Parameter> = new Map();
  /**
   * This is true when the text was changed other than by a slider, so that the places are stale.
   */
  private typed = true;

  /** Above this order, the figure is expected to have too many lines to be drawn between orders. */
  private highestSmooth = 0;
  private readonly player: Player;

  constructor(workspace: Workspace, player: Player) {
    this.workspace = workspace;
    this.player = player;
    workspace.on("opened", () => {
      this.typed = true;
      this.sliders.clear();
      find("slider-rows").replaceChildren();
    });
    workspace.on("edited", (update) => this.follow(update));
    workspace.on("script", (facts) => workspace.shownOrder === undefined && this.show(facts));
    workspace.on("frame", (frame) => this.fitOrderTo(frame));
    workspace.on("finished", () => {
      this.panel.disabled = this.typed;
    });
    onClick("reseed", () => {
      const old = this.parameters.get("seed seed")?.value ?? 0;
      this.set("seed seed", String((Math.abs(old) + 1 + Math.floor(Math.random() * 9998)) % 10000));
    });
  }

  private fitOrderTo({ anyOrder, order, segments, method }: Frame): void {
    const range = this.sliders.get("order order")?.range;
    if (range && anyOrder) range.max = String(Math.max(Number(range.max), HIGHEST_QUICK_ORDER));
    // Each stage is assumed to multiply the number of segments by the same factor.
    const count = Math.max(2, Number(segments.replaceAll(",", "")));
    const stages = Math.max(1, Math.ceil(order));
    this.highestSmooth =
      method === "lines"
        ? Math.floor((stages * Math.log(MOST_SMOOTH_SEGMENTS)) / Math.log(count))
        : 0;
  }

  private drawableOrder(order: number): number {
    return order <= this.highestSmooth ? order : Math.round(order);
  }

  private motionOf(slider: Slider, parameter: Parameter, facts: ScriptFacts): Motion {
    if (parameter.role === "order")
      return growthOf(slider, parameter, (order) => this.drawableOrder(order));
    const { min, max, step } = slider.range;
    return sweepOf(
      slider,
      parameter,
      { min: Number(min), max: Number(max), step: Number(step) },
      facts,
    );
  }

  private newSlider(key: string, parameter: Parameter): Slider {
    return new Slider(
      parameter,
      (value) => this.set(key, value),
      (value) => (parameter.role === "order" ? this.drawableOrder(value) : value),
    );
  }

  private show(facts: ScriptFacts): void {
    const offset = byteOffsets(this.workspace.work.text);
    const old = this.sliders;
    this.parameters = new Map();
    this.sliders = new Map();
    for (const parameter of facts.parameters) {
      const key = `${parameter.role} ${parameter.name}`;
      const { from, to } = parameter;
      this.parameters.set(
        key,
        from === undefined || to === undefined
          ? { ...parameter }
          : { ...parameter, from: offset(from), to: offset(to) },
      );
      if (parameter.role === "seed") continue;
      const slider = old.get(key) ?? this.newSlider(key, parameter);
      slider.button.onclick = (): void =>
        this.player.toggle(this.motionOf(slider, parameter, facts));
      const after = to === undefined ? "" : this.workspace.work.text.slice(offset(to));
      const comment = /^[^\n;#]*#(.*)/.exec(after)?.[1] ?? "";
      slider.show(parameter, facts, comment, this.typed || !old.has(key));
      this.sliders.set(key, slider);
    }
    // Putting the same rows back would end a drag.
    if (String([...old.keys()]) !== String([...this.sliders.keys()]))
      find("slider-rows").replaceChildren(...[...this.sliders.values()].map(({ row }) => row));
    find("reseed").hidden = !this.parameters.has("seed seed");
    find("no-sliders").hidden = facts.parameters.length > 0 || facts.translated;
    this.typed = this.panel.disabled = false;
  }

  private follow({ changes, transactions }: ViewUpdate): void {
    this.typed ||= !transactions.every((change) => change.isUserEvent(SLIDING));
    for (const parameter of this.parameters.values()) {
      if (parameter.from === undefined || parameter.to === undefined || this.typed) continue;
      parameter.from = changes.mapPos(parameter.from, -1);
      parameter.to = changes.mapPos(parameter.to, -1);
    }
  }

  private set(key: string, value: string): void {
    const parameter = this.parameters.get(key);
    if (!parameter || this.typed) return;
    const { view, text } = this.workspace.editor;
    const { from = text.length, to = text.length } = parameter;
    const lineBreak = text.endsWith("\n") ? "" : "\n";
    const opening = parameter.role.startsWith("let")
      ? `let ${parameter.name} = `
      : `${parameter.name} `;
    const before = parameter.from === undefined ? lineBreak + opening : "";
    view.dispatch({
      changes: { from, to, insert: before + value + (before && "\n") },
      userEvent: SLIDING,
    });
    parameter.from = from + before.length;
    parameter.to = parameter.from + value.length;
  }
}
