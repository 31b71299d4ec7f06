// The teacher's panel: the list of the draft's exercises, and the ways to open, keep, hand out and
// mark it.

import { Course, OWN_COURSE } from "../course";
import { find, make, onClick, saveFile, say } from "../dom";
import { messageItem } from "../status";
import { isAnswer, loadNote, saveNote } from "../store";
import { encode, reasonOf } from "../text";
import { WorkerQueue } from "../worker_queue";
import { UNSTORED, type Workspace } from "../workspace";
import { zipToDownload } from "../zip";
import { DRAFT_KEY, Draft, starterPath, titleOf } from "./draft";
import { ExerciseForm } from "./exercise_form";
import { type ChosenFiles, chooseWith, draftOf, inFolder, isZip, openCourse } from "./folders";
import { Marking } from "./marking";
import { pack, studentsPage } from "./packing";

/** This note is there while the panel is open, so that a reload leaves it open. */
const OPEN_KEY = "teacher/open";
const FIRST_STARTER = "axiom F\n";

export class Teacher {
  private readonly workspace: Workspace;
  private readonly panel: HTMLElement = find("teacher-panel");
  private readonly form: ExerciseForm;
  private readonly marking: Marking = new Marking();
  private readonly packer: WorkerQueue = new WorkerQueue();
  private draft: Draft = new Draft();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.form = new ExerciseForm(workspace, () => this.changed());
    // A page that was handed out is for students.
    find("teach").hidden = Boolean(find("packed-course").dataset.name);
    workspace.on("opened", () => this.followEditor());
    addEventListener(
      "storage",
      ({ key }) => key?.endsWith(DRAFT_KEY) && this.isOpen && this.load(),
    );
    onClick("teach", () => this.setOpen(this.panel.offsetParent === null));
    onClick("close-teacher", () => this.setOpen(false));
    this.offerCourses();
    this.offerExercises();
    onClick("hand-out", () => this.handOut());
    onClick("keep-course", () => this.keep());
    onClick("mark-class", () => this.marking.open(this.draft));
  }

  /** Opens the panel if it was open when the page was last used. */
  resume(): void {
    const isAtAnswer = isAnswer(this.workspace.work.id);
    if (loadNote(OPEN_KEY) && !find("teach").hidden && !isAtAnswer) this.setOpen(true);
  }

  /**
   * While the panel is open, zips and folders are a course or a class, and never a student's own
   * answers. Returns false for files that are left to the rest of the page.
   */
  async take(files: ChosenFiles): Promise<boolean> {
    const hasArchive = [...files.keys()].some((path) => isZip(path) || path.includes("/"));
    if (hasArchive && !this.isOpen && this.isForTeacher()) this.setOpen(true);
    if (this.marking.dialog.open) await this.marking.mark(files);
    else if (!this.isOpen || !hasArchive) return false;
    else if (this.draft.exercises.length === 0) await this.openKept(files);
    else await this.openOrMark(files);
    return true;
  }

  /** The panel is closed, so only the visitor can tell if the files are a class or their own. */
  private isForTeacher(): boolean {
    if (find("teach").hidden) return false;
    this.load();
    const question = `Are these files for “${this.draft.name}”, the course that you teach? Cancel opens them as a student.`;
    return this.draft.exercises.length > 0 && confirm(question);
  }

  private async openOrMark(files: ChosenFiles): Promise<void> {
    const course = await openCourse(files).catch(() => undefined);
    if (course) return this.replaceDraft(course);
    this.marking.open(this.draft);
    await this.marking.mark(files);
  }

  private get isOpen(): boolean {
    return !this.panel.hidden;
  }

  private get index(): number {
    return this.draft.exercises.indexOf(this.form.name);
  }

  private setOpen(isOpen: boolean): void {
    if (isOpen && !find("help-panel").hidden) find("close-help").click();
    if (isOpen === this.isOpen) return;
    this.panel.hidden = !isOpen;
    find("teach").ariaExpanded = String(isOpen);
    saveNote(OPEN_KEY, isOpen ? "open" : undefined);
    if (isOpen) this.load();
    else this.form.close();
  }

  private load(): void {
    try {
      this.draft = Draft.load();
    } catch (error) {
      say(`the stored course cannot be opened: ${reasonOf(error)}`);
    }
    this.marking.dialog.close();
    this.marking.clear();
    this.select(this.index);
  }

  private offerCourses(): void {
    const name = find<HTMLInputElement>("draft-name");
    name.addEventListener("change", () => {
      this.draft.name = name.value.trim() || this.draft.name;
      this.changed();
    });
    onClick("empty-course", () => this.replaceDraft(new Draft()));
    onClick("built-in-course", async () =>
      this.replaceDraft(draftOf("Fractals", await Course.open(OWN_COURSE))),
    );
    for (const kind of ["zip", "folder"])
      chooseWith(find(`course-${kind}`), find(`course-${kind}-input`), (f) => this.openKept(f));
  }

  private offerExercises(): void {
    const title = find<HTMLInputElement>("draft-title");
    title.addEventListener("change", () => {
      const { index } = this;
      if (index < 0) return;
      this.draft.retitle(index, title.value);
      this.changed(index);
    });
    onClick("add-exercise", () => this.addExercise());
    onClick("move-up", () => this.move(-1));
    onClick("move-down", () => this.move(1));
    onClick("delete-exercise", () => this.deleteExercise());
  }

  private async openKept(files: ChosenFiles): Promise<void> {
    try {
      this.replaceDraft(await openCourse(files));
    } catch (error) {
      say(`that cannot be opened: ${reasonOf(error)}`);
    }
  }

  private replaceDraft(draft: Draft): void {
    const { name, exercises, isDownloaded } = this.draft;
    const question = `“${name}” has changes that you have not downloaded. Discard them?`;
    if (exercises.length > 0 && !isDownloaded && !confirm(question)) return;
    this.draft = draft;
    draft.store();
    this.marking.clear();
    find<HTMLDetailsElement>("other-courses").open = false;
    find("teacher-messages").replaceChildren();
    this.select(-1);
  }

  /** Stores a change to the draft. If that renamed files, give the exercise to open afresh. */
  private changed(index?: number): void {
    this.draft.isDownloaded = false;
    this.draft.store();
    this.marking.clear();
    find("teacher-messages").replaceChildren();
    if (index === undefined) this.show();
    else this.select(index);
  }

  private select(index: number, path?: string): void {
    const name = this.draft.exercises[index];
    if (name) this.form.open(this.draft, name, path);
    else this.form.close();
    this.show();
    if (name) find("draft-form").scrollIntoView({ block: "nearest" });
  }

  /** The form closes when other work is opened, and opens if the Help brings its script back. */
  private followEditor(): void {
    const { id } = this.workspace.work;
    if (this.form.isInEditor || !(this.form.name || id.startsWith(UNSTORED))) return;
    const path = id.slice(UNSTORED.length);
    const hasScript = (name: string): boolean =>
      [starterPath(name), ...this.draft.modelPaths(name)].includes(path);
    const isOurs = this.isOpen && id.startsWith(UNSTORED);
    this.select(isOurs ? this.draft.exercises.findIndex(hasScript) : -1, path);
  }

  /** The open exercise's form stands between the exercises before it and those after it. */
  private show(): void {
    const { index, draft } = this;
    const { exercises, extraFiles } = draft;
    const isEmpty = exercises.length === 0;
    const rows = exercises.map((name, i) => {
      const onclick = (): void => this.select(i);
      return make("button", { onclick }, make("b", {}, String(i + 1)), titleOf(name));
    });
    // Rows that are replaced between the press and the release of a click would lose the click.
    const setRows = (id: string, wanted: HTMLElement[]): void => {
      const text = wanted.map((row) => row.textContent).join("");
      if (find(id).textContent !== text) find(id).replaceChildren(...wanted);
    };
    setRows("exercises-before", rows.slice(0, Math.max(0, index)));
    setRows("exercises-after", rows.slice(index + 1));
    find("draft-number").textContent = String(index + 1);
    find<HTMLInputElement>("draft-name").value = draft.name;
    find<HTMLButtonElement>("move-up").disabled = index === 0;
    find<HTMLButtonElement>("move-down").disabled = index === exercises.length - 1;
    find("teacher-welcome").hidden = !isEmpty;
    find("teacher-actions").hidden = find("empty-course").hidden = isEmpty;
    if (isEmpty) find<HTMLDetailsElement>("other-courses").open = true;
    find("draft-unkept").hidden = draft.isDownloaded;
    find("draft-extras").textContent =
      extraFiles.length > 0 ? `Students also get ${extraFiles.join(", ")}.` : "";
  }

  /** Returns why the script in the editor cannot be a model, or nothing if it can. */
  private obstacle(files: Record<string, string>): string | undefined {
    const { work, facts } = this.workspace;
    if (!work.text.trim()) return "write a right answer in the editor first";
    if (facts?.translated) return "this is in another notation; press “Make it a script” first";
    const clash = Object.keys(files).find(
      (path) => this.draft.files[path] && this.draft.text(path) !== files[path],
    );
    return clash && `the course already has a different file called ${clash}`;
  }

  private addExercise(): void {
    const { text, name, files } = this.workspace.portableWork();
    const obstacle = this.obstacle(files);
    if (obstacle) {
      say(obstacle);
      return;
    }
    // A model lies in solutions/, and the files that it reads lie in the folder above.
    let model = text;
    for (const [path, content] of Object.entries(files)) {
      if (path.startsWith("../")) continue;
      this.draft.setText(path, content);
      model = model.replaceAll(`"${path}"`, () => `"../${path}"`);
    }
    this.draft.add(this.workspace.facts?.title || name, FIRST_STARTER, model);
    find<HTMLDetailsElement>("other-courses").open = false;
    this.changed(this.draft.exercises.length - 1);
    find<HTMLInputElement>("draft-title").select();
  }

  private move(step: number): void {
    const { index } = this;
    this.draft.move(index, index + step);
    this.changed(index + step);
  }

  private deleteExercise(): void {
    const { index, draft } = this;
    const title = titleOf(this.form.name);
    const removed = draft.remove(index);
    const action = (): void => {
      this.setOpen(true);
      const place = Math.min(index, this.draft.exercises.length);
      this.draft.insert(place, removed);
      this.changed(place);
    };
    this.changed(-1);
    say(`“${title}” is deleted`, { label: "Undo", action });
  }

  private keep(): void {
    const { draft } = this;
    saveFile(`${draft.stem}.zip`, zipToDownload(inFolder(draft.stem, draft.files)));
    draft.isDownloaded = true;
    draft.store();
    this.show();
  }

  private async handOut(): Promise<void> {
    const { draft } = this;
    const { stem } = draft;
    const exercises = [...draft.exercises];
    const list = find("teacher-messages");
    list.replaceChildren(make("li", {}, "Packing the course…"));
    const packing = await pack(this.packer, draft.files);
    if (!packing) return;
    list.replaceChildren(...packing.messages.map((message) => messageItem(message)));
    if (!packing.files) return;
    saveFile(`${stem}.html`, encode(studentsPage(stem, packing.files)));
    draft.handedOut = exercises;
    if (draft === this.draft) draft.store();
  }
}
