import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { advised } from "../../../../core/source/problem.ts";
import type { Gate } from "../../model/tree.ts";
import { END } from "../../semantics/aging.ts";
import type { CoralStructure } from "../../semantics/coral/structure.ts";
import { markOf, type Observation, observedElements } from "../../semantics/observation.ts";
import * as behaviours from "./behaviours.ts";
import type { Behaviour } from "./unfold.ts";

/** An element or an auxiliary, and the signals that its actions stand for. */
export interface Member {
  /** For people: "Pump", "Pump (activation)". */
  readonly name: string;
  /** The element of the tree that it belongs to. Absent for the observer. */
  readonly element?: number;
  readonly outputs: readonly Signal[];
  readonly inputs: readonly Signal[];
  readonly behaviour: Behaviour;
}

/** Signals are compared by identity. A name is for people. */
export interface Signal {
  readonly name: string;
}

/** The signals by which the others know an element. */
interface Port {
  readonly failed: Signal;
  repaired?: Signal;
  readonly activated: Signal;
  /** One for each gate that can claim it. */
  readonly claims: readonly Signal[];
}

/** A gate with more inputs than this is a cascade of narrower ones, as a step costs as much as it has actions. */
const WIDEST = 16;

/** The I/O-IMCs of a tree (the paper's definition 10), and last the observer that marks the states. */
export function networkOf(structure: CoralStructure, observation: Observation, context: Context): Member[] {
  return new NetworkBuilder(structure).build(observation, context);
}

function ones(count: number): number[] {
  return new Array<number>(count).fill(1);
}

class NetworkBuilder {
  private readonly members: Member[] = [];
  private readonly ports: readonly Port[];
  private readonly heads: readonly Signal[];
  private readonly structure: CoralStructure;

  constructor(structure: CoralStructure) {
    const { tree, ties, coins } = structure;
    this.structure = structure;
    this.ports = tree.elements.map(({ name }, index) => ({
      failed: { name },
      activated: { name: `activate ${name}` },
      claims: ties[index].claimants.map((gate) => ({ name: `${tree.elements[gate].name} claims ${name}` })),
    }));
    this.heads = coins.map(({ source }) => ({ name: `${tree.elements[source].name} heads` }));
    const mendable = new Set(
      tree.elements.flatMap((element, i) => (element.role === "event" && element.repair ? [i] : [])),
    );
    for (const index of mendable) {
      this.ports[index].repaired = { name: `${tree.elements[index].name} repaired` };
      for (const parent of ties[index].parents) mendable.add(parent);
    }
  }

  build(observation: Observation, context: Context): Member[] {
    const { tree, coins } = this.structure;
    for (const [index, element] of tree.elements.entries()) {
      context.checkpoint();
      if (element.role === "event") this.addEvent(index, this.addAuxiliaries(index));
      if (element.role === "gate") this.addGate(element, index, this.addAuxiliaries(index));
    }
    for (const [index, { source, trigger, probability }] of coins.entries()) {
      const inputs = this.failures(trigger === undefined ? [] : [trigger]);
      this.add(source, "coin", [this.heads[index]], inputs, behaviours.coin(probability, inputs.length > 0));
    }
    return [...this.members, this.observer(observation)];
  }

  private add(element: number, role: string, outputs: Signal[], inputs: Signal[], behaviour: Behaviour): void {
    const { name } = this.structure.tree.elements[element];
    this.members.push({ name: role ? `${name} (${role})` : name, element, outputs, inputs, behaviour });
  }

  private failures(elements: readonly number[]): Signal[] {
    return elements.map((element) => this.ports[element].failed);
  }

  private activation(element: number): Signal[] {
    const { activator } = this.structure.ties[element];
    return activator === undefined ? [] : [this.ports[activator].activated];
  }

  /** An element's own failure passes through these to the rest of the tree. Returns the signal that it must send. */
  private addAuxiliaries(index: number): Signal {
    const { triggers, coins, inhibitors, predecessors } = this.structure.ties[index];
    const { failed, activated, claims } = this.ports[index];
    let signal = failed;
    const insert = (role: string, others: Signal[], behaviour: Behaviour): void => {
      const earlier = { name: `${signal.name}*` };
      this.add(index, role, [signal], [earlier, ...others], behaviour);
      signal = earlier;
    };
    const causes = [...this.failures(triggers), ...coins.map((coin) => this.heads[coin])];
    if (inhibitors.length > 0)
      insert("inhibition", this.failures(inhibitors), behaviours.inhibition(inhibitors.length));
    if (causes.length > 0 && predecessors.length > 0) {
      const count = predecessors.length + 1;
      insert("sequence", this.failures(predecessors), behaviours.voting(ones(count), count));
    }
    if (causes.length > 0) insert("dependency", causes, behaviours.voting(ones(causes.length + 1), 1));
    if (claims.length > 0)
      this.add(index, "activation", [activated], [...claims], behaviours.voting(ones(claims.length), 1));
    return signal;
  }

