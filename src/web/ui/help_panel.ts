// The Help: pages of the manual beside the picture, with examples that can be run.

import { find, make, onClick } from "./dom";
import { ExamplePictures } from "./example_pictures";
import type { ExampleRunner } from "./example_runner";
import { ExampleReader, type ExampleScript } from "./examples";
import { type Match, plainText, search } from "./help_search";
import type { HelpPage, Word } from "./protocol";

const MOST_MATCHES = 50;
// This many pixels are left above an element that is scrolled to.
const SCROLL_MARGIN = 8;
// A section counts as being read once its heading is in this top share of the panel.
const READING_SHARE = 1 / 4;

export class HelpPanel {
  private readonly panel: HTMLElement = find("help-panel");
  private readonly text: HTMLElement = find("help-text");
  private readonly query: HTMLInputElement = find("help-query");
  private readonly contents: HTMLSelectElement = find("help-contents");
  private readonly pictures: ExamplePictures = new ExamplePictures(this.text);
  private readonly runner: ExampleRunner;
  private readonly figures: Record<string, string>;
  /** There is one of these for each option in the table of contents. */
  private readonly headings: HTMLElement[] = [];

  constructor(runner: ExampleRunner, figures: Word[]) {
    this.runner = runner;
    this.figures = Object.fromEntries(figures.map(({ word, script = "" }) => [word, script]));
    onClick("help", () => this.setOpen(Boolean(this.panel.hidden)));
    onClick("close-help", () => this.setOpen(false));
    this.panel.addEventListener("keydown", ({ key }) => {
      // In the search box, Escape first clears the text.
      if (key === "Escape" && !this.query.value) this.setOpen(false);
    });
    this.query.addEventListener("input", () => this.showMatches());
    this.query.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && this.query.value)
        find("help-matches").querySelector("button")?.click();
    });
    this.contents.addEventListener("change", () =>
      this.show(this.headings[this.contents.selectedIndex]),
    );
    this.text.addEventListener("scroll", () => this.followReader());
  }

  private setOpen(isOpen: boolean): void {
    this.panel.hidden = !isOpen;
    find("help").ariaExpanded = String(isOpen);
    // The pages are made at the first opening, so that they do not delay the first picture.
    if (this.headings.length === 0) {
      for (const page of HELP_PAGES) this.addPage(page);
      this.show(this.headings[0]);
    }
    (isOpen ? this.text : find("help")).focus({ preventScroll: isOpen });
  }

  private addPage({ file, title, html }: HelpPage): void {
    const page = make("article", { className: "manual", id: file, innerHTML: html });
    // mandoc's IDs, such as "title", would clash with the playground's own.
    for (const element of page.querySelectorAll("[id]")) element.removeAttribute("id");
    page.querySelector("h1")?.replaceChildren(title);
    for (const link of page.querySelectorAll("a")) this.prepareLink(link);
    const reader = new ExampleReader(this.figures);
    for (const box of page.querySelectorAll(".example")) this.prepareExample(box, reader);
    const headings = [...page.querySelectorAll<HTMLElement>("h1, h2, h3")];
    const options = headings.map((heading) => {
      const indent = "\u2003".repeat(Number(heading.tagName[1]) - 1);
      return make("option", {}, indent + plainText(heading));
    });
    this.headings.push(...headings);
    this.contents.append(...options);
    this.text.append(page);
  }

  /** A link to another page of the Help turns to it. Any other link becomes plain text. */
  private prepareLink(link: HTMLAnchorElement): void {
    const page = HELP_PAGES.find(({ file }) => `${file}.html` === link.getAttribute("href"));
    if (!page) {
      link.replaceWith(...link.childNodes);
      return;
    }
    link.href = "#";
    link.onclick = (event: MouseEvent): void => {
      event.preventDefault();
      this.goTo(find(page.file));
    };
  }

  private prepareExample(box: Element, reader: ExampleReader): void {
    const { scripts, drawings } = reader.read(box.querySelector("pre")?.textContent ?? "");
    const button = (script: ExampleScript, i: number): HTMLElement => {
      const name = script.name === "Example" ? i + 1 : script.name;
      const onclick = (): void => this.runner.run(script);
      return make("button", { onclick }, scripts.length > 1 ? `Run ${name}` : "Run");
    };
    if (drawings.length > 0) box.append(this.pictures.boxFor(drawings));
    if (scripts.length > 0) box.append(make("div", { className: "runs" }, ...scripts.map(button)));
  }

  /** Shows the page that holds the element, scrolled to it. */
  private show(element: HTMLElement | undefined): void {
    if (!element) return;
    this.query.value = "";
    this.showMatches();
    for (const page of this.text.querySelectorAll("article")) page.hidden = !page.contains(element);
    this.text.scrollTop += this.depthOf(element) - SCROLL_MARGIN;
    this.followReader();
  }

  /** Shows the element, and moves the keyboard's focus to it. */
  private goTo(element: HTMLElement): void {
    this.show(element);
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
  }

  /** Returns how far the element is below the top of what can be seen, in pixels. */
  private depthOf(element: Element): number {
    return element.getBoundingClientRect().top - this.text.getBoundingClientRect().top;
  }

  /** Keeps the table of contents at the section that is being read. */
  private followReader(): void {
    // The last headings of a page cannot reach the top, and the arrow keys must get past them.
    if (document.activeElement === this.contents) return;
    const passed = this.headings.filter(
      (heading) =>
        heading.offsetParent && this.depthOf(heading) < this.text.clientHeight * READING_SHARE,
    );
    const current = passed.at(-1);
    if (current) this.contents.selectedIndex = this.headings.indexOf(current);
  }

  private matchItem({ element, heading, excerpt }: Match): HTMLElement {
    const page = plainText(element.closest("article")?.querySelector("h1"));
    const parts = [make("strong", {}, heading), make("small", {}, `${page}: ${excerpt}`)];
    return make("li", {}, make("button", { onclick: () => this.goTo(element) }, ...parts));
  }

  private showMatches(): void {
    const isSearching = this.query.value.trim() !== "";
    const list = find("help-matches");
    const matches = isSearching ? search(this.text, this.query.value) : [];
    list.replaceChildren(...matches.slice(0, MOST_MATCHES).map((match) => this.matchItem(match)));
    if (matches.length === 0) list.append(make("li", { className: "aside" }, "Nothing was found."));
    list.hidden = !isSearching;
    this.text.hidden = isSearching;
  }
}
