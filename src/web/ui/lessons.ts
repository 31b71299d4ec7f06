// The course's panel: the task, the target, the hints and the marks.

import { Course, type Folder, OWN_COURSE } from "./course";
import { afterPause, find, make, onClick, putPixels, say } from "./dom";
import { offerEarlierAnswers } from "./earlier_answer";
import { HandIn } from "./hand_in";
import { Hints } from "./hints";
import { outlineWork } from "./outline";
import { type Exercise, HOME } from "./protocol";
import { type AnswerFolder, courseOf, describe, type Returned, takeBack } from "./returned_answers";
import {
  courseNames,
  forgetWork,
  isAnswer,
  isVisible,
  keepCopy,
  loadWork,
  rememberStudent,
  replaceWork,
} from "./store";
import type { Tabs } from "./tabs";
import { decode, reasonOf, sentence } from "./text";
import { offerTypingView } from "./typing_view";
import { FaultView, judgingWords, type SymbolPlace } from "./verdict";
import { WorkerQueue } from "./worker_queue";
import type { Workspace } from "./workspace";

const TYPING_PAUSE = 250;

interface Verdict extends SymbolPlace {
  exercise: string;
  grade: string;
  message: string;
}

function titleOf({ name }: Exercise): string {
  const [, number, words] = /^(\d+)[-_ ]+(.+)/.exec(name) ?? [];
  return words ? `${Number(number)}. ${sentence(words.replaceAll(/[-_]/g, " "))}` : name;
}

export class Lessons {
  private readonly workspace: Workspace;
  private readonly tabs: Tabs;
  private readonly marker: WorkerQueue = new WorkerQueue();
  private readonly painter: WorkerQueue = new WorkerQueue();
  private readonly courses: HTMLSelectElement = find("course-name");
  private readonly list: HTMLSelectElement = find("exercise");
  private readonly opened: Map<string, Course> = new Map();
  private readonly handIn: HandIn = new HandIn((isSamePerson) =>
    this.showStudent(this.course, isSamePerson ? this.list.selectedIndex : undefined),
  );
  private course: Course | undefined;
  private exercise: Exercise | undefined;
  /** For each course, this holds the ID of the answer that was last worked on. */
  private readonly lastOpen: Map<string, string> = new Map();
  private readonly done: Set<string> = new Set();
  private readonly hints: Hints = new Hints();
  private readonly fault: FaultView;

  constructor(workspace: Workspace, tabs: Tabs) {
    this.workspace = workspace;
    this.tabs = tabs;
    this.fault = new FaultView(workspace.editor.view);
    workspace.on("opened", () => this.fault.clear());
    const markSoon = afterPause(TYPING_PAUSE, () => this.mark());
    tabs.onChange(
      () =>
        tabs.current === "course" &&
        !this.exercise &&
        void this.enter(this.course?.name ?? OWN_COURSE),
    );
    workspace.on("opened", () => !isAnswer(workspace.work.id) && this.leave());
    workspace.on("edited", () => {
      find("verdict").dataset.grade = "";
      this.showChanges();
      markSoon();
    });
    new ResizeObserver(() => this.drawTarget()).observe(find("target"));
    this.courses.addEventListener("change", () => void this.enter(this.courses.value));
    this.list.addEventListener("change", () => this.show(this.list.selectedIndex));
    onClick("next-exercise", () => this.show(this.list.selectedIndex + 1));
    onClick("reset", () => this.reset());
    addEventListener("storage", () => this.followOtherTab());
    offerTypingView(workspace);
    offerEarlierAnswers(
      workspace,
      (name) => this.load(name),
      (course, index) => this.showStudent(course, index),
    );
  }

  /** Adds a teacher's course. Answers to an earlier course of the same name are kept. */
  async add(wanted: string, files: Folder): Promise<string> {
    const name = wanted === OWN_COURSE ? `${wanted}-course` : wanted;
    this.course = await Course.open(name, files);
    this.opened.set(name, this.course);
    return name;
  }

  async addAndEnter(wanted: string, files: Folder): Promise<void> {
    const name = await this.add(wanted, files);
    this.opened.get(name)?.store();
    await this.enter(name);
  }

