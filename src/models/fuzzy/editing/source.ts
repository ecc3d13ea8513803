import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, editsBetween, insertAt, type TextEdit } from "../../../core/source/edits.ts";
import { plainly } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import { aboutField, firstFreeName, insertAfter, removeItems, removeStatement } from "../../../core/text/statements.ts";
import { compile } from "../compile/compile.ts";
import { declaredNames } from "../compile/declarations.ts";
import { parseFile, parseFormula, SCANNER } from "../syntax/parse.ts";
import type { Clause, Declaration } from "../syntax/tree.ts";

export type Gesture = (text: string) => readonly TextEdit[];

/** A text without syntax errors, and the small edits that all gestures are made of. */
export class Source {
  readonly text: string;
  readonly declarations: readonly Declaration[];

  constructor(text: string) {
    const { declarations, diagnostics } = parseFile(text);
    if (diagnostics.length > 0) throw new InputError("mend the syntax error in the text first");
    this.text = text;
    this.declarations = declarations;
  }

  /** `stem` and a number, with the lowest number that is free. A name that is only used is not: its uses would get a new meaning. */
  freshName(stem: string): string {
    const taken = SCANNER.scan(this.text).map((token) => token.text);
    return firstFreeName(taken, (attempt) => `${stem}${attempt + 1}`);
  }

  checkNewName(typed: string): void {
    const name = SCANNER.checkName(typed);
    const parameters = this.declarations.flatMap((entry) => (entry.kind === "def" ? entry.parameters : []));
    if ([...this.declarations.flatMap(declaredNames), ...parameters].some(({ text }) => text === name)) {
      throw new InputError(`the name "${name}" is taken`);
    }
  }

  /** Adds a line after the last declaration of these kinds. A file without a precision gets one, since it must come first. */
  append(statement: string, ...kinds: Declaration["kind"][]): TextEdit[] {
    const hasPrecision = this.declarations.some(({ kind }) => kind === "precision");
    const anchor = this.declarations.findLast(
      ({ kind }) => kinds.includes(kind) || kind === (hasPrecision ? "precision" : "const"),
    );
    const lines = hasPrecision || (anchor && anchor.kind !== "const") ? statement : `precision 3;\n${statement}`;
    if (anchor) return [insertAfter(this.text, anchor.range, lines)];
    const first = this.declarations.at(0);
    if (first) return [insertAt(first.range.start, `${lines}\n`)];
    return [insertAt(this.text.length, `${this.text === "" || this.text.endsWith("\n") ? "" : "\n"}${lines}\n`)];
  }

  /** Sets, adds or, with an empty body, removes a clause. `before` is the end of what precedes it. */
  setClause(keyword: string, clause: Clause<unknown> | undefined, before: number, body: string): TextEdit[] {
    if (body === "") return clause ? [{ range: { start: before, end: clause.range.end }, text: "" }] : [];
    const text = `${keyword} ${keyword === "when" ? expression(body) : fragment(body)}`;
    return [clause ? { range: clause.range, text } : insertAt(before, ` ${text}`)];
  }

  /** Removes items from a list with their commas, or the whole declaration if none is left. */
  removeItems<Item extends { readonly range: Range }>(
    whole: Range,
    items: readonly Item[],
    isGone: (item: Item) => boolean,
  ): TextEdit[] {
    if (items.every(isGone)) return [removeStatement(this.text, whole)];
    const ranges = items.map(({ range }) => range);
    return removeItems(ranges, (index) => isGone(items[index]));
  }
}

/** What the user typed in a field, once it is known not to reach beyond its declaration. */
export function fragment(typed: string): string {
  if (typed === "") throw new InputError("enter a value");
  const stop = /;|\/\//.exec(typed);
  if (stop) throw new InputError(`leave out the '${stop[0]}'`);
  return typed;
}

/** What the user typed as one value. A comma or a keyword in it would declare or change something else. */
export function expression(typed: string): string {
  if (/^\d*,\d+$/.test(typed)) throw new InputError("write a decimal point, not a comma");
  fragment(typed);
  try {
    parseFormula(typed);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`cannot use “${typed}”: ${aboutField(error.message)}`) : error;
  }
  return typed;
}

/** Why the gesture is refused or would add an error to the text, if so. */
export function objection(text: string, gesture: Gesture): string | undefined {
  const errorsOf = (version: string): string[] =>
    compile(version).diagnostics.flatMap((problem) =>
      problem.severity === "error" && problem.code !== "no-initial-state" ? plainly(problem) : [],
    );
  try {
    const errors = errorsOf(applyEdits(text, gesture(text)));
    const before = errors.length > 0 ? errorsOf(text) : [];
    const count = (list: readonly string[], message: string): number =>
      list.filter((other) => other === message).length;
    const added = errors.find((message) => count(errors, message) > count(before, message));
    // The semicolon is the declaration's, and not in the field.
    return (
      added &&
      aboutField(
        added
          .replace("found ';'", "found the end of the text")
          .replace("expected ';'", "expected an operator or a comma"),
      )
    );
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Several gestures as one step of the history. */
export function inSequence(...gestures: Gesture[]): Gesture {
  return (text) =>
    editsBetween(
      text,
      gestures.reduce((sofar, next) => applyEdits(sofar, next(sofar)), text),
    );
}
