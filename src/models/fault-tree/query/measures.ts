import { InputError } from "../../../core/runtime/errors.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import { isCoherentTree, isConstantTree, isJustAFormula } from "../model/traits.ts";
import type { FaultTree, TimeUnit } from "../model/tree.ts";
import { formatTime } from "../model/units.ts";

/** What a measure's number is. A factor compares by its logarithm, and a list has no number. */
export type Dimension = "probability" | "time" | "time squared" | "rate" | "cost" | "count" | "factor" | "list";

/**
 * What a measure looks at: the state at its time or in the limit; when the goal is first reached; or which events have
 * failed by then. It is settled once, here, so that all engines answer the same question.
 */
export type Viewpoint = "instant" | "first passage" | "goal state";

export interface MeasureInfo {
  readonly title: string;
  /** One sentence for people, which the IDE, the report and the command line's help show. */
  readonly explanation: string;
  readonly dimension: Dimension;
  /** A time that is needed may still be left out where no probability depends on time. */
  readonly time: "needed" | "optional" | "ignored";
  /** Whether it has one entry for each basic event. Such measures rank the causes of failure. */
  readonly isPerEvent: boolean;
  readonly viewpoint: (tree: FaultTree<unknown>, isTimed: boolean) => Viewpoint;
  /** Which way is an improvement, if one is. */
  readonly better?: "less" | "more";
  /** The measure that is 1 minus this one. Near 1, that one has the digits. */
  readonly complement?: string;
  /** Whether it has entries for the ends of event trees. No solver has it: engines/risk asks them for others. */
  readonly isAboutSequences?: boolean;
  /** Set where menus offer it only for trees with repair, or only for those without. */
  readonly suits?: "repair" | "no repair";
}

const atAnInstant = (): Viewpoint => "instant";
const onFirstPassage = (): Viewpoint => "first passage";
const byTheTime = (tree: FaultTree<unknown>, isTimed: boolean): Viewpoint =>
  isJustAFormula(tree) || (!isTimed && isConstantTree(tree)) ? "instant" : "first passage";
const atTheTimeOrOnFailure = (tree: FaultTree<unknown>, isTimed: boolean): Viewpoint =>
  isTimed || isConstantTree(tree) ? "instant" : "goal state";

