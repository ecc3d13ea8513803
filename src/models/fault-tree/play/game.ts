import type { FaultTree } from "../model/tree.ts";
import { type Goal, goalHolds } from "../query/goal.ts";
import { needsClock } from "../semantics/create-stepper.ts";
import type { State } from "../semantics/state.ts";
import type { Move, MoveKind, Obstacle, Stepper } from "../semantics/stepper.ts";

/** What the player does. It goes by names, so a list of steps outlives an edit. */
export interface PlayStep {
  /** Here `fail` ends an event's lifetime from any phase. */
  readonly kind: MoveKind;
  /** The event or gate; the spare of a `claim`; or the `pdep` whose one coin serves several dependents. */
  readonly element: string;
  /** Of `force` and `spend`: the dependency, or the `prob` event itself. Of `claim`: the gate. */
  readonly link?: string;
  /** Of `age`: the phase that it leads to, from 1. */
  readonly phase?: number;
}

export interface PlayMove extends PlayStep {
  /** Of a timed move. It is 0 for `fail` from an early phase, and absent for a lifetime that has no rate. */
  readonly rate?: number;
  /** Of a move that takes no time: that of this outcome. */
  readonly probability?: number;
}

/** A move of the stepper, and what the player calls it. */
export interface Option {
  readonly move: PlayMove;
  readonly action: Move;
}

export interface Options {
  readonly allowed: Option[];
  readonly forbidden: (Option & { readonly obstacle: Obstacle })[];
  readonly isInstant: boolean;
}

/** A stepper with its moves by name, and a goal. */
export class Game {
  readonly tree: FaultTree<number>;
  readonly stepper: Stepper;
  readonly goal: Goal;

  constructor(tree: FaultTree<number>, stepper: Stepper, goal: Goal) {
    this.tree = tree;
    this.stepper = stepper;
    this.goal = goal;
  }

  nameOf(element: number): string {
    return this.tree.elements[element].name;
  }

  holds(state: State): boolean {
    return goalHolds(this.goal, (element) => this.stepper.hasFailed(state, element));
  }

  /** What takes no time comes first: while there is any, nothing else can happen. */
  options(state: State): Options {
    const { stepper } = this;
    const instant = (action: Move): Option => this.named(action, { probability: action.weight });
    const allowed = stepper.choices(state).flat().map(instant);
    const isInstant = allowed.length > 0;
    const forbidden: Options["forbidden"] = [];
    for (const option of [
      ...stepper.waitingMoves(state).map(instant),
      ...(isInstant ? [] : this.timedOptions(state)),
    ]) {
      const obstacle = stepper.obstacleTo(state, option.action);
      if (obstacle) forbidden.push({ ...option, obstacle });
      else allowed.push(option);
    }
    return { allowed, forbidden, isInstant };
  }

  after(state: State, { action }: Option): State {
    const next = state.slice();
    this.stepper.apply(next, action);
    return next;
  }

  /** The initial state, and that after each step, up to the first step that is not possible. */
  follow(steps: readonly PlayStep[]): State[] {
    const states = [this.stepper.initialState()];
    for (const { kind, element, link, phase } of steps) {
      const state = states[states.length - 1];
      const option = this.options(state).allowed.find(
        ({ move }) => move.kind === kind && move.element === element && move.link === link && move.phase === phase,
      );
      if (!option) break;
      states.push(this.after(state, option));
    }
    return states;
  }

  /** The user may also end a lifetime from an early phase. */
  private timedOptions(state: State): Option[] {
    const { stepper } = this;
    return this.tree.elements.flatMap((element, event) => {
      const actions = element.role === "event" ? stepper.timedMovesOf(state, event) : [];
      const isEarly = actions.length > 0 && actions.every(({ kind }) => kind === "age");
      return [...(isEarly ? [stepper.suddenFailure(event)] : []), ...actions].map((action) =>
        this.named(action, needsClock(element) ? {} : { rate: action.weight }),
      );
    });
  }

  private named(action: Move, weight: Pick<PlayMove, "rate" | "probability">): Option {
    const { element, link, phase } = this.stepper.labelOf(action);
    const details = {
      ...(link !== undefined && { link: this.nameOf(link) }),
      ...(phase !== undefined && { phase: phase + 1 }),
    };
    return { action, move: { kind: action.kind, element: this.nameOf(element), ...details, ...weight } };
  }
}
