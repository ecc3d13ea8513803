import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt, type TextEdit } from "../../../core/source/edits.ts";
import type { Range } from "../../../core/source/range.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { insertAfter, removeStatement } from "../../../core/text/statements.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { declaredNames } from "../compile/declarations.ts";
import { parseFile, SCANNER } from "../syntax/parse.ts";
import { type Declaration, declarationsOf } from "../syntax/tree.ts";
import { expression, fragment, Source } from "./source.ts";

export type NamedKind = "const" | "attr" | "def" | "action" | "property";

/** A name that the side panel lists. `value` is what follows its `=`. */
export interface Named {
  readonly kind: NamedKind;
  readonly name: Token;
  readonly parameters: readonly Token[];
  readonly value?: Range;
  readonly declaration: Declaration;
}

export function namedOf(declarations: readonly Declaration[]): Named[] {
  return declarationsOf(declarations, "const", "attr", "def", "action", "property").flatMap((declaration): Named[] => {
    const common = {
      kind: declaration.kind,
      declaration,
      parameters: declaration.kind === "def" ? declaration.parameters : [],
    };
    if (declaration.kind === "attr")
      return declaration.items.map(({ name, value }) => ({ ...common, name, value: value?.range }));
    if (declaration.kind !== "action") return [{ ...common, name: declaration.name, value: declaration.value.range }];
    const { name, updates } = declaration;
    return [{ ...common, name, value: { start: updates[0].range.start, end: updates[updates.length - 1].range.end } }];
  });
}

function find(source: Source, name: string): Named {
  const named = namedOf(source.declarations).find((entry) => entry.name.text === name);
  if (!named) throw new InputError(`"${name}" is not declared`);
  return named;
}

/** The declaration and the uses of a name. They come from the tokens, so none is missed in a declaration with an error. */
export function mentions({ text, declarations }: Source, name: string): Token[] {
  const hiding = declarationsOf(declarations, "def").filter(({ parameters }) =>
    parameters.some((entry) => entry.text === name),
  );
  const isHidden = ({ start }: Token): boolean => hiding.some((def) => def.name.end <= start && start < def.range.end);
  return SCANNER.scan(text).filter((token) => token.kind === "name" && token.text === name && !isHidden(token));
}

/** For the editor, where the name may be a def's parameter too. */
export function renameSymbol(text: string, symbol: SymbolInfo, newName: string): TextEdit[] {
  if (symbol.kind !== "parameter") return renameDeclared(text, symbol.name, newName);
  new Source(text).checkNewName(newName);
  return [symbol.definition, ...symbol.references].map((range) => ({ range, text: newName }));
}

export function renameDeclared(text: string, name: string, newName: string): TextEdit[] {
  if (name === newName) return [];
  const source = new Source(text);
  source.checkNewName(newName);
  return mentions(source, name).map((token) => ({ range: rangeOf(token), text: newName }));
}

export function nextPropertyName(text: string): string {
  return new Source(text).freshName("property");
}

/** It gets the `nextPropertyName`, and comes last, where it can use every name. */
export function addProperty(text: string, formula: string): TextEdit[] {
  const source = new Source(text);
  const kinds = source.declarations.map(({ kind }) => kind);
  return source.append(`property ${nextPropertyName(text)} = ${expression(formula)};`, ...new Set(kinds));
}

/** New names come before the graph, so that all of it can use them. */
export function addName(text: string, kind: "const" | "attr", name?: string): TextEdit[] {
  const source = new Source(text);
  const statement =
    kind === "attr" ? `attr ${name ?? source.freshName("x")} = 0;` : `const ${name ?? source.freshName("C")} = 0.5;`;
  const graph = source.declarations.findIndex((entry) => !["const", "precision", "attr"].includes(entry.kind));
  const anchor = source.declarations.slice(0, graph < 0 ? undefined : graph).findLast((entry) => entry.kind === kind);
  return anchor ? [insertAfter(source.text, anchor.range, statement)] : source.append(statement);
}

/** The names that these updates assign to, and that nothing declares. */
export function undeclaredIn(text: string, updates: string): string[] {
  const declared = new Set(
    parseFile(text)
      .declarations.flatMap(declaredNames)
      .map((name) => name.text),
  );
  const tokens = SCANNER.scan(updates);
  const assigned = tokens
    .filter((token, i) => token.kind === "name" && tokens[i + 1]?.text === ":=")
    .map((token) => token.text);
  return [...new Set(assigned)].filter((name) => !declared.has(name));
}

/** An attribute may lose its value, and then starts with any. */
export function setValue(text: string, name: string, value: string): TextEdit[] {
  const named = find(new Source(text), name);
  if (value === "" && named.kind === "attr") {
    return [{ range: { start: named.name.end, end: (named.value ?? named.name).end }, text: "" }];
  }
  const written = named.kind === "action" ? fragment(value) : expression(value);
  return [named.value ? { range: named.value, text: written } : insertAt(named.name.end, ` = ${written}`)];
}

export function setPrecision(text: string, value: string): TextEdit[] {
  const { declarations } = new Source(text);
  const precision = declarationsOf(declarations, "precision").at(0);
  if (precision) return [{ range: precision.value.range, text: expression(value) }];
  const start = declarations.find(({ kind }) => kind !== "const")?.range.start ?? text.length;
  return [insertAt(start, `${start === 0 || text[start - 1] === "\n" ? "" : "\n"}precision ${expression(value)};\n`)];
}

export function removeName(text: string, name: string): TextEdit[] {
  const source = new Source(text);
  const { declaration } = find(source, name);
  if (mentions(source, name).length > 1) throw new InputError(`"${name}" is in use; remove its uses first`);
  if (declaration.kind !== "attr") return [removeStatement(text, declaration.range)];
  return source.removeItems(declaration.range, declaration.items, (item) => item.name.text === name);
}