  /**
   * Takes back each folder that holds answers to a known course, and shows the first. Returns the
   * folders that were taken, and a notice about them.
   */
  async restore(folders: AnswerFolder[]): Promise<{ taken: AnswerFolder[]; notice: string }> {
    const names = new Set([this.course?.name ?? OWN_COURSE, ...this.courseNames]);
    const loaded = await Promise.allSettled([...names].map((name) => this.load(name)));
    const courses = loaded.flatMap((each) => (each.status === "fulfilled" ? [each.value] : []));
    const taken: AnswerFolder[] = [];
    const returned: Returned[] = [];
    for (const folder of folders) {
      const course = courseOf(folder, courses);
      if (!course) continue;
      taken.push(folder);
      returned.push(takeBack(folder, course, returned));
    }
    const [first] = returned;
    if (!first) return { taken, notice: "" };
    rememberStudent(first.student);
    this.showStudent(first.course);
    return { taken, notice: describe(returned) };
  }

  private get courseNames(): string[] {
    return [...new Set([OWN_COURSE, ...courseNames(), ...this.opened.keys()])];
  }

  private async load(name: string): Promise<Course> {
    const course = this.opened.get(name) ?? (await Course.open(name));
    this.opened.set(name, course);
    return course;
  }

  /** Shows the current student's work at once, so that nothing is typed into the previous one's. */
  private showStudent(course: Course | undefined, index?: number): void {
    if (!course) return;
    this.lastOpen.clear();
    this.showCourse(course, index ?? course.lastWorked);
    void this.markAll(course);
  }

  /**
   * Opens a course at the answer with that ID, or where the visitor left off, or at the first
   * exercise that is not done.
   */
  async enter(name: string, id: string | undefined = this.lastOpen.get(name)): Promise<boolean> {
    const before = this.workspace.work.id;
    let course: Course;
    try {
      course = await this.load(name);
    } catch (error) {
      say(reasonOf(error));
      return false;
    }
    const marking = this.markAll(course);
    if (id === undefined) await marking;
    if (this.workspace.work.id !== before) return true;
    const ids = course.exercises.map((exercise) => course.answer(exercise).id);
    const index =
      id === undefined ? ids.findIndex((each) => !this.done.has(each)) : ids.indexOf(id);
    this.showCourse(course, Math.max(0, index));
    return true;
  }

  private showCourse(course: Course, index: number): void {
    this.course = course;
    const names = this.courseNames;
    this.courses.replaceChildren(
      ...names.map((value) =>
        make("option", { value }, value === OWN_COURSE ? "The built-in course" : value),
      ),
    );
    this.courses.value = course.name;
    this.courses.hidden = names.length === 1;
    this.list.replaceChildren(...course.exercises.map(() => make("option")));
    this.show(index);
    this.tabs.show("course");
  }

  private leave(): void {
    this.exercise = undefined;
    find("target-box").hidden = find("lesson").hidden = find("verdict-bar").hidden = true;
    this.handIn.show(undefined);
    if (this.tabs.current === "course") this.tabs.show("adjust");
  }

  private show(index: number): void {
    const { course } = this;
    const exercise = course?.exercises[index];
    if (!course || !exercise) return;
    this.exercise = exercise;
    this.list.selectedIndex = index;
    this.workspace.open(course.answer(exercise), HOME, course.files);
    this.workspace.editor.foldTask();
    this.lastOpen.set(course.name, this.workspace.work.id);
    find("target-box").hidden = find("lesson").hidden = find("verdict-bar").hidden = false;
    this.handIn.show(course);
    this.showChanges();
    find("task").replaceChildren(...exercise.task.map((text) => make("p", {}, text)));
    this.offerData(course, exercise);
    this.hints.offer(course, exercise);
    find("verdict").replaceChildren();
    find("verdict").dataset.grade = "";
    find<HTMLButtonElement>("next-exercise").disabled = index + 1 === course.exercises.length;
    this.showProgress();
    this.drawTarget();
    void this.mark();
  }

  private showChanges(): void {
    find<HTMLButtonElement>("reset").disabled = this.workspace.work.text === this.exercise?.starter;
    this.handIn.refresh();
  }

  /** Shows what another tab has stored, so that what is seen is what would be handed in. */
  private followOtherTab(): void {
    const { course, exercise } = this;
    if (!course || !exercise) return;
    if (course.answer(exercise).text !== this.workspace.work.text)
      this.show(this.list.selectedIndex);
    this.handIn.refresh();
  }

