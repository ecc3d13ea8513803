import { BudgetExceeded } from "../../core/bdd/manager.ts";
import type { Context } from "../../core/context.ts";
import { LimitError } from "../../core/errors.ts";
import { ExplicitSolver } from "./explicit/solver.ts";
import { DEFAULT_MAX_STATES, initialValuations } from "./explicit/structure.ts";
import type { Solver } from "./solver.ts";
import type { Stepper } from "./stepper.ts";
import type { Race } from "./symbolic/race.ts";

export const ENGINES = ["auto", "symbolic", "explicit"] as const;
export type FuzzyEngine = (typeof ENGINES)[number];

export type EngineStats =
  | { readonly engine: "explicit"; readonly states: number }
  | { readonly engine: "symbolic"; readonly bddNodes: number; readonly images: number };

export interface Engine {
  /** The task may be started several times, so it must have no effect but its result. */
  run<Result>(task: (solver: Solver) => Result): Result;
  stats(): EngineStats;
}

/** Listing this many states takes about as long as the symbolic engine needs to warm up. */
const FEW_STATES = 100_000;
/** Listing the default maximum of states takes about as long as this many steps. */
const SYMBOLIC_TRIAL_STEPS = 6_000_000;

/**
 * Does a job with the chosen engine. `auto` lists the states if they are few, and otherwise turns to the symbolic
 * engine. Should that be slow, as it is with much arithmetic, it tries once to list up to the maximum of states.
 */
export function withEngine<Result>(
  choice: FuzzyEngine,
  stepper: Stepper,
  createRace: () => Race,
  context: Context,
  job: (engine: Engine) => Result,
): Result {
  const maxStates = context.limits.states ?? DEFAULT_MAX_STATES;
  const explicitly = (limit: number): Result => job(explicitEngine(stepper, limit, context));
  if (choice === "explicit") return explicitly(maxStates);
  if (choice === "symbolic") return job(symbolicEngine(createRace()));

  const few = attempt(() => explicitly(Math.min(FEW_STATES, maxStates)));
  if (few) return few.result;
  const race = createRace();
  if (maxStates > FEW_STATES && initialValuations(stepper.model) <= maxStates) {
    race.maxSteps = SYMBOLIC_TRIAL_STEPS;
    const trial = attempt(() => job(symbolicEngine(race))) ?? attempt(() => explicitly(maxStates));
    if (trial) return trial.result;
    race.maxSteps = Number.POSITIVE_INFINITY;
  }
  return job(symbolicEngine(race));
}

/** Nothing, if the work outgrows a budget or a limit that another engine may not meet. */
export function attempt<Result>(work: () => Result): { result: Result } | undefined {
  try {
    return { result: work() };
  } catch (error) {
    if (error instanceof BudgetExceeded || (error instanceof LimitError && error.limit !== "time")) return undefined;
    throw error;
  }
}

function explicitEngine(stepper: Stepper, maxStates: number, context: Context): Engine {
  const solver = new ExplicitSolver(stepper, maxStates, context);
  return {
    run<Result>(task: (solver: Solver) => Result): Result {
      solver.forget();
      return task(solver);
    },
    stats: () => ({ engine: "explicit", states: solver.structure.size }),
  };
}

function symbolicEngine(race: Race): Engine {
  return {
    run: (task) => race.run(task),
    stats: () => ({ engine: "symbolic", bddNodes: race.peakNodes, images: race.images }),
  };
}
