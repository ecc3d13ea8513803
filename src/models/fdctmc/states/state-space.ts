import { withCapacity } from "../../../core/collections/growable.ts";
import { StateTable } from "../../../core/collections/state-table.ts";
import type { FixedDelayChain } from "../../../core/markov/fixed-delay/clocks.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { SIMULATE } from "../../../core/source/problem.ts";
import { type Condition, type Model, nodeIds } from "../model.ts";
import { Valuation } from "../terms/term.ts";
import { BATCH, CompiledMoves } from "./compiled-moves.ts";
import { initialStates } from "./initial-states.ts";
import { Packing } from "./packing.ts";
import { stateFault } from "./state-fault.ts";
import { type Move, Successors } from "./successors.ts";

const DEFAULT_MAX_STATES = 10_000_000;
/** A small model is done before its code would be compiled. */
const INTERPRETED_STATES = 1000;
const MAX_MARKED_STATES = 200;

/** All reachable states, whatever the target and the delays. Each edge is a `Move`, with its fields in columns. */
export interface StateSpace extends FixedDelayChain {
  readonly model: Model;
  /** How many states are initial. They come first. */
  readonly starts: number;
  readonly actions: SmallInts;
  /** The variables in a state. The next call overwrites the result. */
  readonly valuation: (state: number) => Valuation;
}

export function initialValuation(model: Model): Valuation {
  return new Valuation(model.variables.map((variable) => variable.initial));
}

/** Most models have few actions and events, and then an edge takes 14 bytes and not 20. */
type SmallInts = Int8Array | Int32Array;

class MoveColumns {
  count = 0;
  targets = new Int32Array(0);
  weights = new Float64Array(0);
  actions: SmallInts;
  clocks: SmallInts;
  private readonly context: Context;

  constructor({ actions, events }: Model, context: Context) {
    this.context = context;
    [this.actions, this.clocks] = [actions, events].map(({ length }) =>
      length < 128 ? new Int8Array(0) : new Int32Array(0),
    );
  }

  add({ weight, action, clock }: Move, target: number): void {
    const edge = this.extend(1);
    this.targets[edge] = target;
    this.weights[edge] = weight;
    this.actions[edge] = action;
    this.clocks[edge] = clock;
  }

  /** Takes the batch, and numbers its targets. */
  addBatch(batch: CompiledMoves, table: StateTable): void {
    const { count } = batch;
    const first = this.extend(count);
    const { weights, actions, clocks } = this;
    table.addAll(batch.targets, count, this.targets, first);
    for (let i = 0; i < count; i++) {
      weights[first + i] = batch.weights[i];
      actions[first + i] = batch.actions[i];
      clocks[first + i] = batch.clocks[i];
    }
    batch.count = 0;
  }

  /** The first of so many new edges. */
  private extend(edges: number): number {
    this.count += edges;
    if (this.count > this.targets.length) {
      const capacity = Math.max(1024, 2 * this.count);
      this.context.ensureMemory(1.5 * capacity * (12 + 2 * this.actions.BYTES_PER_ELEMENT), "the state space");
      this.targets = withCapacity(this.targets, capacity);
      this.weights = withCapacity(this.weights, capacity);
      this.actions = withCapacity(this.actions, capacity);
      this.clocks = withCapacity(this.clocks, capacity);
    }
    return this.count - edges;
  }
}

/** Breadth first. After the `interpreted` states, generated code takes over where it can. */
export function explore(model: Model, context: Context, interpreted = INTERPRETED_STATES): StateSpace {
  const packing = new Packing(model.variables);
  const table = new StateTable(packing.width, context, context.limits.states ?? DEFAULT_MAX_STATES);
  const successors = new Successors(model);
  const words = new Int32Array(packing.width);
  const current = initialValuation(model);
  const valuation = (state: number): Valuation => {
    packing.unpack(table.words, state, current.values);
    current.version++;
    current.index = state;
    current.moves = state < explored ? rowStart[state + 1] - rowStart[state] : -1;
    return current;
  };
  let rowStart = new Int32Array(16);
  let explored = 0;
  const moves = new MoveColumns(model, context);
  const addMove = (move: Move): void => {
    packing.pack(move.target, words);
    moves.add(move, table.add(words));
    if (moves.count % 4096 === 0) context.checkpoint();
  };
  for (const values of initialStates(model, context)) {
    packing.pack(values, words);
    table.add(words);
  }
  const starts = table.size;
  let compiled: CompiledMoves | undefined;
  for (let state = 0; state < table.size; state++) {
    if (state % (compiled ? 1024 : 64) === 0) context.progress({ phase: "Exploring states", done: table.size });
    if (state === interpreted) compiled = CompiledMoves.of(model, packing);
    if (!compiled?.add(table.words, state)) {
      if (compiled) moves.addBatch(compiled, table);
      successors.forEach(valuation(state), addMove);
    } else if (compiled.count >= BATCH || state + 1 === table.size) moves.addBatch(compiled, table);
    if (state + 2 > rowStart.length) rowStart = withCapacity(rowStart, state + 2, context);
    rowStart[state + 1] = moves.count + (compiled?.count ?? 0);
  }
  explored = table.size;
  const { targets, weights, actions, clocks } = moves;
  const overlapError = (state: number, first: number, second: number): Error =>
    twoClocks(model, valuation(state).values, first, second);
  const laws = model.events.map(({ law }) => law);
  return { model, starts, size: explored, rowStart, targets, weights, actions, clocks, laws, valuation, overlapError };
}

function twoClocks(model: Model, values: Int32Array, first: number, second: number): InputError {
  const [one, other] = [model.events[first], model.events[second]];
  const what = one.isFixed && other.isFixed ? "fixed-delay event" : "clock";
  const cause = `more than one ${what} is enabled at once: ${one.name} and ${other.name}`;
  const cure = "make their guards exclude each other, or make one exponential";
  const [fault] = stateFault(model, values, cause, other.syntax.name.range, cure).diagnostics;
  const message = `${fault.message}, or try --engine simulation`;
  return new InputError([{ ...fault, message, plain: fault.message, code: "not-markovian", remedies: [SIMULATE] }]);
}

export function statesWhere(space: StateSpace, condition: Condition, context: Context): Uint8Array {
  const holds = new Uint8Array(space.size);
  for (let state = 0; state < space.size; state++) {
    if (state % 4096 === 0) context.checkpoint();
    holds[state] = condition.evaluate(space.valuation(state));
  }
  return holds;
}

/** A copy of the variables in a state. */
export function valuesOf(space: StateSpace, state: number): Int32Array {
  return space.valuation(state).values.slice();
}

/** What the canvas marks for these states. */
export function elementsOf(space: StateSpace, states: Int32Array | readonly number[]): string[] {
  const marked = [...states.slice(0, MAX_MARKED_STATES)];
  return [...new Set(marked.flatMap((state) => nodeIds(space.model, space.valuation(state).values)))];
}
