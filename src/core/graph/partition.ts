import { SequenceTable } from "../collections/sequence-table.ts";
import type { Context } from "../runtime/context.ts";

export interface Partition {
  readonly count: number;
  readonly blockOf: Int32Array;
}

/**
 * The coarsest partition in which the members of a block have one signature. `signaturesUnder` numbers each member's
 * signature, given the blocks so far.
 */
export function refinePartition(
  size: number,
  signaturesUnder: (blockOf: Int32Array) => Int32Array,
  context: Context,
): Partition {
  let partition: Partition = { count: 1, blockOf: new Int32Array(size) };
  for (;;) {
    context.checkpoint();
    const signatures = signaturesUnder(partition.blockOf);
    const blocks = new SequenceTable(Int32Array, context);
    const blockOf = partition.blockOf.map((block, member) => {
      blocks.push(block);
      blocks.push(signatures[member]);
      return blocks.add();
    });
    if (blocks.size <= partition.count) return partition;
    partition = { count: blocks.size, blockOf };
  }
}
