import type { ReactNode } from "react";
import type { FileContent } from "../../../core/folder-protocol.ts";
import { Button } from "../../controls/buttons.tsx";
import { closeDialog, showDialog } from "../../controls/dialog-host.tsx";
import { Dialog } from "../../controls/overlays.tsx";
import { notifyFailure } from "../../services/failures.ts";
import { Differences } from "../dialogs/differences.tsx";
import { setVersionAside, useWorkspace } from "../documents.ts";
import { takeFileContent, writeFolderFile } from "./folder.tsx";

/** Saves a model of the served folder, and asks first if another program has changed its file. */
export async function saveToFolder(id: string, stamp?: string): Promise<void> {
  const theirs = await writeFolderFile(id, stamp);
  if (theirs) showDialog(<ConflictDialog id={id} theirs={theirs} />);
}

function ConflictDialog({ id, theirs }: { id: string; theirs: FileContent }): ReactNode {
  const record = useWorkspace(({ models }) => models.get(id));
  if (!record?.file) return null;
  const { name, text } = record;
  const overwrite = async (): Promise<void> => {
    closeDialog();
    await setVersionAside(id, theirs.text, "other-program");
    await saveToFolder(id, theirs.stamp).catch((error) => notifyFailure(error, name));
  };
  const takeTheirs = (): void => {
    closeDialog();
    takeFileContent(id, theirs);
  };
  return (
    <Dialog title={`Another program has changed ${name}`} isWide onClose={closeDialog}>
      <p>Nothing was saved. Whichever text you choose, the other stays among the earlier versions.</p>
      <Differences before={theirs.text} after={text} beforeLabel="only in the file" afterLabel="only in your text" />
      <div className="row dialog-actions">
        <Button onClick={closeDialog}>Cancel</Button>
        <Button onClick={takeTheirs}>Load the file's text</Button>
        <Button onClick={overwrite}>Overwrite the file</Button>
      </div>
    </Dialog>
  );
}
