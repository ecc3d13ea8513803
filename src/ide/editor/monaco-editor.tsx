import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { MONO } from "../../core/drawing/font.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { plainly } from "../../core/source/problem.ts";
import type { ModelDocument } from "../document/model-document.ts";
import { useDocument } from "../document/use-document.ts";
import { asSentence } from "../services/messages.ts";
import { usePresenter, useTheme } from "../services/settings.ts";
import type { Decoration, EditorProps } from "./language.ts";
import { pendingRenames, registerLanguage, shownDiagnostics } from "./language-services.ts";
import { monaco, toMonacoRange } from "./monaco.ts";
import { usePendingReveal } from "./reveal.ts";

type Editor = monaco.editor.IStandaloneCodeEditor;
type Model = monaco.editor.ITextModel;

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Model text. Escape, then Tab, leaves the editor.",
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontFamily: MONO,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 14,
  folding: false,
  renderFinalNewline: "on",
  padding: { top: 8, bottom: 8 },
  tabSize: 2,
  wordWrap: "on",
  wrappingIndent: "indent",
  hideCursorInOverviewRuler: true,
  wordBasedSuggestions: "off",
  // Enter ends a line; Tab accepts a suggestion.
  acceptSuggestionOnEnter: "off",
  overviewRulerBorder: false,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  guides: { indentation: false },
  unusualLineTerminators: "off",
};

/** Keeps Monaco's model and the document equal. The document has the undo history; Monaco's own is never used. */
function bind(editor: Editor, model: Model, source: ModelDocument): () => void {
  let isSyncing = false;
  const syncing = (change: () => void): void => {
    if (isSyncing) return;
    isSyncing = true;
    try {
      change();
    } finally {
      isSyncing = false;
    }
  };
  const listener = model.onDidChangeContent(({ changes }) => {
    const edits = changes
      .toReversed()
      .map(({ rangeOffset: start, rangeLength, text }) => ({ range: { start, end: start + rangeLength }, text }));
    const isTyping = edits.length === 1 && edits[0].text.trim().length <= 1;
    const rename = pendingRenames.get(model);
    const view = rename?.version === model.getVersionId() - 1 ? rename.view : undefined;
    syncing(() => source.edit(edits, { group: isTyping && !view ? "typing" : undefined, view }));
  });
  const unsubscribe = source.onEdit((edits) =>
    syncing(() => {
      model.applyEdits(edits.map(({ range, text }) => ({ range: toMonacoRange(model, range), text })));
      if (!editor.hasTextFocus() || edits.length !== 1) return;
      const position = model.getPositionAt(edits[0].range.start + edits[0].text.length);
      editor.setPosition(position);
      editor.revealPositionInCenterIfOutsideViewport(position);
    }),
  );
  return () => {
    listener.dispose();
    unsubscribe();
  };
}

/** Tab indents, which would trap the keyboard; so after Escape it moves the focus instead. */
function letTabLeave(editor: Editor): void {
  editor.onKeyDown(({ keyCode }) => {
    if (keyCode !== monaco.KeyCode.Tab && keyCode !== monaco.KeyCode.Shift) {
      editor.updateOptions({ tabFocusMode: keyCode === monaco.KeyCode.Escape });
    }
  });
}

function showDiagnostics(model: Model, diagnostics: readonly Diagnostic[]): void {
  const markers = diagnostics.flatMap(({ range, origin, severity, ...problem }) => {
    const level = severity === "error" ? monaco.MarkerSeverity.Error : monaco.MarkerSeverity.Warning;
    return range && !origin
      ? [{ ...toMonacoRange(model, range), severity: level, message: asSentence(plainly(problem)) }]
      : [];
  });
  shownDiagnostics.set(model, { version: model.getVersionId(), diagnostics });
  monaco.editor.setModelMarkers(model, "faultline", markers);
}

const NO_DECORATIONS: Decoration[] = [];

