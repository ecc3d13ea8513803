import type { Context } from "../../../core/context.ts";
import { InputError, LimitError } from "../../../core/errors.ts";
import { formatCount, plural } from "../../../core/format.ts";
import type { Graph } from "../../../core/graph/components.ts";
import { withCapacity } from "../../../core/graph/growable.ts";
import { StateTable } from "../../../core/graph/state-table.ts";
import type { Diagnostic } from "../../../core/text/diagnostic.ts";
import type { State } from "../compile/fields.ts";
import { describeStep, formatStore, type Step, type Store, type System, storeOf } from "./system.ts";

export const DEFAULT_MAX_STATES = 30_000_000;

/** What the analyses keep for each state, beside the table and the edges. */
const ANALYSIS_BYTES_PER_STATE = 48;

/** The reachable states in breadth-first order, so the initial ones come first. A final state has no edge. */
export interface StateSpace {
  readonly system: System;
  readonly table: StateTable;
  readonly graph: Graph;
  readonly initialCount: number;
}

/** A run-time error, with a shortest run to the state in which it happens. */
export interface RunTimeDiagnostic extends Diagnostic {
  readonly run: { readonly initial: Store; readonly steps: readonly Step[] };
}

export function explore(system: System, context: Context): StateSpace {
  const table = tableOfInitialStates(system, context);
  const initialCount = table.size;
  const state = new Int32Array(system.width);
  let rowStart = new Int32Array(64);
  let targets = new Int32Array(64);
  let edges = 0;
  let source = 0;
  const space = (): StateSpace => ({ system, table, initialCount, graph: { size: source, rowStart, targets } });
  const addEdge = (successor: State): void => {
    if (edges === targets.length) targets = withCapacity(targets, edges + 1, context);
    targets[edges++] = table.add(successor);
  };
  // A state of a large program is slow to expand, so it counts for more.
  const statesPerReport = Math.ceil(2 ** 14 / (system.width * (system.model.threads.length + 1)));
  try {
    for (let nextReport = 0; source < table.size; source++) {
      if (source === nextReport) {
        nextReport += statesPerReport;
        context.progress({ phase: "Exploring states", done: table.size });
        const bytes = table.size * (4 * system.width + ANALYSIS_BYTES_PER_STATE) + targets.byteLength;
        context.ensureMemory(bytes, "the state space");
        rowStart = withCapacity(rowStart, nextReport + 1, context);
      }
      table.read(source, state);
      system.expand(state, addEdge);
      rowStart[source + 1] = edges;
    }
  } catch (error) {
    throw error instanceof InputError ? withRun(error, space(), source) : error;
  }
  return space();
}

function tableOfInitialStates(system: System, context: Context): StateTable {
  const maxStates = context.limits.states ?? DEFAULT_MAX_STATES;
  if (system.initialCount > maxStates) {
    const cure = "give the variables initial values or smaller ranges, or try --max-states";
    throw new LimitError("size", `state limit: more than ${formatCount(maxStates)} initial states; ${cure}`);
  }
  const table = new StateTable(system.width, context, maxStates);
  system.forEachInitial((state) => {
    if (table.add(state) % 4096 === 0) context.checkpoint();
  });
  return table;
}

export function stateAt({ table }: StateSpace, index: number): State {
  const state = new Int32Array(table.width);
  table.read(index, state);
  return state;
}

export function isFinal({ rowStart }: Graph, state: number): boolean {
  return rowStart[state] === rowStart[state + 1];
}

/** The steps of a path. Edges do not record their threads, so each is found by expanding its source again. */
export function stepsAlong(space: StateSpace, path: readonly number[]): Step[] {
  const { system, table } = space;
  return path.slice(1).map((target, i) => {
    const before = stateAt(space, path[i]);
    let step: Step | undefined;
    system.expand(before, (after, move) => {
      if (!step && table.find(after) === target) step = describeStep(system, before, move, after);
    });
    return step as Step;
  });
}

/** A shortest path from an initial state. */
function pathTo({ graph, table, initialCount }: StateSpace, state: number): number[] {
  const parents = new Int32Array(table.size);
  for (let source = graph.size - 1; source >= 0; source--) {
    for (let edge = graph.rowStart[source]; edge < graph.rowStart[source + 1]; edge++) {
      parents[graph.targets[edge]] = source;
    }
  }
  const path = [state];
  for (let at = state; at >= initialCount; at = parents[at]) path.push(parents[at]);
  return path.reverse();
}

function withRun({ diagnostics: [cause] }: InputError, space: StateSpace, state: number): InputError {
  const path = pathTo(space, state);
  const { variables } = space.system.model;
  const run = { initial: storeOf(variables, stateAt(space, path[0])), steps: stepsAlong(space, path) };
  const inputs = variables.filter(({ initial }) => initial === undefined).map(({ name }) => name);
  const start = inputs.length > 0 ? ` from ${formatStore(run.initial, inputs)}` : "";
  const threads = run.steps.length <= 20 ? ` (by thread ${run.steps.map(({ thread }) => thread).join(", ")})` : "";
  const when = run.steps.length === 0 ? "at the start" : `after ${plural(run.steps.length, "step")}${threads}`;
  const diagnostic: RunTimeDiagnostic = { ...cause, message: `${cause.message}, ${when} of a run${start}`, run };
  return new InputError([diagnostic]);
}
