import type { Context } from "../../../../../core/runtime/context.ts";
import { type Field, joined, read, type State, statusField, write } from "../../../semantics/state.ts";
import type { Machine } from "../../../semantics/storm/machine.ts";
import { findSymmetries } from "../net/automorphisms.ts";

/** The fields of interchangeable blocks, one block after another. */
interface Group {
  readonly fields: Int32Array;
  readonly blockLength: number;
}

/** Symmetry reduction: it sorts interchangeable blocks of a state, the inner ones first. */
export class Symmetry {
  private readonly groups: readonly Group[];

  constructor({ net, layout }: Machine, fixed: readonly number[], context: Context) {
    const fieldsOf = (node: number): number[] => [
      statusField(node),
      layout.detail[node],
      layout.active[node],
      ...layout.dependenciesOn[node].map(({ spent }) => spent),
    ];
    this.groups = findSymmetries(net, fixed, context).map((blocks) => {
      const fields = Int32Array.from(widened(blocks.map((block) => block.flatMap(fieldsOf))).flat());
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

/** The same bits in fewer fields: those that lie side by side in every block become one. */
function widened(blocks: readonly (readonly Field[])[]): Field[][] {
  const [first] = blocks;
  const places = [...first.keys()].filter((place) => first[place] !== 0).sort((a, b) => first[a] - first[b]);
  const wide = blocks.map((): Field[] => []);
  for (const place of places) {
    const joins = blocks.map((block, i) => joined(wide[i].at(-1) ?? 0, block[place]));
    const fits = !joins.includes(0);
    for (const [i, fields] of wide.entries()) {
      if (fits) fields[fields.length - 1] = joins[i];
      else fields.push(blocks[i][place]);
    }
  }
  return wide;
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
