import { withCapacity } from "../../../core/collections/growable.ts";
import { SequenceTable } from "../../../core/collections/sequence-table.ts";
import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { limitReached } from "../../../core/runtime/errors.ts";
import { END, type Kripke } from "./kripke.ts";
import { StutterClosures } from "./stutter-closure.ts";

export const DEFAULT_MAX_SUBSETS = 1_000_000;

/** A subset counts once for each this many states in it, so that the limit bounds time and memory. */
const STATES_PER_SUBSET = 64;

/**
 * The structure without stuttering and determinised (Ngo, Stoelinga and Huisman, Algorithm 5), built as it is asked for.
 * A node is a set of states that were just entered. Every set with a divergent state can show END, even if it can also
 * move on.
 */
export class SubsetAutomaton {
  private readonly kripke: Kripke;
  private readonly divergent: Uint8Array;
  private readonly closures: StutterClosures;
  private readonly subsets: SequenceTable<Int32Array>;
  private readonly rows: SequenceTable<Int32Array>;
  /** By subset: its row plus 1, or 0 before it is expanded. */
  private rowOf = new Int32Array(0);
  private readonly scratch: Int32Array;
  private readonly maxSubsets: number;
  private weight = 0;

  constructor(kripke: Kripke, divergent: Uint8Array, maxSubsets: number, context: Context) {
    this.kripke = kripke;
    this.divergent = divergent;
    this.closures = new StutterClosures(kripke, context);
    this.subsets = new SequenceTable(Int32Array, context);
    this.rows = new SequenceTable(Int32Array, context);
    this.scratch = new Int32Array(kripke.graph.size);
    this.maxSubsets = maxSubsets;
  }

  singleton(state: number): number {
    this.scratch[0] = state;
    return this.intern(1);
  }

  statesOf(subset: number): Int32Array {
    return this.subsets.at(subset);
  }

  /** Pairs of a label that can be observed next and the subset then entered, by rising label. END enters nothing. */
  next(subset: number): Int32Array {
    this.rowOf = withCapacity(this.rowOf, subset + 1);
    if (this.rowOf[subset] === 0) {
      const row = this.expand(subset);
      this.rowOf[subset] = this.rows.write(row).append() + 1;
    }
    return this.rows.at(this.rowOf[subset] - 1);
  }

  private expand(subset: number): number[] {
    const { labels } = this.kripke;
    const states = this.statesOf(subset);
    const row = states.some((state) => this.divergent[state] === 1) ? [END, END] : [];
    const exits = this.closures.of(states).exits.sort((a, b) => labels[a] - labels[b] || a - b);
    for (let i = 0; i < exits.length; ) {
      const label = labels[exits[i]];
      let length = 0;
      while (i < exits.length && labels[exits[i]] === label) this.scratch[length++] = exits[i++];
      row.push(label, this.intern(length));
    }
    return row;
  }

  /** Single states are free: there are no more of them than states. */
  private intern(length: number): number {
    const known = this.subsets.size;
    const subset = this.subsets.write(this.scratch, length).add();
    if (subset === known && length > 1) this.weight += Math.ceil(length / STATES_PER_SUBSET);
    if (this.weight <= this.maxSubsets) return subset;
    const cause = `ssod-2 needs more than ${formatCount(this.maxSubsets)} sets of states`;
    const advice = {
      flags: "try a smaller model, another scheduler or --max-subsets",
      plain: "try a smaller model or another scheduler",
    };
    throw limitReached(
      "size",
      `subset limit: ${cause}`,
      advice,
      { kind: "raise-limit", limit: "subsets", reached: this.maxSubsets },
      { kind: "use-scheduler" },
    );
  }
}
