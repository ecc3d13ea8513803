import type { TextEdit } from "../../../core/source/edits.ts";
import { removeItem, removeStatement } from "../../../core/text/statements.ts";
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

function isTest(expression: Expression, variable: string, operator: string, value: number): boolean {
  const comparison = comparisonOf(expression, variable);
  return comparison?.operator === operator && comparison.number.value === value;
}

/** The edits after which an expression means the same without a value of the variable. Nothing if it computes with it. */
export function renumbered(expression: Expression, variable: string, gone: number): TextEdit[] | undefined {
  const comparison = comparisonOf(expression, variable);
  if (comparison) {
    const { operator, number } = comparison;
    if (number.value === gone && ["=", "!="].includes(operator))
      return [{ range: expression.range, text: String(operator === "!=") }];
    const moves = number.value > gone || (number.value === gone && ["<=", ">"].includes(operator));
    return moves ? [{ range: number.range, text: String(number.value - 1) }] : [];
  }
  if (expression.kind === "name") return expression.name.text === variable ? undefined : [];
  const operands = operandsOf(expression);
  const junction = expression.kind === "chain" ? expression.operators[0] : "";
  const idle = operands.findIndex(
    (part) =>
      (junction === "|" && isTest(part, variable, "=", gone)) ||
      (junction === "&" && isTest(part, variable, "!=", gone)),
  );
  return allOrNothing(
    operands.map((part, i) =>
      i === idle
        ? [
            removeItem(
              operands.map(({ range }) => range),
              i,
            ),
          ]
        : renumbered(part, variable, gone),
    ),
  );
}

function allOrNothing(parts: readonly (TextEdit[] | undefined)[]): TextEdit[] | undefined {
  return parts.includes(undefined) ? undefined : (parts as TextEdit[][]).flat();
}

/**
 * Takes a value that no arrow enters or leaves out of a variable's range, and moves the later ones down.
 * `labels` are those that go with it. Nothing, unless the text only ever compares the variable with plain numbers and sets it to them.
 */
export function withoutValue(
  { text, model }: Drawing,
  { location, module }: Drawn,
  gone: number,
): { edits: TextEdit[]; labels: string[] } | undefined {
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
  const write = ({ range }: Expression, value: number): unknown => edits.push({ range, text: String(value) });
  for (const [i, number] of numbers.entries()) {
    if (i > 0 && number.value === gone && number !== syntax.initial) return undefined;
    if (i === 0 || number.value > gone) write(number, number.value - 1);
    else if (number.value === gone) write(number, low);
  }
  const statements = [
    ...file.labels.map(({ value, range }) => ({ range, parts: [value] })),
    ...file.rewards.flatMap(({ items }) => items.map(({ guard, value, range }) => ({ range, parts: [guard, value] }))),
  ].filter(({ parts }) => isTest(parts[0], name, "=", gone));
  const dropped = new Set(statements.flatMap(({ parts }) => parts));
  const mentions = expressionsOf(file).filter(
    (part) => !dropped.has(part) && namesIn(part).some((used) => used.text === name),
  );
  const rewritten = allOrNothing(mentions.map((mention) => renumbered(mention, name, gone)));
  return (
    rewritten && {
      edits: [...edits, ...rewritten, ...statements.map(({ range }) => removeStatement(text, range))],
      labels: file.labels.filter(({ value }) => dropped.has(value)).map((label) => label.name.text),
    }
  );
}
