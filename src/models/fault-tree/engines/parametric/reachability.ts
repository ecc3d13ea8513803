import { reverseGraph } from "../../../../core/graph/components.ts";
import { type Automaton, CHOICE, TIMED } from "../../../../core/markov/model/automaton.ts";

/** The states that a run can be in after some time has passed. */
export function statesAfterTime({ kinds, rowStart, targets }: Automaton): Set<number> {
  const later = new Set<number>();
  const addSuccessors = (state: number): void => {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) later.add(targets[edge]);
  };
  for (const [state, kind] of kinds.entries()) if (kind === TIMED) addSuccessors(state);
  for (const state of later) addSuccessors(state);
  return later;
}

/** Whether a run has a chance never to reach the goal: under no way to choose, under some, or under all. */
export function escapeFrom(automaton: Automaton, goal: Uint8Array): "never" | "by choice" | "always" {
  const { rowStart, targets } = reverseGraph(automaton);
  const states = [...goal.keys()];
  const reaching = new Set(states.filter((state) => goal[state]));
  for (const state of reaching)
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) reaching.add(targets[edge]);
  const escaping = new Set(states.filter((state) => !reaching.has(state)));
  if (escaping.size === 0) return "never";
  const safeEdges = states.map((state) =>
    automaton.kinds[state] === CHOICE ? automaton.rowStart[state + 1] - automaton.rowStart[state] : 1,
  );
  for (const state of escaping) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      if (--safeEdges[targets[edge]] <= 0) escaping.add(targets[edge]);
  }
  return escaping.has(0) ? "always" : "by choice";
}
