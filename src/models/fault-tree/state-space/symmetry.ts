import { read, type State, statusField, write } from "../storm/layout.ts";
import type { Machine } from "../storm/machine.ts";
import { findSymmetries } from "./automorphisms.ts";

/** The fields of interchangeable blocks, one block after another. */
interface Group {
  readonly fields: Int32Array;
  readonly blockLength: number;
}

/** Symmetry reduction: it sorts interchangeable blocks of a state, the inner ones first. */
export class Symmetry {
  private readonly groups: readonly Group[];

  constructor({ net, layout }: Machine, fixed: readonly number[]) {
    const fieldsOf = (node: number): number[] => [
      statusField(node),
      layout.detail[node],
      layout.active[node],
      ...layout.dependenciesOn[node].map(({ spent }) => spent),
    ];
    this.groups = findSymmetries(net, fixed).map((blocks) => {
      const fields = Int32Array.from(blocks.flat().flatMap(fieldsOf)).filter((field) => field !== 0);
      return { fields, blockLength: fields.length / blocks.length };
    });
  }

  sort(state: State): void {
    const { groups } = this;
    for (let i = 0; i < groups.length; i++) {
      const { fields, blockLength } = groups[i];
      for (let next = blockLength; next < fields.length; next += blockLength) {
        let block = next;
        while (block > 0 && swapIfGreater(state, fields, block - blockLength, block)) block -= blockLength;
      }
    }
  }
}

/** `left` and `right` are the starts of two blocks that lie side by side in `fields`. */
function swapIfGreater(state: State, fields: Int32Array, left: number, right: number): boolean {
  const length = right - left;
  let i = 0;
  while (i < length && read(state, fields[left + i]) === read(state, fields[right + i])) i++;
  if (i === length || read(state, fields[left + i]) < read(state, fields[right + i])) return false;
  for (; i < length; i++) {
    const value = read(state, fields[left + i]);
    write(state, fields[left + i], read(state, fields[right + i]));
    write(state, fields[right + i], value);
  }
  return true;
}
