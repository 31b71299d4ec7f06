// The gallery: the visitor's own work and the built-in figures, as thumbnails.

import { find, make, onClick, putPixels, say } from "./dom";
import { grouped, matches } from "./gallery_groups";
import { readingOptions } from "./outline";
import { HOME, type Word } from "./protocol";
import { allWork, forgetWork, isAnswer, isVisible, newId, saveWork, type Work } from "./store";
import { WorkerQueue } from "./worker_queue";
import { BUILT_IN, type Workspace } from "./workspace";

const THUMBNAIL_SIDE = 160;
// A script that takes longer goes without a thumbnail, so that the rest need not wait.
const THUMBNAIL_MILLISECONDS = 3000;

const FIRST_SCRIPT = "axiom F\nangle 60\norder 3\nF -> F+F--F+F\n";

export function figureWork({ word, script = "" }: Word): Work {
  return { id: BUILT_IN + word, name: word, text: script, entry: "", files: {} };
}

export class Gallery {
  private readonly workspace: Workspace;
  private readonly figures: Word[];
  private readonly dialog: HTMLDialogElement = find("gallery-dialog");
  private readonly search: HTMLInputElement = find("gallery-search");
  private readonly worker: WorkerQueue = new WorkerQueue();
  /** These thumbnails are still to be drawn. */
  private readonly queue: Map<HTMLCanvasElement, Work> = new Map();
  private isDrawing = false;

  constructor(workspace: Workspace, figures: Word[]) {
    this.workspace = workspace;
    this.figures = figures;
    onClick("gallery", () => this.open());
    this.search.addEventListener("input", () => this.filter());
    onClick("new-script", () =>
      this.choose({ id: newId(), name: "Untitled", text: FIRST_SCRIPT, entry: "", files: {} }),
    );
  }

  private choose(work: Work): void {
    this.dialog.close();
    this.workspace.open(work);
  }

  private card(work: Work, title: string, detail: string): HTMLElement {
    const canvas = make("canvas", { width: 1, height: 1 });
    this.queue.set(canvas, work);
    const button = make(
      "button",
      { className: "card", onclick: () => this.choose(work) },
      canvas,
      make("strong", {}, title),
      make("small", {}, detail),
    );
    const card = make("li", {}, button);
    card.dataset.name = work.name;
    return card;
  }

  private ownCard(work: Work): HTMLElement {
    const when = new Date(work.saved ?? 0).toLocaleString(undefined, {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const card = this.card(work, work.name, when);
    // The caption becomes the script's title once it is drawn, so the name is kept as a tooltip.
    card.title = work.name;
    const restore = (): void => {
      saveWork(work);
      this.showOwn();
    };
    const onclick = (): void => {
      forgetWork(work.id);
      this.showOwn();
      say(`“${work.name}” is deleted`, { label: "Undo", action: restore });
    };
    if (work.id !== this.workspace.work.id)
      card.append(
        make(
          "button",
          { className: "delete", ariaLabel: `Delete ${work.name}, ${when}`, onclick },
          "×",
        ),
      );
    return card;
  }

  private showOwn(): void {
    const own = allWork().filter(({ id }) => !isAnswer(id) && isVisible(id));
    find("own-work").replaceChildren(...own.map((work) => this.ownCard(work)));
    this.filter();
  }

  /** Shows the cards that match the search, by their own words or by their group's heading. */
  private filter(): void {
    const sections = [...this.dialog.querySelectorAll("section")];
    for (const section of sections) {
      const heading = section.querySelector("h3")?.textContent;
      const cards = [...section.querySelectorAll("li")];
      for (const card of cards)
        card.hidden = !matches(
          `${heading} ${card.dataset.name} ${card.textContent}`,
          this.search.value,
        );
      section.hidden = cards.every(({ hidden }) => hidden);
    }
    find("no-figures").hidden = sections.some(({ hidden }) => !hidden);
    void this.drawThumbnails();
  }

  private group(heading: string, figures: Word[]): HTMLElement {
    const cards = figures.map((figure) =>
      this.card(figureWork(figure), figure.detail, figure.about ?? ""),
    );
    return make(
      "section",
      {},
      make("h3", {}, heading),
      make("ul", { className: "cards" }, ...cards),
    );
  }

  private open(): void {
    const list = find("figures");
    if (list.childElementCount === 0)
      list.append(...grouped(this.figures).map(([name, members]) => this.group(name, members)));
    this.search.value = "";
    this.dialog.showModal();
    this.showOwn();
  }

  private async drawThumbnail(canvas: HTMLCanvasElement, work: Work): Promise<void> {
    const { text, files } = work;
    const side = Math.round(THUMBNAIL_SIDE * Math.min(2, devicePixelRatio));
    const view = {
      ...HOME,
      width: side,
      height: side,
      density: side / THUMBNAIL_SIDE / 1.5,
      isStage: false,
    };
    const words = ["view", ...readingOptions(work), "thumbnail.koch"];
    const timer = setTimeout(() => this.worker.stop(), THUMBNAIL_MILLISECONDS);
    await this.worker.run({ words, files: { ...files, "thumbnail.koch": text }, view }, (event) => {
      if (event.type === "frame") putPixels(canvas, event);
      if (event.type === "script" && event.title)
        canvas.nextElementSibling?.replaceChildren(event.title);
    });
    clearTimeout(timer);
  }

  /** Draws the waiting thumbnails one at a time, from the top of the page down. */
  private async drawThumbnails(): Promise<void> {
    if (this.isDrawing) return;
    this.isDrawing = true;
    while (this.dialog.open) {
      const canvas = [...this.dialog.querySelectorAll("canvas")].find(
        (each) => this.queue.has(each) && !each.closest("[hidden]"),
      );
      const work = canvas && this.queue.get(canvas);
      if (!canvas || !work) break;
      this.queue.delete(canvas);
      await this.drawThumbnail(canvas, work);
    }
    this.worker.close();
    this.isDrawing = false;
  }
}
