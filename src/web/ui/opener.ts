// Opens the files and folders that are chosen or dropped on the page. The engine says what each one is.

import { type Folder, MOST_BYTES, unzip, within } from "./course";
import { find, onClick, say } from "./dom";
import type { Lessons } from "./lessons";
import type { Measures } from "./measures";
import { outlineWork } from "./outline";
import type { Bytes } from "./protocol";
import { keepCopy, newId, saveWork, type Work } from "./store";
import type { Teacher } from "./teacher/teacher";
import { decode, fileName, reasonOf, sentence, stemOf } from "./text";
import { WorkerQueue } from "./worker_queue";
import type { Workspace } from "./workspace";

const MOST_FILES = 20000;

interface Document {
  name: string;
  kind: "script" | "outline" | "picture";
  text: string;
  bytes: Bytes;
}

async function gather(entry: FileSystemEntry, found: Map<string, File>): Promise<void> {
  if (found.size > MOST_FILES) throw new Error(`there are more than ${MOST_FILES} files`);
  if (entry.name.startsWith(".")) return;
  if (entry.isFile) {
    found.set(
      entry.fullPath.slice(1),
      await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    );
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next())
    for (const inner of batch) await gather(inner, found);
}

/** Keys files by their names. A number keeps apart those that have the same name. */
function byName(files: File[]): Map<string, File> {
  const found: Map<string, File> = new Map();
  for (const file of files) {
    let { name } = file;
    for (let number = 2; found.has(name); number++)
      name = file.name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
    found.set(name, file);
  }
  return found;
}

async function droppedFiles(transfer: DataTransfer): Promise<Map<string, File>> {
  const folders = [...transfer.items]
    .flatMap((item) => item.webkitGetAsEntry() ?? [])
    .filter(({ isDirectory }) => isDirectory);
  const loose = [...transfer.files].filter(
    ({ name }) => !folders.some((folder) => folder.name === name),
  );
  const found = byName(loose);
  for (const folder of folders) await gather(folder, found);
  return found;
}

