// Takes back answers that were downloaded. Each folder of them is one student's, and has their name.

import type { Course } from "./course";
import { keepCopy, replaceWork } from "./store";
import { enrol, keyOf, nameOf } from "./students";
import { withUnixLineEnds } from "./text";

const MOST_NAMES_LISTED = 3;

export interface Script {
  name: string;
  text: string;
}

export interface AnswerFolder {
  name: string;
  scripts: Script[];
}

export interface Returned {
  course: Course;
  student: string;
  answers: number;
  /** This counts the scripts that went to the gallery, such as answers that were replaced. */
  copies: number;
}

/** Returns the exercise that a file would answer. Notepad adds ".txt" to a name. */
function exerciseOf({ name }: Script): string | undefined {
  return /^(.+)\.koch(\.txt)?$/i.exec(name)?.[1];
}

/** Returns the course that most of the scripts answer, or the first such if there is a tie. */
export function courseOf({ scripts }: AnswerFolder, courses: Course[]): Course | undefined {
  const names = new Set(scripts.map(exerciseOf));
  const counts = courses.map(
    ({ exercises }) => exercises.filter(({ name }) => names.has(name)).length,
  );
  const most = Math.max(0, ...counts);
  return most > 0 ? courses[counts.indexOf(most)] : undefined;
}

/** Adds a number to a name that was already used, since the folders may be two people's. */
function unusedName(name: string, course: Course, earlier: Returned[]): string {
  const isUsed = (candidate: string): boolean =>
    earlier.some((other) => other.course === course && other.student === keyOf(candidate));
  const wanted = keyOf(name) ? name : "Student";
  let candidate = wanted;
  // The number goes first, where it survives the shortening of a long name.
  for (let number = 2; isUsed(candidate); number++) candidate = `(${number}) ${wanted}`;
  return candidate;
}

/** Stores the folder's answers. `earlier` has the folders that were opened together with it. */
export function takeBack(folder: AnswerFolder, course: Course, earlier: Returned[]): Returned {
  const student = enrol(unusedName(folder.name, course, earlier));
  const answers: Map<string, string> = new Map();
  let copies = 0;
  // Sorting puts "a.koch" before "a.koch.txt", so it is the answer if both were worked on.
  const scripts = [...folder.scripts].sort((a, b) => a.name.localeCompare(b.name));
  for (const script of scripts) {
    const text = withUnixLineEnds(script.text);
    const exercise = course.exercises.find(({ name }) => name === exerciseOf(script));
    if (text === exercise?.starter) continue;
    if (exercise && !answers.has(exercise.name)) {
      answers.set(exercise.name, text);
      const old = course.answer(exercise, student);
      if (old.text !== text && old.text !== exercise.starter) {
        keepCopy(old);
        copies++;
      }
      replaceWork({ ...old, text });
    } else {
      keepCopy(
        course.answer({ name: exerciseOf(script) ?? script.name, starter: "" }, student),
        text,
      );
      copies++;
    }
  }
  course.noteDownloaded(student, answers);
  return { course, student, answers: answers.size, copies };
}

export function describe(returned: Returned[]): string {
  const answers = returned.reduce((sum, each) => sum + each.answers, 0);
  const names = [...new Set(returned.map(({ student }) => nameOf(student)))];
  const whose =
    names.length > MOST_NAMES_LISTED
      ? `${names.length} students`
      : new Intl.ListFormat("en-GB").format(names);
  const sentences = [`${answers} answer${answers === 1 ? " is" : "s are"} taken in for ${whose}.`];
  if (names.length > 1)
    sentences.push(`You see those of ${names[0]}. For the others, choose Change student.`);
  if (returned.some(({ copies }) => copies > 0))
    sentences.push("Other versions and scripts are kept in the gallery.");
  return sentences.join(" ");
}
