import { classObserver } from "../../../../core/markov/transient/observer.ts";
import { Transient } from "../../../../core/markov/transient/transient.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { eventsOf } from "../../model/traits.ts";
import type { BasicEvent, FaultTree } from "../../model/tree.ts";
import { goalElements, goalHolds } from "../../query/goal.ts";
import type { Plan } from "../../query/plan.ts";
import { agingOf, initialProbability } from "../../semantics/aging.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import type { State } from "../../semantics/state.ts";
import type { Move, Stepper } from "../../semantics/stepper.ts";
import { explorePlainly, type Monitor } from "../automaton/plain-explorer.ts";
import { lawOf } from "../bdd/laws.ts";
import { type Cut, isCertain } from "./cut.ts";

const FORGETTING = { "dont-care": true, "partial-order": false };
/** Past this many, a path's series is long. */
const MOST_JUMPS = 100;

/** The stepper of the tree without repair and without the coins of `prob` events, and its don't-care propagation. */
interface Shared {
  readonly stepper: Stepper;
  readonly focus: (state: State) => void;
}

/** The probability that an event has failed by a time, if it is always active and is never repaired. */
export function ownProbability(event: BasicEvent<number>, time: number): number {
  return lawOf({ ...event, repair: undefined }).at(time)[0];
}

/** The tree in which only the events of the cut fail by themselves, and nothing is repaired. */
export function keptTo(tree: FaultTree<number>, cut: Cut): FaultTree<number> {
  const members = new Set(cut);
  const elements = tree.elements.map((element, index) => {
    if (element.role !== "event" || isCertain(element)) return element;
    const lifetime = members.has(index) ? element.lifetime : ({ kind: "exponential", rate: 0 } as const);
    return { ...element, lifetime, repair: undefined };
  });
  return { ...tree, elements };
}

/**
 * The probability of a cut: that the goal is reached by a time if the cut's events alone can fail by themselves, and
 * for a sequence, that they do so in its order. For a cut set of a static tree, that is the usual product.
 */
export class Likelihood {
  private readonly tree: FaultTree<number>;
  private readonly plan: Plan;
  private readonly time: number;
  private readonly context: Context;
  /** Whether a failure can be forbidden or inhibited. */
  private readonly isRestricted: boolean;
  private readonly goalElements: readonly number[];
  private readonly own: number[] = [];
  private shared?: Shared;

  constructor(tree: FaultTree<number>, plan: Plan, time: number, context: Context) {
    this.tree = tree;
    this.plan = plan;
    this.time = time;
    this.context = context;
    this.goalElements = goalElements(plan.goal);
    this.isRestricted = tree.elements.some((element) =>
      element.role === "link"
        ? element.kind !== "fdep" && element.kind !== "pdep"
        : element.role === "event" && element.transient,
    );
  }

  /**
   * No cut is likelier than the product of its events' factors. In a sequence, the timed events come in one order of
   * all that there are, which divides that by the factorial of their count.
   */
  shareOf(element: number, isOrdered: boolean): { factor: number; isTimed: boolean } {
    const event = this.tree.elements[element] as BasicEvent<number>;
    const { lifetime, dormancy = 1 } = event;
    const rate = this.rateOf(element);
    if (isOrdered && rate * this.time <= 1) return { factor: rate * this.time, isTimed: true };
    const mayHurry = dormancy > 1 || (lifetime.kind === "phase-type" && lifetime.dormant !== undefined);
    this.own[element] ??= mayHurry ? 1 : ownProbability(event, this.time);
    return { factor: this.own[element], isTimed: false };
  }

  /** Quick, and never below the probability of a cut with these events, in any order. */
  ceilingOf(cut: Cut, isOrdered: boolean): number {
    const product = cut.reduce((all, element) => all * this.shareOf(element, false).factor, 1);
    if (!isOrdered || this.isRestricted || cut.some((element) => Number.isNaN(this.rateOf(element)))) return product;
    // Each event must last until its turn, at no less than its least rate. That is likeliest with the quickest first.
    const least = cut.map((element) => this.leastRateOf(element)).sort((a, b) => a - b);
    let total = 0;
    const exits = least.map((rate) => (total += rate));
    const rates = cut.reduce((all, element) => all * this.rateOf(element), 1);
    return total * this.time > MOST_JUMPS ? product : Math.min(product, rates * pathWeight(exits, this.time));
  }

  of(cut: Cut, isOrdered: boolean): number {
    return (isOrdered ? this.alongPath(cut) : undefined) ?? this.onChain(cut, isOrdered);
  }

