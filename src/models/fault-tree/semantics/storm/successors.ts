import { END } from "../aging.ts";
import { copyState, FAILED, type State, statusOf, UP, write } from "../state.ts";
import type { Machine } from "./machine.ts";
import { closure, isGuarded } from "./net.ts";

/** What labels a transition. */
export interface Move {
  /** Its place in `Successors.moves`. */
  readonly index: number;
  /** `age` is a step between phases, and `fail` the one that ends a lifetime. A coin's sides are `force` and `spend`. */
  readonly kind: "age" | "fail" | "repair" | "force" | "spend";
  /** The node of the event that it happens to. */
  readonly event: number;
  /** A rate, or the probability of this side of the coin. */
  readonly weight: number;
  /** Of `age` and `fail`: whether the event is dormant, and the phases between which it steps. */
  readonly dormant: boolean;
  readonly from: number;
  readonly to: number;
  /** Of `force` and `spend`: the index in the layout's `dependencies`. */
  readonly dependency: number;
}

const NO_MOVES: readonly Move[] = [];

/**
 * The successor function of the semantics `storm`. While `enabledDependencies` finds any, no time passes, and one of
 * them is chosen; otherwise the `timedMoves` of all `events` race, but for those that `apply` finds forbidden.
 */
export class Successors {
  readonly machine: Machine;
  readonly moves: Move[] = [];
  /** The nodes that have timed moves. */
  readonly events: readonly number[];
  /** For each dependency, its `force`, and its `spend` unless it is certain. */
  readonly coins: readonly (readonly Move[])[];
  /** By node, then 2 × phase, plus 1 while dormant. */
  private readonly aging: readonly (readonly (readonly Move[])[])[];
  private readonly repairs: readonly (readonly Move[])[];
  private readonly mayBeForbidden: ReadonlySet<number>;
  private readonly trial: State;

  constructor(machine: Machine) {
    const { net, layout } = machine;
    this.machine = machine;
    this.aging = net.map((node, event) => (node.kind === "event" ? this.agingMoves(event) : []));
    this.repairs = net.map(({ aging }, event) =>
      aging.repair > 0 ? [this.addMove("repair", event, aging.repair)] : NO_MOVES,
    );
    this.events = [...new Set(this.moves.map(({ event }) => event))];
    this.coins = layout.dependencies.map(({ dependent, probability }, dependency) => {
      const force = this.addMove("force", dependent, probability, { dependency });
      return probability === 1 ? [force] : [force, this.addMove("spend", dependent, 1 - probability, { dependency })];
    });
    const guarded = [...net.keys()].filter((node) => isGuarded(net[node]));
    this.mayBeForbidden = closure(guarded, (node) => net[node].inputs);
    this.trial = new Int32Array(layout.width);
  }

  /** Writes their indices into `into`, and gives their count. */
  enabledDependencies(state: State, into: Int32Array): number {
    const { dependencies } = this.machine.layout;
    let count = 0;
    for (let index = 0; index < dependencies.length; index++) {
      const dependency = dependencies[index];
      if (this.machine.isPending(state, dependency) && this.mayFail(state, dependency.dependent)) into[count++] = index;
    }
    return count;
  }

  /** Whether the step that fails this event, which is up, is allowed. */
  mayFail(state: State, event: number): boolean {
    if (!this.mayBeForbidden.has(event)) return true;
    copyState(state, this.trial);
    return this.machine.fail(this.trial, event);
  }

  timedMoves(state: State, event: number): readonly Move[] {
    const status = statusOf(state, event);
    if (status !== UP) return status === FAILED ? this.repairs[event] : NO_MOVES;
    const { machine } = this;
    return this.aging[event][2 * machine.detailOf(state, event) + (machine.isActive(state, event) ? 0 : 1)];
  }

  /** Makes a move in place. False if it is forbidden, and the state is then of no more use. */
  apply(state: State, { kind, event, to, dependency }: Move): boolean {
    const { machine } = this;
    if (kind === "fail" || kind === "force") return machine.fail(state, event);
    if (kind === "age") write(state, machine.layout.detail[event], to);
    else if (kind === "spend") write(state, machine.layout.dependencies[dependency].spent, 1);
    else machine.repair(state, event);
    return true;
  }

  private agingMoves(event: number): Move[][] {
    const { active, dormant } = this.machine.net[event].aging;
    return Array.from({ length: 2 * Math.max(active.length, dormant.length) }, (_, slot) => {
      const place = { from: slot >> 1, dormant: slot % 2 === 1 };
      const steps = (place.dormant ? dormant : active)[place.from] ?? [];
      return steps.map(({ to, rate }) => this.addMove(to === END ? "fail" : "age", event, rate, { ...place, to }));
    });
  }

  private addMove(kind: Move["kind"], event: number, weight: number, rest: Partial<Move> = {}): Move {
    const { dormant = false, from = 0, to = 0, dependency = -1 } = rest;
    const move = { index: this.moves.length, kind, event, weight, dormant, from, to, dependency };
    this.moves.push(move);
    return move;
  }
}
