import { X } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { Button, IconButton } from "../controls/buttons.tsx";
import { useMessages } from "../services/messages.ts";

const SHOWN_MILLISECONDS = 7000;

function dismiss(): void {
  useMessages.setState({ toast: undefined });
}

export function Toasts(): ReactNode {
  const { toast, announcement } = useMessages();
  useEffect(() => {
    if (!toast || toast.tone === "danger") return;
    const timer = setTimeout(dismiss, toast.action ? 2 * SHOWN_MILLISECONDS : SHOWN_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [toast]);
  const act = (): void => {
    dismiss();
    toast?.action?.run();
  };
  return (
    <>
      <div role="alert" className="toasts">
        {toast && (
          <div className={`toast ${toast.tone ?? ""}`}>
            <span>{toast.text}</span>
            {toast.action && <Button onClick={act}>{toast.action.title}</Button>}
            <IconButton icon={X} label="Dismiss" onClick={dismiss} />
          </div>
        )}
      </div>
      <div role="status" className="visually-hidden">
        {announcement}
      </div>
    </>
  );
}
