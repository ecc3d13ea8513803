import { valueAt } from "../../../../core/algebra/quotient.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { badOption } from "../../../../core/source/problem.ts";
import { isStaticTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { needsValues } from "../../model/values/bind.ts";
import type { Plan, Request } from "../../query/plan.ts";
import type { FunctionKeys } from "../../query/query.ts";
import type { Job, Outcome, Solution, Solver } from "../solver.ts";
import { COMMON_MEASURES } from "../solver.ts";
import { type Formula, Formulas, functionKeys } from "./formula.ts";

/** Rational functions of the parameters that have no value, and derivatives. */
export const parametricSolver: Solver = {
  measures: COMMON_MEASURES,

  solve(requests: readonly Request[], { tree, plan, context }: Job): Solution {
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
  },
};

export function checkFunctionRequest(
  { measure, time }: Request,
  unset: readonly string[],
  tree: FaultTree,
  plan: Plan,
): void {
  if (plan.engine === "bdd" && !isStaticTree(tree)) {
    throw new InputError({
      code: "wrong-engine",
      message: "--engine bdd needs a static tree",
      plain: "a BDD needs a static tree",
    });
  }
  const obstacle =
    time !== undefined ? `${measure} at a time` : plan.engine === "simulation" ? "a simulation" : undefined;

  if (obstacle && unset.length > 0) throw new InputError(needsValues(obstacle, unset));
  if (obstacle)
    throw new InputError(
      badOption("--derivative", "a derivative", `needs a rational function, which ${obstacle} does not give`),
    );
  if (unset.length > 0 && plan.requirements.some((requirement) => requirement.measure === measure)) {
    const regions = ', or use "faultline regions" to find the values that meet it';
    throw new InputError({
      ...needsValues("--require", unset, regions),
      plain: needsValues("a requirement", unset).plain,
    });
  }
}
