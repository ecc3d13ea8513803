import type { Context } from "../../../core/runtime/context.ts";
import type { Condition, Model } from "../model.ts";
import { refuseRandomClocks } from "../questions/clock-oracle.ts";
import { Inquiry } from "../questions/inquiry.ts";
import { EVER, type Question, spanOf } from "../questions/question.ts";
import { DOWN_LABEL, resolveCondition } from "../resolve-query.ts";

const CURVE_POINTS = 50;
/** A curve is drawn until it is within this share of its limit. */
const SETTLED = 0.05;
const MAX_DOUBLINGS = 40;

/** Of a model with the label "down". Of several initial states, the worst counts. */
export interface Dependability {
  /** Both in the long run. Each is solved for itself, as `1 - p` would lose digits. */
  readonly availability: number;
  readonly unavailability: number;
  /** The mean time until a down state is first entered. */
  readonly mttf: number;
  readonly starts: number;
}

type Curve = [time: number, probability: number][];

export interface DependabilityCurves {
  /** The chance of being down at each time, and of having been down by then. */
  readonly unavailability: Curve;
  readonly unreliability: Curve;
}

function pose(model: Model, context: Context): { inquiry: Inquiry; down: Condition; up: Condition } {
  const [down, up] = ["", "!"].map((sign) => resolveCondition(model, `${sign}"${DOWN_LABEL}"`, DOWN_LABEL));
  return { inquiry: new Inquiry(model, {}, context), down, up };
}

export function dependability(model: Model, context: Context): Dependability {
  const { inquiry, down, up } = pose(model, context);
  const span = (question: Question): ReturnType<typeof spanOf> => spanOf(inquiry.oracle.atStart(question).values);
  const unavailability = span({ kind: "long-run", states: down }).max;
  return {
    availability: unavailability < 0.5 ? 1 - unavailability : span({ kind: "long-run", states: up }).min,
    unavailability,
    mttf: span({ kind: "cost-to", goal: down }).min,
    starts: inquiry.space.starts,
  };
}

/** Without `until`, each curve goes on until it has settled: repairs are often far quicker than failures. */
export function dependabilityCurves(model: Model, until: number | undefined, context: Context): DependabilityCurves {
  refuseRandomClocks(model);
  const { inquiry, down, up } = pose(model, context);
  const worst = (question: Question): number => spanOf(inquiry.oracle.atStart(question).values).max;
  const downAt = (time: number): number =>
    worst(Number.isFinite(time) ? { kind: "instant", states: down, time } : { kind: "long-run", states: down });
  const downBy = (high: number): number =>
    worst({ kind: "until", stay: up, goal: down, bound: { ...EVER, high }, isNegated: false });
  const first = model.isDiscrete ? 1 : 1 / inquiry.space.weights.reduce((a, b) => Math.max(a, b), 1e-9);
  const curves: DependabilityCurves = { unavailability: [], unreliability: [] };
  const draw = (curve: Curve, chance: (time: number) => number, end: number): void => {
    const times = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => (end * i) / CURVE_POINTS);
    for (const time of new Set(model.isDiscrete ? times.map(Math.floor) : times)) curve.push([time, chance(time)]);
    context.partial(curves);
  };
  const end = until ?? settlingTime(downBy, first) ?? roundUp(10 * first);
  draw(curves.unreliability, downBy, end);
  draw(curves.unavailability, downAt, until ?? settlingTime(downAt, first, end) ?? end);
  return curves;
}

/** Nothing if the limit is 0 or is there from the start, or if it is not neared by `latest`. */
function settlingTime(chance: (time: number) => number, first: number, latest = Infinity): number | undefined {
  const limit = chance(Infinity);
  const isNear = (time: number): boolean => Math.abs(chance(time) - limit) <= SETTLED * limit;
  if (limit === 0 || isNear(0)) return undefined;
  for (let i = 0, time = first; i < MAX_DOUBLINGS && time < latest; i++, time *= 2) {
    if (isNear(time)) return roundUp(time);
  }
  return undefined;
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(time: number): number {
  const power = Math.floor(Math.log10(time));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((round) => round >= time) ?? time;
}
