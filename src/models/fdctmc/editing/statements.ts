import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt, type TextEdit } from "../../../core/source/edits.ts";
import { plainly } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import { findLayoutComment } from "../../../core/text/layout-comment.ts";
import { aboutField, firstFreeName, insertAfter, lineStart } from "../../../core/text/statements.ts";
import type { Model } from "../model.ts";
import { parseLoneExpression, SCANNER } from "../syntax/parse-expression.ts";
import { type Expression, KEYWORDS, SLAVE, type ValueType } from "../syntax/tree.ts";

export function slice(text: string, { start, end }: Range): string {
  return text.slice(start, end);
}

/** A statement on its own line before the one at `offset`. */
export function insertBefore(text: string, offset: number, statement: string): TextEdit {
  const start = lineStart(text, offset);
  const before = text.slice(start, offset);
  return before.trim() === "" ? insertAt(start, `${before}${statement}\n`) : insertAt(offset, `${statement} `);
}

/** The last statement of a module or a reward structure, whose items are `ranges`. */
export function appendToBlock(text: string, block: Range, ranges: readonly Range[], statement: string): TextEdit {
  const last = ranges.at(-1);
  if (last) return insertAfter(text, last, statement);
  return insertBefore(text, text.lastIndexOf("end", block.end), `  ${statement}`);
}

/** A top-level item at the end of the file, before the comment with the positions. */
export function appendItem(text: string, item: string): TextEdit {
  const comment = findLayoutComment(text);
  const isLast = comment && text.slice(comment.end).trim() === "";
  const offset = isLast ? comment.start : text.length;
  return insertAt(offset, `${offset === 0 ? "" : text[offset - 1] === "\n" ? "\n" : "\n\n"}${item}\n`);
}

/** `base`, or else `base2`, `base3`, and so on. */
export function freshName(base: string, taken: Iterable<string>): string {
  return firstFreeName([...taken, ...KEYWORDS, SLAVE], (attempt) => (attempt === 0 ? base : `${base}${attempt + 1}`));
}

export function checkName(name: string): string {
  if (name === SLAVE) throw new InputError(`"${name}" is a reserved word`);
  return SCANNER.checkName(name);
}

/** What the user typed, if it is one expression of this type, and its value if no variable decides that. */
export function typedExpression(
  { scope }: Model,
  typed: string,
  type: ValueType,
  role: string,
): { text: string; value?: number } {
  if (typed === "") throw new InputError("enter a value");
  if (/^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(typed)) throw new InputError("write a decimal point, not a comma");
  try {
    const expression = parseLoneExpression(typed);
    if (slice(typed, expression.range) !== typed.trim()) throw new InputError("a comment belongs in the text");
    const { value } = scope.compileAs(expression, type, role);
    if (Number.isNaN(value)) throw new InputError("that is not a number");
    return { text: typed.trim(), value };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isNewName = /^[a-z_]\w*$/i.test(typed) && !scope.meanings.has(typed) && type === "double";
    const cause = aboutField(plainly(error));
    const advice = isNewName && !cause.endsWith("?") ? "; add it as a constant under Declarations" : "";
    throw new InputError(`cannot use “${typed}”: ${cause}${advice}`);
  }
}

/** A rate, a probability or a cost. */
export function typedAmount(model: Model, typed: string, role: string): { text: string; value?: number } {
  const amount = typedExpression(model, typed, "double", role);
  const { value = 0 } = amount;
  if (value < 0 || value === Infinity) throw new InputError(`${role} cannot be ${value < 0 ? "negative" : "infinite"}`);
  return amount;
}

/** The edits that join `addition` to an expression, in parentheses if its own operator binds more loosely. */
export function join(text: string, expression: Expression, operator: "&" | "|", addition: string): TextEdit[] {
  const { start, end } = expression.range;
  const loose = operator === "&" ? ["|", "<=>", "=>"] : ["<=>", "=>"];
  const isLoose =
    expression.kind === "choice" || (expression.kind === "chain" && loose.includes(expression.operators[0]));
  const isWrapped = "operands" in expression && expression.operands[0].range.start > start && text[start] === "(";
  const tail = ` ${operator} ${addition}`;
  return isLoose && !isWrapped ? [insertAt(start, "("), insertAt(end, `)${tail}`)] : [insertAt(end, tail)];
}
