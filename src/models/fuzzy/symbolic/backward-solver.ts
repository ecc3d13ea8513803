import { type Bdd, FALSE, not, TRUE } from "../../../core/bdd/manager.ts";
import type { State } from "../model.ts";
import { nothingInitial, type Solver, type Span } from "../solver.ts";
import type { Stepper } from "../stepper.ts";
import type { Term } from "../terms.ts";
import { sameVector, type Vector } from "./circuits.ts";
import { CURRENT } from "./encoding.ts";
import { Images, type PlannedMove } from "./images.ts";
import type { Space } from "./space.ts";

/** A counter that runs longer than this is taken to reach every value: a larger universe is slower, but never wrong. */
const MAX_CONTROL_ROUNDS = 1100;

/**
 * The method of Ebrahimi, Sotudeh and Movaghar: fixpoints of `EX` on vectors of BDDs, kept within a universe of states.
 * A budget may interrupt any method. The iterates are kept, so that calling it again goes on where it stopped.
 */
export class BackwardSolver implements Solver {
  protected readonly space: Space;
  protected readonly images: Images;
  /** The states with an initial degree above 0. */
  protected readonly initial: Bdd;
  private readonly stepper: Stepper;
  /** For an EX, its operand after 0, 1, ... steps. For a fixpoint in progress, its latest iterate. */
  private readonly iterates = new Map<Term, Vector[]>();
  private readonly closure = { reached: FALSE, frontier: FALSE };
  private controlRounds = 0;

  constructor(space: Space, stepper: Stepper) {
    this.space = space;
    this.stepper = stepper;
    this.initial = space.circuits.atLeast(space.vector(space.model.terms.make("initial", [])), 1);
    if (this.initial === FALSE) throw nothingInitial(space.model);
    this.images = new Images(space);
    space.hold(() => [this.initial, ...Object.values(this.closure), ...[...this.iterates.values()].flat(2)]);
  }

  highest(term: Term): number {
    const universe = this.universe();
    return this.space.circuits.highest(this.vector(term), universe);
  }

  holds(term: Term, state: State, level: number): boolean {
    return this.valueIn(this.vector(term), state) >= level;
  }

  pick(term: Term, level: number): State {
    const universe = this.universe();
    return this.space.pick(this.space.bdd.and(this.cutOf(term, level), universe));
  }

  countedPath(start: State, goal: Term, level: number): State[] {
    this.vector(goal);
    const layers = this.iterates.get(goal) as Vector[];
    return this.walk(start, goal.value, level, (state, left) => {
      return this.valueIn(layers[Math.min(left, layers.length - 1)], state) >= level;
    });
  }

  shortestPath(from: State | Term, goal: Term, level: number): State[] {
    this.universe();
    for (const term of from instanceof Int32Array ? goal.operands : [from, ...goal.operands]) this.vector(term);
    const [through, target] = goal.operands.map((operand) => this.cutOf(operand, level));
    return this.pathBetween(this.startSet(from, level), through, target, level) as State[];
  }

  spans(term: Term): (Span | undefined)[] {
    const { space } = this;
    const { bdd, circuits, model } = space;
    const universe = this.universe();
    const [degree, opposite] = [term, model.terms.not(term)].map((entry) => this.vector(entry));
    return model.locations.map((_, location) => {
      const here = bdd.and(universe, space.at(location, CURRENT));
      if (here === FALSE) return undefined;
      return { least: model.terms.one - circuits.highest(opposite, here), most: circuits.highest(degree, here) };
    });
  }

  reachableDeadEnd(): State | undefined {
    if (this.images.deadEnds() === FALSE) return undefined;
    this.universe();
    return this.pathBetween(this.initial, TRUE, this.images.deadEnds(), 1)?.at(-1);
  }

  /** Here, the states whose location and control attributes can be reached when all other attributes are ignored. */
  protected universe(): Bdd {
    const { space } = this;
    const { bdd, model, roles } = space;
    const start = (): Bdd => {
      const locations = model.initials.reduce((set, { location }) => bdd.or(set, space.at(location, CURRENT)), FALSE);
      return bdd.and(
        locations,
        space.started((attribute) => roles.control.has(attribute)),
      );
    };
    return this.closeUnder(start, (set) => {
      space.tidy();
      return ++this.controlRounds > MAX_CONTROL_ROUNDS ? TRUE : this.images.spreadControl(set);
    });
  }

