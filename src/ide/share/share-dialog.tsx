import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { formatCount } from "../../core/format.ts";
import { escapeMarkup } from "../../core/text/escape.ts";
import { Button } from "../controls/buttons.tsx";
import { closeDialog } from "../controls/dialog-host.tsx";
import { Dialog } from "../controls/overlays.tsx";
import { Notice } from "../controls/results.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { copyText } from "../services/clipboard.ts";
import { asSentence, notify } from "../services/messages.ts";
import { linkToModel } from "./link-to-model.ts";
import "./share.css";

// Some mail and chat programs cut a longer link.
const LONG_LINK = 8000;
const IS_LOCAL = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);

/** A text to take away, with a button that copies it. */
export function CopyField({ label, action, value }: { label: string; action: string; value: string }): ReactNode {
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    field.current?.select();
    if (await copyText(value)) setCopied(true);
    else notify("The browser does not let this page copy. The text is selected, for you to copy");
  };
  return (
    <div className="copy-field">
      <label htmlFor={id}>{label}</label>
      <input id={id} ref={field} className="mono" readOnly value={value} onFocus={(event) => event.target.select()} />
      <Button icon={isCopied ? Check : Copy} aria-live="polite" onClick={copy}>
        {isCopied ? "Copied" : action}
      </Button>
    </div>
  );
}

function embedCode(link: string, name: string): string {
  const attributes = `src="${escapeMarkup(link.replace("#", "?embed#"))}" title="${escapeMarkup(name)}"`;
  return `<iframe ${attributes} width="100%" height="560" style="border: 1px solid #ccc"></iframe>`;
}

export function ShareDialog({ model }: { model: ModelDocument }): ReactNode {
  const [{ link, refusal }, setOutcome] = useState<{ link?: string; refusal?: string }>({});
  useEffect(() => {
    linkToModel(model).then(
      (made) => setOutcome({ link: made }),
      (error: Error) => setOutcome({ refusal: error.message }),
    );
  }, [model]);
  return (
    <Dialog title={`Share ${model.name}`} onClose={closeDialog}>
      <p>
        The link itself holds the model as it is now, with your query, selection and trace step. Nothing is uploaded,
        and whoever opens it gets a copy.
      </p>
      {refusal && <Notice tone="warning">{asSentence(refusal)}</Notice>}
      {link && <CopyField label="Link" action="Copy the link" value={link} />}
      {link && (
        <CopyField label="Live in a course page or slide" action="Copy the HTML" value={embedCode(link, model.name)} />
      )}
      {link && link.length > LONG_LINK && (
        <Notice tone="warning">
          This link has {formatCount(link.length)} characters, and some mail and chat programs will cut it off.
        </Notice>
      )}
      {link && IS_LOCAL && (
        <Notice>
          This Faultline runs on your own computer. Others can open the link by putting the address of theirs before the
          #.
        </Notice>
      )}
    </Dialog>
  );
}
