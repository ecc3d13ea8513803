import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { IDLE, isExplicit } from "../model.ts";
import { instructionOf } from "./program-system.ts";
import { isFinal, type StateSpace, stateAt } from "./state-space.ts";

const MAX_NAMED = 8;

/** One warning, for a deadlock that the fewest steps reach, or none. */
export function deadlockWarnings(space: StateSpace): Diagnostic[] {
  const {
    system: { model, width },
    words,
    graph,
  } = space;
  if (isExplicit(model)) return [];
  for (let index = 0; index < graph.size; index++) {
    if (!isFinal(graph, index) || model.threads[0].counter.get(words, index * width) === IDLE) continue;
    const state = stateAt(space, index);
    const blocked = model.threads.filter((thread) => instructionOf(thread, state)?.guard);
    const who = blocked.length === 1 ? "thread" : "threads";
    const ids = blocked
      .slice(0, MAX_NAMED)
      .map(({ id }) => id)
      .join(", ");
    const message = `a deadlock is reachable: ${who} ${ids}${blocked.length > MAX_NAMED ? " and more" : ""} can wait for ever`;
    return [{ severity: "warning", message, range: instructionOf(blocked[0], state)?.range }];
  }
  return [];
}
