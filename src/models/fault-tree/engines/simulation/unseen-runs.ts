import { formatCount, formatNumber } from "../../../../core/format.ts";
import type { Estimate } from "../../../../core/numeric/tally.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { BasicEvent, FaultTree, TreeElement } from "../../model/tree.ts";
import type { Measure } from "../../query/measures.ts";
import type { Plan } from "../../query/plan.ts";
import { exponentialAging, neverAges } from "../../semantics/aging.ts";
import { needsClock } from "../../semantics/create-stepper.ts";
import { addGoal, compileTree } from "../../semantics/storm/compile.ts";
import { type Net, NONE, netNode } from "../../semantics/storm/net.ts";
import { lawOf } from "../bdd/laws.ts";
import { longestWait } from "../state-space/net/longest-wait.ts";

// An interval for a mean rests on the spread of the runs that were drawn. Runs too rare to be drawn can still carry the
// mean, if they are long enough. Their share is bounded by the count of runs, and their length by the shape of the tree.

const FOREVER = Number.POSITIVE_INFINITY;
/** What none of n runs has shown has, at 95%, a probability below this over n: the rule of three. */
const UNSEEN = 3;
const TAIL_POINTS = 400;
const LARGEST_LOG = 690;

export interface LongestRun {
  /** About the longest mean time that can be left to a run that will reach the goal. */
  readonly time: number;
  /** Whether the tree's shape leaves room for runs that never do. */
  readonly mayNeverEnd: boolean;
}

export function longestRun(tree: FaultTree<number>, { goal, semantics }: Plan, runs: number): LongestRun {
  // Repair makes runs longer, but all of them alike, and so visibly.
  const elements = tree.elements.map((element): TreeElement<number> => {
    if (element.role !== "event") return element;
    const lifetime = needsClock(element)
      ? ({ kind: "exponential", rate: 1 / rareLifetime(element, runs) } as const)
      : element.lifetime;
    return { ...element, lifetime, repair: undefined, dormancy: element.dormancy ?? (semantics === "storm" ? 1 : 0) };
  });
  const compiled = compileTree({ ...tree, elements });
  const output = addGoal(compiled, goal);
  const { net } = compiled;
  const time = longestWait(net, output);
  if (time < FOREVER) return { time, mayNeverEnd: false };
  const lifetimes = net.flatMap(({ aging }) => [...aging.active, ...aging.dormant].flat().map(({ rate }) => 1 / rate));
  return {
    time: lifetimes.reduce((sum, mean) => sum + mean, 0),
    mayNeverEnd: longestWait(loosened(net), output) === FOREVER,
  };
}

/** Without what only delays a failure: a `seq` of events, and the wait of a dependent for a certain trigger. */
function loosened(net: Net): Net {
  const isSure = ({ trigger, probability }: Net[number]["causes"][number]): boolean =>
    probability === 1 && (trigger === NONE || longestWait(net, trigger) < FOREVER);
  return net.map((node) =>
    netNode({
      ...node,
      after: node.after.filter((other) => net[other].kind !== "event" || neverAges(net[other].aging)),
      aging: neverAges(node.aging) && node.causes.some(isSure) ? exponentialAging(1) : node.aging,
    }),
  );
}

/** Roughly the mean of the lifetimes so long that one in all these runs is. A heavy tail puts it far beyond any drawn. */
function rareLifetime(event: BasicEvent<number>, runs: number): number {
  const law = lawOf(event);
  const [start, end] = law.logSpan ?? [0, 0];
  const survival = (logTime: number): number => law.at(Math.exp(logTime))[1];
  let [low, high] = [start, end];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (survival(middle) > 1 / (runs + 1)) low = middle;
    else high = middle;
  }
  const step = (Math.min(end, LARGEST_LOG) - high) / TAIL_POINTS;
  let area = 0;
  for (let point = 0.5; point < TAIL_POINTS; point++)
    area += step * Math.exp(high + point * step) * survival(high + point * step);
  return Math.exp(high) + area * (runs + 1);
}

/** For a moment of the time to the goal, estimated from `samples` runs: a warning if its interval may be too narrow. */
export function unseenRunsWarning(
  measure: Measure,
  { value, interval }: Estimate,
  samples: number,
  { time, mayNeverEnd }: LongestRun,
): Diagnostic | undefined {
  if (!Number.isFinite(interval[1])) return undefined;
  const rare = `runs rarer than 1 in ${formatCount(Math.ceil(samples / UNSEEN))} may have gone unseen`;
  const warning = (cause: string): Diagnostic => ({
    severity: "warning",
    message: `the interval for ${measure} may be too narrow: ${rare}, and ${cause}; an exact engine counts them all`,
  });
  if (mayNeverEnd && measure !== "conditional-mttf") {
    return warning("the tree's shape does not rule out that some never reach the goal, which would make it infinite");
  }
  const shift = (UNSEEN / samples) * (measure === "vttf" ? 2 * time * time : time);
  return shift > interval[1] - value
    ? warning(`slow events could make them last some ${formatNumber(time)}`)
    : undefined;
}