/** Reads the files, and unpacks each zip into a folder of its name. */
async function readAll(files: Map<string, File>): Promise<Folder> {
  if ([...files.values()].reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
    throw new Error(`the limit is ${MOST_BYTES >> 20} MB`);
  const entries: [string, Bytes][] = [];
  for (const [path, file] of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (!/\.zip$/i.test(path)) entries.push([path, bytes]);
    else
      for (const [inner, content] of Object.entries(unzip(bytes)))
        entries.push([`${stemOf(path)}/${inner}`, content]);
  }
  return Object.fromEntries(entries.filter(([path]) => !/(^|\/)(__MACOSX\/|\.)/.test(path)));
}

async function identify(worker: WorkerQueue, name: string, bytes: Bytes): Promise<Document> {
  let document: Document | undefined;
  const outcome = await worker.run(
    { words: ["identify", "--", name], files: { [name]: bytes } },
    (event) => {
      if (event.type === "document")
        document = { name, kind: event.kind, text: decode(event.bytes), bytes };
    },
  );
  if (!document) throw new Error(outcome?.reason);
  return document;
}

/** Returns the folders that hold a course, each with a slash at its end unless it is the top. */
function courseRoots(folder: Folder): string[] {
  const roots = Object.keys(folder).flatMap(
    (path) => /^(.*\/|)solutions\/[^/]*\.koch$/.exec(path)?.[1] ?? [],
  );
  return [...new Set(roots)]
    .filter((root) => !roots.some((other) => other !== root && root.startsWith(other)))
    .sort();
}

/** Sorts files by the folder that they are in. A file that cannot be read adds to `problems`. */
async function identifyAll(
  files: [string, Bytes][],
  problems: string[],
): Promise<Map<string, Document[]>> {
  const worker = new WorkerQueue();
  const folders: Map<string, Document[]> = new Map();
  for (const [path, bytes] of files) {
    const name = path.replace(/.*\//, "");
    const parent = path.slice(0, -name.length);
    try {
      folders.set(parent, [...(folders.get(parent) ?? []), await identify(worker, name, bytes)]);
    } catch (error) {
      problems.push(`${name} cannot be opened: ${reasonOf(error)}`);
    }
  }
  worker.close();
  return folders;
}

function isNamedBy(text: string, document: Document): boolean {
  return text.includes(`"${document.name}"`);
}

function workOf(document: Document, all: Document[]): Work {
  if (document.kind === "outline") return outlineWork(document.name, document.text);
  const work = { id: newId(), name: stemOf(document.name), entry: "" };
  const named = all.filter(
    (other) => other !== document && all.some(({ text }) => isNamedBy(text, other)),
  );
  return {
    ...work,
    text: document.text,
    files: Object.fromEntries(named.map(({ name, text }) => [name, text])),
  };
}

export class Opener {
  private readonly workspace: Workspace;
  private readonly lessons: Lessons;
  private readonly measures: Measures;
  private readonly teacher: Teacher;

  constructor(workspace: Workspace, lessons: Lessons, measures: Measures, teacher: Teacher) {
    this.workspace = workspace;
    this.lessons = lessons;
    this.measures = measures;
    this.teacher = teacher;
    const input = find<HTMLInputElement>("file-input");
    onClick("open", () => input.click());
    input.addEventListener("change", () => {
      void this.open(Promise.resolve(byName([...(input.files ?? [])])));
      input.value = "";
    });
    const hasFiles = (event: DragEvent): boolean =>
      event.dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => {
      if (hasFiles(event)) event.preventDefault();
      document.body.classList.toggle("dropping", hasFiles(event));
    });
    addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    addEventListener("drop", (event) => {
      document.body.classList.remove("dropping");
      if (!event.dataTransfer || !hasFiles(event)) return;
      event.preventDefault();
      void this.open(droppedFiles(event.dataTransfer));
    });
  }

  private async open(files: Promise<Map<string, File>>): Promise<void> {
    try {
      if (await this.teacher.take(await files)) return;
      for (const dialog of document.querySelectorAll("dialog")) dialog.close();
      const folder = await readAll(await files);
      if (Object.keys(folder).length === 0) throw new Error("it holds no files");
      const roots = courseRoots(folder);
      for (const root of roots)
        await this.lessons.addAndEnter(
          fileName(root.split("/").at(-2) ?? "", "course"),
          within(folder, root),
        );
      const rest = Object.entries(folder).filter(
        ([path]) => !roots.some((root) => path.startsWith(root)),
      );
      await this.openDocuments(rest, roots.length > 0);
    } catch (error) {
      say(`that cannot be opened: ${reasonOf(error)}`);
    }
  }

  /** Gives each folder of answers to its student, and opens the other files as scripts or data. */
  private async openDocuments(files: [string, Bytes][], isCourseShown: boolean): Promise<void> {
    const notices: string[] = [];
    const folders = [...(await identifyAll(files, notices))].map(([path, documents]) => ({
      name: path.split("/").at(-2) ?? "",
      scripts: documents.filter(({ kind }) => kind !== "picture"),
      documents,
    }));
    const named = folders.filter(({ name }) => name !== "");
    const { taken, notice } =
      named.length > 0 ? await this.lessons.restore(named) : { taken: [], notice: "" };
    const others = folders
      .filter((folder) => !taken.some((each) => each === folder))
      .flatMap(({ documents }) => documents);
    if (notice) notices.unshift(notice);
    if (notice || isCourseShown) {
      const texts = others.filter(({ kind }) => kind !== "picture");
      for (const document of texts) saveWork(workOf(document, texts));
      if (texts.length > 0) notices.push("the other files are in the gallery, under My work.");
    } else if (others.length > 0) this.take(others);
    if (notices.length > 0) say(notices.map(sentence).join(" "));
  }

  /**
   * Attaches to the open script any file that it names. The other files are all stored, and the
   * first of them is shown.
   */
  private take(documents: Document[]): void {
    const { workspace } = this;
    const texts = documents.filter(({ kind }) => kind !== "picture");
    const pictures = documents.filter(({ kind }) => kind === "picture");
    if (pictures.length > 1) throw new Error("pictures are measured one at a time");
    if (texts.length > 0 && texts.every((document) => isNamedBy(workspace.work.text, document))) {
      const differs = texts.some(({ name, text }) => (workspace.work.files[name] ?? text) !== text);
      if (differs) keepCopy(workspace.work);
      workspace.change({
        files: {
          ...workspace.work.files,
          ...Object.fromEntries(texts.map(({ name, text }) => [name, text])),
        },
      });
    } else {
      const mains = texts.filter(
        (document) => !texts.some((other) => other !== document && isNamedBy(other.text, document)),
      );
      const [first, ...rest] = (mains.length > 0 ? mains : texts).map((document) =>
        workOf(document, texts),
      );
      for (const work of rest) saveWork(work);
      if (first) workspace.adopt(first);
      if (rest.length > 0) say("the other files are in the gallery, under My work");
    }
    for (const { name, bytes } of pictures) this.measures.measurePicture(stemOf(name), bytes);
  }
}
