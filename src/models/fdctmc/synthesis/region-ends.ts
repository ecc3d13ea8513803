import type { Clocks, Region } from "../../../core/markov/fixed-delay/clocks.ts";
import { NONE } from "../model.ts";

/** The ways to end a period in one outcome: from which places in the region, and how likely or how fast. */
export interface Ends {
  readonly outcome: number;
  readonly places: Int32Array;
  readonly weights: Float64Array;
}

export interface RegionEnds {
  /** The state of each outcome. All targets are one outcome, with the state `NONE`. */
  readonly next: readonly number[];
  readonly firings: readonly Ends[];
  readonly exits: readonly Ends[];
}

export function regionEnds({ space, clockOf, isTarget }: Clocks, region: Region): RegionEnds {
  const { rowStart, targets, weights, clocks } = space;
  const outcomeOf = new Map<number, number>();
  const collect = (isEnd: (edge: number) => boolean): Ends[] => {
    const byOutcome = new Map<number, { places: number[]; sizes: number[] }>();
    for (let place = 0; place < region.states.length; place++) {
      const state = region.states[place];
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (!isEnd(edge)) continue;
        const next = isTarget[targets[edge]] ? NONE : targets[edge];
        const outcome = outcomeOf.get(next) ?? outcomeOf.size;
        const ends = byOutcome.get(outcome) ?? { places: [], sizes: [] };
        outcomeOf.set(next, outcome);
        byOutcome.set(outcome, ends);
        ends.places.push(place);
        ends.sizes.push(weights[edge]);
      }
    }
    return [...byOutcome].map(([outcome, { places, sizes }]) => ({
      outcome,
      places: new Int32Array(places),
      weights: new Float64Array(sizes),
    }));
  };
  const firings = collect((edge) => clocks[edge] !== NONE);
  const exits = collect((edge) => clocks[edge] === NONE && clockOf[targets[edge]] !== region.event);
  return { next: [...outcomeOf.keys()], firings, exits };
}

/** Adds to each outcome the mass that takes these ends, times `factor`. */
export function addFlows(into: Float64Array, ends: readonly Ends[], mass: Float64Array, factor: number): void {
  for (const { outcome, places, weights } of ends) {
    let flow = 0;
    for (let i = 0; i < places.length; i++) flow += weights[i] * mass[places[i]];
    into[outcome] += factor * flow;
  }
}

/** `own` for each place, plus the values of the outcomes of its ends. */
export function withEndValues(own: Float64Array, ends: readonly Ends[], values: Float64Array): Float64Array {
  const sums = own.slice();
  for (const { outcome, places, weights } of ends) {
    for (let i = 0; i < places.length; i++) sums[places[i]] += weights[i] * values[outcome];
  }
  return sums;
}
