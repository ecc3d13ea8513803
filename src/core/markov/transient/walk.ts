import type { OpenChain } from "../model/chain.ts";
import { JumpChain } from "./jump-chain.ts";

/** A little over the largest outflow, so that the steps of a periodic chain do not swing for ever. */
const MARGIN = 1.02;

/** The steps of a uniformised chain. Only the states from `low` to `high` can have mass, and only those are touched. */
export class Walk {
  /** Steps per time unit. */
  readonly rate: number;
  mass: Float64Array;
  low = 0;
  /** Exclusive. */
  high = 0;
  private spare: Float64Array;
  private readonly jumps: JumpChain;
  /** The least state that this or a later one reaches in a step, and one more than the greatest for this or an earlier. */
  private readonly lowestReach: Int32Array;
  private readonly highestReach: Int32Array;

  /** `idleRate` serves a chain in which nothing ever moves. */
  constructor(chain: OpenChain, idleRate: number) {
    this.jumps = new JumpChain(chain, MARGIN, idleRate);
    this.rate = this.jumps.rate;
    [this.mass, this.spare] = [new Float64Array(chain.size), new Float64Array(chain.size)];
    [this.lowestReach, this.highestReach] = reachOf(chain);
  }

  /** About how many operations a step takes at most. */
  get stepWork(): number {
    return this.jumps.work;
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
    this.jumps.multiply(mass, next, low, high);
    mass.fill(0, this.low, this.high);
    while (low < high && next[low] === 0) low++;
    while (low < high && next[high - 1] === 0) high--;
    this.mass = next;
    this.spare = mass;
    this.low = low;
    this.high = high;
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
