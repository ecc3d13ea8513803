import type { Context } from "../../../../core/runtime/context.ts";
import { type Literal, TRUE } from "./circuit.ts";
import type { Block, Diagram } from "./diagram.ts";

/** How the probability of a root depends on each variable. Both are indexed by the variable's literal. */
export interface Sensitivity {
  /** The root's probability with the literal forced true: U1 at an event's literal, U0 at its negation. */
  readonly forced: Float64Array;
  /** U1 − U0. */
  readonly slope: Float64Array;
}

/** A difference below this share of its terms has lost too many digits. */
const CANCELLATION = 1e-6;

/**
 * All variables in one pass from the root down (Dutuit and Rauzy, "Efficient algorithms to assess component and gate
 * importance in fault tree analysis", 2001). `chances` is as `propagate` leaves it.
 */
export function sensitivityOf(diagram: Diagram, root: Literal, chances: Float64Array, context: Context): Sensitivity {
  const forced = new Float64Array(2 * diagram.size).fill(chances[root]);
  const slope = new Float64Array(2 * diagram.size);
  forced[root] = 1;
  forced[root ^ 1] = 0;
  slope[root] = 1;
  slope[root ^ 1] = -1;
  const differences = new Differences(diagram, chances, context);
  // A module that the root does not depend on keeps the first values, and hands them down.
  for (const block of diagram.blocks.toReversed()) {
    if (block.output <= TRUE) continue;
    forceVariables(diagram, block, chances, forced);
    slopeOfVariables(diagram, block, differences, slope);
  }
  return { forced, slope };
}

/** Sums over the paths that test a variable and those that pass its level by. With no subtraction, a 0 is exact. */
function forceVariables(diagram: Diagram, block: Block, chances: Float64Array, weights: Float64Array): void {
  const { level, low, high, variables } = diagram;
  const { firstLevel, endLevel, firstNode, endNode, output } = block;
  const bypass = new RangeSums(endLevel - firstLevel);
  const tested = new Float64Array(2 * (endLevel - firstLevel));
  const depthOf = (literal: Literal): number => (literal <= TRUE ? endLevel : level[literal >> 1]) - firstLevel;
  const massOf = (from: Literal, to: Literal): number =>
    weights[from] * chances[to] + weights[from ^ 1] * chances[to ^ 1];
  bypass.add(0, depthOf(output), massOf(output, output));
  for (let node = firstNode; node < endNode; node++) {
    if (node !== output >> 1) weights[2 * node] = weights[2 * node + 1] = 0;
  }
  for (let node = endNode - 1; node >= firstNode; node--) {
    const depth = level[node] - firstLevel;
    for (let side = 0; side < 2; side++) {
      const child = side === 0 ? high[node] : low[node];
      const chance = chances[variables[level[node]] ^ side];
      const mass = massOf(2 * node, child);
      tested[2 * depth + side] += mass;
      bypass.add(depth + 1, depthOf(child), chance * mass);
      weights[child] += chance * weights[2 * node];
      weights[child ^ 1] += chance * weights[2 * node + 1];
    }
  }
  for (let depth = 0; depth < endLevel - firstLevel; depth++) {
    const variable = variables[firstLevel + depth];
    weights[variable] = bypass.at(depth) + tested[2 * depth];
    weights[variable ^ 1] = bypass.at(depth) + tested[2 * depth + 1];
  }
}

