import type { Range } from "../../../core/source/range.ts";
import type { State } from "../fields.ts";
import { instructionOf, ProgramSystem } from "../machine/program-system.ts";
import type { System } from "../machine/system.ts";
import { BLOCKED, choiceOf } from "./track.ts";

/** A thread that stands at a statement of its own. One that waits for its children is left out. */
export interface ThreadPosition {
  readonly id: number;
  readonly line: number;
  readonly range: Range;
  readonly isBlocked: boolean;
  /** The steps left of a `sleep` under way, or 0. */
  readonly sleepLeft: number;
  /** The run-time error that its next step would cause. */
  readonly error?: string;
}

export function threadPositions(system: System, state: State): ThreadPosition[] {
  if (!(system instanceof ProgramSystem)) return [];
  return system.model.threads.flatMap((thread) => {
    const [choice, instruction] = [choiceOf(system, state, thread), instructionOf(thread, state)];
    if (!choice || !instruction) return [];
    const { line, range } = instruction;
    const isBlocked = choice.refusal === BLOCKED;
    const error = isBlocked ? undefined : choice.refusal;
    return [{ id: thread.id, line, range, isBlocked, sleepLeft: thread.sleep.get(state), error }];
  });
}

/** The places in the text that make up a state: each thread's statement, or the explicit state's declaration. */
export function rangesOf(system: System, state: State): Range[] {
  const name = system.nameOf(state);
  const places =
    name === undefined ? threadPositions(system, state) : system.model.states.filter((s) => s.name === name);
  return places.map(({ range }) => range);
}
