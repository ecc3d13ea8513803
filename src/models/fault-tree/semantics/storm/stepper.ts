import type { FaultTree } from "../../model/tree.ts";
import type { State } from "../state.ts";
import { FAILED, statusOf } from "../state.ts";
import type { Stepper } from "../stepper.ts";
import { compileTree } from "./compile.ts";
import { DontCare } from "./dont-care.ts";
import { Machine } from "./machine.ts";
import { NONE } from "./net.ts";
import { type Move, Successors } from "./successors.ts";

const NO_CHOICES: readonly (readonly Move[])[] = [];

export class StormStepper implements Stepper<Move> {
  private readonly nodeOf: Int32Array;
  private readonly machine: Machine;
  private readonly successors: Successors;
  private readonly enabled: Int32Array;

  constructor(tree: FaultTree<number>) {
    const { net, nodeOf } = compileTree(tree);
    this.nodeOf = nodeOf;
    this.machine = new Machine(net);
    this.successors = new Successors(this.machine);
    this.enabled = new Int32Array(this.successors.coins.length);
  }

  initialState(): State {
    return this.machine.initialState();
  }

  choices(state: State): readonly (readonly Move[])[] {
    const { successors, enabled } = this;
    const count = successors.enabledDependencies(state, enabled);
    if (count === 0) return NO_CHOICES;
    const choices: (readonly Move[])[] = [];
    for (let i = 0; i < count; i++) choices.push(successors.coins[enabled[i]]);
    return choices;
  }

  race(state: State, into: Move[]): number {
    const { successors } = this;
    let count = 0;
    for (const event of successors.events) {
      for (const move of successors.timedMoves(state, event)) {
        if (move.kind !== "fail" || successors.mayFail(state, event)) into[count++] = move;
      }
    }
    return count;
  }

  apply(state: State, move: Move): void {
    this.successors.apply(state, move);
  }

  hasFailed(state: State, element: number): boolean {
    return statusOf(state, this.nodeOf[element]) === FAILED;
  }

  isActive(state: State, element: number): boolean {
    return this.machine.isActive(state, this.nodeOf[element]);
  }

  /** The hidden event of a `pdep` belongs to that link. */
  elementOf({ event, dependency }: Move): number {
    const { element } = this.machine.net[event];
    return element === NONE ? this.machine.layout.dependencies[dependency].element : element;
  }

  isFailure({ kind }: Move): boolean {
    return kind === "fail" || kind === "force";
  }

  isOwnFailure({ kind, dependency }: Move): boolean {
    return kind === "fail" || (kind === "force" && this.machine.layout.dependencies[dependency].trigger === NONE);
  }

  focusOn(elements: readonly number[]): (state: State) => void {
    const dontCare = new DontCare(
      this.machine,
      elements.map((element) => this.nodeOf[element]),
    );
    return (state) => dontCare.forget(state);
  }
}
