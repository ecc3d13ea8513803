import { type ChangeEvent, type ReactNode, useEffect, useState } from "react";

type OpenFiles = (files: readonly File[]) => Promise<void>;

const INPUT_ID = "open-files";

export function chooseFiles(): void {
  document.getElementById(INPUT_ID)?.click();
}

/** True while files are dragged over the page. Other drags, as from a palette, are left alone. */
function useFileDrop(openFiles: OpenFiles): boolean {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listeners = new AbortController();
    const on = (type: "dragenter" | "dragover" | "dragleave" | "drop", handle?: (files: FileList) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        handle?.(event.dataTransfer.files);
      };
      // In the capture phase, to come before Monaco and the canvas.
      window.addEventListener(type, listener, { capture: true, signal: listeners.signal });
    };
    on("dragenter", () => setDepth((count) => count + 1));
    on("dragleave", () => setDepth((count) => Math.max(0, count - 1)));
    on("dragover");
    on("drop", (files) => {
      setDepth(0);
      void openFiles([...files]);
    });
    return () => listeners.abort();
  }, [openFiles]);
  return depth > 0;
}

/** The ways in for files: the browser's picker, and a drop anywhere on the page. */
export function FileInput({ openFiles }: { openFiles: OpenFiles }): ReactNode {
  const isDragging = useFileDrop(openFiles);
  const open = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    void openFiles([...(target.files ?? [])]);
    // Or choosing the same file again would be no change.
    target.value = "";
  };
  return (
    <>
      <input id={INPUT_ID} data-testid={INPUT_ID} type="file" multiple hidden onChange={open} />
      {isDragging && <div className="drop-zone">Drop models, a lesson or an exported workspace to open them</div>}
    </>
  );
}
