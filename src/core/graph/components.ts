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
  const componentOf = new Int32Array(size).fill(-1);
  const visitTime = new Int32Array(size);
  const low = new Int32Array(size);
  const nextEdge = rowStart.slice(0, size);
  const path = new Int32Array(size);
  const open = new Int32Array(size);
  let [count, time, openSize] = [0, 0, 0];
  for (let root = 0; root < size; root++) {
    if (visitTime[root] !== 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0; ) {
      const vertex = path[depth];
      if (visitTime[vertex] === 0) {
        visitTime[vertex] = low[vertex] = ++time;
        open[openSize++] = vertex;
      }
      if (nextEdge[vertex] < rowStart[vertex + 1]) {
        const target = targets[nextEdge[vertex]++];
        if (visitTime[target] === 0) path[++depth] = target;
        else if (componentOf[target] < 0) low[vertex] = Math.min(low[vertex], visitTime[target]);
        continue;
      }
      if (low[vertex] === visitTime[vertex]) {
        while (componentOf[vertex] < 0) componentOf[open[--openSize]] = count;
        count++;
      }
      if (--depth >= 0) low[path[depth]] = Math.min(low[path[depth]], low[vertex]);
    }
  }
  return { count, componentOf };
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
