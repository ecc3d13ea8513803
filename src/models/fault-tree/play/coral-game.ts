import type { FaultTree } from "../model/tree.ts";
import { type Goal, goalHolds } from "../query/goal.ts";
import { agingOf, END } from "../semantics/aging.ts";
import { CoralMachine, type Step } from "../semantics/coral/machine.ts";
import { structureOf } from "../semantics/coral/structure.ts";
import { FAILED, read, SAFE, type State, statusOf, UP } from "../semantics/state.ts";
import type { ElementState, PlayMove } from "./play.ts";

/** A move of the player. A `claim` names the spare as its element, and the gate as its link. */
export interface CoralMove extends Omit<PlayMove, "kind"> {
  readonly kind: PlayMove["kind"] | "signal" | "claim";
}

export interface CoralOption {
  readonly move: CoralMove;
  readonly step: Step;
}

/** The machine of a tree under coral, with its steps by name. */
export class CoralGame {
  readonly tree: FaultTree<number>;
  readonly machine: CoralMachine;
  readonly goal: Goal;

  constructor(tree: FaultTree<number>, goal: Goal) {
    this.tree = tree;
    this.machine = new CoralMachine(structureOf(tree));
    this.goal = goal;
  }

  holds(state: State): boolean {
    return goalHolds(this.goal, (element) => statusOf(state, element) === FAILED);
  }

  nameOf(element: number): string {
    return this.tree.elements[element].name;
  }

  /** What is due; or else what can happen as time passes. */
  options(state: State): CoralOption[] {
    const due = this.machine.dueSteps(state).flatMap((step) => this.dueOptions(step));
    if (due.length > 0) return due;
    const timed = this.machine.timedSteps(state).map((step): CoralOption => {
      const move = { element: this.nameOf(step.element), rate: step.weight };
      return {
        step,
        move: step.kind === "age" ? { kind: "age", ...move, phase: step.detail + 1 } : { kind: "fail", ...move },
      };
    });
    const ending = new Set(timed.flatMap(({ step }) => (step.kind === "fail" ? step.element : [])));
    const sudden = this.ageing(state).filter((event) => !ending.has(event) && this.machine.mayFail(state, event));
    return [...timed, ...sudden.map((event) => this.suddenFailure(event))].sort(
      (a, b) => a.step.element - b.step.element,
    );
  }

  /** The events that are up and on their way to failure. */
  ageing(state: State): number[] {
    return this.tree.elements.flatMap((event, index) => {
      if (event.role !== "event" || statusOf(state, index) !== UP) return [];
      const isActive = this.machine.isActive(state, index);
      const { active, dormant } = this.machine.structure.agings[index];
      const hasSteps = (isActive ? active : dormant)[read(state, this.machine.layout.detail[index])].length > 0;
      return hasSteps || (!agingOf(event) && (isActive || event.dormancy)) ? index : [];
    });
  }

  after(state: State, { step }: CoralOption): State {
    const next = state.slice();
    this.machine.apply(next, step);
    return next;
  }

  /** The initial state, and that after each step, up to the first step that is not possible. */
  follow(steps: readonly CoralMove[]): State[] {
    const states = [this.machine.initialState()];
    for (const { kind, element, link, phase } of steps) {
      const state = states[states.length - 1];
      const option = this.options(state).find(
        ({ move }) => move.kind === kind && move.element === element && move.link === link && move.phase === phase,
      );
      if (!option) break;
      states.push(this.after(state, option));
    }
    return states;
  }

  stateOf(state: State, element: number): ElementState {
    const { machine } = this;
    const active = machine.isActive(state, element);
    if (statusOf(state, element) === FAILED) return { status: "failed", active };
    const { triggers, coins } = machine.structure.ties[element];
    const isFailsafe = machine.isFailsafe(state, element) && triggers.length + coins.length === 0;
    const status = statusOf(state, element) === SAFE ? "inhibited" : isFailsafe ? "failsafe" : "up";
    const detail = read(state, machine.layout.detail[element]);
    if (machine.kindOf(element) === "spare")
      return { status, active, uses: this.nameOf(machine.inputsOf(element)[detail]) };
    const phases = machine.structure.agings[element][active ? "active" : "dormant"].length;
    return phases > 1 ? { status, active, phase: detail + 1, phases } : { status, active };
  }

  private dueOptions(step: Step): CoralOption[] {
    const name = this.nameOf(step.element);
    if (step.kind === "signal") return [{ step, move: { kind: "signal", element: name, probability: 1 } }];
    if (step.kind === "claim") {
      const spare = this.nameOf(this.machine.inputsOf(step.element)[step.detail]);
      return [{ step, move: { kind: "claim", element: spare, link: name, probability: 1 } }];
    }
    return this.machine.sidesOf(step.detail).map((side) => ({
      step: side,
      move: { kind: side.kind === "heads" ? "force" : "spend", element: name, link: name, probability: side.weight },
    }));
  }

  /** The user may end a lifetime from an early phase, and one that has no rate. */
  private suddenFailure(event: number): CoralOption {
    const element = this.tree.elements[event];
    const rate = element.role === "event" && agingOf(element) ? { rate: 0 } : {};
    const step: Step = { index: -1, kind: "fail", element: event, detail: END, weight: 0 };
    return { step, move: { kind: "fail", element: element.name, ...rate } };
  }
}
