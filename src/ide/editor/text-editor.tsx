import { type ComponentType, type ReactNode, useEffect, useRef, useState } from "react";
import { useStore } from "zustand";
import { editsBetween } from "../../core/source/edits.ts";
import { useDocument } from "../document/use-document.ts";
import { useActivity } from "../tasks/activity.ts";
import type { EditorProps } from "./language.ts";
import { revealInEditor } from "./reveal.ts";

// In milliseconds: once there are numbers, while they are being computed, and while nothing is.
const WAITS = { answered: 100, busy: 6000, idle: 1000 };
// A text area takes seconds to lay out much more than this.
const MAX_PLAIN_TEXT = 60_000;
let loaded: ComponentType<EditorProps> | undefined;

/** Monaco is larger than all the rest, so it loads after the first numbers. Until then a plain text area serves. */
export function TextEditor(props: EditorProps): ReactNode {
  const model = useDocument();
  const [{ Monaco, hasFailed }, setState] = useState({ Monaco: loaded, hasFailed: false });
  const text = useStore(model.store, (state) => (Monaco ? "" : state.text));
  const [isWanted, setWanted] = useState(false);
  const wait = useActivity(({ hasAnswered, running }) =>
    hasAnswered || isWanted ? WAITS.answered : running.size > 0 ? WAITS.busy : WAITS.idle,
  );
  const plain = useRef<HTMLTextAreaElement>(null);

  useEffect(() => {
    if (Monaco) return;
    const load = async (): Promise<void> => {
      loaded = (await import("./monaco-editor.tsx").catch(() => undefined))?.default;
      const area = plain.current;
      if (loaded && area && document.activeElement === area)
        revealInEditor({ start: area.selectionStart, end: area.selectionEnd });
      setState({ Monaco: loaded, hasFailed: !loaded });
    };
    const timer = setTimeout(load, wait);
    return () => clearTimeout(timer);
  }, [Monaco, wait]);

  if (Monaco) return <Monaco {...props} />;
  if (text.length > MAX_PLAIN_TEXT && !hasFailed) return <p className="empty">Loading the editor…</p>;
  return (
    <textarea
      ref={plain}
      className="editor plain-editor"
      aria-label="Model text"
      spellCheck={false}
      wrap="off"
      onFocus={() => setWanted(true)}
      value={text}
      onChange={(event) => model.edit(editsBetween(model.text, event.target.value), { group: "typing" })}
    />
  );
}
