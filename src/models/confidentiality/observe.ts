import type { Context } from "../../core/runtime/context.ts";
import { Checker } from "./analysis/checker.ts";
import { DEFAULT_MAX_SUBSETS } from "./analysis/subset-automaton.ts";
import { readModel } from "./compile/compile.ts";
import type { Knowledge } from "./knowledge.ts";
import { createSystem, type Scheduling } from "./machine/create-system.ts";
import { explore } from "./machine/state-space.ts";

/** It is asked again at each visible step of a run by hand, so it gives up sooner than a verdict does. */
const MAX_STATES = 1_000_000;

export interface ObservationQuery extends Scheduling {
  readonly text: string;
  /** The values of all low variables at the start and after each change. Some run must show them. */
  readonly shown: readonly (readonly number[])[];
  /** Nothing changes after the last of them. */
  readonly ends: boolean;
}

/** What an attacker learns from any one observation. An attack comes with this for its own runs. */
export function observe(query: ObservationQuery, context: Context): Knowledge[] {
  const system = createSystem(readModel(query.text).model, query);
  const limits = { ...context.limits, states: context.limits.states ?? MAX_STATES };
  const space = explore(system, { ...context, limits });
  return new Checker(space, DEFAULT_MAX_SUBSETS, context).knowledgeFrom(query.shown, query.ends);
}
