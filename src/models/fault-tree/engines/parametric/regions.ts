import type { Answer } from "../../../../core/answer.ts";
import { formatCount, formatNumber } from "../../../../core/format.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError, LimitError, limitReached } from "../../../../core/runtime/errors.ts";
import { advised, badOption } from "../../../../core/source/problem.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { FaultTreeStats } from "../../query/query.ts";
import { parseRequirement } from "../../query/requirement.ts";
import { Partition, type Verdict } from "./partition.ts";
import { type BoxQuery, type BoxSubject, boxProblem } from "./problem.ts";

export interface RegionsQuery extends BoxQuery {
  /** Such as "mttf>1.5". */
  readonly requirement: string;
  /** The share of the box's volume to decide. Left out, 0.9. */
  readonly coverage?: number;
}

export interface RegionsResult extends BoxSubject {
  /** They tile the box. A verdict is proved for every point of its box. */
  boxes: { bounds: Record<string, readonly [low: number, high: number]>; verdict: Verdict }[];
  /** Shares of the volume. */
  satisfied: number;
  violated: number;
  unknown: number;
  coverage: number;
}

export type RegionsAnswer = Answer<RegionsResult, FaultTreeStats>;

export const MAX_BOXES = 400_000;

/** Finds the values of the parameters that meet a requirement (Volk, Junges and Katoen, section 5). */
export function findRegions(tree: FaultTree, query: RegionsQuery, context: Context): RegionsAnswer {
  const start = performance.now();
  const { coverage = 0.9 } = query;
  if (!(coverage > 0 && coverage <= 1))
    throw new InputError(badOption("--coverage", "the coverage", `must be above 0 and at most 1, but is ${coverage}`));
  const requirement = parseRequirement(query.requirement);
  const { subject, formula, names, box, states, warnings } = boxProblem(tree, query, requirement.measure, context);
  const partition = new Partition(formula, box, requirement, context);
  const answer = (): RegionsAnswer => ({
    results: [{ ...subject, ...summaryOf(partition, names) }],
    warnings,
    stats: { method: "state elimination, Bernstein bounds", states, seconds: (performance.now() - start) / 1000 },
  });
  try {
    while (partition.coverage < coverage) {
      context.progress({ phase: "Proving boxes", done: partition.coverage, total: coverage });
      if (partition.effort < MAX_BOXES && partition.refine()) continue;
      const reached = `${formatCount(partition.effort)} boxes decide ${formatNumber(100 * partition.coverage, 8)}% of the volume`;
      throw limitReached("size", `box limit: ${reached}`, { flags: "try a smaller --coverage" });
    }
  } catch (error) {
    if (error instanceof LimitError) error.partial = answer();
    throw error;
  }
  const complete = answer();
  const [{ satisfied, unknown }] = complete.results;
  if (satisfied === 0 && unknown > 0) {
    const cause = "no box is satisfied, but some are undecided";
    warnings.push({
      severity: "warning",
      ...advised("undecided", cause, { flags: "a larger --coverage may find values that do" }),
    });
  }
  return complete;
}

function summaryOf({ cells }: Partition, names: readonly string[]): Omit<RegionsResult, keyof BoxSubject> {
  const shares = { satisfied: 0, violated: 0, unknown: 0 };
  for (const { verdict, share } of cells) shares[verdict] += share;
  const boxes = cells.map(({ box, verdict }) => ({
    bounds: Object.fromEntries(names.map((name, axis) => [name, box[axis]])),
    verdict,
  }));
  return { ...shares, coverage: shares.satisfied + shares.violated, boxes };
}
