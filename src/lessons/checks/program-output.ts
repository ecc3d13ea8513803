import type { Context } from "../../core/runtime/context.ts";
import { readModel } from "../../models/confidentiality/compile/compile.ts";
import { createSystem } from "../../models/confidentiality/machine/create-system.ts";
import {
  explore,
  isFinal,
  type StateSpace,
  stateAt,
  stepsAlong,
} from "../../models/confidentiality/machine/state-space.ts";
import { formatStore, type Step, type Store, storeOf } from "../../models/confidentiality/machine/system.ts";
import type { Failure } from "../exercise.ts";
import { type Check, listed } from "./check.ts";

/** How the runs from one initial state can end. */
interface Endings {
  readonly initial: Store;
  /** For each output, written out, a shortest run that ends with it. */
  readonly runs: ReadonlyMap<string, () => Step[]>;
}

/**
 * From each initial state in which the start can end, the attempt can end too, and only ever with values of
 * `outputs` that the start can end with. So a mended program must still do its work, on its secrets too.
 */
export function outputCheck(start: string, outputs: readonly string[]): Check {
  return {
    goal: `The program must still end with the same ${listed(outputs)}`,
    run(attempt, context): Failure | undefined {
      const inputs = readModel(start).model.variables.flatMap(({ name, initial }) =>
        initial === undefined ? [name] : [],
      );
      const wanted = new Map(
        endingsOf(start, outputs, context).map(({ initial, runs }) => [formatStore(initial, inputs), [...runs.keys()]]),
      );
      for (const { initial, runs } of endingsOf(attempt, outputs, context)) {
        const given = formatStore(initial, inputs);
        const right = wanted.get(given) ?? [];
        const from = inputs.length > 0 ? `from ${given} ` : "";
        if (right.length > 0 && runs.size === 0) return { reason: `${from}it never ends` };
        const [output, steps] = [...runs].find(([ending]) => right.length > 0 && !right.includes(ending)) ?? [];
        if (!steps) continue;
        const traces = [{ title: "That run", steps: describeRun(initial, steps()) }];
        return { reason: `${from}it can end with ${output}, and should end with ${right.join(" or ")}`, traces };
      }
      return undefined;
    },
  };
}

function endingsOf(text: string, outputs: readonly string[], context: Context): Endings[] {
  const space = explore(createSystem(readModel(text).model, {}), context);
  return Array.from({ length: space.initialCount }, (_, state) => endingsFrom(space, state, outputs, context));
}

function endingsFrom(space: StateSpace, first: number, outputs: readonly string[], context: Context): Endings {
  const { graph } = space;
  const storeAt = (state: number): Store => storeOf(space.system.model.variables, stateAt(space, state));
  const parents = new Map<number, number | undefined>([[first, undefined]]);
  function runTo(last: number): Step[] {
    const path: number[] = [];
    for (let state: number | undefined = last; state !== undefined; state = parents.get(state)) path.push(state);
    return stepsAlong(space, path.reverse());
  }
  const runs = new Map<string, () => Step[]>();
  for (const state of parents.keys()) {
    context.checkpoint();
    const output = isFinal(graph, state) ? formatStore(storeAt(state), outputs) : undefined;
    if (output !== undefined && !runs.has(output)) runs.set(output, () => runTo(state));
    for (const next of graph.targets.subarray(graph.rowStart[state], graph.rowStart[state + 1])) {
      if (!parents.has(next)) parents.set(next, state);
    }
  }
  return { initial: storeAt(first), runs };
}

export function describeRun(initial: Store, steps: readonly Step[]): string[] {
  const sentences = steps.map(({ thread, line, store }, index) => {
    const before = steps[index - 1]?.store ?? initial;
    const changed = Object.keys(store).filter((name) => store[name] !== before[name]);
    const place = thread ? `Thread ${thread}, line ${line}` : `Line ${line}`;
    return changed.length > 0 ? `${place}: ${formatStore(store, changed)}.` : `${place}.`;
  });
  return [`Start with ${formatStore(initial)}.`, ...sentences];
}
