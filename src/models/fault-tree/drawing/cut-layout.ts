// The ways by which some failed events bring the top down.
import { LINK_KINDS, quorumOf } from "../model/kinds.ts";
import type { DraftElement, Operator, TreeDraft } from "../model/tree.ts";
import { layOutTree } from "./layout.ts";
import { SHOWS_ALL } from "./outline.ts";
import type { TreeLayout } from "./placed.ts";

/** How many different inputs must be lit before it is. */
function litInputsNeeded(element: DraftElement | undefined): number {
  return element?.role === "gate" ? Math.max(1, quorumOf({ ...element, inputs: [...new Set(element.inputs)] })) : 1;
}

function isDependency(element: DraftElement): element is Operator {
  return element.role === "link" && LINK_KINDS[element.kind].effect === "dependency";
}

/** For each element, what its failure may fail: the gates above it, and a trigger's links and their dependents. */
function effectsIn({ elements }: TreeDraft): Map<string, string[]> {
  const effects = new Map<string, string[]>();
  const add = (name: string, effect: string): void => {
    if (!effects.get(name)?.push(effect)) effects.set(name, [effect]);
  };
  for (const element of elements) {
    if (element.role === "gate") for (const input of new Set(element.inputs)) add(input, element.name);
    else if (isDependency(element)) {
      add(element.inputs[0], element.name);
      for (const dependent of element.inputs.slice(1)) add(element.name, dependent);
    }
  }
  return effects;
}

/** From each start through `next`, with the element from which each was first reached. */
function search(starts: readonly string[], next: (name: string) => readonly string[]): Map<string, string | undefined> {
  const reached = new Map<string, string | undefined>(starts.map((name) => [name, undefined]));
  for (const [name] of reached) for (const other of next(name)) if (!reached.has(other)) reached.set(other, name);
  return reached;
}

/** These elements, and all that their failure bears on. */
export function reachOf(draft: TreeDraft, names: readonly string[]): Set<string> {
  const effects = effectsIn(draft);
  return new Set(search(names, (name) => effects.get(name) ?? []).keys());
}

/**
 * The lit elements and what they fail, in the order in which they do. Where that stops short of the top, as under a
 * negation or a house event, all the gates that they lie under count.
 */
export function litWays(draft: TreeDraft, lit: readonly string[]): Set<string> {
  const effects = effectsIn(draft);
  const links = new Set(draft.elements.filter(isDependency).map(({ name }) => name));
  const reached = new Set(lit);
  const missing = new Map(draft.elements.map((element) => [element.name, litInputsNeeded(element)]));
  for (const name of reached) {
    for (const next of effects.get(name) ?? []) {
      missing.set(next, links.has(name) ? 0 : (missing.get(next) ?? 1) - 1);
      if (missing.get(next) === 0) reached.add(next);
    }
  }
  if (draft.top === undefined || reached.has(draft.top)) return reached;
  return new Set(search([...reached], (name) => effects.get(name) ?? []).keys());
}

/** Only the lit events, each with an unbroken path to the top, and what else the gates on those paths need. */
export function layOutCut(draft: TreeDraft, lit: readonly string[]): TreeLayout {
  const ways = [...litWays(draft, lit)];
  const effects = effectsIn(draft);
  const causes = new Map(ways.map((name): [string, string[]] => [name, []]));
  for (const name of ways) for (const effect of effects.get(name) ?? []) causes.get(effect)?.push(name);
  const tops = draft.top !== undefined && causes.has(draft.top) ? [draft.top] : [];
  const shortest = search(tops, (name) => causes.get(name) ?? []);
  const kept = new Set([...tops, ...lit]);
  for (const name of kept) kept.add(shortest.get(name) ?? name);
  const [chosen, byName] = [new Set(lit), new Map(draft.elements.map((element) => [element.name, element]))];
  for (const name of kept) {
    const all = chosen.has(name) ? [] : (causes.get(name) ?? []);
    const lacking = litInputsNeeded(byName.get(name)) - all.filter((cause) => kept.has(cause)).length;
    for (const cause of all.filter((one) => !kept.has(one)).slice(0, Math.max(0, lacking))) kept.add(cause);
  }
  const elements = draft.elements
    .filter(({ name }) => kept.has(name))
    .map((one) => (one.role === "event" ? one : { ...one, inputs: one.inputs.filter((input) => kept.has(input)) }));
  return layOutTree({ ...draft, top: tops.at(0), elements }, new Map(), SHOWS_ALL);
}
