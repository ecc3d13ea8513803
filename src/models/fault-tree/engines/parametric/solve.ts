import { valueAt } from "../../../../core/algebra/quotient.ts";
import type { Request } from "../../query/plan.ts";
import type { FunctionKeys } from "../../query/query.ts";
import type { Job, Outcome, Solution } from "../solver.ts";
import { type Formula, Formulas, functionKeys } from "./formula.ts";

export function solveParametric(requests: readonly Request[], { tree, plan, context }: Job): Solution {
  const formulas = new Formulas(tree, plan, context);
  const { derivatives = [] } = plan.query;
  const keysOf = (formula: Formula): FunctionKeys | { value: number } => {
    if (typeof formula === "number") return { value: formula };
    return formulas.open.length === 0 ? { value: valueAt(formula, []) } : functionKeys(formula, formulas.open);
  };
  const outcomes = requests.map((request): Outcome => {
    const keys = keysOf(formulas.of(request));
    const slopes = derivatives.map((name) => [name, keysOf(formulas.derivativeOf(request, name))]);
    return {
      ...keys,
      ...("value" in keys && { min: keys.value, max: keys.value }),
      ...(slopes.length > 0 && { derivatives: Object.fromEntries(slopes) }),
    };
  });
  return { outcomes, method: "state elimination", states: formulas.states };
}
