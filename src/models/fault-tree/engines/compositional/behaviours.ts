import { type Aging, END } from "../../semantics/aging.ts";
import { RATE, TOSS } from "./imc.ts";
import type { Behaviour, LocalState, Move } from "./unfold.ts";

// The I/O-IMCs of the paper's sections 5 and 6. In each, action 0 is the failure signal that it sends.

const SIGNAL = 0;
const REPAIRED = 1;
const DUE: LocalState = [-1];
const SILENT: LocalState = [-2];

/** A behaviour that sends its signal once it is DUE, and is then SILENT. */
function signalling(behaviour: Behaviour): Behaviour {
  const moves = (state: LocalState): Move[] => {
    if (state === DUE) return [[SIGNAL, SILENT]];
    return state === SILENT ? [] : behaviour.moves(state);
  };
  return { ...behaviour, moves };
}

/** A move for each of `count` inputs, the first of which is action `first`. */
function hearing(first: number, count: number, next: (input: number) => LocalState): Move[] {
  return Array.from({ length: count }, (_, input) => [first + input, next(input)]);
}

/** Inputs: its activation, if it starts dormant, and then the signals that it must wait for. */
export function basicEvent(aging: Aging, startsDormant: boolean, predecessors: number): Behaviour {
  const activations = Number(startsDormant);
  return signalling({
    outputs: 1,
    inputs: activations + predecessors,
    start: [0, activations, predecessors],
    moves: ([phase, dormant, awaited]) => [
      ...hearing(1, dormant, () => [aging.phaseMap?.[phase] ?? phase, 0, awaited]),
      ...hearing(1 + activations, predecessors, () => [phase, dormant, Math.max(0, awaited - 1)]),
      ...(dormant ? aging.dormant : aging.active)[phase]
        .filter(({ to }) => to !== END || awaited === 0)
        .map(({ to, rate }): Move => [RATE, to === END ? DUE : [to, dormant, awaited], rate]),
    ],
  });
}

/** Outputs: failed, repaired. */
export function repairableEvent({ active, repair }: Aging): Behaviour {
  const [down, mended] = [[-2], [-3]];
  const moves = (state: LocalState): Move[] => {
    if (state === DUE) return [[SIGNAL, down]];
    if (state === down) return [[RATE, mended, repair]];
    if (state === mended) return [[REPAIRED, [0]]];
    return active[state[0]].map(({ to, rate }) => [RATE, to === END ? DUE : [to], rate]);
  };
  return { outputs: 2, inputs: 0, start: [0], moves };
}

/**
 * A static gate, and also the firing and the activation auxiliary. `weights` says how often each input is listed.
 * It counts its inputs where the paper keeps their set, which is the same, as no signal comes twice.
 */
export function voting(weights: readonly number[], threshold: number): Behaviour {
  const next = (count: number): LocalState => (count >= threshold ? DUE : [count]);
  return signalling({
    outputs: 1,
    inputs: weights.length,
    start: [0],
    moves: ([count]) => hearing(1, weights.length, (input) => next(count + weights[input])),
  });
}

/** Outputs: failed, repaired. Inputs: the failures, then the repairs of those inputs that have one. */
export function repairableVoting(weights: readonly number[], repairs: readonly number[], threshold: number): Behaviour {
  const changes = [...weights, ...repairs.map((weight) => -weight)];
  const total = weights.reduce((sum, weight) => sum + weight);
  const moves = ([count, announced]: LocalState): Move[] => {
    const heard = hearing(2, changes.length, (input) => [
      Math.min(total, Math.max(0, count + changes[input])),
      announced,
    ]);
    const isDown = Number(count >= threshold);
    return isDown === announced ? heard : [...heard, [isDown ? SIGNAL : REPAIRED, [count, isDown]]];
  };
  return { outputs: 2, inputs: changes.length, start: [0, 0], moves };
}

/** `order` has the input at each position of the gate. Inputs are numbered as they first appear. */
export function priorityAnd(order: readonly number[]): Behaviour {
  const inputs = new Set(order).size;
  const isPossible = order.every((input, position) => position === 0 || input >= order[position - 1]);
  const next = (heard: number, input: number): LocalState => {
    if (input < heard) return [heard];
    if (input > heard) return SILENT;
    return heard + 1 === inputs ? DUE : [heard + 1];
  };
  const moves = ([heard]: LocalState): Move[] => hearing(1, inputs, (input) => next(heard, input));
  return signalling({ outputs: 1, inputs, start: isPossible ? [0] : SILENT, moves });
}

