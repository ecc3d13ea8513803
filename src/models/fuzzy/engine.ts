import { BudgetExceeded } from "../../core/bdd/manager.ts";
import type { Context } from "../../core/runtime/context.ts";
import { LimitError } from "../../core/runtime/errors.ts";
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

/** Listing this many states, with a few edges each, takes about as long as the symbolic engine needs to warm up. */
const FEW_STATES = 100_000;
const FEW_EDGES = 3;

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

  const { model } = stepper;
  const edgesPerState = Math.max(FEW_EDGES, model.edges.length / model.locations.length);
  const fewStates = Math.min(maxStates, Math.ceil((FEW_STATES * FEW_EDGES) / edgesPerState));
  const few = attempt(() => explicitly(fewStates));
  if (few) return few.result;
  const race = createRace();
  if (maxStates > fewStates && initialValuations(model) <= maxStates) {
    // Trying an edge in one state costs about as much as a step of the BDD kernel.
    race.maxSteps = maxStates * edgesPerState;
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
