import { type Bdd, BddManager, BudgetExceeded, FALSE, TRUE } from "../../../../core/bdd/manager.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { CircuitGate } from "./circuit.ts";
import { type Cone, countParents } from "./cone.ts";

// A collection empties the cache too, so it is put off until memory begins to matter.
const NODES_WORTH_COLLECTING = 2 ** 21;

/** Builds the BDDs of a cone in one variable order, gate by gate. It can be paused, so that orders can race. */
export class ConeBuilder {
  readonly manager: BddManager;
  /** The cone's variable on each level. */
  readonly order: readonly number[];
  /** By the cone's node. A gate that is not wanted is dropped once its parents are built. */
  readonly diagrams: Int32Array;
  /** The next gate to build. */
  next: number;
  private readonly cone: Cone;
  private readonly parentsLeft: Int32Array;
  /** What is left to conjoin for the next gate, where that is an AND. */
  private operands: Bdd[] = [];

  constructor(cone: Cone, order: readonly number[], wanted: readonly number[], context: Context) {
    this.cone = cone;
    this.order = order;
    this.manager = new BddManager(cone.variableCount, context);
    this.diagrams = new Int32Array(cone.gates.length);
    this.next = cone.variableCount;
    this.parentsLeft = countParents(cone);
    for (const node of wanted) this.parentsLeft[node]++;
    for (const [level, variable] of order.entries()) this.diagrams[variable] = this.manager.variable(level);
  }

  /** Works until all is built, which gives true, or until the manager has taken this many steps in all. */
  advance(steps: number): boolean {
    const { cone, diagrams, parentsLeft } = this;
    this.manager.setBudget({ steps });
    try {
      for (; this.next < cone.gates.length; this.next++) {
        const gate = cone.gates[this.next] as CircuitGate;
        diagrams[this.next] = this.build(gate);
        for (const input of gate.inputs) if (--parentsLeft[input >> 1] === 0) diagrams[input >> 1] = FALSE;
      }
      return true;
    } catch (error) {
      if (error instanceof BudgetExceeded) return false;
      throw error;
    }
  }

  private build({ kind, inputs, threshold }: CircuitGate): Bdd {
    const { manager, diagrams } = this;
    // Literals and BDDs both keep their negation in the lowest bit.
    const operands = inputs.map((input) => diagrams[input >> 1] ^ (input & 1));
    // From the bottom of the order up: an operand that lies wholly above the rest costs only its own size.
    operands.sort((a, b) => manager.levelOf(a) - manager.levelOf(b));
    switch (kind) {
      case "and":
        return this.conjoin(operands);
      case "vote":
        return this.vote(threshold, operands.reverse());
      case "xor":
        return manager.xor(operands[0], operands[1]);
    }
  }

  private conjoin(all: Bdd[]): Bdd {
    if (this.operands.length === 0) this.operands = all;
    const { manager, operands } = this;
    while (operands.length > 1) {
      if (manager.nodeCount > NODES_WORTH_COLLECTING) manager.collectIfCrowded(() => [...this.diagrams, ...operands]);
      const product = manager.and(operands[operands.length - 2], operands[operands.length - 1]);
      operands.splice(-2, 2, product);
    }
    return operands.pop() as Bdd;
  }

  /** `atLeast[k]` says that k of the operands so far hold. Counts that can no longer reach K are left alone. */
  private vote(threshold: number, operands: readonly Bdd[]): Bdd {
    const atLeast = new Int32Array(threshold + 1).fill(FALSE);
    atLeast[0] = TRUE;
    operands.forEach((operand, seen) => {
      const fewest = Math.max(1, threshold - (operands.length - seen - 1));
      for (let k = Math.min(threshold, seen + 1); k >= fewest; k--) {
        atLeast[k] = this.manager.ite(operand, atLeast[k - 1], atLeast[k]);
      }
    });
    return atLeast[threshold];
  }
}
