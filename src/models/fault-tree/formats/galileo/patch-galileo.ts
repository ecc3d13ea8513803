import { deleteStatement, insertAt, type TextEdit } from "../../../../core/source/edits.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { findLayoutComment, type Positions, writePositions } from "../../../../core/text/layout-comment.ts";
import { mapRisk } from "../../model/risk.ts";
import type { DraftElement, Notes, Subsystem, TreeDraft } from "../../model/tree.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import { type AboutEntry, aboutChanges } from "../about.ts";
import type { RewriteOptions } from "../format.ts";
import { newNames } from "../renaming.ts";
import { isLaw } from "./laws.ts";
import { readNotes, spellAboutLine, spellNotes } from "./notes.ts";
import { hasComments, type ListedInput, readInputList } from "./patch-inputs.ts";
import { type EditScope, editElement, editName, spellNewElement } from "./patch-statement.ts";
import { readGalileo } from "./read.ts";
import { type DirectiveSyntax, definesElement, type FenceSyntax, type StatementSyntax } from "./syntax.ts";
import { spellName, spellParameter, spellSubsystem } from "./write.ts";
import { spellEventTrees } from "./write-event-trees.ts";

const REST_OF_LINE = /(?:[ \t]*\/\*(?:(?!\*\/)[^\r\n])*\*\/)*[ \t]*(?:\/\/[^\r\n]*)?(?=[\r\n]|$)/y;

export function patchGalileo(text: string, wanted: TreeDraft, options: Required<RewriteOptions>): TextEdit[] {
  const { statements, blocks, draft, positions, aboutLines } = readGalileo(text);
  const definitions = statements.filter(({ form }) => form !== "param");
  const quoted = definitions.filter(({ name }) => name.isQuoted).length * 2 >= definitions.length;
  const newSubsystemName = newNames(options.renamedSubsystems);
  const unwritten = new Map(wanted.subsystems?.map((subsystem) => [subsystem.name, subsystem]));
  const blockEdits = blocks.flatMap(({ head, statements: own, end }, i) => {
    const [current, subsystem] = [(draft.subsystems ?? [])[i], unwritten.get(newSubsystemName(head.name.text) ?? "")];
    if (!subsystem) return removeStatement(text, { ...head, range: span(head.range, end.range) });
    unwritten.delete(subsystem.name);
    const renamed = options.renamedWithin.get(subsystem.name) ?? new Map();
    return [
      ...editNotes(text, head, current, subsystem),
      ...editName(head.name, subsystem.name),
      ...patchBody({ text, quoted, statements: own, head }, current, subsystem, { renamed, copied: new Map() }),
    ];
  });
  return [
    ...editEventTrees(text, wanted, options.renamed),
    ...editAbout(text, aboutLines, wanted),
    ...patchBody({ text, quoted, statements }, draft, wanted, options),
    ...blockEdits,
    ...addSubsystems({ text, quoted, statements }, [...unwritten.values()], options),
    ...(samePositions(positions, options.positions) ? [] : writePositions(text, options.positions)),
  ];
}

/** The statements of the model, or those of the subsystem that begins with `head`. */
interface Part {
  readonly text: string;
  readonly quoted: boolean;
  readonly statements: readonly StatementSyntax[];
  readonly head?: FenceSyntax;
}

function patchBody(
  { text, quoted, statements, head }: Part,
  draft: TreeDraft,
  wanted: TreeDraft,
  { renamed, copied }: Pick<Required<RewriteOptions>, "renamed" | "copied">,
): TextEdit[] {
  const [before, after] = [draft, wanted].map(
    ({ elements }) => new Map(elements.map((element) => [element.name, element])),
  );
  const newName = newNames(renamed);
  const scope: EditScope = { text, quoted, newName, departed: departedInputs(text, statements, after, newName) };

  /** Undefined if the statement has to go. */
  function editStatement(statement: StatementSyntax): TextEdit[] | undefined {
    const { name } = statement;
    if (definesElement(statement)) {
      const [current, element] = [before.get(name.text), after.get(newName(name.text) ?? "")];
      if (!current || !element) return undefined;
      return [...editNotes(text, statement, current, element), ...editElement(statement, current, element, scope)];
    }
    if (statement.form === "toplevel") return wanted.top === undefined ? undefined : editName(name, wanted.top);
    return wanted.parameters.includes(name.text) ? editParameter(statement, draft, wanted) : undefined;
  }

  const changes = statements.map(editStatement);
  const kept = statements.filter((_, i) => changes[i]);
  return [
    ...addStatements(kept, wanted, scope, copied, head),
    ...statements.flatMap((statement, i) => changes[i] ?? removeStatement(text, statement)),
  ];
}

