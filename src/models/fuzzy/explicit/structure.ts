import { withCapacity } from "../../../core/collections/growable.ts";
import { StateTable } from "../../../core/collections/state-table.ts";
import { formatCount } from "../../../core/format.ts";
import type { Graph } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { LimitError } from "../../../core/runtime/errors.ts";
import { limitReached } from "../../../core/runtime/errors.ts";
import { moreStates } from "../../../core/source/problem.ts";
import { type FuzzyModel, type State, storedAttributes } from "../model.ts";
import { nothingInitial } from "../solver.ts";
import type { Stepper } from "../stepper.ts";

export const DEFAULT_MAX_STATES = 2_000_000;

/** A graph whose edges have degrees. Parallel edges may remain: every use takes their maximum. */
export interface FuzzyGraph extends Graph {
  readonly degrees: Int32Array;
}

/** The reachable part of a model's fuzzy Kripke structure. The initial states come first. */
export interface Structure extends FuzzyGraph {
  readonly states: PackedStates;
  readonly initialDegrees: Int32Array;
}

/** Numbers the states, with as many attributes to a word as fit. */
export class PackedStates {
  private readonly table: StateTable;
  private readonly packed: Int32Array;
  private readonly bits: number;
  private readonly perWord: number;

  constructor({ model, width }: Stepper, context: Context) {
    this.bits = model.precision + 1;
    this.perWord = Math.floor(31 / this.bits);
    this.packed = new Int32Array(1 + Math.ceil((width - 1) / this.perWord));
    this.table = new StateTable(this.packed.length, context, Number.POSITIVE_INFINITY);
  }

  get size(): number {
    return this.table.size;
  }

  add(state: State): number {
    return this.table.add(this.pack(state));
  }

  indexOf(state: State): number {
    return this.table.find(this.pack(state));
  }

  read(index: number, into: State): State {
    const { bits, perWord } = this;
    const { words, width } = this.table;
    let at = index * width;
    into[0] = words[at];
    for (let i = 1; i < into.length; ) {
      let word = words[++at];
      for (const end = Math.min(into.length, i + perWord); i < end; i++, word >>= bits)
        into[i] = word & ((1 << bits) - 1);
    }
    return into;
  }

  private pack(state: State): Int32Array {
    const { packed, bits, perWord } = this;
    packed[0] = state[0];
    for (let at = 1, i = 1; at < packed.length; at++) {
      let word = 0;
      for (let k = 0; k < perWord && i < state.length; k++) word |= state[i++] << (k * bits);
      packed[at] = word;
    }
    return packed;
  }
}

/** The valuations that the attributes may start with, before any `when` is applied. */
export function initialValuations(model: FuzzyModel): number {
  return (model.terms.one + 1) ** storedAttributes(model).filter(({ start }) => start === undefined).length;
}

function stateLimit(maxStates: number, what: string): LimitError {
  const cause = `state limit: the model has more than ${formatCount(maxStates)} ${what}`;
  const advice = { flags: "try --engine symbolic, or a larger --max-states" };
  return limitReached("size", cause, advice, { kind: "use-engine", engine: "symbolic" }, moreStates(maxStates));
}

/** Visits each state whose initial degree is above 0, in one array that it uses again. */
function forEachInitial(stepper: Stepper, context: Context, visit: (state: State, degree: number) => void): void {
  const { model } = stepper;
  const free = storedAttributes(model).flatMap(({ start }, index) => (start === undefined ? [1 + index] : []));
  let tried = 0;
  for (const { location } of model.initials) {
    const state = stepper.firstState(location);
    for (let digit = 0; digit >= 0; ) {
      if (++tried % 4096 === 0) context.progress({ phase: "Listing initial states", done: tried });
      const degree = stepper.initialDegree(state);
      if (degree > 0) visit(state, degree);
      for (digit = free.length - 1; digit >= 0 && ++state[free[digit]] > model.terms.one; digit--)
        state[free[digit]] = 0;
    }
  }
}

export function explore(stepper: Stepper, maxStates: number, context: Context): Structure {
  if (initialValuations(stepper.model) > maxStates) throw stateLimit(maxStates, "initial valuations to try");
  const states = new PackedStates(stepper, context);
  const add = (state: State): number => {
    const index = states.add(state);
    if (index >= maxStates) throw stateLimit(maxStates, "states");
    return index;
  };
  let initial = new Int32Array(0);
  forEachInitial(stepper, context, (state, degree) => {
    const index = add(state);
    initial = withCapacity(initial, index + 1, context);
    initial[index] = degree;
  });
  if (states.size === 0) throw nothingInitial(stepper.model);

  let [rowStart, targets, degrees] = [new Int32Array(1), new Int32Array(0), new Int32Array(0)];
  let edges = 0;
  const addEdge = (target: State, degree: number): void => {
    targets = withCapacity(targets, edges + 1, context);
    degrees = withCapacity(degrees, edges + 1, context);
    targets[edges] = add(target);
    degrees[edges++] = degree;
    if (edges % 4096 === 0) context.progress({ phase: "Exploring states", done: states.size });
  };
  const state = new Int32Array(stepper.width);
  for (let index = 0; index < states.size; index++) {
    stepper.forEachEdge(states.read(index, state), addEdge);
    rowStart = withCapacity(rowStart, index + 2, context);
    rowStart[index + 1] = edges;
  }
  const { size } = states;
  const initialDegrees = new Int32Array(size);
  initialDegrees.set(initial.subarray(0, size));
  return {
    size,
    rowStart,
    targets: targets.subarray(0, edges),
    degrees: degrees.subarray(0, edges),
    states,
    initialDegrees,
  };
}
