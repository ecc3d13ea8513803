import type { Context } from "../../../../core/runtime/context.ts";
import { isStaticTree } from "../../model/traits.ts";
import type { BasicEvent, FaultTree, TreeElement } from "../../model/tree.ts";
import { goalElements, goalHolds } from "../../query/goal.ts";
import type { Plan } from "../../query/plan.ts";
import { initialProbability } from "../../semantics/aging.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import type { State } from "../../semantics/state.ts";
import type { Stepper } from "../../semantics/stepper.ts";
import { eventLiteral, FALSE, TRUE } from "../bdd/circuit.ts";
import type { Substitution } from "../bdd/translate.ts";
import { dynamicParts, FREE } from "../dynamic-parts.ts";
import { bytesOf, type Cut, CutList, canFailByItself, checkCutCount, isCertain, minimalCuts } from "./cut.ts";
import { type CutFamily, minimalCutSets } from "./family.ts";
import { listSets } from "./listing.ts";
import { SILENT, searchCuts } from "./search.ts";

/** Events that are sure to have failed, or that never do, are constants. */
export function constantEvents({ elements }: FaultTree<number>): Substitution {
  return (index) => {
    const element = elements[index];
    if (element.role !== "event") return undefined;
    return isCertain(element) ? TRUE : canFailByItself(element) ? undefined : FALSE;
  };
}

/**
 * The minimal cuts of any tree. The static gates on top say which outputs of which dynamic parts must fail together.
 * Each part's state space says how that can happen, and the parts' cuts are then joined or interleaved.
 */
export class DynamicCuts {
  /** Explored so far. */
  states = 0;
  private readonly tree: FaultTree<number>;
  private readonly plan: Plan;
  private readonly isOrdered: boolean;
  private readonly maxOrder: number;
  private readonly context: Context;
  private readonly parts: Int32Array;
  private readonly known = new Map<string, Cut[]>();
  private readonly candidates: CutList;
  private stepper?: Stepper;

  constructor(tree: FaultTree<number>, plan: Plan, isOrdered: boolean, context: Context) {
    this.tree = tree;
    this.plan = plan;
    this.isOrdered = isOrdered;
    this.maxOrder = plan.query.maxOrder ?? Number.POSITIVE_INFINITY;
    this.context = context;
    this.parts = dynamicParts(tree);
    this.candidates = new CutList(context);
  }

  find(): Cut[] {
    const { tree, plan, parts, maxOrder, context } = this;
    if (!plan.reductions.modularisation && !isStaticTree(tree)) {
      return this.search(
        goalElements(plan.goal),
        () => true,
        (hasFailed) => goalHolds(plan.goal, hasFailed),
      );
    }
    const constants = constantEvents(tree);
    const leaves: Substitution = (element) => (parts[element] === FREE ? constants(element) : eventLiteral(element));
    const family = minimalCutSets(tree, plan.goal, leaves, context);
    const orderOf = (element: number): number => (parts[element] === FREE ? 1 : 0);
    if (maxOrder === Number.POSITIVE_INFINITY) this.refuseTooMany(family, orderOf);
    for (const outputs of listSets(family, { maxOrder, orderOf }, context)) {
      for (const cut of this.cutsThatFail(outputs)) this.candidates.add(cut);
    }
    return minimalCuts(this.candidates.cuts, context);
  }

  /** Counting the ways to join the parts' cuts takes far less than joining them. */
  private refuseTooMany(family: CutFamily, orderOf: (element: number) => number): void {
    if (this.tree.elements.some((element) => element.role === "event" && initialProbability(element) > 0)) return;
    let total = 0;
    for (const outputs of listSets(family, { maxOrder: this.maxOrder, orderOf }, this.context)) {
      let [ways, length] = [1, 0];
      for (const cuts of this.factorsOf(outputs)) {
        ways *= cuts.length;
        for (let own = 1; this.isOrdered && own <= cuts[0]?.length; own++) ways *= ++length / own;
      }
      total += Math.round(ways);
      checkCutCount(total);
    }
  }

