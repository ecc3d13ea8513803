import type { BoundedCache } from "../../../core/bounded-cache.ts";
import type { Context } from "../../../core/context.ts";
import type { Reductions } from "../reductions.ts";
import { Chain } from "./chain.ts";
import { Explorer } from "./explorer.ts";
import { keyOf, type Subnet } from "./subnet.ts";

export interface PartSpec extends Subnet {
  /** Whether a run ends when the one output fails. */
  readonly stops: boolean;
}

/** What all the parts of one analysis share. */
export interface Workshop {
  readonly reductions: Reductions;
  /** Explore first what is likeliest by this time. Left out, go breadth first. */
  readonly horizon?: number;
  readonly cache: BoundedCache;
  readonly context: Context;
  /** By their keys. Equal parts are one. */
  readonly parts: Map<string, Part>;
}

export function partFor(spec: PartSpec, workshop: Workshop): Part {
  const key = `part ${Object.values(workshop.reductions).map(Number).join("")} ${spec.stops} ${keyOf(spec)}`;
  const part = workshop.parts.get(key) ?? new Part(spec, key, workshop);
  workshop.parts.set(key, part);
  return part;
}

/** A dynamic part, explored as far as has been asked for, in this analysis or an earlier one. */
export class Part {
  readonly spec: PartSpec;
  chain?: Chain;
  private explorer?: Explorer;
  private readonly key: string;
  private readonly workshop: Workshop;

  constructor(spec: PartSpec, key: string, workshop: Workshop) {
    this.spec = spec;
    this.key = key;
    this.workshop = workshop;
    this.chain = workshop.cache.get<Chain>(key);
  }

  /** The chain after at least this much work, unless it is complete before. */
  advance(budget: number): Chain {
    if (this.chain && (this.chain.isComplete || this.chain.work >= budget)) return this.chain;
    const { reductions, horizon, cache, context } = this.workshop;
    const { net, outputs, stops } = this.spec;
    this.explorer ??= new Explorer(
      { net, outputs, goal: stops ? outputs[0] : undefined, reductions, horizon },
      context,
    );
    this.explorer.explore(budget);
    this.chain = new Chain(this.explorer, outputs, reductions.lumping, context);
    if (this.chain.isComplete) this.explorer = undefined;
    cache.set(this.key, this.chain, this.chain.bytes);
    return this.chain;
  }
}