export function priorityOr(inputs: number): Behaviour {
  const moves = (): Move[] => hearing(1, inputs, (input) => (input === 0 ? DUE : SILENT));
  return signalling({ outputs: 1, inputs, start: [0], moves });
}

/** It passes on its first input, unless it hears another before it has done so. */
export function inhibition(inhibitors: number): Behaviour {
  const silenced = hearing(2, inhibitors, () => SILENT);
  const moves = (state: LocalState): Move[] => {
    if (state === SILENT) return [];
    return [state === DUE ? [SIGNAL, SILENT] : [1, DUE], ...silenced];
  };
  return { outputs: 1, inputs: 1 + inhibitors, start: [0], moves };
}

/** Its one input, if it has any, is the trigger. */
export function coin(probability: number, hasTrigger: boolean): Behaviour {
  const toss: Move[] = [
    [TOSS, DUE, probability],
    [TOSS, SILENT, 1 - probability],
  ];
  const moves = ([waits]: LocalState): Move[] => (waits ? [[1, [0]]] : toss);
  return signalling({ outputs: 1, inputs: Number(hasTrigger), start: [Number(hasTrigger)], moves });
}

export interface SpareInput {
  /** The number of other gates that can claim it. */
  readonly rivals: number;
  /** Whether it cannot signal before it is claimed. The gate then need not listen for that. */
  readonly isCold: boolean;
}

/**
 * Outputs: its signal, and a claim for each spare. Inputs: the signals of the primary and of each spare, the claims
 * of the rivals for each spare, and last its activation, if it starts dormant.
 */
export function spareGate(spares: readonly SpareInput[], startsDormant: boolean): Behaviour {
  const outputs = 1 + spares.length;
  const takenBy = spares.flatMap(({ rivals }, spare) => new Array<number>(rivals).fill(spare + 1));
  const activation = 2 * outputs + takenBy.length;
  const NONE = -1;
  // A state is: whether the gate is active, the position of the input that it uses, and the free spares' positions.
  const state = (active: number, used: number, free: readonly number[]): LocalState =>
    used === NONE && free.length === 0 ? DUE : [active, used, ...free];
  const moves = ([active, used, ...free]: LocalState): Move[] => {
    const without = (lost: number): LocalState =>
      state(
        active,
        used,
        free.filter((position) => position !== lost),
      );
    const found = hearing(2 * outputs, takenBy.length, (claim) => without(takenBy[claim]));
    for (const position of free) if (!spares[position - 1].isCold) found.push([outputs + position, without(position)]);
    if (used !== NONE) found.push([outputs + used, state(active, NONE, free)]);
    else if (active) found.push([free[0], state(active, free[0], free.slice(1))]);
    return active ? found : [...found, [activation, state(1, used, free)]];
  };
  const start = [Number(!startsDormant), 0, ...spares.map((_, spare) => spare + 1)];
  return signalling({ outputs, inputs: outputs + takenBy.length + Number(startsDormant), start, moves });
}

/**
 * Inputs: the failures of `watched` elements, then the repairs of those whose positions `mendable` lists. If it
 * `stops`, it keeps the first mark that is not 0.
 */
export function observer(
  watched: number,
  mendable: readonly number[],
  markOf: (failed: LocalState) => number,
  stops: boolean,
): Behaviour {
  // A state is its mark, followed by which elements have failed, unless it has stopped.
  const state = (failed: LocalState): LocalState => {
    const mark = markOf(failed);
    return stops && mark !== 0 ? [mark] : [mark, ...failed];
  };
  const moves = ([, ...failed]: LocalState): Move[] => [
    ...hearing(0, failed.length, (input) => state(failed.with(input, 1))),
    ...hearing(watched, failed.length && mendable.length, (input) => state(failed.with(mendable[input], 0))),
  ];
  const start = state(new Array<number>(watched).fill(0));
  return { outputs: 0, inputs: watched + mendable.length, start, moves, mark: ([mark]) => mark };
}
