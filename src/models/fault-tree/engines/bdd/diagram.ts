import { type Bdd, nodeIndex } from "../../../../core/bdd/manager.ts";
import { withCapacity } from "../../../../core/collections/growable.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { type Circuit, FALSE, type Formulas, type Literal, TRUE } from "./circuit.ts";
import { type Cone, coneOf } from "./cone.ts";
import type { ConeBuilder } from "./cone-builder.ts";
import { findModules, outermostRoots } from "./modules.ts";
import { buildCone } from "./order-race.ts";
import { simplify } from "./simplify.ts";

/** The BDD of one module. Its levels and its nodes are ranges of the diagram's. */
export interface Block {
  readonly firstLevel: number;
  readonly endLevel: number;
  readonly firstNode: number;
  readonly endNode: number;
  /** The module's function, which is the variable of one level in a later block, or a root. */
  readonly output: Literal;
}

/**
 * The BDDs of all modules, frozen into flat arrays. Nodes are numbered as in a circuit: the constant, one for each
 * element of the tree, then the decisions, each after all that it refers to. A decision tests the variable of its
 * level, which is a basic event or the output of an earlier block.
 */
export interface Diagram {
  readonly firstDecision: number;
  readonly size: number;
  readonly level: Int32Array;
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** By level. */
  readonly variables: readonly Literal[];
  readonly blocks: readonly Block[];
  readonly roots: readonly Literal[];
}

export function compileDiagram(original: Formulas, context: Context, isRewritten = true): Diagram {
  const formulas = isRewritten ? simplify(original, context) : original;
  const { circuit, roots } = formulas;
  const isModule = findModules(formulas);
  const writer = new DiagramWriter(formulas, context);
  for (let node = circuit.firstGate; node < isModule.length; node++) {
    if (isModule[node]) writer.addBlock(circuit, [node], isModule);
  }
  const entangled = outermostRoots(formulas).filter((node) => !isModule[node]);
  if (entangled.length > 0) writer.addBlock(circuit, entangled, isModule);
  const { size, level, low, high, variables, blocks } = writer;
  const images = roots.map((root) => writer.imageOf(root));
  return { firstDecision: circuit.firstGate, size, level, low, high, variables, blocks, roots: images };
}

class DiagramWriter {
  size: number;
  level = new Int32Array(0);
  low = new Int32Array(0);
  high = new Int32Array(0);
  readonly variables: Literal[] = [];
  readonly blocks: Block[] = [];
  /** The diagram's literal for each node of the circuit. */
  private readonly images: Int32Array;
  private readonly rootNodes: ReadonlySet<number>;
  private readonly context: Context;

  constructor({ circuit, roots }: Formulas, context: Context) {
    this.size = circuit.firstGate;
    this.images = new Int32Array(circuit.gates.length).map((_, node) => 2 * node);
    this.rootNodes = new Set(roots.map((root) => root >> 1));
    this.context = context;
  }

  imageOf(literal: Literal): Literal {
    return this.images[literal >> 1] ^ (literal & 1);
  }

  addBlock(circuit: Circuit, outputs: readonly number[], isModule: Uint8Array): void {
    const [firstLevel, firstNode] = [this.variables.length, this.size];
    const gate = circuit.gates[outputs[0]];
    if (outputs.length === 1 && gate?.kind === "and" && gate.inputs.every((input) => isModule[input >> 1])) {
      this.images[outputs[0]] = this.addChain(gate.inputs);
    } else {
      this.addCone(coneOf(circuit, outputs, isModule));
    }
    const output = this.images[outputs[0]];
    this.blocks.push({ firstLevel, endLevel: this.variables.length, firstNode, endNode: this.size, output });
    if (this.blocks.length % 256 === 0) this.context.checkpoint();
  }

  /** Most modules are one AND of independent inputs, whose BDD is known without building it. */
  private addChain(inputs: readonly Literal[]): Literal {
    const firstLevel = this.variables.length;
    for (const input of inputs) this.variables.push(this.images[input >> 1]);
    this.reserve(inputs.length);
    return inputs.reduceRight(
      (rest, input, i) => (input & 1 ? this.add(firstLevel + i, rest, FALSE) : this.add(firstLevel + i, FALSE, rest)),
      TRUE,
    );
  }