const TABLE = {
  unreliability: {
    title: "Unreliability",
    explanation: "The probability of having failed by the mission time.",
    dimension: "probability",
    time: "needed",
    isPerEvent: false,
    viewpoint: byTheTime,
    better: "less",
    complement: "reliability",
  },
  reliability: {
    title: "Reliability",
    explanation: "The probability of getting through the mission time.",
    dimension: "probability",
    time: "needed",
    isPerEvent: false,
    viewpoint: byTheTime,
    better: "more",
    complement: "unreliability",
  },
  "failure-probability": {
    title: "Probability of ever failing",
    explanation: "The probability of failing at all, which is below 1 if some runs turn failsafe.",
    dimension: "probability",
    time: "ignored",
    isPerEvent: false,
    viewpoint: (tree) => (isCoherentTree(tree) ? "first passage" : "instant"),
    better: "less",
  },
  mttf: {
    title: "MTTF",
    explanation: "The mean time to failure.",
    dimension: "time",
    time: "ignored",
    isPerEvent: false,
    viewpoint: onFirstPassage,
    better: "more",
  },
  vttf: {
    title: "Variance of the time to failure",
    explanation: "The square of the standard deviation of the time to failure.",
    dimension: "time squared",
    time: "ignored",
    isPerEvent: false,
    viewpoint: onFirstPassage,
  },
  "conditional-mttf": {
    title: "MTTF, if it fails at all",
    explanation: "The mean time to failure of the runs that fail.",
    dimension: "time",
    time: "ignored",
    isPerEvent: false,
    viewpoint: onFirstPassage,
    better: "more",
  },
  "expected-faults": {
    title: "Events failed by then",
    explanation: "The mean number of basic events that have failed when the top does.",
    dimension: "count",
    time: "ignored",
    isPerEvent: false,
    viewpoint: () => "goal state",
    suits: "no repair",
  },
  unavailability: {
    title: "Unavailability",
    explanation: "The probability of being down at the mission time or, without one, in the long run.",
    dimension: "probability",
    time: "optional",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "less",
    suits: "repair",
  },
  "mean-unavailability": {
    title: "Mean unavailability",
    explanation: "The share of time spent down, over the mission or in the long run: PFDavg.",
    dimension: "probability",
    time: "optional",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "less",
    suits: "repair",
  },
  failures: {
    title: "Failures",
    explanation: "The expected number of times that the system goes down during the mission.",
    dimension: "count",
    time: "needed",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "less",
    suits: "repair",
  },
  "failure-frequency": {
    title: "Failure frequency",
    explanation: "The failures for each unit of time, over the mission or in the long run: PFH.",
    dimension: "rate",
    time: "optional",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "less",
    suits: "repair",
  },
  mtbf: {
    title: "MTBF",
    explanation: "The mean time from one failure to the next, in the long run.",
    dimension: "time",
    time: "ignored",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "more",
    suits: "repair",
  },
  "mean-downtime": {
    title: "Mean downtime",
    explanation: "How long an outage lasts on average, in the long run.",
    dimension: "time",
    time: "ignored",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "less",
    suits: "repair",
  },
  cost: {
    title: "Cost",
    explanation:
      "What visits, work, downtime and failures cost over the mission or, in the long run, for each unit of time.",
    dimension: "cost",
    time: "optional",
    isPerEvent: false,
    viewpoint: atAnInstant,
    better: "less",
    suits: "repair",
  },
  density: {
    title: "Failure density",
    explanation: "How fast the unreliability grows at the mission time.",
    dimension: "rate",
    time: "needed",
    isPerEvent: false,
    viewpoint: byTheTime,
  },
  hazard: {
    title: "Hazard rate",
    explanation: "The failure rate of the whole system at the mission time, if it has lasted until then.",
    dimension: "rate",
    time: "needed",
    isPerEvent: false,
    viewpoint: byTheTime,
    better: "less",
  },
  improvement: {
    title: "Improvement",
    explanation: "By how much the risk falls if this event never fails by itself: what to improve first.",
    dimension: "probability",
    time: "needed",
    isPerEvent: true,
    viewpoint: atAnInstant,
  },
  birnbaum: {
    title: "Birnbaum",
    explanation: "How much likelier the top is to have failed if this event has failed than if it has not.",
    dimension: "probability",
    time: "needed",
    isPerEvent: true,
    viewpoint: atAnInstant,
  },
  "fussell-vesely": {
    title: "Fussell-Vesely",
    explanation: "The probability that this event has failed, given that the top has.",
    dimension: "probability",
    time: "optional",
    isPerEvent: true,
    viewpoint: atTheTimeOrOnFailure,
  },
  "fussell-vesely-cuts": {
    title: "Fussell-Vesely, by cut sets",
    explanation: "The share of the risk that lies in minimal cut sets with this event. For coherent static trees.",
    dimension: "probability",
    time: "needed",
    isPerEvent: true,
    viewpoint: atAnInstant,
  },
  criticality: {
    title: "Criticality",
    explanation: "The share of the risk that goes with this event's failure.",
    dimension: "probability",
    time: "optional",
    isPerEvent: true,
    viewpoint: atTheTimeOrOnFailure,
  },
  raw: {
    title: "Risk achievement worth",
    explanation: "The factor by which the risk is higher once this event has failed: what to guard most.",
    dimension: "factor",
    time: "needed",
    isPerEvent: true,
    viewpoint: atAnInstant,
  },
  rrw: {
    title: "Risk reduction worth",
    explanation: "The factor by which the risk is lower while this event works. At ∞, the top cannot fail without it.",
    dimension: "factor",
    time: "needed",
    isPerEvent: true,
    viewpoint: atAnInstant,
  },
  "unavailability-importance": {
    title: "Share of downtime",
    explanation:
      "The share of the time spent down that would go if this event never failed, over the mission or in the long run.",
    dimension: "probability",
    time: "optional",
    isPerEvent: true,
    viewpoint: atAnInstant,
    suits: "repair",
  },
  "frequency-importance": {
    title: "Share of failures",
    explanation:
      "The share of the system's failures that would go if this event never failed, over the mission or in the long run.",
    dimension: "probability",
    time: "optional",
    isPerEvent: true,
    viewpoint: atAnInstant,
    suits: "repair",
  },
  "cost-importance": {
    title: "Share of cost",
    explanation: "The share of the cost that would go if this event never failed, over the mission or in the long run.",
    dimension: "probability",
    time: "optional",
    isPerEvent: true,
    viewpoint: atAnInstant,
    suits: "repair",
  },
  "cut-sets": {
    title: "Minimal cut sets",
    explanation: "The least sets of events whose failure brings the top down.",
    dimension: "list",
    time: "ignored",
    isPerEvent: false,
    viewpoint: onFirstPassage,
  },
  "cut-sequences": {
    title: "Minimal cut sequences",
    explanation: "The least sequences of failures that bring the top down.",
    dimension: "list",
    time: "ignored",
    isPerEvent: false,
    viewpoint: onFirstPassage,
  },
  "path-sets": {
    title: "Minimal path sets",
    explanation: "The least sets of events whose working keeps the top up.",
    dimension: "list",
    time: "ignored",
    isPerEvent: false,
    viewpoint: onFirstPassage,
  },
  sequences: {
    title: "Sequences",
    explanation: "The probability of each sequence of an event tree, given its initiator.",
    dimension: "probability",
    time: "needed",
    isPerEvent: false,
    viewpoint: atAnInstant,
    isAboutSequences: true,
  },
  consequences: {
    title: "Consequences",
    explanation: "The frequency of each consequence, summed over initiators and sequences.",
    dimension: "rate",
    time: "needed",
    isPerEvent: false,
    viewpoint: atAnInstant,
    isAboutSequences: true,
  },
} satisfies Record<string, MeasureInfo>;