  private factorsOf(outputs: Cut): Cut[][] {
    const { parts } = this;
    const free = outputs.filter((output) => parts[output] === FREE).sort((a, b) => a - b);
    const involved = new Set(outputs.map((output) => parts[output]).filter((part) => part !== FREE));
    return [
      ...[...involved].map((part) => this.cutsOfPart(outputs.filter((output) => parts[output] === part))),
      ...(this.isOrdered ? free.map((event) => [[event]]) : [[free]]),
    ];
  }

  private cutsThatFail(outputs: Cut): Cut[] {
    const factors = this.factorsOf(outputs);
    const shortest = factors.map((cuts) => cuts[0]?.length ?? Number.POSITIVE_INFINITY);
    let owed = shortest.reduce((sum, length) => sum + length, 0);
    if (owed > this.maxOrder || owed === Number.POSITIVE_INFINITY) return [];
    return factors.reduce<Cut[]>(
      (cuts, factor, i) => {
        owed -= shortest[i];
        return this.combine(cuts, factor, this.maxOrder - owed);
      },
      [[]],
    );
  }

  private combine(firsts: readonly Cut[], seconds: readonly Cut[], maxOrder: number): Cut[] {
    const combined = new CutList(this.context, this.candidates.bytes);
    for (const first of firsts) {
      this.context.checkpoint();
      for (const second of seconds) {
        if (first.length + second.length > maxOrder) break;
        if (this.isOrdered) this.interleave([], first, second, combined);
        else combined.add(first.concat(second).sort((a, b) => a - b));
      }
    }
    return combined.cuts;
  }

  /** An event with a probability fails in no time, so no event with a lifetime comes while one is next. */
  private interleave(start: Cut, first: Cut, second: Cut, into: CutList): void {
    if (first.length === 0 || second.length === 0) {
      into.add(start.concat(first, second));
      return;
    }
    const [isFirstUrgent, isSecondUrgent] = [first, second].map(([next]) => initialProbability(this.eventAt(next)) > 0);
    if (isFirstUrgent || !isSecondUrgent) this.interleave([...start, first[0]], first.slice(1), second, into);
    if (isSecondUrgent || !isFirstUrgent) this.interleave([...start, second[0]], first, second.slice(1), into);
  }

  private cutsOfPart(outputs: number[]): Cut[] {
    const key = outputs.sort((a, b) => a - b).join();
    const isInPart = (element: number): boolean => this.parts[element] === this.parts[outputs[0]];
    const cuts = this.known.get(key) ?? this.search(outputs, isInPart, (hasFailed) => outputs.every(hasFailed));
    this.known.set(key, cuts);
    return cuts;
  }

  private search(
    observed: readonly number[],
    isInPart: (element: number) => boolean,
    holds: (hasFailed: (element: number) => boolean) => boolean,
  ): Cut[] {
    const { tree, plan, isOrdered, maxOrder } = this;
    this.stepper ??= createStepper({ ...tree, elements: tree.elements.map(withOnePhase) }, plan.semantics);
    const { stepper } = this;
    const { cuts, states } = searchCuts(
      {
        stepper,
        isInside: (move) => isInPart(stepper.elementOf(move)),
        labelOf: (move) =>
          stepper.isOwnFailure(move) && !isCertain(this.eventAt(stepper.elementOf(move)))
            ? stepper.elementOf(move)
            : SILENT,
        isGoal: (state: State) => holds((element) => stepper.hasFailed(state, element)),
        // What cannot bear on the goal is in no minimal cut.
        forget: plan.reductions["dont-care"] ? stepper.focusOn(observed) : undefined,
        isOrdered,
        maxOrder,
      },
      this.context,
    );
    this.states += states;
    // The cuts of a part are kept for its next use.
    for (const cut of cuts) this.candidates.bytes += bytesOf(cut);
    return cuts;
  }

  private eventAt(element: number): BasicEvent<number> {
    return this.tree.elements[element] as BasicEvent<number>;
  }
}

/** To cuts it matters only whether an event can fail, not when. */
export function withOnePhase(element: TreeElement<number>): TreeElement<number> {
  if (element.role !== "event") return element;
  const { lifetime } = element;
  if (lifetime.kind === "probability" || (lifetime.kind === "phase-type" && lifetime.dormant)) return element;
  return { ...element, lifetime: { kind: "exponential", rate: canFailByItself(element) ? 1 : 0 } };
}
