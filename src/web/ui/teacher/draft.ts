// The course that a teacher is writing. It is held as the folder that teach/course.h describes, so
// a file that is not edited keeps its every byte. An exercise's name gives its place and its title.
//
// It is stored as a note, in JSON: {version: 1, name, exercises, zip, isDownloaded, handedOut}.

import { zipSync } from "fflate";
import { type Folder, unzip } from "../course";
import type { Bytes } from "../protocol";
import { loadNote, saveNote } from "../store";
import {
  decode,
  encode,
  fileName,
  fromBase64,
  sentence,
  toBase64,
  withUnixLineEnds,
} from "../text";

export const DRAFT_KEY = "teacher/draft";
const VERSION = 1;
const NUMBER = /^\d+(?:[-_ ]+|$)/;

export const starterPath = (name: string): string => `${name}.koch`;
export const modelPath = (name: string): string => `solutions/${name}.koch`;
export const hintsPath = (name: string): string => `hints/${name}.txt`;

export function titleOf(name: string): string {
  return sentence(name.replace(NUMBER, "").replaceAll(/[-_]/g, " ")) || name;
}

function numberOf(name: string): number {
  return Number.parseInt(name, 10) || 0;
}

function numbered(number: number, words: string): string {
  return `${String(number).padStart(2, "0")}-${words || "exercise"}`;
}

/** An exercise that has been taken out of the folder. */
export interface ExerciseFiles {
  name: string;
  starter: Bytes | undefined;
  hints: Bytes | undefined;
  models: Bytes[];
}

export class Draft {
  name = "My course";
  files: Folder = {};
  /** These are the names of the exercises, in order. */
  exercises: string[] = [];
  /** This is true if the teacher has a copy of the folder as it now is. */
  isDownloaded = true;
  /** These were the names of the exercises when the students' page was last downloaded. */
  handedOut: string[] = [];

  /** Returns the stored draft, or an empty one if there is none. Throws if it cannot be read. */
  static load(): Draft {
    const stored = loadNote(DRAFT_KEY);
    if (!stored) return new Draft();
    const { version, zip, name, exercises, isDownloaded, handedOut } = JSON.parse(stored);
    if (version !== VERSION) throw new Error("it needs a later release of this page");
    const files = unzip(fromBase64(zip));
    return Object.assign(new Draft(), { name, files, exercises, isDownloaded, handedOut });
  }

  store(): void {
    const { files, ...rest } = this;
    saveNote(
      DRAFT_KEY,
      JSON.stringify({ version: VERSION, ...rest, zip: toBase64(zipSync(files)) }),
    );
  }

  get stem(): string {
    return fileName(this.name, "course");
  }

  text(path: string): string {
    return withUnixLineEnds(decode(this.files[path]));
  }

  setText(path: string, text: string): void {
    this.files[path] = encode(text);
  }

  /** Returns the paths of the exercise's model, and of any further ones. */
  modelPaths(name: string): string[] {
    const paths = [modelPath(name)];
    for (;;) {
      const next = `${name}.${paths.length + 1}`;
      if (!this.files[modelPath(next)] || this.exercises.includes(next)) return paths;
      paths.push(modelPath(next));
    }
  }

  /** Returns the files at the top of the folder that are no starters. Students get them too. */
  get extraFiles(): string[] {
    const starters = this.exercises.map(starterPath);
    return Object.keys(this.files).filter(
      (path) => !path.includes("/") && !starters.includes(path),
    );
  }

  /** Returns the folder of a course that has just this exercise. */
  folderWithOnly(name: string): Folder {
    const copy = Object.assign(new Draft(), this, { files: { ...this.files } });
    for (const other of this.exercises) if (other !== name) copy.takeFiles(other);
    return copy.files;
  }

  /** Adds an exercise at the end, and returns its name. */
  add(title: string, starter: string, model: string): string {
    const name = numbered(Math.max(0, ...this.exercises.map(numberOf)) + 1, fileName(title, ""));
    this.exercises.push(name);
    this.setText(starterPath(name), starter);
    this.setText(modelPath(name), model);
    return name;
  }

  retitle(index: number, title: string): void {
    this.rearrange((all) => {
      const exercise = all[index];
      if (exercise) exercise.name = numbered(index + 1, fileName(title, ""));
    });
  }

  move(from: number, to: number): void {
    this.rearrange((all) => all.splice(to, 0, ...all.splice(from, 1)));
  }

  /** Returns what `insert` needs to put the exercise back. */
  remove(index: number): ExerciseFiles[] {
    return this.rearrange((all) => all.splice(index, 1));
  }

  insert(index: number, exercises: ExerciseFiles[]): void {
    this.rearrange((all) => all.splice(index, 0, ...exercises));
  }

  /**
   * Takes every exercise out, lets `change` alter the list, and puts them back with numbers that
   * follow their order. So no file is ever renamed onto another.
   */
  private rearrange<T>(change: (all: ExerciseFiles[]) => T): T {
    const all = this.exercises.map((name) => this.takeFiles(name));
    const result = change(all);
    this.exercises = all.map((exercise, i) => {
      const { name } = exercise;
      const newName = numberOf(name) === i + 1 ? name : numbered(i + 1, name.replace(NUMBER, ""));
      this.putFiles({ ...exercise, name: newName });
      return newName;
    });
    return result;
  }

  private takeFiles(name: string): ExerciseFiles {
    const take = (path: string): Bytes | undefined => {
      const bytes = this.files[path];
      delete this.files[path];
      return bytes;
    };
    const models = this.modelPaths(name).flatMap((path) => take(path) ?? []);
    return { name, models, starter: take(starterPath(name)), hints: take(hintsPath(name)) };
  }

  private putFiles({ name, starter, hints, models }: ExerciseFiles): void {
    if (starter) this.files[starterPath(name)] = starter;
    if (hints) this.files[hintsPath(name)] = hints;
    models.forEach((model, i) => {
      this.files[modelPath(i === 0 ? name : `${name}.${i + 1}`)] = model;
    });
  }
}