  /** It is computed once. */
  protected closeUnder(start: () => Bdd, successors: (set: Bdd) => Bdd): Bdd {
    const { closure } = this;
    const { bdd } = this.space;
    if (closure.reached === FALSE) closure.reached = closure.frontier = start();
    while (closure.frontier !== FALSE) {
      const frontier = bdd.and(successors(closure.frontier), not(closure.reached));
      Object.assign(closure, { reached: bdd.or(closure.reached, frontier), frontier });
    }
    return closure.reached;
  }

  protected vector(term: Term): Vector {
    return this.space.vector(term, (next) => {
      if (next.operator === "EX") return this.afterSteps(next);
      return next.operator === "EU" ? this.until(next) : this.globally(next);
    });
  }

  protected cutOf(term: Term, level: number): Bdd {
    return this.space.circuits.atLeast(this.vector(term), level);
  }

  protected startSet(from: State | Term, level: number): Bdd {
    return from instanceof Int32Array ? this.space.only(from) : this.cutOf(from, level);
  }

  private valueIn(vector: Vector, state: State): number {
    return vector.reduce((value, bit, i) => (this.space.contains(bit, state) ? value + 2 ** i : value), 0);
  }

  private inUniverse(term: Term): Vector {
    const universe = this.universe();
    return this.space.circuits.within(this.vector(term), universe);
  }

  private iteratesOf(term: Term, first: Term): Vector[] {
    if (!this.iterates.has(term)) this.iterates.set(term, [this.inUniverse(first)]);
    return this.iterates.get(term) as Vector[];
  }

  private existsNext(f: Vector, moves?: readonly PlannedMove[]): Vector {
    return this.space.circuits.within(this.images.existsNext(f, moves), this.universe());
  }

  private afterSteps(term: Term): Vector {
    const layers = this.iteratesOf(term, term.operands[0]);
    while (layers.length <= term.value) {
      const next = this.existsNext(layers[layers.length - 1]);
      if (sameVector(next, layers[layers.length - 1])) break;
      layers.push(next);
    }
    return layers[layers.length - 1];
  }

  private until(term: Term): Vector {
    const { circuits } = this.space;
    const [f, g] = term.operands;
    const latest = this.iteratesOf(term, g);
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const moves of this.images.batches()) {
        const step = this.existsNext(latest[0], moves);
        const next = circuits.max(latest[0], circuits.min(this.vector(f), step));
        hasGrown ||= !sameVector(next, latest[0]);
        latest[0] = next;
      }
    }
    return latest[0];
  }

  private globally(term: Term): Vector {
    const latest = this.iteratesOf(term, term.operands[0]);
    for (;;) {
      const next = this.space.circuits.min(latest[0], this.existsNext(latest[0]));
      if (sameVector(next, latest[0])) return next;
      latest[0] = next;
    }
  }

  /** Grows rings around the target until one meets the starts, and then walks down them. */
  private pathBetween(starts: Bdd, through: Bdd, target: Bdd, level: number): State[] | undefined {
    const { space, images } = this;
    const { bdd } = space;
    const allowed = bdd.and(through, this.universe());
    const rings = [bdd.and(target, this.universe())];
    const roots = (): Bdd[] => [starts, allowed, ...rings];
    while (bdd.and(rings[rings.length - 1], starts) === FALSE) {
      const last = rings[rings.length - 1];
      const before = space.holding(roots, () => images.predecessors(last, images.cut(level)));
      const next = bdd.or(last, bdd.and(allowed, before));
      if (next === last) return undefined;
      rings.push(next);
    }
    const start = space.pick(bdd.and(rings[rings.length - 1], starts));
    images.forget();
    return this.walk(start, rings.length - 1, level, (state, left) => space.contains(rings[left], state));
  }

  private walk(start: State, steps: number, level: number, fits: (state: State, left: number) => boolean): State[] {
    const path = [start];
    for (let left = steps - 1; left >= 0; left--) {
      if (left % 1024 === 0) this.space.context.checkpoint();
      path.push(this.stepper.successors(path[path.length - 1], level).find((state) => fits(state, left)) as State);
    }
    return path;
  }
}