  private addCone(cone: Cone): void {
    const wanted = [...cone.outputs];
    for (let node = cone.variableCount; node < cone.nodes.length; node++) {
      if (this.rootNodes.has(cone.nodes[node])) wanted.push(node);
    }
    const builder = buildCone(cone, wanted, this.context);
    const firstLevel = this.variables.length;
    for (const variable of builder.order) this.variables.push(this.images[cone.nodes[variable]]);
    const diagrams = wanted.map((node) => builder.diagrams[node]);
    this.freeze(builder, diagrams, firstLevel).forEach((literal, i) => {
      this.images[cone.nodes[wanted[i]]] = literal;
    });
  }

  private freeze({ manager }: ConeBuilder, diagrams: readonly Bdd[], firstLevel: number): Literal[] {
    const nodes = manager.nodesBottomUp(diagrams);
    const frozen = new Int32Array(manager.indexBound);
    const literalOf = (f: Bdd): Literal => frozen[nodeIndex(f)] ^ (f & 1);
    this.reserve(nodes.length);
    for (let i = 0; i < nodes.length; i++) {
      const f = nodes[i];
      const level = firstLevel + manager.levelOf(f);
      frozen[nodeIndex(f)] = this.add(level, literalOf(manager.low(f)), literalOf(manager.high(f)));
    }
    return diagrams.map(literalOf);
  }

  private reserve(count: number): void {
    const length = this.size + count;
    // The three arrays, and the probabilities and weights that the analyses keep for each node.
    this.context.ensureMemory(length * 52, "the decision diagram");
    this.level = withCapacity(this.level, length);
    this.low = withCapacity(this.low, length);
    this.high = withCapacity(this.high, length);
  }

  private add(level: number, low: Literal, high: Literal): Literal {
    this.level[this.size] = level;
    this.low[this.size] = low;
    this.high[this.size] = high;
    return 2 * this.size++;
  }
}

/**
 * Fills in the probability of every literal, given those of the events. A literal and its negation are each a sum of
 * products, and never one minus the other, so both keep their relative accuracy however small they are.
 */
export function propagate({ firstDecision, size, level, low, high, variables }: Diagram, chances: Float64Array): void {
  chances[FALSE] = 0;
  chances[TRUE] = 1;
  for (let node = firstDecision; node < size; node++) {
    const variable = variables[level[node]];
    const yes = chances[variable];
    const no = chances[variable ^ 1];
    chances[2 * node] = yes * chances[high[node]] + no * chances[low[node]];
    chances[2 * node + 1] = yes * chances[high[node] ^ 1] + no * chances[low[node] ^ 1];
  }
}

/** What `propagate` does, but only for the literals that one root needs: about half. It pays over many evaluations. */
export function propagatorOf(diagram: Diagram, root: Literal): (chances: Float64Array) => number {
  const { firstDecision, size, level, low, high, variables } = diagram;
  const isNeeded = new Uint8Array(2 * size);
  const backwards: number[] = [];
  isNeeded[root] = 1;
  for (let literal = 2 * size - 1; literal >= 2 * firstDecision; literal--) {
    if (!isNeeded[literal]) continue;
    const [node, sign] = [literal >> 1, literal & 1];
    const [variable, yes, no] = [variables[level[node]], high[node] ^ sign, low[node] ^ sign];
    isNeeded[variable] = isNeeded[variable ^ 1] = isNeeded[yes] = isNeeded[no] = 1;
    backwards.push(no, yes, variable, literal);
  }
  const steps = Int32Array.from(backwards).reverse();
  return (chances) => {
    chances[FALSE] = 0;
    chances[TRUE] = 1;
    for (let at = 0; at < steps.length; at += 4) {
      const variable = steps[at + 1];
      chances[steps[at]] = chances[variable] * chances[steps[at + 2]] + chances[variable ^ 1] * chances[steps[at + 3]];
    }
    return Math.min(1, chances[root]);
  };
}
