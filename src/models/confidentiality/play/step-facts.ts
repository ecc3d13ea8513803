import type { State } from "../fields.ts";
import { ProgramSystem } from "../machine/program-system.ts";
import { formatStore, storeOf } from "../machine/system.ts";
import type { Variable } from "../model.ts";
import type { Session } from "./session.ts";
import { choicesIn, type Move, offersIn } from "./track.ts";

/** What a picture says of one step. */
export interface StepFacts {
  readonly move: Move;
  /** The statement on one line, or the state entered. */
  readonly statement: string;
  /** How a test came out, or how far a `sleep` is. */
  readonly note?: string;
  /** A `branch` is a test, a guard or a duration that reads a high variable, or a choice that the scheduler bases on one. */
  readonly secrecy?: "branch" | "read";
  readonly description: string;
}

const MAX_SOURCE = 300;

function mentions(source: string, variables: readonly Variable[]): boolean {
  const words = new Set(source.split(/[^\p{L}\p{M}\p{N}_]+/u));
  return variables.some(({ name }) => words.has(name.split("[")[0]));
}

/** Whether the scheduler would have passed over the thread, had the secrets been those of the other run. */
function isPickedBySecret({ system, runs, scheduling }: Session, side: number, before: State, move: Move): boolean {
  const [own, other] = [runs[side], runs[1 - side]];
  if (!other || !system.model.schedulers.some(({ name }) => name === scheduling.scheduler)) return false;
  const swapped = before.slice();
  for (const { field } of system.model.variables) {
    if (field.get(own.states[0]) !== field.get(other.states[0])) field.set(swapped, field.get(other.states[0]));
  }
  const movable = (state: State): string =>
    choicesIn(system, state)
      .flatMap((choice) => (choice.after ? choice.move : []))
      .join();
  const offers = offersIn(system, swapped);
  return movable(before) === movable(swapped) && offers.length > 0 && !offers.some((offer) => offer.move === move);
}

export function statementAt(text: string, { start, end }: { start: number; end: number }): string {
  return text
    .slice(start, Math.min(end, start + MAX_SOURCE))
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** The step with which a run has taken `count` of them. */
export function stepFacts(session: Session, text: string, side: number, count: number): StepFacts {
  const { system, runs } = session;
  const { states, moves } = runs[side];
  const [before, after, move] = [states[count - 1], states[count], moves[count - 1]];
  const { variables, threads } = system.model;
  const changed = variables.filter(({ field }) => field.get(before) !== field.get(after));
  const effect = changed.length > 0 ? `, which sets ${formatStore(storeOf(changed, after))}` : "";
  if (typeof move === "string" || !(system instanceof ProgramSystem))
    return { move, statement: `to ${move}`, description: `goes to ${move}${effect}` };

  const { range, line, test, guard, duration } = system.sourceOf(before, move);
  const statement = statementAt(text, range).replace(/ (then|do)$/, "");
  const high = variables.filter(({ level }) => level === "high");
  const isSecretBranch = Boolean(test ?? guard ?? duration) && mentions(statement.split(/\bthen\b/)[0], high);
  const isPicked = isPickedBySecret(session, side, before, move);
  const readsSecret = mentions(statement.slice(statement.indexOf(":=") + 1), high);
  const left = threads[move].sleep.get(after);
  const outcome = test && (test(before) === 0 ? "no" : "yes");
  const remarks = [
    outcome && `: ${outcome}`,
    effect,
    isSecretBranch && ". It branches on a high variable",
    isPicked && ". The scheduler picks this thread because of a secret",
  ];
  return {
    move,
    statement,
    note: outcome ?? (isPicked ? "picked" : left > 0 ? `${left} to go` : undefined),
    secrecy: isSecretBranch || isPicked ? "branch" : readsSecret ? "read" : undefined,
    description: `thread ${move}, line ${line}, ${statement}${remarks.filter(Boolean).join("")}`,
  };
}
