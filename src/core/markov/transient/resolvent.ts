import type { Context } from "../../runtime/context.ts";
import { type Automaton, TIMED } from "../model/automaton.ts";
import { structureOf } from "../model/structure.ts";

export const MOST_ITERATIONS = 80;
const TOLERANCE = 1e-12;
/** Rounding errors grow with the cycles that a run goes through within the mean time. */
const MOST_CYCLES = 1e7;
/** The scale of a state that is out of reach. */
export const FAINT = 1e-280;

/** The edges that lead one way in the order of the states, with the share of a visit that each passes on. */
interface Triangle {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly shares: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(into: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] += factor * other[i];
}

/** Makes `vector` orthogonal to the basis and of length 1. Gives its parts along the basis, and the length of the rest. */
export function orthogonalize(vector: Float64Array, basis: readonly Float64Array[], passes = 1): Float64Array {
  const parts = new Float64Array(basis.length + 1);
  for (let pass = 0; pass < passes; pass++) {
    basis.forEach((other, i) => {
      const part = dot(vector, other);
      parts[i] += part;
      addScaled(vector, -part, other);
    });
  }
  const length = Math.sqrt(dot(vector, vector));
  parts[basis.length] = length;
  for (let i = 0; length > 0 && i < vector.length; i++) vector[i] /= length;
  return parts;
}

/**
 * Where a run is after an exponential time with this mean: (I - mean·Q)⁻¹. It solves for the visits to each state by
 * GMRES, with an incomplete factorisation (DILU, in Eisenstat's form) that takes out the quick round trips of a repair.
 * Every state is measured in its own `scale`, so that the
 * unlikely ones keep their digits.
 */
export class Resolvent {
  /** About the mass of each state, from the given start. */
  readonly scale: Float64Array;
  private readonly visits: Float64Array;
  /** The chance that the time runs out during a visit. */
  private readonly stops: Float64Array;
  /** How often a visit recurs by way of a later neighbour. All those count as one visit. */
  private readonly returns: Float64Array;
  private readonly mostReturns: number;
  private readonly onward: Triangle;
  private readonly back: Triangle;
  private readonly room: Float64Array[] = [];
  private readonly spare: Float64Array;

  constructor(automaton: Automaton, mean: number, start: Float64Array) {
    const { size, kinds } = automaton;
    const { totals } = structureOf(automaton);
    const outflows = totals.map((total, state) => (kinds[state] === TIMED ? total + 1 / mean : total));
    this.stops = outflows.map((outflow, state) => (kinds[state] === TIMED ? 1 / mean / outflow : 0));
    this.onward = triangleOf(automaton, outflows, 1);
    this.back = triangleOf(automaton, outflows, -1);
    this.spare = new Float64Array(size);
    this.visits = new Float64Array(size).fill(1);
    this.scale = new Float64Array(size);
    this.returns = returnsOf(this.onward, this.back);
    this.mostReturns = this.returns.reduce((a, b) => Math.max(a, b));
    for (let state = 0; state < size; state++) this.stops[state] *= this.returns[state];
    const visits = new Float64Array(size);
    for (let fresh = start.slice(); fresh.some((share) => share > FAINT); ) {
      sweep(this.back, fresh, -1);
      sweep(this.onward, fresh, 1);
      fresh = fresh.map((share, state) => (visits[state] > 0 ? 0 : share));
      addScaled(visits, 1, fresh);
    }
    this.rescale(visits);
  }

  /** Takes as the scale a solution for a mass that is nowhere negative. */
  fit(mass: Float64Array): void {
    this.rescale(mass.map((share, state) => (this.stops[state] > 0 ? Math.max(1, share) : 1)));
  }

