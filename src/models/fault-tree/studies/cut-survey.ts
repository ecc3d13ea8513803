import { type Context, createContext } from "../../../core/context.ts";
import { LimitError } from "../../../core/errors.ts";
import { analyzeTree } from "../analyze.ts";
import type { FaultTree } from "../model.ts";
import type { FaultTreeQuery } from "../query.ts";
import { isStaticTree } from "../traits.ts";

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
}

const PATIENCE_SECONDS = 2;

/** The cuts for a user who waits. Where finding all takes too long, the short ones are found first. */
export function surveyCuts(tree: FaultTree, base: FaultTreeQuery, question: CutQuestion, context: Context): CutSurvey {
  const { isOrdered, time, likeliest, maxOrder, minProbability } = question;
  const isStatic = isStaticTree(tree) && !isOrdered;
  const ages = tree.elements.some(
    (element) => element.role === "event" && /weibull|lognormal/.test(element.lifetime.kind),
  );
  const ranking = isStatic || !ages ? { likeliest, minProbability, times: [time] } : {};

  function survey(order: number | undefined, within: Context): CutSurvey {
    const query: FaultTreeQuery = {
      ...base,
      ...ranking,
      measures: [isOrdered ? "cut-sequences" : "cut-sets"],
      maxOrder: order,
    };
    const [{ count = 0, sets, sequences, probabilities }] = analyzeTree(tree, query, within).results;
    const cuts = (sets ?? sequences ?? [])
      .slice(0, likeliest)
      .map((events, i) => ({ events, probability: probabilities?.[i] }));
    return { count, cuts };
  }

  function attempt(order: number | undefined): CutSurvey | undefined {
    const limits = { ...context.limits, seconds: PATIENCE_SECONDS };
    try {
      return survey(order, createContext({ limits, watch: context.checkpoint, onProgress: context.progress }));
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
  }

  if (isStatic || maxOrder !== undefined) return survey(maxOrder, context);
  const whole = attempt(undefined);
  if (whole) return whole;
  let found: CutSurvey = { count: 0, cuts: [], reach: 0 };
  for (let reach = 1; reach <= tree.elements.length; reach++) {
    // Until there is something to show, there is no point in giving up.
    const deeper = found.count === 0 ? survey(reach, context) : attempt(reach);
    if (!deeper) break;
    found = { ...deeper, reach };
    context.partial(found);
  }
  return found;
}
