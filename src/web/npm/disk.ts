// Examines, lists and reads real files, and makes folders. A path that is undefined is standard input.

import * as fs from "node:fs";
import { getSystemErrorMap } from "node:util";
import { isWithinRoot } from "./paths";

// These must match FileFacts in base/files.h, and the flags in engine/node.c.
const KINDS = { missing: 0, unreachable: 1, ordinary: 2, folder: 3, special: 4 } as const;
const IS_LINK = 8;
const HAS_NAME = 16;
const STANDARD_INPUT = 0;
const PIECE = 1 << 16;
const MILLISECONDS_BETWEEN_TRIES = 2;

export interface FileFacts {
  flags: number;
  device: bigint;
  inode: bigint;
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

export function describeFault(fault: NodeJS.ErrnoException | undefined): string {
  return getSystemErrorMap().get(fault?.errno ?? 0)?.[1] ?? fault?.message ?? "";
}

/** Tries again until a stream is ready, since whoever opened it may have made it non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MILLISECONDS_BETWEEN_TRIES);
    }
  }
}

function kindOf(stats: fs.BigIntStats): number {
  if (stats.isFile()) return KINDS.ordinary;
  return stats.isDirectory() ? KINDS.folder : KINDS.special;
}

export function examine(path: string | undefined): FileFacts {
  let flags = 0;
  try {
    if (path !== undefined) flags = HAS_NAME | (fs.lstatSync(path).isSymbolicLink() ? IS_LINK : 0);
    const stats =
      path === undefined
        ? fs.fstatSync(STANDARD_INPUT, { bigint: true })
        : fs.statSync(path, { bigint: true });
    return { flags: flags | kindOf(stats), device: stats.dev, inode: stats.ino };
  } catch (error) {
    const kind = codeOf(error) === "ENOENT" ? KINDS.missing : KINDS.unreachable;
    return { flags: flags | kind, device: 0n, inode: 0n };
  }
}

export function listFolder(path: string): string[] {
  return fs.readdirSync(path);
}

function readPiece(descriptor: number): Buffer {
  const piece = Buffer.allocUnsafe(PIECE);
  try {
    return piece.subarray(
      0,
      whenReady(() => fs.readSync(descriptor, piece)),
    );
  } catch (error) {
    // On Windows the end of a pipe is an error.
    if (codeOf(error) === "EOF") return Buffer.alloc(0);
    throw error;
  }
}

/** Stops once it has `most` bytes, so that an endless stream cannot fill the memory. */
export function readAtMost(path: string | undefined, most: number): Buffer {
  const descriptor = path === undefined ? STANDARD_INPUT : fs.openSync(path, "r");
  const pieces: Buffer[] = [];
  try {
    for (let length = 0; length < most; ) {
      const piece = readPiece(descriptor);
      if (piece.length === 0) break;
      pieces.push(Buffer.from(piece));
      length += piece.length;
    }
  } finally {
    if (path !== undefined) fs.closeSync(descriptor);
  }
  return Buffer.concat(pieces);
}

/** The engine makes each folder along a path in turn, starting with any drive or server. */
export function makeFolder(path: string): void {
  if (!isWithinRoot(path) && !fs.existsSync(path)) fs.mkdirSync(path);
}
