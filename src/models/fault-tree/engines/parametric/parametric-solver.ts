import { InputError } from "../../../../core/runtime/errors.ts";
import { badOption } from "../../../../core/source/problem.ts";
import { isStaticTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { needsValues } from "../../model/values/bind.ts";
import type { Plan, Request } from "../../query/plan.ts";
import type { Solver } from "../solver.ts";
import { COMMON_MEASURES } from "../solver.ts";
import { solveParametric } from "./deferred.ts";

/** Rational functions of the parameters that have no value, and derivatives. */
export const parametricSolver: Solver = {
  measures: COMMON_MEASURES,
  solve: solveParametric,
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
