import type { languages } from "monaco-editor/editor";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import type { TextEdit } from "../../core/source/edits.ts";
import type { Range } from "../../core/source/range.ts";
import type { SymbolInfo } from "../../core/text/symbols.ts";
import type { ViewChange } from "../document/model-document.ts";

/** What the editor needs to know of a language. Highlighting, completion, hover, definition and rename follow from it. */
export interface Language {
  readonly id: string;
  /** Each keyword with one sentence on it, which hover and completion show. */
  readonly keywords: Readonly<Record<string, string>>;
  /** Must not throw, however broken the text. */
  readonly symbols: (text: string) => readonly SymbolInfo[];
  /** Monarch rules tried before the usual ones. The tokens are keyword, type, string, number, comment and operator. */
  readonly tokenRules?: readonly languages.IMonarchLanguageRule[];
  /** By default `//` comments. */
  readonly comments?: languages.CommentRule;
  readonly ignoresCase?: boolean;
  /** Templates in Monaco's snippet syntax, by their label. */
  readonly snippets?: Readonly<Record<string, string>>;
  /** A name as completion inserts it, if it may need quotes. */
  readonly spell?: (name: string) => string;
  /** Refuses with an InputError. By default each mention is replaced, if the new name is a free identifier. */
  readonly rename?: (text: string, symbol: SymbolInfo, name: string) => readonly TextEdit[];
  /** Carries what the view says of a symbol over to its new name. */
  readonly renameInView?: (symbol: SymbolInfo, name: string, text: string) => ViewChange;
}

export interface Decoration {
  readonly range: Range;
  /** For the text; with `isWholeLine`, for the lines' background. */
  readonly className?: string;
  readonly isWholeLine?: boolean;
  /** A character or two in the margin of the first line. */
  readonly margin?: string;
}

export interface EditorProps {
  readonly language: Language;
  /** Also listed under Problems. Memoise these arrays. */
  readonly diagnostics: readonly Diagnostic[];
  /** The selection's ranges. They are marked, and scrolled to unless the user is in the editor. */
  readonly highlights?: readonly Range[];
  readonly decorations?: readonly Decoration[];
  /** The user has moved the cursor. */
  readonly onCursor?: (offset: number) => void;
}
