import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { isMaintained, isStaticTree } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { failed } from "../query/goal.ts";
import { planQuery, type Request } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { closure, inverse } from "../semantics/storm/net.ts";
import { analyzeTree } from "./analyze.ts";
import { elementProbabilities } from "./bdd/static-model.ts";
import type { Outcome } from "./solver.ts";
import { ModularModel } from "./state-space/layer/modular-model.ts";
import { StateSpaceAnalysis } from "./state-space/measures/analysis.ts";
import { Estimator } from "./state-space/measures/estimator.ts";
import { EAGER, outcomeOf } from "./state-space/measures/narrowing.ts";
import { sourcesOf } from "./state-space/net/decompose.ts";
import { flattened } from "./state-space/net/flatten.ts";
import { coneFinder, type Subnet } from "./state-space/net/subnet.ts";
import { batchOf } from "./state-space/parts/source.ts";

/** It has `min` and `max`, and `value` where those agree; or else `bounds` only. */
export interface NodeProbability extends Outcome {
  readonly element: string;
}

/** In milliseconds. */
const BATCH_INTERVAL = 60;
/** A node keeps its bounds if they are this close, or if closing them would take more than this work. */
const CLOSE_ENOUGH = 1e-4;
const MOST_WORK = 1e8;
/** Where only simulation can tell. */
const NODE_RUNS = 2000;

/**
 * The probability that each event and gate is failed at the query's first time, or in the long run. `context.partial`
 * gets all that is known so far, the cheap nodes first. A node that passes a limit on memory or size is left out.
 */
export function nodeProbabilities(
  tree: FaultTree,
  query: FaultTreeQuery,
  context: Context,
  cache = new BoundedCache(),
): NodeProbability[] {
  const { constants, semantics, times } = query;
  const plan = planQuery(tree, { constants, semantics, measures: ["unavailability"], times: times?.slice(0, 1) });
  const [request] = plan.requests;
  const numbers = bindParameters(tree, constants);
  const elements = [...tree.elements.keys()].filter((element) => tree.elements[element].role !== "link");
  const known = new Map<number, NodeProbability>();
  let lastBatch = Number.NEGATIVE_INFINITY;

  function found(element: number, outcome: Outcome): void {
    known.set(element, { ...outcome, element: tree.elements[element].name });
  }

  /** Runs costly work for one node. */
  function attempt(work: () => void): void {
    if (known.size > 0 && performance.now() > lastBatch + BATCH_INTERVAL) {
      context.partial([...known.values()]);
      lastBatch = performance.now();
    }
    try {
      work();
    } catch (error) {
      if (!(error instanceof LimitError) || error.limit === "time") throw error;
    }
  }

  if (isStaticTree(tree) && !isMaintained(tree)) {
    const values = elementProbabilities(numbers, request.time ?? Number.POSITIVE_INFINITY, context, cache);
    for (const element of elements) found(element, certain(values[element]));
  } else if (plan.semantics === "coral" || isMaintained(tree)) {
    for (const element of elements.toSorted(
      (a, b) => +(tree.elements[a].role === "gate") - +(tree.elements[b].role === "gate"),
    )) {
      attempt(() => {
        const { results } = analyzeTree(
          tree,
          { ...plan.query, event: `"${tree.elements[element].name}"`, runs: NODE_RUNS },
          { ...context, partial: () => {} },
          cache,
        );
        const [{ value, min, max, bounds }] = results;
        found(element, bounds ? { bounds } : { value, min, max });
      });
    }
  } else {
    const analysis = new StateSpaceAnalysis(numbers, {
      reductions: plan.reductions,
      horizon: request.time || undefined,
      cache,
      context,
    });
    const all = analysis.plainNet(elements.map(failed));
    attempt(() => allAtOnce(all, request, analysis, found));
    const left = all.outputs.filter((node) => !known.has(all.net[node].element));
    oneByOne({ net: all.net, outputs: left }, request, analysis, { found, attempt });
  }
  return elements.flatMap((element) => known.get(element) ?? []);
}

type Found = (element: number, outcome: Outcome) => void;

function certain(value: number): Outcome {
  return { value, min: value, max: value };
}

/** One pass, for the nodes that rest only on parts that are small and have no choices. */
function allAtOnce(question: Subnet, { time }: Request, analysis: StateSpaceAnalysis, found: Found): void {
  const system = new ModularModel(question, { forced: [] }, analysis);
  system.advance(EAGER.first);
  const hard = system.placements.filter(({ part: { chain } }) => !chain?.isComplete || chain.hasChoices);
  const readers = inverse(question.net, sourcesOf);
  const unsettled = closure(
    hard.flatMap(
      ({ dynamic, spec }) =>
        dynamic?.members ?? [question.net.findIndex((node) => node.element === spec.net[0].element)],
    ),
    (node) => readers[node] ?? [],
  );
  const [{ down }] = system.chancesAt(batchOf([time ?? Number.POSITIVE_INFINITY]), {
    choices: "min",
    unexplored: "min",
  });
  for (const [place, node] of question.outputs.entries()) {
    if (!unsettled.has(node)) found(question.net[node].element, certain(down[place]));
  }
}

/** Each node on what bears on it alone, in rounds of growing work, so that no node holds up the rest. */
function oneByOne(
  { net, outputs }: Subnet,
  request: Request,
  analysis: StateSpaceAnalysis,
  { found, attempt }: { found: Found; attempt: (work: () => void) => void },
): void {
  const coneOf = coneFinder(net);
  let open = outputs.toSorted((a, b) => a - b);
  for (let budget = EAGER.first; open.length > 0 && budget < MOST_WORK; budget *= 2 * EAGER.growth) {
    const stillOpen: number[] = [];
    for (const node of open) {
      attempt(() => {
        analysis.parts.clear();
        const estimator = new Estimator(flattened(coneOf([node])), "holding", analysis);
        const outcome = outcomeOf(request, estimator.estimate([request], budget)[0], estimator, true);
        found(net[node].element, outcome);
        if (outcome.bounds && outcome.bounds[1] > outcome.bounds[0] * (1 + CLOSE_ENOUGH)) stillOpen.push(node);
      });
    }
    open = stillOpen;
  }
}
