import { type ReactNode, type SyntheticEvent, useState } from "react";
import { splitName } from "../../../models/kinds.ts";
import { Button } from "../../controls/buttons.tsx";
import { closeDialog } from "../../controls/dialog-host.tsx";
import { Dialog } from "../../controls/overlays.tsx";
import { keepModel, workspace } from "../documents.ts";
import { isOwnWork, withExtension } from "../storage/names.ts";
import type { ModelRecord } from "../storage/record.ts";

export function RenameDialog({ record }: { record: ModelRecord }): ReactNode {
  const [stem, extension] = splitName(record.name);
  const [typed, setTyped] = useState(stem);
  const name = withExtension(typed.trim(), record.kind, extension);
  const isTaken = workspace.all().some((other) => other.id !== record.id && isOwnWork(other) && other.name === name);
  const rename = (event: SyntheticEvent): void => {
    event.preventDefault();
    keepModel(record.id, { name });
    closeDialog();
  };
  return (
    <Dialog title={`Rename ${record.name}`} onClose={closeDialog}>
      <form className="stack" onSubmit={rename}>
        <input
          aria-label="Name"
          autoFocus
          maxLength={200}
          value={typed}
          aria-invalid={isTaken}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setTyped(event.target.value)}
        />
        <div className="row dialog-actions">
          <span className="spacer danger" role="status">
            {isTaken && "Another model has this name."}
          </span>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isTaken || typed.trim() === ""}>
            Rename
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
