import { withCapacity } from "../../../../../core/collections/growable.ts";
import { StateTable } from "../../../../../core/collections/state-table.ts";
import { type Automaton, CHOICE, COIN, type StateKind, TIMED } from "../../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Reductions } from "../../../query/reductions.ts";
import { copyState, FAILED, read, type State, statusOf, write } from "../../../semantics/state.ts";
import { DontCare } from "../../../semantics/storm/dont-care.ts";
import { Machine } from "../../../semantics/storm/machine.ts";
import { type Net, NONE } from "../../../semantics/storm/net.ts";
import { type Move, Successors } from "../../../semantics/storm/successors.ts";
import { Rows } from "../../automaton/rows.ts";
import { Frontier } from "./frontier.ts";
import { PartialOrder } from "./partial-order.ts";
import { Symmetry } from "./symmetry.ts";

export interface Exploration {
  readonly net: Net;
  /** The nodes whose status will be read from the states. Reductions keep these, and may drop all else. */
  readonly outputs: readonly number[];
  /** One of the outputs. A run ends in the step that fails it. */
  readonly goal?: number;
  readonly reductions: Pick<Reductions, "dont-care" | "symmetry" | "partial-order">;
  /** Gives each step an edge of its own, and keeps its move. Then it also matters which step reaches the goal. */
  readonly keepMoves?: boolean;
  /** Takes first the states that are likeliest to be reached by this time, which may be infinite. */
  readonly horizon?: number;
  /** Left out, the initial state. */
  readonly start?: State;
}

/** Work is counted in steps times the nodes of the net, so that a unit takes about the same time in any net. */
const WORK_BETWEEN_CHECKPOINTS = 100_000;
const WORK_OF_HASHING = 20;
const BATCH = 256;

/** Builds the Markov automaton of a net, all at once or bit by bit. */
export class Explorer {
  readonly successors: Successors;
  /** Of all calls of `explore`. */
  work = 0;
  /** The dependencies between which there has been a choice. */
  readonly racing = new Set<number>();
  private nextCheckpoint = 0;
  private readonly table: StateTable;
  private readonly rows: Rows;
  private readonly goal: number;
  private readonly dontCare?: DontCare;
  private readonly symmetry?: Symmetry;
  private readonly partialOrder?: PartialOrder;
  private readonly skipsCertainSteps: boolean;
  private readonly frontier?: Frontier;
  private readonly horizon: number;
  /** Targets of zero-time steps. They go first, so that no race is left half explored. */
  private readonly urgent: number[] = [];
  private readonly state: State;
  private readonly next: State;
  /** The targets of the latest edges, end to end. They are numbered together, which is faster than one by one. */
  private reached = new Int32Array(0);
  private reachedCount = 0;
  private readonly enabled: Int32Array;
  private readonly enabledNext: Int32Array;
  private readonly context: Context;

  constructor(
    { net, outputs, goal = NONE, reductions, keepMoves = false, horizon, start }: Exploration,
    context: Context,
  ) {
    const machine = new Machine(net);
    const { width, dependencies } = machine.layout;
    this.successors = new Successors(machine);
    this.table = new StateTable(width, context);
    this.rows = new Rows(keepMoves, context);
    this.goal = goal;
    this.context = context;
    this.dontCare = reductions["dont-care"] ? new DontCare(machine, outputs) : undefined;
    this.symmetry = reductions.symmetry ? new Symmetry(machine, outputs, context) : undefined;
    const readsGoalState = goal !== NONE && (keepMoves || outputs.length > 1 || machine.reversible[goal] === 1);
    const hasOrder = reductions["partial-order"] && dependencies.length > 0;
    this.partialOrder = hasOrder ? new PartialOrder(machine, readsGoalState ? outputs : []) : undefined;
    this.skipsCertainSteps = hasOrder && !keepMoves;
    this.frontier = horizon === undefined ? undefined : new Frontier(context);
    this.horizon = horizon ?? Number.POSITIVE_INFINITY;
    this.state = new Int32Array(width);
    this.next = start?.slice() ?? machine.initialState();
    this.enabled = new Int32Array(dependencies.length);
    this.enabledNext = new Int32Array(dependencies.length);
    this.reduceNext();
    this.table.add(this.next);
    this.frontier?.raise(0, 1);
  }

  /** The states found, expanded or not. */
  get size(): number {
    return this.table.size;
  }

  get bytes(): number {
    return this.rows.bytes + 4 * this.size * (this.state.length + 8);
  }

  get isComplete(): boolean {
    return this.rows.count === this.table.size;
  }

  /** Goes on until all is explored, or the work so far passes the budget. After it has thrown, it cannot go on. */
  explore(budget = Number.POSITIVE_INFINITY): void {
    while (!this.isComplete && (this.work < budget || (this.urgent.length > 0 && this.work < 2 * budget))) {
      const index = this.urgent.pop() ?? this.frontier?.pop() ?? this.rows.count;
      if (!this.rows.has(index)) this.expand(index);
    }
    this.numberTargets();
  }

  /** A state that is not expanded is absorbing here. */
  automaton(): Automaton {
    return this.rows.automaton(this.size);
  }

  /** For each edge of the automaton, the index of its move in `successors.moves`. It needs `keepMoves`. */
  moveOfEdge(): Int32Array {
    return this.rows.moveOfEdge();
  }

  isExpanded(state: number): boolean {
    return this.rows.has(state);
  }

