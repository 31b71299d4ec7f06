// A course is a folder of files, as on the command line. The answers are kept apart from it.

import { unzipSync, zipSync } from "fflate";
import type { Bytes, Exercise, Files } from "./protocol";
import {
  asOwnedBy,
  currentStudent,
  loadCourse,
  loadNote,
  loadWork,
  saveCourse,
  saveNote,
  type Work,
} from "./store";
import { encode, fromBase64, toBase64, withUnixLineEnds } from "./text";
import { runAlone } from "./worker_queue";
import { zipToDownload } from "./zip";

export type Folder = Record<string, Bytes>;

export const OWN_COURSE = "koch";
export const MOST_BYTES = 64 << 20;

/** Many zips have names in UTF-8 without saying so, and fflate then gives a letter for each byte. */
function asUtf8(name: string): string {
  const codes = [...name].map((letter) => letter.charCodeAt(0));
  if (codes.some((code) => code > 0xff)) return name;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(codes));
  } catch {
    return name;
  }
}

/** Windows may separate folders with backslashes, and a Mac may part a letter from its accent. */
function plainPath(name: string): string {
  const parts = asUtf8(name).normalize().split(/[\\/]/);
  return parts.filter((part) => part !== "" && part !== ".").join("/");
}

/** Returns a hash (FNV-1a, of 64 bits) of some answers, by which a change is noticed. */
function fingerprint(answers: Map<string, string>): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of encode(JSON.stringify([...answers].sort())))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}

export function unzip(zip: Uint8Array): Folder {
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    total += originalSize;
    if (total > MOST_BYTES) throw new Error(`it unpacks to more than ${MOST_BYTES >> 20} MB`);
    return !/[\\/]$/.test(name);
  };
  const files = Object.entries(unzipSync(zip, { filter }));
  return Object.fromEntries(files.map(([path, bytes]) => [plainPath(path), bytes as Bytes]));
}

export function within(folder: Folder, prefix: string): Folder {
  const inside = Object.entries(folder).filter(([path]) => path.startsWith(prefix));
  return Object.fromEntries(inside.map(([path, bytes]) => [path.slice(prefix.length), bytes]));
}

async function filesOf(name: string): Promise<Folder> {
  if (name === OWN_COURSE) {
    const { files } = await runAlone({ words: ["koch", "learn", "init", "course"] });
    return within(Object.fromEntries(files), "course/");
  }
  const zip = loadCourse(name);
  if (!zip)
    throw new Error(
      `the course “${name}” is not stored here; drop it onto the page again, and your answers will be there`,
    );
  return unzip(fromBase64(zip));
}

export class Course {
  readonly name: string;
  readonly files: Folder;
  readonly exercises: Exercise[];

  private constructor(name: string, files: Folder, exercises: Exercise[]) {
    this.name = name;
    this.files = files;
    // The editor changes line ends in this way, and an untouched answer must equal its starter.
    this.exercises = exercises.map((each) => ({
      ...each,
      starter: withUnixLineEnds(each.starter),
    }));
  }

  /**
   * Opens the given folder, or else the built-in or stored course of that name. Throws if it is
   * not a course.
   */
  static async open(name: string, given?: Folder): Promise<Course> {
    const files = given ?? (await filesOf(name));
    let exercises: Exercise[] = [];
    const outcome = await runAlone({ words: ["course"], files }, (event) => {
      if (event.type === "course") exercises = event.exercises;
    });
    if (outcome.status !== 0) throw new Error(outcome.reason);
    return new Course(name, files, exercises);
  }

  store(): void {
    saveCourse(this.name, toBase64(zipSync(this.files)));
  }

  answer(
    { name, starter }: Pick<Exercise, "name" | "starter">,
    student: string = currentStudent(),
  ): Work {
    const id = asOwnedBy(`answer/${this.name}/${name}`, student);
    return loadWork(id) ?? { id, name, text: starter, entry: "", files: {} };
  }

  /** Returns the answers that differ from their starters, keyed by exercise. */
  worked(student: string): Map<string, string> {
    const answers: Map<string, string> = new Map();
    for (const exercise of this.exercises) {
      const { text } = this.answer(exercise, student);
      if (text !== exercise.starter) answers.set(exercise.name, text);
    }
    return answers;
  }

  /** Returns the index of the exercise that the current student changed last, or else 0. */
  get lastWorked(): number {
    const times = this.exercises.map((exercise) => this.answer(exercise).saved ?? 0);
    const latest = Math.max(0, ...times);
    return latest > 0 ? times.lastIndexOf(latest) : 0;
  }

  /** Records that the student has a zip with these answers, keyed by exercise. */
  noteDownloaded(student: string, answers: Map<string, string>): void {
    saveNote(`downloaded/${this.name}/${student}`, fingerprint(answers));
  }

  downloadState(student: string): "empty" | "never" | "changed" | "downloaded" {
    const answers = this.worked(student);
    const downloaded = loadNote(`downloaded/${this.name}/${student}`);
    if (downloaded === undefined) return answers.size === 0 ? "empty" : "never";
    return downloaded === fingerprint(answers) ? "downloaded" : "changed";
  }

  /** Returns the student's answers, keyed by file name. */
  private answers(): Record<string, string> {
    return Object.fromEntries(
      this.exercises.map((exercise) => [`${exercise.name}.koch`, this.answer(exercise).text]),
    );
  }

  /** Returns the course's folder with the student's answers in it. */
  get withAnswers(): Files {
    return { ...this.files, ...this.answers() };
  }

  /** Zips the answers in a folder named after the student, as `koch mark` expects them. */
  zipAnswers(student: string): Bytes {
    const files = Object.entries(this.answers()).map(([path, text]) => [
      `${student}/${path}`,
      encode(text),
    ]);
    return zipToDownload(Object.fromEntries(files));
  }
}
