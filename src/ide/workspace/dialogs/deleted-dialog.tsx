import type { ReactNode } from "react";
import { Button } from "../../controls/buttons.tsx";
import { closeDialog } from "../../controls/dialog-host.tsx";
import { Dialog } from "../../controls/overlays.tsx";
import { useWorkspace, workspace } from "../documents.ts";
import { restoreModel } from "../models.ts";
import { formatTime } from "./format-time.ts";

export function DeletedDialog(): ReactNode {
  const models = useWorkspace((state) => state.models);
  const rows = [...models.values()]
    .flatMap(({ id, name, deleted }) => (deleted === undefined ? [] : [{ id, name, deleted }]))
    .sort((a, b) => b.deleted - a.deleted);
  return (
    <Dialog title="Deleted models" onClose={closeDialog}>
      <p className="muted">A deleted model stays here for 30 days.{rows.length === 0 && " There are none now."}</p>
      {rows.map(({ id, name, deleted }) => (
        <div key={id} className="row">
          <span className="spacer deleted-name">
            {name} <span className="hint">{formatTime(deleted)}</span>
          </span>
          <Button aria-label={`Restore ${name}`} onClick={() => restoreModel(id)}>
            Restore
          </Button>
          <Button aria-label={`Erase for good: ${name}`} onClick={() => workspace.erase(id)}>
            Erase for good
          </Button>
        </div>
      ))}
    </Dialog>
  );
}
