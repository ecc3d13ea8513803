import { type Bdd, FALSE, not } from "../../../core/bdd/manager.ts";
import type { State } from "../model.ts";
import type { Vector } from "./circuits.ts";
import { CURRENT, NEXT } from "./encoding.ts";
import { buildMoves, type Move } from "./moves.ts";
import { backwardStages, type ForwardPlan, forwardStages, type Stage } from "./schedule.ts";
import type { Space } from "./space.ts";

export interface PlannedMove extends Move, ForwardPlan {
  /** Where the guard can be above 0, judged by the locations and the control attributes alone. */
  readonly mayFire: Bdd;
  readonly backward: readonly Stage[];
}

/** The steps with R at or above some level. It remembers its images, so that interrupted work is quick to redo. */
export interface Cut {
  readonly guards: readonly Bdd[];
  readonly successors: Map<Bdd, Bdd>;
  readonly predecessors: Map<Bdd, Bdd>;
}

const FEW_MOVES = 4;

/** Steps forwards and backwards, on sets and on vectors. */
export class Images {
  private readonly space: Space;
  private readonly moves: readonly PlannedMove[];
  private readonly cuts = new Map<string, Cut>();
  private readonly cutAtLevel = new Map<number, Cut>();
  private readonly data: readonly number[];

  constructor(space: Space) {
    this.space = space;
    const entries = space.variablesOf.map((_, entry) => entry);
    const dataEntries = entries.filter((entry) => entry > 0 && !space.roles.control.has(entry - 1));
    this.data = space.variables(dataEntries, CURRENT);
    this.moves = buildMoves(space).map((move) => this.plan(move));
    space.hold(() => this.roots());
  }

  cut(level: number): Cut {
    const known = this.cutAtLevel.get(level);
    if (known) return known;
    const guards = this.moves.map(({ guard }) => this.space.circuits.atLeast(guard, level));
    const cut = this.cuts.get(guards.join()) ?? { guards, successors: new Map(), predecessors: new Map() };
    this.cuts.set(guards.join(), cut);
    this.cutAtLevel.set(level, cut);
    return cut;
  }

  /** Drops the remembered predecessors, which only one search needs. */
  forget(): void {
    for (const cut of this.cuts.values()) cut.predecessors.clear();
  }

  deadEnds(): Bdd {
    const { bdd } = this.space;
    const anyGuard = this.cut(1).guards.reduce((any, guard) => bdd.or(any, guard), FALSE);
    return not(bdd.exists(anyGuard, this.nextLocation()));
  }

  /** The moves in groups, each of which a least fixpoint may apply to the result of the one before. See `spread`. */
  batches(): (readonly PlannedMove[])[] {
    return this.moves.length <= FEW_MOVES ? [this.moves] : this.moves.map((move) => [move]);
  }

  /** `EX(f)`: the maximum over the moves of the guard and of f after the updates. */
  existsNext(f: Vector, moves = this.moves): Vector {
    const { space } = this;
    const { circuits } = space;
    space.countImage();
    let result = circuits.crisp(FALSE);
    const before = new Map<Bdd, Bdd>();
    const roots = (): Bdd[] => [...f, ...result, ...before.values()];
    for (const move of moves) {
      before.clear();
      for (const bit of new Set(f))
        before.set(
          bit,
          space.holding(roots, () => this.substitute(bit, move)),
        );
      const guarded = circuits.min(
        move.guard,
        f.map((bit) => before.get(bit) as Bdd),
      );
      result = circuits.max(result, circuits.maximize(guarded, this.nextLocation()));
    }
    return result;
  }

  predecessors(set: Bdd, cut: Cut): Bdd {
    return this.unite(set, cut.predecessors, (move, index) =>
      this.space.bdd.andExists(this.substitute(set, move), cut.guards[index], this.nextLocation()),
    );
  }

  successors(set: Bdd, cut: Cut): Bdd {
    return this.unite(set, cut.successors, (move, index) => this.after(set, move, cut.guards[index]));
  }

