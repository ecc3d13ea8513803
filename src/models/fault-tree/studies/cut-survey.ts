import { type Context, createContext } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { isStaticTree } from "../model/traits.ts";
import type { FaultTree, TreeElement } from "../model/tree.ts";
import type { FaultTreeQuery } from "../query/query.ts";

export interface CutQuestion {
  readonly isOrdered: boolean;
  readonly time: number;
  readonly likeliest: number;
  readonly maxOrder?: number;
  readonly minProbability?: number;
}

export interface CutSurvey {
  readonly count: number;
  /** Likeliest first or, where they cannot be ranked, shortest first. */
  readonly cuts: readonly { readonly events: readonly string[]; readonly probability?: number }[];
  /** Set if the search gave up on cuts longer than this. */
  readonly reach?: number;
  /** Whether the tree has repair, which the probabilities leave out. */
  readonly ignoresRepair?: boolean;
}

const PATIENCE_SECONDS = 2;

/** The cuts for a user who waits: the short ones first if finding all takes long, and unranked until they are ranked. */
export function surveyCuts(tree: FaultTree, base: FaultTreeQuery, question: CutQuestion, context: Context): CutSurvey {
  const { isOrdered, time, likeliest, maxOrder, minProbability } = question;
  const ranking = { likeliest, minProbability, times: [time] };

  function survey(query: FaultTreeQuery, within: Context): CutSurvey {
    const measures = [isOrdered ? "cut-sequences" : "cut-sets"] as const;
    const {
      results: [result],
      warnings,
    } = analyzeTree(tree, { ...base, measures, ...query }, within);
    const listed = (result.sets ?? result.sequences ?? []).slice(0, likeliest);
    return {
      count: result.count ?? 0,
      ...(warnings.some(({ code }) => code === "ignores-repair") && { ignoresRepair: true }),
      cuts: listed.map((events, i) => ({ events, probability: result.probabilities?.[i] })),
    };
  }

  if (isStaticTree(tree) && !isOrdered) return survey({ maxOrder, ...ranking }, context);
  const found =
    maxOrder === undefined
      ? withinPatience((order, within) => survey({ maxOrder: order }, within), tree.elements.length, context)
      : survey({ maxOrder }, context);
  if (tree.elements.some(hasNoChain)) return found;
  if (minProbability === undefined) context.partial(found);
  const ranked = survey({ maxOrder: found.reach ?? maxOrder, ...ranking }, context);
  return { ...ranked, count: minProbability ? ranked.count : found.count, reach: found.reach };
}

function hasNoChain(element: TreeElement): boolean {
  return element.role === "event" && (element.lifetime.kind === "weibull" || element.lifetime.kind === "lognormal");
}

function withinPatience(
  find: (maxOrder: number | undefined, within: Context) => CutSurvey,
  longest: number,
  context: Context,
): CutSurvey {
  function attempt(maxOrder: number | undefined): CutSurvey | undefined {
    const limits = { ...context.limits, seconds: PATIENCE_SECONDS };
    try {
      return find(maxOrder, createContext({ limits, watch: context.checkpoint, onProgress: context.progress }));
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
  }

  const whole = attempt(undefined);
  if (whole) return whole;
  let found: CutSurvey = { count: 0, cuts: [], reach: 0 };
  for (let reach = 1; reach <= longest; reach++) {
    // Until there is something to show, there is no point in giving up.
    const deeper = found.count === 0 ? find(reach, context) : attempt(reach);
    if (!deeper) break;
    found = { ...deeper, reach };
  }
  return found;
}
