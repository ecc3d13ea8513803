import type { FaultTree } from "../../model/tree.ts";
import type { State } from "../state.ts";
import { FAILED, statusOf } from "../state.ts";
import type { Stepper } from "../stepper.ts";
import { CoralMachine, type Step } from "./machine.ts";
import { CoralDontCare } from "./reductions.ts";
import { structureOf } from "./structure.ts";

/** The semantics coral for cuts and simulation. A toss and its outcome are one move here. */
export class CoralStepper implements Stepper<Step> {
  private readonly machine: CoralMachine;

  constructor(tree: FaultTree<number>) {
    this.machine = new CoralMachine(structureOf(tree));
  }

  initialState(): State {
    return this.machine.initialState();
  }

  choices(state: State): readonly (readonly Step[])[] {
    return this.machine
      .dueSteps(state)
      .map((step) => (step.kind === "toss" ? this.machine.sidesOf(step.detail) : [step]));
  }

  race(state: State, into: Step[]): number {
    const racing = this.machine.timedSteps(state);
    for (let i = 0; i < racing.length; i++) into[i] = racing[i];
    return racing.length;
  }

  apply(state: State, step: Step): void {
    this.machine.apply(state, step);
  }

  hasFailed(state: State, element: number): boolean {
    return statusOf(state, element) === FAILED;
  }

  isActive(state: State, element: number): boolean {
    return this.machine.isActive(state, element);
  }

  elementOf({ element }: Step): number {
    return element;
  }

  isFailure({ kind }: Step): boolean {
    return kind === "fail" || kind === "signal";
  }

  isOwnFailure({ kind, detail }: Step): boolean {
    return kind === "fail" || (kind === "heads" && this.machine.structure.coins[detail].trigger === undefined);
  }

  focusOn(elements: readonly number[]): (state: State) => void {
    const dontCare = new CoralDontCare(this.machine, elements);
    return (state) => dontCare.forget(state);
  }
}
