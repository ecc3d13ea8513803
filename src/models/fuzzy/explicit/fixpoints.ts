import type { Context } from "../../../core/runtime/context.ts";
import type { FuzzyGraph } from "./structure.ts";

/** A numerator for each state. */
export type Degrees = Int32Array;

const CHECKPOINT_MASK = 0xffff;

export function reverse({ size, rowStart, targets, degrees }: FuzzyGraph): FuzzyGraph {
  const starts = new Int32Array(size + 1);
  for (let edge = 0; edge < targets.length; edge++) starts[targets[edge]]++;
  for (let state = 0; state < size; state++) starts[state + 1] += starts[state];
  const reversed = { size, rowStart: starts, targets: targets.slice(), degrees: degrees.slice() };
  for (let state = size - 1; state >= 0; state--) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const at = --starts[targets[edge]];
      reversed.targets[at] = state;
      reversed.degrees[at] = degrees[edge];
    }
  }
  return reversed;
}

export function existsNext({ size, rowStart, targets, degrees }: FuzzyGraph, f: Degrees): Degrees {
  const result = new Int32Array(size);
  for (let state = 0; state < size; state++) {
    let best = 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      best = Math.max(best, Math.min(degrees[edge], f[targets[edge]]));
    }
    result[state] = best;
  }
  return result;
}

/** A queue of numbers by degree. */
class Buckets {
  private readonly lists: (number[] | undefined)[];

  constructor(one: number) {
    this.lists = new Array(one + 1).fill(undefined);
  }

  push(degree: number, item: number): void {
    this.lists[degree] ??= [];
    this.lists[degree].push(item);
  }

  pop(degree: number): number | undefined {
    return this.lists[degree]?.pop();
  }
}

/** `E(f U g)` is the widest path to g. States are settled from the highest degree down, so each is visited once. */
export function existsUntil(reversed: FuzzyGraph, f: Degrees, g: Degrees, one: number, context: Context): Degrees {
  const { size, rowStart, targets: sources, degrees } = reversed;
  const result = g.slice();
  const queue = new Buckets(one);
  for (let state = 0; state < size; state++) if (g[state] > 0) queue.push(g[state], state);
  for (let level = one; level > 0; level--) {
    for (let state = queue.pop(level); state !== undefined; state = queue.pop(level)) {
      if (result[state] !== level) continue;
      if ((state & CHECKPOINT_MASK) === 0) context.checkpoint();
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const source = sources[edge];
        const degree = Math.min(level, degrees[edge], f[source]);
        if (degree <= result[source]) continue;
        result[source] = degree;
        queue.push(degree, source);
      }
    }
  }
  return result;
}

/**
 * `EG(f)`, by raising a level from 0. An edge falls once the level reaches its degree, f at its source, or the result
 * at its target. A state's result is the level at which its last edge falls.
 */
export function existsGlobally(reversed: FuzzyGraph, f: Degrees, one: number, context: Context): Degrees {
  const { size, rowStart, targets: sources, degrees } = reversed;
  const result = new Int32Array(size).fill(one);
  const standing = new Int32Array(size);
  const hasFallen = new Uint8Array(sources.length);
  const queue = new Buckets(one);
  const settle = (state: number, level: number): void => {
    result[state] = level;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) if (!hasFallen[edge]) queue.push(level, edge);
  };
  for (let edge = 0; edge < sources.length; edge++) {
    standing[sources[edge]]++;
    const level = Math.min(degrees[edge], f[sources[edge]]);
    if (level < one) queue.push(level, edge);
  }
  for (let state = 0; state < size; state++) if (standing[state] === 0) settle(state, 0);
  for (let level = 0; level < one; level++) {
    for (let edge = queue.pop(level); edge !== undefined; edge = queue.pop(level)) {
      if (hasFallen[edge]) continue;
      if ((edge & CHECKPOINT_MASK) === 0) context.checkpoint();
      hasFallen[edge] = 1;
      if (--standing[sources[edge]] === 0) settle(sources[edge], level);
    }
  }
  return result;
}
