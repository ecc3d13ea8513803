import type { Term, Terms } from "../terms.ts";

export interface Junction {
  readonly needs: "any" | "all";
  readonly operands: readonly Term[];
}

/** A goal as a disjunction or a conjunction, with a leading `!` pushed one level inwards. */
export function asJunction(terms: Terms, goal: Term): Junction | undefined {
  if (goal.operator === "notAU") return asJunction(terms, goal.operands[0]);
  const isNegated = goal.operator === "not";
  const { operator, operands } = isNegated ? goal.operands[0] : goal;
  if (operator !== "and" && operator !== "or") return undefined;
  return {
    needs: (operator === "or") === isNegated ? "all" : "any",
    operands: isNegated ? operands.map((operand) => terms.not(operand)) : operands,
  };
}
