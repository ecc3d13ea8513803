import { type Bdd, FALSE, isConstant, TRUE } from "../../../../../core/bdd/manager.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Decomposition } from "../net/decompose.ts";
import { buildFunctions, type Functions } from "./functions.ts";
import { type Chances, type Curves, chancesOf, type Layer } from "./layer.ts";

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
  return {
    blocks: functions.blocks,
    chancesAt(curves: Curves): Chances[] {
      const { sources } = curves;
      // A part that has been explored further is a new source, with more patterns.
      if (combiner?.sources !== sources && !combiner?.sources.every((source, i) => source === sources[i]))
        combiner = new Combiner(functions, sources, context);
      return combiner.chancesAt(curves, context);
    },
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
