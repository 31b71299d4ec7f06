// The form for one exercise of the draft. Its model and its starter are edited in the page's own
// editor, so they have the picture, the sliders and the messages that any script has.

import { type Folder, within } from "../course";
import { afterPause, find, make, onClick } from "../dom";
import { HOME } from "../protocol";
import { messageItem } from "../status";
import { WorkerQueue } from "../worker_queue";
import { BUILT_IN, UNSTORED, type Workspace } from "../workspace";
import { Draft, hintsPath, starterPath, titleOf } from "./draft";
import { inFolder } from "./folders";
import { type Packing, pack, showTrial } from "./packing";
import {
  clausesIn,
  joinParts,
  judgeComment,
  type ScriptParts,
  splitClauses,
  splitModel,
  splitStarter,
  taskComment,
  taskIn,
} from "./script_parts";

const TYPING_PAUSE = 400;

interface Script extends ScriptParts {
  path: string;
  label: string;
}

export class ExerciseForm {
  /** This names the exercise that is open, and is empty if none is. */
  name = "";
  private draft: Draft = new Draft();
  private readonly workspace: Workspace;
  private readonly onChange: () => void;
  private readonly checker: WorkerQueue = new WorkerQueue();
  private readonly checkSoon: () => void = afterPause(TYPING_PAUSE, () => this.check());
  private readonly task: HTMLTextAreaElement = find("draft-task");
  private readonly hints: HTMLTextAreaElement = find("draft-hints");
  private readonly otherClauses: HTMLInputElement = find("draft-clauses");
  /** The value of each box is its clause. */
  private readonly boxes: HTMLInputElement[] = [
    ...find("draft-form").querySelectorAll<HTMLInputElement>("[type=checkbox]"),
  ];
  private models: Script[] = [];
  private starter: Script | undefined;
  private inEditor: Script | undefined;

  constructor(workspace: Workspace, onChange: () => void) {
    this.workspace = workspace;
    this.onChange = onChange;
    workspace.on("edited", () => this.update(this.inEditor, { body: workspace.work.text }));
    this.task.addEventListener("input", () =>
      this.update(this.starter, { comments: taskComment(this.task.value) }),
    );
    this.hints.addEventListener("input", () => {
      this.draft.setText(hintsPath(this.name), this.hints.value.replace(/[^\n]$/, "$&\n"));
      this.onChange();
    });
    for (const box of this.boxes)
      box.addEventListener("change", () =>
        this.changeClauses((clause) => clause !== box.value, box.checked ? [box.value] : []),
      );
    this.otherClauses.addEventListener("change", () =>
      this.changeClauses((clause) => this.hasBox(clause), splitClauses(this.otherClauses.value)),
    );
    onClick("copy-model", () => workspace.editor.replace(this.modelAsStarter()));
    onClick("try-exercise", () => this.tryAsStudent());
  }

  /** Opens the exercise, with the script at that path in the editor, or else its model. */
  open(draft: Draft, name: string, path?: string): void {
    this.draft = draft;
    this.name = name;
    this.models = draft.modelPaths(name).map((path, i) => ({
      path,
      label: i === 0 ? "Model" : `Model ${i + 1}`,
      ...splitModel(draft.text(path)),
    }));
    const starter = splitStarter(draft.text(starterPath(name)));
    this.starter = { path: starterPath(name), label: "Starter", ...starter };
    find<HTMLInputElement>("draft-title").value = titleOf(name);
    this.task.value = taskIn(starter.comments);
    this.hints.value = draft.text(hintsPath(name));
    this.showClauses();
    find("draft-messages").replaceChildren();
    find("draft-form").hidden = find("draft-bar").hidden = false;
    this.edit(this.scripts.find((script) => script.path === path) ?? this.models[0]);
    void this.check();
  }

  /** If the editor holds one of the draft's scripts, it is left with a copy. */
  close(): void {
    const { work, viewport, courseFiles } = this.workspace;
    this.name = "";
    this.inEditor = undefined;
    this.checker.close();
    find("draft-form").hidden = find("draft-bar").hidden = true;
    if (work.id.startsWith(UNSTORED))
      this.workspace.open({ ...work, id: `${BUILT_IN}copy` }, viewport.camera, courseFiles);
  }

  get isInEditor(): boolean {
    return this.inEditor !== undefined && this.workspace.work.id === UNSTORED + this.inEditor.path;
  }

  private get scripts(): Script[] {
    return this.starter ? [...this.models, this.starter] : [];
  }

  /** Returns the course's files, under the paths by which the script reaches them. */
  private filesAround(script: Script): Folder {
    const { files } = this.draft;
    if (script === this.starter) return files;
    return { ...within(files, "solutions/"), ...inFolder("..", files) };
  }

  private edit(script: Script | undefined): void {
    if (!script) return;
    this.inEditor = script;
    const name = `${titleOf(this.name)}: ${script.label.toLowerCase()}`;
    const work = { id: UNSTORED + script.path, name, text: script.body, entry: "", files: {} };
    this.workspace.open(work, HOME, this.filesAround(script));
    const buttons = this.scripts.map((each) => {
      const onclick = (): void => {
        this.edit(each);
        this.workspace.editor.view.focus();
      };
      return make("button", { ariaPressed: String(each === script), onclick }, each.label);
    });
    const isStarter = script === this.starter;
    find("draft-scripts").replaceChildren(...buttons);
    find("draft-role").textContent = isStarter ? "Students get this." : "A right answer.";
    find("copy-model").hidden = !isStarter;
  }

  private modelAsStarter(): string {
    return splitStarter(this.models[0]?.body ?? "").body.replaceAll('"../', '"');
  }

  private update(script: Script | undefined, parts: Partial<ScriptParts>): void {
    if (!script) return;
    this.draft.setText(script.path, joinParts(Object.assign(script, parts)));
    this.onChange();
    this.checkSoon();
  }

  private hasBox(clause: string): boolean {
    return this.boxes.some(({ value }) => value === clause);
  }

  private showClauses(): void {
    const clauses = clausesIn(this.models[0]?.comments ?? "");
    for (const box of this.boxes) box.checked = clauses.includes(box.value);
    this.otherClauses.value = clauses.filter((clause) => !this.hasBox(clause)).join(", ");
  }

  /** Changes every model, since otherwise one could give away what another keeps secret. */
  private changeClauses(isKept: (clause: string) => boolean, added: string[]): void {
    for (const model of this.models) {
      const clauses = new Set([...clausesIn(model.comments).filter(isKept), ...added]);
      this.update(model, { comments: judgeComment([...clauses]) });
    }
    this.showClauses();
  }

  /** Packs the exercise, to show what is wrong with it. */
  private async check(worker: WorkerQueue = this.checker): Promise<Packing | undefined> {
    const { name } = this;
    if (!name) return undefined;
    const packing = await pack(worker, this.draft.folderWithOnly(name));
    if (!packing || name !== this.name) return undefined;
    // The editor hides the model's "# judge:" line, so the file's line numbers would mislead.
    const items = packing.messages.map((message) => messageItem({ ...message, line: 0 }));
    if (!packing.files) items[0]?.prepend("The model cannot be used. ");
    find("draft-messages").replaceChildren(...items);
    return packing;
  }

  private async tryAsStudent(): Promise<void> {
    const button = find<HTMLButtonElement>("try-exercise");
    const worker = new WorkerQueue();
    button.disabled = true;
    const packing = await this.check(worker);
    button.disabled = false;
    worker.close();
    if (packing?.files) showTrial(this.draft.stem, packing.files);
  }
}
