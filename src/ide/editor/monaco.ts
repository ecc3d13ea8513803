import * as monaco from "monaco-editor/editor";
import "monaco-editor/features/bracketMatching/register";
import "monaco-editor/features/clipboard/register";
import "monaco-editor/features/codeAction/register";
import "monaco-editor/features/codicon/register";
import "monaco-editor/features/comment/register";
import "monaco-editor/features/contextmenu/register";
import "monaco-editor/features/find/register";
import "monaco-editor/features/gotoError/register";
import "monaco-editor/features/gotoSymbol/register";
import "monaco-editor/features/hover/register";
import "monaco-editor/features/linesOperations/register";
import "monaco-editor/features/multicursor/register";
import "monaco-editor/features/rename/register";
import "monaco-editor/features/snippet/register";
import "monaco-editor/features/suggest/register";
import "monaco-editor/features/toggleTabFocusMode/register";
import "monaco-editor/features/wordOperations/register";
import "monaco-editor/editor/contrib/gotoSymbol/browser/goToCommands";
import "monaco-editor/editor/contrib/suggest/browser/suggestController";
import EditorWorker from "monaco-editor/editor/editor.worker?worker";
import { colourOf, type Paint } from "../../core/drawing/palette.ts";
import type { Range } from "../../core/source/range.ts";

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

const TOKEN_PAINTS: Readonly<Record<string, Paint>> = {
  "": "ink",
  keyword: "accent",
  type: "series-4",
  string: "good",
  number: "series-2",
  comment: "muted",
  operator: "muted",
};

const EDITOR_PAINTS: Readonly<Record<string, Paint>> = {
  "editor.background": "surface",
  "editor.foreground": "ink",
  "editor.lineHighlightBackground": "paper",
  "editor.lineHighlightBorder": "paper",
  "editorLineNumber.foreground": "muted",
  "editorLineNumber.activeForeground": "ink",
  "editorWidget.background": "surface",
  "editorWidget.border": "line",
  "scrollbarSlider.background": "line",
  "editorError.foreground": "danger",
  "editorWarning.foreground": "warning",
};

for (const theme of ["light", "dark"] as const) {
  monaco.editor.defineTheme(theme, {
    base: theme === "light" ? "vs" : "vs-dark",
    inherit: true,
    rules: Object.entries(TOKEN_PAINTS).map(([token, paint]) => ({
      token,
      foreground: colourOf(paint, theme).slice(1),
    })),
    colors: Object.fromEntries(Object.entries(EDITOR_PAINTS).map(([key, paint]) => [key, colourOf(paint, theme)])),
  });
}

// The document has the undo history, and these keys must never reach Monaco's own. The rules are for the whole page:
// those of `editor.addCommand` cannot be taken back, and would keep each editor and its document alive.
const { KeyCode, KeyMod } = monaco;
monaco.editor.addCommand({ id: "faultline.nothing", run: () => {} });
monaco.editor.addKeybindingRules(
  [KeyCode.KeyZ, KeyMod.Shift | KeyCode.KeyZ, KeyCode.KeyY].map((key) => ({
    keybinding: KeyMod.CtrlCmd | key,
    command: "faultline.nothing",
    when: "editorTextFocus",
  })),
);

export function toMonacoRange(model: monaco.editor.ITextModel, { start, end }: Range): monaco.Range {
  return monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
}

export { monaco };
