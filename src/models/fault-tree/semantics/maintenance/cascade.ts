import { type Context, sparseCheckpoint } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { closure, inverse, isDynamicGate, isGuarded, NONE, triggersOf } from "../storm/net.ts";
import type { MaintainedState, MaintenanceMachine } from "./machine.ts";
import { isNegating } from "./net.ts";

/** A state in which time can pass, with the probability of getting there. */
export interface Ending {
  readonly state: MaintainedState;
  readonly probability: number;
}

export interface CascadeOptions {
  /** It ends as soon as this node is down. */
  readonly stopAt?: number;
  /** Whether a dependency that reaches nothing that minds the order may go first, without trying the others. */
  readonly skipsOrders?: boolean;
  /** Tosses the coins whose order is beside the point, where one run is wanted and not all. */
  readonly toss?: (probability: number) => boolean;
  /** Hears of two orders that end differently. The first is the one that is followed. */
  onRace(taken: readonly Ending[], other: readonly Ending[]): void;
}

export function raceError(): InputError {
  const cause = "the order in which dependencies act changes what happens next";
  return new InputError({
    code: "nondeterministic",
    message: `the tree is nondeterministic: ${cause}, and under maintenance no range is computed`,
  });
}

/** Lets the dependencies act after a step, in every order, and compares where the orders end. */
export class Cascade {
  private readonly machine: MaintenanceMachine;
  private readonly options: CascadeOptions;
  private readonly commutes: readonly boolean[];
  private readonly checkpoint: () => void;

  constructor(machine: MaintenanceMachine, options: CascadeOptions, context?: Context) {
    const { nodes } = machine.net;
    const minding = [...nodes.keys()].filter(
      (node) => isDynamicGate(nodes[node]) || isGuarded(nodes[node]) || isNegating(nodes[node]),
    );
    const restricting = inverse(nodes, ({ after }) => after).flatMap((later, node) => (later.length > 0 ? [node] : []));
    const felt = closure([...minding, ...restricting], (node) => [...nodes[node].inputs, ...triggersOf(nodes[node])]);
    // A negation may end a hold, or the goal, within the instant.
    const skips = options.skipsOrders !== false && !nodes.some(isNegating);
    this.commutes = machine.holds.map(({ dependent }) => skips && !felt.has(dependent));
    [this.machine, this.options, this.checkpoint] = [machine, options, sparseCheckpoint(context)];
  }

  /** The state may be changed, and may be among the endings. */
  from(state: MaintainedState): readonly Ending[] {
    return this.machine.holds.length === 0
      ? [{ state, probability: 1 }]
      : this.follow(state, new Map(), this.options.toss);
  }

  private follow(
    state: MaintainedState,
    known: Map<string, readonly Ending[]>,
    toss?: CascadeOptions["toss"],
  ): readonly Ending[] {
    const { machine, commutes } = this;
    const { stopAt = NONE, onRace } = this.options;
    const { holds } = machine;
    this.checkpoint();
    for (let hold = 0; hold < holds.length && state[stopAt] !== 1; hold++) {
      const { probability } = holds[hold];
      if (!commutes[hold] || !machine.isPending(state, hold) || (probability < 1 && !toss)) continue;
      if (probability < 1 && !toss?.(probability)) machine.spend(state, hold);
      else machine.hold(state, hold);
      hold = -1;
    }
    let pending = state[stopAt] === 1 ? [] : [...holds.keys()].filter((hold) => machine.isPending(state, hold));
    if (pending.length === 0) return [{ state, probability: 1 }];
    const key = state.join();
    const found = known.get(key);
    if (found) return found;
    const first = pending.find((hold) => commutes[hold]);
    if (first !== undefined) pending = [first];
    const orders = pending.flatMap((hold) => {
      const { probability } = holds[hold];
      const [held, spent] = [state.slice(), state.slice()];
      if (!machine.hold(held, hold)) return [];
      if (probability === 1) return [this.follow(held, known)];
      machine.spend(spent, hold);
      return [mixed(this.follow(held, known), this.follow(spent, known), probability)];
    });
    const [taken = [{ state, probability: 1 }], ...others] = orders;
    for (const other of others) if (!this.areAlike(taken, other)) onRace(taken, other);
    known.set(key, taken);
    return taken;
  }

  private areAlike(first: readonly Ending[], second: readonly Ending[]): boolean {
    const { stopAt = NONE } = this.options;
    return haveEqualWeights(first, second, ({ state }) => (state[stopAt] === 1 ? "" : state.join()));
  }
}

export function haveEqualWeights<One extends { readonly probability: number }>(
  first: readonly One[],
  second: readonly One[],
  keyOf: (one: One) => string | number,
): boolean {
  const sums = new Map<string | number, number[]>();
  for (const [side, list] of [first, second].entries()) {
    for (const one of list) {
      const key = keyOf(one);
      const sum = sums.get(key) ?? [0, 0];
      sum[side] += one.probability;
      sums.set(key, sum);
    }
  }
  return [...sums.values()].every(([a, b]) => Math.abs(a - b) <= 1e-10 * (a + b));
}

function mixed(yes: readonly Ending[], no: readonly Ending[], chance: number): Ending[] {
  return [
    ...yes.map(({ state, probability }) => ({ state, probability: probability * chance })),
    ...no.map(({ state, probability }) => ({ state, probability: probability * (1 - chance) })),
  ];
}
