import { type Bdd, FALSE, isConstant, TRUE } from "../../../../../core/bdd/manager.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Decomposition } from "../net/decompose.ts";
import { buildFunctions, type Functions } from "./functions.ts";
import { type Chances, type Curves, chancesOf, type Influence, type Layer } from "./layer.ts";

const NODES_WORTH_A_CHECKPOINT = 1000;

/** A layer of any shape. It throws `BudgetExceeded` if its diagram takes more than these steps. */
export function patternLayer(
  decomposition: Decomposition,
  roots: readonly number[],
  context: Context,
  steps?: number,
): Layer {
  const functions = buildFunctions(decomposition, roots, context, steps);
  let combiner: Combiner | undefined;
  function combinerFor({ sources }: Curves): Combiner {
    // A part that has been explored further is a new source, with more patterns.
    if (combiner?.sources !== sources && !combiner?.sources.every((source, i) => source === sources[i]))
      combiner = new Combiner(functions, sources, context);
    return combiner;
  }
  return {
    blocks: functions.blocks,
    chancesAt: (curves) => combinerFor(curves).chancesAt(curves, context),
    influences: (curves) => combinerFor(curves).influences(curves),
  };
}

/** The static layer as a decision diagram with one level for each source, and one branch for each of its patterns. */
class Combiner {
  readonly sources: Curves["sources"];
  /** The first two nodes are the constants. Children come before parents. */
  private readonly blockOf: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly children: Int32Array;
  private readonly roots: readonly number[];
  private readonly up: Float64Array;
  private readonly down: Float64Array;
  private skips?: Float64Array;
  private known?: readonly Influence[];

  constructor({ manager, roots, variables }: Functions, sources: Curves["sources"], context: Context) {
    const blockAt = (f: Bdd): number => (isConstant(f) ? sources.length : variables[manager.variableOf(f)].block);
    const branches = new Map<Bdd, Bdd[]>([FALSE, TRUE, ...roots].map((f) => [f, []]));
    let edges = 0;
    for (const [f, below] of branches) {
      if (isConstant(f)) continue;
      if (branches.size % 256 === 0 || sources[blockAt(f)].patterns.length > 256) context.checkpoint();
      for (const pattern of sources[blockAt(f)].patterns) {
        let g = f;
        while (blockAt(g) === blockAt(f)) {
          g = pattern[variables[manager.variableOf(g)].output] ? manager.high(g) : manager.low(g);
        }
        below.push(g);
        if (!branches.has(g)) branches.set(g, []);
      }
      edges += below.length;
      context.ensureMemory(24 * edges + 400 * branches.size, "the static layer");
    }
    const nodes = [...branches.keys()].sort((f, g) => blockAt(g) - blockAt(f));
    const numberOf = new Map(nodes.map((f, number) => [f, number]));
    this.sources = sources;
    this.blockOf = Int32Array.from(nodes, blockAt);
    this.firstChild = new Int32Array(nodes.length + 1);
    this.children = new Int32Array(edges);
    nodes.forEach((f, node) => {
      let next = this.firstChild[node];
      for (const g of branches.get(f) ?? []) this.children[next++] = numberOf.get(g) as number;
      this.firstChild[node + 1] = next;
    });
    this.roots = roots.map((f) => numberOf.get(f) as number);
    this.up = new Float64Array(nodes.length);
    this.down = new Float64Array(nodes.length);
    this.up[0] = this.down[1] = 1;
  }

  chancesAt({ distributions, times }: Curves, context: Context): Chances[] {
    const { up, down, roots } = this;
    return times.map((_, time) => {
      if (up.length > NODES_WORTH_A_CHECKPOINT) context.checkpoint();
      this.evaluate(distributions, time);
      return chancesOf(
        roots,
        (root) => up[root],
        (root) => down[root],
      );
    });
  }

  /** One pass up, and one down with the chance to reach each node. */
  influences({ distributions }: Curves): readonly Influence[] {
    const { blockOf, firstChild, children, up, down, sources } = this;
    const count = sources.length;
    this.evaluate(distributions, 0);
    // A segment tree over the blocks, so that an edge adds to all that it skips without a subtraction.
    this.skips ??= new Float64Array(4 * count);
    const skips = this.skips.fill(0);
    this.known ??= sources.map(({ patterns }, block) => ({
      through: new Float64Array(2 * patterns.length),
      past: skips.subarray(2 * (count + block), 2 * (count + block + 1)),
    }));
    for (const { through } of this.known) through.fill(0);
    const reach = new Float64Array(up.length);
    const enter = (node: number, chance: number, firstSkipped: number): void => {
      reach[node] += chance;
      const add = (place: number): void => {
        skips[2 * place] += chance * down[node];
        skips[2 * place + 1] += chance * up[node];
      };
      for (let low = count + firstSkipped, high = count + blockOf[node]; low < high; low >>= 1, high >>= 1) {
        if (low & 1) add(low++);
        if (high & 1) add(--high);
      }
    };
    enter(this.roots[0], 1, 0);
    for (let node = up.length - 1; node >= 2; node--) {
      const block = blockOf[node];
      const { through } = this.known[block];
      for (let pattern = 0; pattern < firstChild[node + 1] - firstChild[node]; pattern++) {
        const child = children[firstChild[node] + pattern];
        through[2 * pattern] += reach[node] * down[child];
        through[2 * pattern + 1] += reach[node] * up[child];
        enter(child, reach[node] * distributions[block][pattern], block + 1);
      }
    }
    for (let place = 4; place < skips.length; place++) skips[place] += skips[2 * (place >> 2) + (place & 1)];
    return this.known;
  }

  private evaluate(curves: readonly Float64Array[], time: number): void {
    const { blockOf, firstChild, children, up, down } = this;
    for (let node = 2; node < up.length; node++) {
      const curve = curves[blockOf[node]];
      const first = firstChild[node];
      const count = firstChild[node + 1] - first;
      let staysUp = 0;
      let goesDown = 0;
      for (let pattern = 0; pattern < count; pattern++) {
        staysUp += curve[time * count + pattern] * up[children[first + pattern]];
        goesDown += curve[time * count + pattern] * down[children[first + pattern]];
      }
      up[node] = staysUp;
      down[node] = goesDown;
    }
  }
}
