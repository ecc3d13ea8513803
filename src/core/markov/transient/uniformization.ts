import { withCapacity } from "../../collections/growable.ts";
import { firstTerm, SMALLEST_WEIGHT } from "../../numeric/poisson-series.ts";
import type { Context } from "../../runtime/context.ts";
import type { JumpChain } from "./jump-chain.ts";
import type { Observer } from "./observer.ts";

/** Near the rounding error, because importance measures subtract sums from each other. */
const TOLERANCE = 1e-15;
const FAINT = 1e-280;
/** Up to this many states, reading the clock would cost more than a jump. */
const SMALL_CHAIN = 64;

/**
 * Uniformization: the sums after each jump are kept, and weighted by Poisson's law for any time. All terms are
 * positive, and the series runs until its rest is small beside the least sum, so tiny sums keep their digits.
 */
export class Uniformization {
  private readonly chain: JumpChain;
  private readonly observer: Observer;
  private mass: Float64Array;
  private spare: Float64Array;
  private readonly sums: Float64Array;
  private history = new Float64Array(64);
  private jumps = 0;
  /** From this jump on, no state is reached for the first time. */
  private lastDiscovery = Number.POSITIVE_INFINITY;
  private readonly seen: Uint8Array;

  constructor(chain: JumpChain, observer: Observer, start: Float64Array) {
    this.chain = chain;
    this.observer = observer;
    this.mass = start.slice();
    this.spare = new Float64Array(start.length);
    this.sums = new Float64Array(observer.count);
    this.seen = new Uint8Array(start.length);
  }

  at(time: number, context: Context): Float64Array {
    const { count } = this.observer;
    const mean = this.chain.rate * time;
    const sums = new Float64Array(count);
    let jump = mean < 600 ? 0 : firstTerm(mean, FAINT);
    // Weights need only be in proportion, as they are divided by their total.
    let weight = jump === 0 ? Math.exp(-Math.min(mean, 650)) : FAINT;
    let total = 0;
    for (; weight > SMALLEST_WEIGHT; weight *= mean / ++jump) {
      while (this.jumps <= jump) this.extend(context, mean);
      const { history } = this;
      for (let i = 0; i < count; i++) sums[i] += weight * history[jump * count + i];
      total += weight;
      if (weight > TOLERANCE * total || jump < mean || jump < this.lastDiscovery) continue;
      if (weight * mean <= (jump + 1 - mean) * TOLERANCE * leastPositive(sums)) break;
    }
    for (let i = 0; i < count; i++) sums[i] /= total;
    return sums;
  }

  /** The distribution after at least this many jumps, and their count. */
  after(jumps: number, context: Context): { mass: Float64Array; jumps: number } {
    while (this.jumps <= jumps) this.extend(context, jumps);
    return { mass: this.mass, jumps: this.jumps - 1 };
  }

  private extend(context: Context, expectedJumps: number): void {
    const { observer, jumps } = this;
    if (this.mass.length > SMALL_CHAIN || jumps % SMALL_CHAIN === SMALL_CHAIN - 1) {
      context.progress({ phase: "Solving over time", done: jumps, total: Math.max(jumps, Math.ceil(expectedJumps)) });
    }
    this.history = withCapacity(this.history, (jumps + 1) * observer.count, context);
    if (jumps > 0) {
      this.chain.jump(this.mass, this.spare);
      const { mass } = this;
      this.mass = this.spare;
      this.spare = mass;
    }
    observer.observe(this.mass, this.sums.fill(0));
    this.history.set(this.sums, jumps * observer.count);
    if (jumps < this.lastDiscovery && !this.discovers()) this.lastDiscovery = jumps;
    this.jumps++;
  }

  private discovers(): boolean {
    const { mass, seen } = this;
    let found = false;
    for (let state = 0; state < mass.length; state++) {
      if (seen[state] || mass[state] === 0) continue;
      seen[state] = 1;
      found = true;
    }
    return found;
  }
}

function leastPositive(values: Float64Array): number {
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i < values.length; i++) if (values[i] > 0 && values[i] < least) least = values[i];
  return least;
}
