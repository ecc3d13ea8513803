import { withCapacity } from "../../../core/collections/growable.ts";
import { StateTable } from "../../../core/collections/state-table.ts";
import type { FixedDelayChain } from "../../../core/markov/fixed-delay/clocks.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { SIMULATE } from "../../../core/source/problem.ts";
import { type Condition, type Model, nodeIds } from "../model.ts";
import { Valuation } from "../terms/term.ts";
import { initialStates } from "./initial-states.ts";
import { Packing } from "./packing.ts";
import { stateFault } from "./state-fault.ts";
import { type Move, Successors } from "./successors.ts";

const DEFAULT_MAX_STATES = 10_000_000;
const BYTES_PER_MOVE = 20;
const MAX_MARKED_STATES = 200;

/** All reachable states, whatever the target and the delays. Each edge is a `Move`, with its fields in columns. */
export interface StateSpace extends FixedDelayChain {
  readonly model: Model;
  /** How many states are initial. They come first. */
  readonly starts: number;
  readonly actions: Int32Array;
  /** The variables in a state. The next call overwrites the result. */
  readonly valuation: (state: number) => Valuation;
}

export function initialValuation(model: Model): Valuation {
  return new Valuation(model.variables.map((variable) => variable.initial));
}

class MoveColumns {
  count = 0;
  targets = new Int32Array(0);
  weights = new Float64Array(0);
  actions = new Int32Array(0);
  clocks = new Int32Array(0);
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  add({ weight, action, clock }: Move, target: number): void {
    const edge = this.count++;
    if (edge === this.targets.length) this.grow(Math.max(1024, 2 * edge));
    this.targets[edge] = target;
    this.weights[edge] = weight;
    this.actions[edge] = action;
    this.clocks[edge] = clock;
  }

  private grow(capacity: number): void {
    this.context.ensureMemory(1.5 * capacity * BYTES_PER_MOVE, "the state space");
    this.targets = withCapacity(this.targets, capacity);
    this.weights = withCapacity(this.weights, capacity);
    this.actions = withCapacity(this.actions, capacity);
    this.clocks = withCapacity(this.clocks, capacity);
  }
}

/** Breadth first. */
export function explore(model: Model, context: Context): StateSpace {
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
  const moves = new MoveColumns(context);
  const addMove = (move: Move): void => {
    packing.pack(move.target, words);
    moves.add(move, table.add(words));
    if (moves.count % 4096 === 0) context.progress({ phase: "Exploring states", done: table.size });
  };
  for (const values of initialStates(model, context)) {
    packing.pack(values, words);
    table.add(words);
  }
  const starts = table.size;
  for (let state = 0; state < table.size; state++) {
    if (state % 64 === 0) context.checkpoint();
    successors.forEach(valuation(state), addMove);
    rowStart = withCapacity(rowStart, state + 2, context);
    rowStart[state + 1] = moves.count;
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
