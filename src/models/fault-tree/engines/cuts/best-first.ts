import { PriorityQueue } from "../../../../core/collections/priority-queue.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { BasicEvent, FaultTree, TreeElement } from "../../model/tree.ts";
import { failed, goalElements, goalHolds } from "../../query/goal.ts";
import type { Plan } from "../../query/plan.ts";
import { addGoal, compileTree } from "../../semantics/storm/compile.ts";
import { isThresholdGate, type Net, NONE, triggersOf, usersOf } from "../../semantics/storm/net.ts";
import { FALSE, TRUE } from "../bdd/circuit.ts";
import { tidied } from "../state-space/net/modules.ts";
import { findPools, pooled } from "../state-space/net/pools.ts";
import { postOrder, type Subnet } from "../state-space/net/subnet.ts";
import { type Cut, canFailByItself, isCertain } from "./cut.ts";
import { type CutFamily, minimalCutSets, summarize } from "./family.ts";
import type { Likelihood } from "./likelihood.ts";
import { listSets } from "./listing.ts";
import type { Ranking } from "./ranking.ts";
import { SILENT, searchCuts } from "./search.ts";

interface Candidate {
  readonly events: Cut;
  /** No cut that has all these events is likelier. */
  readonly bound: number;
}

/** Of a pool in which it matters which gate holds which spare. The search for all its cuts takes some 5 s. */
const MOST_STATES_OF_POOL = 100_000;

function netOfGoal(tree: FaultTree<number>, { goal }: Plan): Subnet {
  const compiled = compileTree(tree);
  return { outputs: [addGoal(compiled, goal)], net: compiled.net };
}

/** Whether the search for all cuts would drown in the states of a pool. */
export function hasVastPool(tree: FaultTree<number>, plan: Plan): boolean {
  const question = netOfGoal(tree, plan);
  return findPools(question).some(({ counter, gates, spares }) => {
    const most = Math.min(
      spares.length + question.net[counter].threshold - 1,
      gates.length,
      plan.query.maxOrder ?? Infinity,
    );
    let states = 1;
    for (let failures = 0; failures < most; failures++) {
      states *= ((gates.length - failures) / (failures + 1)) * (failures < spares.length ? most - failures : 1);
    }
    return states > MOST_STATES_OF_POOL;
  });
}

/**
 * Fills the ranking without listing all cuts. Sets of events are taken likeliest first, from those that a static tree
 * says are needed, and then with more events. The cuts within one set come from its own small state space.
 */
