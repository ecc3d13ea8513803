import type { BoundedCache } from "../../../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../../../core/source/problem.ts";
import type { BasicEvent, FaultTree } from "../../../model/tree.ts";
import type { Reductions } from "../../../query/reductions.ts";
import { type Exploration, Explorer } from "../explore/explorer.ts";
import { keyOf, type Subnet } from "../net/subnet.ts";
import { Chain, chainData } from "./part-chain.ts";

export interface PartSpec extends Subnet {
  /** Whether a run ends when the one output fails. */
  readonly stops: boolean;
}

/** What all the parts of one analysis share. */
export interface PartRegistry {
  readonly tree: FaultTree<number>;
  /** A part that takes more work than this is solved without its chain, where its shape allows. */
  readonly smallWork: number;
  readonly reductions: Reductions;
  /** Explore first what is likeliest by this time. Left out, go breadth first. */
  readonly horizon?: number;
  readonly cache: BoundedCache;
  readonly context: Context;
  /** By their keys. Equal parts are one. */
  readonly parts: Map<string, Part>;
}

export function notMarkovian({ name, lifetime, range }: BasicEvent<number>): InputError {
  const kind = { weibull: "a Weibull lifetime", lognormal: "a log-normal lifetime" }[lifetime.kind as string];
  const advice = { flags: "here it needs --engine simulation", plain: "here it needs simulation" };
  const cause = `"${name}" has ${kind ?? "a formula for its probability"}, which is no Markov chain`;
  return new InputError([
    { severity: "error", ...advised("not-markovian", cause, advice, SIMULATE), range, elements: [name] },
  ]);
}

export function partFor(spec: PartSpec, registry: PartRegistry): Part {
  const unfit = spec.net.find(({ aging }) => aging.law);
  if (unfit) throw notMarkovian(registry.tree.elements[unfit.element] as BasicEvent<number>);
  const key = `part ${Object.values(registry.reductions).map(Number).join("")} ${spec.stops} ${keyOf(spec)}`;
  const part = registry.parts.get(key) ?? new Part(spec, key, registry);
  registry.parts.set(key, part);
  return part;
}

/** A dynamic part, explored as far as has been asked for, in this analysis or an earlier one. */
export class Part {
  readonly spec: PartSpec;
  readonly key: string;
  chain?: Chain;
  private explorer?: Explorer;
  /** What another thread has made of the next budget. */
  private delivered?: Chain;
  private readonly registry: PartRegistry;

  constructor(spec: PartSpec, key: string, registry: PartRegistry) {
    this.spec = spec;
    this.key = key;
    this.registry = registry;
    this.chain = registry.cache.get<Chain>(key);
  }

  get exploration(): Exploration & Pick<PartRegistry, "reductions"> {
    const { reductions, horizon } = this.registry;
    const { net, outputs, stops } = this.spec;
    return { net, outputs, goal: stops ? outputs[0] : undefined, reductions, horizon };
  }

  /** The chain after at least this much work, unless it is complete before. */
  advance(budget: number): Chain {
    if (this.chain && (this.chain.isComplete || this.chain.work >= budget)) return this.chain;
    const { reductions, cache, context } = this.registry;
    this.chain = this.delivered ?? new Chain(chainData(this.explore(budget), this.spec.outputs, reductions, context));
    this.delivered = undefined;
    if (this.chain.isComplete) this.explorer = undefined;
    cache.set(this.key, this.chain, this.chain.bytes);
    return this.chain;
  }

  /** Whether an open part needs more than this work. What it takes to find out counts towards the next `advance`. */
  outlasts(work: number): boolean {
    return (this.chain?.work ?? 0) >= work || !this.explore(work).isComplete;
  }

  /** Whether its chain takes more than this work, or more states than are allowed. */
  isLargerThan(work: number): boolean {
    if (this.chain?.isComplete) return this.chain.work > work;
    try {
      return this.outlasts(work);
    } catch (error) {
      if (!(error instanceof LimitError) || error.limit !== "size") throw error;
      this.explorer = undefined;
      return true;
    }
  }

  /** Takes the chain that the next `advance` would build. The cache gets it now, since an edit may come first. */
  deliver(chain: Chain): void {
    this.delivered = chain;
    this.explorer = undefined;
    this.registry.cache.set(this.key, chain, chain.bytes);
  }

  private explore(budget: number): Explorer {
    this.explorer ??= new Explorer(this.exploration, this.registry.context);
    this.explorer.explore(budget);
    return this.explorer;
  }
}
