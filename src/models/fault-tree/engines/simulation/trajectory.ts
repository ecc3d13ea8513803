import { formatCount } from "../../../../core/format.ts";
import type { Random } from "../../../../core/numeric/random.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { limitReached } from "../../../../core/runtime/errors.ts";
import type { FaultTree, Semantics } from "../../model/tree.ts";
import { createStepper, needsClock } from "../../semantics/create-stepper.ts";
import type { State } from "../../semantics/state.ts";
import type { Move, Stepper } from "../../semantics/stepper.ts";
import { type LifetimeSampler, samplerOf } from "./lifetimes.ts";

const MAX_STEPS = 100_000_000;
const WORK_PER_CHECKPOINT = 100_000;

/** An event whose lifetime has a memory, and so needs a clock of its own. */
interface Clock {
  readonly element: number;
  readonly sampler: LifetimeSampler;
  age: number;
  /** The age at which it fails. If a restriction kept it from failing then, a later one is drawn. */
  deadline: number;
}

/** Takes random runs through the successor function, one step at a time. */
export class Trajectory {
  time = 0;
  /** Of this run. */
  steps = 0;
  hasMetChoice = false;
  /** The element that the last step failed, or -1. */
  culprit = -1;
  private readonly stepper: Stepper;
  private readonly context: Context;
  private readonly initial: State;
  private readonly state: State;
  private readonly clocks = new Map<number, Clock>();
  private readonly racing: Move[] = [];
  private upcoming?: Move;
  private upcomingTime = 0;
  private work = 0;

  constructor(tree: FaultTree<number>, semantics: Semantics, context: Context) {
    for (const [element, event] of tree.elements.entries()) {
      const sampler = event.role === "event" && needsClock(event) && samplerOf(event.lifetime);
      if (sampler) this.clocks.set(element, { element, sampler, age: 0, deadline: 0 });
    }
    this.stepper = createStepper(tree, semantics);
    this.context = context;
    this.initial = this.stepper.initialState();
    this.state = this.initial.slice();
  }

  readonly hasFailed = (element: number): boolean => this.stepper.hasFailed(this.state, element);

  restart(): void {
    this.state.set(this.initial);
    this.time = this.steps = 0;
    this.culprit = -1;
    for (const clock of this.clocks.values()) clock.age = clock.deadline = 0;
  }

  /** Draws the next step, and gives its time: infinity if nothing more can happen. */
  draw(random: Random): number {
    const choices = this.stepper.choices(this.state);
    if (choices.length === 0) return this.drawFromRace(random);
    if (choices.length > 1) this.hasMetChoice = true;
    const outcomes = choices.length > 1 ? random.pick(choices) : choices[0];
    this.upcoming = outcomes.length > 1 ? weighted(outcomes, outcomes.length, random.next()) : outcomes[0];
    this.upcomingTime = this.time;
    return this.time;
  }

  /** Takes the step that was drawn. */
  step(): void {
    const { stepper, state } = this;
    const move = this.upcoming as Move;
    if (this.clocks.size > 0) this.advanceClocks(this.upcomingTime - this.time);
    this.time = this.upcomingTime;
    stepper.apply(state, move);
    this.culprit = stepper.isFailure(move) ? stepper.elementOf(move) : -1;
    if (++this.steps > MAX_STEPS) {
      const cause = `one run took ${formatCount(MAX_STEPS)} steps and has not ended`;
      const advice = {
        flags: "ask for a measure at a --time, or try another engine",
        plain: "ask for a measure at a time",
      };
      throw limitReached("size", `step limit: ${cause}`, advice, { kind: "set-time" });
    }
    this.work += 1 + this.racing.length + state.length;
    if (this.work < WORK_PER_CHECKPOINT) return;
    this.work = 0;
    this.context.checkpoint();
  }

  /** The events that can age, fail or be repaired from here. */
  movingEvents(): Set<number> {
    const moves: Move[] = [];
    this.stepper.race(this.state, moves);
    return new Set(moves.map((move) => this.stepper.elementOf(move)));
  }

  private drawFromRace(random: Random): number {
    const { stepper, racing, clocks } = this;
    const count = stepper.race(this.state, racing);
    let delay = Number.POSITIVE_INFINITY;
    let memoryless = 0;
    let rate = 0;
    for (let i = 0; i < count; i++) {
      const move = racing[i];
      const clock = clocks.size > 0 ? clocks.get(stepper.elementOf(move)) : undefined;
      if (!clock) {
        racing[memoryless++] = move;
        rate += move.weight;
        continue;
      }
      if (clock.deadline <= clock.age) clock.deadline = clock.sampler(clock.age, random);
      const wait = Math.max(0, clock.deadline - clock.age) / move.weight;
      if (wait >= delay) continue;
      delay = wait;
      this.upcoming = move;
    }
    const wait = rate > 0 ? random.exponential(rate) : Number.POSITIVE_INFINITY;
    if (wait < delay) this.upcoming = weighted(racing, memoryless, rate * random.next());
    this.upcomingTime = this.time + Math.min(wait, delay);
    return this.upcomingTime;
  }

  /** An event ages also while a restriction keeps it from failing. */
  private advanceClocks(delay: number): void {
    for (const clock of this.clocks.values()) {
      clock.age += delay * (this.stepper.timedMovesOf(this.state, clock.element)[0]?.weight ?? 0);
    }
  }
}

/** The move in whose share of the total weight a point falls. */
function weighted(moves: readonly Move[], count: number, point: number): Move {
  let index = 0;
  for (let passed = moves[0].weight; passed <= point && index < count - 1; ) passed += moves[++index].weight;
  return moves[index];
}
