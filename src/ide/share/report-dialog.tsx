import { Download, LoaderCircle, Printer } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { CancelledError } from "../../core/runtime/errors.ts";
import { splitName } from "../../models/kinds.ts";
import { Button } from "../controls/buttons.tsx";
import { closeDialog } from "../controls/dialog-host.tsx";
import { Dialog } from "../controls/overlays.tsx";
import { WorkNotice } from "../controls/results.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { download } from "../export/download.ts";
import { BROWSER_LIMITS, pool } from "../tasks/browser-pool.ts";
import "./share.css";

/** Not a `useTask`: a report that was asked for is made also while the live analysis is paused. */
function useReport({ kind, store }: ModelDocument): { html?: string; error?: Error } {
  const [outcome, setOutcome] = useState({});
  useEffect(() => {
    const { name, text, view } = store.getState();
    const controller = new AbortController();
    pool.run("report/make", { kind, name, text, view }, { signal: controller.signal, limits: BROWSER_LIMITS }).then(
      ({ html }) => setOutcome({ html }),
      (error) => error instanceof CancelledError || setOutcome({ error }),
    );
    return () => controller.abort();
  }, [kind, store]);
  return outcome;
}

export default function ReportDialog({ model }: { model: ModelDocument }): ReactNode {
  const { html, error } = useReport(model);
  const preview = useRef<HTMLIFrameElement>(null);
  return (
    <Dialog title={`Report on ${model.name}`} isWide onClose={closeDialog}>
      <WorkNotice work={{ error, status: "done", isStale: false }} />
      {!html && !error && (
        <p className="empty" role="status">
          <LoaderCircle className="spinning" aria-hidden /> Analysing, with your present query…
        </p>
      )}
      {html && (
        <>
          <div className="row dialog-actions">
            <span className="spacer muted">One page that needs no other file.</span>
            <Button icon={Printer} onClick={() => preview.current?.contentWindow?.print()}>
              Print
            </Button>
            <Button
              icon={Download}
              variant="primary"
              onClick={() => download(`${splitName(model.name)[0]}.html`, html, "text/html")}
            >
              Download the report
            </Button>
          </div>
          <iframe
            ref={preview}
            className="report-preview"
            title="Report"
            sandbox="allow-same-origin allow-modals"
            srcDoc={html}
          />
        </>
      )}
    </Dialog>
  );
}
