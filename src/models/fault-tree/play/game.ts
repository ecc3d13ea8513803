import type { FaultTree } from "../model/tree.ts";
import type { Goal } from "../query/goal.ts";
import { agingOf } from "../semantics/aging.ts";
import { FAILED, type State, statusOf, UP } from "../semantics/state.ts";
import { addGoal, compileTree } from "../semantics/storm/compile.ts";
import { Machine } from "../semantics/storm/machine.ts";
import { NONE } from "../semantics/storm/net.ts";
import { type Move, Successors } from "../semantics/storm/successors.ts";

/** What the player does. It goes by names, so a list of steps outlives an edit. */
export interface PlayStep {
  /** `fail` ends an event's lifetime from any phase. `force` and `spend` are the two sides of a dependency's coin. */
  readonly kind: "fail" | "age" | "repair" | "force" | "spend";
  /** The event. For the one coin of a `pdep` with several dependents, that `pdep`. */
  readonly element: string;
  /** Of `force` and `spend`: the dependency, or the `prob` event itself. */
  readonly link?: string;
  /** Of `age`: the phase that it leads to, from 1. */
  readonly phase?: number;
}

export interface PlayMove extends PlayStep {
  /** Of a timed move. It is 0 for `fail` from an early phase, and absent for a lifetime that has no rate. */
  readonly rate?: number;
  /** Of this side of the coin. */
  readonly probability?: number;
}

/** A move that is on offer unless a restriction forbids it. */
export interface Option {
  readonly move: PlayMove;
  readonly action: Move;
}

/** A tree's machine, with its moves by name. */
export class Game {
  readonly tree: FaultTree<number>;
  readonly nodeOf: Int32Array;
  /** The node that is failed while the goal holds. */
  readonly goal: number;
  readonly machine: Machine;
  readonly successors: Successors;

  constructor(tree: FaultTree<number>, goal: Goal) {
    const { net, nodeOf } = compileTree(tree);
    this.goal = addGoal({ net, nodeOf }, goal);
    this.tree = tree;
    this.nodeOf = nodeOf;
    this.machine = new Machine(net);
    this.successors = new Successors(this.machine);
  }

  nameOf(node: number): string {
    const { element, causes } = this.machine.net[node];
    return this.tree.elements[element === NONE ? causes[0].element : element].name;
  }

  /** Dependencies that are enabled come first: while there are any, nothing else can happen. */
  options(state: State): { allowed: Option[]; forbidden: Option[] } {
    const isAllowed = ({ action }: Option): boolean =>
      action.kind === "age" || action.kind === "repair" || this.successors.mayFail(state, action.event);
    const pending = this.pendingOptions(state);
    const all = pending.some(isAllowed) ? pending : [...pending, ...this.timedOptions(state)];
    return {
      allowed: all.filter(isAllowed),
      forbidden: all.filter((option) => option.action.kind !== "spend" && !isAllowed(option)),
    };
  }

  after(state: State, { action }: Option): State {
    const next = state.slice();
    this.successors.apply(next, action);
    return next;
  }

  /** The initial state, and that after each step, up to the first step that is not possible. */
  follow(steps: readonly PlayStep[]): State[] {
    const states = [this.machine.initialState()];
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

  hasFailed(state: State, element: number): boolean {
    return statusOf(state, this.nodeOf[element]) === FAILED;
  }

  private pendingOptions(state: State): Option[] {
    return this.machine.layout.dependencies.flatMap((dependency, index) => {
      if (!this.machine.isPending(state, dependency)) return [];
      const names = { element: this.nameOf(dependency.dependent), link: this.tree.elements[dependency.element].name };
      return this.successors.coins[index].map((action) => {
        return { action, move: { kind: action.kind, ...names, probability: action.weight } };
      });
    });
  }

  private timedOptions(state: State): Option[] {
    return this.tree.elements.flatMap((element, index): Option[] => {
      if (element.role !== "event") return [];
      const event = this.nodeOf[index];
      const actions = this.successors.timedMoves(state, event);
      const options = actions.map((action): Option => {
        const phase = action.kind === "age" ? { phase: action.to + 1 } : {};
        return { action, move: { kind: action.kind, element: element.name, rate: action.weight, ...phase } };
      });
      if (statusOf(state, event) !== UP || actions.some(({ kind }) => kind === "fail")) return options;
      const isFrozen = element.dormancy === 0 && !this.machine.isActive(state, event);
      if (actions.length === 0 && (isFrozen || agingOf(element))) return options;
      const action: Move = {
        index: NONE,
        kind: "fail",
        event,
        weight: 0,
        dormant: false,
        from: 0,
        to: 0,
        dependency: NONE,
      };
      return [
        { action, move: { kind: "fail", element: element.name, ...(actions.length > 0 && { rate: 0 }) } },
        ...options,
      ];
    });
  }
}
