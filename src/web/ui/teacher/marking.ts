// The dialog that marks a class. The files go to `koch mark` just as they were handed in.

import type { Folder } from "../course";
import { find, make, onClick, saveFile } from "../dom";
import type { Bytes } from "../protocol";
import { messageItem } from "../status";
import { counted, decode, reasonOf, sentence } from "../text";
import { WorkerQueue } from "../worker_queue";
import { Draft } from "./draft";
import { type ChosenFiles, chooseWith, inFolder, isZip, readFiles } from "./folders";
import { answersToLookAt, legend, marksTable, type StudentMarks } from "./marks_table";

// The engine holds a copy of the files, and needs the rest of its memory to mark them.
const MOST_CLASS_BYTES = 256 << 20;

/** Lays out the files for `koch mark`, so that its warnings use the names that the teacher knows. */
function commandFor(course: Folder, handedIn: Folder): { operands: string[]; files: Folder } {
  // Loose scripts may be one student's answers, which need a folder to hold them together.
  const areLoose = Object.keys(handedIn).every((path) => !path.includes("/") && !isZip(path));
  const given = areLoose ? inFolder("dropped files", handedIn) : handedIn;
  const tops = new Set(Object.keys(given).map((path) => path.replace(/\/.*/s, "")));
  const students = [...tops].filter((name) => !/^(\.|__MACOSX$)/.test(name)).sort();
  let folder = "course";
  while (tops.has(folder)) folder += "_";
  return { operands: [folder, ...students], files: { ...given, ...inFolder(folder, course) } };
}

export class Marking {
  readonly dialog: HTMLDialogElement = find("marking-dialog");
  private readonly worker: WorkerQueue = new WorkerQueue();
  private draft: Draft = new Draft();
  private handedIn: Folder = {};

  constructor() {
    chooseWith(find("choose-class"), find("class-input"), (files) => this.mark(files));
    find("marks-legend").append(...legend());
    onClick("stop-marking", () => this.stop());
    onClick("save-gradebook", () => this.save("marks.csv"));
    onClick("save-report", () => this.save("report.html"));
    this.dialog.addEventListener("close", () => this.dialog.open || this.stop());
  }

  /** Drops the marks, which no longer hold once the course has changed. */
  clear(): void {
    this.worker.close();
    this.handedIn = {};
    find("marks").hidden = find("marks-actions").hidden = find("marking-busy").hidden = true;
    for (const id of ["marks-table", "marking-messages", "marks-notes", "marking-state"])
      find(id).replaceChildren();
  }

  open(draft: Draft): void {
    const { name, exercises, handedOut } = draft;
    this.draft = draft;
    find("marking-title").textContent = `Mark “${name}”`;
    find("marking-course").textContent = counted(exercises.length, "exercise");
    const renamed = handedOut.filter((each) => !exercises.includes(each));
    find("marking-renamed").hidden = renamed.length === 0;
    find("marking-renamed-names").textContent = renamed.join(", ");
    if (!this.dialog.open) this.dialog.showModal();
  }

  async mark(files: ChosenFiles): Promise<void> {
    this.clear();
    try {
      this.handedIn = await readFiles(files, MOST_CLASS_BYTES);
    } catch (error) {
      const reason = reasonOf(error);
      find("marking-messages").append(make("li", { className: "error" }, sentence(reason)));
      return;
    }
    const json = await this.run("marks.json", "Marking");
    if (json) this.show(JSON.parse(decode(json)));
  }

  private stop(): void {
    if (!find("marking-busy").hidden) find("marking-state").textContent = "Stopped.";
    find("marking-busy").hidden = true;
    this.worker.close();
  }

  /** Marks the class, and returns the gradebook in the form that the file's name asks for. */
  private async run(output: string, activity: string): Promise<Bytes | undefined> {
    const bar = find<HTMLProgressElement>("marking-progress");
    const { operands, files } = commandFor(this.draft.files, this.handedIn);
    const words = ["koch", "mark", "-o", output, "--", ...operands];
    bar.removeAttribute("value");
    find("marking-activity").textContent = activity;
    find("marking-busy").hidden = false;
    const outcome = await this.worker.run({ words, files }, (event) => {
      if (event.type === "progress" && event.fraction > 0) bar.value = event.fraction;
    });
    if (!outcome) return undefined;
    find("marking-busy").hidden = true;
    find("marking-messages").replaceChildren(...outcome.messages.map((each) => messageItem(each)));
    return outcome.files.get(output);
  }

  private show(marks: StudentMarks[]): void {
    const explain = (text: string): void => find("marks-detail").replaceChildren(text);
    explain("Press a mark to see the reason for it.");
    const warnings = find("marking-messages").childElementCount;
    const caveat = warnings > 0 ? `, with ${counted(warnings, "warning")}` : "";
    find("marking-state").textContent = `${counted(marks.length, "student")} marked${caveat}.`;
    find("marks-table").replaceChildren(marksTable(marks, explain));
    find("marks-notes").replaceChildren(...answersToLookAt(marks).map((n) => make("li", {}, n)));
    find("marks").hidden = find("marks-actions").hidden = false;
  }

  private async save(name: string): Promise<void> {
    const bytes = await this.run(name, "Writing");
    if (bytes) saveFile(`${this.draft.stem}-${name}`, bytes);
  }
}
