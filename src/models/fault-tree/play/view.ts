import type { State } from "../semantics/state.ts";
import type { Condition } from "../semantics/stepper.ts";
import type { Game, Options, PlayMove, PlayStep } from "./game.ts";

export interface ElementState extends Pick<Condition, "status" | "active"> {
  /** Of an event that has several phases and is up. It counts from 1. */
  readonly phase?: number;
  readonly phases?: number;
  /** Of a spare gate that has not failed. */
  readonly uses?: string;
}

export interface Change {
  readonly element: string;
  readonly kind: "failed" | "failsafe" | "inhibited" | "repaired" | "aged" | "claimed" | "activated";
  /** The spare that was claimed. */
  readonly spare?: string;
}

export interface ForbiddenMove extends PlayMove {
  /** The `seq` or `mutex`. Absent where the event is transient. */
  readonly restriction?: string;
  /** One sentence. */
  readonly reason: string;
}

export interface PlayState {
  /** Of each event and gate, by name. */
  readonly elements: ReadonlyMap<string, ElementState>;
  /** What the step into this state did, inputs before their gates. */
  readonly changes: readonly Change[];
  readonly goalHolds: boolean;
  /** Whether the moves take no time. */
  readonly isInstant: boolean;
  readonly moves: readonly PlayMove[];
  readonly forbidden: readonly ForbiddenMove[];
}

/** `step` led here from `before`. */
export function viewOf(game: Game, state: State, before?: PlayState, step?: PlayStep): PlayState {
  const { allowed, forbidden, isInstant } = game.options(state);
  const elements = new Map(
    game.stepper.elements.map((element) => [game.nameOf(element), elementState(game, state, element)]),
  );
  const changes = [...elements].flatMap(([name, now]) => changesOf(name, before?.elements.get(name) ?? now, now));
  return {
    elements,
    // A claim that is a step of its own is not also told as a change.
    changes: step?.kind === "claim" ? changes.filter(({ kind }) => kind !== "claimed") : changes,
    goalHolds: game.holds(state),
    isInstant,
    moves: allowed.map(({ move }) => move),
    forbidden: forbidden.map((option) => explained(game, option)),
  };
}

function elementState(game: Game, state: State, element: number): ElementState {
  const { status, active, phase, phases, uses } = game.stepper.conditionOf(state, element);
  if (status === "failed") return { status, active };
  if (uses !== undefined) return { status, active, uses: game.nameOf(uses) };
  return phases > 1 ? { status, active, phase: phase + 1, phases } : { status, active };
}

function changesOf(element: string, before: ElementState, now: ElementState): Change[] {
  const changes: Change[] = [];
  if (now.status !== before.status) changes.push({ element, kind: now.status === "up" ? "repaired" : now.status });
  else if (now.phase !== before.phase && now.active === before.active) changes.push({ element, kind: "aged" });
  if (now.uses !== undefined && now.uses !== before.uses) changes.push({ element, kind: "claimed", spare: now.uses });
  if (now.active && !before.active) changes.push({ element, kind: "activated" });
  return changes;
}

function explained(game: Game, { move, obstacle }: Options["forbidden"][number]): ForbiddenMove {
  const { rule, blocked, blocker } = obstacle;
  const restriction = game.tree.elements.find(
    (link) =>
      link.role === "link" && link.kind === rule && link.inputs.includes(blocked) && link.inputs.includes(blocker),
  )?.name;
  const [one, other] = [game.nameOf(blocked), game.nameOf(blocker)];
  const subject = one === move.element ? one : `It would fail ${one}, which`;
  const ban = rule === "mutex" ? `cannot fail together with ${other}` : `cannot fail before ${other}`;
  const reason = restriction
    ? `${subject} ${ban} (${restriction}).`
    : `${one} is transient, and would not fail ${other}.`;
  return { ...move, restriction, reason };
}
