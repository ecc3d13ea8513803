import type { Answer } from "../../../core/answer.ts";
import type { Semantics, TimeUnit } from "../model/tree.ts";
import type { Measure } from "./measures.ts";

export const ENGINES = ["auto", "state-space", "compositional", "bdd", "simulation"] as const;
export type Engine = (typeof ENGINES)[number];

/** What to compute. The fields are the flags of `faultline analyze`. */
export interface FaultTreeQuery {
  readonly measures?: readonly Measure[];
  readonly times?: readonly number[];
  readonly elements?: readonly string[];
  readonly event?: string;
  readonly given?: string;
  /** Such as "mttf>1.5". */
  readonly requirements?: readonly string[];
  /** The values of parameters, and `true` or `false` for house events. */
  readonly constants?: Readonly<Record<string, number | string | boolean>>;
  /** Parameters to leave without the value that the file gives them. */
  readonly open?: readonly string[];
  readonly derivatives?: readonly string[];
  readonly semantics?: Semantics;
  readonly engine?: Engine;
  /** `false` turns every reduction off; a record turns off those that it maps to `false`. */
  readonly reductions?: boolean | Readonly<Record<string, boolean>>;
  /** Stop once sound bounds are this close, relatively. */
  readonly precision?: number;
  /** What `cost` adds for each unit of time down, and for each failure. */
  readonly downtimeCost?: number;
  readonly failureCost?: number;
  readonly runs?: number;
  readonly seed?: number;
  /** Leave out cuts with more events than this. */
  readonly maxOrder?: number;
  /** Leave out cuts that are less likely than this. */
  readonly minProbability?: number;
  /** List only this many cuts, likeliest first. They are all still counted. */
  readonly likeliest?: number;
  /** A sequence of an event tree, as the goal. It also narrows `sequences` to that one. */
  readonly sequence?: string;
  /** The one initiator to follow. */
  readonly initiator?: string;
  /** `false` leaves the model's alignments out. */
  readonly phases?: boolean;
  /** How many samples of the uncertain values to draw, by `seed`. */
  readonly uncertainty?: number;
  /** Adds `shares` to each `uncertainty`. */
  readonly varianceShares?: boolean;
  /** Adds `values` to each `uncertainty`. */
  readonly keepSamples?: boolean;
}

/** How a result is spread over the samples of the uncertain values. */
export interface Uncertainty {
  mean: number;
  deviation: number;
  p5: number;
  p50: number;
  p95: number;
  /** How many there are; in a partial answer, so far. */
  samples: number;
  /** For each deviate, by the parameter or event that holds it: the share of the variance it explains alone. Largest first. */
  shares?: { parameter: string; share: number }[];
  /** The result in each sample. */
  values?: number[];
}

/** A rational function in its one spelling: lowest terms, whole coefficients, the denominator's first term positive. */
export interface FunctionKeys {
  /** The parameters without a value, sorted. */
  parameters: string[];
  numerator: string;
  denominator: string;
  /** `(numerator)/(denominator)`. */
  function: string;
}

export interface CostParts {
  visits: number;
  work: number;
  downtime: number;
  failures: number;
}

/** With a parameter that has no value, the keys of a function stand in place of the numbers. */
export interface FaultTreeResult extends Partial<FunctionKeys> {
  measure: Measure;
  time?: number;
  alignment?: string;
  phase?: string;
  initiator?: string;
  sequence?: string;
  consequence?: string;
  /** Of a sequence: its `value` times the frequency of its initiator. */
  frequency?: number;
  /** Null if a sample has no number. */
  uncertainty?: Uncertainty | null;
  element?: string;
  /** Of the element. */
  description?: string;
  /** Present where no choice matters and the number is exact, or is a simulation's estimate. NaN stands for 0/0. */
  value?: number;
  /** The range over nondeterminism. */
  min?: number;
  max?: number;
  /** Sound bounds on that range, where exploration stopped early. `value`, `min` and `max` are then absent. */
  bounds?: [lower: number, upper: number];
  /** A simulation's 95% confidence interval. */
  interval?: [low: number, high: number];
  /** How many runs the interval rests on. */
  runs?: number;
  /** Of `cost`. */
  parts?: CostParts;
  /** By parameter. */
  derivatives?: Record<string, Partial<FunctionKeys> & { value?: number }>;
  met?: boolean;
  count?: number;
  sets?: string[][];
  sequences?: string[][];
  /** Of the sets or sequences, where they are ranked. */
  probabilities?: number[];
}

export interface FaultTreeStats {
  /** The method that answered, for people: "state space", "BDD". */
  method: string;
  states?: number;
  /** Why that method, as it would follow "because": "the tree is static". */
  reason?: string;
  /** The part of the tree that cost most, by its outputs. */
  costliest?: { outputs: string[]; states: number };
}

export interface FaultTreeAnswer extends Answer<FaultTreeResult, FaultTreeStats> {
  /** Of the times and rates in it, if the model has one. */
  unit?: TimeUnit;
}
