// Runs one command line in the engine, and supplies what engine/node.c asks for.

import { workerData } from "node:worker_threads";
import { gunzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { Host, type Picture } from "../ui/host";
import { encode } from "../ui/text";
import type { Invocation } from "./command";
import { type Destination, openDestination, writeToStream } from "./destination";
import { describeFault, examine, listFolder, makeFolder, readAtMost } from "./disk";
import { ENGINE } from "./engine.js";
import { pathsOfArgument, systemPath } from "./paths";

interface CommandExports {
  command(count: number, words: number, screen: number): number;
}

// These are the values of WriteResult in engine/node.c.
const WRITE = { done: 0, failed: 1, pipeClosed: 2 } as const;
// This matches import/data/picture_file.c. The engine refuses a larger picture by its size alone.
const MOST_PIXELS = 2 ** 28;
const PNG_WIDTH_AT = 16;
const STANDARD_ERROR = 2;

let fault: NodeJS.ErrnoException | undefined;
let destination: Destination | undefined;
let decoded: { png: Buffer; picture: Picture | undefined } | undefined;

/** Returns `otherwise` if the work throws, and keeps the error for the engine to ask about. */
function attempt<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    fault = error as NodeJS.ErrnoException;
    return otherwise;
  }
}

function succeeds(work: () => void): boolean {
  return attempt(() => {
    work();
    return true;
  }, false);
}

function decodePng(png: Buffer): Picture {
  const width = png.readUInt32BE(PNG_WIDTH_AT);
  const height = png.readUInt32BE(PNG_WIDTH_AT + 4);
  return width * height > MOST_PIXELS ? { width, height, data: [] } : PNG.sync.read(png);
}

// The engine asks twice for each picture: first for its size, and then for its pixels.
function pictureOf(bytes: Uint8Array): Picture | undefined {
  if (!decoded?.png.equals(bytes)) {
    const png = Buffer.from(bytes);
    decoded = { png, picture: attempt(() => decodePng(png), undefined) };
  }
  return decoded.picture;
}

function pathAt(pointer: number): string | undefined {
  return pointer ? systemPath(host.string(pointer)) : undefined;
}

function give(bytes: Uint8Array, length: number): number {
  host.view.setUint32(length, bytes.length, true);
  return host.copyIn(bytes);
}

function giveList(names: string[], length: number): number {
  return give(encode(names.map((name) => `${name}\0`).join("")), length);
}

const engine = new WebAssembly.Module(gunzipSync(Buffer.from(ENGINE, "base64")));
const host: Host<CommandExports> = new Host(engine, {
  examine: (path: number, identity: number): number => {
    const { flags, device, inode } = examine(pathAt(path));
    host.view.setBigUint64(identity, device, true);
    host.view.setBigUint64(identity + 8, inode, true);
    return flags;
  },
  list: (path: number, length: number): number =>
    giveList(
      attempt(() => listFolder(pathAt(path) ?? ""), []),
      length,
    ),
  read: (path: number, most: number, length: number): number =>
    attempt(() => give(readAtMost(pathAt(path), most), length), 0),
  fault: (): number => host.copyIn(encode(describeFault(fault))),
  make_folder: (path: number): boolean => succeeds(() => makeFolder(pathAt(path) ?? "")),
  open: (path: number): boolean =>
    succeeds(() => {
      destination = openDestination(pathAt(path));
    }),
  write: (bytes: number, count: number): number => {
    if (succeeds(() => destination?.write(host.bytes.subarray(bytes, bytes + count))))
      return WRITE.done;
    return fault?.code === "EPIPE" || fault?.code === "EOF" ? WRITE.pipeClosed : WRITE.failed;
  },
  close: (keep: number): boolean => succeeds(() => destination?.close(keep !== 0)),
  print: (text: number): boolean =>
    succeeds(() => writeToStream(STANDARD_ERROR, encode(host.string(text)))),
  paths: (argument: number, isOperand: number, length: number): number =>
    giveList(pathsOfArgument(host.string(argument), isOperand !== 0), length),
});
host.pictureOf = pictureOf;

const { words, screen }: Invocation = workerData;
const pointers: number[] = words.map((word) => host.hold(word));
process.exitCode = host.wasm.command(
  words.length,
  host.holdList(Uint32Array.from(pointers)),
  host.holdList(Uint32Array.from(screen)),
);
