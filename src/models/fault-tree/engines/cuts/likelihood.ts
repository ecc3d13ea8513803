import { StateTable } from "../../../../core/collections/state-table.ts";
import { AutomatonBuilder, CHOICE, COIN, TIMED } from "../../../../core/markov/model/automaton.ts";
import { classObserver } from "../../../../core/markov/transient/observer.ts";
import { Transient } from "../../../../core/markov/transient/transient.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { BasicEvent, FaultTree } from "../../model/tree.ts";
import { goalElements, goalHolds } from "../../query/goal.ts";
import type { Plan } from "../../query/plan.ts";
import { agingOf, initialProbability } from "../../semantics/aging.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import type { Move, Stepper } from "../../semantics/stepper.ts";
import { lawOf } from "../bdd/laws.ts";
import { type Cut, isCertain } from "./cut.ts";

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
    const { builder, isGoal } = chainOf(createStepper(keptTo(tree, cut), plan.semantics), plan, order, context);
    const classOf = Int32Array.from(isGoal, Number);
    return Math.min(1, new Transient(builder.build(), classObserver(classOf, 2)).at(this.time, context)[1]);
  }
}

/** A state has two more words: how much of the order is done, or that it is broken, and the choice that was made. */
function chainOf(
  stepper: Stepper,
  { goal }: Plan,
  order: Cut,
  context: Context,
): { builder: AutomatonBuilder; isGoal: boolean[] } {
  const initial = stepper.initialState();
  const [done, chosen] = [initial.length, initial.length + 1];
  const table = new StateTable(initial.length + 2, context);
  const [whole, next] = [Int32Array.of(...initial, 0, 0), new Int32Array(table.width)];
  const [state, nextState] = [whole.subarray(0, done), next.subarray(0, done)];
  const builder = new AutomatonBuilder(context);
  const isGoal: boolean[] = [];
  const racing: Move[] = [];
  const forget = stepper.focusOn?.([...goalElements(goal), ...order]);

  function follow(move: Move): void {
    next.set(whole);
    next[chosen] = 0;
    stepper.apply(nextState, move);
    forget?.(nextState);
    const place = stepper.isOwnFailure(move) ? order.indexOf(stepper.elementOf(move)) : -1;
    if (place >= 0) next[done] = place === whole[done] ? place + 1 : -1;
    builder.addEdge(table.add(next), move.weight);
  }

  table.add(whole);
  for (let index = 0; index < table.size; index++) {
    if (index % 256 === 0) context.checkpoint();
    table.read(index, whole);
    const holds = goalHolds(goal, (element) => stepper.hasFailed(state, element));
    const isOver = holds || whole[done] < 0;
    isGoal.push(holds && whole[done] === order.length);
    const choices = isOver ? [] : stepper.choices(state);
    const isOpen = choices.length > 1 && whole[chosen] === 0;
    builder.addState(isOpen ? CHOICE : choices.length > 0 ? COIN : TIMED);
    if (isOpen) for (const choice of choices.keys()) builder.addEdge(table.add(whole.with(chosen, choice + 1)));
    else if (choices.length > 0) choices[Math.max(0, whole[chosen] - 1)].forEach(follow);
    else if (!isOver) racing.slice(0, stepper.race(state, racing)).forEach(follow);
  }
  return { builder, isGoal };
}
