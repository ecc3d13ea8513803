import type { FaultTree, Gate } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { type Circuit, eventLiteral, FALSE, type Literal, not, TRUE } from "./circuit.ts";

/** What stands for an element in the place of its definition, if anything. */
export type Substitution = (element: number) => Literal | undefined;

/** Puts the static gates of a tree into a circuit, as they are asked for. */
export class Translator {
  private readonly tree: FaultTree<unknown>;
  private readonly circuit: Circuit;
  private readonly substitution?: Substitution;
  private readonly literals: Int32Array;

  constructor(tree: FaultTree<unknown>, circuit: Circuit, substitution?: Substitution) {
    this.tree = tree;
    this.circuit = circuit;
    this.substitution = substitution;
    this.literals = new Int32Array(tree.elements.length).fill(-1);
  }

  goal(goal: Goal): Literal {
    if (goal.kind === "failed") return this.element(goal.element);
    if (goal.kind === "not") return not(this.goal(goal.operand));
    return this.circuit[goal.kind](goal.operands.map((operand) => this.goal(operand)));
  }

  element(root: number): Literal {
    const { literals } = this;
    for (const pending = [root]; pending.length > 0; ) {
      const index = pending[pending.length - 1];
      const element = this.tree.elements[index];
      if (literals[index] < 0) {
        literals[index] = this.substitution?.(index) ?? (element.role === "gate" ? -1 : eventLiteral(index));
      }
      if (literals[index] < 0 && element.role === "gate") {
        const before = pending.length;
        for (const input of element.inputs) if (literals[input] < 0) pending.push(input);
        if (pending.length > before) continue;
        literals[index] = this.gate(element);
      }
      pending.pop();
    }
    return literals[root];
  }

  private gate({ kind, inputs, threshold = 0 }: Gate): Literal {
    const operands = inputs.map((input) => this.literals[input]);
    switch (kind) {
      case "not":
        return not(operands[0]);
      case "xor":
        return this.circuit.xor(operands[0], operands[1]);
      case "vote":
        return this.circuit.vote(threshold, operands);
      case "and":
      case "or":
        return this.circuit[kind](operands);
      default:
        throw new Error(`a ${kind} gate is no Boolean function`);
    }
  }
}

export function constant(value: boolean): Literal {
  return value ? TRUE : FALSE;
}
