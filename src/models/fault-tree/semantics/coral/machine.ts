import { eventsOf } from "../../model/traits.ts";
import type { Gate } from "../../model/tree.ts";
import { END } from "../aging.ts";
import { FAILED, read, SAFE, type State, setStatus, statusOf, UP, write } from "../state.ts";
import type { Move, MoveKind } from "../stepper.ts";
import { type CoralLayout, HEADS, layOutCoral, TAILS, UNTOSSED } from "./layout.ts";
import type { CoralStructure } from "./structure.ts";

/** One step of a run. `fail` ends a lifetime and signals at once; `force` only makes a coin's dependents due. */
export interface Step extends Move {
  readonly kind: Exclude<MoveKind, "repair">;
  /** The event or gate that acts, or the source of the coin. */
  readonly element: number;
  /** The next phase, the position of the claimed spare in its gate, or the number of the coin. */
  readonly detail: number;
}

/** The outcomes of something that takes no time: the sides of a coin, or else one step. */
type Choice = readonly Step[];

type GateRule = Pick<Gate, "kind" | "inputs" | "threshold">;

const NO_STEPS: readonly Step[] = [];

/** The step relation of the semantics coral, for trees without repair, `not` or `xor`. See docs/fault-trees/compositional.md. */
export class CoralMachine {
  readonly structure: CoralStructure;
  readonly layout: CoralLayout;
  readonly steps: Step[] = [];
  private readonly events: readonly number[];
  private readonly signals: readonly Choice[];
  private readonly forceable: readonly number[];
  /** Only a spare gate has claims, one for each position. */
  private readonly gates: readonly { gate: GateRule; index: number; claims?: readonly Choice[] }[];
  private readonly tosses: readonly Choice[];
  /** For each element, its steps by phase: while active, and while dormant. */
  private readonly aging: readonly (readonly (readonly (readonly Step[])[])[])[];
  private readonly inhibited: readonly number[][];
  /** For each spare, the events whose phase changes when it is claimed. */
  private readonly remapped: readonly number[][];

  constructor(structure: CoralStructure) {
    const { tree, ties, coins, agings } = structure;
    const step = (kind: Step["kind"], element: number, detail = 0, weight = 1): Step => {
      this.steps.push({ index: this.steps.length, kind, element, detail, weight });
      return this.steps[this.steps.length - 1];
    };
    this.structure = structure;
    this.layout = layOutCoral(structure);
    this.events = eventsOf(tree);
    this.signals = tree.elements.map((_, element) => [step("signal", element)]);
    this.forceable = [...ties.keys()].filter((index) => ties[index].triggers.length + ties[index].coins.length > 0);
    this.gates = tree.elements.flatMap((element, index) => {
      if (element.role !== "gate") return [];
      const { kind, inputs, threshold } = element;
      const claims = kind === "spare" ? inputs.map((_, position) => [step("claim", index, position)]) : undefined;
      return [{ gate: { kind, inputs, threshold }, index, claims }];
    });
    this.tosses = coins.map(({ source, probability }, coin) => {
      const sides = [step("force", source, coin, probability), step("spend", source, coin, 1 - probability)];
      return sides.filter(({ weight }) => weight > 0);
    });
    this.aging = agings.map(({ active, dormant }, event) =>
      [active, dormant].map((phases) =>
        phases.map((moves) => moves.map(({ to, rate }) => step(to === END ? "fail" : "age", event, to, rate))),
      ),
    );
    this.inhibited = ties.map(() => []);
    this.remapped = ties.map(() => []);
    for (const [element, { inhibitors, activator }] of ties.entries()) {
      for (const inhibitor of inhibitors) this.inhibited[inhibitor].push(element);
      if (activator !== undefined && agings[element].phaseMap) this.remapped[activator].push(element);
    }
  }

  initialState(): State {
    return new Int32Array(this.layout.width);
  }

  /** The signals, claims and tosses that are due. One is chosen nondeterministically; time passes when none is left. */
  choices(state: State): Choice[] {
    const { coins } = this.structure;
    const due: Choice[] = [];
    for (let coin = 0; coin < coins.length; coin++) {
      const { trigger } = coins[coin];
      if (read(state, this.layout.coins[coin]) !== UNTOSSED) continue;
      if (trigger === undefined || statusOf(state, trigger) === FAILED) due.push(this.tosses[coin]);
    }
    for (const element of this.forceable) {
      if (statusOf(state, element) === UP && this.isForced(state, element)) due.push(this.signals[element]);
    }
    for (const { gate, index, claims } of this.gates) {
      const spare = claims && this.needsSpare(state, gate, index) ? this.freeSpare(state, gate, index) : undefined;
      if (claims && spare !== undefined && spare >= 0 && this.isActive(state, index)) due.push(claims[spare]);
      if (statusOf(state, index) !== UP || !(claims ? spare === -1 : this.isDue(state, gate, index))) continue;
      if (!this.isForced(state, index)) due.push(this.signals[index]);
    }
    return due;
  }

