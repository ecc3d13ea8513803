import { type Clocks, findClocks } from "../../core/markov/fixed-delay/clocks.ts";
import { expectedCost, longRunCost } from "../../core/markov/fixed-delay/expected-costs.ts";
import { transientProbabilities } from "../../core/markov/fixed-delay/transient.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { badOption } from "../../core/source/problem.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import type { Condition, Model } from "./model.ts";
import { type FdctmcAnswer, type FdctmcMeasure, type FdctmcQuery, type FdctmcResult, MEASURES } from "./query.ts";
import { resolveCondition, resolveDelays, resolveRewards, resolveTarget } from "./resolve-query.ts";
import { costsOf, rateCosts } from "./states/costs.ts";
import { explore, type StateSpace, statesWhere } from "./states/state-space.ts";

type Evaluation = (space: StateSpace) => FdctmcResult[];

export function analyze(model: Model, query: FdctmcQuery, context: Context): FdctmcAnswer {
  const start = performance.now();
  const evaluate = planMeasures(model, query, context);
  const space = explore(model, context);
  const results = evaluate(space);
  return {
    results,
    warnings: [...model.warnings, ...idleFlags(query)],
    stats: { states: space.size, seconds: (performance.now() - start) / 1000 },
  };
}

/** A time that no measure uses could be taken for a deadline on the cost. */
function idleFlags({ measures = [], times = [], event }: FdctmcQuery): Diagnostic[] {
  const hasTime = measures.includes("transient");
  const ignored = (message: string, plain: string): Diagnostic[] => [
    { severity: "warning", code: "ignored-option", message, plain },
  ];
  const onlyTwo = "is ignored, as only steady-state and transient ask about one";
  return [
    ...(times.length > 0 && !hasTime
      ? ignored(
          "--time is ignored, as only --measure transient has a time",
          "the time is ignored, as only transient has one",
        )
      : []),
    ...(event !== undefined && !hasTime && !measures.includes("steady-state")
      ? ignored(`--event ${onlyTwo}`, `the set of states ${onlyTwo}`)
      : []),
  ];
}

/** Checks the whole query before any state is explored. */
function planMeasures(model: Model, query: FdctmcQuery, context: Context): Evaluation {
  const measures: readonly FdctmcMeasure[] = query.measures?.length ? query.measures : ["expected-cost"];
  const delays = resolveDelays(model, query.delays);
  const rewards = resolveRewards(model, query.reward);
  const untargeted = (space: StateSpace): Clocks => findClocks(space, delays);
  const plans = measures.map((measure): Evaluation => {
    const result = (value: number, time?: number): FdctmcResult => ({
      measure,
      ...(time === undefined ? {} : { time }),
      value,
      min: value,
      max: value,
    });
    switch (measure) {
      case "expected-cost": {
        const target = resolveTarget(model, query.target);
        return (space) => {
          const clocks = findClocks(space, delays, statesWhere(space, target, context));
          return [result(expectedCost(clocks, delays, costsOf(space, rewards, context), context))];
        };
      }
      case "long-run-cost":
        return (space) => [result(longRunCost(untargeted(space), delays, costsOf(space, rewards, context), context))];
      case "steady-state": {
        const event = resolveEvent(model, query, measure);
        return (space) => {
          const indicator = rateCosts(Float64Array.from(statesWhere(space, event, context)));
          return [result(Math.min(1, longRunCost(untargeted(space), delays, indicator, context)))];
        };
      }
      case "transient": {
        const [event, times] = [resolveEvent(model, query, measure), checkTimes(query.times)];
        return (space) =>
          transientProbabilities(untargeted(space), delays, statesWhere(space, event, context), times, context).map(
            (value, i) => result(value, times[i]),
          );
      }
      default:
        throw new InputError(
          `unknown measure "${measure}": a fixed-delay CTMC has ${MEASURES.join(", ")}${didYouMean(String(measure), MEASURES)}`,
        );
    }
  });
  return (space) => plans.flatMap((plan) => plan(space));
}

function resolveEvent(model: Model, { event }: FdctmcQuery, measure: FdctmcMeasure): Condition {
  if (event === undefined) {
    throw new InputError({
      code: "needs-question",
      message: `${measure} needs a set of states, so give --event: a label or a condition`,
      plain: `${measure} needs a set of states: a label or a condition`,
    });
  }
  return resolveCondition(model, event, "--event");
}

function checkTimes(times: readonly number[] = []): readonly number[] {
  if (times.length === 0) {
    throw new InputError({
      code: "needs-time",
      message: "transient needs a time, so give --time",
      plain: "transient needs a time",
      remedies: [{ kind: "set-time" }],
    });
  }
  const bad = times.findIndex((time) => !Number.isFinite(time) || time < 0);
  if (bad >= 0)
    throw new InputError(badOption("--time", "a time", `must be a finite number from 0 up, not ${times[bad]}`));
  return times;
}
