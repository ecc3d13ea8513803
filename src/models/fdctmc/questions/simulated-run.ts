import { formatCount } from "../../../core/format.ts";
import { drawDelay } from "../../../core/markov/fixed-delay/delay-law.ts";
import type { Random } from "../../../core/numeric/random.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { type Model, NONE, type Rewards } from "../model.ts";
import { costOf } from "../states/costs.ts";
import { initialValuation } from "../states/state-space.ts";
import { Successors } from "../states/successors.ts";
import { Valuation } from "../terms/term.ts";

const MAX_MOVES = 10_000_000;
/** The states met first keep their moves, up to this many values and moves in all. */
const MAX_REMEMBERED = 1_000_000;

/** The moves of one clock, or all the exponential ones. */
interface Race {
  readonly clock: number;
  total: number;
  readonly moves: { readonly weight: number; readonly impulse: number; readonly values: Int32Array; to?: Place }[];
}

/** A state that a run has entered. */
export interface Place {
  readonly state: Valuation;
  readonly isRemembered: boolean;
  /** Worked out on the first need. */
  ways?: Ways;
  /** For whoever watches the run: what it has found out about this state. */
  note?: number;
}

interface Ways {
  readonly rates: Race;
  /** In the order of declaration, without those that never ring. */
  readonly clocks: readonly Race[];
  /** No move leads to another state. */
  readonly isAbsorbing: boolean;
}

/** Runs a model by chance, over and over. Any number of clocks may run, each until it rings or is disabled. */
export class SimulatedRun {
  place: Place;
  /** When the present state was entered. */
  time = 0;
  private readonly model: Model;
  private readonly delays: Float64Array;
  private readonly rewards?: Rewards;
  private readonly random: Random;
  private readonly context: Context;
  private readonly successors: Successors;
  private readonly first: Place;
  private readonly places = new Map<string, Place>();
  private remembered = 0;
  private readonly deadlines: Float64Array;
  /** By clock: the last move before which it ran, or `NONE` once it has rung. */
  private readonly ranAt: Int32Array;
  private moves = 0;
  private winner?: Race;
  private exit = 0;

  constructor(model: Model, delays: Float64Array, rewards: Rewards | undefined, random: Random, context: Context) {
    [this.model, this.delays, this.rewards, this.random, this.context] = [model, delays, rewards, random, context];
    this.successors = new Successors(model);
    [this.deadlines, this.ranAt] = [new Float64Array(delays.length), new Int32Array(delays.length)];
    this.place = this.first = this.placeOf(initialValuation(model).values);
  }

  restart(): void {
    [this.place, this.time, this.moves] = [this.first, 0, 1];
    this.ranAt.fill(NONE);
  }

  get isAbsorbed(): boolean {
    return this.ways().isAbsorbing;
  }

  /** Draws when the present state is left, which is never if nothing can move. Call it once in each state. */
  drawExit(): number {
    const { model, random, deadlines, ranAt, time } = this;
    const { rates, clocks } = this.ways();
    let [winner, exit] = [rates, Number.POSITIVE_INFINITY];
    if (rates.total > 0) exit = time + (model.isDiscrete ? 1 : random.exponential(rates.total));
    for (const race of clocks) {
      const { clock } = race;
      const { law } = model.events[clock];
      if (ranAt[clock] !== this.moves - 1)
        deadlines[clock] = time + (law ? drawDelay(law, random) : this.delays[clock]);
      ranAt[clock] = this.moves;
      // Of clocks that ring at the same instant, the one declared first fires.
      if (isBefore(deadlines[clock], exit)) [winner, exit] = [race, Math.max(time, deadlines[clock])];
    }
    [this.winner, this.exit] = [winner, exit];
    return exit;
  }

  /** Makes the move whose time was drawn, and returns its impulse. */
  move(): number {
    const { clock, total, moves } = this.winner as Race;
    let chosen = 0;
    if (moves.length > 1) {
      let rest = this.random.next() * total - moves[0].weight;
      while (rest >= 0 && chosen + 1 < moves.length) rest -= moves[++chosen].weight;
    }
    const move = moves[chosen];
    this.place = move.to ?? this.placeOf(move.values);
    if (this.place.isRemembered) move.to = this.place;
    if (clock !== NONE) this.ranAt[clock] = NONE;
    this.time = this.exit;
    if (++this.moves % 4096 === 0) this.context.checkpoint();
    if (this.moves <= MAX_MOVES) return move.impulse;
    const cause = `a simulated run is undecided after ${formatCount(MAX_MOVES)} moves`;
    throw new LimitError("size", `move limit: ${cause}; try a time bound, or a shorter one`);
  }

  private placeOf(values: Int32Array): Place {
    const key = values.join();
    const place = this.places.get(key) ?? {
      state: new Valuation(values),
      isRemembered: this.remembered < MAX_REMEMBERED,
    };
    if (place.isRemembered) this.places.set(key, place);
    return place;
  }

  private ways(): Ways {
    const { place, model } = this;
    if (place.ways) return place.ways;
    const { state } = place;
    const rates: Race = { clock: NONE, total: 0, moves: [] };
    const races = new Map([[NONE, rates]]);
    let isAbsorbing = true;
    this.successors.forEach(state, ({ clock, action, weight, target }) => {
      if (clock !== NONE && !Number.isFinite(this.delays[clock])) return;
      const race = races.get(clock) ?? { clock, total: 0, moves: [] };
      const impulse = costOf(model, this.rewards?.impulses.get(action) ?? [], state);
      races.set(clock, race);
      race.total += weight;
      race.moves.push({ weight, impulse, values: target.slice(), to: undefined });
      isAbsorbing &&= target.every((value, i) => value === state.values[i]);
      this.remembered += 4 + target.length / 8;
    });
    place.ways = { rates, clocks: [...races.values()].slice(1).sort((a, b) => a.clock - b.clock), isAbsorbing };
    return place.ways;
  }
}

/** Sums of delays carry rounding, and 0.1 + 0.2 must be due at 0.3. */
export function isBefore(time: number, other: number): boolean {
  return time * (1 + 1e-12) < other;
}
