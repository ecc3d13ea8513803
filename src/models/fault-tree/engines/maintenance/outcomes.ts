import { InputError } from "../../../../core/runtime/errors.ts";
import { refuseMeasure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import type { CostParts, FaultTreeQuery } from "../../query/query.ts";
import type { Visit } from "../../semantics/maintenance/net.ts";
import type { Outcome } from "../solver.ts";
import { type Availability, type Figure, type Passage, type Totals, visitsBefore } from "./figures.ts";

const ACCURACY = 5e-7;
const FOREVER = Number.POSITIVE_INFINITY;

export function countsFailures({ measure }: Request, { failureCost = 0 }: FaultTreeQuery): boolean {
  return measure === "cost"
    ? failureCost > 0
    : ["failures", "failure-frequency", "mtbf", "mean-downtime"].includes(measure);
}

export function costParts(
  sums: Record<keyof Totals, number>,
  visits: readonly Visit[],
  query: FaultTreeQuery,
  time?: number,
): CostParts {
  return {
    visits: visits.reduce((sum, visit) => sum + (visit.cost && visit.cost * visitsBefore(visit, time)), 0),
    work: sums.work,
    downtime: (query.downtimeCost ?? 0) * sums.downtime,
    failures: (query.failureCost ?? 0) * sums.failures,
  };
}

function between(value: number, lower: number, upper: number): Outcome {
  const isSharp = lower === upper || Number.isNaN(value) || upper - lower <= 2 * ACCURACY * lower;
  return isSharp ? { value, min: value, max: value } : { bounds: [lower, upper] };
}

function outcomeOf({ value, error }: Figure, divisor = 1, most = FOREVER): Outcome {
  const [middle, lower, upper] = [value, Math.max(0, value - error), value + error].map((end) =>
    Math.min(most, end / divisor),
  );
  return between(middle, lower, upper);
}

function quotientOf(top: Figure, bottom: Figure): Outcome {
  if (top.error === FOREVER || bottom.error === FOREVER) return { bounds: [0, FOREVER] };
  const lower = Math.max(0, top.value - top.error) / (bottom.value + bottom.error);
  return between(top.value / bottom.value, lower, (top.value + top.error) / Math.max(0, bottom.value - bottom.error));
}

export function availabilityOutcomes(
  requests: readonly Request[],
  method: Availability,
  visits: readonly Visit[],
  query: FaultTreeQuery,
): Outcome[] {
  const summed = requests.flatMap(({ measure, time }) => (measure === "unavailability" ? [] : (time ?? [])));
  const times = [...new Set(summed)].sort((a, b) => a - b);
  const missions = times.length > 0 ? method.totalsUntil(times) : [];
  let longRun: Totals | undefined;
  return requests.map(({ measure, time }) => {
    if (time !== undefined && (measure === "unavailability" || (measure === "mean-unavailability" && time === 0))) {
      return outcomeOf(method.downAt(time), 1, 1);
    }
    if (time === undefined) longRun ??= method.longRun();
    const totals = time === undefined ? (longRun as Totals) : missions[times.indexOf(time)];
    switch (measure) {
      case "unavailability":
      case "mean-unavailability":
        return outcomeOf(totals.downtime, time, 1);
      case "failures":
        return outcomeOf(totals.failures);
      case "failure-frequency":
        return outcomeOf(totals.failures, time);
      case "mtbf":
        return quotientOf({ value: 1, error: 0 }, totals.failures);
      case "mean-downtime":
        return quotientOf(totals.downtime, totals.failures);
      case "cost": {
        const of = (key: keyof Figure): CostParts =>
          costParts(
            {
              work: totals.work[key],
              downtime: query.downtimeCost ? totals.downtime[key] : 0,
              failures: query.failureCost ? totals.failures[key] : 0,
            },
            key === "value" ? visits : [],
            query,
            time,
          );
        const [value, error] = [of("value"), of("error")].map((parts) =>
          Object.values(parts).reduce((sum, part) => sum + part),
        );
        const outcome = outcomeOf({ value, error });
        return outcome.bounds ? outcome : { ...outcome, parts: of("value") };
      }
      default:
        return refuseMeasure(measure, "from the time spent down");
    }
  });
}

export function passageOutcomes(requests: readonly Request[], method: Passage, hasCondition: boolean): Outcome[] {
  return requests.map(({ measure, time = FOREVER }) => {
    if (measure === "mttf") return outcomeOf(method.meanTime());
    if (measure !== "vttf" && measure !== "conditional-mttf")
      return outcomeOf(method.reachedBy(time)[measure === "reliability" ? 1 : 0], 1, 1);
    const figure = measure === "vttf" ? method.variance() : method.meanTime();
    if (figure && (measure === "vttf" || (!hasCondition && figure.value < FOREVER))) return outcomeOf(figure);
    const scope =
      measure === "vttf" ? "for one chain without fixed visits" : "where the goal is certain and nothing is given";
    throw new InputError({
      code: "undefined-measure",
      message: `under maintenance, ${measure} is computed only ${scope}`,
    });
  });
}
