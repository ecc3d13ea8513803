import { type Graph, stronglyConnectedComponents } from "../../../../core/graph/components.ts";
import { type Partition, refinePartition } from "../../../../core/graph/partition.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { type Imc, ImcBuilder, INTERNAL, isCoin } from "./imc.ts";
import { WeakSignatures } from "./weak-signatures.ts";

/** The quotient by weak bisimilarity. */
export function minimise(imc: Imc, context: Context): Imc {
  const whole = successorsFirst(imc);
  const order = whole ?? successorsFirst(internalSteps(imc));
  if (!order) throw new Error("internal steps form a cycle");
  return quotient(imc, whole ? lumpAcyclic(imc, order, context) : lumpCyclic(imc, order, context), order, context);
}

/** Undefined if the graph has a cycle. */
function successorsFirst(graph: Graph): Int32Array | undefined {
  const { count, componentOf } = stronglyConnectedComponents(graph);
  if (count < graph.size) return undefined;
  const order = new Int32Array(count);
  for (let state = 0; state < count; state++) order[componentOf[state]] = state;
  return order;
}

function internalSteps({ size, rowStart, labels, targets }: Imc): Graph {
  const starts = new Int32Array(size + 1);
  for (let state = 0; state < size; state++) {
    starts[state + 1] = starts[state];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      if (labels[edge] === INTERNAL) starts[state + 1]++;
  }
  return { size, rowStart: starts, targets: targets.filter((_, edge) => labels[edge] === INTERNAL) };
}

/**
 * Without repair, one pass from the end is enough. A block is a signature, and only leads to older blocks. So of a
 * state's successors, only the one in the newest block can be bisimilar to it.
 */
function lumpAcyclic(imc: Imc, order: Int32Array, context: Context): Partition {
  const blockOf = new Int32Array(imc.size);
  const signatures = new WeakSignatures(imc, blockOf, context);

  function blockFor(state: number): number {
    let [oldest, newest] = [imc.size, -1];
    for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++) {
      oldest = Math.min(oldest, blockOf[imc.targets[edge]]);
      newest = Math.max(newest, blockOf[imc.targets[edge]]);
    }
    if (oldest === newest && isCoin(imc, state)) return newest;
    signatures.write(state, newest);
    if (signatures.table.find() === newest && newest >= 0) return newest;
    signatures.write(state, -1);
    return signatures.table.add();
  }

  for (let i = 0; i < order.length; i++) {
    if (i % 256 === 255) context.checkpoint();
    signatures.signatureOf[order[i]] = blockOf[order[i]] = blockFor(order[i]);
  }
  return { count: signatures.table.size, blockOf };
}

function lumpCyclic(imc: Imc, order: Int32Array, context: Context): Partition {
  const signaturesUnder = (blockOf: Int32Array): Int32Array => {
    const signatures = new WeakSignatures(imc, blockOf, context);
    // The first sweep settles where internal steps lead, which the second needs for the states that come later.
    for (let i = 0; i < 2 * order.length; i++) {
      if (i % 256 === 255) context.checkpoint();
      const state = order[i % order.length];
      signatures.write(state, blockOf[state]);
      signatures.signatureOf[state] = signatures.table.add();
    }
    return signatures.signatureOf;
  };
  return refinePartition(imc.size, signaturesUnder, context);
}

/** Each block behaves as its first state in `order`, which has no internal step within the block. */
function quotient(imc: Imc, { count, blockOf }: Partition, order: Int32Array, context: Context): Imc {
  const first = new Int32Array(count);
  for (let i = order.length - 1; i >= 0; i--) first[blockOf[order[i]]] = order[i];
  const numberOf = new Int32Array(count).fill(-1);
  const reached = [blockOf[0]];
  numberOf[blockOf[0]] = 0;
  const builder = new ImcBuilder(imc.isOutput, context);
  for (const block of reached) {
    const state = first[block];
    builder.addState(imc.marks[state]);
    for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++) {
      const target = blockOf[imc.targets[edge]];
      if (numberOf[target] < 0) numberOf[target] = reached.push(target) - 1;
      builder.addEdge(imc.labels[edge], numberOf[target], imc.weights[edge]);
    }
  }
  return builder.build();
}
