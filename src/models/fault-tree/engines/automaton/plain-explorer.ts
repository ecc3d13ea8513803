import { StateTable } from "../../../../core/collections/state-table.ts";
import { CHOICE, COIN, type StateKind, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { Reductions } from "../../query/reductions.ts";
import type { CoralMachine, Step } from "../../semantics/coral/machine.ts";
import { CoralDontCare, commutingSteps } from "../../semantics/coral/reductions.ts";
import { type MarkedChain, markOf, type Observation, observedElements } from "../../semantics/observation.ts";
import { copyState, FAILED, type State, statusOf } from "../../semantics/state.ts";
import { Rows } from "./rows.ts";

export interface CoralExploration {
  readonly observation: Observation;
  readonly reductions: Pick<Reductions, "dont-care" | "partial-order">;
  readonly maxStates?: number;
  /** Left out, the initial state. */
  readonly start?: State;
}

export interface CoralSpace extends MarkedChain {
  readonly states: StateTable;
  /** For each edge, the index of its step. Each step has an edge of its own. */
  readonly stepOfEdge: Int32Array;
}

/** The Markov automaton of a tree under the semantics coral, state by state. */
export function exploreCoral(machine: CoralMachine, exploration: CoralExploration, context: Context): CoralSpace {
  const { observation, reductions, maxStates, start = machine.initialState() } = exploration;
  const commutes = reductions["partial-order"] ? commutingSteps(machine, observation) : [];
  const dontCare = reductions["dont-care"] ? new CoralDontCare(machine, observedElements(observation)) : undefined;
  const states = new StateTable(machine.layout.width, context, maxStates);
  const rows = new Rows(true, context);
  const marks: number[] = [];
  const [here, next] = [start.slice(), start.slice()];
  const markIn = (state: State): number => markOf(observation, (element) => statusOf(state, element) === FAILED);
  let work = 0;

  function tick(): void {
    work += next.length;
    if (work % 1024 < next.length) context.progress({ phase: "Exploring states", done: states.size });
  }

  function stepsFrom(state: State): [StateKind, readonly Step[]] {
    const sides = machine.coinSides(state);
    if (sides.length > 0) return [COIN, sides];
    const due = machine.dueSteps(state);
    return due.length > 0 ? [CHOICE, due] : [TIMED, machine.timedSteps(state)];
  }

  /** A step that leaves no choice, or commutes with all others. The state before it need not be stored. */
  function certainStep(state: State): Step | undefined {
    if (commutes.length === 0 || (observation.stops && markIn(state) !== 0)) return undefined;
    if (machine.coinSides(state).length > 0) return undefined;
    const due = machine.dueSteps(state);
    return due.length === 1 ? due[0] : due.find((step) => commutes[step.index]);
  }

  function addNext(): number {
    for (let step: Step | undefined; ; machine.apply(next, step)) {
      tick();
      step = certainStep(next);
      if (!step) break;
    }
    dontCare?.forget(next);
    return states.add(next);
  }

  addNext();
  for (let index = 0; index < states.size; index++) {
    tick();
    states.read(index, here);
    marks.push(markIn(here));
    const [kind, steps]: [StateKind, readonly Step[]] =
      observation.stops && marks[index] ? [TIMED, []] : stepsFrom(here);
    for (const step of steps) {
      copyState(here, next);
      machine.apply(next, step);
      // A step between phases makes nothing due, and nothing needless.
      const target = step.kind === "age" ? states.add(next) : addNext();
      if (target !== index) rows.addEdge(target, step.weight, step.index);
    }
    rows.closeRow(index, kind);
  }
  return {
    automaton: rows.automaton(states.size),
    marks: Uint8Array.from(marks),
    states,
    stepOfEdge: rows.moveOfEdge(),
  };
}