/** They go last. An element that moves into one takes its comment along. */
function addSubsystems(
  { text, quoted, statements }: Part,
  added: readonly Subsystem[],
  options: Required<RewriteOptions>,
): TextEdit[] {
  const lines = added.flatMap((subsystem) => {
    const old = new Map([...(options.renamedWithin.get(subsystem.name) ?? [])].map(([from, to]) => [to, from]));
    const commentOn = (name: string): string => {
      const original = statements.find(
        (statement) => statement.name.text === old.get(name) && definesElement(statement),
      );
      return original ? trailingComment(text, original.range) : "";
    };
    return ["", ...spellSubsystem(subsystem, quoted, commentOn)];
  });
  return lines.length === 0 ? [] : [insertFirst(text, undefined, lines)];
}

/** New lines go after the others, or else first in the file. */
function editAbout(text: string, present: readonly AboutEntry[], { about }: TreeDraft): TextEdit[] {
  const { removed, replaced, added } = aboutChanges(present, about);
  const last = present.findLast((line) => !removed.includes(line));
  const lines = added.map(spellAboutLine).join("\n");
  return [
    ...(lines === "" ? [] : [last ? insertAt(last.range.end, `\n${lines}`) : insertAt(0, `${lines}\n`)]),
    ...replaced.map(([{ range }, entry]) => ({ range, text: spellAboutLine(entry) })),
    ...removed.map(({ range }) => deleteStatement(text, range)),
  ];
}

