// What the browser keeps. Each piece has a key of its own, so that two tabs cannot undo each
// other's work, and a version, since every later release must open it:
//
//   koch/work/ID      {version: 1, name, text, entry, as, files, saved}
//   koch/course/NAME  {version: 1, zip}, in base 64
//   koch/note/KEY     {version: 1, text}, where KEY is name/STUDENT or downloaded/COURSE/STUDENT,
//                     or teacher/draft (see teacher/draft.ts) or teacher/open
//   koch/current      an ID; in the tab's own storage too
//   koch/student      the key of who is working (see students.ts); in the tab's own storage too
//   koch/theme        light, dark, or empty for the system's
//
// Two kinds of work are personal. An answer's ID is answer/COURSE/EXERCISE/STUDENT, and an earlier
// version of one has the ID copy/COURSE/RANDOM/STUDENT. The last part is left out until the student
// gives a name. The release 3ccba52 knew no names, so its answers are read as such a student's.
//
// What the browser refuses is kept until the page closes.

import { find, say } from "./dom";

const DATA_KINDS = ["curve", "points", "series"] as const;
type DataKind = (typeof DATA_KINDS)[number];

export function asDataKind(value: unknown): DataKind | undefined {
  return DATA_KINDS.find((kind) => kind === value);
}

export interface Work {
  id: string;
  name: string;
  text: string;
  /** This names the chosen entry, if the text is a collection such as Fractint's. */
  entry: string;
  /** This says what a table holds. If it is absent, the engine chooses as the data suggest. */
  as?: DataKind | undefined;
  /** These are the other files that the script reads. */
  files: Record<string, string>;
  saved?: number;
}

const VERSION = 1;
const WORK = "koch/work/";
const COURSE = "koch/course/";
const CURRENT = "koch/current";
const NOTE = "koch/note/";
const STUDENT = "koch/student";
const THEME = "koch/theme";

/** These changes are not yet stored. Null stands for a removal. */
const unsaved: Map<string, string | null> = new Map();
/** This holds each work as this tab last opened or saved it, to notice changes by another tab. */
const lastSeen: Map<string, string | null> = new Map();
let student: string | undefined;

function attempt<T>(action: () => T): T | null {
  try {
    return action();
  } catch {
    return null;
  }
}

function read(key: string): string | null {
  if (unsaved.has(key)) return unsaved.get(key) ?? null;
  return attempt(() => localStorage.getItem(key));
}

function showTrouble(): void {
  const isBlocked = attempt(() => localStorage.length) === null;
  const cause = isBlocked
    ? "This browser does not let the page keep anything"
    : "This browser's storage is full";
  const banner = find("trouble");
  banner.hidden = !isBlocked && unsaved.size === 0;
  const text = banner.hidden
    ? ""
    : `${cause}, so your changes last only until the page is closed. Download what you want to keep.`;
  if (banner.textContent !== text) banner.textContent = text;
}

function flush(): void {
  for (const [key, value] of unsaved)
    if (value !== null && attempt(() => localStorage.setItem(key, value)) !== null)
      unsaved.delete(key);
  // Removals wait for all else, so that moved work is never gone from both of its places.
  if ([...unsaved.values()].every((value) => value === null)) {
    for (const key of unsaved.keys()) attempt(() => localStorage.removeItem(key));
    unsaved.clear();
  }
  showTrouble();
}

function write(key: string, value: string | null): void {
  unsaved.set(key, value);
  flush();
}

function namesUnder(prefix: string): string[] {
  const keys = new Set([...(attempt(() => Object.keys(localStorage)) ?? []), ...unsaved.keys()]);
  return [...keys]
    .filter((key) => key.startsWith(prefix) && unsaved.get(key) !== null)
    .map((key) => key.slice(prefix.length));
}

/** Checks that a value from storage or from a link is a Work. Returns undefined if it is not. */
export function asWork(id: string, value: unknown): Work | undefined {
  const { name, text, entry, as, files, saved } = (value ?? {}) as Record<string, unknown>;
  if (typeof text !== "string") return undefined;
  const texts = Object.entries(files ?? {}).filter(([, content]) => typeof content === "string");
  return {
    id,
    text,
    name: typeof name === "string" ? name : "Untitled",
    entry: typeof entry === "string" ? entry : "",
    as: asDataKind(as),
    files: Object.fromEntries(texts),
    saved: typeof saved === "number" ? saved : 0,
  };
}

