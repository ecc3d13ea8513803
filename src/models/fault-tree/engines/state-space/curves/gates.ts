// The lifetime of a dynamic gate from those of its independent inputs. Every sum has positive terms only.

import { addIntegral, type Integral } from "../../../../../core/numeric/stieltjes.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Curve, Joint } from "../../../semantics/aging.ts";
import type { Split } from "../../bdd/tails.ts";
import { floorBelow } from "../parts/source.ts";
import { jointPace, once } from "./curve.ts";

const FOREVER = Number.POSITIVE_INFINITY;
/** By Markov's inequality, again and again, this many times the longest mean wait is passed with a chance of 1e-240. */
const HORIZON = 1500;
/** The ratio of neighbouring first panels, and the most changes that the shortest may be expected to see. */
const RATIO = 8;
const MOST_CHANGES = 60;

/** From `from` to `to`, with short panels at both ends if the integrand may change at this rate. */
export function breaksBetween(from: number, to: number, fastest: number): number[] {
  const widths: number[] = [];
  for (let width = to - from; width * fastest > MOST_CHANGES; width /= RATIO) widths.push(width / RATIO);
  return [from, ...widths.toReversed().map((width) => from + width), ...widths.map((width) => to - width), to];
}

/** From `from` to when the lifetime is as good as settled, in ever longer panels. */
export function breaksOnward(from: number, curve: Curve, fastest: number, floor: number): number[] {
  const pace = curve.pace();
  const [, never] = curve.at(FOREVER, floor);
  const breaks = [from];
  for (let width = RATIO / (fastest + pace.fastest); width < RATIO * HORIZON * pace.longest; width *= RATIO) {
    breaks.push(from + width);
    if (never === 0 && curve.at(from + width, floor)[1] < 1e-12 * floor) break;
  }
  return breaks;
}

/** Adds to `sums` the mean of a function of the lifetime, over the lifetimes up to a time. */
function addMean(
  curve: Curve,
  integrand: Integral["integrand"],
  { time, floor, fastest }: { time: number; floor: number; fastest: number },
  sums: Float64Array,
  context: Context,
): void {
  const [atOnce] = curve.at(0, floor);
  if (atOnce > 0) {
    const values = new Float64Array(sums.length);
    integrand(0, values);
    for (let i = 0; i < sums.length; i++) sums[i] += atOnce * values[i];
  }
  if (time === 0) return;
  const breaks = time === FOREVER ? breaksOnward(0, curve, fastest, floor) : [0, time];
  const distribution = (moment: number): Split => curve.at(moment, floor);
  addIntegral({ distribution, integrand, breaks, floor, isGuarded: true }, sums, context);
}

/**
 * It fails when `last` does, if `other` has failed by then (PAND) or has not (POR). They never fail at the same time:
 * at most one can fail at the start.
 */
export function priorityCurve(kind: "pand" | "por", last: Curve, other: Curve, context: Context): Curve {
  const wanted = kind === "pand" ? 0 : 1;
  return {
    at(time: number, floor: number): Split {
      const sums = Float64Array.of(0, last.at(time, floor)[1]);
      const integrand = (moment: number, into: Float64Array): void => {
        const split = other.at(moment, floor);
        into[0] = split[wanted];
        into[1] = split[1 - wanted];
      };
      addMean(last, integrand, { time, floor, fastest: other.pace().fastest }, sums, context);
      return [sums[0], sums[1]];
    },
    pace: once(() => jointPace([last.pace(), other.pace()])),
  };
}

/** The spare takes over when `before` fails. Until then its clock runs `dormancy` times as fast, so it may be dead. */
export function standbyCurve(before: Curve, spare: Curve, dormancy: number, context: Context): Curve {
  return {
    at(time: number, floor: number): Split {
      const [failed, working] = before.at(time, floor);
      if (dormancy === 1 || time === FOREVER || time === 0) {
        const split = spare.at(time, floor);
        return [failed * split[0], working + failed * split[1]];
      }
      const sums = Float64Array.of(0, working);
      const integrand = (claim: number, into: Float64Array): void => {
        const split = spare.at(dormancy * claim + (time - claim), floor);
        into[0] = split[0];
        into[1] = split[1];
      };
      addMean(before, integrand, { time, floor, fastest: 0 }, sums, context);
      return [sums[0], sums[1]];
    },
    jointsAt(time: number, floor: number): Map<number, Joint> {
      // A spare that dies before its claim stays dormant, so its events would be on another clock than its failure.
      if (dormancy !== 1 && (dormancy !== 0 || spare.at(0, floor)[0] > 0)) return new Map();
      const unclaimed = [...(spare.jointsAt?.(dormancy * time, floor) ?? [])];
      if (unclaimed.length === 0) return new Map();
      const [, working] = before.at(time, floor);
      const sums = Float64Array.from(
        unclaimed.flatMap(([, [a, b, c, d]]) => [working * (a + b), 0, working * (c + d), 0]),
      );
      const integrand = (claim: number, into: Float64Array): void =>
        into.set([...(spare.jointsAt?.(dormancy * claim + (time - claim), floor).values() ?? [])].flat());
      addMean(before, integrand, { time, floor, fastest: 0 }, sums, context);
      return new Map(
        unclaimed.map(([element], i) => [element, [sums[4 * i], sums[4 * i + 1], sums[4 * i + 2], sums[4 * i + 3]]]),
      );
    },
    pace: once(() => {
      const { fastest, longest } = jointPace([before.pace(), spare.pace()]);
      return { fastest: fastest + Math.max(0, dormancy - 1) * spare.pace().fastest, longest };
    }),
  };
}

/** The OR of independent lifetimes. */
export function earliestCurve(curves: readonly Curve[]): Curve {
  return {
    at(time: number, floor: number): Split {
      let [failed, working] = [0, 1];
      for (const curve of curves) {
        const split = curve.at(time, floor);
        failed += working * split[0];
        working *= split[1];
      }
      return [failed, working];
    },
    pace: once(() => jointPace(curves.map((curve) => curve.pace()))),
  };
}

/**
 * The chance that `more` has failed, given that `fewer` has, which it implies. It is no lifetime, but the static layer
 * reads one time at once, and there an AND of such leaves has the right joint distribution.
 */
export function givenFewer(more: Curve, fewer: Curve): Curve {
  return {
    at(time: number, floor: number): Split {
      const given = fewer.at(time, floor);
      if (given[0] === 0) return [0, 1];
      const [failed, working] = more.at(time, floorBelow(10 * floor * given[0]));
      const between = Math.max(0, working < given[0] ? working - given[1] : given[0] - failed);
      return failed + between > 0 ? [failed / (failed + between), between / (failed + between)] : [0, 1];
    },
    pace: () => more.pace(),
  };
}
