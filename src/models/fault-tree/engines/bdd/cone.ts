import type { Circuit, CircuitGate } from "./circuit.ts";

/**
 * The part of a circuit that goes into one BDD: from some outputs down to the modules below them, which are its
 * variables. It has numbers of its own, with the variables first and each gate after its inputs.
 */
export interface Cone {
  /** The circuit's node for each of the cone's. */
  readonly nodes: readonly number[];
  readonly variableCount: number;
  /** By node; undefined for a variable. */
  readonly gates: readonly (CircuitGate | undefined)[];
  readonly outputs: readonly number[];
}

/** The outputs are gates. */
export function coneOf(circuit: Circuit, outputs: readonly number[], isModule: Uint8Array): Cone {
  const variables: number[] = [];
  const inner: number[] = [];
  const numbers = new Map<number, number>(outputs.map((output) => [output, -1]));
  for (const path = outputs.map((node) => ({ node, next: 0 })); path.length > 0; ) {
    const frame = path[path.length - 1];
    const inputs = circuit.inputsOf(frame.node);
    if (frame.next === inputs.length) {
      inner.push(frame.node);
      path.pop();
      continue;
    }
    const node = inputs[frame.next++] >> 1;
    if (numbers.has(node)) continue;
    numbers.set(node, -1);
    if (isModule[node]) variables.push(node);
    else path.push({ node, next: 0 });
  }
  const nodes = variables.concat(inner);
  for (const [number, node] of nodes.entries()) numbers.set(node, number);
  const renumber = (literal: number): number => 2 * (numbers.get(literal >> 1) as number) + (literal & 1);
  const gates = nodes.map((node, number) => {
    const gate = number < variables.length ? undefined : circuit.gates[node];
    return gate && { kind: gate.kind, inputs: gate.inputs.map(renumber), threshold: gate.threshold };
  });
  return { nodes, variableCount: variables.length, gates, outputs: outputs.map((node) => numbers.get(node) as number) };
}

export function countParents({ gates }: Cone): Int32Array {
  const parents = new Int32Array(gates.length);
  for (const gate of gates) for (const input of gate?.inputs ?? []) parents[input >> 1]++;
  return parents;
}
