// The controls for text in another notation. They choose an entry of a collection, say what a table
// holds, or convert the text.

import { find, make, onClick, say } from "./dom";
import { readsTable } from "./outline";
import { asDataKind, isAnswer, newId } from "./store";
import { runAlone } from "./worker_queue";
import type { Workspace } from "./workspace";

async function convert(workspace: Workspace): Promise<void> {
  const { work } = workspace;
  const outcome = await runAlone(workspace.request("koch", "convert"));
  if (work !== workspace.work) return;
  if (outcome.status !== 0) say(outcome.reason);
  // An answer is converted in place, since a copy would not be marked.
  else if (isAnswer(work.id)) workspace.editor.replace(outcome.text);
  else
    workspace.adopt({
      ...work,
      id: newId(),
      name: work.entry || work.name,
      entry: "",
      text: outcome.text,
    });
}

function offerDataKinds(workspace: Workspace): void {
  const select = find<HTMLSelectElement>("data-kind");
  workspace.on("started", () => {
    find("data-kinds").hidden = !readsTable(workspace.work);
    select.value = workspace.work.as ?? "";
  });
  select.addEventListener("change", () => workspace.change({ as: asDataKind(select.value) }));
}

export function offerNotations(workspace: Workspace): void {
  offerDataKinds(workspace);
  const select = find<HTMLSelectElement>("entry");
  workspace.on("entries", (names) => {
    const entry = names.includes(workspace.work.entry) ? workspace.work.entry : (names[0] ?? "");
    find("entries").hidden = names.length < 2;
    if (String([...select.options].map(({ value }) => value)) !== String(names))
      select.replaceChildren(...names.map((value) => make("option", { value }, value)));
    select.value = entry;
    if (entry !== workspace.work.entry) workspace.change({ entry });
  });
  workspace.on("opened", () => {
    find("translated").hidden = true;
  });
  workspace.on("script", ({ translated }) => {
    find("translated").hidden = !translated;
  });
  select.addEventListener("change", () => workspace.change({ entry: select.value }));
  onClick("convert", () => convert(workspace));
}