function useDecorations(editor: Editor | undefined, decorations: readonly Decoration[] = NO_DECORATIONS): void {
  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model) return;
    const margins = new Map<number, string>();
    const collection = editor.createDecorationsCollection(
      decorations.map(({ range, className, isWholeLine, margin }) => {
        if (margin !== undefined) margins.set(model.getPositionAt(range.start).lineNumber, margin);
        const options = isWholeLine ? { className, isWholeLine } : { inlineClassName: className };
        return { range: toMonacoRange(model, range), options };
      }),
    );
    const width = [...margins.values()].reduce((widest, margin) => Math.max(widest, margin.length + 1), 0);
    const lineNumbers = (line: number): string =>
      `${line}${(margins.get(line) ?? "").replace(/[<&]/g, "").padStart(width, "\u00a0")}`;
    // Two more than the digits, or the first of them touches the pane's edge.
    const fitGutter = (): void =>
      editor.updateOptions({
        lineNumbers: margins.size > 0 ? lineNumbers : "on",
        lineNumbersMinChars: width + 2 + Math.max(2, String(model.getLineCount()).length),
      });
    fitGutter();
    const listener = model.onDidChangeContent(fitGutter);
    return () => {
      listener.dispose();
      collection.clear();
    };
  }, [editor, decorations]);
}

export default function MonacoEditor({
  language,
  diagnostics,
  highlights,
  decorations,
  onCursor,
}: EditorProps): ReactNode {
  const source = useDocument();
  const container = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor>();
  const { theme } = useTheme();
  const hasLargeType = usePresenter((state) => state.hasLargeType);
  const pending = usePendingReveal((state) => state.range);
  const reportCursor = useEffectEvent((offset: number) => onCursor?.(offset));

  useEffect(() => {
    if (!container.current) return;
    const model = monaco.editor.createModel(source.text);
    model.updateOptions({ bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false } });
    model.setEOL(monaco.editor.EndOfLineSequence.LF);
    const made = monaco.editor.create(container.current, { ...OPTIONS, model, theme: useTheme.getState().theme });
    const unbind = bind(made, model, source);
    letTabLeave(made);
    made.onDidChangeCursorPosition(({ position, reason }) => {
      if (reason === monaco.editor.CursorChangeReason.Explicit && made.hasTextFocus())
        reportCursor(model.getOffsetAt(position));
    });
    setEditor(made);
    return () => {
      unbind();
      made.dispose();
      model.dispose();
    };
  }, [source]);

  useEffect(() => {
    const model = editor?.getModel();
    registerLanguage(language);
    if (model) monaco.editor.setModelLanguage(model, language.id);
  }, [editor, language]);

  useEffect(() => editor?.updateOptions({ theme, fontSize: hasLargeType ? 18 : 12.5 }), [editor, theme, hasLargeType]);

  useEffect(() => {
    const model = editor?.getModel();
    if (model) showDiagnostics(model, diagnostics);
  }, [editor, diagnostics]);

  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model || !highlights?.length) return;
    const ranges = highlights.map((range) => toMonacoRange(model, range));
    const options = { inlineClassName: "selected-text", linesDecorationsClassName: "selected-line" };
    const collection = editor.createDecorationsCollection(ranges.map((range) => ({ range, options })));
    if (!editor.hasWidgetFocus()) editor.revealLineInCenterIfOutsideViewport(ranges[ranges.length - 1].startLineNumber);
    return () => collection.clear();
  }, [editor, highlights]);

  useDecorations(editor, decorations);

  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model || !pending) return;
    editor.setSelection(toMonacoRange(model, pending));
    editor.revealRangeInCenterIfOutsideViewport(toMonacoRange(model, pending));
    editor.focus();
    usePendingReveal.setState({ range: undefined });
  }, [editor, pending]);

  // React Flow swallows the keys that it listens for, except inside `nokey`.
  return <div ref={container} className="editor nokey" />;
}
