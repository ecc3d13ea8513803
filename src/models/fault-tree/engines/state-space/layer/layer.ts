import type { Context } from "../../../../../core/runtime/context.ts";
import type { NetNode } from "../../../semantics/storm/net.ts";
import type { DynamicPart } from "../net/decompose.ts";
import type { Source } from "../parts/source.ts";

/** Something that the static layer reads, and that is independent of all else. */
export type Block =
  | { readonly kind: "part"; readonly part: DynamicPart }
  | { readonly kind: "event"; readonly event: NetNode }
  | { readonly kind: "coin"; readonly probability: number };

/** For each root, the probability that it is up and that it has failed. Each is summed on its own, for its digits. */
export interface Chances {
  readonly up: readonly number[];
  readonly down: readonly number[];
}

/** The static layer of a decomposition, ready to be evaluated. */
export interface Layer {
  readonly blocks: readonly Block[];
  chancesAt(curves: Curves, context: Context): Chances[];
  /** At the first time. The next call overwrites the result. */
  influences?(curves: Curves): readonly Influence[];
}

/** How the first root depends on a block. Its chances of being down and up stand side by side. */
export interface Influence {
  /** For each of the block's patterns, by way of the paths that read the block. */
  readonly through: Float64Array;
  /** By way of the other paths. */
  readonly past: Float64Array;
}

/** The chance that the root is down (side 0) or up (1), given the pattern of a block. */
export function givenBlock({ through, past }: Influence, pattern: number, side: number): number {
  return through[2 * pattern + side] + past[side];
}

/** For each block: its source, and the distributions of that at each of the times. */
export interface Curves {
  readonly sources: readonly Pick<Source, "patterns">[];
  readonly distributions: readonly Float64Array[];
  readonly times: readonly number[];
}

/** What is impossible is exactly 0, and the division makes what is certain exactly 1. */
export function chancesOf(
  roots: readonly number[],
  up: (root: number) => number,
  down: (root: number) => number,
): Chances {
  return {
    up: roots.map((root) => up(root) / (up(root) + down(root))),
    down: roots.map((root) => down(root) / (up(root) + down(root))),
  };
}
