/** A directed graph in compressed rows: the successors of `v` are `targets[rowStart[v]..rowStart[v + 1])`. */
export interface Graph {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly targets: Int32Array;
}

export interface Components {
  readonly count: number;
  /** No edge leads to a component with a higher number, so bottom components tend to come first. */
  readonly componentOf: Int32Array;
}

/** Tarjan's strongly connected components, on explicit stacks. */
export function stronglyConnectedComponents({ size, rowStart, targets }: Graph): Components {
  // One mark for each vertex, as each look at a target waits for memory: 0, or its visit time, or `~component` if done.
  const marks = new Int32Array(size);
  const path = new Int32Array(size);
  const lows = new Int32Array(size);
  const nextEdges = new Int32Array(size);
  const open = new Int32Array(size);
  let count = 0;
  let time = 0;
  let openSize = 0;
  for (let root = 0; root < size; root++) {
    if (marks[root] !== 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0; ) {
      const vertex = path[depth];
      if (marks[vertex] === 0) {
        marks[vertex] = lows[depth] = ++time;
        nextEdges[depth] = rowStart[vertex];
        open[openSize++] = vertex;
      }
      const end = rowStart[vertex + 1];
      let edge = nextEdges[depth];
      let low = lows[depth];
      for (; edge < end; edge++) {
        const mark = marks[targets[edge]];
        if (mark === 0) break;
        if (mark > 0 && mark < low) low = mark;
      }
      if (edge < end) {
        nextEdges[depth] = edge + 1;
        lows[depth] = low;
        path[++depth] = targets[edge];
        continue;
      }
      if (low === marks[vertex]) {
        while (marks[vertex] > 0) marks[open[--openSize]] = ~count;
        count++;
      }
      if (--depth >= 0 && low < lows[depth]) lows[depth] = low;
    }
  }
  for (let vertex = 0; vertex < size; vertex++) marks[vertex] = ~marks[vertex];
  return { count, componentOf: marks };
}

export function reverseGraph({ size, rowStart, targets }: Graph): Graph {
  const edges = rowStart[size];
  const starts = new Int32Array(size + 1);
  for (let edge = 0; edge < edges; edge++) starts[targets[edge]]++;
  for (let vertex = 0; vertex < size; vertex++) starts[vertex + 1] += starts[vertex];
  const sources = new Int32Array(edges);
  for (let vertex = size - 1; vertex >= 0; vertex--) {
    for (let edge = rowStart[vertex]; edge < rowStart[vertex + 1]; edge++) sources[--starts[targets[edge]]] = vertex;
  }
  return { size, rowStart: starts, targets: sources };
}
