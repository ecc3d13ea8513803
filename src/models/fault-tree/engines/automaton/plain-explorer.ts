import { withCapacity } from "../../../../core/collections/growable.ts";
import { StateTable } from "../../../../core/collections/state-table.ts";
import { CHOICE, COIN, type StateKind, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { Reductions } from "../../query/reductions.ts";
import { type MarkedChain, markOf, type Observation, observedElements } from "../../semantics/observation.ts";
import { copyState, type State } from "../../semantics/state.ts";
import type { Move, Stepper } from "../../semantics/stepper.ts";
import { Rows } from "./rows.ts";

/** A finite automaton that reads the moves of a run. It starts in 0, and a negative value ends the run. */
export interface Monitor {
  /** The elements whose moves it must see. */
  readonly watches: readonly number[];
  after(value: number, move: Move): number;
}

export interface PlainExploration {
  readonly observation: Observation;
  /** Partial-order reduction does not know of the monitor, so it is left off with one. */
  readonly reductions: Pick<Reductions, "dont-care" | "partial-order">;
  readonly monitor?: Monitor;
  readonly maxStates?: number;
  /** With this many states found, the rest get no edges: for a look at the first levels. */
  readonly enoughStates?: number;
  /** Left out, the initial state. */
  readonly start?: State;
}

export interface PlainSpace extends MarkedChain {
  /** For each edge, the index of its move; or, if it chooses a coin, of the coin's first side. */
  readonly moveOfEdge: Int32Array;
  /** The states before this one have all their edges. It is less than the size only with `enoughStates`. */
  readonly explored: number;
  /** A view of the packed state. */
  stateAt(index: number): State;
  monitorAt(index: number): number;
}

const WORK_BETWEEN_CHECKPOINTS = 1024;

/** The Markov automaton of a tree under either semantics, state by state. Each move has an edge of its own. */
export function explorePlainly(stepper: Stepper, exploration: PlainExploration, context: Context): PlainSpace {
  const { observation, reductions, monitor, maxStates, start = stepper.initialState() } = exploration;
  const commutes = reductions["partial-order"] && !monitor ? stepper.commutingMoves?.(observation) : undefined;
  const observed = [...observedElements(observation), ...(monitor?.watches ?? [])];
  const forget = reductions["dont-care"] ? stepper.focusOn(observed) : undefined;

  // Two words follow the stepper's: 1 more than the place of the coin that has been chosen, and the monitor's value.
  const width = start.length;
  const [chosenWord, monitorWord] = [width, width + 1];
  const table = new StateTable(width + (monitor ? 2 : 1), context, maxStates);
  const [here, next] = [new Int32Array(table.width), new Int32Array(table.width)];
  const [state, nextState] = [here.subarray(0, width), next.subarray(0, width)];
  const rows = new Rows(true, context);
  const racing: Move[] = [];
  let marks = new Uint8Array(16);
  let [index, work, explored] = [0, 0, 0];

  const markIn = (packed: State): number => markOf(observation, (element) => stepper.hasFailed(packed, element));

  function tick(): void {
    work += table.width;
    if (work < WORK_BETWEEN_CHECKPOINTS) return;
    work = 0;
    // As much again goes to the automaton and its solvers.
    context.ensureMemory(2 * (rows.bytes + 4 * table.size * (table.width + 8)), "the state space");
    context.progress({ phase: "Exploring states", done: table.size });
  }

  /** The choice that is the only one, or that commutes with all others. */
  function soleOf(choices: readonly (readonly Move[])[]): readonly Move[] | undefined {
    return choices.length === 1 ? choices[0] : commutes && choices.find(([first]) => commutes[first.index]);
  }

  /** States with one certain move are passed through, and never stored. */
  function addNext(): number {
    tick();
    while (commutes && !(observation.stops && markIn(nextState) !== 0)) {
      const outcomes = soleOf(stepper.choices(nextState));
      if (outcomes?.length !== 1) break;
      stepper.apply(nextState, outcomes[0]);
      tick();
    }
    forget?.(nextState);
    return table.add(next);
  }

  function follow(move: Move): void {
    copyState(here, next);
    next[chosenWord] = 0;
    if (monitor) next[monitorWord] = monitor.after(here[monitorWord], move);
    stepper.apply(nextState, move);
    // A step between phases makes nothing due, and nothing needless.
    const target = move.kind === "age" ? table.add(next) : addNext();
    if (target !== index) rows.addEdge(target, move.weight, move.index);
  }

  function addEdges(): StateKind {
    const choices = stepper.choices(state);
    if (choices.length === 0) {
      const count = stepper.race(state, racing);
      for (let i = 0; i < count; i++) follow(racing[i]);
      return TIMED;
    }
    const settled = here[chosenWord] > 0 ? choices[here[chosenWord] - 1] : soleOf(choices);
    if (settled) {
      for (const outcome of settled) follow(outcome);
      return COIN;
    }
    for (const [place, outcomes] of choices.entries()) {
      if (outcomes.length === 1) follow(outcomes[0]);
      else rows.addEdge(table.add(here.with(chosenWord, place + 1)), 1, outcomes[0].index);
    }
    return CHOICE;
  }

  next.set(start);
  for (addNext(); index < table.size; index++) {
    tick();
    table.read(index, here);
    marks = withCapacity(marks, index + 1, context);
    marks[index] = markIn(state);
    const hasEnded = (observation.stops && marks[index] !== 0) || (monitor !== undefined && here[monitorWord] < 0);
    if (table.size < (exploration.enoughStates ?? Infinity)) explored++;
    rows.closeRow(index, hasEnded || index >= explored ? TIMED : addEdges());
  }
  return {
    automaton: rows.automaton(table.size),
    marks: marks.subarray(0, table.size),
    moveOfEdge: rows.moveOfEdge(),
    explored,
    stateAt: (at) => table.words.subarray(at * table.width, at * table.width + width),
    monitorAt: (at) => (monitor ? table.words[at * table.width + monitorWord] : 0),
  };
}
