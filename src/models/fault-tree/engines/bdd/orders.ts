import type { Cone } from "./cone.ts";

/** The cone's variables, from the top of the BDD down. */
export type Order = (cone: Cone) => number[];

// The orders that weigh every choice anew take quadratic time, so they are left out of cones where that would show.
const MAX_ORDERING_WORK = 5e7;

/** No one heuristic suits all trees. These fail on different ones; the likeliest to win comes first. */
export function candidateOrders(cone: Cone): Order[] {
  const widths = cone.gates.map((gate) => gate?.inputs.length ?? 0);
  const edges = widths.reduce((sum, width) => sum + width, 0);
  const pairs = widths.reduce((sum, width) => sum + width * width, 0);
  return [
    ...((pairs * cone.variableCount) / 32 < MAX_ORDERING_WORK ? [fewestNewFirst] : []),
    heaviestFirst,
    ...(edges * cone.variableCount < MAX_ORDERING_WORK ? [byInfluence] : []),
  ];
}

export function lightestFirst(cone: Cone): number[] {
  const weights = treeWeights(cone);
  return depthFirst(cone, (inputs) => inputs.sort((a, b) => weights[b] - weights[a]));
}

function heaviestFirst(cone: Cone): number[] {
  const weights = treeWeights(cone);
  return depthFirst(cone, (inputs) => inputs.sort((a, b) => weights[a] - weights[b]));
}

/** How many leaves each node would have if nothing were shared. */
function treeWeights({ gates }: Cone): Float64Array {
  const weights = new Float64Array(gates.length);
  gates.forEach((gate, node) => {
    weights[node] = Math.min(1e300, gate?.inputs.reduce((sum, input) => sum + weights[input >> 1], 0) ?? 1);
  });
  return weights;
}

/** `arrange` puts the input to visit first at the end; `rearrange` may do so again before each visit. */
function depthFirst(
  { gates, outputs }: Cone,
  arrange: (inputs: number[]) => number[],
  rearrange?: (inputs: number[], placed: readonly number[]) => void,
): number[] {
  const order: number[] = [];
  const seen = new Uint8Array(gates.length);
  for (const path = [arrange(outputs.toReversed())]; path.length > 0; ) {
    const inputs = path[path.length - 1];
    if (inputs.length > 1) rearrange?.(inputs, order);
    const node = inputs.pop();
    if (node === undefined) path.pop();
    if (node === undefined || seen[node]) continue;
    seen[node] = 1;
    const gate = gates[node];
    if (gate) path.push(arrange(gate.inputs.map((input) => input >> 1).reverse()));
    else order.push(node);
  }
  return order;
}

/** Depth first, always into the input with the smallest share of variables not yet placed. It keeps kin together. */
function fewestNewFirst(cone: Cone): number[] {
  const words = Math.ceil(cone.variableCount / 32);
  const supports = new Int32Array(cone.gates.length * words);
  const unplaced = new Int32Array(words).fill(-1);
  const countUnplaced = (node: number): number => {
    let count = 0;
    for (let word = 0; word < words; word++) count += countBits(supports[node * words + word] & unplaced[word]);
    return count;
  };
  const sizes = cone.gates.map((gate, node) => {
    if (!gate) supports[node * words + (node >> 5)] = 1 << node;
    for (const input of gate?.inputs ?? []) {
      for (let word = 0; word < words; word++) supports[node * words + word] |= supports[(input >> 1) * words + word];
    }
    return countUnplaced(node);
  });
  let known = 0;
  return depthFirst(
    cone,
    (inputs) => inputs.sort((a, b) => sizes[b] - sizes[a]),
    (inputs, placed) => {
      for (; known < placed.length; known++) unplaced[placed[known] >> 5] &= ~(1 << placed[known]);
      let best = inputs.length - 1;
      for (let i = best, least = 1; i >= 0 && least > 0; i--) {
        const share = countUnplaced(inputs[i]) / sizes[inputs[i]];
        if (share >= least) continue;
        least = share;
        best = i;
      }
      inputs.push(inputs.splice(best, 1)[0]);
    },
  );
}

/** Sums the bits in pairs, in fours and in bytes, none of which can overflow. The product adds the bytes into the top one. */
function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Minato's dynamic weight assignment: each gate shares its weight among its inputs, the heaviest variable comes
 * next and is taken out of the circuit, and so on.
 */
function byInfluence({ gates, outputs, variableCount }: Cone): number[] {
  const order: number[] = [];
  // For a gate, how many of its inputs are still there.
  const remaining = new Int32Array(gates.length).fill(1);
  const weights = new Float64Array(gates.length);
  while (order.length < variableCount) {
    for (let node = variableCount; node < gates.length; node++) {
      remaining[node] = 0;
      for (const input of gates[node]?.inputs ?? []) if (remaining[input >> 1] > 0) remaining[node]++;
    }
    weights.fill(0);
    for (const output of outputs) weights[output] = 1;
    for (let node = gates.length - 1; node >= variableCount; node--) {
      if (remaining[node] === 0) continue;
      for (const input of gates[node]?.inputs ?? []) weights[input >> 1] += weights[node] / remaining[node];
    }
    let best = remaining.indexOf(1);
    for (let variable = best; variable < variableCount; variable++) {
      if (remaining[variable] && weights[variable] > weights[best]) best = variable;
    }
    order.push(best);
    remaining[best] = 0;
  }
  return order;
}
