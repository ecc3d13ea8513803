import { hasRepair, isCoherentTree, isMaintained, isStaticTree } from "../model/traits.ts";
import type { BasicEvent, FaultTree, Value } from "../model/tree.ts";
import { bindParameters, parseValue } from "../model/values/index.ts";
import { hasNegation } from "../query/goal.ts";
import type { Measure } from "../query/measures.ts";
import type { Request } from "../query/plan.ts";
import type { FaultTreeResult } from "../query/query.ts";
import { nondeterministic } from "./automaton/outcome.ts";
import { lawOf } from "./bdd/laws.ts";
import { derivedSolver, exactly, refuseDerivatives } from "./derived.ts";
import type { Job, Outcome } from "./solver.ts";

/** A difference below this share of its terms is the rounding of the two analyses. */
const NOISE = 1e-11;

export const improvementSolver = derivedSolver("improvement", (requests, job) => {
  refuseDerivatives(requests[0], job);
  const bound = bindParameters(job.tree, job.plan.query.constants);
  const times = [...new Set(requests.flatMap(({ time }) => time ?? []))];
  const solve = isStaticTree(bound) && !isMaintained(bound) ? byBirnbaum : byVariants;
  return solve(requests, times, bound, job);
});

/** With independent events, U − U0 is q · (U1 − U0). One pass gives all, and no digits cancel. */
function byBirnbaum(requests: readonly Request[], times: number[], bound: FaultTree<number>, { ask }: Job): Outcome[] {
  const { results } = ask({ measures: ["birnbaum"], times, precision: undefined });
  const slopes = new Map(results.map((result) => [`${result.time} ${result.element}`, result]));
  return requests.map(({ time, element }) => {
    const event = bound.elements[element as number] as BasicEvent<number>;
    const { value = Number.NaN, interval, runs } = slopes.get(`${time} ${event.name}`) as FaultTreeResult;
    const [chance] = lawOf(event).at(time ?? 0);
    if (chance === 0) return exactly(0);
    return {
      ...exactly(chance * value),
      ...(interval && { interval: [chance * interval[0], chance * interval[1]], runs }),
    };
  });
}

/** One analysis for each event. The cache keeps the modules that an event is not in. */
function byVariants(requests: readonly Request[], times: number[], bound: FaultTree<number>, job: Job): Outcome[] {
  const { tree, plan, context } = job;
  const staysDown = !hasRepair(bound) && !isMaintained(bound) && isCoherentTree(bound) && !hasNegation(plan.goal);
  // Near 1, it is the complement that has the digits.
  const measures: Measure[] = staysDown ? ["unreliability", "reliability"] : ["unavailability"];
  const analyse = (variant: FaultTree): FaultTreeResult[] =>
    job.ask({ measures, times, precision: undefined }, variant).results;
  const present = analyse(tree);
  const variants = new Map<number, FaultTreeResult[]>();
  return requests.map((request) => {
    context.checkpoint();
    const index = request.element as number;
    if (
      lawOf({ ...(bound.elements[index] as BasicEvent<number>), repair: undefined }).at(Number.POSITIVE_INFINITY)[0] ===
        0 &&
      !hasDormantPhases(tree, index)
    )
      return exactly(0);
    const improved =
      variants.get(index) ??
      analyse({ ...tree, elements: tree.elements.with(index, perfect(tree.elements[index] as BasicEvent)) });
    variants.set(index, improved);
    const first = Math.max(0, times.indexOf(request.time as number));
    const isNearOne = staysDown && (present[first].value ?? 0) > 0.5;
    const place = first + (isNearOne ? present.length / 2 : 0);
    return isNearOne
      ? difference(improved[place], present[place], request)
      : difference(present[place], improved[place], request);
  });
}

function hasDormantPhases({ elements }: FaultTree, index: number): boolean {
  const { lifetime } = elements[index] as BasicEvent;
  return lifetime.kind === "phase-type" && lifetime.dormant !== undefined;
}

/** A dependency can still fail it, and it is then repaired as before. */
function perfect(event: BasicEvent): BasicEvent {
  const rate: Value = parseValue("0");
  const { lifetime } = event;
  const phases =
    lifetime.kind === "erlang" ? lifetime.phases : lifetime.kind === "phase-type" ? lifetime.generator.length : 1;
  return { ...event, lifetime: phases > 1 ? { kind: "erlang", phases, rate } : { kind: "exponential", rate } };
}

function difference(more: FaultTreeResult, less: FaultTreeResult, request: Request): Outcome {
  if (more.value === undefined || less.value === undefined) throw nondeterministic(request);
  const gain = more.value - less.value;
  if (!more.interval || !less.interval) return exactly(Math.abs(gain) <= NOISE * more.value ? 0 : gain);
  const reach = Math.hypot(more.interval[1] - more.interval[0], less.interval[1] - less.interval[0]) / 2;
  return { ...exactly(gain), interval: [gain - reach, gain + reach], runs: more.runs };
}