/** The chain rule, from the output's slope down. Only where a variable's terms cancel are they taken with care. */
function slopeOfVariables(diagram: Diagram, block: Block, differences: Differences, slope: Float64Array): void {
  const { level, low, high, variables } = diagram;
  const { firstLevel, endLevel, firstNode, endNode } = block;
  const { chances } = differences;
  const raise = (literal: Literal, amount: number): void => {
    slope[literal] += amount;
    slope[literal ^ 1] -= amount;
  };
  const sums = new Float64Array(endLevel - firstLevel);
  const magnitudes = new Float64Array(sums.length);
  for (let node = endNode - 1; node >= firstNode; node--) {
    const own = slope[2 * node];
    const variable = variables[level[node]];
    raise(high[node], own * chances[variable]);
    raise(low[node], own * chances[variable ^ 1]);
    sums[level[node] - firstLevel] += own * plainDifference(chances, high[node], low[node]);
    magnitudes[level[node] - firstLevel] += Math.abs(own) * magnitudeOf(chances, high[node]);
  }
  const isDoubtful = Array.from(sums, (sum, depth) => Math.abs(sum) < CANCELLATION * magnitudes[depth]);
  for (let depth = 0; depth < sums.length; depth++) {
    if (!isDoubtful[depth]) raise(variables[firstLevel + depth], sums[depth]);
  }
  for (let node = firstNode; node < endNode; node++) {
    if (!isDoubtful[level[node] - firstLevel]) continue;
    raise(variables[level[node]], slope[2 * node] * differences.between(high[node], low[node]));
  }
}

/** P(f) − P(g), from the negations where those are the smaller numbers. */
function plainDifference(chances: Float64Array, f: Literal, g: Literal): number {
  return chances[f] + chances[g] > 1 ? chances[g ^ 1] - chances[f ^ 1] : chances[f] - chances[g];
}

function magnitudeOf(chances: Float64Array, f: Literal): number {
  return Math.min(chances[f], chances[f ^ 1]);
}

/** P(f) − P(g) within one block. Where the two nearly cancel, it is summed from the differences of their cofactors. */
class Differences {
  readonly chances: Float64Array;
  private readonly diagram: Diagram;
  private readonly context: Context;
  private readonly known = new Map<number, number>();

  constructor(diagram: Diagram, chances: Float64Array, context: Context) {
    this.diagram = diagram;
    this.chances = chances;
    this.context = context;
  }

  between(first: Literal, second: Literal): number {
    const plain = this.lookUp(first, second);
    if (plain !== undefined) return plain;
    const { level, low, high, variables } = this.diagram;
    for (const pending = [[first, second]]; pending.length > 0; ) {
      const [f, g] = pending[pending.length - 1];
      const top = Math.min(level[f >> 1], level[g >> 1]);
      const cofactors = (side: Int32Array): number[] =>
        [f, g].map((h) => (level[h >> 1] === top ? side[h >> 1] ^ (h & 1) : h));
      const [highs, lows] = [cofactors(high), cofactors(low)];
      const [whenHigh, whenLow] = [this.lookUp(highs[0], highs[1]), this.lookUp(lows[0], lows[1])];
      if (whenHigh === undefined || whenLow === undefined) {
        pending.push(whenHigh === undefined ? highs : lows);
        continue;
      }
      const variable = variables[top];
      this.known.set(this.keyOf(f, g), this.chances[variable] * whenHigh + this.chances[variable ^ 1] * whenLow);
      if (this.known.size % 4096 === 0) {
        this.context.ensureMemory(100 * this.known.size, "the table of importances");
        this.context.checkpoint();
      }
      pending.pop();
    }
    return this.lookUp(first, second) as number;
  }

  private lookUp(f: Literal, g: Literal): number | undefined {
    if (f === g) return 0;
    const difference = plainDifference(this.chances, f, g);
    const isSound = f <= TRUE || g <= TRUE || Math.abs(difference) >= CANCELLATION * magnitudeOf(this.chances, f);
    return isSound ? difference : this.known.get(this.keyOf(f, g));
  }

  private keyOf(f: Literal, g: Literal): number {
    return f * 2 * this.diagram.size + g;
  }
}

/** A segment tree that adds an amount to a range of places. */
class RangeSums {
  private readonly sums: Float64Array;
  private readonly length: number;

  constructor(length: number) {
    this.length = length;
    this.sums = new Float64Array(2 * length);
  }

  add(start: number, end: number, amount: number): void {
    for (let left = start + this.length, right = end + this.length; left < right; left >>= 1, right >>= 1) {
      if (left & 1) this.sums[left++] += amount;
      if (right & 1) this.sums[--right] += amount;
    }
  }

  at(place: number): number {
    let sum = 0;
    for (let index = place + this.length; index > 0; index >>= 1) sum += this.sums[index];
    return sum;
  }
}
