import type { FaultTree } from "../../model/tree.ts";
import { END } from "../aging.ts";
import type { Observation } from "../observation.ts";
import { FAILED, read, SAFE, type State, statusOf } from "../state.ts";
import type { Condition, MoveLabel, Obstacle, Stepper } from "../stepper.ts";
import { CoralMachine, type Step } from "./machine.ts";
import { CoralDontCare, commutingSteps } from "./reductions.ts";
import { structureOf } from "./structure.ts";

export class CoralStepper implements Stepper<Step> {
  readonly moves: readonly Step[];
  readonly elements: readonly number[];
  private readonly machine: CoralMachine;

  constructor(tree: FaultTree<number>) {
    this.machine = new CoralMachine(structureOf(tree));
    this.moves = this.machine.steps;
    this.elements = [...tree.elements.keys()].filter((element) => tree.elements[element].role !== "link");
  }

  initialState(): State {
    return this.machine.initialState();
  }

  choices(state: State): readonly (readonly Step[])[] {
    return this.machine.choices(state);
  }

  race(state: State, into: Step[]): number {
    return this.machine.race(state, into);
  }

  apply(state: State, step: Step): void {
    this.machine.apply(state, step);
  }

  hasFailed(state: State, element: number): boolean {
    return statusOf(state, element) === FAILED;
  }

  conditionOf(state: State, element: number): Condition {
    const { machine } = this;
    const { triggers, coins } = machine.structure.ties[element];
    const [active, detail] = [machine.isActive(state, element), read(state, machine.layout.detail[element])];
    const open = machine.isFailsafe(state, element) && triggers.length + coins.length === 0 ? "failsafe" : "up";
    const status = this.hasFailed(state, element) ? "failed" : statusOf(state, element) === SAFE ? "inhibited" : open;
    const phases = machine.structure.agings[element][active ? "active" : "dormant"].length;
    const uses = machine.kindOf(element) === "spare" ? machine.inputsOf(element)[detail] : undefined;
    return { status, active, phase: phases > 1 ? detail : 0, phases, uses };
  }

  elementOf({ element }: Step): number {
    return element;
  }

  labelOf({ kind, element, detail }: Step): MoveLabel {
    switch (kind) {
      case "fail":
      case "signal":
        return { element };
      case "age":
        return { element, phase: detail };
      case "claim":
        return { element: this.machine.inputsOf(element)[detail], link: element };
      case "force":
      case "spend":
        return { element, link: element };
    }
  }

  isFailure({ kind }: Step): boolean {
    return kind === "fail" || kind === "signal";
  }

  isOwnFailure({ kind, detail }: Step): boolean {
    return kind === "fail" || (kind === "force" && this.machine.structure.coins[detail].trigger === undefined);
  }

  timedMovesOf(state: State, event: number): readonly Step[] {
    return this.machine.timedSteps(state, event);
  }

  /** A signal that a `seq` holds back is not due at all. */
  waitingMoves(): readonly Step[] {
    return [];
  }

  obstacleTo(state: State, step: Step): Obstacle | undefined {
    const { predecessors } = this.machine.structure.ties[step.element];
    const blocker = this.isFailure(step) ? predecessors.find((other) => !this.hasFailed(state, other)) : undefined;
    return blocker === undefined ? undefined : { rule: "seq", blocked: step.element, blocker };
  }

  suddenFailure(element: number): Step {
    return { index: -1, kind: "fail", element, detail: END, weight: 0 };
  }

  commutingMoves(observation: Observation): readonly boolean[] {
    return commutingSteps(this.machine, observation);
  }

  focusOn(elements: readonly number[]): (state: State) => void {
    const dontCare = new CoralDontCare(this.machine, elements);
    return (state) => dontCare.forget(state);
  }
}
