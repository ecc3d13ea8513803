import { SMALLEST_WEIGHT } from "../../numeric/poisson-series.ts";
import { type OpenChain, outflows } from "../model/rate-graph.ts";

/** A little over the largest outflow, so that the steps of a periodic chain do not swing for ever. */
const DEFAULT_MARGIN = 1.02;

/** The steps of a uniformised chain. Only the states from `low` to `high` can have mass, and only those are touched. */
export class Walk {
  /** Steps per time unit. */
  readonly rate: number;
  mass: Float64Array;
  low = 0;
  /** Exclusive. */
  high = 0;
  private spare: Float64Array;
  /** The step matrix by columns, with its diagonal apart. */
  private readonly columnStart: Int32Array;
  private readonly sources: Int32Array;
  private readonly chances: Float64Array;
  private readonly stays: Float64Array;
  /** The least state that this or a later one reaches in a step, and one more than the greatest for this or an earlier. */
  private readonly lowestReach: Int32Array;
  private readonly highestReach: Int32Array;

  /** `idleRate` serves a chain in which nothing ever moves. */
  constructor(chain: OpenChain, idleRate = 1, margin = DEFAULT_MARGIN) {
    const { size, rowStart, targets, rates } = chain;
    const totals = outflows(chain);
    const rate = margin * totals.reduce((a, b) => Math.max(a, b), 0) || idleRate;
    this.rate = rate;
    this.stays = totals.map((total) => 1 - total / rate);
    [this.mass, this.spare] = [new Float64Array(size), new Float64Array(size)];
    [this.lowestReach, this.highestReach] = reachOf(chain);
    const edges = rowStart[size];
    const columnStart = new Int32Array(size + 1);
    for (let edge = 0; edge < edges; edge++) columnStart[targets[edge]]++;
    for (let state = 0; state < size; state++) columnStart[state + 1] += columnStart[state];
    [this.columnStart, this.sources, this.chances] = [columnStart, new Int32Array(edges), new Float64Array(edges)];
    for (let state = size - 1; state >= 0; state--) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const place = --columnStart[targets[edge]];
        this.sources[place] = state;
        this.chances[place] = rates[edge] / rate;
      }
    }
  }

  /** About how many operations a step takes at most. */
  get stepWork(): number {
    return this.stays.length + this.sources.length;
  }

  startAt(state: number): void {
    this.mass.fill(0, this.low, this.high);
    this.mass[state] = 1;
    this.low = state;
    this.high = state + 1;
  }

  step(): void {
    if (this.low === this.high) return;
    const [mass, next] = [this.mass, this.spare];
    let low = this.lowestReach[this.low];
    let high = this.highestReach[this.high - 1];
    this.multiply(mass, next, low, high);
    mass.fill(0, this.low, this.high);
    while (low < high && next[low] === 0) low++;
    while (low < high && next[high - 1] === 0) high--;
    this.mass = next;
    this.spare = mass;
    this.low = low;
    this.high = high;
  }

  /** One step of any vector, for the states from `low` to `high`. */
  multiply(from: Float64Array, into: Float64Array, low: number, high: number): void {
    const { columnStart, sources, chances, stays } = this;
    for (let state = low, place = columnStart[low]; state < high; state++) {
      let sum = stays[state] * from[state];
      for (const end = columnStart[state + 1]; place < end; place++) sum += chances[place] * from[sources[place]];
      // Arithmetic on subnormal numbers is many times slower.
      into[state] = Math.abs(sum) < SMALLEST_WEIGHT ? 0 : sum;
    }
  }
}

function reachOf({ size, rowStart, targets }: OpenChain): [lowest: Int32Array, highest: Int32Array] {
  const [lowest, highest] = [new Int32Array(size), new Int32Array(size)];
  for (let state = 0, reach = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) reach = Math.max(reach, targets[edge]);
    highest[state] = Math.max(reach, state) + 1;
  }
  for (let state = size - 1, reach = size; state >= 0; state--) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) reach = Math.min(reach, targets[edge]);
    lowest[state] = Math.min(reach, state);
  }
  return [lowest, highest];
}
