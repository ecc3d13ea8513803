import { Download, Play, RefreshCw, X } from "lucide-react";
import type { ReactNode } from "react";
import { create } from "zustand";
import { Button, IconButton } from "../controls/buttons.tsx";
import { Notice } from "../controls/results.tsx";
import { useDocument } from "../document/use-document.ts";
import { notifyFailure } from "../services/failures.ts";
import { resume } from "../tasks/activity.ts";
import { downloadModel, downloadWorkspace } from "./disk/save-file.ts";
import { useWorkspace } from "./documents.ts";
import { useUpdate } from "./offline.ts";

/** The model that is shown as text alone, because even drawing it may be what brought the page down. */
export const useRecovery = create<{ id?: string }>(() => ({}));

export function endRecovery(): void {
  useRecovery.setState({ id: undefined });
  resume();
}

export function RecoveryBanner(): ReactNode {
  const model = useDocument();
  return (
    <div className="banner" role="alert">
      <Notice tone="warning">
        Faultline did not close properly last time, so the analysis is paused. Your text is safe below. If this model
        was too much for the page, make it smaller before you resume.
      </Notice>
      <Button icon={Download} onClick={() => downloadModel(model)}>
        Download
      </Button>
      <Button icon={Play} variant="primary" onClick={endRecovery}>
        Resume
      </Button>
    </div>
  );
}

const STORAGE_PROBLEMS = {
  full: "The browser's storage is full, so changes are not saved. Export your work, then erase models that you do not need.",
  forbidden: "This browser does not let Faultline store your work. Export it before you close this tab.",
};

export function StorageBanner(): ReactNode {
  const problem = useWorkspace((state) => state.problem);
  if (!problem) return null;
  return (
    <div className="banner" role="alert">
      <Notice tone="warning">{STORAGE_PROBLEMS[problem]}</Notice>
      <Button icon={Download} onClick={() => downloadWorkspace().catch(notifyFailure)}>
        Export the workspace
      </Button>
    </div>
  );
}

export function UpdateBanner(): ReactNode {
  const { apply } = useUpdate();
  if (!apply) return null;
  return (
    <div className="banner news" role="status">
      <Notice>A new release of Faultline is ready. Your models stay as they are.</Notice>
      <Button icon={RefreshCw} onClick={apply}>
        Update and reload
      </Button>
      <IconButton icon={X} label="Not now" onClick={() => useUpdate.setState({ apply: undefined })} />
    </div>
  );
}
