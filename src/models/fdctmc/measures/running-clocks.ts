import { poissonWindow } from "../../../core/algebra/poisson-series.ts";
import { type Alarm, addScaled, NEGLIGIBLE_MASS } from "./alarms.ts";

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
  private stretches: Stretch[] = [];
  private head = 0;
  /** The oldest stretch has begun to ring. */
  private isRinging = false;
  /** By term, then own slot: the flow of clocks that ring from now on. */
  private due = new Float64Array(0);
  bytes = 0;

  constructor(alarm: Alarm, slots: number) {
    this.alarm = alarm;
    this.slots = slots;
  }

  add(stretch: Stretch): void {
    const { firstSlot, ringings } = this.alarm;
    const isOwn = (value: number, index: number): boolean => {
      const slot = (index % this.slots) - firstSlot;
      return slot >= 0 && slot < ringings.length && Math.abs(value) > NEGLIGIBLE_MASS;
    };
    if (!stretch.atoms.some(isOwn) && !stretch.flows.some(isOwn)) return;
    this.stretches.push(stretch);
    this.bytes += bytesOf(stretch);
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

  /** Expands the flow that rings from `now` on into `terms` coefficients. `rate` is that of the walk. */
  prepare(now: number, rate: number, terms: number): void {
    const { delay, firstSlot, ringings } = this.alarm;
    this.due = new Float64Array(this.isRinging ? terms * ringings.length : 0);
    if (!this.isRinging) return;
    const { start, flows } = this.stretches[this.head];
    const { first, weights } = poissonWindow(rate * Math.max(0, now - delay - start));
    const known = flows.length / this.slots;
    for (let term = 0; term < terms; term++) {
      for (let i = 0; i < weights.length && first + i + term < known; i++) {
        const [from, into] = [(first + i + term) * this.slots + firstSlot, term * ringings.length];
        for (let own = 0; own < ringings.length; own++) this.due[into + own] += weights[i] * flows[from + own];
      }
    }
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
