import { legendreAt, POINTS, TERMS, tailOf, toCoefficients } from "../../../../../core/numeric/legendre.ts";
import { Unsettled } from "../../../../../core/numeric/stieltjes.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { BasicEvent } from "../../../model/tree.ts";
import { type Aging, type Curve, NEVER, type Pace } from "../../../semantics/aging.ts";
import { lawOf } from "../../bdd/laws.ts";
import { type Split, splitByHazard } from "../../bdd/tails.ts";
import type { ModularModel } from "../layer/modular-model.ts";
import { batchOf, floorBelow, HIGHEST_FLOOR } from "../parts/source.ts";

export function curveAging(curve: Curve, dormancy = 1): Aging {
  return { ...NEVER, law: { curve, dormancy } };
}

export function exponentialCurve(rate: number): Curve {
  return { at: (time) => splitByHazard(rate * time), pace: () => ({ fastest: rate, longest: 1 / rate }) };
}

/** Of a Weibull or log-normal event. `longest` bounds the mean rest of its life, as far out as the tail counts. */
export function eventCurve(event: BasicEvent<number>): Curve | undefined {
  const { lifetime } = event;
  let pace: Pace;
  if (lifetime.kind === "weibull") {
    const { shape, scale } = lifetime;
    pace = { fastest: 1 / scale, longest: scale * Math.max(1, (60 + 4 / shape) ** (1 / shape - 1) / shape) };
  } else if (lifetime.kind === "lognormal") {
    const { mean, stddev } = lifetime;
    pace = { fastest: Math.exp(-mean), longest: Math.exp(mean + stddev * (7 + 2 * stddev)) };
  } else return undefined;
  return pace.longest * pace.fastest < 1e100 ? { at: lawOf(event).at, pace: () => pace, isClosed: true } : undefined;
}

/** Of the one output of a system that is explored to its end, and has no choices. */
export function systemCurve(system: ModularModel): Curve {
  return {
    at(time: number, floor: number): Split {
      const times = batchOf([time], floor < HIGHEST_FLOOR, floor);
      const [{ up, down }] = system.chancesAt(times, { choices: "min", unexplored: "min" });
      return [down[0], up[0]];
    },
    pace: once(() => system.pace()),
  };
}

export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

export function jointPace(paces: readonly Pace[]): Pace {
  const total = (key: keyof Pace): number => paces.reduce((sum, pace) => sum + pace[key], 0);
  return { fastest: total("fastest"), longest: total("longest") };
}

/** The same curve, for many readings: it is asked only at the points of a table. */
export function tabulated(curve: Curve, context: Context): Curve {
  const tables = new Map<number, Table>();
  let table: Table | undefined;
  return {
    at(time: number, asked: number): Split {
      const floor = asked >= HIGHEST_FLOOR ? HIGHEST_FLOOR : floorBelow(asked);
      if (table?.floor !== floor) {
        table = tables.get(floor) ?? new Table(curve, floor, context);
        tables.set(floor, table);
      }
      return table.at(time);
    },
    pace: once(() => curve.pace()),
    jointsAt: curve.jointsAt?.bind(curve),
  };
}

/** A span of the logarithm of time: a polynomial, or two halves, or not looked at yet. */
interface Piece {
  readonly from: number;
  readonly width: number;
  series?: Float64Array;
  halves?: readonly [Piece, Piece];
}

const WIDEST = 4;
const NARROWEST = 2 ** -16;
const TOLERANCE = 3e-8;
/** Of the floor. Less than this is nothing. */
const NEGLIGIBLE = 1e-10;
const basis = new Float64Array(TERMS);

/**
 * Piecewise polynomials for the log-odds over the logarithm of time, made where they are first read. An error in those
 * is a relative error of both probabilities, and a power of time is a straight line. The floor is added to both.
 */
class Table {
  readonly floor: number;
  private readonly curve: Curve;
  private readonly context: Context;
  private readonly pieces = new Map<number, Piece>();
  private readonly first: Split;
  private last?: Split;
  /** Up to this time nothing has happened yet, and from that one on the lifetime is over. */
  private quietUntil = 0;
  private overFrom = Number.POSITIVE_INFINITY;

  constructor(curve: Curve, floor: number, context: Context) {
    this.curve = curve;
    this.floor = floor;
    this.context = context;
    this.first = curve.at(0, floor);
  }

  at(time: number): Split {
    if (time <= this.quietUntil) return this.first;
    if (time === Number.POSITIVE_INFINITY) {
      this.last ??= this.curve.at(time, this.floor);
      return this.last;
    }
    if (time >= this.overFrom) return [1, 0];
    const logTime = Math.log(time);
    const place = Math.floor(logTime / WIDEST);
    let piece = this.pieces.get(place);
    if (!piece) {
      piece = { from: place * WIDEST, width: WIDEST };
      this.pieces.set(place, piece);
    }
    while (!piece.series) {
      if (!piece.halves && !this.resolve(piece)) return time < this.overFrom ? this.first : [1, 0];
      if (piece.halves) piece = piece.halves[+(logTime >= piece.halves[1].from)];
    }
    const { series } = piece;
    legendreAt((logTime - piece.from) / piece.width, basis);
    let logOdds = 0;
    for (let k = 0; k < TERMS; k++) logOdds += basis[k] * series[k];
    const { floor } = this;
    const odds = Math.exp(logOdds);
    const share = (1 + 2 * floor) / (1 + odds);
    return [Math.max(0, odds * share - floor), Math.max(0, share - floor)];
  }

  /** False if the curve is flat there, because its course lies wholly to one side. */
  private resolve(piece: Piece): boolean {
    const { curve, floor } = this;
    const { from, width } = piece;
    this.context.checkpoint();
    const sample = (point: number): Split => curve.at(Math.exp(from + width * POINTS[point]), floor);
    const end = sample(TERMS - 1);
    if (end[0] - this.first[0] <= NEGLIGIBLE * floor && this.first[1] - end[1] <= 1e-8 * end[1]) {
      this.quietUntil = Math.max(this.quietUntil, Math.exp(from + width));
      return false;
    }
    const start = sample(0);
    if (start[1] <= NEGLIGIBLE * floor) {
      this.overFrom = Math.min(this.overFrom, Math.exp(from) * (1 - 1e-12));
      return false;
    }
    const values = Float64Array.from(POINTS, (_, point) => {
      const [failed, working] = point === 0 ? start : point === TERMS - 1 ? end : sample(point);
      return Math.log((failed + floor) / (working + floor));
    });
    const series = new Float64Array(TERMS);
    toCoefficients(values, series, 0);
    if (tailOf(series, 0) <= TOLERANCE) piece.series = series;
    else if (width <= NARROWEST) throw new Unsettled();
    else piece.halves = [from, from + width / 2].map((half) => ({ from: half, width: width / 2 })) as [Piece, Piece];
    return true;
  }
}
