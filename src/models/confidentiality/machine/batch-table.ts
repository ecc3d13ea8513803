import { withCapacity } from "../../../core/collections/growable.ts";
import { StateTable } from "../../../core/collections/state-table.ts";
import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError, limitReached } from "../../../core/runtime/errors.ts";
import { moreStates } from "../../../core/source/problem.ts";
import type { State } from "../fields.ts";

const BATCH = 256;
/** Offsets into the edges are 32-bit integers, however much memory is allowed. */
const MAX_PUSHED = 1e9;

/** Feeds a StateTable in batches, since a step of a program costs less than a lone look-up that misses the cache. */
export class BatchTable {
  /** The index of each state that was pushed, in order, up to the last flush. */
  indexes = new Int32Array(0);
  pushed = 0;
  private readonly table: StateTable;
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  private readonly maxStates: number;
  private readonly context: Context;

  constructor(width: number, maxStates: number, context: Context) {
    this.table = new StateTable(width, context, Number.POSITIVE_INFINITY);
    this.waiting = new Int32Array(BATCH * width);
    this.maxStates = maxStates;
    this.context = context;
  }

  get size(): number {
    return this.table.size;
  }

  get words(): Int32Array {
    return this.table.words;
  }

  push(state: State): void {
    const { waiting } = this;
    const { width } = this.table;
    const base = this.waitingCount++ * width;
    for (let i = 0; i < width; i++) waiting[base + i] = state[i];
    this.pushed++;
    if (this.waitingCount === BATCH) this.flush();
  }

  flush(): void {
    const { pushed, waitingCount: count } = this;
    if (pushed > MAX_PUSHED) {
      throw new LimitError("size", `size limit: more than ${formatCount(MAX_PUSHED)} steps; try a smaller model`);
    }
    // This is by far the largest array, so it is copied less often.
    if (pushed > this.indexes.length) this.indexes = withCapacity(this.indexes, 2 * pushed, this.context);
    this.table.addAll(this.waiting, count, this.indexes, pushed - count);
    this.waitingCount = 0;
    if (this.size > this.maxStates) {
      const cause = `more than ${formatCount(this.maxStates)} states`;
      const advice = {
        flags: "try a smaller model, another scheduler or --max-states",
        plain: "try a smaller model or another scheduler",
      };
      throw limitReached("size", `state limit: ${cause}`, advice, moreStates(this.maxStates), {
        kind: "use-scheduler",
      });
    }
  }
}
