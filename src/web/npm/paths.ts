// Carries paths between Windows and the engine, which knows only slashes and no drives. On other
// systems, a path is left as it is.

import { readdirSync } from "node:fs";
import { win32 } from "node:path";

const ON_WINDOWS: boolean = process.platform === "win32";

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || ".");
  } catch {
    return [];
  }
}

/** As in Windows's own commands, case does not matter. As in a Unix shell, dot files are left out. */
function matching(pattern: string, names: string[]): string[] {
  const source = pattern
    .replace(/[.+^${}()|[\]]/g, "\\$&")
    .replace(/[*?]/g, (sign) => (sign === "*" ? ".*" : "."));
  const expression = new RegExp(`^${source}$`, "iu");
  return names.filter((name) => expression.test(name) && !name.startsWith(".")).sort();
}

function expand(path: string): string[] {
  const [, folder, pattern, rest] = /^((?:[^*?]*\/)?)([^/]*[*?][^/]*)(.*)$/.exec(path) ?? [];
  if (folder === undefined || pattern === undefined) return [path];
  return matching(pattern, namesIn(folder)).flatMap((name) => expand(folder + name + rest));
}

/** Returns what a path from the command line stands for, which is never nothing. */
export function pathsOfArgument(
  argument: string,
  isOperand: boolean,
  onWindows: boolean = ON_WINDOWS,
): string[] {
  if (!onWindows) return [argument];
  // "D:tree.koch" is in the current folder of that drive, where the files that it uses are too.
  const isRelativeToDrive = /^[a-z]:(?![\\/])/i.test(argument);
  const whole = isRelativeToDrive ? win32.resolve(argument) : argument;
  const path = whole.replace(/^\\\\\?\\(?=[a-z]:)/i, "").replaceAll("\\", "/");
  const found = isOperand ? expand(path) : [];
  return found.length > 0 ? found : [path];
}

/**
 * Returns the file that the engine means. It joins any path that does not start with a slash to the
 * folder of the script that names it, so that folder is dropped again before a drive or a server.
 */
export function systemPath(path: string, onWindows: boolean = ON_WINDOWS): string {
  return onWindows ? path.replace(/^.*\/(?=[a-z]:[\\/]|\\)/i, "") : path;
}

/** Tells whether the path is only a drive, a server or a share, none of which can be made. */
export function isWithinRoot(path: string, onWindows: boolean = ON_WINDOWS): boolean {
  return onWindows && /^([a-z]:|\/(\/[^/]*){0,2})\/?$/i.test(path);
}

/** Returns the path by which Windows knows a device such as NUL or a plotter's COM3. */
export function devicePath(path: string, onWindows: boolean = ON_WINDOWS): string | undefined {
  const name = path === "/dev/null" ? "nul" : path;
  return onWindows && /^(nul|prn|com\d+|lpt\d)$/i.test(name) ? `\\\\.\\${name}` : undefined;
}