  /** Writes the steps that race while time passes into `into`, and gives their count. */
  race(state: State, into: Step[]): number {
    let count = 0;
    for (const event of this.events) {
      for (const step of this.timedSteps(state, event)) {
        if (step.kind === "age" || this.mayFail(state, event)) into[count++] = step;
      }
    }
    return count;
  }

  /** With those that a `seq` holds back. */
  timedSteps(state: State, event: number): readonly Step[] {
    if (statusOf(state, event) !== UP) return NO_STEPS;
    return this.aging[event][Number(!this.isActive(state, event))][read(state, this.layout.detail[event])];
  }

  apply(state: State, { kind, element, detail }: Step): void {
    const { layout } = this;
    switch (kind) {
      case "fail":
      case "signal":
        this.signal(state, element);
        break;
      case "age":
        write(state, layout.detail[element], detail);
        break;
      case "claim":
        this.claim(state, element, detail);
        break;
      case "force":
      case "spend":
        write(state, layout.coins[detail], kind === "force" ? HEADS : TAILS);
        break;
      default:
        kind satisfies never;
    }
  }

  isActive(state: State, element: number): boolean {
    const { activator } = this.structure.ties[element];
    return activator === undefined || read(state, this.layout.claimed[activator]) === 1;
  }

  /** Whether no `seq` holds the event back. */
  mayFail(state: State, event: number): boolean {
    return this.structure.ties[event].predecessors.every((other) => statusOf(state, other) === FAILED);
  }

  inputsOf(element: number): readonly number[] {
    const found = this.structure.tree.elements[element];
    return found.role === "gate" ? found.inputs : [];
  }

  kindOf(element: number): Gate["kind"] | undefined {
    const found = this.structure.tree.elements[element];
    return found.role === "gate" ? found.kind : undefined;
  }

  /** All listeners hear it at once. */
  private signal(state: State, element: number): void {
    const { tree, ties } = this.structure;
    this.settle(state, element, FAILED);
    for (const other of this.inhibited[element]) if (statusOf(state, other) === UP) this.settle(state, other, SAFE);
    for (const parent of ties[element].parents) {
      const gate = tree.elements[parent];
      if (gate.role !== "gate" || statusOf(state, parent) !== UP) continue;
      if (this.breaksOrder(state, gate)) write(state, this.layout.detail[parent], 1);
    }
  }

  private settle(state: State, element: number, status: number): void {
    setStatus(state, element, status);
    if (this.kindOf(element) !== "spare") write(state, this.layout.detail[element], 0);
  }

  private breaksOrder(state: State, { kind, inputs }: Gate): boolean {
    if (kind === "por") return statusOf(state, inputs[0]) !== FAILED;
    if (kind !== "pand") return false;
    return inputs.some(
      (input, at) => at > 0 && statusOf(state, input) === FAILED && statusOf(state, inputs[at - 1]) !== FAILED,
    );
  }

  private claim(state: State, gate: number, position: number): void {
    const { detail, claimed } = this.layout;
    const spare = this.inputsOf(gate)[position];
    write(state, detail[gate], position);
    write(state, claimed[spare], 1);
    for (const event of this.remapped[spare]) {
      const phase = this.structure.agings[event].phaseMap?.[read(state, detail[event])];
      if (statusOf(state, event) === UP) write(state, detail[event], phase ?? 0);
    }
  }

  private isForced(state: State, element: number): boolean {
    const { triggers, coins } = this.structure.ties[element];
    let isTriggered = false;
    for (const trigger of triggers) isTriggered ||= statusOf(state, trigger) === FAILED;
    for (const coin of coins) isTriggered ||= read(state, this.layout.coins[coin]) === HEADS;
    return isTriggered && this.mayFail(state, element);
  }

  private isDue(state: State, { kind, inputs, threshold = 1 }: GateRule, index: number): boolean {
    let failed = 0;
    for (const input of inputs) if (statusOf(state, input) === FAILED) failed++;
    switch (kind) {
      case "and":
        return failed === inputs.length;
      case "or":
        return failed > 0;
      case "vote":
        return failed >= threshold;
      case "pand":
        return failed === inputs.length && !this.isFailsafe(state, index);
      case "por":
        return failed > 0 && !this.isFailsafe(state, index);
      case "spare":
      case "not":
      case "xor":
        throw new Error(`a ${kind} gate is not due by the count of its inputs`);
    }
  }

  /** Whether a priority gate has heard its inputs out of order. A dependency can still make it signal. */
  isFailsafe(state: State, gate: number): boolean {
    const kind = this.kindOf(gate);
    return (kind === "pand" || kind === "por") && read(state, this.layout.detail[gate]) === 1;
  }

  private needsSpare(state: State, { inputs }: GateRule, index: number): boolean {
    const used = read(state, this.layout.detail[index]);
    return used < inputs.length && statusOf(state, inputs[used]) === FAILED;
  }

  /** The position of the leftmost spare that has not signalled and is not taken, or -1. */
  private freeSpare(state: State, { inputs }: GateRule, index: number): number {
    for (let at = read(state, this.layout.detail[index]) + 1; at < inputs.length; at++) {
      if (statusOf(state, inputs[at]) !== FAILED && read(state, this.layout.claimed[inputs[at]]) === 0) return at;
    }
    return -1;
  }
}
