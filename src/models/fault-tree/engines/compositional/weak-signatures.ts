import { SequenceTable } from "../../../../core/collections/sequence-table.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { type Imc, INTERNAL, isCoin, isStable, RATE, TOSS } from "./imc.ts";

// An entry of a signature is `kind * SPAN + index`. So the internal moves of a sorted signature come first.
const SPAN = 2 ** 30;
const BEHAVIOUR = SPAN;
const FIRST_ACTION = 2 * SPAN;
/** The index of the state's own block. Any other block has its number plus 1. */
const OWN = 0;
const COIN_MARK = -1;

/** Drops the last 10 bits, so that sums which differ only by the order of their terms mostly agree. */
function coarse(weight: number): number {
  const scaled = weight * 1025;
  return Number.isFinite(scaled) ? scaled - (scaled - weight) : weight;
}

/**
 * What weak bisimulation (the paper's definition 4) can tell of a state: the blocks that it reaches by internal steps,
 * those that it reaches by each action among internal steps, and the behaviours of the stable states and coins that
 * it reaches by internal steps. A behaviour is a mark with the rate into each other block, or a distribution.
 */
export class WeakSignatures {
  readonly table: SequenceTable<Float64Array>;
  /** For each state, its signature in the table. The caller sets it for a state before using that as a successor. */
  readonly signatureOf: Int32Array;
  private readonly behaviours: SequenceTable<Float64Array>;
  private readonly heardBy: Int32Array;
  private readonly totals: Float64Array;
  private readonly imc: Imc;
  private readonly blockOf: Int32Array;
  private ownBlock = -1;

  constructor(imc: Imc, blockOf: Int32Array, context: Context) {
    this.table = new SequenceTable(Float64Array, context);
    this.behaviours = new SequenceTable(Float64Array, context);
    this.signatureOf = new Int32Array(imc.size).fill(-1);
    this.heardBy = new Int32Array(imc.isOutput.length).fill(-1);
    this.totals = new Float64Array(imc.size);
    this.imc = imc;
    this.blockOf = blockOf;
  }

  /** Writes the signature into the table, for the caller to look up. `ownBlock` is -1 for a block that is new. */
  write(state: number, ownBlock: number): void {
    const { imc, table } = this;
    this.ownBlock = ownBlock;
    table.push(OWN);
    for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++) {
      const label = imc.labels[edge];
      if (label === INTERNAL) this.inherit(imc.targets[edge], 0, Number.POSITIVE_INFINITY);
      if (label < 0) continue;
      this.inherit(imc.targets[edge], FIRST_ACTION + label * SPAN, BEHAVIOUR);
      this.heardBy[label] = state;
    }
    if (isCoin(imc, state)) table.push(BEHAVIOUR + this.behaviourOf(state, TOSS));
    else this.addStayingInputs(state);
    if (isStable(imc, state)) table.push(BEHAVIOUR + this.behaviourOf(state, RATE));
    table.makeSet();
  }

  /** An input without an edge leads to the state itself, and on by its internal steps. */
  private addStayingInputs(state: number): void {
    const { imc, table, heardBy } = this;
    for (let action = 0; action < heardBy.length; action++) {
      if (imc.isOutput[action] || heardBy[action] === state) continue;
      const offset = FIRST_ACTION + action * SPAN;
      table.push(offset + OWN);
      for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++) {
        if (imc.labels[edge] === INTERNAL) this.inherit(imc.targets[edge], offset, BEHAVIOUR);
      }
    }
  }

  /** Copies the entries of a successor's signature that lie below `limit`. */
  private inherit(successor: number, offset: number, limit: number): void {
    const { table } = this;
    const signature = this.signatureOf[successor];
    if (signature < 0) return;
    const end = table.starts[signature + 1];
    for (let at = table.starts[signature]; at < end && table.items[at] < limit; at++) {
      const entry = table.items[at];
      // An entry may pass 2^32, but `&` keeps the low 32 bits of a whole number, and the index lies within those.
      const index = entry & (SPAN - 1);
      const block = index === OWN ? this.blockOf[successor] : index - 1;
      if (entry - index === BEHAVIOUR) table.push(entry);
      else table.push(offset + entry - index + (block === this.ownBlock ? OWN : block + 1));
    }
  }

  private behaviourOf(state: number, label: number): number {
    const { imc, behaviours, totals } = this;
    const blocks: number[] = [];
    for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++) {
      const block = this.blockOf[imc.targets[edge]];
      if (imc.labels[edge] !== label || (label === RATE && block === this.ownBlock)) continue;
      if (totals[block] === 0) blocks.push(block);
      totals[block] += imc.weights[edge];
    }
    behaviours.push(label === TOSS ? COIN_MARK : imc.marks[state]);
    for (const block of blocks.sort((a, b) => a - b)) {
      behaviours.push(block);
      behaviours.push(coarse(totals[block]));
      totals[block] = 0;
    }
    return behaviours.add();
  }
}
