import { withCapacity } from "../../../../core/collections/growable.ts";
import type { Graph } from "../../../../core/graph/components.ts";
import type { Context } from "../../../../core/runtime/context.ts";

/** The labels of edges that are not visible actions. Those count from 0. */
export const INTERNAL = -1;
export const RATE = -2;
export const TOSS = -3;

/**
 * An input/output interactive Markov chain (Boudali, Crouzen and Stoelinga, section 3), which starts in state 0.
 *
 * - A state has at most one edge for each input. Where it has none, it hears the input and stays.
 * - A state with an output or an internal edge has no rates: that is maximal progress.
 * - A state with TOSS edges has no others, and is left before anything else happens. The paper has no coins. Tossing
 *   at once loses no bound, as knowing an outcome early cannot harm whoever orders the signals.
 */
export interface Imc extends Graph {
  /** For each visible action. */
  readonly isOutput: readonly boolean[];
  readonly labels: Int32Array;
  /** The rate or the probability of an edge. */
  readonly weights: Float64Array;
  /** What the observer sees while time passes in a state. */
  readonly marks: Uint8Array;
}

export function isCoin({ rowStart, labels }: Imc, state: number): boolean {
  return rowStart[state] < rowStart[state + 1] && labels[rowStart[state]] === TOSS;
}

/** Whether time can pass in the state. */
export function isStable({ rowStart, labels, isOutput }: Imc, state: number): boolean {
  for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
    const label = labels[edge];
    if (label >= 0 ? isOutput[label] : label !== RATE) return false;
  }
  return true;
}

/** Takes the states in the order of their numbers, each followed by its edges. */
export class ImcBuilder {
  private size = 0;
  private edges = 0;
  private rowStart = new Int32Array(16);
  private marks = new Uint8Array(16);
  private labels = new Int32Array(16);
  private targets = new Int32Array(16);
  private weights = new Float64Array(16);
  private readonly isOutput: readonly boolean[];
  private readonly context: Context;

  constructor(isOutput: readonly boolean[], context: Context) {
    this.isOutput = isOutput;
    this.context = context;
  }

  addState(mark: number): void {
    if (this.size % 1024 === 1023) this.context.checkpoint();
    this.rowStart = withCapacity(this.rowStart, this.size + 2, this.context);
    this.marks = withCapacity(this.marks, this.size + 1, this.context);
    this.marks[this.size++] = mark;
    this.rowStart[this.size] = this.edges;
  }

  /** An edge from the last state added. Self-loops and weights of 0 are dropped, and parallel edges are merged. */
  addEdge(label: number, target: number, weight = 1): void {
    if (this.edges % 16_384 === 16_383) this.context.checkpoint();
    if (weight === 0 || target === this.size - 1) return;
    for (let edge = this.rowStart[this.size - 1]; edge < this.edges; edge++) {
      if (this.targets[edge] !== target || this.labels[edge] !== label) continue;
      if (label <= RATE) this.weights[edge] += weight;
      return;
    }
    if (this.edges === this.labels.length) {
      this.labels = withCapacity(this.labels, this.edges + 1, this.context);
      this.targets = withCapacity(this.targets, this.edges + 1, this.context);
      this.weights = withCapacity(this.weights, this.edges + 1, this.context);
    }
    this.labels[this.edges] = label;
    this.targets[this.edges] = target;
    this.weights[this.edges++] = weight;
    this.rowStart[this.size] = this.edges;
  }

  build(): Imc {
    const { size, edges, isOutput } = this;
    return {
      size,
      isOutput,
      rowStart: this.rowStart.slice(0, size + 1),
      marks: this.marks.slice(0, size),
      labels: this.labels.slice(0, edges),
      targets: this.targets.slice(0, edges),
      weights: this.weights.slice(0, edges),
    };
  }
}