  /** Both masses are in units of `scale`. Undefined if the iteration does not settle. */
  apply(mass: Float64Array, context: Context): Float64Array | undefined {
    const { room, stops, spare, returns } = this;
    const vectorAt = (place: number): Float64Array => {
      room[place] ??= new Float64Array(mass.length);
      return room[place];
    };
    const first = vectorAt(0);
    for (let state = 0; state < mass.length; state++) first[state] = mass[state] * stops[state];
    sweep(this.back, first, -1);
    const [norm] = orthogonalize(first, []);
    const residuals = [norm];
    const columns: Float64Array[] = [];
    const rotations: [cos: number, sin: number][] = [];
    for (let step = 0; step < MOST_ITERATIONS; step++) {
      context.checkpoint();
      const next = vectorAt(step + 1);
      spare.set(room[step]);
      sweep(this.onward, spare, 1);
      for (let state = 0; state < next.length; state++)
        next[state] = room[step][state] + (returns[state] - 2) * spare[state];
      sweep(this.back, next, -1);
      addScaled(next, 1, spare);
      const column = orthogonalize(next, room.slice(0, step + 1));
      rotations.forEach(([cos, sin], i) => {
        [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
      });
      const pivot = Math.hypot(column[step], column[step + 1]);
      rotations.push([column[step] / pivot, column[step + 1] / pivot]);
      column[step] = pivot;
      columns.push(column);
      residuals.push(-rotations[step][1] * residuals[step]);
      residuals[step] *= rotations[step][0];
      const weights = backSubstituted(columns, residuals);
      const cycles = (this.mostReturns * Math.hypot(...weights)) / norm;
      if (!(cycles <= MOST_CYCLES)) return undefined;
      if (Math.abs(residuals[step + 1]) > norm * Math.max(TOLERANCE, 4 * Number.EPSILON * cycles)) continue;
      const result = new Float64Array(mass.length);
      for (const [place, weight] of weights.entries()) addScaled(result, weight, room[place]);
      sweep(this.onward, result, 1);
      for (let state = 0; state < result.length; state++) if (stops[state] === 0) result[state] = 0;
      return result;
    }
    return undefined;
  }

  private rescale(factors: Float64Array): void {
    const { visits, scale, stops } = this;
    const bounded = factors.map((factor, state) => Math.max(factor, FAINT / visits[state]));
    for (const { starts, targets, shares } of [this.onward, this.back]) {
      for (let state = 0; state < visits.length; state++) {
        for (let edge = starts[state]; edge < starts[state + 1]; edge++)
          shares[edge] *= bounded[state] / bounded[targets[edge]];
      }
    }
    for (let state = 0; state < visits.length; state++) {
      visits[state] *= bounded[state];
      scale[state] = visits[state] * stops[state];
    }
  }
}

function triangleOf({ size, rowStart, targets, weights }: Automaton, outflows: Float64Array, way: 1 | -1): Triangle {
  const starts = new Int32Array(size + 1);
  for (let state = 0; state < size; state++) {
    starts[state + 1] = starts[state];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      starts[state + 1] += +(way * (targets[edge] - state) > 0);
  }
  const triangle = { starts, targets: new Int32Array(starts[size]), shares: new Float64Array(starts[size]) };
  for (let state = 0, place = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (way * (targets[edge] - state) <= 0) continue;
      triangle.targets[place] = targets[edge];
      triangle.shares[place++] = weights[edge] / outflows[state];
    }
  }
  return triangle;
}

/** From the last state to the first. Each state's shares are multiplied by its returns. */
function returnsOf(onward: Triangle, back: Triangle): Float64Array {
  const size = onward.starts.length - 1;
  const returns = new Float64Array(size);
  for (let state = size - 1; state >= 0; state--) {
    let chance = 0;
    for (let edge = onward.starts[state]; edge < onward.starts[state + 1]; edge++) {
      const next = onward.targets[edge];
      for (let home = back.starts[next]; home < back.starts[next + 1]; home++) {
        if (back.targets[home] === state) chance += onward.shares[edge] * back.shares[home];
      }
    }
    returns[state] = 1 / Math.max(1 - chance, Number.EPSILON);
    for (const { starts, shares } of [onward, back]) {
      for (let edge = starts[state]; edge < starts[state + 1]; edge++) shares[edge] *= returns[state];
    }
  }
  return returns;
}

/** Adds to the visits all those that follow from them along the triangle. */
function sweep({ starts, targets, shares }: Triangle, visits: Float64Array, way: 1 | -1): void {
  for (let state = way > 0 ? 0 : visits.length - 1; state >= 0 && state < visits.length; state += way) {
    const own = visits[state];
    for (let edge = starts[state], end = starts[state + 1]; edge < end; edge++)
      visits[targets[edge]] += own * shares[edge];
  }
}

function backSubstituted(columns: readonly Float64Array[], right: readonly number[]): number[] {
  const weights = right.slice(0, columns.length);
  for (let j = columns.length - 1; j >= 0; j--) {
    weights[j] /= columns[j][j];
    for (let i = 0; i < j; i++) weights[i] -= weights[j] * columns[j][i];
  }
  return weights;
}
