import { InputError } from "../../../core/runtime/errors.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import { isExplicit, type Model, schedulerNames } from "../model.ts";
import { ExplicitSystem } from "./explicit-system.ts";
import { ProgramSystem } from "./program-system.ts";
import { byRules, leftmost, roundRobin, type Scheduler, uniform } from "./schedulers.ts";
import type { System } from "./system.ts";

export interface Scheduling {
  /** `uniform` (the default), `leftmost`, `round-robin`, or the name of a scheduler in the file. */
  readonly scheduler?: string;
  /** The steps in one turn of `round-robin`. The default is 1. */
  readonly quantum?: number;
}

export function createSystem(model: Model, { scheduler = "uniform", quantum = 1 }: Scheduling): System {
  if (!Number.isSafeInteger(quantum) || quantum < 1) {
    throw new InputError(`the quantum must be a whole number, at least 1, not ${quantum}`);
  }
  if (isExplicit(model)) {
    if (scheduler === "uniform" || scheduler === "leftmost") return new ExplicitSystem(model, scheduler);
    throw new InputError(
      `the scheduler "${scheduler}" does not apply to an explicit structure; use uniform or leftmost`,
    );
  }
  return new ProgramSystem(model, createScheduler(model, scheduler, quantum));
}

function createScheduler(model: Model, name: string, quantum: number): Scheduler {
  if (name === "uniform") return uniform(model.layout);
  if (name === "leftmost") return leftmost(model.layout);
  if (name === "round-robin") return roundRobin(model.layout, model.threads.length, quantum);
  const written = model.schedulers.find((scheduler) => scheduler.name === name);
  if (written) return byRules(written);
  const known = schedulerNames(model);
  throw new InputError(`unknown scheduler "${name}": there are ${known.join(", ")}${didYouMean(name, known)}`);
}
