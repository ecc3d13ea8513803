import { ExternalLink, Share2 } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { Button } from "../controls/buttons.tsx";
import { showDialog } from "../controls/dialog-host.tsx";
import { MenuButton } from "../controls/overlays.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { type Command, useCommands } from "../services/commands.ts";
import { notifyFailure } from "../services/failures.ts";
import { linkToModel } from "./link-to-model.ts";
import { ShareDialog } from "./share-dialog.tsx";

const ReportDialog = lazy(() => import("./report-dialog.tsx"));

export function ShareMenu({ model }: { model: ModelDocument }): ReactNode {
  const commands: Command[] = [
    {
      id: "share-link",
      words: "url iframe",
      title: "Share a link, or embed…",
      run: () => showDialog(<ShareDialog model={model} />),
    },
    {
      id: "report",
      words: "pdf print html export",
      title: "Make a report…",
      run: () => showDialog(<ReportDialog model={model} />),
    },
  ];
  useCommands("Share", commands);
  return <MenuButton icon={Share2} label="Share" showsLabel commands={commands} />;
}

/** An embedded page stores nothing, so this is how a reader keeps what they made of it. */
export function OpenInFullButton({ model }: { model: ModelDocument }): ReactNode {
  const open = (): Promise<unknown> =>
    linkToModel(model).then((link) => window.open(link, "_blank", "noopener"), notifyFailure);
  return (
    <Button icon={ExternalLink} onClick={open}>
      Open in Faultline
    </Button>
  );
}
