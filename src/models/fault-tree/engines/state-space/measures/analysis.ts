import type { BoundedCache } from "../../../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import { InputError } from "../../../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../../../core/source/problem.ts";
import type { FaultTree } from "../../../model/tree.ts";
import type { Goal } from "../../../query/goal.ts";
import type { Reductions } from "../../../query/reductions.ts";
import { agingOf } from "../../../semantics/aging.ts";
import { addGoal, type CompiledTree, compileTree } from "../../../semantics/storm/compile.ts";
import { type Exploration, Explorer } from "../explore/explorer.ts";
import { flattened } from "../net/flatten.ts";
import { coneFinder, type Subnet } from "../net/subnet.ts";
import type { Part, PartRegistry } from "../parts/part.ts";

export interface AnalysisOptions {
  readonly reductions: Reductions;
  readonly horizon?: number;
  readonly cache: BoundedCache;
  readonly context: Context;
}

/** One analysis of one tree: it turns goals into nets, and counts the states that are explored for them. */
export class StateSpaceAnalysis implements PartRegistry {
  readonly tree: FaultTree<number>;
  readonly reductions: Reductions;
  readonly horizon?: number;
  readonly cache: BoundedCache;
  readonly context: Context;
  readonly parts = new Map<string, Part>();
  private readonly compiled: CompiledTree;
  private statesOutsideParts = 0;

  constructor(tree: FaultTree<number>, { reductions, horizon, cache, context }: AnalysisOptions) {
    checkMarkovian(tree);
    this.tree = tree;
    this.reductions = reductions;
    this.horizon = horizon;
    this.cache = cache;
    this.context = context;
    this.compiled = compileTree(tree);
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

function checkMarkovian({ elements }: FaultTree<number>): void {
  for (const element of elements) {
    if (element.role !== "event" || CHAINS.includes(element.lifetime.kind) || agingOf(element)) continue;
    const kind = { weibull: "a Weibull lifetime", lognormal: "a log-normal lifetime" }[element.lifetime.kind as string];
    const advice = {
      flags: "it needs a static tree and the BDD engine, or --engine simulation",
      plain: "it needs a static tree, or simulation",
    };
    const cause = `"${element.name}" has ${kind ?? "a formula for its probability"}, which is no Markov chain`;
    const problem = advised("not-markovian", cause, advice, SIMULATE);
    throw new InputError([{ severity: "error", ...problem, range: element.range, elements: [element.name] }]);
  }
}
