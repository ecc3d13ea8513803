const STATE_RANGE = 2 ** 29;
const MAX_SCORE = 2 ** 23;

/** States by least score. A state whose score has changed is pushed again, and its old entry is skipped. */
export class PivotQueue {
  /** A binary heap of `score * STATE_RANGE + state`. */
  private readonly heap: number[] = [];
  private readonly scores: Int32Array;

  constructor(size: number) {
    this.scores = new Int32Array(size).fill(-1);
  }

  set(state: number, exactScore: number): void {
    const { heap } = this;
    const score = Math.min(exactScore, MAX_SCORE);
    if (this.scores[state] === score) return;
    this.scores[state] = score;
    const key = score * STATE_RANGE + state;
    let at = heap.length;
    heap.push(key);
    for (; at > 0 && heap[(at - 1) >> 1] > key; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = key;
  }

  /** The queue must not be empty. */
  take(): number {
    for (;;) {
      const key = this.pop();
      const state = key % STATE_RANGE;
      if (this.scores[state] * STATE_RANGE + state !== key) continue;
      this.scores[state] = -1;
      return state;
    }
  }

  private pop(): number {
    const { heap } = this;
    const least = heap[0];
    const key = heap.pop() as number;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= key) break;
      heap[at] = heap[child];
      at = child;
    }
    if (heap.length > 0) heap[at] = key;
    return least;
  }
}
