import { withCapacity } from "../../collections/growable.ts";
import type { Context } from "../../runtime/context.ts";
import { type Automaton, TIMED } from "../model/automaton.ts";
import { instantStates, passOn, structureOf } from "../model/structure.ts";
import type { Observer } from "./observer.ts";

/** Near the rounding error, because importance measures subtract sums from each other. */
const TOLERANCE = 1e-15;
const NEGLIGIBLE = 1e-300;
const FAINT = 1e-280;
/** Up to this many states, reading the clock would cost more than a jump. */
const SMALL_CHAIN = 64;

/** A chain that jumps at one rate everywhere, often to where it is. */
export class JumpChain {
  readonly rate: number;
  private readonly automaton: Automaton;
  private readonly instants: Int32Array;
  private readonly totals: Float64Array;

  constructor(automaton: Automaton) {
    this.automaton = automaton;
    this.instants = instantStates(automaton);
    this.totals = structureOf(automaton).totals;
    this.rate = structureOf(automaton).fastest;
  }

  /** The distribution at time 0 of a run from `state`. */
  startAt(state: number): Float64Array {
    const mass = new Float64Array(this.automaton.size);
    mass[state] = 1;
    passOn(this.automaton, this.instants, mass);
    return mass;
  }

  jump(mass: Float64Array, next: Float64Array): void {
    const { size, kinds, rowStart, targets, weights } = this.automaton;
    const { rate, totals } = this;
    next.fill(0);
    for (let state = 0; state < size; state++) {
      if (mass[state] < NEGLIGIBLE || kinds[state] !== TIMED) continue;
      const share = mass[state] / rate;
      next[state] += mass[state] * (1 - totals[state] / rate);
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) next[targets[edge]] += share * weights[edge];
    }
    if (this.instants.length > 0) passOn(this.automaton, this.instants, next);
  }
}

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
    let jump = firstLikelyCount(mean);
    // Weights need only be in proportion, as they are divided by their total.
    let weight = jump === 0 ? Math.exp(-Math.min(mean, 650)) : FAINT;
    let total = 0;
    for (; weight > NEGLIGIBLE; weight *= mean / ++jump) {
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

/** The first count of jumps whose probability is not faint beside that of the likeliest. */
function firstLikelyCount(mean: number): number {
  let jump = mean < 600 ? 0 : Math.floor(mean);
  for (let weight = 1; jump > 0 && weight > FAINT; jump--) weight *= jump / mean;
  return jump;
}

function leastPositive(values: Float64Array): number {
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i < values.length; i++) if (values[i] > 0 && values[i] < least) least = values[i];
  return least;
}
