import { type ComponentType, type ReactNode, useEffect, useRef, useState } from "react";
import { useStore } from "zustand";
import { editsBetween } from "../../core/text/edits.ts";
import { useDocument } from "../document/use-document.ts";
import { useActivity } from "../tasks/activity.ts";
import type { EditorProps } from "./language.ts";
import { revealInEditor } from "./reveal.ts";

const MAX_WAIT_MILLISECONDS = 1500;
const AFTER_ANSWER_MILLISECONDS = 100;
// A text area takes seconds to lay out much more than this.
const MAX_PLAIN_TEXT = 60_000;
let loaded: ComponentType<EditorProps> | undefined;

/** Monaco is larger than all the rest, so it loads after the first numbers. Until then a plain text area serves. */
export function TextEditor(props: EditorProps): ReactNode {
  const model = useDocument();
  const [{ Monaco, hasFailed }, setState] = useState({ Monaco: loaded, hasFailed: false });
  const text = useStore(model.store, (state) => (Monaco ? "" : state.text));
  const hasAnswered = useActivity((state) => state.hasAnswered);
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
    const timer = setTimeout(load, hasAnswered ? AFTER_ANSWER_MILLISECONDS : MAX_WAIT_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [Monaco, hasAnswered]);

  if (Monaco) return <Monaco {...props} />;
  if (text.length > MAX_PLAIN_TEXT && !hasFailed) return <p className="empty">Loading the editor…</p>;
  return (
    <textarea
      ref={plain}
      className="editor plain-editor"
      aria-label="Model text"
      spellCheck={false}
      wrap="off"
      value={text}
      onChange={(event) => model.edit(editsBetween(model.text, event.target.value), { group: "typing" })}
    />
  );
}
