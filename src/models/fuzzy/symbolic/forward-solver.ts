import { type Bdd, FALSE, not } from "../../../core/bdd/manager.ts";
import type { State } from "../model.ts";
import type { Stepper } from "../stepper.ts";
import type { Term } from "../terms.ts";
import { asJunction } from "../trace/goal.ts";
import { BackwardSolver } from "./backward-solver.ts";
import type { Space } from "./space.ts";

/** The search follows a formula as a tree, whereas the fixpoints compute a shared part once. */
const MAX_SEARCHED_SIZE = 400;

/**
 * Asks whether a goal reaches a level by searching forwards from the states where it matters, after Iwashita, Nakata
 * and Hirose, "CTL model checking based on forward state traversal". It never looks at an unreachable state, and stops
 * at the first success. What cannot be searched for (an A operator, EG, arithmetic on temporal formulas) is left to the
 * fixpoints, within the reachable states.
 */
export class ForwardSolver extends BackwardSolver {
  /** By goal and level: states in which the goal is known to be below the level. */
  private readonly refuted = new Map<string, Bdd>();
  private readonly searchable = new Map<Term, boolean>();

  constructor(space: Space, stepper: Stepper) {
    super(space, stepper);
    space.hold(() => this.refuted.values());
  }

  override highest(term: Term): number {
    if (!this.isSearchable(term)) {
      const domain = this.domainOf(term);
      return this.space.circuits.highest(this.vector(term), domain);
    }
    const reaches = (level: number): boolean => this.find(this.domainOf(term), term, level) !== undefined;
    const { one } = this.space.model.terms;
    // Most properties are 0 or 1, so those levels are tried before the bisection.
    if (reaches(one)) return one;
    if (!reaches(1)) return 0;
    let [low, high] = [1, one];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (reaches(middle)) low = middle;
      else high = middle;
    }
    return low;
  }

  override holds(term: Term, state: State, level: number): boolean {
    if (!this.isSearchable(term)) return super.holds(term, state, level);
    return this.find(this.space.only(state), term, level) !== undefined;
  }

  override pick(term: Term, level: number): State {
    return (this.find(this.domainOf(term), term, level) as State[])[0];
  }

  override countedPath(start: State, goal: Term, level: number): State[] {
    return this.isSearchable(goal) ? this.shortestPath(start, goal, level) : super.countedPath(start, goal, level);
  }

  override shortestPath(from: State | Term, goal: Term, level: number): State[] {
    if (!this.isSearchable(goal)) return super.shortestPath(from, goal, level);
    return this.find(this.startSet(from, level), goal, level) as State[];
  }

  override reachableDeadEnd(): State | undefined {
    if (this.images.deadEnds() === FALSE) return undefined;
    const reachable = this.universe();
    const found = this.space.bdd.and(reachable, this.images.deadEnds());
    return found === FALSE ? undefined : this.space.pick(found);
  }

  protected override universe(): Bdd {
    return this.closeUnder(
      () => this.initial,
      (set) => this.images.spread(set),
    );
  }

  /** Whether the term is a conjunction that is 0 in all states but the initial ones, by its first operand. */
  private isInitialOnly(term: Term): boolean {
    return term.operator === "initial" || (term.operator === "and" && this.isInitialOnly(term.operands[0]));
  }

  private domainOf(term: Term): Bdd {
    return this.isInitialOnly(term) ? this.initial : this.universe();
  }

  private isSearchable(goal: Term): boolean {
    if (goal.temporalSize === 0 || goal.temporalSize > MAX_SEARCHED_SIZE) return false;
    if (goal.operator === "EX" || goal.operator === "EU") return true;
    if (!this.searchable.has(goal)) {
      const operands = asJunction(this.space.model.terms, goal)?.operands ?? [];
      this.searchable.set(
        goal,
        operands.some((operand) => this.isSearchable(operand)),
      );
    }
    return this.searchable.get(goal) as boolean;
  }

  /** A path from one of the starts that shows the goal's top operator to be at least `level`, if there is one. */
  private find(starts: Bdd, goal: Term, level: number): State[] | undefined {
    const { space } = this;
    if (starts === FALSE) return undefined;
    if (!this.isSearchable(goal)) {
      const found = this.narrow(starts, goal, level);
      return found === FALSE ? undefined : [space.pick(found)];
    }
    const junction = asJunction(space.model.terms, goal);
    if (!junction) {
      return goal.operator === "EX" ? this.findAfterSteps(starts, goal, level) : this.findUntil(starts, goal, level);
    }
    const [first, second] = junction.operands;
    if (junction.needs === "any") {
      return (
        space.holding(
          () => [starts],
          () => this.find(starts, first, level),
        ) ?? this.find(starts, second, level)
      );
    }
    const [condition, rest] = this.isSearchable(second) ? [first, second] : [second, first];
    return this.find(this.narrow(starts, condition, level), rest, level);
  }

  /** The states of the set in which the term is at least `level`. */
  private narrow(set: Bdd, term: Term, level: number): Bdd {
    const cut = this.space.holding(
      () => [set],
      () => this.cutOf(term, level),
    );
    return this.space.bdd.and(set, cut);
  }

  private findAfterSteps(starts: Bdd, goal: Term, level: number): State[] | undefined {
    const rings = [starts];
    return this.space.holding(
      () => rings,
      () => {
        while (rings.length <= goal.value)
          rings.push(this.images.successors(rings[rings.length - 1], this.images.cut(level)));
        const found = this.find(rings[goal.value], goal.operands[0], level);
        return found && this.walkBack(found[0], rings.slice(0, -1), level);
      },
    );
  }

  /** Breadth first. A search that fails has refuted the goal in all the states that it saw, so none is searched twice. */
  private findUntil(starts: Bdd, goal: Term, level: number): State[] | undefined {
    const { space, images, refuted } = this;
    const { bdd } = space;
    const [through, target] = goal.operands;
    const key = `${goal.id} ${level}`;
    const passed: Bdd[] = [];
    let seen = refuted.get(key) ?? FALSE;
    let ring = bdd.and(starts, not(seen));
    return space.holding(
      () => [seen, ring, ...passed],
      () => {
        while (ring !== FALSE) {
          const found = this.find(ring, target, level);
          if (found) return this.walkBack(found[0], passed, level);
          seen = bdd.or(seen, ring);
          passed.push(this.narrow(ring, through, level));
          ring = bdd.and(images.successors(passed[passed.length - 1], images.cut(level)), not(seen));
        }
        refuted.set(key, seen);
        return undefined;
      },
    );
  }

  private walkBack(end: State, rings: readonly Bdd[], level: number): State[] {
    const path = [end];
    for (const ring of rings.toReversed()) {
      this.space.tidy();
      path.push(this.images.predecessorIn(ring, path[path.length - 1], this.images.cut(level)));
    }
    return path.reverse();
  }
}
