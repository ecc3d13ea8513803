import { classObserver } from "../../../../core/markov/transient/observer.ts";
import { Transient } from "../../../../core/markov/transient/transient.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { BasicEvent, FaultTree } from "../../model/tree.ts";
import type { Plan } from "../../query/plan.ts";
import { agingOf, initialProbability } from "../../semantics/aging.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import type { Move, Stepper } from "../../semantics/stepper.ts";
import { explorePlainly, type Monitor } from "../automaton/plain-explorer.ts";
import { lawOf } from "../bdd/laws.ts";
import { type Cut, isCertain } from "./cut.ts";

const FORGETTING = { "dont-care": true, "partial-order": false };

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

  constructor(tree: FaultTree<number>, plan: Plan, time: number, context: Context) {
    this.tree = tree;
    this.plan = plan;
    this.time = time;
    this.context = context;
  }

  /** Quick, and never below the probability. An event that may age faster while dormant counts as failed. */
  ceilingOf(cut: Cut): number {
    return cut.reduce((product, element) => {
      const event = this.tree.elements[element] as BasicEvent<number>;
      const { lifetime, dormancy = 1 } = event;
      const mayHurry = dormancy > 1 || (lifetime.kind === "phase-type" && lifetime.dormant !== undefined);
      return mayHurry ? product : product * ownProbability(event, this.time);
    }, 1);
  }

  of(cut: Cut, isOrdered: boolean): number {
    const { tree, plan, context } = this;
    const events = cut.map((element) => tree.elements[element] as BasicEvent<number>);
    const ageing = events.find((event) => !agingOf(event));
    if (ageing) {
      const problem = `cannot rank a cut with the ${ageing.lifetime.kind} lifetime of "${ageing.name}", which is no Markov chain`;
      throw new InputError(problem, ageing.range);
    }
    // Events that fail at time 0 come in any order, so among themselves none is asked of them.
    const order = isOrdered ? cut.filter((_, i) => initialProbability(events[i]) === 0) : [];
    const stepper = createStepper(keptTo(tree, cut), plan.semantics);
    const monitor = orderMonitor(stepper, order);
    const space = explorePlainly(
      stepper,
      { observation: { goal: plan.goal, stops: true }, reductions: FORGETTING, monitor },
      context,
    );
    const classOf = space.marks.map((mark, state) => Number(mark !== 0 && space.monitorAt(state) === order.length));
    return Math.min(1, new Transient(space.automaton, classObserver(classOf, 2)).at(this.time, context)[1]);
  }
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
