import { BudgetExceeded } from "../../../core/bdd/manager.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import type { Solver } from "../solver.ts";
import type { Stepper } from "../stepper.ts";
import type { Term } from "../terms.ts";
import { BackwardSolver } from "./backward-solver.ts";
import { ForwardSolver } from "./forward-solver.ts";
import { candidateOrders, type Order } from "./order.ts";
import { findRoles, type Roles } from "./roles.ts";
import { Space } from "./space.ts";

/** Budgets are in the kernel's steps, so that the winner, and with it the trace, is the same on every machine. */
const FIRST_BUDGET = 2 ** 19;
/** The share of the budget for an entrant that trails another of its direction. */
const TRAILING_SHARE = 1 / 4;
/** An entrant that uses up this large a budget then sifts its variables, with a share of that effort. */
const SIFTING_BUDGET = 2 ** 20;
const SIFTING_SHARE = 1 / 8;

interface Entrant {
  readonly order: Order;
  readonly Method: typeof BackwardSolver;
  space?: Space;
  solver?: Solver;
  bytes: number;
  /** Its last turn was a long one, and did not finish the task. */
  shouldSift?: boolean;
  /** The images that it has begun for the present task. Those of one direction take the same images. */
  progress: number;
}

/**
 * No variable order, and neither direction, suits all models, and the wrong one is slower by orders of magnitude. So
 * each combination takes turns under a doubling budget. The first to finish a task leads in the next.
 */
export class Race {
  /** Once all entrants together have taken this many steps, `run` throws `BudgetExceeded`. It can be called again. */
  maxSteps = Number.POSITIVE_INFINITY;
  peakNodes = 0;
  images = 0;
  private steps = 0;
  private entrants: Entrant[];
  private readonly stepper: Stepper;
  private readonly roles: Roles;
  private readonly context: Context;

  /** `directions` can be narrowed where all reachable states are wanted, which only the forward solver knows. */
  constructor(
    stepper: Stepper,
    formulas: readonly Term[],
    context: Context,
    directions = [ForwardSolver, BackwardSolver],
  ) {
    this.stepper = stepper;
    this.roles = findRoles(stepper.model);
    this.context = context;
    const orders = candidateOrders(stepper.model, formulas, this.roles);
    this.entrants = orders.flatMap((order) => directions.map((Method) => ({ order, Method, bytes: 0, progress: 0 })));
  }

  /** The task may be started several times, so it must have no effect but its result. */
  run<Result>(task: (solver: Solver) => Result): Result {
    for (const entrant of this.entrants) entrant.progress = 0;
    for (let budget = FIRST_BUDGET; ; budget *= 2) {
      const favourites = budget === FIRST_BUDGET ? [this.entrants[0]] : this.frontRunners();
      for (const entrant of this.entrants) {
        if (this.steps >= this.maxSteps) throw new BudgetExceeded("too many steps");
        const finish = this.takeTurn(entrant, favourites.includes(entrant) ? budget : budget * TRAILING_SHARE, task);
        if (!finish) continue;
        this.entrants = [entrant, ...this.entrants.filter((other) => other !== entrant)];
        return finish.result;
      }
    }
  }

  /** The winner of the last task, and the one that has come farthest in each direction. */
  private frontRunners(): Entrant[] {
    const byProgress = this.entrants.toSorted((a, b) => b.progress - a.progress);
    const isFirst = (entrant: Entrant): boolean =>
      byProgress.find(({ Method }) => Method === entrant.Method) === entrant;
    return [this.entrants[0], ...byProgress.filter(isFirst)];
  }

  private takeTurn<Result>(
    entrant: Entrant,
    budget: number,
    task: (solver: Solver) => Result,
  ): { result: Result } | undefined {
    entrant.space ??= new Space(this.stepper.model, this.roles, entrant.order, this.contextFor(entrant));
    const { space } = entrant;
    const before = { steps: space.bdd.steps, images: space.images };
    try {
      if (entrant.shouldSift) space.reorder(budget * SIFTING_SHARE);
      entrant.shouldSift = false;
      space.bdd.setBudget({ steps: before.steps + budget });
      entrant.solver ??= new entrant.Method(space, this.stepper);
      return { result: task(entrant.solver) };
    } catch (error) {
      const isOutOfRoom = error instanceof LimitError && error.limit !== "time" && this.entrants.length > 1;
      if (isOutOfRoom) this.entrants = this.entrants.filter((other) => other !== entrant);
      else if (error instanceof BudgetExceeded) entrant.shouldSift = budget >= SIFTING_BUDGET;
      else throw error;
      return undefined;
    } finally {
      this.steps += space.bdd.steps - before.steps;
      entrant.progress += space.images - before.images;
      this.images += space.images - before.images;
      this.peakNodes = Math.max(this.peakNodes, space.bdd.peakNodeCount);
    }
  }

  /** The entrants share the memory limit. One that runs into it leaves the race, unless it is the last. */
  private contextFor(entrant: Entrant): Context {
    const ensureMemory = (bytes: number, what: string): void => {
      const others = this.entrants.reduce((sum, other) => sum + (other === entrant ? 0 : other.bytes), 0);
      this.context.ensureMemory(bytes + others, what);
      entrant.bytes = bytes;
    };
    return { ...this.context, ensureMemory };
  }
}
