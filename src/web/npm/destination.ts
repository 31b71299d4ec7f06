// Writes results. An ordinary file is written by way of a draft, so that it is replaced only if all
// goes well. A pipe, a terminal or a device gets the bytes as they are produced.

import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { parentPort } from "node:worker_threads";
import type { Report } from "./command";
import { whenReady } from "./disk";
import { devicePath } from "./paths";

export interface Destination {
  write(bytes: Uint8Array): void;
  close(keep: boolean): void;
}

function report(news: Report): void {
  parentPort?.postMessage(news);
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += whenReady(() => fs.writeSync(descriptor, bytes, at));
}

/** A Windows console garbles UTF-8 unless it comes through the main thread's streams. */
export function writeToStream(descriptor: number, bytes: Uint8Array): void {
  if (isatty(descriptor)) report({ terminal: descriptor, bytes: bytes.slice() });
  else writeAll(descriptor, bytes);
}

function standardStream(descriptor: number): Destination {
  return { write: (bytes) => writeToStream(descriptor, bytes), close: () => {} };
}

function device(path: string): Destination {
  const descriptor = fs.openSync(path, fs.constants.O_WRONLY);
  return { write: (bytes) => writeAll(descriptor, bytes), close: () => fs.closeSync(descriptor) };
}

/** The file that a symbolic link points to is replaced, and not the link itself. */
function drafted(path: string, old: fs.Stats | undefined): Destination {
  const target = old ? fs.realpathSync(path) : path;
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const draft = join(dirname(target), `.koch-${Math.random().toString(36).slice(2)}`);
  report({ draft });
  const descriptor = fs.openSync(draft, "wx");
  return {
    write: (bytes) => writeAll(descriptor, bytes),
    close: (keep) => {
      try {
        if (keep && old) {
          fs.fchmodSync(descriptor, old.mode);
          fs.fsyncSync(descriptor);
        }
        fs.closeSync(descriptor);
        if (keep) fs.renameSync(draft, target);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    },
  };
}

/** A path that is undefined is standard output. */
export function openDestination(path: string | undefined): Destination {
  if (path === undefined) return standardStream(1);
  if (path === "/dev/stderr") return standardStream(2);
  const named = devicePath(path);
  if (named) return device(named);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  return old && !old.isFile() ? device(path) : drafted(path, old);
}