export type Measure = keyof typeof TABLE;

/** All that is known of a measure but how to compute it, which the solvers that list it know. */
export const MEASURE_TABLE: Readonly<Record<Measure, MeasureInfo>> = TABLE;
export const MEASURES = Object.keys(TABLE) as readonly Measure[];
export const IMPORTANCE_MEASURES = MEASURES.filter(
  (measure) => MEASURE_TABLE[measure].isPerEvent && !MEASURE_TABLE[measure].suits,
);

/** What a maintained tree is judged by, and what ranks its events. */
export const HEADLINE_MEASURES = ["mean-unavailability", "failure-frequency"] as const;
export const SHARE_MEASURES = ["unavailability-importance", "frequency-importance", "cost-importance"] as const;

export function checkedMeasure(name: string): Measure {
  const measure = MEASURES.find((known) => known === name);
  if (measure) return measure;
  throw new InputError(`unknown measure "${name}"${didYouMean(name, MEASURES) || `; use ${MEASURES.join(", ")}`}`);
}

/** The measures that are one number for the whole tree, as a menu offers them for a tree with or without repair. */
export function systemMeasures(hasRepair: boolean): Measure[] {
  return MEASURES.filter((measure) => {
    const { isPerEvent, dimension, suits } = MEASURE_TABLE[measure];
    return (
      !isPerEvent &&
      dimension !== "list" &&
      !MEASURE_TABLE[measure].isAboutSequences &&
      suits !== (hasRepair ? "no repair" : "repair")
    );
  });
}

/** "Unreliability at 100", "Long-run unavailability", "MTTF". */
export function measureLabel(
  measure: Measure,
  { time, isTimeless, unit }: { time?: number; isTimeless?: boolean; unit?: TimeUnit },
): string {
  const { title, time: useOfTime, isPerEvent } = MEASURE_TABLE[measure];
  if (isTimeless && measure === "unreliability") return "Probability of failure";
  if (isTimeless || isPerEvent || useOfTime === "ignored") return title;
  const isOver = MEASURE_TABLE[measure].suits === "repair" && measure !== "unavailability";
  if (time !== undefined) return `${title} ${isOver ? "over" : "at"} ${formatTime(time, unit, 6)}`;
  return useOfTime === "optional" ? `Long-run ${title[0].toLowerCase()}${title.slice(1)}` : title;
}

/** Ends each choice by measure, so that none is ever computed as another. */
export function refuseMeasure(measure: Measure, method: string): never {
  throw new InputError({ code: "wrong-engine", message: `${measure} cannot be computed ${method}` });
}
