import type { Context } from "../../core/runtime/context.ts";
import { playWithClock, type TimedPlay, type TimedQuestion } from "../../models/fault-tree/play/index.ts";
import type { FaultTreeQuery } from "../../models/fault-tree/query/index.ts";
import {
  type IntervalQuestion,
  type IntervalStudy,
  type Sawtooth,
  sawtoothOf,
  studyInterval,
} from "../../models/fault-tree/studies/index.ts";
import { loadScenario, type Scenario } from "../../models/fault-tree/transform/index.ts";

/** More would run together in the width of the results. */
const MOST_TEETH = 64;

interface Asked {
  readonly scenario: Scenario;
  readonly query: FaultTreeQuery;
}

function sawtooth({ scenario, query, end }: Asked & { end: number }, context: Context): Sawtooth {
  const loaded = loadScenario(scenario);
  return sawtoothOf(loaded.tree, { ...loaded.query, ...query }, end, context, MOST_TEETH);
}

function interval({ scenario, query, ...question }: Asked & IntervalQuestion, context: Context): IntervalStudy {
  const loaded = loadScenario(scenario);
  return studyInterval(loaded.tree, { ...loaded.query, ...query }, question, context);
}

function play({ scenario, ...question }: TimedQuestion & { scenario: Scenario }, context: Context): TimedPlay {
  const { tree, query } = loadScenario(scenario);
  return playWithClock(tree, query, question, context);
}

export const tasks = { sawtooth, interval, play };
