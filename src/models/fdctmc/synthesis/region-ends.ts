import type { Clocks, Region } from "../measures/clocks.ts";
import { NONE } from "../model.ts";

/** Ways to end a period, in columns: from which place in the region, to which outcome, and how likely or how fast. */
export interface Ends {
  readonly places: Int32Array;
  readonly outcomes: Int32Array;
  readonly weights: Float64Array;
}

export interface RegionEnds {
  /** The state of each outcome. All targets are one outcome, with the state `NONE`. */
  readonly next: readonly number[];
  readonly firings: Ends;
  readonly exits: Ends;
}

export function regionEnds({ space, clockOf, isTarget }: Clocks, region: Region): RegionEnds {
  const { rowStart, targets, weights, clocks } = space;
  const outcomeOf = new Map<number, number>();
  const collect = (isEnd: (edge: number) => boolean): Ends => {
    const [places, outcomes, sizes]: number[][] = [[], [], []];
    for (const [place, state] of region.states.entries()) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (!isEnd(edge)) continue;
        const next = isTarget[targets[edge]] ? NONE : targets[edge];
        if (!outcomeOf.has(next)) outcomeOf.set(next, outcomeOf.size);
        places.push(place);
        outcomes.push(outcomeOf.get(next) as number);
        sizes.push(weights[edge]);
      }
    }
    return { places: Int32Array.from(places), outcomes: Int32Array.from(outcomes), weights: Float64Array.from(sizes) };
  };
  const firings = collect((edge) => clocks[edge] !== NONE);
  const exits = collect((edge) => clocks[edge] === NONE && clockOf[targets[edge]] !== region.event);
  return { next: [...outcomeOf.keys()], firings, exits };
}

/** Adds to each outcome the mass that takes these ends, times `factor`. */
export function addFlows(
  into: Float64Array,
  { places, outcomes, weights }: Ends,
  mass: Float64Array,
  factor: number,
): void {
  for (let i = 0; i < places.length; i++) into[outcomes[i]] += factor * weights[i] * mass[places[i]];
}

/** `own` for each place, plus the values of the outcomes of its ends. */
export function withEndValues(
  own: Float64Array,
  { places, outcomes, weights }: Ends,
  values: Float64Array,
): Float64Array {
  const sums = own.slice();
  for (let i = 0; i < places.length; i++) sums[places[i]] += weights[i] * values[outcomes[i]];
  return sums;
}
