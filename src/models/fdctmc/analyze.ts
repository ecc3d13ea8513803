import { findClocks } from "../../core/markov/fixed-delay/clocks.ts";
import { transientProbabilities } from "../../core/markov/fixed-delay/transient.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { badOption } from "../../core/source/problem.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import type { Condition, Model } from "./model.ts";
import { type FdctmcAnswer, type FdctmcMeasure, type FdctmcQuery, type FdctmcResult, MEASURES } from "./query.ts";
import { refuseRandomClocks } from "./questions/clock-oracle.ts";
import { Inquiry } from "./questions/inquiry.ts";
import { type Reply, spanOf } from "./questions/question.ts";
import { resolveCondition, resolveRewards, resolveTarget } from "./resolve-query.ts";
import { statesWhere } from "./states/state-space.ts";

export function analyze(model: Model, query: FdctmcQuery, context: Context): FdctmcAnswer {
  const start = performance.now();
  const inquiry = new Inquiry(model, query, context);
  const measures: readonly FdctmcMeasure[] = query.measures?.length ? query.measures : ["expected-cost"];
  // The whole query is checked before any state is explored.
  const plans = measures.map((measure) => planMeasure(inquiry, query, measure));
  const results = plans.flatMap((plan, i) =>
    plan().map(({ values, interval }, k): FdctmcResult => {
      const { value = Number.NaN, min, max } = spanOf(values);
      const time = measures[i] === "transient" && { time: query.times?.[k] };
      return { measure: measures[i], ...time, value, min, max, ...(interval && { interval }) };
    }),
  );
  return {
    results,
    warnings: [...inquiry.warnings, ...idleFlags(query)],
    stats: { states: inquiry.states, seconds: (performance.now() - start) / 1000 },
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

function planMeasure(inquiry: Inquiry, query: FdctmcQuery, measure: FdctmcMeasure): () => Reply[] {
  const { model } = inquiry;
  const rewards = resolveRewards(model, query.reward);
  switch (measure) {
    case "expected-cost": {
      const goal = resolveTarget(model, query.target);
      return () => [inquiry.oracle.atStart({ kind: "cost-to", goal, rewards })];
    }
    case "long-run-cost":
      return () => [inquiry.oracle.atStart({ kind: "long-run", rewards })];
    case "steady-state": {
      const states = resolveEvent(model, query, measure);
      return () => [inquiry.oracle.atStart({ kind: "long-run", states })];
    }
    case "transient": {
      const [states, times] = [resolveEvent(model, query, measure), checkTimes(query.times)];
      if (model.isDiscrete && !times.every(Number.isSafeInteger)) {
        throw new InputError(badOption("--time", "a time", "counts the steps of a dtmc, so it must be whole"));
      }
      if (inquiry.method === "clocks") refuseRandomClocks(model);
      return () => overTime(inquiry, states, times);
    }
    default:
      throw new InputError(
        `unknown measure "${measure}": a fixed-delay CTMC has ${MEASURES.join(", ")}${didYouMean(String(measure), MEASURES)}`,
      );
  }
}

/** From one state in continuous time, all the times share their work. */
function overTime(inquiry: Inquiry, states: Condition, times: readonly number[]): Reply[] {
  const { model, method, delays, context } = inquiry;
  if (method === "simulation" || model.isDiscrete || inquiry.space.starts > 1) {
    return times.map((time) => inquiry.oracle.atStart({ kind: "instant", states, time }));
  }
  const holds = statesWhere(inquiry.space, states, context);
  const values = transientProbabilities(findClocks(inquiry.space, delays), delays, holds, times, context);
  return values.map((value) => ({ values: [value] }));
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