export function searchBestFirst(
  tree: FaultTree<number>,
  plan: Plan,
  { isOrdered, likelihood, ranking }: { isOrdered: boolean; likelihood: Likelihood; ranking: Ranking },
  context: Context,
): number {
  const { maxOrder = Number.POSITIVE_INFINITY } = plan.query;
  const eventAt = (element: number): BasicEvent<number> => tree.elements[element] as BasicEvent<number>;
  const plain = netOfGoal(tree, plan);
  const pools = findPools(plain);
  const question = pools.length > 0 ? pooled(plain, pools) : plain;
  const family = necessarySets(tree, question, context);
  // Under coral, links and activation reach further than the cone of storm.
  const { net } = plan.semantics === "storm" ? tidied(plain) : plain;
  const shares = tree.elements.map((element, index) =>
    element.role === "event" ? likelihood.shareOf(index, isOrdered) : undefined,
  );
  const factorOf = (event: number): number => shares[event]?.factor as number;
  const timedOf = (event: number): number => +(shares[event]?.isTimed === true);
  const events = net
    .flatMap(({ kind, element }) => (kind === "event" && element !== NONE ? element : []))
    .filter((event) => canFailByItself(eventAt(event)) && !isCertain(eventAt(event)))
    .sort((a, b) => factorOf(b) - factorOf(a));
  const productOf = (set: Cut): number => set.reduce((product, event) => product * factorOf(event), 1);
  const boundOf = (set: Cut): number => productOf(set) / factorial(set.reduce((sum, event) => sum + timedOf(event), 0));
  const fewest = summarize(family, {
    none: Infinity,
    empty: 0,
    event: timedOf,
    either: Math.min,
    both: (a, b) => a + b,
  });
  const seeds = listSets(family, { maxOrder, probabilityOf: factorOf }, context);
  const queue = new PriorityQueue<Candidate>((a, b) => b.bound - a.bound);
  const seen = new Set<string>();
  let states = 0;

  function add(set: Cut): void {
    const sorted = set.toSorted((a, b) => a - b);
    if (seen.size < seen.add(sorted.join()).size) queue.push({ events: sorted, bound: boundOf(set) });
  }

  function cutsWithin(set: Cut): Cut[] {
    const stepper = likelihood.stepperKeptTo(set);
    const isListed = (element: number): boolean => set.includes(element);
    const found = searchCuts(
      {
        stepper,
        isInside: () => true,
        labelOf: (move) =>
          stepper.isOwnFailure(move) && isListed(stepper.elementOf(move)) ? stepper.elementOf(move) : SILENT,
        isGoal: (state) => goalHolds(plan.goal, (element) => stepper.hasFailed(state, element)),
        forget: stepper.focusOn(goalElements(plan.goal)),
        isOrdered,
        maxOrder,
      },
      context,
    );
    states += found.states;
    return found.cuts;
  }

  for (let seed = seeds.next(); ; ) {
    context.progress({ phase: "Searching for the likeliest cuts", done: seen.size });
    context.ensureMemory(300 * seen.size, "the search for cuts");
    const ofSeeds = seed.done ? -1 : productOf(seed.value) / factorial(fewest.get(family.root) as number);
    const ofQueue = queue.items[0]?.bound ?? -1;
    if (Math.max(ofSeeds, ofQueue) < ranking.bar) return states;
    if (ofSeeds > ofQueue) {
      add(seed.value);
      seed = seeds.next();
      continue;
    }
    const { events: set, bound } = queue.pop() as Candidate;
    const cuts = likelihood.ceilingOf(set, isOrdered) >= ranking.bar ? cutsWithin(set) : [];
    for (const cut of cuts) if (cut.length === set.length) ranking.offer(cut);
    // A longer sequence may be minimal although its set is not.
    if (set.length >= maxOrder || (cuts.length > 0 && !isOrdered)) continue;
    for (const event of events) {
      if (bound * factorOf(event) < ranking.bar) break;
      if (!set.includes(event) && boundOf([...set, event]) >= ranking.bar) add([...set, event]);
    }
  }
}

function factorial(count: number): number {
  return count > 1 && count < 170 ? count * factorial(count - 1) : 1;
}

/** Each cut holds one of these sets. They are those of a static tree that fails whenever the real one can. */
function necessarySets(tree: FaultTree<number>, { net, outputs }: Subnet, context: Context): CutFamily {
  const elements: TreeElement<number>[] = [...tree.elements];
  const constants = new Map<number, typeof TRUE>();
  const gate = (threshold: number, inputs: number[]): number =>
    elements.push({ role: "gate", kind: "vote", name: "", threshold, inputs }) - 1;
  const always = gate(1, []);
  constants.set(always, TRUE);
  const users = usersOf(net);
  const imageOf = new Map<number, number>();
  // A trigger on a cycle counts as failed.
  const image = (node: number): number => imageOf.get(node) ?? always;
  for (const index of postOrder(outputs, (node) => [...net[node].inputs, ...triggersOf(net[node])])) {
    const node = net[index];
    const needed = neededInputs(net, index, users).map(image);
    const own =
      node.kind !== "event"
        ? [gate(isThresholdGate(node) ? node.threshold : needed.length, needed)]
        : node.element === NONE
          ? []
          : [node.element];
    const ways = [...own, ...triggersOf(node).map(image)];
    imageOf.set(index, ways.length === 1 ? ways[0] : gate(1, ways));
  }
  const top = image(outputs[0]);
  const substitution = (index: number): typeof TRUE | undefined => {
    const element = elements[index];
    if (element.role !== "event") return constants.get(index);
    return isCertain(element) ? TRUE : canFailByItself(element) ? undefined : FALSE;
  };
  return minimalCutSets({ ...tree, elements, top }, failed(top), substitution, context);
}

function neededInputs(net: Net, gate: number, users: readonly (readonly number[])[]): readonly number[] {
  const { kind, inputs } = net[gate];
  if (kind === "por") return inputs.slice(0, 1);
  return kind === "spare" ? inputs.filter((input, place) => place === 0 || users[input].length === 1) : inputs;
}
