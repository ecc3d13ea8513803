import { InputError } from "../../../core/errors.ts";
import { applyEdits, deleteStatement, insertAt, type TextEdit } from "../../../core/text/edits.ts";
import type { Range } from "../../../core/text/range.ts";
import { compile } from "../compile/compile.ts";
import { declaredNames } from "../compile/declarations.ts";
import { parseDeclarations, scan } from "../syntax/parser.ts";
import { type Clause, type Declaration, RESERVED_WORDS } from "../syntax/tree.ts";

export type Gesture = (text: string) => readonly TextEdit[];

/** A text without syntax errors, and the small edits that all gestures are made of. */
export class Source {
  readonly text: string;
  readonly declarations: readonly Declaration[];

  constructor(text: string) {
    const { declarations, diagnostics } = parseDeclarations(text);
    if (diagnostics.length > 0) throw new InputError("mend the syntax error in the text first");
    this.text = text;
    this.declarations = declarations;
  }

  /** `stem` and a number, with the lowest number that is free. */
  freshName(stem: string): string {
    const taken = new Set(this.declarations.flatMap(declaredNames).map((name) => name.text));
    let number = 1;
    while (taken.has(`${stem}${number}`)) number++;
    return `${stem}${number}`;
  }

  checkNewName(name: string): void {
    const [token, next] = scan(name);
    const isName = token.kind === "name" && token.start === 0 && token.end === next.start && next.kind === "end";
    if (!isName) throw new InputError(`"${name}" is not a name: use letters, digits and _, and start with a letter`);
    if (RESERVED_WORDS.has(name)) throw new InputError(`"${name}" is a reserved word`);
    const parameters = this.declarations.flatMap((entry) => (entry.kind === "def" ? entry.parameters : []));
    if ([...this.declarations.flatMap(declaredNames), ...parameters].some(({ text }) => text === token.text)) {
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
    if (anchor) return [this.after(anchor, lines)];
    const first = this.declarations.at(0);
    if (first) return [insertAt(first.range.start, `${lines}\n`)];
    return [insertAt(this.text.length, `${this.text === "" || this.text.endsWith("\n") ? "" : "\n"}${lines}\n`)];
  }

  /** A comment at the end of the line stays with its declaration. */
  after({ range }: Declaration, statement: string): TextEdit {
    const restOfLine = /[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/y;
    restOfLine.lastIndex = range.end;
    return insertAt(range.end + (restOfLine.exec(this.text)?.[0].length ?? 0), `\n${statement}`);
  }

  /** Sets, adds or, with an empty body, removes a clause. `before` is the end of what precedes it. */
  setClause(keyword: string, clause: Clause<unknown> | undefined, before: number, body: string): TextEdit[] {
    if (body === "") return clause ? [{ range: { start: before, end: clause.range.end }, text: "" }] : [];
    const text = `${keyword} ${fragment(body)}`;
    return [clause ? { range: clause.range, text } : insertAt(before, ` ${text}`)];
  }

  /** Removes items from a list with their commas, or the whole declaration if none is left. */
  removeItems<Item extends { readonly range: Range }>(
    whole: Range,
    items: readonly Item[],
    isGone: (item: Item) => boolean,
  ): TextEdit[] {
    const lastKept = items.findLastIndex((item) => !isGone(item));
    if (lastKept < 0) return [deleteStatement(this.text, whole)];
    return items.flatMap((item, i) => {
      if (!isGone(item)) return [];
      const [start, end] =
        i < lastKept ? [item.range.start, items[i + 1].range.start] : [items[i - 1].range.end, item.range.end];
      return [{ range: { start, end }, text: "" }];
    });
  }
}

/** What the user typed in a field, once it is known not to reach beyond its declaration. */
export function fragment(typed: string): string {
  if (typed === "") throw new InputError("enter a value");
  const stop = /;|\/\//.exec(typed);
  if (stop) throw new InputError(`leave out the '${stop[0]}'`);
  return typed;
}

/** Why the gesture is refused or would add an error to the text, if so. */
export function objection(text: string, gesture: Gesture): string | undefined {
  const errorsOf = (version: string): string[] =>
    compile(version).diagnostics.flatMap(({ severity, message }) => (severity === "error" ? [message] : []));
  try {
    const errors = errorsOf(applyEdits(text, gesture(text)));
    const before = new Set(errors.length > 0 ? errorsOf(text) : []);
    return errors.find((message) => !before.has(message) && !message.startsWith('the model has no "initial"'));
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
