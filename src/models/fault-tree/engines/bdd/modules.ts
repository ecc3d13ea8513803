import type { Formulas } from "./circuit.ts";

/** The nodes of the roots that lie below no other root. */
export function outermostRoots({ circuit, roots }: Formulas): number[] {
  const uses = circuit.countUses(roots);
  for (const root of roots) uses[root >> 1]--;
  return [...new Set(roots.map((root) => root >> 1))].filter((node) => uses[node] === 0);
}

/**
 * Marks the nodes whose descendants can be reached only through them, by the times of first and last visit
 * (Dutuit and Rauzy, "A linear-time algorithm to find modules of fault trees", 1996). Leaves count as modules.
 */
export function findModules(formulas: Formulas): Uint8Array {
  const { circuit } = formulas;
  const size = circuit.gates.length;
  const entered = new Int32Array(size);
  const left = new Int32Array(size);
  const lastSeen = new Int32Array(size);
  // `~node` is negative for every node, and marks the return from it.
  const stack = outermostRoots(formulas);
  for (let time = 1; stack.length > 0; time++) {
    const node = stack.pop() as number;
    if (node < 0) {
      left[~node] = lastSeen[~node] = time;
      continue;
    }
    lastSeen[node] = time;
    if (entered[node] !== 0) continue;
    entered[node] = time;
    stack.push(~node);
    for (const input of circuit.inputsOf(node)) stack.push(input >> 1);
  }

  const isModule = new Uint8Array(size);
  const earliest = new Int32Array(size);
  const latest = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    if (entered[node] === 0) continue;
    let first = 2 ** 31 - 1;
    let last = 0;
    for (const input of circuit.inputsOf(node)) {
      first = Math.min(first, earliest[input >> 1]);
      last = Math.max(last, latest[input >> 1]);
    }
    isModule[node] = first > entered[node] && last < left[node] ? 1 : 0;
    earliest[node] = Math.min(first, entered[node]);
    latest[node] = Math.max(last, lastSeen[node]);
  }
  return isModule;
}
