// The bar under a course: whose answers these are, changing student, and downloading the answers.

import type { Course } from "./course";
import { find, make, onClick, saveFile, say } from "./dom";
import { currentStudent, rememberStudent } from "./store";
import { allStudents, enrol, folderOf, keyOf, NO_NAME, nameOf, rename, workOf } from "./students";
import { counted } from "./text";

const DOWNLOAD_STATES = {
  empty: "",
  never: "Not downloaded yet. A browser may clear what it keeps.",
  changed: "Changed since you last downloaded.",
  downloaded: "All your answers are downloaded.",
};

/** Checks that the field holds a name, and has the browser say so if it does not. */
function holdsName(field: HTMLInputElement): boolean {
  const isName = keyOf(field.value) !== NO_NAME;
  field.setCustomValidity(isName ? "" : "Please type your name.");
  field.oninput = () => field.setCustomValidity("");
  return field.reportValidity();
}

export class HandIn {
  private readonly field: HTMLInputElement = find("student");
  private readonly dialog: HTMLDialogElement = find("student-dialog");
  private readonly onStudentChanged: (isSamePerson: boolean) => void;
  private course: Course | undefined;
  private isCorrectingName = false;

  constructor(onStudentChanged: (isSamePerson: boolean) => void) {
    this.onStudentChanged = onStudentChanged;
    find("hand-in").addEventListener("submit", (event) => {
      event.preventDefault();
      const isNamed = !this.asksForName || this.takeName();
      if (isNamed && event.submitter?.id === "download-answers") this.download();
    });
    onClick("change-student", () => this.openDialog());
    onClick("correct-name", () => this.correctName());
    find("new-student-form").addEventListener("submit", (event) => {
      event.preventDefault();
      const field = find<HTMLInputElement>("new-student");
      if (holdsName(field)) this.changeTo(enrol(field.value));
    });
  }

  private get asksForName(): boolean {
    return currentStudent() === NO_NAME || this.isCorrectingName;
  }

  /** Shows the bar for this course, or hides it if there is none. */
  show(course: Course | undefined): void {
    this.course = course;
    this.isCorrectingName = false;
    this.refresh();
  }

  refresh(): void {
    find("hand-in").hidden = !this.course;
    if (!this.course) return;
    this.field.hidden = find("keep-name").hidden = !this.asksForName;
    find("student-name").hidden = this.asksForName;
    find("student-name").textContent = nameOf(currentStudent());
    const status = find("download-state");
    const state = this.course.downloadState(currentStudent());
    if (status.dataset.state === state) return;
    status.dataset.state = state;
    status.textContent = DOWNLOAD_STATES[state];
  }

  /**
   * Puts the answers under the name in the field. If that would join two sets of answers, it asks
   * first and returns false, since they may be two people's.
   */
  private takeName(): boolean {
    if (!holdsName(this.field)) return false;
    const name = this.field.value;
    const [from, to] = [currentStudent(), keyOf(name)];
    const accept = (): void => {
      if (from !== currentStudent()) return;
      rename(name);
      this.field.value = "";
      this.onStudentChanged(true);
      say(`your answers are kept under “${nameOf(to)}”`);
    };
    const wouldJoin = from !== to && workOf(from).length > 0 && workOf(to).length > 0;
    if (wouldJoin)
      say(`“${nameOf(to)}” already has answers here. If that is someone else, add to your name.`, {
        label: "That is me",
        action: accept,
      });
    else accept();
    return !wouldJoin;
  }

  private correctName(): void {
    this.dialog.close();
    this.isCorrectingName = true;
    this.refresh();
    this.field.value = nameOf(currentStudent());
    this.field.select();
  }

  private download(): void {
    const { course } = this;
    if (!course) return;
    const student = currentStudent();
    const folder = folderOf(nameOf(student));
    saveFile(`${folder}.zip`, course.zipAnswers(folder));
    course.noteDownloaded(student, course.worked(student));
    this.refresh();
  }

  private changeTo(student: string): void {
    this.dialog.close();
    this.field.value = "";
    rememberStudent(student);
    this.onStudentChanged(false);
    say(student === NO_NAME ? "you are working without a name" : `hello, ${nameOf(student)}`);
  }

  private row(student: string): HTMLElement {
    const count = this.course?.worked(student).size ?? 0;
    const state = this.course?.downloadState(student);
    const details = [counted(count, "answer")];
    if (state === "never" || state === "changed") details.push("not downloaded");
    const button = make(
      "button",
      { onclick: () => this.changeTo(student) },
      make("strong", {}, student === NO_NAME ? "Without a name" : nameOf(student)),
      make("small", {}, details.join(", ")),
    );
    button.setAttribute("aria-current", String(student === currentStudent()));
    return make("li", {}, button);
  }

  private openDialog(): void {
    const students = new Set([...allStudents().filter((each) => each !== NO_NAME), NO_NAME]);
    find("students").replaceChildren(...[...students].map((student) => this.row(student)));
    find("correct-name").hidden = currentStudent() === NO_NAME;
    find<HTMLInputElement>("new-student").value = "";
    this.dialog.showModal();
  }
}
