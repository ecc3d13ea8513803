import { type Bdd, BddManager, FALSE, isConstant, not, TRUE } from "../../../../core/bdd/manager.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { PATTERNS, type Shape } from "./course.ts";
import type { Decomposition } from "./decompose.ts";

interface Branching {
  readonly handle: Bdd;
  readonly part: number;
  /** For each pattern of the part. */
  children: number[];
  /** For each change of the part: that it takes this function from false to true. Only below the goal. */
  rises?: number[];
}

export interface LayerValues {
  readonly down: number;
  readonly up: number;
  /** The rate at which the goal goes down. */
  readonly intensity: number;
}

/**
 * The static gates above the parts, as a decision diagram with one level for each part. The failure intensity is the sum
 * over all changes in a part of their rate times the probability that they are critical; for a single event that is its
 * Birnbaum importance. That probability has a diagram of its own, so nothing is subtracted.
 */
export class Layer {
  /** Children first, after the two constants. */
  private readonly nodes: Branching[];
  private readonly roots: readonly [down: number, up: number];
  private readonly values: Float64Array;
  private readonly intensities: Float64Array;

  constructor(split: Decomposition, shapes: readonly Shape[], countsFailures: boolean, context: Context) {
    const manager = new BddManager(Math.max(1, split.variableOf.size), context);
    const goal = functionOf(split, manager);
    const places = split.parts.flatMap(({ outputs }, part) => outputs.map((_, bit) => ({ part, bit })));
    const found = new Map<Bdd, Branching>();
    function add(handle: Bdd): Bdd {
      if (!isConstant(handle) && !found.has(handle))
        found.set(handle, { handle, part: places[manager.variableOf(handle)].part, children: [] });
      return handle;
    }
    function branch(node: Branching): void {
      node.children = shapes[node.part].patterns.map((pattern) => {
        let f = node.handle;
        while (!isConstant(f) && places[manager.variableOf(f)].part === node.part) {
          f = (pattern >> places[manager.variableOf(f)].bit) & 1 ? manager.high(f) : manager.low(f);
        }
        return add(f);
      });
    }
    add(goal);
    for (const node of found.values()) branch(node);
    for (const node of countsFailures ? [...found.values()] : []) {
      const { children, part } = node;
      node.rises = shapes[part].changes.map(([from, to]) => add(manager.and(not(children[from]), children[to])));
    }
    add(not(goal));
    for (const node of found.values()) if (node.children.length === 0) branch(node);

    this.nodes = [...found.values()].sort((a, b) => b.part - a.part);
    const placeOf = new Map<Bdd, number>([
      [FALSE, 0],
      [TRUE, 1],
      ...this.nodes.map(({ handle }, i) => [handle, i + 2] as const),
    ]);
    const place = (handle: Bdd): number => placeOf.get(handle) as number;
    for (const node of this.nodes) [node.children, node.rises] = [node.children.map(place), node.rises?.map(place)];
    this.roots = [place(goal), place(not(goal))];
    [this.values, this.intensities] = [new Float64Array(placeOf.size), new Float64Array(placeOf.size)];
    this.values[1] = 1;
  }

  /** From one reading of each part. */
  at(readings: readonly Float64Array[]): LayerValues {
    const { nodes, values, intensities, roots } = this;
    for (let i = 0; i < nodes.length; i++) {
      const { part, children, rises } = nodes[i];
      const reading = readings[part];
      let [value, intensity] = [0, 0];
      for (let j = 0; j < children.length; j++) {
        value += reading[PATTERNS + j] * values[children[j]];
        intensity += reading[PATTERNS + j] * intensities[children[j]];
      }
      if (rises)
        for (let j = 0; j < rises.length; j++) intensity += reading[PATTERNS + children.length + j] * values[rises[j]];
      values[i + 2] = value;
      intensities[i + 2] = intensity;
    }
    return { down: Math.min(1, values[roots[0]]), up: Math.min(1, values[roots[1]]), intensity: intensities[roots[0]] };
  }
}

function functionOf({ nodes, order, variableOf, operandsOf, goal }: Decomposition, manager: BddManager): Bdd {
  const functions = new Map<number, Bdd>();
  for (const node of order) {
    const { kind, threshold } = nodes[node];
    const operands = operandsOf(node).map((operand) => functions.get(operand) as Bdd);
    const variable = variableOf.get(node);
    if (variable !== undefined) operands.push(manager.variable(variable));
    // The lowest first, so that each step adds to the top of the diagram.
    operands.sort((a, b) => manager.levelOf(b) - manager.levelOf(a));
    let result: Bdd;
    if (variable !== undefined || kind === "or") result = operands.reduce((a, b) => manager.or(a, b));
    else if (kind === "and") result = operands.reduce((a, b) => manager.and(a, b));
    else if (kind === "xor") result = operands.reduce((a, b) => manager.xor(a, b));
    else if (kind === "not") result = not(operands[0]);
    else {
      const atLeast = Array.from({ length: threshold + 1 }, (_, count) => (count === 0 ? TRUE : FALSE));
      for (const operand of operands) {
        for (let count = threshold; count > 0; count--)
          atLeast[count] = manager.ite(operand, atLeast[count - 1], atLeast[count]);
      }
      result = atLeast[threshold];
    }
    functions.set(node, result);
  }
  return functions.get(goal) as Bdd;
}
