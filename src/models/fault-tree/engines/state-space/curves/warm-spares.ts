import {
  legendreAt,
  POINTS,
  relax,
  stepFactor,
  TERMS,
  tailOf,
  toCoefficients,
  toValues,
  valueAtEnd,
} from "../../../../../core/numeric/legendre.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Curve, Joint } from "../../../semantics/aging.ts";
import { type Split, splitByHazard } from "../../bdd/tails.ts";
import { floorBelow } from "../parts/source.ts";
import { jointPace } from "./curve.ts";

/** The active rate is positive. */
export type Unit = readonly [active: number, dormant: number, element: number];

const TOLERANCE = 1e-9;
/** Only a state's value at the end of a step counts, which has twice the order. */
const STATE_TOLERANCE = 1e-6;

/**
 * A spare gate over exponential events of its own. Whether a spare has died is decided only when it is claimed, so the
 * chain has one state for each, and rates that depend on the time.
 */
export function warmSparesCurve(units: readonly Unit[], context: Context): Curve {
  const runs = new Map<number, Run>();
  const pace = jointPace(
    units.map(([active, dormant]) => ({ fastest: Math.max(active, dormant), longest: 1 / active })),
  );
  return {
    at(time: number, asked: number): Split {
      if (time === 0) return [0, 1];
      if (time === Number.POSITIVE_INFINITY) return [1, 0];
      const floor = floorBelow(asked);
      if (!runs.has(floor)) runs.set(floor, new Run(units, floor, 1 / pace.fastest));
      return (runs.get(floor) as Run).at(time, context);
    },
    jointsAt(time: number, floor: number): Map<number, Joint> {
      const inUse = new Run(units, floor, 1 / pace.fastest).massAt(time, context);
      const sumOf = (from: number, to: number): number => inUse.subarray(from, to).reduce((sum, mass) => sum + mass, 0);
      return new Map(
        units.map(([, dormant, element], unit) => {
          const [[dead, alive], waiting] = [splitByHazard(dormant * time), sumOf(0, unit)];
          return [
            element,
            [inUse[unit] + waiting * alive, 0, sumOf(unit + 1, units.length) + waiting * dead, inUse[units.length]],
          ];
        }),
      );
    },
    pace: () => pace,
    isClosed: true,
  };
}

class Run {
  private readonly units: readonly Unit[];
  private readonly floor: number;
  /** The probability that each unit is in use, and last that the gate has failed. */
  private mass: Float64Array;
  /** With a polynomial for having failed, and one for working. */
  private readonly pieces: { from: number; to: number; series: Float64Array }[] = [];
  private time = 0;
  private step: number;
  private working = 1;

  constructor(units: readonly Unit[], floor: number, step: number) {
    this.units = units;
    this.floor = floor;
    this.step = step;
    this.mass = new Float64Array(units.length + 1).fill(1, 0, 1);
  }

  at(time: number, context: Context): Split {
    while (this.time < time && this.working > TOLERANCE * this.floor) {
      context.checkpoint();
      this.tryStep();
    }
    const piece = this.pieces.find(({ to }) => time <= to);
    if (!piece) return [1, 0];
    const basis = legendreAt((time - piece.from) / (piece.to - piece.from));
    const sideAt = (at: number): number => basis.reduce((sum, value, k) => sum + value * piece.series[at + k], 0);
    return [Math.max(0, sideAt(0)), Math.max(0, sideAt(TERMS))];
  }

  /** For a fresh run. */
  massAt(time: number, context: Context): Float64Array {
    while (time - this.time > Number.EPSILON * time) {
      context.checkpoint();
      this.step = Math.min(this.step, time - this.time);
      this.tryStep();
    }
    return this.mass.map((mass) => Math.max(0, mass));
  }

  private tryStep(): void {
    const { units, floor, time, step } = this;
    const mass = this.mass.slice();
    const [claims, values, own] = [0, 1, 2].map(() => new Float64Array(TERMS));
    const series = new Float64Array(2 * TERMS);
    let excess = 0;
    units.forEach(([active, dormant], unit) => {
      for (let point = 0; point < TERMS; point++) {
        const hazard = dormant * (time + step * POINTS[point]);
        values[point] = claims[point] * Math.exp(-hazard);
        claims[point] *= -Math.expm1(-hazard);
      }
      toCoefficients(values, own, 0);
      relax(own, 0, mass[unit], active, step);
      mass[unit] = valueAtEnd(own, 0);
      excess = Math.max(excess, tailOf(own, 0) / (STATE_TOLERANCE * (Math.abs(own[0]) + floor)));
      toValues(own, 0, values);
      for (let k = 0; k < TERMS; k++) {
        claims[k] += active * values[k];
        series[TERMS + k] += own[k];
      }
    });
    toCoefficients(claims, series, 0);
    relax(series, 0, mass[units.length], 0, step);
    const ends = [valueAtEnd(series, 0), valueAtEnd(series, TERMS)];
    const least = [mass[units.length], ends[1]];
    for (const side of [0, 1]) {
      excess = Math.max(excess, tailOf(series, side * TERMS) / (TOLERANCE * (Math.abs(least[side]) + floor)));
    }
    this.step = step * stepFactor(excess);
    if (excess > 1) return;
    [mass[units.length], this.working] = ends;
    this.mass = mass;
    this.time += step;
    this.pieces.push({ from: time, to: this.time, series });
  }
}
