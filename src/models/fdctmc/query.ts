import type { Answer } from "../../core/answer.ts";
import type { GivenConstants } from "../../core/given-constants.ts";

export const MEASURES = ["expected-cost", "long-run-cost", "steady-state", "transient"] as const;
export type FdctmcMeasure = (typeof MEASURES)[number];

export const METHODS = ["symbolic", "explicit"] as const;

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

/** The fields are the flags of `faultline analyze`. */
export interface FdctmcQuery extends CommonQuery {
  /** By default the expected cost. */
  readonly measures?: readonly FdctmcMeasure[];
  /** The states that `steady-state` and `transient` ask about, written like `target`. */
  readonly event?: string;
  readonly times?: readonly number[];
}

export interface FdctmcResult {
  measure: FdctmcMeasure;
  time?: number;
  /** The model leaves no choice, so all three are equal. */
  value: number;
  min: number;
  max: number;
}

/** An event to tune, and the range of its delay: by default from 1e-9 to `Infinity`. */
export interface TimeoutRange {
  readonly event: string;
  readonly low?: number;
  readonly high?: number;
}

/** The fields are the flags of `faultline synthesize`. */
export interface TimeoutQuery extends CommonQuery {
  /** By default every fixed-delay event that is not in `delays`. */
  readonly tune?: readonly TimeoutRange[];
  readonly method?: (typeof METHODS)[number];
  readonly epsilon?: number;
  /** The explicit method's grid. By default `epsilon`. */
  readonly step?: number;
}

export interface TimeoutResult {
  /** The expected cost with these timeouts. */
  cost: number;
  timeouts: Record<string, number>;
  /** Tuned events whose clock is never set before the target. */
  unused: string[];
}

export type FdctmcAnswer = Answer<FdctmcResult, { states: number }>;
export type TimeoutAnswer = Answer<TimeoutResult, { states: number; rounds: number }>;
