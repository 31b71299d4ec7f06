// Puts the page together, and opens what the visitor came for.

import { unzip } from "./course";
import { offerDive } from "./dive";
import { find, onClick } from "./dom";
import { offerDownloads } from "./downloads";
import { ExampleRunner } from "./example_runner";
import { figureWork, Gallery } from "./gallery";
import { followGestures } from "./gestures";
import { Growth } from "./growth";
import { learnVocabulary } from "./help";
import { HelpPanel } from "./help_panel";
import { Lessons } from "./lessons";
import { followLink, offerLinks } from "./link";
import { Measures } from "./measures";
import { offerNotations } from "./notations";
import { Opener } from "./opener";
import { Player } from "./player";
import type { Word } from "./protocol";
import { Sliders } from "./sliders";
import { showStatus } from "./status";
import {
  courseOfAnswer,
  currentId,
  loadWork,
  rememberTheme,
  storedTheme,
  watchStorage,
} from "./store";
import { Tabs } from "./tabs";
import { Teacher } from "./teacher/teacher";
import { fromBase64 } from "./text";
import { loadEngine } from "./worker_queue";
import { BUILT_IN, Workspace } from "./workspace";

const FIRST_FIGURE = "plant";

function prepareDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
    dialog.addEventListener("pointerdown", ({ target }) => target === dialog && dialog.close());
    dialog.addEventListener("close", () => dialog.open || document.body.append(find("notices")));
  }
}

/** Uses the system's light or dark theme, unless the visitor has chosen the other. */
function followTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const usual = (): string => (system.matches ? "dark" : "light");
  dataset.theme = storedTheme() || usual();
  system.addEventListener("change", () => {
    dataset.theme = storedTheme() || usual();
  });
  onClick("theme", () => {
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
    rememberTheme(dataset.theme === usual() ? "" : dataset.theme);
  });
}

/**
 * Opens the first of these that there is: a link, the page's own course, what was open last, a
 * figure.
 */
async function openFirst(workspace: Workspace, lessons: Lessons, figures: Word[]): Promise<void> {
  const packed = find("packed-course");
  const { name } = packed.dataset;
  const course = name
    ? await lessons.add(name, unzip(fromBase64(packed.textContent ?? "")))
    : undefined;
  const id = currentId() ?? "";
  const lastCourse = courseOfAnswer(id);
  const isReload = performance
    .getEntriesByType("navigation")
    .some((entry) => (entry as PerformanceNavigationTiming).type === "reload");
  if (followLink(workspace)) return;
  if (course && !isReload && lastCourse !== course && (await lessons.enter(course))) return;
  if (lastCourse && (await lessons.enter(lastCourse, id))) return;
  const figure =
    figures.find(({ word }) => BUILT_IN + word === id) ??
    figures.find(({ word }) => word === FIRST_FIGURE);
  const work = loadWork(id) ?? (figure && figureWork(figure));
  if (work) workspace.open(work);
}

async function start(): Promise<void> {
  const engine = loadEngine();
  const workspace = new Workspace();
  const tabs = new Tabs();
  followTheme();
  prepareDialogs();
  watchStorage();
  await engine;
  const vocabulary = await workspace.vocabulary();
  const { words } = vocabulary;
  const figures = words.filter(({ kind }) => kind === "figure");
  const lessons = new Lessons(workspace, tabs);
  const teacher = new Teacher(workspace);
  learnVocabulary(vocabulary);
  showStatus(workspace);
  followGestures(workspace.viewport);
  offerNotations(workspace);
  offerDive(workspace, figures);
  offerDownloads(workspace, vocabulary);
  offerLinks(workspace);
  new Sliders(workspace, new Player(workspace));
  new Growth(workspace, tabs);
  new Gallery(workspace, figures);
  new HelpPanel(new ExampleRunner(workspace, lessons), figures);
  new Opener(workspace, lessons, new Measures(workspace, tabs), teacher);
  await openFirst(workspace, lessons, figures);
  teacher.resume();
}

start().catch((error: unknown) => {
  const banner = find("trouble");
  banner.textContent = `koch cannot start in this browser. It needs one from 2023 or later. (${error})`;
  banner.hidden = false;
});
