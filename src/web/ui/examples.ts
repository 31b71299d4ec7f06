// Reads the manual's examples: which scripts they give, and which commands draw their pictures.
//
// An example is a whole script, or a transcript of shell commands. Only the plainest commands are
// understood here. Any other is passed over, and the files that it names are forgotten, since it may
// have changed them.

import type { WorkerRequest } from "./protocol";

type Texts = Record<string, string>;

export interface ExampleScript {
  name: string;
  text: string;
  /** These are the files of earlier examples that the script names. */
  files: Texts;
}

export interface Example {
  scripts: ExampleScript[];
  /** Each of these requests writes a PNG or an SVG file. */
  drawings: WorkerRequest[];
}

const PICTURE_OPTIONS = ["-s", "400", "-o", "picture.png"];
// This matches a word with its quotes, a comment, or an operator.
const SHELL_WORD = /#.*|(?:'[^']*'|"[^"]*"|[^\s'"<>|;&])+|[<>|;&]+/g;
// This matches a here-document with its command, or else one line.
const SHELL_COMMAND = /^cat *> *(\S+) *<< *'?(\w+)'?\n(.*?\n)\2$|^(?:\\\n|'[^']*'|[^\n])+/gms;
const OPERATOR = /^[<>|;&]+$/;

export function isPicture(path: string): boolean {
  return /\.(png|svg)$/.test(path);
}

function wordsOf(line: string): string[] {
  return (line.replaceAll("\\\n", "").match(SHELL_WORD) ?? [])
    .filter((word) => !word.startsWith("#"))
    .map((word) => word.replaceAll(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

function drawingOf({ text, files }: ExampleScript): WorkerRequest {
  return {
    words: ["koch", "example.koch", ...PICTURE_OPTIONS],
    files: { ...files, "example.koch": text },
  };
}

/** Reads the examples of one page in order, since each may use the files of those before it. */
export class ExampleReader {
  private readonly figures: Texts;
  private files: Texts = {};
  private example: Example = { scripts: [], drawings: [] };

  /** The built-in figures' scripts are given by name. */
  constructor(figures: Texts) {
    this.figures = figures;
  }

  read(text: string): Example {
    this.example = { scripts: [], drawings: [] };
    if (/^\$ /m.test(text)) this.readTranscript(text);
    else this.readScript(text);
    const { scripts, drawings } = this.example;
    return { scripts, drawings: drawings.length > 0 ? drawings : scripts.map(drawingOf) };
  }

  private addScript(name: string, text: string): void {
    const named = Object.entries(this.files).filter(([path]) => text.includes(`"${path}"`));
    if (!this.example.scripts.some((script) => script.text === text))
      this.example.scripts.push({ name, text, files: Object.fromEntries(named) });
  }

  /** A script whose first line is "# NAME.koch" is also a file, for later commands to use. */
  private readScript(text: string): void {
    const [, name] = /^# ([\w-]+)\.koch\n/.exec(text) ?? [];
    if (name) this.files[`${name}.koch`] = text;
    this.addScript(name ?? "Example", text);
  }

  private readTranscript(transcript: string): void {
    const typed = [...transcript.matchAll(/^[$>] (.*)/gm)].map(([, line]) => line).join("\n");
    for (const [line, path, , text] of typed.matchAll(SHELL_COMMAND)) {
      if (path && text) {
        this.files[path] = text;
        if (path.endsWith(".koch")) this.addScript(path.replace(/\.koch$/, ""), text);
      } else this.readCommand(wordsOf(line));
    }
  }

  private readCommand(words: string[]): void {
    const found = words.findIndex((word) => OPERATOR.test(word));
    const end = found < 0 ? words.length : found;
    const command = words.slice(0, end);
    const [operator, path, ...rest] = words.slice(end);
    const output = this.outputOf(command);
    const isSaved = path !== undefined && rest.length === 0 && output !== undefined;
    if (isSaved && operator === ">") this.files[path] = output;
    else if (isSaved && operator === ">>" && path in this.files) this.files[path] += output;
    else if (command[0] === "cd") this.files = {};
    else if (command[0] !== "koch") this.forget(words);
    else {
      this.readKoch(command.slice(1), operator === undefined);
      this.forget(words.slice(end));
    }
  }

  private forget(paths: string[]): void {
    for (const path of paths) delete this.files[path];
  }

  /** Returns what the command prints, if that is known without running it. */
  private outputOf([program, first = "", ...rest]: string[]): string | undefined {
    if (program === "koch" && first === "show") return this.figures[rest.join(" ")];
    if (rest.length > 0) return undefined;
    if (program === "echo") return `${first}\n`;
    if (program === "printf" && !/%|\\[^n]/.test(first)) return first.replaceAll("\\n", "\n");
    return undefined;
  }

  private readKoch(words: string[], isOnTerminal: boolean): void {
    const [first = ""] = words;
    const isDraw = first === "-e" || first in this.figures || first in this.files;
    const files = { ...this.files };
    if (words.some(isPicture)) this.example.drawings.push({ words: ["koch", ...words], files });
    else if (isDraw && isOnTerminal && !words.includes("-o") && !words.includes("-f"))
      this.example.drawings.push({ words: ["koch", ...words, "-o", "picture.png"], files });
    if (isDraw) this.addScriptOfCommand(words);
  }

  /** Adds the script that a command draws, unless an option makes its figure a different one. */
  private addScriptOfCommand(words: string[]): void {
    const [source = "", ...options] = words[0] === "-e" ? ["", ...words] : words;
    const flags = options.filter((_, i) => i % 2 === 0);
    if (!flags.every((flag) => ["-e", "-o", "-s"].includes(flag))) return;
    const given = options.filter((_, i) => options[i - 1] === "-e").map((text) => `${text}\n`);
    const name = source.replace(/\.\w+$/, "") || "Example";
    if (!source) this.addScript(name, given.join(""));
    else if (given.length === 0)
      this.addScript(name, this.files[source] ?? this.figures[source] ?? "");
    else {
      const used = source in this.files ? `"${source}"` : source;
      this.addScript(name, `use ${used}\n${given.join("")}`);
    }
  }
}
