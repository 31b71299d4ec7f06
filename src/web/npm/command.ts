#!/usr/bin/env node
// The npm package's command. The engine never yields, so it runs in a worker. That leaves this thread
// free to clear away an unfinished file when the user interrupts, and to write to a terminal.

import { rmSync } from "node:fs";
import { isatty } from "node:tty";
import { Worker } from "node:worker_threads";

/** What the worker tells this thread. */
export type Report = { draft: string } | { terminal: number; bytes: Uint8Array };

export interface Invocation {
  words: string[];
  /** The fields of Screen in commands/front.h, in order. */
  screen: number[];
}

// The engine recurses as deeply here as it does natively, and its frames are larger.
const STACK_MEGABYTES = 64;
const LONGEST_SIDE = 10000;

function screenSide(fromTerminal: number | undefined, variable: string, otherwise: number): number {
  const value = fromTerminal || Number.parseInt(process.env[variable] ?? "", 10);
  return value > 0 && value <= LONGEST_SIDE ? value : otherwise;
}

function describeScreen(): number[] {
  const { NO_COLOR, TERM, CLICOLOR_FORCE } = process.env;
  // Using process.stdout on a pipe would make the pipe non-blocking.
  const terminal = isatty(1) ? process.stdout : undefined;
  const isShown = !NO_COLOR && TERM !== "dumb";
  const isForced = !NO_COLOR && !!CLICOLOR_FORCE && CLICOLOR_FORCE !== "0";
  return [
    ...[isatty(0), isatty(1), isShown, isForced].map(Number),
    screenSide(terminal?.columns, "COLUMNS", 80),
    screenSide(terminal?.rows, "LINES", 24),
  ];
}

let draft: string | undefined;

function removeDraft(): void {
  if (draft) rmSync(draft, { force: true });
}

const invocation: Invocation = {
  words: ["koch", ...process.argv.slice(2)],
  screen: describeScreen(),
};
// With its own streams, the worker leaves those of the process alone.
const worker: Worker = new Worker(new URL("command_worker.js", import.meta.url), {
  workerData: invocation,
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  stdout: true,
  stderr: true,
});

worker.on("message", (report: Report) => {
  if ("draft" in report) draft = report.draft;
  else (report.terminal === 1 ? process.stdout : process.stderr).write(report.bytes);
});
worker.on("error", (error: Error) => {
  removeDraft();
  console.error(`koch: error: the engine stopped: ${error.message}`);
});
worker.on("exit", (status: number) => {
  process.exitCode = status;
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(signal, () => {
    removeDraft();
    // Windows can only be sent the first two.
    process.kill(process.pid, process.platform === "win32" ? "SIGINT" : signal);
  });
}
