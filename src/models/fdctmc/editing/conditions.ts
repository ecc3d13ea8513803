import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { parseLoneExpression } from "../syntax/parse-expression.ts";
import { type Expression, type Name, namesIn, operandsOf } from "../syntax/tree.ts";

// A set of states that the user has typed into a field: a label's bare name, or an expression that may quote labels.

export type Labels = Pick<ReadonlySet<string>, "has">;

/** Nothing for a label's bare name, or for what cannot be read. */
export function expressionIn({ labels }: { labels: Labels }, typed: string): Expression | undefined {
  try {
    return labels.has(typed) ? undefined : parseLoneExpression(typed);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function labelsIn(expression: Expression): Name[] {
  return expression.kind === "label" ? [expression.name] : operandsOf(expression).flatMap(labelsIn);
}

function replaced(typed: string, names: readonly Name[], name: string, text: string): string {
  return applyEdits(
    typed,
    names.filter((mention) => mention.text === name).map(({ range }) => ({ range, text })),
  );
}

/** With `bare` for the label where it stands alone, and `inner` where it is quoted. */
export function withLabelAs(
  model: { labels: Labels },
  typed: string,
  label: string,
  bare: string,
  inner = bare,
): string {
  const expression = expressionIn(model, typed);
  if (expression) return replaced(typed, labelsIn(expression), label, inner);
  return typed === label ? bare : typed;
}

export function withNameAs(model: { labels: Labels }, typed: string, name: string, newName: string): string {
  const expression = expressionIn(model, typed);
  return expression ? replaced(typed, namesIn(expression), name, newName) : typed;
}