  /**
   * The successors of the set, and perhaps more that it leads to. With many moves, each also starts from what the
   * moves before it found: the breadth-first rings of interleaved processes are far larger than their union.
   */
  spread(set: Bdd): Bdd {
    const cut = this.cut(1);
    if (this.moves.length <= FEW_MOVES) return this.successors(set, cut);
    const { space } = this;
    space.countImage();
    return this.moves.reduce((found, move, index) => {
      const more = space.holding(
        () => [found],
        () => this.after(found, move, cut.guards[index]),
      );
      return space.bdd.or(found, more);
    }, set);
  }

  /** The same, when only the location and the control attributes are tracked. */
  spreadControl(set: Bdd): Bdd {
    const { bdd, roles } = this.space;
    return this.moves.reduce((found, { mayFire, parts, toCurrent }) => {
      const tracked = parts.filter((part) => roles.control.has(part.attribute));
      const steps = tracked.reduce((all, part) => bdd.and(all, part.relation), mayFire);
      const old = this.space.variables([0, ...tracked.map((part) => 1 + part.attribute)], CURRENT);
      return bdd.or(found, bdd.rename(bdd.andExists(found, steps, bdd.cube(old)), toCurrent));
    }, set);
  }

  /** A state in the set with a step to `state`. There must be one. Each update is pinned to its known result. */
  predecessorIn(set: Bdd, state: State, cut: Cut): State {
    const { space } = this;
    const { bdd, circuits } = space;
    for (const [index, { parts }] of this.moves.entries()) {
      const guard = bdd.andExists(cut.guards[index], space.at(state[0], NEXT), this.nextLocation());
      const assigned = space.variables([0, ...parts.map((part) => 1 + part.attribute)], CURRENT);
      let found =
        guard === FALSE ? FALSE : bdd.and(set, bdd.and(guard, bdd.exists(space.only(state), bdd.cube(assigned))));
      for (const { attribute, value } of parts) {
        if (found !== FALSE) found = bdd.and(found, circuits.equal(value, circuits.constant(state[1 + attribute])));
      }
      if (found !== FALSE) return space.pick(found);
    }
    throw new Error("a state of a symbolic trace has no predecessor");
  }

  private nextLocation(): Bdd {
    return this.space.bdd.cube(this.space.variables([0], NEXT));
  }

  private unite(set: Bdd, memo: Map<Bdd, Bdd>, image: (move: PlannedMove, index: number) => Bdd): Bdd {
    const { space } = this;
    const known = set === FALSE ? FALSE : memo.get(set);
    if (known !== undefined) return known;
    space.countImage();
    let result = FALSE;
    const roots = (): Bdd[] => [set, result];
    for (const [index, move] of this.moves.entries()) {
      result = space.bdd.or(
        space.holding(roots, () => image(move, index)),
        result,
      );
    }
    memo.set(set, result);
    return result;
  }

  private after(set: Bdd, move: PlannedMove, guard: Bdd): Bdd {
    const { bdd } = this.space;
    const leaving = bdd.andExists(set, guard, bdd.cube(move.unread));
    return bdd.rename(this.runStages(leaving, move.forward), move.toCurrent);
  }

  /** `f` after the move's updates, over the current state and the next location. */
  private substitute(f: Bdd, move: PlannedMove): Bdd {
    const { bdd } = this.space;
    const renamed = bdd.and(bdd.rename(bdd.and(f, move.targets), move.toNext), move.mayFire);
    if (renamed === FALSE) return FALSE;
    const support = bdd.support(renamed);
    const needed = move.backward.filter(({ variables }) => variables.some((variable) => support.has(variable)));
    return this.runStages(renamed, needed);
  }

  private runStages(start: Bdd, stages: readonly Stage[]): Bdd {
    const { space } = this;
    return stages.reduce((f, { relation, variables }) => {
      space.tidy(f);
      return f === FALSE ? f : space.bdd.andExists(f, relation, space.bdd.cube(variables));
    }, start);
  }

  private plan(move: Move): PlannedMove {
    const { bdd, circuits } = this.space;
    const mayFire = bdd.exists(circuits.atLeast(move.guard, 1), bdd.cube(this.data));
    return { ...move, mayFire, backward: backwardStages(move, this.space), ...forwardStages(move, this.space) };
  }

  private *roots(): Iterable<Bdd> {
    for (const move of this.moves) yield move.mayFire;
    for (const { guards, successors, predecessors } of this.cuts.values()) {
      yield* guards;
      for (const pair of [...successors, ...predecessors]) yield* pair;
    }
  }
}
