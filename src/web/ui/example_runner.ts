// Runs an example of the Help in the editor, and brings back the script that was there.
//
// An example is opened as other work, and is never typed over the visitor's script. So that script
// stays stored, even if the page is closed before it is brought back.

import { undoDepth } from "@codemirror/commands";
import type { EditorState } from "@codemirror/state";
import { find, onClick } from "./dom";
import type { ExampleScript } from "./examples";
import type { Lessons } from "./lessons";
import { type Camera, type Files, HOME } from "./protocol";
import { courseOfAnswer, rememberCurrent, type Work } from "./store";
import { BUILT_IN, type Workspace } from "./workspace";

// Like a built-in figure, an example is stored only once it has been changed.
const EXAMPLE_ID = `${BUILT_IN}example`;

interface SetAside {
  work: Work;
  camera: Camera;
  courseFiles: Files;
  /** This holds the cursor and the history of undo. */
  state: EditorState;
}

function isUndoKey({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
  return key === "z" && (ctrlKey || metaKey) && !shiftKey;
}

export class ExampleRunner {
  private readonly workspace: Workspace;
  private readonly lessons: Lessons;
  /** An example that was changed is set aside in its turn, so there may be several. */
  private setAside: SetAside[] = [];

  constructor(workspace: Workspace, lessons: Lessons) {
    this.workspace = workspace;
    this.lessons = lessons;
    workspace.on("opened", () => this.keep([]));
    onClick("leave-example", async () => {
      await this.goBack();
      workspace.editor.view.focus();
    });
    addEventListener("keydown", (event) => this.undo(event), { capture: true });
  }

  run({ name, text, files }: ExampleScript): void {
    const { work, viewport, courseFiles, editor } = this.workspace;
    const current = { work, camera: viewport.camera, courseFiles, state: editor.view.state };
    const setAside = work.id === EXAMPLE_ID ? this.setAside : [...this.setAside, current];
    this.workspace.open({ id: EXAMPLE_ID, name, text, entry: "", files }, HOME);
    this.keep(setAside);
    // A reload then opens the visitor's own script.
    rememberCurrent(setAside.at(-1)?.work.id ?? EXAMPLE_ID);
  }

  private keep(setAside: SetAside[]): void {
    this.setAside = setAside;
    find("example-bar").hidden = setAside.length === 0;
  }

  private async goBack(): Promise<void> {
    const last = this.setAside.at(-1);
    const earlier = this.setAside.slice(0, -1);
    if (!last) return;
    this.workspace.open(last.work, last.camera, last.courseFiles);
    // An answer also needs its exercise, so that it is marked again.
    const course = courseOfAnswer(last.work.id);
    if (course) await this.lessons.enter(course, last.work.id);
    const { editor } = this.workspace;
    if (editor.text === last.work.text) editor.view.setState(last.state);
    this.keep(earlier);
  }

  /** Goes back once the editor has nothing of its own to undo. */
  private undo(event: KeyboardEvent): void {
    const isForUs = isUndoKey(event) && !(event.target instanceof HTMLInputElement);
    const hasOwnUndo = undoDepth(this.workspace.editor.view.state) > 0;
    if (!isForUs || hasOwnUndo || this.setAside.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    void this.goBack();
  }
}
