import { END } from "../aging.ts";
import { FAILED, SAFE, type State, statusOf } from "../state.ts";
import type { Condition, MoveLabel, Obstacle, Stepper } from "../stepper.ts";
import type { CompiledTree } from "./compile.ts";
import { DontCare } from "./dont-care.ts";
import { Machine } from "./machine.ts";
import { NONE } from "./net.ts";
import { type Move, Successors } from "./successors.ts";

const NO_CHOICES: readonly (readonly Move[])[] = [];

export class StormStepper implements Stepper<Move> {
  readonly moves: readonly Move[];
  readonly elements: readonly number[];
  readonly machine: Machine;
  private readonly nodeOf: Int32Array;
  private readonly successors: Successors;
  private readonly enabled: Int32Array;

  constructor({ net, nodeOf }: CompiledTree) {
    this.nodeOf = nodeOf;
    this.machine = new Machine(net);
    this.successors = new Successors(this.machine);
    this.moves = this.successors.moves;
    this.elements = net.map(({ element }) => element).filter((element) => element !== NONE);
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

  conditionOf(state: State, element: number): Condition {
    const { machine } = this;
    const node = this.nodeOf[element];
    const { kind, inputs, aging, inhibitors } = machine.net[node];
    const [active, detail] = [machine.isActive(state, node), machine.detailOf(state, node)];
    const safety = inhibitors.some((inhibitor) => statusOf(state, inhibitor) === FAILED) ? "inhibited" : "failsafe";
    const status = statusOf(state, node) === FAILED ? "failed" : statusOf(state, node) === SAFE ? safety : "up";
    if (kind === "spare") return { status, active, phase: 0, phases: 1, uses: machine.net[inputs[detail]]?.element };
    return { status, active, phase: detail, phases: (active ? aging.active : aging.dormant).length };
  }

  /** The hidden event of a `pdep` belongs to that link. */
  elementOf({ event, dependency }: Move): number {
    const { element } = this.machine.net[event];
    return element === NONE ? this.machine.layout.dependencies[dependency].element : element;
  }

  labelOf(move: Move): MoveLabel {
    const element = this.elementOf(move);
    if (move.dependency !== NONE) return { element, link: this.machine.layout.dependencies[move.dependency].element };
    return move.kind === "age" ? { element, phase: move.to } : { element };
  }

  isFailure({ kind }: Move): boolean {
    return kind === "fail" || kind === "force";
  }

  isOwnFailure({ kind, dependency }: Move): boolean {
    return kind === "fail" || (kind === "force" && this.machine.layout.dependencies[dependency].trigger === NONE);
  }

  timedMovesOf(state: State, event: number): readonly Move[] {
    return this.successors.timedMoves(state, this.nodeOf[event]);
  }

  waitingMoves(state: State): readonly Move[] {
    const { machine, successors } = this;
    return machine.layout.dependencies.flatMap((dependency, index) =>
      machine.isPending(state, dependency) && !successors.mayFail(state, dependency.dependent)
        ? successors.coins[index][0]
        : [],
    );
  }

  obstacleTo(state: State, move: Move): Obstacle | undefined {
    if (!this.isFailure(move) || this.successors.mayFail(state, move.event)) return undefined;
    const { net, brokenRule, blocked, blocker } = this.machine;
    return { rule: brokenRule, blocked: net[blocked].element, blocker: net[blocker].element };
  }

  suddenFailure(element: number): Move {
    const event = this.nodeOf[element];
    return { index: NONE, kind: "fail", event, weight: 0, dormant: false, from: 0, to: END, dependency: NONE };
  }

  focusOn(elements: readonly number[]): (state: State) => void {
    const dontCare = new DontCare(
      this.machine,
      elements.map((element) => this.nodeOf[element]),
    );
    return (state) => dontCare.forget(state);
  }
}
