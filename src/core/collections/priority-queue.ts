/** A binary heap. `compare` is as for sorting, and the item that would be sorted first comes out first. */
export class PriorityQueue<T> {
  private readonly heap: T[] = [];
  private readonly compare: (a: T, b: T) => number;

  constructor(compare: (a: T, b: T) => number) {
    this.compare = compare;
  }

  /** In no particular order. */
  get items(): readonly T[] {
    return this.heap;
  }

  push(item: T): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && this.compare(item, heap[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = item;
  }

  pop(): T | undefined {
    const { heap } = this;
    const [first, last] = [heap[0], heap.pop()];
    if (last === undefined || heap.length === 0) return last;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.compare(heap[child + 1], heap[child]) < 0) child++;
      if (this.compare(heap[child], last) >= 0) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
  }
}
