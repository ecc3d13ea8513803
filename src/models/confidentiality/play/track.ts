import { InputError } from "../../../core/runtime/errors.ts";
import type { State } from "../fields.ts";
import { instructionOf, ProgramSystem } from "../machine/program-system.ts";
import type { Start, Step, System } from "../machine/system.ts";
import type { Thread } from "../model.ts";

/** A thread's number or, in an explicit structure, the name of the state entered. */
export type Move = number | string;

/** A run as plain data, which can be played again after the text has changed. */
export interface Script extends Start {
  readonly moves: readonly Move[];
}

/** A run with its states. There is one more state than there are moves. */
export interface Track {
  readonly states: readonly State[];
  readonly moves: readonly Move[];
}

/** A step that can be taken, or the reason why it cannot. */
export type Option = { readonly move: Move; readonly line: number } & (
  | { readonly after: State; readonly refusal?: undefined }
  | { readonly after?: undefined; readonly refusal: string }
);

export function scriptOf(run: Start & { steps: readonly Step[]; loop?: readonly Step[] | null }): Script {
  const moves = [...run.steps, ...(run.loop ?? [])].map(({ thread, state }) => state ?? (thread as number));
  return { initial: run.initial, state: run.state, moves };
}

/** The steps that the scheduler offers. A run-time error ends the list. */
export function offersIn(system: System, state: State): Option[] {
  const offers = new Map<Move, Option>();
  try {
    system.expand(state, (after, index) => {
      const move = system.nameOf(after) ?? index;
      offers.set(move, { move, line: system.sourceOf(state, index).line, after: after.slice() });
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return [...offers.values()];
}

/** What a user in the scheduler's place can choose from: each thread that stands at a statement. */
export function choicesIn(system: System, state: State): Option[] {
  if (!(system instanceof ProgramSystem)) return offersIn(system, state);
  return system.model.threads.flatMap((thread) => choiceOf(system, state, thread) ?? []);
}

export const BLOCKED = "it is blocked";

export function choiceOf(system: ProgramSystem, state: State, thread: Thread): Option | undefined {
  const instruction = instructionOf(thread, state);
  if (!instruction || instruction.children) return undefined;
  const option = { move: thread.id, line: instruction.line };
  try {
    if (instruction.guard?.(state) === 0) return { ...option, refusal: BLOCKED };
    const after = state.slice();
    system.step(after, thread);
    return { ...option, after };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...option, refusal: error.message };
  }
}

/** Plays the script up to its first move that is not among the options. */
export function replay(system: System, script: Script, optionsIn = offersIn): Track {
  const states = [system.initialState(script)];
  for (const move of script.moves) {
    const after = optionsIn(system, states[states.length - 1]).find((option) => option.move === move)?.after;
    if (!after) break;
    states.push(after);
  }
  return { states, moves: script.moves.slice(0, states.length - 1) };
}
