import type { Random } from "../../../../core/numeric/random.ts";
import { eventsOf } from "../../model/traits.ts";
import type { BasicEvent, FaultTree } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { Circuit, type CircuitGate, eventLiteral, type Literal } from "../bdd/circuit.ts";
import { type Law, lawOf } from "../bdd/laws.ts";
import { testCycleOf } from "../bdd/test-cycle.ts";
import { Translator } from "../bdd/translate.ts";

/**
 * Random states of a static tree at one time. This serves where there is no run to follow: for events that have a
 * probability and no lifetime, and for the limit under repair.
 */
export class Snapshots {
  private readonly circuit: Circuit;
  private readonly goal: Literal;
  private readonly events: readonly number[];
  private readonly laws: readonly Law[];
  /** In the long run under periodic tests, each draw is at a random time of a cycle this long. */
  private readonly cycleLength?: number;
  private probabilities: readonly number[];
  /** By literal. */
  private readonly values: Uint8Array;

  constructor(tree: FaultTree<number>, goal: Goal, time: number) {
    this.circuit = new Circuit(tree.elements.length);
    this.goal = new Translator(tree, this.circuit).goal(goal);
    this.events = eventsOf(tree);
    const cycle = time === Number.POSITIVE_INFINITY ? testCycleOf(tree) : undefined;
    this.cycleLength = cycle?.length;
    this.laws = this.events.map((event) => lawOf((cycle?.tree ?? tree).elements[event] as BasicEvent<number>));
    this.probabilities = cycle ? [] : this.probabilitiesAt(time);
    this.values = new Uint8Array(2 * this.circuit.gates.length);
    this.set(0, false);
  }

  readonly hasFailed = (event: number): boolean => this.values[eventLiteral(event)] === 1;

  /** Draws a state, and tells whether the goal holds in it. */
  draw(random: Random): boolean {
    if (this.cycleLength) this.probabilities = this.probabilitiesAt(this.cycleLength * random.next());
    const { circuit, events, probabilities, values } = this;
    for (let i = 0; i < events.length; i++) this.set(eventLiteral(events[i]), random.chance(probabilities[i]));
    for (let node = circuit.firstGate; node < circuit.gates.length; node++) {
      const gate = circuit.gates[node] as CircuitGate;
      let count = 0;
      for (const input of gate.inputs) count += values[input];
      this.set(2 * node, holdsWith(gate, count));
    }
    return values[this.goal] === 1;
  }

  private probabilitiesAt(time: number): number[] {
    return this.laws.map((law) => law.at(time)[0]);
  }

  private set(literal: Literal, value: boolean): void {
    this.values[literal] = value ? 1 : 0;
    this.values[literal + 1] = value ? 0 : 1;
  }
}

function holdsWith({ kind, inputs, threshold }: CircuitGate, trueInputs: number): boolean {
  switch (kind) {
    case "and":
      return trueInputs === inputs.length;
    case "vote":
      return trueInputs >= threshold;
    case "xor":
      return trueInputs === 1;
  }
}
