import type { LinkKind } from "../model/tree.ts";
import { FAILED, SAFE, type State, statusOf } from "../semantics/state.ts";
import type { Game, Option, PlayMove } from "./game.ts";

export interface ElementState {
  /** Neither a failsafe gate nor an inhibited element will ever fail. */
  readonly status: "up" | "failed" | "failsafe" | "inhibited";
  readonly active: boolean;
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
  /** Whether the moves are those of pending dependencies, so that no time passes. */
  readonly isInstant: boolean;
  readonly moves: readonly PlayMove[];
  readonly forbidden: readonly ForbiddenMove[];
}

export function viewOf(game: Game, state: State, goalHolds: boolean, before?: PlayState): PlayState {
  const { allowed, forbidden } = game.options(state);
  const shown = [...game.machine.net.keys()].filter((node) => game.machine.net[node].element >= 0);
  const elements = new Map(shown.map((node) => [game.nameOf(node), elementState(game, state, node)]));
  return {
    elements,
    changes: [...elements].flatMap(([name, now]) => changesOf(name, before?.elements.get(name) ?? now, now)),
    goalHolds,
    isInstant: allowed.some(({ move }) => move.kind === "force"),
    moves: allowed.map(({ move }) => move),
    forbidden: forbidden.map((option) => explained(game, state, option)),
  };
}

function elementState(game: Game, state: State, node: number): ElementState {
  const { machine } = game;
  const { kind, inputs, aging, inhibitors } = machine.net[node];
  const active = machine.isActive(state, node);
  if (statusOf(state, node) === FAILED) return { status: "failed", active };
  const isInhibited = inhibitors.some((inhibitor) => statusOf(state, inhibitor) === FAILED);
  const status = statusOf(state, node) !== SAFE ? "up" : isInhibited ? "inhibited" : "failsafe";
  const detail = machine.detailOf(state, node);
  if (kind === "spare") return { status, active, uses: game.nameOf(inputs[detail]) };
  const phases = (active ? aging.active : aging.dormant).length;
  return phases > 1 ? { status, active, phase: detail + 1, phases } : { status, active };
}

function changesOf(element: string, before: ElementState, now: ElementState): Change[] {
  const changes: Change[] = [];
  if (now.status !== before.status) changes.push({ element, kind: now.status === "up" ? "repaired" : now.status });
  else if (now.phase !== before.phase && now.active === before.active) changes.push({ element, kind: "aged" });
  if (now.uses !== undefined && now.uses !== before.uses) changes.push({ element, kind: "claimed", spare: now.uses });
  if (now.active && !before.active) changes.push({ element, kind: "activated" });
  return changes;
}

function explained(game: Game, state: State, option: Option): ForbiddenMove {
  const { machine, tree } = game;
  const wouldBe = game.after(state, option);
  const { blocked, blocker } = machine;
  const kind: LinkKind = statusOf(wouldBe, blocker) === FAILED ? "mutex" : "seq";
  const pair = [blocked, blocker].map((node) => machine.net[node].element);
  const restriction = tree.elements.find(
    (link) => link.role === "link" && link.kind === kind && pair.every((element) => link.inputs.includes(element)),
  )?.name;
  const [one, other] = [game.nameOf(blocked), game.nameOf(blocker)];
  const subject = blocked === option.action.event ? one : `It would fail ${one}, which`;
  const rule = kind === "mutex" ? `cannot fail together with ${other}` : `cannot fail before ${other}`;
  const reason = restriction
    ? `${subject} ${rule} (${restriction}).`
    : `${one} is transient, and would not fail ${other}.`;
  return { ...option.move, restriction, reason };
}