  /** Without don't-care propagation and symmetry, any node may be asked for; with them, the outputs. */
  statusIn(state: number, node: number): number {
    const { words, width } = this.table;
    // As `statusOf`, but without making a view of the state.
    return (words[state * width + (node >> 4)] >>> (node << 1)) & 3;
  }

  /** Marks the states in which a node has failed. */
  statesWith(node: number): Uint8Array {
    const marks = new Uint8Array(this.size);
    for (let state = 0; state < marks.length; state++) marks[state] = +(this.statusIn(state, node) === FAILED);
    return marks;
  }

  private expand(index: number): void {
    const firstEdge = this.rows.edgeCount;
    this.table.read(index, this.state);
    const kind = this.hasEnded(this.state) ? TIMED : this.addEdges();
    this.rows.closeRow(index, kind);
    if (this.frontier || this.reachedCount >= BATCH || this.isComplete) this.numberTargets();
    if (this.frontier) this.spreadLikelihood(this.frontier, index, kind, firstEdge);
  }

  /** It may come in the middle of a state, which in a wide tree has thousands of successors. */
  private checkpoint(): void {
    this.context.ensureMemory(2 * this.bytes, "the state space");
    this.context.progress({ phase: "Exploring states", done: this.size });
    this.nextCheckpoint = this.work + WORK_BETWEEN_CHECKPOINTS;
  }

  private numberTargets(): void {
    const { rows, reachedCount } = this;
    this.table.addAll(this.reached, reachedCount, rows.targets, rows.edgeCount - reachedCount);
    this.reachedCount = 0;
  }

  private hasEnded(state: State): boolean {
    return this.goal !== NONE && statusOf(state, this.goal) === FAILED;
  }

  private addEdges(): StateKind {
    const { successors, state, enabled } = this;
    const { tossing } = successors.machine.layout;
    if (read(state, tossing) !== 0) {
      const chosen = read(state, tossing) - 1;
      write(state, tossing, 0);
      return this.toss(chosen);
    }
    const count = successors.enabledDependencies(state, enabled);
    if (count === 0) return this.race();
    const first = this.soleChoice(enabled, count);
    if (first !== NONE) return this.toss(first);
    for (let i = 0; i < count; i++) {
      this.racing.add(enabled[i]);
      const [force, spend] = successors.coins[enabled[i]];
      if (!spend) this.addStep(force);
      else {
        copyState(state, this.next);
        write(this.next, tossing, enabled[i] + 1);
        this.addEdgeToNext(1, force);
      }
    }
    return CHOICE;
  }

  private soleChoice(enabled: Int32Array, count: number): number {
    return count === 1 ? enabled[0] : (this.partialOrder?.independentOne(enabled, count) ?? NONE);
  }

  private toss(dependency: number): StateKind {
    for (const side of this.successors.coins[dependency]) this.addStep(side);
    return COIN;
  }

  private race(): StateKind {
    const { successors, state } = this;
    const { events } = successors;
    for (let i = 0; i < events.length; i++) {
      const moves = successors.timedMoves(state, events[i]);
      for (let j = 0; j < moves.length; j++) this.addStep(moves[j]);
    }
    return TIMED;
  }

  private addStep(move: Move): void {
    this.work += this.successors.machine.net.length + WORK_OF_HASHING;
    if (this.work >= this.nextCheckpoint) this.checkpoint();
    copyState(this.state, this.next);
    if (!this.successors.apply(this.next, move)) return;
    this.reduceNext();
    this.addEdgeToNext(move.weight, move);
  }

  private addEdgeToNext(weight: number, move: Move): void {
    const { next } = this;
    const start = this.reachedCount++ * next.length;
    if (start + next.length > this.reached.length) {
      this.reached = withCapacity(this.reached, start + next.length, this.context);
    }
    const { reached } = this;
    for (let i = 0; i < next.length; i++) reached[start + i] = next[i];
    this.rows.addEdge(NONE, weight, move.index);
  }

  private reduceNext(): void {
    const { next } = this;
    if (this.skipsCertainSteps) this.runCertainSteps(next);
    this.dontCare?.forget(next);
    this.symmetry?.sort(next);
  }

  /** States with one certain zero-time step are passed through, and never stored. */
  private runCertainSteps(state: State): void {
    const { successors, enabledNext } = this;
    while (!this.hasEnded(state)) {
      const first = this.soleChoice(enabledNext, successors.enabledDependencies(state, enabledNext));
      if (first === NONE || successors.coins[first].length > 1) return;
      successors.apply(state, successors.coins[first][0]);
      this.work += enabledNext.length;
    }
  }

  private spreadLikelihood(frontier: Frontier, index: number, kind: StateKind, firstEdge: number): void {
    const { targets, weights, edgeCount } = this.rows;
    // Running out of time competes with the steps, as if it had a rate.
    let total = kind === TIMED ? 2 / this.horizon : 1;
    for (let edge = firstEdge; kind === TIMED && edge < edgeCount; edge++) total += weights[edge];
    const likelihood = frontier.likelihoodOf(index) / total;
    for (let edge = firstEdge; edge < edgeCount; edge++) {
      if (this.rows.has(targets[edge])) continue;
      frontier.raise(targets[edge], likelihood * weights[edge]);
      if (kind === CHOICE || (kind === COIN && edgeCount === firstEdge + 1)) this.urgent.push(targets[edge]);
    }
  }
}
