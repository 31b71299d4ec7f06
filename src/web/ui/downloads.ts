// The menu of downloads. Each file is made by the same command line as on a terminal.

import { find, make, onClick, saveFile } from "./dom";
import type { Download, Message, Vocabulary } from "./protocol";
import { messageItem } from "./status";
import { encode } from "./text";
import { WorkerQueue } from "./worker_queue";
import type { Workspace } from "./workspace";
import { zipToDownload } from "./zip";

// A vector file of a deep zoom may leave out detail that is smaller than this many pixels.
const TOLERANCE = "0.25";
// A flat figure is printed at this size and thickness, unless others are given.
const PRINTED_SIZE = "80mm";
const PRINTED_THICKNESS = "3mm";
const SIZE_WITH_UNIT = /(^|;)\s*size\b[^#;\n]*\d\s*(mm|cm|in|pt)\b/m;
// The engine sends a note that starts like this before it writes a large mesh (commands/meshes.c).
const LARGE_MESH = "this mesh is large";

/** Saves the script. If it reads other files, it is saved in a zip with them. */
function saveScript(workspace: Workspace): void {
  const { text, files } = workspace.portableWork();
  if (Object.keys(files).length === 0) {
    saveFile(workspace.path, encode(text));
    return;
  }
  const all = Object.entries({ ...files, [workspace.path]: text });
  saveFile(
    `${workspace.stem}.zip`,
    zipToDownload(Object.fromEntries(all.map(([path, content]) => [path, encode(content)]))),
  );
}

/** Returns the options that draw what the screen now shows. */
function viewOptions(
  { viewport, stageOptions }: Workspace,
  { format, isMesh }: Download,
): string[] {
  const options = [...stageOptions];
  const { frame } = viewport;
  if (viewport.isHome || !frame || isMesh) return options;
  if (frame.view) options.push("-e", `view ${frame.view.join(", ")}`);
  options.push(`--window=${frame.window.join(",")}`);
  if (frame.placing) options.push("-e", `step ${frame.placing[0]}; heading ${frame.placing[1]}`);
  if (frame.deepened && frame.method !== "lines") options.push("--method", frame.method);
  else if (frame.deepened)
    options.push(
      "-n",
      String(frame.order),
      ...(format === "png" ? [] : ["--tolerance", TOLERANCE]),
    );
  return options;
}

/** Returns the options that the dialog's fields stand for. */
function chosenOptions(isPlotted: boolean): string[] {
  const valued = (name: string): string[] => {
    const value = find<HTMLInputElement>(`download-${name}`).value.trim();
    return value ? [`--${name}=${value}`] : [];
  };
  const ticked = (name: string): string[] =>
    find<HTMLInputElement>(`download-${name}`).checked ? [`--${name}`] : [];
  const plotting = isPlotted ? ["--plotter", ...valued("pens"), ...ticked("one-line")] : [];
  return [
    ...valued("size"),
    ...valued("thickness"),
    ...valued("paper"),
    ...ticked("landscape"),
    ...plotting,
  ];
}

/** Returns the options that make a flat figure printable, where its fields were left empty. */
function printingOptions(workspace: Workspace, { format }: Download): string[] {
  const isEmpty = (name: string): boolean =>
    find<HTMLInputElement>(`download-${name}`).value.trim() === "";
  const { frame } = workspace.viewport;
  if (format !== "stl" || !frame || frame.view || !isEmpty("thickness")) return [];
  const hasSize = !isEmpty("size") || SIZE_WITH_UNIT.test(workspace.portableWork().text);
  return [`--thickness=${PRINTED_THICKNESS}`, ...(hasSize ? [] : [`--size=${PRINTED_SIZE}`])];
}

export function offerDownloads(workspace: Workspace, { downloads, papers }: Vocabulary): void {
  const dialog = find<HTMLDialogElement>("download-dialog");
  const bar = find<HTMLProgressElement>("download-progress");
  const list = find("download-messages");
  const worker = new WorkerQueue();

  /** Stops the work, and shows the note with a button that starts it again. */
  function askFirst(download: Download, note: Message): void {
    worker.stop();
    bar.hidden = true;
    const onclick = (): void => void savePicture(download, true);
    const button = make("button", { type: "button", onclick }, "Make the file");
    list.replaceChildren(messageItem(note), make("li", {}, button));
    button.focus();
  }

  async function savePicture(download: Download, mayBeLarge = false): Promise<void> {
    const name = `${workspace.stem}.${download.format}`;
    const options = [
      ...viewOptions(workspace, download),
      ...chosenOptions(download.isPlotted),
      ...printingOptions(workspace, download),
    ];
    list.replaceChildren();
    bar.hidden = false;
    bar.removeAttribute("value");
    const outcome = await worker.run(workspace.request("koch", "-o", name, ...options), (event) => {
      if (event.type === "progress" && event.fraction > 0) bar.value = event.fraction;
      if (event.type === "message" && event.text.startsWith(LARGE_MESH) && !mayBeLarge)
        askFirst(download, event);
    });
    if (!outcome) return;
    const bytes = outcome.files.get(name);
    bar.hidden = true;
    list.replaceChildren(
      ...outcome.messages.map((message) => messageItem({ ...message, line: 0 })),
    );
    if (bytes) saveFile(name, bytes);
    if (bytes && outcome.messages.length === 0) dialog.close();
  }

  onClick("download", () => {
    list.replaceChildren();
    bar.hidden = true;
    find("download-is-view").hidden =
      workspace.viewport.isHome && workspace.shownOrder === undefined;
    dialog.showModal();
  });
  dialog.addEventListener("close", () => dialog.open || worker.close());
  for (const download of downloads) {
    const button = make(
      "button",
      { type: "button", onclick: () => void savePicture(download) },
      make("strong", {}, download.title),
      make("small", {}, download.purpose),
    );
    find("download-script").before(button);
  }
  find("download-paper").append(...papers.map((title) => make("option", {}, title)));
  onClick("download-script", () => {
    saveScript(workspace);
    dialog.close();
  });
}
