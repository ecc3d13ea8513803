import { StateTable } from "../../../core/collections/state-table.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { type StateSpace, stateAt } from "../machine/state-space.ts";
import { lowVariables, type Variable } from "../model.ts";
import { type Groups, groupBy, type Kripke } from "./kripke.ts";

/** The state space, labelled with the values of all low variables. Labels count from 0. */
export interface LowStructure extends Kripke {
  readonly space: StateSpace;
  /** By label: a state that has it. */
  readonly examples: readonly number[];
  /** The initial states, grouped by low-equivalence. */
  readonly classes: Groups;
}

export function labelByLowValues(space: StateSpace, context: Context): LowStructure {
  const { words, graph, initialCount, system } = space;
  const mask = new Int32Array(system.width);
  for (const { field } of lowVariables(system.model)) field.cover(mask);
  const lowWords = [...mask.keys()].filter((word) => mask[word] !== 0);
  const seen = new StateTable(lowWords.length, context, Number.POSITIVE_INFINITY);
  const low = new Int32Array(lowWords.length);
  const labels = new Int32Array(graph.size);
  const examples: number[] = [];
  let classCount = 0;
  for (let state = 0; state < graph.size; state++) {
    if (state % 65536 === 0) context.checkpoint();
    for (let i = 0; i < low.length; i++) low[i] = words[state * system.width + lowWords[i]] & mask[lowWords[i]];
    labels[state] = seen.add(low);
    if (labels[state] === examples.length) examples.push(state);
    if (state < initialCount) classCount = examples.length;
  }
  return { space, graph, labels, examples, classes: groupBy(labels.subarray(0, initialCount), classCount) };
}

/** What an attacker sees who watches some of the low variables. */
export interface Observer {
  readonly variables: readonly Variable[];
  /** Turns the labels of all low variables into those of the watched ones. */
  relabel(labels: Int32Array): Int32Array;
  /** The values of the watched variables, for one of its own labels. */
  valuesOf(label: number): number[];
}

export function observeAll(structure: LowStructure): Observer {
  const variables = lowVariables(structure.space.system.model);
  return { variables, relabel: (labels) => labels, valuesOf: (label) => valuesAt(structure, variables, label) };
}

/** A value is labelled like the first tuple of all low values that has it. */
export function observeOne(structure: LowStructure, variable: Variable): Observer {
  const { words, system } = structure.space;
  const { examples } = structure;
  const firstWith = new Map<number, number>();
  const coarse = new Int32Array(examples.length);
  for (let label = 0; label < examples.length; label++) {
    const value = variable.field.get(words, examples[label] * system.width);
    coarse[label] = firstWith.get(value) ?? label;
    if (coarse[label] === label) firstWith.set(value, label);
  }
  return {
    variables: [variable],
    relabel: (labels) => labels.map((label) => coarse[label]),
    valuesOf: (label) => valuesAt(structure, [variable], label),
  };
}

function valuesAt({ space, examples }: LowStructure, variables: readonly Variable[], label: number): number[] {
  const state = stateAt(space, examples[label]);
  return variables.map(({ field }) => field.get(state));
}
