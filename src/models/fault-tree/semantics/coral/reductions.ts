import { GATE_KINDS } from "../../model/kinds.ts";
import { type Observation, observedElements } from "../observation.ts";
import { FAILED, read, SAFE, type State, setStatus, statusOf, UP, write } from "../state.ts";
import { TAILS, UNTOSSED } from "./layout.ts";
import type { CoralMachine, Step } from "./machine.ts";
import { seesOrder } from "./scope.ts";

/**
 * Partial-order reduction: marks the steps that may be taken first, without trying the others. Whatever a step makes
 * due can still be put off, so only its direct listeners count. A toss only tells the chooser more.
 */
export function commutingSteps(machine: CoralMachine, observation: Observation): boolean[] {
  const { tree, ties } = machine.structure;
  const racing = new Set(seesOrder(observation) ? observedElements(observation) : []);
  for (const [index, element] of tree.elements.entries()) {
    const { inhibitors, claimants } = ties[index];
    const isPriority = element.role === "gate" && GATE_KINDS[element.kind].isPriority === true;
    for (const other of isPriority ? [...inhibitors, ...element.inputs] : inhibitors) racing.add(other);
    // To claim an event that then signals is the same as to pass it over. A claimed gate activates what is below it.
    if (inhibitors.length > 0 || (claimants.length > 0 && element.role === "gate")) racing.add(index);
  }
  return machine.steps.map(({ kind, element, detail }: Step) => {
    if (kind !== "claim") return kind === "force" || kind === "spend" || !racing.has(element);
    const spare = machine.inputsOf(element)[detail];
    return tree.elements[spare].role === "event" && ties[spare].claimants.length === 1;
  });
}

/** What can be needed of an element. */
const STATUS = 1;
const WHETHER_CLAIMED = 2;
const CLAIMING = 4;

/** Don't-care propagation: gives one fixed value to each part of a state that can no longer affect what is observed. */
export class CoralDontCare {
  private readonly needs: Uint8Array;
  private readonly coinIsNeeded: Uint8Array;
  /** Pairs of an element and what is needed of it, yet to be followed up. */
  private readonly open: number[] = [];
  private readonly machine: CoralMachine;
  private readonly observed: readonly number[];

  constructor(machine: CoralMachine, observed: readonly number[]) {
    this.needs = new Uint8Array(machine.structure.ties.length);
    this.coinIsNeeded = new Uint8Array(machine.structure.coins.length);
    this.machine = machine;
    this.observed = observed;
  }

  forget(state: State): void {
    const { needs, open } = this;
    const { layout, structure } = this.machine;
    needs.fill(0);
    this.coinIsNeeded.fill(0);
    for (const element of this.observed) this.need(element, STATUS);
    for (let i = 0; i < open.length; i += 2) {
      if (open[i + 1] === STATUS) this.followStatus(state, open[i]);
      else if (open[i + 1] === WHETHER_CLAIMED) this.followClaim(state, open[i]);
      else this.followClaiming(state, open[i]);
    }
    open.length = 0;
    for (let index = 0; index < needs.length; index++) {
      const element = structure.tree.elements[index];
      if (!(needs[index] & STATUS)) setStatus(state, index, SAFE);
      if (!(needs[index] & WHETHER_CLAIMED)) write(state, layout.claimed[index], 1);
      if (element.role === "gate" && element.kind === "spare") {
        if (!(needs[index] & CLAIMING)) write(state, layout.detail[index], element.inputs.length);
      } else if (!(needs[index] & STATUS)) write(state, layout.detail[index], 0);
    }
    for (const [coin, field] of layout.coins.entries()) if (!this.coinIsNeeded[coin]) write(state, field, TAILS);
  }

  private need(element: number | undefined, what: number): void {
    if (element === undefined || this.needs[element] & what) return;
    this.needs[element] |= what;
    this.open.push(element, what);
  }

  private followStatus(state: State, index: number): void {
    if (statusOf(state, index) !== UP) return;
    const { structure, layout } = this.machine;
    const element = structure.tree.elements[index];
    const { activator, triggers, coins, inhibitors, predecessors } = structure.ties[index];
    if (element.role !== "gate") this.need(activator, WHETHER_CLAIMED);
    else if (element.kind === "spare") this.need(index, CLAIMING);
    else if (!this.machine.isFailsafe(state, index)) for (const input of element.inputs) this.need(input, STATUS);
    for (const other of triggers) this.need(other, STATUS);
    for (const other of inhibitors) this.need(other, STATUS);
    for (const other of predecessors) this.need(other, STATUS);
    for (const coin of coins) {
      this.coinIsNeeded[coin] = 1;
      if (read(state, layout.coins[coin]) === UNTOSSED) this.need(structure.coins[coin].trigger, STATUS);
    }
  }

  private followClaim(state: State, spare: number): void {
    if (read(state, this.machine.layout.claimed[spare]) === 1) return;
    this.need(spare, STATUS);
    if (statusOf(state, spare) === FAILED) return;
    for (const gate of this.machine.structure.ties[spare].claimants) this.need(gate, CLAIMING);
  }

  private followClaiming(state: State, gate: number): void {
    const { structure, layout } = this.machine;
    const [inputs, used] = [this.machine.inputsOf(gate), read(state, layout.detail[gate])];
    this.need(structure.ties[gate].activator, WHETHER_CLAIMED);
    this.need(inputs[used], STATUS);
    for (let at = used + 1; at < inputs.length; at++) this.need(inputs[at], WHETHER_CLAIMED);
  }
}
