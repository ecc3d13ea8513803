import { type ReactNode, useState } from "react";
import { Button } from "../../controls/buttons.tsx";
import { closeDialog } from "../../controls/dialog-host.tsx";
import { Dialog } from "../../controls/overlays.tsx";
import { useWorkspace, workspace } from "../documents.ts";
import { restoreModel } from "../models.ts";
import { formatTime } from "./format-time.ts";

export function DeletedDialog(): ReactNode {
  const models = useWorkspace((state) => state.models);
  // The rows stay while the dialog is open, or the next one would slide under a double click.
  const [rows] = useState(() =>
    [...models.values()]
      .flatMap(({ id, name, deleted }) => (deleted === undefined ? [] : [{ id, name, deleted }]))
      .sort((a, b) => b.deleted - a.deleted),
  );
  return (
    <Dialog title="Deleted models" onClose={closeDialog}>
      <p className="muted">A deleted model stays here for 30 days.{rows.length === 0 && " There are none now."}</p>
      {rows.map(({ id, name, deleted }) => {
        const isGone = models.get(id)?.deleted === undefined;
        const fate = models.has(id) ? "Restored" : "Erased";
        return (
          <div key={id} className="row">
            <span className="spacer deleted-name">
              {name} <span className="hint">{isGone ? fate : formatTime(deleted)}</span>
            </span>
            <Button aria-label={`Restore ${name}`} disabled={isGone} onClick={() => restoreModel(id)}>
              Restore
            </Button>
            <Button aria-label={`Erase for good: ${name}`} disabled={isGone} onClick={() => workspace.erase(id)}>
              Erase for good
            </Button>
          </div>
        );
      })}
    </Dialog>
  );
}
