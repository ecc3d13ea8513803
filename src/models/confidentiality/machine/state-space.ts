import { withCapacity } from "../../../core/collections/growable.ts";
import { formatCount, plural } from "../../../core/format.ts";
import type { Graph } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, limitReached } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { moreStates } from "../../../core/source/problem.ts";
import { isSameState, type State } from "../fields.ts";
import { BatchTable } from "./batch-table.ts";
import { describeStep, formatStore, type Step, type Store, type System, storeOf } from "./system.ts";

export const DEFAULT_MAX_STATES = 30_000_000;

/** What the analyses keep for each state, beside the table and the edges. */
const ANALYSIS_BYTES_PER_STATE = 48;
/** Each step of a run holds the whole store, as an object and then as JSON. */
const BYTES_PER_SHOWN_VALUE = 100;

/** The reachable states in breadth-first order, so the initial ones come first. A final state has no edge. */
export interface StateSpace {
  readonly system: System;
  /** State `i` lies at `i * system.width`. */
  readonly words: Int32Array;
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
  const addEdge = (successor: State): void => table.push(successor);
  let rowStart = new Int32Array(1);
  let source = 0;
  const space = (): StateSpace => {
    const graph = { size: source, rowStart, targets: table.indexes.subarray(initialCount) };
    return { system, words: table.words, initialCount, graph };
  };
  // A state of a large program is slow to expand, so it counts for more.
  const statesPerReport = Math.ceil(2 ** 16 / (system.width * (system.model.threads.length + 1)));
  try {
    for (let nextReport = 0; source < table.size; ) {
      if (source === nextReport) {
        nextReport += statesPerReport;
        context.progress({ phase: "Exploring states", done: table.size });
        const bytes = table.size * (4 * system.width + ANALYSIS_BYTES_PER_STATE) + 4 * table.pushed;
        context.ensureMemory(bytes, "the state space");
        rowStart = withCapacity(rowStart, nextReport + 1, context);
      }
      readState(table.words, source, state);
      system.expand(state, addEdge);
      rowStart[++source] = table.pushed - initialCount;
      if (source === table.size) table.flush();
    }
  } catch (error) {
    throw error instanceof InputError ? withRun(error, space(), source, context) : error;
  }
  return space();
}

function tableOfInitialStates(system: System, context: Context): BatchTable {
  const maxStates = context.limits.states ?? DEFAULT_MAX_STATES;
  if (system.initialCount > maxStates) {
    const plain = "give the variables initial values or smaller ranges";
    const cause = `state limit: more than ${formatCount(maxStates)} initial states`;
    throw limitReached("size", cause, { flags: `${plain}, or try --max-states`, plain }, moreStates(maxStates));
  }
  const table = new BatchTable(system.width, maxStates, context);
  system.forEachInitial((state) => {
    table.push(state);
    if (table.pushed % 4096 === 0) context.checkpoint();
  });
  table.flush();
  return table;
}

function readState(words: Int32Array, index: number, into: State): void {
  for (let i = 0; i < into.length; i++) into[i] = words[index * into.length + i];
}

export function stateAt({ words, system: { width } }: StateSpace, index: number): State {
  return words.slice(index * width, (index + 1) * width);
}

export function isFinal({ rowStart }: Graph, state: number): boolean {
  return rowStart[state] === rowStart[state + 1];
}

/** The steps of a path. Edges do not record their threads, so each is found by expanding its source again. */
export function stepsAlong(space: StateSpace, path: readonly number[], context?: Context): Step[] {
  const { system } = space;
  context?.ensureMemory(
    path.length * (system.model.variables.length + 2) * BYTES_PER_SHOWN_VALUE,
    "the run to be shown",
  );
  return path.slice(1).map((target, i) => {
    context?.checkpoint();
    const [before, wanted] = [stateAt(space, path[i]), stateAt(space, target)];
    let step: Step | undefined;
    system.expand(before, (after, move) => {
      if (!step && isSameState(after, wanted)) step = describeStep(system, before, move, after);
    });
    return step as Step;
  });
}

/** A shortest path from an initial state. States are numbered as found, so the first edge to each is the next new one. */
function pathTo({ graph: { rowStart, targets }, initialCount }: StateSpace, state: number): number[] {
  const parents = new Int32Array(state + 1);
  for (let found = initialCount, source = 0, edge = 0; found <= state; edge++) {
    while (rowStart[source + 1] <= edge) source++;
    if (targets[edge] === found) parents[found++] = source;
  }
  const path = [state];
  for (let at = state; at >= initialCount; at = parents[at]) path.push(parents[at]);
  return path.reverse();
}

function withRun({ diagnostics: [cause] }: InputError, space: StateSpace, state: number, context: Context): InputError {
  const path = pathTo(space, state);
  const { variables } = space.system.model;
  const run = { initial: storeOf(variables, stateAt(space, path[0])), steps: stepsAlong(space, path, context) };
  const inputs = variables.filter(({ initial }) => initial === undefined).map(({ name }) => name);
  const start = inputs.length > 0 ? ` from ${formatStore(run.initial, inputs)}` : "";
  const threads = run.steps.length <= 20 ? ` (by thread ${run.steps.map(({ thread }) => thread).join(", ")})` : "";
  const when = run.steps.length === 0 ? "at the start" : `after ${plural(run.steps.length, "step")}${threads}`;
  const diagnostic: RunTimeDiagnostic = { ...cause, message: `${cause.message}, ${when} of a run${start}`, run };
  return new InputError([diagnostic]);
}
