import { deleteStatement, type TextEdit } from "../../../core/source/edits.ts";
import { removeItem } from "../../../core/text/statements.ts";
import type { Drawing } from "../drawing/automata.ts";
import type { Drawn } from "../drawing/elements.ts";
import { type Expression, expressionsOf, namesIn, operandsOf } from "../syntax/tree.ts";

const COMPARISONS = ["=", "!=", "<", "<=", ">=", ">"];

interface Comparison {
  readonly operator: string;
  readonly number: Expression & { kind: "literal" };
}

/** `s=3`, `s<2` and the like. */
function comparisonOf(expression: Expression, variable: string): Comparison | undefined {
  if (expression.kind !== "chain" || expression.operators.length > 1) return undefined;
  const [[operator], [left, number]] = [expression.operators, expression.operands];
  const fits = left.kind === "name" && left.name.text === variable && COMPARISONS.includes(operator);
  return fits && number.kind === "literal" && number.type === "int" ? { operator, number } : undefined;
}

/**
 * Takes a value that no arrow enters or leaves out of a variable's range, and moves the later ones down.
 * Nothing, unless the text only ever compares the variable with plain numbers and sets it to them.
 */
export function withoutValue(
  { text, model }: Drawing,
  { location, module }: Drawn,
  gone: number,
): TextEdit[] | undefined {
  const { name, low, syntax } = location.variable;
  const file = model.syntax;
  const updates = module.body.commands
    .flatMap(({ branches }) => branches.flatMap(({ assignments }) => assignments))
    .filter(({ variable }) => variable.text === name);
  const numbers = [
    syntax.bounds?.[1],
    ...(syntax.initial ? [syntax.initial] : []),
    ...updates.map(({ value }) => value),
  ];
  const isRenamed = file.modules.some(({ copy }) => copy?.renames.flat().some((written) => written.text === name));
  if (isRenamed || !numbers.every((number) => number?.kind === "literal")) return undefined;
  const edits: TextEdit[] = [];
  const write = ({ range }: Expression, value: number | boolean): unknown => edits.push({ range, text: String(value) });
  for (const [i, number] of numbers.entries()) {
    if (i > 0 && number.value === gone && number !== syntax.initial) return undefined;
    if (i === 0 || number.value > gone) write(number, number.value - 1);
    else if (number.value === gone) write(number, low);
  }
  const isGone = (expression: Expression, operator: string): boolean => {
    const comparison = comparisonOf(expression, name);
    return comparison?.operator === operator && comparison.number.value === gone;
  };
  const rewrite = (expression: Expression): boolean => {
    const comparison = comparisonOf(expression, name);
    if (comparison) {
      const { operator, number } = comparison;
      if (isGone(expression, "=") || isGone(expression, "!=")) write(expression, operator === "!=");
      else if (number.value > gone || (number.value === gone && ["<=", ">"].includes(operator)))
        write(number, number.value - 1);
      return true;
    }
    const operands = operandsOf(expression);
    const operator = expression.kind === "chain" ? expression.operators[0] : "";
    const idle = operands.findIndex(
      (part) => (operator === "|" && isGone(part, "=")) || (operator === "&" && isGone(part, "!=")),
    );
    if (idle >= 0)
      edits.push(
        removeItem(
          operands.map(({ range }) => range),
          idle,
        ),
      );
    return (
      !(expression.kind === "name" && expression.name.text === name) &&
      operands.every((part, i) => i === idle || rewrite(part))
    );
  };
  const statements = [
    ...file.labels.map(({ value, range }) => ({ range, parts: [value] })),
    ...file.rewards.flatMap(({ items }) => items.map(({ guard, value, range }) => ({ range, parts: [guard, value] }))),
  ].filter(({ parts }) => isGone(parts[0], "="));
  const dropped = new Set(statements.flatMap(({ parts }) => parts));
  const mentions = expressionsOf(file).filter(
    (part) => !dropped.has(part) && namesIn(part).some((used) => used.text === name),
  );
  return mentions.every(rewrite)
    ? [...edits, ...statements.map(({ range }) => deleteStatement(text, range))]
    : undefined;
}