  onChain(cut: Cut, isOrdered: boolean): number {
    const { tree, plan, context } = this;
    const events = cut.map((element) => tree.elements[element] as BasicEvent<number>);
    const ageing = events.find((event) => !agingOf(event));
    if (ageing) {
      const problem = `cannot rank a cut with the ${ageing.lifetime.kind} lifetime of "${ageing.name}", which is no Markov chain`;
      throw new InputError(problem, ageing.range);
    }
    // Events that fail at time 0 come in any order, so among themselves none is asked of them.
    const order = isOrdered ? cut.filter((_, i) => initialProbability(events[i]) === 0) : [];
    const stepper = this.stepperKeptTo(cut);
    const monitor = orderMonitor(stepper, order);
    const space = explorePlainly(
      stepper,
      { observation: { goal: plan.goal, stops: true }, reductions: FORGETTING, monitor },
      context,
    );
    const classOf = space.marks.map((mark, state) => Number(mark !== 0 && space.monitorAt(state) === order.length));
    return Math.min(1, new Transient(space.automaton, classObserver(classOf, 2)).at(this.time, context)[1]);
  }

  /** As that of `keptTo`, which takes as long to make as the tree is large. Mostly, one stepper serves all cuts. */
  stepperKeptTo(cut: Cut): Stepper {
    const { tree, plan } = this;
    const coins = cut.filter((element) => initialProbability(tree.elements[element] as BasicEvent<number>) > 0);
    if (coins.length > 0) return createStepper(keptTo(tree, cut), plan.semantics);
    this.shared ??= sharedStepper(tree, plan);
    const { stepper, focus } = this.shared;
    const kept: Stepper = Object.create(stepper);
    kept.race = (state, into): number => {
      let count = 0;
      for (const element of cut) {
        for (const move of stepper.timedMovesOf(state, element)) {
          if (!this.isRestricted || !stepper.obstacleTo(state, move)) into[count++] = move;
        }
      }
      return count;
    };
    kept.focusOn = (elements) =>
      elements.every((element) => this.goalElements.includes(element)) ? focus : stepper.focusOn(elements);
    return kept;
  }

  /** Of a sequence of exponential events that set off nothing, whose chain is one path. Else undefined. */
  private alongPath(cut: Cut): number | undefined {
    if (this.isRestricted || cut.some((element) => Number.isNaN(this.rateOf(element)))) return undefined;
    this.shared ??= sharedStepper(this.tree, this.plan);
    const { stepper } = this.shared;
    const state = stepper.initialState();
    const exits: number[] = [];
    let rates = 1;
    for (const [place, element] of cut.entries()) {
      if (stepper.choices(state).length > 0) return undefined;
      const [move] = stepper.timedMovesOf(state, element);
      if (!move) return undefined;
      let exit = 0;
      for (let later = place; later < cut.length; later++)
        exit += stepper.timedMovesOf(state, cut[later])[0]?.weight ?? 0;
      if (exit * this.time > MOST_JUMPS) return undefined;
      exits.push(exit);
      rates *= move.weight;
      stepper.apply(state, move);
    }
    const isReached = goalHolds(this.plan.goal, (element) => stepper.hasFailed(state, element));
    return isReached ? rates * pathWeight(exits, this.time) : undefined;
  }

  /** The most that an exponential event's rate can be, and NaN for any other event. */
  private rateOf(element: number): number {
    const { lifetime, dormancy = 1 } = this.tree.elements[element] as BasicEvent<number>;
    return lifetime.kind === "exponential" ? lifetime.rate * Math.max(1, dormancy) : Number.NaN;
  }

  private leastRateOf(element: number): number {
    this.shared ??= sharedStepper(this.tree, this.plan);
    const { stepper } = this.shared;
    const { lifetime } = this.tree.elements[element] as BasicEvent<number>;
    const atFirst = stepper.timedMovesOf(stepper.initialState(), element)[0]?.weight ?? 0;
    return Math.min(atFirst, lifetime.kind === "exponential" ? lifetime.rate : 0);
  }
}

function sharedStepper(tree: FaultTree<number>, { semantics, goal }: Plan): Shared {
  const aging = eventsOf(tree).filter((event) => initialProbability(tree.elements[event] as BasicEvent<number>) === 0);
  const stepper = createStepper(
    keptTo(
      tree,
      aging.filter((event) => agingOf(tree.elements[event] as BasicEvent<number>)),
    ),
    semantics,
  );
  return { stepper, focus: stepper.focusOn(goalElements(goal)) };
}

/** The chance to pass through states with these total rates by a time, if each step had the rate 1. By uniformisation. */
function pathWeight(exits: readonly number[], time: number): number {
  const rate = Math.max(0, ...exits);
  const terms = new Float64Array(exits.length + 1).fill(1, 0, 1);
  let sum = terms[exits.length];
  for (let k = 1; k <= exits.length + rate * time || terms[exits.length] > 1e-14 * sum; k++) {
    for (let state = exits.length; state >= 0; state--) {
      terms[state] = ((rate - (exits[state] ?? 0)) * terms[state] + (state > 0 ? terms[state - 1] : 0)) * (time / k);
    }
    sum += terms[exits.length];
  }
  return sum * Math.exp(-rate * time);
}

/** Counts the events that have failed in this order, and ends a run that breaks it. */
function orderMonitor(stepper: Stepper, order: Cut): Monitor {
  return {
    watches: order,
    after(done: number, move: Move): number {
      const place = stepper.isOwnFailure(move) ? order.indexOf(stepper.elementOf(move)) : -1;
      return place < 0 ? done : place === done ? done + 1 : -1;
    },
  };
}
