import { lastTerm, poissonWindow } from "../../numeric/poisson-series.ts";
import { type Alarm, addScaled, NEGLIGIBLE_MASS } from "./alarms.ts";

/** Every series has the terms to hold for this many steps of the walk, so that it can outlast its stretch. */
export const SMOOTH_STEPS = 0.5;

/** The clocks that were set during one stretch of time. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** By slot: the mass set exactly at `start`. */
  readonly atoms: Float64Array;
  /** By term, then slot: the Poisson coefficients of the flow into fresh clocks, per step of the walk. */
  readonly flows: Float64Array;
}

/** The clocks of one event that have been set and are yet to ring, oldest first. */
export class RunningClocks {
  private readonly alarm: Alarm;
  private readonly slots: number;
  private readonly rate: number;
  private readonly tolerance: number;
  private stretches: Stretch[] = [];
  private head = 0;
  /** The oldest stretch has begun to ring. */
  private isRinging = false;
  /** By term, then own slot: the flow of clocks that ring from now on. */
  private due: Float64Array = new Float64Array(0);
  bytes = 0;

  /** `rate` is that of the walk. A flow may be off by `tolerance` in each of its steps. */
  constructor(alarm: Alarm, slots: number, rate: number, tolerance: number) {
    [this.alarm, this.slots, this.rate, this.tolerance] = [alarm, slots, rate, tolerance];
  }

  add(stretch: Stretch): void {
    const { firstSlot, ringings } = this.alarm;
    const isOwn = (value: number, index: number): boolean => {
      const slot = (index % this.slots) - firstSlot;
      return slot >= 0 && slot < ringings.length && Math.abs(value) > NEGLIGIBLE_MASS;
    };
    const hasAtoms = stretch.atoms.some(isOwn);
    if (!hasAtoms && !stretch.flows.some(isOwn)) return;
    const last = this.stretches.length - 1;
    if (!hasAtoms && last >= this.head && this.continues(this.stretches[last], stretch)) {
      this.stretches[last] = { ...this.stretches[last], end: stretch.end };
      return;
    }
    this.stretches.push(stretch);
    this.bytes += bytesOf(stretch);
  }

  /**
   * Whether the earlier series describes the later flow as well. Each end of a stretch causes another a delay later,
   * so without this their number would grow as a power of the time, long after the flows have become smooth.
   */
  private continues(earlier: Stretch, later: Stretch): boolean {
    if (earlier.end !== later.start) return false;
    const { firstSlot, ringings } = this.alarm;
    const mean = this.rate * (later.end - later.start);
    if (this.rate * (later.end - earlier.start) > SMOOTH_STEPS) return false;
    const terms = lastTerm(mean) + 1;
    const expected = this.moved(earlier, later.start, terms);
    let gap = 0;
    // The factor bounds the Poisson weight of the term over the whole stretch.
    for (let term = 0, factor = 1; term < terms; factor *= mean / ++term) {
      for (let own = 0; own < ringings.length; own++) {
        gap +=
          factor * Math.abs(later.flows[term * this.slots + firstSlot + own] - expected[term * ringings.length + own]);
      }
    }
    return gap <= this.tolerance;
  }

  /** Moves on to `time`, and rings the point masses that are due by then. */
  advance(time: number, distribution: Float64Array, atoms: Float64Array): void {
    const { firstSlot } = this.alarm;
    while (this.nextChange() <= time) {
      const oldest = this.stretches[this.head];
      if (this.isRinging) {
        this.head++;
        this.bytes -= bytesOf(oldest);
      } else this.ring(oldest.atoms, firstSlot, distribution, atoms);
      this.isRinging = !this.isRinging;
    }
    if (this.head * 2 > this.stretches.length) [this.stretches, this.head] = [this.stretches.slice(this.head), 0];
  }

  /** When the flow of ringing clocks next stops being smooth. */
  nextChange(): number {
    const oldest = this.stretches[this.head];
    return oldest ? (this.isRinging ? oldest.end : oldest.start) + this.alarm.delay : Number.POSITIVE_INFINITY;
  }

  /** Expands the flow that rings from `now` on into `terms` coefficients. */
  prepare(now: number, terms: number): void {
    if (this.isRinging) this.due = this.moved(this.stretches[this.head], now - this.alarm.delay, terms);
  }

  /** By term, then own slot: the coefficients of a stretch's flow from `time` on. */
  private moved({ start, flows }: Stretch, time: number, terms: number): Float64Array {
    const { firstSlot, ringings } = this.alarm;
    const result = new Float64Array(terms * ringings.length);
    const { first, weights } = poissonWindow(this.rate * Math.max(0, time - start));
    const known = flows.length / this.slots;
    for (let term = 0; term < terms; term++) {
      for (let i = 0; i < weights.length && first + i + term < known; i++) {
        const from = (first + i + term) * this.slots + firstSlot;
        const into = term * ringings.length;
        for (let own = 0; own < ringings.length; own++) result[into + own] += weights[i] * flows[from + own];
      }
    }
    return result;
  }

  ringTerm(term: number, distribution: Float64Array, flow: Float64Array): void {
    if (this.isRinging) this.ring(this.due, term * this.alarm.ringings.length, distribution, flow);
  }

  private ring(masses: Float64Array, offset: number, distribution: Float64Array, fresh: Float64Array): void {
    const { ringings } = this.alarm;
    for (let own = 0; own < ringings.length; own++) {
      const mass = masses[offset + own];
      if (mass === 0) continue;
      addScaled(distribution, ringings[own].change, mass);
      addScaled(fresh, ringings[own].restarts, mass);
    }
  }
}

function bytesOf({ atoms, flows }: Stretch): number {
  return atoms.byteLength + flows.byteLength + 300;
}