  private addEvent(index: number, signal: Signal): void {
    const aging = this.structure.agings[index];
    const { repaired } = this.ports[index];
    const [activation, awaited] = [this.activation(index), this.failures(this.structure.ties[index].predecessors)];
    if (repaired) this.add(index, "", [signal, repaired], [], behaviours.repairableEvent(aging));
    else {
      const behaviour = behaviours.basicEvent(aging, activation.length > 0, awaited.length);
      this.add(index, "", [signal], [...activation, ...awaited], behaviour);
    }
  }

  private addGate(gate: Gate, index: number, signal: Signal): void {
    const inputs = [...new Set(gate.inputs)];
    if (gate.kind === "not" || gate.kind === "xor") {
      const cause = `the ${gate.kind} gate "${gate.name}" has no I/O-IMC`;
      const problem = advised(
        "wrong-engine",
        cause,
        { flags: "use --engine bdd" },
        { kind: "use-engine", engine: "bdd" },
      );
      throw new InputError(problem, gate.range);
    }
    switch (gate.kind) {
      case "spare":
        this.addSpareGate(gate, index, signal);
        break;
      case "por":
        this.add(index, "", [signal], this.failures(inputs), behaviours.priorityOr(inputs.length));
        break;
      case "pand": {
        const places = gate.inputs.map((input) => inputs.indexOf(input));
        this.add(index, "", [signal], this.failures(inputs), behaviours.priorityAnd(places));
        break;
      }
      case "and":
      case "or":
      case "vote": {
        const below = (gate.kind === "vote" ? gate.inputs : inputs).map((input) => this.ports[input]);
        this.addStaticGate(gate, index, { ...this.ports[index], failed: signal }, below);
        break;
      }
      default:
        gate.kind satisfies never;
    }
  }

  private addStaticGate(gate: Gate, index: number, own: Port, inputs: readonly Port[]): void {
    const below = [...inputs];
    let next = 0;
    for (; gate.kind !== "vote" && below.length - next > WIDEST; next += WIDEST) {
      const group = below.slice(next, next + WIDEST);
      const name = `${gate.name} part ${next / WIDEST + 1}`;
      const repaired = group.some((port) => port.repaired) ? { name: `${name} repaired` } : undefined;
      below.push({ ...own, failed: { name }, repaired });
      this.addVoting(gate, index, `part ${next / WIDEST + 1}`, below[below.length - 1], group);
    }
    this.addVoting(gate, index, "", own, below.slice(next));
  }

  private addVoting(gate: Gate, index: number, role: string, own: Port, listed: readonly Port[]): void {
    const threshold = gate.kind === "and" ? listed.length : (gate.threshold ?? 1);
    const inputs = [...new Set(listed)];
    const weightsOf = (ports: Port[]): number[] => ports.map((port) => listed.filter((other) => other === port).length);
    const [failures, repairs] = [inputs.map((port) => port.failed), inputs.flatMap((port) => port.repaired ?? [])];
    if (own.repaired) {
      const behaviour = behaviours.repairableVoting(
        weightsOf(inputs),
        weightsOf(inputs.filter((port) => port.repaired)),
        threshold,
      );
      this.add(index, role, [own.failed, own.repaired], [...failures, ...repairs], behaviour);
    } else this.add(index, role, [own.failed], failures, behaviours.voting(weightsOf(inputs), threshold));
  }

  private addSpareGate(gate: Gate, index: number, signal: Signal): void {
    const spares = gate.inputs.slice(1);
    const own = spares.map((spare) => this.ports[spare].claims[this.structure.ties[spare].claimants.indexOf(index)]);
    const rivals = spares.map((spare, position) => this.ports[spare].claims.filter((claim) => claim !== own[position]));
    const activation = this.activation(index);
    const kinds = spares.map((spare, position) => ({ rivals: rivals[position].length, isCold: this.isCold(spare) }));
    const inputs = [...this.failures(gate.inputs), ...rivals.flat(), ...activation];
    this.add(index, "", [signal, ...own], inputs, behaviours.spareGate(kinds, activation.length > 0));
  }

  private isCold(spare: number): boolean {
    const [element, { triggers, coins }] = [this.structure.tree.elements[spare], this.structure.ties[spare]];
    if (element.role !== "event" || triggers.length + coins.length > 0) return false;
    return this.structure.agings[spare].dormant.every((steps) => steps.every(({ to }) => to !== END));
  }

  private observer(observation: Observation): Member {
    const watched = observedElements(observation);
    const mendable = watched.flatMap((element, position) => (this.ports[element].repaired ? [position] : []));
    const mark = (failed: readonly number[]): number =>
      markOf(observation, (element) => failed[watched.indexOf(element)] === 1);
    return {
      name: "observer",
      outputs: [],
      inputs: [...this.failures(watched), ...watched.flatMap((element) => this.ports[element].repaired ?? [])],
      behaviour: behaviours.observer(watched.length, mendable, mark, observation.stops),
    };
  }
}
