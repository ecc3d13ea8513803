import { deleteStatement, insertAt, type TextEdit } from "../../../../core/source/edits.ts";
import { findLayoutComment, type Positions, writePositions } from "../../../../core/text/layout-comment.ts";
import type { TreeDraft } from "../../model/tree.ts";
import type { RewriteOptions } from "../format.ts";
import { newNames } from "../renaming.ts";
import { type EditScope, editElement, editName } from "./patch-statement.ts";
import { readGalileo } from "./read.ts";
import type { StatementSyntax } from "./syntax.ts";
import { spellElement, spellName } from "./write.ts";

const REST_OF_LINE = /[ \t]*(\/\/[^\r\n]*)?(?=[\r\n]|$)/y;

export function patchGalileo(text: string, wanted: TreeDraft, options: Required<RewriteOptions>): TextEdit[] {
  const { statements, draft, positions } = readGalileo(text);
  const definitions = statements.filter(({ form }) => form !== "param");
  const quoted = definitions.filter(({ name }) => name.isQuoted).length * 2 >= definitions.length;
  const scope: EditScope = { text, quoted, newName: newNames(options.renamed) };
  const [before, after] = [draft, wanted].map(
    ({ elements }) => new Map(elements.map((element) => [element.name, element])),
  );

  /** Undefined if the statement has to go. */
  function editStatement(statement: StatementSyntax): TextEdit[] | undefined {
    const { name } = statement;
    if (statement.form === "event" || statement.form === "gate") {
      const [current, element] = [before.get(name.text), after.get(scope.newName(name.text) ?? "")];
      return current && element && editElement(statement, current, element, scope);
    }
    if (statement.form === "param") return wanted.parameters.includes(name.text) ? [] : undefined;
    return wanted.top === undefined ? undefined : editName(name, wanted.top);
  }

  const changes = statements.map(editStatement);
  const kept = statements.filter((_, i) => changes[i]);
  return [
    ...addStatements(kept, wanted, scope),
    ...statements.flatMap(({ range }, i) => changes[i] ?? deleteStatement(text, range)),
    ...(samePositions(positions, options.positions) ? [] : writePositions(text, options.positions)),
  ];
}

function samePositions(old: Positions, wanted: Positions): boolean {
  return (
    old.size === wanted.size &&
    [...wanted].every(([name, { x, y }]) => old.get(name)?.x === x && old.get(name)?.y === y)
  );
}

/** A new element goes after the one that precedes it in the draft. */
function addStatements(kept: readonly StatementSyntax[], wanted: TreeDraft, scope: EditScope): TextEdit[] {
  const linesAfter = new Map<StatementSyntax | undefined, string[]>();
  function add(anchor: StatementSyntax | undefined, line: string): void {
    if (!linesAfter.has(anchor)) linesAfter.set(anchor, []);
    linesAfter.get(anchor)?.push(line);
  }
  const parameters = kept.filter(({ form }) => form === "param");
  for (const name of wanted.parameters) {
    if (!parameters.some((statement) => statement.name.text === name)) add(parameters.at(-1), `param ${name};`);
  }
  const elements = kept.filter(({ form }) => form === "event" || form === "gate");
  let anchor = elements.length > 0 ? kept[kept.indexOf(elements[0]) - 1] : kept.at(-1);
  if (wanted.top !== undefined && !kept.some(({ form }) => form === "toplevel")) {
    add(anchor, `toplevel ${spellName(wanted.top, scope.quoted)};`);
  }
  const existing = new Map(elements.map((statement) => [scope.newName(statement.name.text), statement]));
  for (const element of wanted.elements) {
    if (existing.has(element.name)) anchor = existing.get(element.name);
    else add(anchor, spellElement(element, scope.quoted));
  }
  return [...linesAfter].map(([statement, lines]) =>
    statement ? insertAfter(scope.text, statement, lines) : insertFirst(scope.text, kept.at(0), lines),
  );
}

/** On new lines with the same indentation, past the comment that ends the statement's line. */
function insertAfter(text: string, { range }: StatementSyntax, lines: readonly string[]): TextEdit {
  REST_OF_LINE.lastIndex = range.end;
  const offset = range.end + (REST_OF_LINE.exec(text)?.[0].length ?? 0);
  const lead = text.slice(text.lastIndexOf("\n", range.start) + 1, range.start);
  const indent = /^[ \t]*$/.test(lead) ? lead : "";
  return insertAt(offset, lines.map((line) => `\n${indent}${line}`).join(""));
}

function insertFirst(text: string, first: StatementSyntax | undefined, lines: readonly string[]): TextEdit {
  const block = `${lines.join("\n")}\n`;
  if (first) return insertAt(first.range.start, block);
  const layout = findLayoutComment(text);
  if (layout && text.slice(layout.end).trim() === "") return insertAt(layout.start, block);
  return insertAt(text.length, text === "" || text.endsWith("\n") ? block : `\n${block}`);
}
