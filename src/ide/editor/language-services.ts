import { InputError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import type { TextEdit } from "../../core/source/edits.ts";
import { type Range, touches } from "../../core/source/range.ts";
import type { SymbolInfo } from "../../core/text/symbols.ts";
import type { ViewChange } from "../document/model-document.ts";
import { notify } from "../services/messages.ts";
import type { Language } from "./language.ts";
import { monaco, toMonacoRange } from "./monaco.ts";

type Model = monaco.editor.ITextModel;

const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const registered = new Set<string>();
const symbolCache = new WeakMap<Model, { version: number; language: Language; symbols: readonly SymbolInfo[] }>();

/** The diagnostics on show, for their fixes, with the version of the text that they were made for. */
export const shownDiagnostics = new WeakMap<Model, { version: number; diagnostics: readonly Diagnostic[] }>();

/** What goes with the edits of a rename, which Monaco applies a moment later to the text of this version. */
export const pendingRenames = new WeakMap<Model, { version: number; view?: ViewChange }>();

function symbolsOf(language: Language, model: Model): readonly SymbolInfo[] {
  const kept = symbolCache.get(model);
  if (kept?.version === model.getVersionId() && kept.language === language) return kept.symbols;
  const symbols = language.symbols(model.getValue());
  symbolCache.set(model, { version: model.getVersionId(), language, symbols });
  return symbols;
}

function mentionAt(
  language: Language,
  model: Model,
  position: monaco.Position,
): { symbol: SymbolInfo; range: Range } | undefined {
  const offset = model.getOffsetAt(position);
  for (const symbol of symbolsOf(language, model)) {
    const range = [symbol.definition, ...symbol.references].find((mention) => touches(mention, offset));
    if (range) return { symbol, range };
  }
  return undefined;
}

/** Hovers are Markdown, in which users' names must stay text. */
function plain(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

function workspaceEdit(model: Model, edits: readonly TextEdit[]): monaco.languages.WorkspaceEdit {
  const versionId = model.getVersionId();
  return {
    edits: edits.map(({ range, text }) => ({
      resource: model.uri,
      versionId,
      textEdit: { range: toMonacoRange(model, range), text },
    })),
  };
}

function renameEverywhere(language: Language, model: Model, symbol: SymbolInfo, name: string): readonly TextEdit[] {
  if (language.rename) return language.rename(model.getValue(), symbol, name);
  if (WORD.exec(name)?.[0] !== name) throw new InputError("a name has letters, digits and _, and starts with no digit");
  if (Object.hasOwn(language.keywords, name)) throw new InputError(`"${name}" is a keyword`);
  if (symbolsOf(language, model).some((other) => other.name === name)) throw new InputError(`"${name}" is taken`);
  const spell = ({ start }: Range): string => (model.getValue()[start] === '"' ? `"${name}"` : name);
  return [symbol.definition, ...symbol.references].map((range) => ({ range, text: spell(range) }));
}

function registerSyntax({
  id,
  keywords,
  tokenRules = [],
  comments = { lineComment: "//" },
  ignoresCase,
}: Language): void {
  monaco.languages.register({ id });
  const brackets: [string, string][] = [
    ["(", ")"],
    ["[", "]"],
    ["{", "}"],
  ];
  monaco.languages.setLanguageConfiguration(id, { comments, brackets, wordPattern: new RegExp(WORD, "gu") });
  monaco.languages.setMonarchTokensProvider(id, {
    keywords: Object.keys(keywords),
    ignoreCase: ignoresCase,
    unicode: true,
    tokenizer: {
      root: [
        ...tokenRules,
        [/\/\/.*/, "comment"],
        [/\/\*/, "comment", "block"],
        [/<!--/, "comment", "markup"],
        [/"[^"]*"/, "string"],
        [WORD, { cases: { "@keywords": "keyword", "@default": "identifier" } }],
        [/(\d+(\.\d+)?|\.\d+)([eE][+-]?\d+)?/, "number"],
        [/[-+*/=<>!&|~^?:;,]/, "operator"],
      ],
      block: [
        [/\*\//, "comment", "@pop"],
        [/./, "comment"],
      ],
      markup: [
        [/-->/, "comment", "@pop"],
        [/./, "comment"],
      ],
    },
  });
}

function completions(language: Language, model: Model, position: monaco.Position): monaco.languages.CompletionItem[] {
  const { CompletionItemKind: Kind, CompletionItemInsertTextRule: Rule } = monaco.languages;
  const line = model.getLineContent(position.lineNumber);
  const before = line.slice(0, position.column - 1);
  const { startColumn, endColumn } = model.getWordUntilPosition(position);
  if (before.includes("//") || /[\d.]/.test(before[startColumn - 2] ?? "")) return [];
  const range = new monaco.Range(position.lineNumber, startColumn, position.lineNumber, endColumn);
  const isQuoted = before.split('"').length % 2 === 0;
  const offset = model.getOffsetAt(position);
  const names = symbolsOf(language, model)
    .filter(({ definition }) => !touches(definition, offset))
    .map(({ name, kind, detail }) => {
      const insertText = isQuoted ? name : (language.spell?.(name) ?? name);
      return { label: name, insertText, kind: Kind.Variable, detail: kind, documentation: detail, range };
    });
  if (isQuoted) return names;
  return [
    ...names,
    ...Object.entries(language.keywords).map(([label, detail]) => ({
      label,
      insertText: label,
      kind: Kind.Keyword,
      detail,
      range,
    })),
    ...Object.entries(language.snippets ?? {}).map(([label, insertText]) => {
      return { label, insertText, kind: Kind.Snippet, insertTextRules: Rule.InsertAsSnippet, range };
    }),
  ];
}

function hover(language: Language, model: Model, position: monaco.Position): monaco.languages.Hover | undefined {
  const mention = mentionAt(language, model, position);
  if (mention) {
    const { name, kind, detail = "" } = mention.symbol;
    return {
      range: toMonacoRange(model, mention.range),
      contents: [{ value: `**${plain(name)}**, ${plain(kind)}\n\n${plain(detail)}` }],
    };
  }
  const word = model.getWordAtPosition(position)?.word ?? "";
  const key = language.ignoresCase ? word.toLowerCase() : word;
  return Object.hasOwn(language.keywords, key) ? { contents: [{ value: plain(language.keywords[key]) }] } : undefined;
}

function quickFixes(model: Model, at: monaco.Range): monaco.languages.CodeAction[] {
  const shown = shownDiagnostics.get(model);
  if (shown?.version !== model.getVersionId()) return [];
  return shown.diagnostics.flatMap(({ fix, range }) =>
    fix && range && monaco.Range.areIntersectingOrTouching(toMonacoRange(model, range), at)
      ? [{ title: fix.title, kind: "quickfix", isPreferred: true, edit: workspaceEdit(model, fix.edits) }]
      : [],
  );
}

export function registerLanguage(language: Language): void {
  const { id } = language;
  if (registered.has(id)) return;
  registered.add(id);
  registerSyntax(language);
  monaco.languages.registerCompletionItemProvider(id, {
    provideCompletionItems: (model, position) => ({ suggestions: completions(language, model, position) }),
  });
  monaco.languages.registerHoverProvider(id, { provideHover: (model, position) => hover(language, model, position) });
  monaco.languages.registerCodeActionProvider(id, {
    provideCodeActions: (model, range) => ({ actions: quickFixes(model, range), dispose: () => {} }),
  });
  monaco.languages.registerDefinitionProvider(id, {
    provideDefinition: (model, position) => {
      const symbol = mentionAt(language, model, position)?.symbol;
      return symbol && { uri: model.uri, range: toMonacoRange(model, symbol.definition) };
    },
  });
  monaco.languages.registerRenameProvider(id, {
    resolveRenameLocation: (model, position) => {
      const mention = mentionAt(language, model, position);
      if (mention) return { range: toMonacoRange(model, mention.range), text: mention.symbol.name };
      return {
        range: monaco.Range.fromPositions(position),
        text: "",
        rejectReason: "There is no name here to rename.",
      };
    },
    provideRenameEdits: (model, position, name) => {
      const symbol = mentionAt(language, model, position)?.symbol;
      try {
        const edits = symbol ? renameEverywhere(language, model, symbol, name.trim()) : [];
        const view =
          symbol && edits.length > 0 ? language.renameInView?.(symbol, name.trim(), model.getValue()) : undefined;
        pendingRenames.set(model, { version: model.getVersionId(), view });
        return workspaceEdit(model, edits);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // Monaco's standalone build only logs the reason.
        notify(error.message, { tone: "warning" });
        return { edits: [] };
      }
    },
  });
}