/** A statement that still says the same stays as it is written. A new one goes after the last that stays before it. */
function editEventTrees(text: string, { risk }: TreeDraft, renamed: ReadonlyMap<string, string>): TextEdit[] {
  const { eventTreeStatements: statements } = readGalileo(text);
  const wanted = risk ? spellEventTrees(mapRisk(risk, { name: (name) => renamed.get(name) ?? name })) : [];
  const wordsOf = (statement: string): string =>
    statement.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, "").replace(/[\s"]/g, "");
  const present = readGalileo(text).draft.risk;
  if (JSON.stringify(present ? spellEventTrees(present) : []) === JSON.stringify(wanted)) return [];
  const left = new Map(statements.map((statement) => [wordsOf(text.slice(statement.start, statement.end)), statement]));
  const edits: TextEdit[] = [];
  let anchor: Range | undefined;
  let pending: string[] = [];
  const flush = (next?: Range): void => {
    if (pending.length === 0) return;
    if (anchor) edits.push(insertAfter(text, { range: anchor }, pending));
    else edits.push(insertFirst(text, next && { ...next, range: next }, pending));
    pending = [];
  };
  for (const lines of wanted) {
    const key = wordsOf(lines[lines.length - 1]);
    const statement = left.get(key);
    const notes = statement && spellNotes(readNotes(text, statement.notes ?? []));
    if (!statement || notes?.join() !== lines.slice(0, -1).join()) pending.push(...lines);
    else {
      flush(statement);
      left.delete(key);
      anchor = statement;
    }
  }
  flush();
  return [...edits, ...[...left.values()].flatMap((one) => removeStatement(text, { range: one, notes: one.notes }))];
}

type Placed = Pick<StatementSyntax, "range" | "notes">;

function samePositions(old: Positions, wanted: Positions): boolean {
  return (
    old.size === wanted.size &&
    [...wanted].every(([name, { x, y }]) => old.get(name)?.x === x && old.get(name)?.y === y)
  );
}

/** The commented inputs that leave their gates, by their new names. */
function departedInputs(
  text: string,
  statements: readonly StatementSyntax[],
  after: ReadonlyMap<string, DraftElement>,
  newName: EditScope["newName"],
): Map<string, ListedInput> {
  const departed = new Map<string, ListedInput>();
  for (const statement of statements) {
    if (statement.form !== "gate") continue;
    const gate = after.get(newName(statement.name.text) ?? "");
    const staying = new Set(gate?.role === "event" ? [] : gate?.inputs);
    const names = statement.inputs.map((word) => newName(word.text) ?? "");
    if (names.every((name) => staying.has(name))) continue;
    for (const [i, input] of readInputList(text, statement).inputs.entries()) {
      if (!staying.has(names[i]) && hasComments(input)) departed.set(names[i], input);
    }
  }
  return departed;
}

/** The blanks before a statement, if nothing else comes before it on its line. */
function indentOf(text: string, { start }: Range): string | undefined {
  let from = start;
  while (text[from - 1] === " " || text[from - 1] === "\t") from--;
  return from === 0 || text[from - 1] === "\n" ? text.slice(from, start) : undefined;
}

/** The blanks and comments after a statement, if nothing else follows it on its line. */
function restOfLine(text: string, { end }: Range): string | undefined {
  REST_OF_LINE.lastIndex = end;
  return REST_OF_LINE.exec(text)?.[0];
}

/** A comment after several statements is about none of them alone. */
function trailingComment(text: string, range: Range): string {
  return indentOf(text, range) === undefined ? "" : (restOfLine(text, range)?.trimEnd() ?? "");
}

/** With its notes, which would else describe the next statement. */
function removeStatement(text: string, { range, notes = [] }: Placed): TextEdit[] {
  const whole = { start: range.start, end: range.end + trailingComment(text, range).length };
  return [...notes, whole].map((part) => deleteStatement(text, part));
}

function editNotes(
  text: string,
  { range, notes = [] }: StatementSyntax | FenceSyntax,
  current: Notes,
  wanted: Notes,
): TextEdit[] {
  const [old, lines] = [current, wanted].map(spellNotes);
  if (old.join("\n") === lines.join("\n")) return [];
  const indent = indentOf(text, range);
  const block = lines.map((line) => `${line}\n${indent ?? ""}`).join("");
  return [
    ...notes.map((line) => deleteStatement(text, line)),
    ...(block === "" ? [] : [insertAt(range.start, indent === undefined ? `\n${block}` : block)]),
  ];
}

function editParameter({ name, range, value }: DirectiveSyntax, draft: TreeDraft, wanted: TreeDraft): TextEdit[] {
  const [old, given] = [draft, wanted].map((one) => defaultOf(one, name.text));
  if (old?.text === given?.text) return [];
  return [
    value && given && !isLaw(given)
      ? { range: value, text: given.text }
      : { range, text: spellParameter(name.text, given) },
  ];
}

/** A new element goes after the one that precedes it in the draft. */
function addStatements(
  kept: readonly StatementSyntax[],
  wanted: TreeDraft,
  scope: EditScope,
  copied: ReadonlyMap<string, string>,
  head?: FenceSyntax,
): TextEdit[] {
  const linesAfter = new Map<StatementSyntax | undefined, string[]>();
  function add(anchor: StatementSyntax | undefined, ...lines: string[]): void {
    if (!linesAfter.has(anchor)) linesAfter.set(anchor, []);
    linesAfter.get(anchor)?.push(...lines);
  }
  const parameters = kept.filter(({ form }) => form === "param");
  for (const name of wanted.parameters) {
    const isDeclared = parameters.some((statement) => statement.name.text === name);
    if (!isDeclared) add(parameters.at(-1), spellParameter(name, defaultOf(wanted, name)));
  }
  const elements = kept.filter(definesElement);
  let anchor = elements.length > 0 ? kept[kept.indexOf(elements[0]) - 1] : kept.at(-1);
  if (wanted.top !== undefined && !kept.some(({ form }) => form === "toplevel")) {
    add(anchor, `toplevel ${spellName(wanted.top, scope.quoted)};`);
  }
  const existing = new Map(elements.map((statement) => [scope.newName(statement.name.text), statement]));
  for (const element of wanted.elements) {
    if (existing.has(element.name)) anchor = existing.get(element.name);
    else {
      const original = copied.has(element.name) ? existing.get(copied.get(element.name)) : undefined;
      const comment = original ? trailingComment(scope.text, original.range) : "";
      add(anchor, ...spellNotes(element), spellNewElement(element, scope, original) + comment);
    }
  }
  return [...linesAfter].map(([statement, lines]) =>
    statement
      ? insertAfter(scope.text, statement, lines)
      : head
        ? insertAfter(
            scope.text,
            head,
            lines.map((line) => `  ${line}`),
          )
        : insertFirst(scope.text, kept.at(0), lines),
  );
}

/** On new lines with the same indentation, past the comment that ends the statement's line. */
function insertAfter(text: string, { range }: Placed, lines: readonly string[]): TextEdit {
  const [rest, indent] = [restOfLine(text, range), indentOf(text, range) ?? ""];
  const wouldHideMore = rest === undefined && lines[lines.length - 1].includes("//");
  const block = lines.map((line) => `\n${indent}${line}`).join("");
  return insertAt(range.end + (rest?.length ?? 0), wouldHideMore ? `${block}\n` : block);
}

function insertFirst(text: string, first: Placed | undefined, lines: readonly string[]): TextEdit {
  const block = `${lines.join("\n")}\n`;
  if (first) {
    const head = first.notes?.[0] ?? first.range;
    return insertAt(head.start - (indentOf(text, head)?.length ?? 0), block);
  }
  const layout = findLayoutComment(text);
  if (layout && text.slice(layout.end).trim() === "") return insertAt(layout.start, block);
  return insertAt(text.length, text === "" || text.endsWith("\n") ? block : `\n${block}`);
}
