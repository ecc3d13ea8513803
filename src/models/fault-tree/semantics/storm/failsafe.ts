import { neverAges } from "../aging.ts";
import { FAILED, read, SAFE, type State, setStatus, statusOf } from "../state.ts";
import type { Machine } from "./machine.ts";
import { isGuarded, isPriorityGate, NONE, triggersOf } from "./net.ts";
import { hasNode, lastNode, type NodeSet, nodeSet, safeNodes, sparseSet, upNodes } from "./node-set.ts";

/** Marks as safe what can no longer fail, such as an AND with a failsafe input, or a dummy event whose triggers are safe. */
export class FailsafePropagation {
  private readonly machine: Machine;
  private readonly inputSets: readonly (readonly number[])[];
  private readonly inert: NodeSet;
  private readonly candidates: NodeSet;
  /** The nodes whose turning safe can make an earlier node safe. */
  private readonly linked: NodeSet;

  constructor(machine: Machine) {
    const { net, reversible } = machine;
    const nodes = [...net.keys()];
    this.machine = machine;
    this.inputSets = net.map(({ inputs }) => sparseSet(inputs));
    this.inert = nodeSet(
      net.length,
      nodes.filter((node) => net[node].kind === "event" && neverAges(net[node].aging)),
    );
    this.linked = nodeSet(
      net.length,
      net.flatMap((node) => node.after.concat(triggersOf(node))),
    );
    const candidates = new Set<number>();
    net.forEach((node, index) => {
      const isSource = hasNode(this.inert, index) || isPriorityGate(node) || isGuarded(node);
      const mayTurnSafe = isSource || node.inhibitors.length > 0 || node.inputs.some((input) => candidates.has(input));
      if (mayTurnSafe && !reversible[index]) candidates.add(index);
    });
    this.candidates = nodeSet(net.length, candidates);
  }

  spread(state: State): void {
    const { candidates } = this;
    for (let again = true; again; ) {
      again = false;
      for (let word = 0; word < candidates.length; word++) {
        // `bits & -bits` is the lowest bit, and `bits & (bits - 1)` all the others: so inputs come before their gates.
        for (let bits = candidates[word] & upNodes(state, word); bits !== 0; bits &= bits - 1) {
          const node = lastNode(word, bits & -bits);
          if (!this.cannotFail(state, node)) continue;
          setStatus(state, node, SAFE);
          again ||= hasNode(this.linked, node);
        }
      }
    }
  }

  private cannotFail(state: State, node: number): boolean {
    const { kind, inputs, threshold } = this.machine.net[node];
    if (kind === "event") return this.eventCannotFail(state, node);
    const words = this.inputSets[node];
    let safe = 0;
    for (let i = 0; i < words.length; i += 2) safe |= safeNodes(state, words[i]) & words[i + 1];
    if (safe === 0) return false;
    switch (kind) {
      case "and":
      case "pand":
        return true;
      case "or":
      case "vote": {
        let needed = threshold;
        for (let i = 0; i < inputs.length; i++) if (statusOf(state, inputs[i]) !== SAFE && --needed === 0) return false;
        return true;
      }
      case "por":
        return statusOf(state, inputs[0]) === SAFE;
      case "spare":
        return statusOf(state, inputs[this.machine.detailOf(state, node)]) === SAFE;
      case "not":
      case "xor":
        return false;
    }
  }

  private eventCannotFail(state: State, event: number): boolean {
    const { after, excludes } = this.machine.net[event];
    for (let i = 0; i < after.length; i++) if (statusOf(state, after[i]) === SAFE) return true;
    for (let i = 0; i < excludes.length; i++) if (statusOf(state, excludes[i]) === FAILED) return true;
    if (!hasNode(this.inert, event)) return false;
    const dependencies = this.machine.layout.dependenciesOn[event];
    for (let i = 0; i < dependencies.length; i++) {
      const { trigger, spent } = dependencies[i];
      if (read(state, spent) === 0 && (trigger === NONE || statusOf(state, trigger) !== SAFE)) return false;
    }
    return true;
  }
}
