import { maximise } from "../../../../core/algebra/maximise.ts";
import { negated } from "../../../../core/algebra/quotient.ts";
import type { Answer } from "../../../../core/answer.ts";
import { formatCount, formatNumber } from "../../../../core/format.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { limitReached } from "../../../../core/runtime/errors.ts";
import { GIVE_VALUES } from "../../../../core/source/problem.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Measure } from "../../query/measures.ts";
import type { FaultTreeQuery, FaultTreeResult, FaultTreeStats } from "../../query/query.ts";
import { type BoxQuery, boxProblem } from "./problem.ts";
import { MAX_BOXES } from "./regions.ts";

/** It takes one of `maximize`, `minimize` and `longest`. */
export interface OptimumQuery
  extends BoxQuery,
    Pick<FaultTreeQuery, "requirements" | "downtimeCost" | "failureCost" | "runs" | "seed"> {
  readonly maximize?: Measure;
  readonly minimize?: Measure;
  /** A parameter to make as great as the requirements allow. The result has the measure of the first. */
  readonly longest?: string;
}

export interface OptimumResult extends Pick<FaultTreeResult, "time" | "parts" | "interval"> {
  measure: Measure;
  element?: string;
  /** The measure at `point`. Without a `method`, it is proved that no point of the box is better by a relative 5e-7. */
  value: number;
  point: Record<string, number>;
  method?: "search";
  /** With requirements. If false, no point that meets them was found, and this one comes nearest. */
  met?: boolean;
}

export type OptimumAnswer = Answer<OptimumResult, FaultTreeStats>;

/** The global optimum of a measure over a box of parameter values. */
export function proveOptimum(tree: FaultTree, query: OptimumQuery, measure: Measure, context: Context): OptimumAnswer {
  const start = performance.now();
  const { subject, formula, names, box, states, warnings } = boxProblem(tree, query, measure, context);
  const sign = query.maximize === undefined ? -1 : 1;
  const best =
    typeof formula === "number"
      ? { value: sign * formula, point: box.map(([low]) => low), bound: sign * formula, isSettled: true }
      : maximise(sign > 0 ? formula : negated(formula), box, MAX_BOXES, context);
  if (!best.isSettled) {
    const ends = [best.value, best.bound].map((end) => formatNumber(sign * end, 8)).join(" and ");
    const cause = `box limit: after ${formatCount(MAX_BOXES)} boxes the optimum lies between ${ends}`;
    const advice = { flags: "narrow the box, or give a parameter a --const", plain: "narrow the ranges" };
    throw limitReached("size", cause, advice, { kind: "set-range" }, GIVE_VALUES);
  }
  const point = Object.fromEntries(names.map((name, axis) => [name, best.point[axis]]));
  const element = subject.element === undefined ? {} : { element: subject.element };
  return {
    results: [{ measure, ...element, value: sign * best.value + 0, point }],
    warnings,
    stats: { method: "state elimination, branch and bound", states, seconds: (performance.now() - start) / 1000 },
  };
}
