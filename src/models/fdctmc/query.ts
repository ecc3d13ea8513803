import type { Answer, Source } from "../../core/answer.ts";
import type { GivenConstants } from "../../core/given-constants.ts";

export const MEASURES = ["expected-cost", "long-run-cost", "steady-state", "transient"] as const;
export type FdctmcMeasure = (typeof MEASURES)[number];

export const METHODS = ["symbolic", "explicit"] as const;

export const OBJECTIVES = ["expected-cost", "long-run-cost"] as const;

export const ENGINES = ["numeric", "simulation"] as const;

export const DEFAULT_EPSILON = 1e-7;
export const DEFAULT_LOWEST_DELAY = 1e-9;

export interface CommonQuery {
  /** A label's bare name, or a Boolean expression in which labels are quoted. By default the label `target`. */
  readonly target?: string;
  /** A reward structure's name, or its position from 1. By default the first. */
  readonly reward?: string | number;
  /** Delays that replace those in the file. `Infinity` never fires. */
  readonly delays?: Readonly<Record<string, number>>;
  readonly constants?: GivenConstants;
}

export interface EngineOptions {
  readonly engine?: (typeof ENGINES)[number];
  /** Of a simulation. By default 100,000, and 100 for a long-run value. */
  readonly runs?: number;
  readonly seed?: number;
  /** How long a simulation runs for a long-run value. */
  readonly horizon?: number;
}

/** The fields are the flags of `faultline analyze`. */
export interface FdctmcQuery extends CommonQuery, EngineOptions {
  /** By default the expected cost. */
  readonly measures?: readonly FdctmcMeasure[];
  /** The states that `steady-state` and `transient` ask about, written like `target`. */
  readonly event?: string;
  readonly times?: readonly number[];
}

export interface FdctmcResult {
  measure: FdctmcMeasure;
  time?: number;
  /** `min` and `max` range over the initial states. Where those differ, `value` is NaN, and `--json` leaves it out. */
  value: number;
  min: number;
  max: number;
  /** Of a simulation: 95% confidence. */
  interval?: [low: number, high: number];
}

/** The fields are the operands and flags of `faultline check`. */
export interface MarkovQuery extends Pick<CommonQuery, "delays" | "constants">, EngineOptions {
  /** Texts, or names of stored properties. By default all of the property file, or without one all in the model. */
  readonly properties?: readonly string[];
  readonly propertyFile?: Source;
  /** What messages call that file. */
  readonly propertyFileName?: string;
  /** Whether every outermost `P[F]` and `P[U]` gets a trace, and not only a failed upper bound. */
  readonly trace?: boolean;
}

export interface MarkovTrace {
  /** The product of the jump probabilities. */
  probability: number;
  /** `action` is that of the move into the state. */
  states: { action?: string; values: Record<string, number | boolean> }[];
}

export interface MarkovResult {
  property: string;
  name?: string;
  /** A Boolean holds if it does in every initial state. A number is left out where those differ. */
  value?: number | boolean;
  min?: number;
  max?: number;
  /** Of a simulation: 95% confidence, for the number of an outermost operator. */
  interval?: [low: number, high: number];
  /** `null` if there is no such path. */
  trace?: MarkovTrace | null;
}

/** An event to tune, and the range of its delay: by default from 1e-9 to `Infinity`. */
export interface TimeoutRange {
  readonly event: string;
  readonly low?: number;
  readonly high?: number;
}

/** The fields are the flags of `faultline synthesize`. */
export interface TimeoutQuery extends CommonQuery {
  /** By default the expected cost. The long-run cost has no target, and needs bounded ranges. */
  readonly objective?: (typeof OBJECTIVES)[number];
  /** By default every fixed-delay event that is not in `delays`. */
  readonly tune?: readonly TimeoutRange[];
  readonly method?: (typeof METHODS)[number];
  readonly epsilon?: number;
  /** The explicit method's grid. By default `epsilon`. */
  readonly step?: number;
}

export interface TimeoutResult {
  /** `search` proves nothing, and is taken where policy iteration does not apply. */
  method: (typeof METHODS)[number] | "search";
  /** The objective with these timeouts. */
  cost: number;
  timeouts: Record<string, number>;
  /** Tuned events whose clock is never set before the target. */
  unused: string[];
}

export type FdctmcAnswer = Answer<FdctmcResult, { states: number }>;
export type MarkovAnswer = Answer<MarkovResult, { states: number }>;
export type TimeoutAnswer = Answer<TimeoutResult, { states: number; rounds: number }>;
