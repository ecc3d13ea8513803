import type { BasicEvent, Matrix } from "../model/tree.ts";

/** The `to` of the step that ends a lifetime. */
export const END = -1;

export interface PhaseStep {
  readonly to: number;
  readonly rate: number;
}

/** For each phase, the steps out of it. Every rate is positive. */
export type Phases = readonly (readonly PhaseStep[])[];

/** The fastest rate of change, and the longest time that change can be expected to go on. */
export interface Pace {
  readonly fastest: number;
  readonly longest: number;
}

/** The probabilities, at one time, that a goal holds or not while an event is up or down. */
export type Joint<T = number> = readonly [upAndFine: T, upAndGoal: T, downAndFine: T, downAndGoal: T];

/** A lifetime, known by its distribution alone. */
export interface Curve {
  /** The time may be infinite. Each probability has an error near 1e-8 times the sum of itself and `floor`. */
  at(time: number, floor: number): readonly [failed: number, working: number];
  pace(): Pace;
  /** For those of the events behind it that it can tell, at a finite time. */
  jointsAt?(time: number, floor: number): Map<number, Joint>;
  /** Whether it is quick to read, and so needs no table. */
  readonly isClosed?: boolean;
}

/** How an event fails by itself, as a Markov chain that starts in phase 0. */
export interface Aging {
  readonly active: Phases;
  readonly dormant: Phases;
  /** The active phase that each dormant phase becomes. Left out, it stays the same. */
  readonly phaseMap?: readonly number[];
  readonly repair: number;
  /** It stands in for the phases. No machine can run such an event: only the static layer reads it. */
  readonly law?: { readonly curve: Curve; readonly dormancy: number };
}

export function exponentialAging(rate: number, dormantRate = rate): Aging {
  return { active: erlang(rate, 1), dormant: erlang(dormantRate, 1), repair: 0 };
}

export const NEVER: Aging = exponentialAging(0);

/** Undefined for a lifetime that is no Markov chain, such as Weibull. */
export function agingOf({ lifetime, dormancy = 1, repair = 0 }: BasicEvent<number>): Aging | undefined {
  const plain = (active: Phases): Aging => ({ active, dormant: scaled(active, dormancy), repair });
  switch (lifetime.kind) {
    case "exponential":
      return plain(erlang(lifetime.rate, 1));
    case "erlang":
      return plain(erlang(lifetime.rate, lifetime.phases));
    case "weibull":
      return lifetime.shape === 1 ? plain(erlang(1 / lifetime.scale, 1)) : undefined;
    case "phase-type": {
      const { generator, dormant } = lifetime;
      if (!dormant) return plain(phasesOf(generator));
      return { active: phasesOf(generator), dormant: phasesOf(dormant.generator), phaseMap: dormant.phaseMap, repair };
    }
    case "probability":
      return NEVER;
    case "formula":
      return lifetime.formula.kind === "value" ? NEVER : undefined;
    case "lognormal":
      return undefined;
  }
}

/** The probability that the event fails at time 0. */
export function initialProbability({ lifetime }: BasicEvent<number>): number {
  if (lifetime.kind === "probability") return lifetime.probability;
  return lifetime.kind === "formula" && lifetime.formula.kind === "value" ? lifetime.formula.value : 0;
}

export function neverAges({ active, dormant, law }: Aging): boolean {
  return !law && active.every((steps) => steps.length === 0) && dormant.every((steps) => steps.length === 0);
}

export function feelsDormancy({ active, dormant, phaseMap, law }: Aging): boolean {
  if (law) return law.dormancy !== 1;
  // Without a map, the dormant rates are the active ones times one factor.
  return phaseMap !== undefined || active.some((steps, phase) => steps[0]?.rate !== dormant[phase][0]?.rate);
}

/** The two rates of an exponential event that is never repaired. */
export function plainRates({ active, dormant, repair, law }: Aging): [active: number, dormant: number] | undefined {
  if (active.length > 1 || dormant.length > 1 || repair > 0 || law) return undefined;
  return [active[0][0]?.rate ?? 0, dormant[0][0]?.rate ?? 0];
}

function erlang(rate: number, count: number): Phases {
  const phases: PhaseStep[][] = [];
  for (let next = 1; next <= count; next++) phases.push(rate > 0 ? [{ to: next < count ? next : END, rate }] : []);
  return phases;
}

function scaled(phases: Phases, factor: number): Phases {
  if (factor === 1) return phases;
  return phases.map((steps) =>
    steps.map(({ to, rate }) => ({ to, rate: rate * factor })).filter(({ rate }) => rate > 0),
  );
}

function phasesOf(generator: Matrix<number>): Phases {
  return generator.map((row, from) => {
    const onward = row.map((rate, to) => ({ to, rate })).filter(({ to, rate }) => to > from && rate > 0);
    const rate = -row[from] - onward.reduce((sum, step) => sum + step.rate, 0);
    // A row such as [-0.3, 0.1, 0.2] sums to 0, whatever rounding makes of it.
    const isRounding = rate <= -row[from] * Number.EPSILON * row.length;
    return isRounding ? onward : [...onward, { to: END, rate }];
  });
}
