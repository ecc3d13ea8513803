import type { Diagnostic } from "../../../core/text/diagnostic.ts";
import { isExplicit } from "../model.ts";
import { instructionOf } from "./program-system.ts";
import { isFinal, readState, type StateSpace } from "./state-space.ts";

/** One warning, for a deadlock that the fewest steps reach, or none. */
export function deadlockWarnings({ system: { model, width }, words, graph }: StateSpace): Diagnostic[] {
  if (isExplicit(model)) return [];
  const state = new Int32Array(width);
  for (let index = 0; index < graph.size; index++) {
    if (!isFinal(graph, index)) continue;
    readState(words, index, state);
    if (!instructionOf(model.threads[0], state)) continue;
    const blocked = model.threads.filter((thread) => instructionOf(thread, state)?.guard);
    const who = blocked.length === 1 ? "thread" : "threads";
    const message = `a deadlock is reachable: ${who} ${blocked.map(({ id }) => id).join(", ")} can wait for ever`;
    return [{ severity: "warning", message, range: instructionOf(blocked[0], state)?.range }];
  }
  return [];
}