export function newId(): string {
  return `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
}

export function isPersonal(id: string): boolean {
  return /^(answer|copy)\//.test(id);
}

export function isAnswer(id: string): boolean {
  return id.startsWith("answer/");
}

/** Returns the course's name, if the ID is that of an answer. */
export function courseOfAnswer(id: string): string | undefined {
  return /^answer\/([^/]*)\//.exec(id)?.[1];
}

export function ownerOf(id: string): string {
  return id.split("/")[3] ?? "";
}

/** Returns the course's name, if the ID is that of an earlier version of an answer. */
export function courseOfCopy(id: string): string | undefined {
  return /^copy\/([^/]+)/.exec(id)?.[1];
}

export function asOwnedBy(id: string, owner: string): string {
  return [...id.split("/").slice(0, 3), ...(owner ? [owner] : [])].join("/");
}

/** Tells whether the work may be shown, which it may not if it is another student's. */
export function isVisible(id: string): boolean {
  return !isPersonal(id) || ownerOf(id) === currentStudent();
}

/** Returns a new ID for a copy of the work, with the same owner. */
function copyId(id: string): string {
  return isPersonal(id) ? asOwnedBy(`copy/${id.split("/")[1]}/${newId()}`, ownerOf(id)) : newId();
}

export function loadWork(id: string): Work | undefined {
  const record = attempt(() => JSON.parse(read(WORK + id) ?? ""));
  return record?.version === VERSION ? asWork(id, record) : undefined;
}

/** Returns all stored work, with the most recently saved first. */
export function allWork(): Work[] {
  return namesUnder(WORK)
    .flatMap((id) => loadWork(id) ?? [])
    .sort((a, b) => (b.saved ?? 0) - (a.saved ?? 0));
}

/** Records that the visitor has seen the stored work, so that saveWork may replace it. */
export function noteSeen(id: string): void {
  lastSeen.set(id, loadWork(id) ? read(WORK + id) : null);
}

/**
 * Stores the work. If that replaces a version that this tab has not shown, the version is kept as
 * a copy.
 */
export function saveWork({ id, name, text, entry, as, files }: Work): void {
  const there = read(WORK + id);
  if (there !== null && there !== lastSeen.get(id) && loadWork(id)?.text !== text) {
    write(WORK + copyId(id), there);
    say(
      "another version of this script was stored here, and is kept in the gallery, under My work",
    );
  }
  const saved = Date.now();
  const record = JSON.stringify({ version: VERSION, name, text, entry, as, files, saved });
  lastSeen.set(id, record);
  write(WORK + id, record);
}

/** Stores the work over whatever has its ID. */
export function replaceWork(work: Work): void {
  noteSeen(work.id);
  saveWork(work);
}

/** Stores a copy for the gallery, and returns its ID. */
export function keepCopy(work: Work, text: string = work.text): string {
  const id = copyId(work.id);
  saveWork({ ...work, id, text });
  return id;
}

/** Gives stored work another ID. Other work that had this ID is kept as a copy. */
export function moveWork(work: Work, id: string): void {
  const there = loadWork(id);
  if (there && there.text !== work.text) keepCopy(there);
  write(WORK + id, read(WORK + work.id));
  write(WORK + work.id, null);
}

export function forgetWork(id: string): void {
  unsaved.delete(WORK + id);
  attempt(() => localStorage.removeItem(WORK + id));
  flush();
}

export function saveCourse(name: string, zip: string): void {
  write(COURSE + name, JSON.stringify({ version: VERSION, zip }));
}

export function loadCourse(name: string): string | undefined {
  const record = attempt(() => JSON.parse(read(COURSE + name) ?? ""));
  return record?.version === VERSION && typeof record.zip === "string" ? record.zip : undefined;
}

export function courseNames(): string[] {
  return namesUnder(COURSE).sort();
}

export function rememberCurrent(id: string): void {
  attempt(() => sessionStorage.setItem(CURRENT, id));
  attempt(() => localStorage.setItem(CURRENT, id));
}

export function currentId(): string | null {
  const id = attempt(() => sessionStorage.getItem(CURRENT)) ?? read(CURRENT);
  return id !== null && isVisible(id) ? id : null;
}

export function rememberStudent(key: string): void {
  student = key;
  attempt(() => sessionStorage.setItem(STUDENT, key));
  attempt(() => localStorage.setItem(STUDENT, key));
}

/** A new tab starts with the student who was chosen last, and no other tab changes that. */
export function currentStudent(): string {
  if (student !== undefined) return student;
  const key = attempt(() => sessionStorage.getItem(STUDENT)) ?? read(STUDENT) ?? "";
  attempt(() => sessionStorage.setItem(STUDENT, key));
  student = key;
  return key;
}

/** Stores a small fact about a student, or removes it. */
export function saveNote(key: string, text: string | undefined): void {
  write(NOTE + key, text === undefined ? null : JSON.stringify({ version: VERSION, text }));
}

export function loadNote(key: string): string | undefined {
  const record = attempt(() => JSON.parse(read(NOTE + key) ?? ""));
  return record?.version === VERSION && typeof record.text === "string" ? record.text : undefined;
}

export function namesOfNotes(prefix: string): string[] {
  return namesUnder(NOTE + prefix);
}

export function rememberTheme(theme: string): void {
  attempt(() => localStorage.setItem(THEME, theme));
}

export function storedTheme(): string | null {
  return read(THEME);
}

export function watchStorage(): void {
  showTrouble();
  addEventListener("beforeunload", (event) => {
    if (unsaved.size > 0) event.preventDefault();
  });
}