  /** Puts the starter back. The answer goes to the gallery, so that it outlasts the offer to undo. */
  private reset(): void {
    const { course, exercise } = this;
    if (!course || !exercise) return;
    const index = this.list.selectedIndex;
    const { work, editor } = this.workspace;
    const copy = keepCopy(work);
    editor.replace(exercise.starter);
    editor.foldTask();
    const undo = (): void => {
      if (!isVisible(work.id)) return;
      const since = course.answer(exercise);
      if (since.text !== exercise.starter && since.text !== work.text) keepCopy(since);
      replaceWork(work);
      if (loadWork(copy)?.text === work.text) forgetWork(copy);
      this.showCourse(course, index);
    };
    say("the starter is back, and your answer is kept in the gallery", {
      label: "Undo",
      action: undo,
    });
  }

  /**
   * Adds a button for each data file that the task names, since the page has no `koch measure` to
   * type.
   */
  private offerData(course: Course, { task, hints }: Exercise): void {
    const names = Object.keys(course.files).filter(
      (path) => /^[^/]+\.(csv|geojson)$/.test(path) && task.some((text) => text.includes(path)),
    );
    const measure = (name: string): void => {
      this.workspace.adopt(outlineWork(name, decode(course.files[name])));
      this.tabs.show("measures");
      find("plot").click();
    };
    find("data-files").replaceChildren(
      ...names.map((name) => make("button", { onclick: () => measure(name) }, `Measure ${name}`)),
    );
    find("data-files").hidden = names.length === 0;
    find("on-the-page").hidden = !/koch (measure|expand)/.test([...task, ...hints].join());
  }

  private drawTarget(): void {
    const canvas = find<HTMLCanvasElement>("target");
    if (!this.course || !this.exercise || canvas.clientWidth === 0) return;
    const density = Math.min(2, devicePixelRatio);
    const view = {
      ...HOME,
      width: Math.ceil(canvas.clientWidth * density),
      height: Math.ceil(canvas.clientHeight * density),
      density,
      isStage: false,
    };
    canvas.width = 1;
    void this.painter.run(
      { words: ["view", `solutions/${this.exercise.name}.koch`], files: this.course.files, view },
      (event) => {
        if (event.type === "frame") putPixels(canvas, event);
      },
    );
  }

  private showProgress(): void {
    const { course } = this;
    if (!course) return;
    const states = course.exercises.map((exercise) => this.done.has(course.answer(exercise).id));
    course.exercises.forEach((exercise, i) => {
      const option = this.list.options.item(i);
      if (option) option.textContent = titleOf(exercise) + (states[i] ? " ✓" : "");
    });
    find("course-progress").textContent =
      `${states.filter(Boolean).length} of ${states.length} done`;
  }

  private record(id: string, { grade }: Verdict): void {
    if (grade === "right") this.done.add(id);
    else this.done.delete(id);
    this.showProgress();
  }

  /** Marks each exercise that has a stored answer, to learn which are done. */
  private async markAll(course: Course): Promise<void> {
    const worker = new WorkerQueue();
    for (const exercise of course.exercises) {
      const { id, text } = course.answer(exercise);
      if (!loadWork(id)) continue;
      const outcome = await worker.run({
        words: ["koch", "learn", "--json", "--", `${exercise.name}.koch`],
        files: course.withAnswers,
      });
      if (outcome?.text && text === course.answer(exercise).text)
        this.record(id, JSON.parse(outcome.text));
    }
    worker.close();
  }

  private async mark(): Promise<void> {
    const { course, exercise } = this;
    const { work } = this.workspace;
    if (!course || !exercise) return;
    const files = { ...course.files, [`${exercise.name}.koch`]: work.text };
    const outcome = await this.marker.run({ words: judgingWords(`${exercise.name}.koch`), files });
    if (!outcome) return;
    const verdict: Verdict = outcome.text
      ? JSON.parse(outcome.text)
      : { exercise: exercise.name, grade: "broken", message: sentence(outcome.reason) };
    this.record(work.id, verdict);
    if (work.id !== this.workspace.work.id || work.text !== this.workspace.work.text) return;
    this.fault.show(verdict, outcome.files, work.text !== exercise.starter);
    find("verdict").dataset.grade = verdict.grade;
    find("verdict").replaceChildren(
      make("strong", {}, verdict.grade === "right" ? "Done. " : "Not yet. "),
      verdict.message,
    );
  }
}
