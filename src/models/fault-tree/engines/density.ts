// The density of the time to failure, and the hazard rate.

import { formatNumber } from "../../../core/format.ts";
import { derivativeFrom, type Side, stencil } from "../../../core/numeric/derivative.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { eventsOf, hasRepair, isJustAFormula, isMaintained, isStaticTree, isVisit } from "../model/traits.ts";
import type { BasicEvent, FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { hasNegation } from "../query/goal.ts";
import { refuseMeasure } from "../query/measures.ts";
import type { Request } from "../query/plan.ts";
import { nondeterministic } from "./automaton/outcome.ts";
import { lawOf } from "./bdd/laws.ts";
import { derivedSolver, exactly, refuseDerivatives } from "./derived.ts";
import type { Job, Solver } from "./solver.ts";

const ACCURACY = 1e-6;

interface Slope {
  readonly density: number;
  readonly reliability: number;
  /** Of the density, absolutely. */
  readonly error: number;
}

export const densitySolver = slopeSolver("density");
export const hazardSolver = slopeSolver("hazard");

function slopeSolver(measure: "density" | "hazard"): Solver {
  return {
    measures: [measure],
    solve(requests, outer) {
      const doubts: Diagnostic[] = [];
      const solution = derivedSolver(measure, (_, job) => {
        refuseDerivatives(requests[0], job);
        const tree = bindParameters(job.tree, job.plan.query.constants);
        const staysDown = !hasRepair(tree) && !hasNegation(job.plan.goal);
        const isClosed = isStaticTree(tree) && !isMaintained(tree) && (isJustAFormula(tree) || staysDown);
        return requests.map((request) => {
          const { density, reliability, error } = (isClosed ? byChainRule : byDifferences)(request, tree, job);
          const scale = measure === "hazard" ? reliability : 1;
          if (error > ACCURACY * Math.abs(density)) {
            const message = `the ${measure} at ${request.time} is known only to about ±${formatNumber(error / scale, 1)}, as the curve is too flat or too rough there`;
            doubts.push({ severity: "warning", message });
          }
          return exactly(density / scale);
        });
      }).solve(requests, outer);
      return { ...solution, warnings: [...(solution.warnings ?? []), ...doubts.slice(0, 1)] };
    },
  };
}

/** The sum over the events of Birnbaum's measure times the event's own density. */
function byChainRule({ time = 0 }: Request, tree: FaultTree<number>, { ask }: Job): Slope {
  const query = { measures: ["reliability", "birnbaum"], times: [time], elements: [], precision: undefined } as const;
  const [whole, ...slopes] = ask(query).results;
  const events = new Map(tree.elements.map((element) => [element.name, element as BasicEvent<number>]));
  const terms = slopes.map(
    ({ element, value = Number.NaN }) => value * ownDensity(events.get(element ?? "") as BasicEvent<number>, time),
  );
  return { density: terms.reduce((sum, term) => sum + term, 0), reliability: whole.value ?? Number.NaN, error: 0 };
}

function ownDensity(event: BasicEvent<number>, time: number): number {
  const { lifetime, repair = 0 } = event;
  if (lifetime.kind === "probability") return 0;
  if (lifetime.kind === "exponential") return lifetime.rate * Math.exp(-(lifetime.rate + repair) * time);
  if (time === 0 && lifetime.kind === "weibull") return lifetime.shape < 1 ? Number.POSITIVE_INFINITY : 0;
  if (time === 0 && lifetime.kind === "lognormal") return 0;
  const law = lawOf(event);
  if (law.density) return law.density(time);
  // A formula may jump at a test, and the value at a time is that just before it.
  const side = time === 0 ? "right" : "left";
  const points = stencil(time, time === 0 ? 1e-2 : time / 256, side);
  const half = Number(law.at(time)[0] > 0.5);
  const values = points.map((point) => law.at(point)[half]);
  return (half ? -1 : 1) * derivativeFrom(points, values, side).value;
}

/** From one analysis at several times, on the logarithm of the smaller of U and 1 − U, which is nearly straight. */
function byDifferences(request: Request, tree: FaultTree<number>, { ask }: Job): Slope {
  const { time = 0 } = request;
  const hasKinks = tree.elements.some((element) => element.role !== "event" && isVisit(element));
  const side: Side = time === 0 ? "right" : hasKinks ? "left" : "both";
  const times = stencil(time, time === 0 ? 0.1 / fastestRate(tree) : time / (hasKinks ? 64 : 4), side);
  const distinct = [...new Set(times)].sort((a, b) => a - b);
  const { results } = ask({ measures: ["unreliability", "reliability"], times: distinct, precision: undefined });
  if (results.some(({ value }) => value === undefined)) throw nondeterministic(request);
  if (results.some(({ interval }) => interval)) refuseMeasure(request.measure, "from a curve that is only simulated");
  const [down, up] = [0, distinct.length].map((offset) =>
    times.map((at) => results[offset + distinct.indexOf(at)].value as number),
  );
  const [values, sign] = down[0] <= 0.5 ? [down, 1] : [up, -1];
  const isLogarithmic = time > 0 && values.every((value) => value > 0);
  const slope = derivativeFrom(
    times,
    isLogarithmic ? values.map((value) => Math.log(value / values[0])) : values,
    side,
  );
  const scale = isLogarithmic ? values[0] : 1;
  // At the start, a slope within the rounding of the curve's own rise is none.
  const isFlat = time === 0 && Math.abs(slope.value) * times[2] <= 1e-7 * Math.abs(values[2] - values[0]);
  const density = isFlat ? 0 : Math.max(0, sign * scale * slope.value);
  return { density, reliability: up[0], error: isFlat ? 0 : scale * slope.error };
}

function fastestRate(tree: FaultTree<number>): number {
  const rates = eventsOf(tree).map((index) => {
    const { lifetime, repair = 0, dormancy = 1 } = tree.elements[index] as BasicEvent<number>;
    const own =
      lifetime.kind === "phase-type"
        ? Math.max(...lifetime.generator.map((row, i) => -row[i]))
        : "rate" in lifetime
          ? lifetime.rate
          : 0;
    return own * Math.max(1, dormancy) + repair;
  });
  return rates.reduce((sum, rate) => sum + rate, 0) || 1;
}
