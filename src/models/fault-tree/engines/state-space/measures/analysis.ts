import type { BoundedCache } from "../../../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { FaultTree } from "../../../model/tree.ts";
import type { Goal } from "../../../query/goal.ts";
import type { Reductions } from "../../../query/reductions.ts";
import { agingOf, type Curve } from "../../../semantics/aging.ts";
import { addGoal, type CompiledTree, compileTree } from "../../../semantics/storm/compile.ts";
import { netNode } from "../../../semantics/storm/net.ts";
import { curveAging, eventCurve } from "../curves/curve.ts";
import { type Exploration, Explorer } from "../explore/explorer.ts";
import { flattened } from "../net/flatten.ts";
import { coneFinder, type Subnet } from "../net/subnet.ts";
import { notMarkovian, type Part, type PartRegistry } from "../parts/part.ts";

export interface AnalysisOptions {
  readonly reductions: Reductions;
  readonly horizon?: number;
  readonly cache: BoundedCache;
  readonly context: Context;
  /** Whether Weibull and log-normal events are let in. Only an `Estimator` can deal with them. */
  readonly admitsCurves?: boolean;
  /** By element. Each takes the place of an event's lifetime. */
  readonly curves?: ReadonlyMap<number, Curve>;
  readonly smallWork?: number;
}

/** One analysis of one tree: it turns goals into nets, and counts the states that are explored for them. */
export class StateSpaceAnalysis implements PartRegistry {
  readonly tree: FaultTree<number>;
  readonly reductions: Reductions;
  readonly horizon?: number;
  readonly cache: BoundedCache;
  readonly context: Context;
  readonly smallWork: number;
  readonly parts = new Map<string, Part>();
  private readonly compiled: CompiledTree;
  private statesOutsideParts = 0;

  constructor(tree: FaultTree<number>, options: AnalysisOptions) {
    const { reductions, horizon, cache, context, smallWork = SMALL_WORK } = options;
    this.smallWork = smallWork;
    this.tree = tree;
    this.reductions = reductions;
    this.horizon = horizon;
    this.cache = cache;
    this.context = context;
    this.compiled = withCurves(compileTree(tree), tree, options);
  }

  get states(): number {
    return [...this.parts.values()].reduce((sum, { chain }) => sum + (chain?.states ?? 0), this.statesOutsideParts);
  }

  /** The whole tree, with an output for each goal. */
  plainNet(goals: readonly Goal[]): Subnet {
    const compiled = { ...this.compiled, net: [...this.compiled.net] };
    return { outputs: goals.map((goal) => addGoal(compiled, goal)), net: compiled.net };
  }

  /** The same, flattened if rewriting is on. */
  net(goals: readonly Goal[]): Subnet {
    const plain = this.plainNet(goals);
    return this.reductions.rewriting ? flattened(coneFinder(plain.net)(plain.outputs)) : plain;
  }

  /** Explores a net in one piece: to the end, unless that takes more than the budget. */
  explore(exploration: Omit<Exploration, "reductions">, off: Partial<Reductions> = {}, budget?: number): Explorer {
    const explorer = new Explorer({ ...exploration, reductions: { ...this.reductions, ...off } }, this.context);
    explorer.explore(budget);
    this.statesOutsideParts += explorer.size;
    return explorer;
  }
}

/** Watching all events at once leaves nothing to forget. Past this much work, they are watched one at a time. */
export const WORK_FOR_ALL_EVENTS = 3_000_000;

const CHAINS: readonly string[] = ["exponential", "erlang", "phase-type"];

/** That of the first round of bounds: about 10 ms. */
const SMALL_WORK = 250_000;

/** Gives each event that is no Markov chain its curve, or else refuses it. */
function withCurves(
  compiled: CompiledTree,
  { elements }: FaultTree<number>,
  { admitsCurves, curves }: AnalysisOptions,
): CompiledTree {
  for (const [index, element] of elements.entries()) {
    if (element.role !== "event") continue;
    if (!curves?.has(index) && (CHAINS.includes(element.lifetime.kind) || agingOf(element))) continue;
    const curve = curves?.get(index) ?? (admitsCurves && eventCurve(element));
    if (!curve) throw notMarkovian(element);
    const node = compiled.nodeOf[index];
    compiled.net[node] = netNode({ ...compiled.net[node], aging: curveAging(curve, element.dormancy) });
  }
  return compiled;
}
