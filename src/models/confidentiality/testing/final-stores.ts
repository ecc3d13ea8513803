import type { GivenConstants } from "../../../core/given-constants.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { labelByLowValues } from "../analysis/low-labels.ts";
import { readModel } from "../compile/compile.ts";
import { createSystem, type Scheduling } from "../machine/create-system.ts";
import { explore, isFinal, stateAt } from "../machine/state-space.ts";
import { type Store, storeOf } from "../machine/system.ts";
import { lowVariables } from "../model.ts";

/**
 * The values that the low variables can have in a final state (the program has ended or is deadlocked), from any
 * initial state. Each store comes once, and they are sorted by their values in the order of declaration.
 */
export function finalLowStores(
  text: string,
  query: Scheduling & { constants?: GivenConstants },
  context: Context,
): Store[] {
  const { model } = readModel(text, query.constants, context);
  const space = explore(createSystem(model, query), context);
  const { labels, examples } = labelByLowValues(space, context);
  const variables = lowVariables(model);
  const finalLabels = new Set(labels.filter((_, state) => isFinal(space.graph, state)));
  const stores = [...finalLabels].map((label) => storeOf(variables, stateAt(space, examples[label])));
  return stores.sort((a, b) => variables.reduce((order, { name }) => order || a[name] - b[name], 0));
}
