import { InputError } from "../../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../../core/source/problem.ts";
import type { BasicEvent, FaultTree, Link } from "../../model/tree.ts";
import { type Aging, agingOf, initialProbability, NEVER } from "../aging.ts";

/** A `pdep`, or the `prob` of a basic event. On heads its dependents are due. */
export interface Coin {
  /** The link or the event that it comes from. */
  readonly source: number;
  /** Absent for a coin that is tossed at the start. */
  readonly trigger?: number;
  readonly probability: number;
  readonly dependents: readonly number[];
}

/** What the rest of the tree means to one element. No list has repeats. */
export interface Ties {
  /** The spare whose claim activates it, which may be itself. Absent if it is active from the start. */
  activator?: number;
  /** The spare gates that can claim it. */
  readonly claimants: number[];
  readonly parents: number[];
  /** It is due once one of these has signalled. */
  readonly triggers: number[];
  /** It is due once one of these coins shows heads. */
  readonly coins: number[];
  /** It never signals once one of these has. */
  readonly inhibitors: number[];
  /** It cannot fail until all these have signalled. */
  readonly predecessors: number[];
}

/** A tree with its links resolved, as the semantics coral reads them. */
export interface CoralStructure {
  readonly tree: FaultTree<number>;
  readonly ties: readonly Ties[];
  readonly coins: readonly Coin[];
  /** For each element. An event whose lifetime is no Markov chain never fails by itself here. */
  readonly agings: readonly Aging[];
}

export function structureOf(tree: FaultTree<number>): CoralStructure {
  const ties = tree.elements.map(
    (): Ties => ({ claimants: [], parents: [], triggers: [], coins: [], inhibitors: [], predecessors: [] }),
  );
  const coins: Coin[] = [];
  for (const [index, element] of tree.elements.entries()) {
    if (element.role === "event" && element.transient) {
      throw new InputError(
        `"${element.name}" is transient, which is defined under the semantics storm only`,
        element.range,
      );
    }
    if (element.role === "event")
      coins.push({ source: index, probability: initialProbability(element), dependents: [index] });
    if (element.role === "link") addLink(element, index, ties, coins);
    if (element.role !== "gate") continue;
    for (const input of new Set(element.inputs)) ties[input].parents.push(index);
    if (element.kind === "spare") for (const spare of element.inputs.slice(1)) ties[spare].claimants.push(index);
  }
  for (const { triggers, inhibitors, predecessors } of ties) {
    for (const list of [triggers, inhibitors, predecessors]) removeRepeats(list);
  }
  const possible = coins.filter((coin) => coin.probability > 0);
  for (const [index, coin] of possible.entries())
    for (const dependent of coin.dependents) ties[dependent].coins.push(index);
  findActivators(tree, ties);
  const agings = tree.elements.map((element) => (element.role === "event" && coralAging(element)) || NEVER);
  return { tree, ties, coins: possible, agings };
}

function removeRepeats(list: number[]): void {
  if (list.length < 2) return;
  for (const member of new Set(list.splice(0))) list.push(member);
}

function coralAging(event: BasicEvent<number>): Aging | undefined {
  return agingOf({ ...event, dormancy: event.dormancy ?? 0 });
}

export function requireMarkovLifetimes({ elements }: FaultTree<number>): void {
  for (const element of elements) {
    if (element.role !== "event" || coralAging(element)) continue;
    const cause = `the ${element.lifetime.kind} lifetime of "${element.name}" is no Markov chain`;
    const advice = {
      flags: "it needs a static tree and its BDD, or --engine simulation",
      plain: "it needs a static tree, or simulation",
    };
    throw new InputError(advised("not-markovian", cause, advice, SIMULATE), element.range);
  }
}

function addLink({ kind, inputs, probability = 1 }: Link<number>, source: number, ties: Ties[], coins: Coin[]): void {
  const tie = (list: "triggers" | "inhibitors" | "predecessors", element: number, other: number): void => {
    if (element !== other) ties[element][list].push(other);
  };
  const [first, ...others] = inputs;
  switch (kind) {
    case "fdep":
    case "pdep":
      if (probability < 1) coins.push({ source, trigger: first, probability, dependents: [...new Set(others)] });
      else for (const element of others) tie("triggers", element, first);
      break;
    case "inhibit":
      for (const element of others) tie("inhibitors", element, first);
      break;
    case "mutex":
      for (const element of inputs) for (const other of inputs) tie("inhibitors", element, other);
      break;
    case "seq":
      for (const [position, element] of others.entries()) tie("predecessors", element, inputs[position]);
      break;
    default:
      // The rules refuse these under coral.
      kind satisfies "insp" | "renew" | "crew" | "rdep" | "ccf";
  }
}

/** A claim activates downwards, but never a spare further down: that waits for a claim of its own. */
function findActivators({ elements }: FaultTree<number>, ties: readonly Ties[]): void {
  const open = ties.flatMap(({ claimants }, index) => (claimants.length > 0 ? [index] : []));
  for (const spare of open) ties[spare].activator = spare;
  for (const index of open) {
    const element = elements[index];
    for (const input of element.role === "gate" ? element.inputs : []) {
      if (ties[input].activator !== undefined) continue;
      ties[input].activator = ties[index].activator;
      open.push(input);
    }
  }
}
