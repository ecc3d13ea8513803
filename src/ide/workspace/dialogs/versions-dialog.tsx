import { type ReactNode, useEffect, useState } from "react";
import { splitName } from "../../../models/kinds.ts";
import { Button } from "../../controls/buttons.tsx";
import { closeDialog } from "../../controls/dialog-host.tsx";
import { Dialog } from "../../controls/overlays.tsx";
import { openNewDocument } from "../../document/open-document.ts";
import { openModel, replaceText, useWorkspace, workspace } from "../documents.ts";
import type { EarlierVersion, ModelRecord } from "../storage/record.ts";
import { Differences } from "./differences.tsx";
import { formatTime } from "./format-time.ts";

const REASONS: Record<EarlierVersion["reason"], string> = {
  edited: "before further edits",
  saved: "as saved to disk",
  replaced: "before it was replaced",
  "other-tab": "edited in two tabs at once",
  "other-program": "from another program",
};

function VersionBrowser({ record, versions }: { record: ModelRecord; versions: EarlierVersion[] }): ReactNode {
  const [chosen, setChosen] = useState(versions.find(({ text }) => text !== record.text) ?? versions[0]);
  const restore = (): void => {
    closeDialog();
    openModel(record.id);
    replaceText(record.id, chosen.text);
  };
  const openCopy = (): void => {
    closeDialog();
    const [stem, extension] = splitName(record.name);
    openNewDocument(`${stem} (earlier)${extension}`, chosen.text, record.view, record.kind);
  };
  return (
    <>
      <div className="versions">
        <ul aria-label="Versions">
          {versions.map((version) => (
            <li key={`${version.time} ${version.reason}`}>
              <button
                type="button"
                className="sidebar-item"
                aria-current={version === chosen}
                onClick={() => setChosen(version)}
              >
                {formatTime(version.time)}
                <span className="hint">{REASONS[version.reason]}</span>
              </button>
            </li>
          ))}
        </ul>
        <Differences before={chosen.text} after={record.text} beforeLabel="only then" afterLabel="only now" />
      </div>
      <div className="row dialog-actions">
        <Button onClick={openCopy}>Open as a copy</Button>
        <Button variant="primary" disabled={chosen.text === record.text} onClick={restore}>
          Restore this version
        </Button>
      </div>
    </>
  );
}

export function VersionsDialog({ id }: { id: string }): ReactNode {
  const record = useWorkspace(({ models }) => models.get(id));
  const [versions, setVersions] = useState<EarlierVersion[]>();
  useEffect(() => {
    workspace
      .flush()
      .then(() => workspace.database.versions(id))
      .then(
        (found) => setVersions(found.toReversed()),
        () => setVersions([]),
      );
  }, [id]);
  if (!record || !versions) return null;
  return (
    <Dialog title={`Earlier versions of ${record.name}`} isWide={versions.length > 0} onClose={closeDialog}>
      {versions.length > 0 ? (
        <VersionBrowser record={record} versions={versions} />
      ) : (
        <p className="empty">None yet. One is set aside every five minutes while you edit, and whenever you save.</p>
      )}
    </Dialog>
  );
}
