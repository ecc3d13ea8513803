import { FileText, Save } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../controls/buttons.tsx";
import { MenuButton } from "../controls/overlays.tsx";
import { useCommands } from "../services/commands.ts";
import {
  EXAMPLE_COMMANDS,
  modelCommands,
  NEW_MODEL_COMMANDS,
  OPEN_COMMAND,
  saveCommand,
  WORKSPACE_COMMANDS,
} from "./commands.tsx";
import { isInFolder, useFolder } from "./disk/folder.tsx";
import { keepModel, useWorkspace } from "./documents.ts";

function useIsFile(id: string): boolean {
  const { listing } = useFolder();
  return useWorkspace(({ models }) => isInFolder(models.get(id), listing));
}

/** Says where the open model is kept, and offers the next step if that is not yet for good. */
export function SaveState({ id }: { id: string }): ReactNode {
  const isFile = useIsFile(id);
  const isUntouched = useWorkspace(({ models }) => models.get(id)?.isUntouched);
  const differsFromFile = useWorkspace(({ models }) => models.get(id)?.text !== models.get(id)?.file?.text);
  const isDeleted = useWorkspace(({ models }) => !models.has(id) || models.get(id)?.deleted !== undefined);
  const problem = useWorkspace((state) => state.problem);
  if (isDeleted) {
    return (
      <Button className="save-state" title="An edit restores it too" onClick={() => keepModel(id)}>
        Deleted. Restore
      </Button>
    );
  }
  if (isFile && differsFromFile) {
    return (
      <Button icon={Save} className="save-file" onClick={saveCommand(id).run}>
        Save
      </Button>
    );
  }
  if (isUntouched && !isFile) {
    return (
      <Button variant="quiet" className="save-state" title="An edit does so too" onClick={() => keepModel(id)}>
        Keep in my models
      </Button>
    );
  }
  return (
    <span className="save-state">{isFile ? "Saved on disk" : problem ? "Not saved" : "Saved in this browser"}</span>
  );
}

export function FileMenu({ id }: { id: string }): ReactNode {
  const commands = [OPEN_COMMAND, saveCommand(id), ...modelCommands(id, useIsFile(id)), ...WORKSPACE_COMMANDS];
  useCommands("File", [...NEW_MODEL_COMMANDS, ...commands]);
  useCommands("Examples", EXAMPLE_COMMANDS);
  return <MenuButton icon={FileText} label="File" showsLabel commands={commands} />;
}
