import { MODEL_KINDS } from "../../models/kinds.ts";
import { showDialog } from "../controls/dialog-host.tsx";
import { EXAMPLES } from "../kinds/registry.ts";
import type { Command } from "../services/commands.ts";
import { notifyFailure } from "../services/failures.ts";
import { DeletedDialog } from "./dialogs/deleted-dialog.tsx";
import { RenameDialog } from "./dialogs/rename-dialog.tsx";
import { VersionsDialog } from "./dialogs/versions-dialog.tsx";
import { saveToFolder } from "./disk/conflict-dialog.tsx";
import { chooseFiles } from "./disk/file-input.tsx";
import { isInFolder, revertToFile } from "./disk/folder.tsx";
import { downloadModel, downloadWorkspace, saveToChosenFile } from "./disk/save-file.ts";
import { workspace } from "./documents.ts";
import { createModel, deleteModel, duplicateModel, openExample } from "./models.ts";
import type { ModelRecord } from "./storage/record.ts";

export const NEW_MODEL_COMMANDS: readonly Command[] = MODEL_KINDS.flatMap(({ id, title }) =>
  id === "fdctmc"
    ? [
        { id: "new-chain", title: "New Markov chain", run: () => createModel(id, "ctmc\n") },
        { id: "new-fdctmc", title: "New fixed-delay CTMC", words: "timeouts", run: () => createModel(id) },
      ]
    : { id: `new-${id}`, title: `New ${title}`, run: () => createModel(id) },
);

export const EXAMPLE_COMMANDS: readonly Command[] = EXAMPLES.map((example) => ({
  id: `example-${example.title}`,
  title: `Example: ${example.title}`,
  run: () => void openExample(example).catch(notifyFailure),
}));

export const OPEN_COMMAND: Command = { id: "open-files", title: "Open files…", keys: ["Mod+O"], run: chooseFiles };

export const WORKSPACE_COMMANDS: readonly Command[] = [
  { id: "deleted-models", title: "Deleted models…", run: () => showDialog(<DeletedDialog />) },
  { id: "export-workspace", title: "Export the workspace", run: () => void downloadWorkspace().catch(notifyFailure) },
  { id: "import-workspace", title: "Import a workspace…", run: chooseFiles },
];

/** An action on the record as it is when the user acts, and not as it was when the menu was drawn. */
function onModel(id: string, action: (record: ModelRecord) => unknown): () => Promise<void> {
  return async () => {
    const record = workspace.get(id);
    try {
      if (record) await action(record);
    } catch (error) {
      notifyFailure(error, record?.name);
    }
  };
}

export function saveCommand(id: string): Command {
  const run = onModel(id, (record) => (isInFolder(record) ? saveToFolder(id) : saveToChosenFile(record)));
  return { id: "save-disk", title: "Save to disk", keys: ["Mod+S"], run };
}

/** A file of the served folder is renamed and deleted with the system's own tools. */
export function modelCommands(id: string, isFile: boolean): Command[] {
  return [
    {
      id: "rename-model",
      title: "Rename the model…",
      isDisabled: isFile,
      run: onModel(id, (it) => showDialog(<RenameDialog record={it} />)),
    },
    { id: "duplicate-model", title: "Duplicate the model", run: () => duplicateModel(id) },
    { id: "earlier-versions", title: "Earlier versions…", run: () => showDialog(<VersionsDialog id={id} />) },
    { id: "download-model", title: "Download the model", run: onModel(id, downloadModel) },
    isFile
      ? { id: "revert-file", title: "Revert to the file", run: onModel(id, () => revertToFile(id)) }
      : { id: "delete-model", title: "Delete the model", run: onModel(id, () => deleteModel(id)) },
  ];
}
