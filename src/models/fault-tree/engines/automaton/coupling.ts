import type { FaultTree, TreeElement } from "../../model/tree.ts";
import { failed, type Goal } from "../../query/goal.ts";
import { dynamicParts, FREE } from "../dynamic-parts.ts";

/** Two worlds in one tree. In both goals, the event is down in the first world and up in the second. */
export interface Coupling {
  readonly tree: FaultTree<number>;
  /** The original goal holds in the first world only; and in the second only. */
  readonly goals: readonly [gain: Goal, loss: Goal];
}

/**
 * Birnbaum's U1 − U0 loses its digits where the goal is much likelier than the event's bearing on it. So take two worlds
 * that share all that is independent of the event, and have a copy each of the rest. With q for the event,
 * P(gain) − P(loss) = q(1 − q)(U1 − U0), and what the worlds share has left both terms.
 *
 * Undefined if a transient event would be copied, since that is tied to the one top.
 */
export function coupledWorlds(tree: FaultTree<number>, goal: Goal, event: number): Coupling | undefined {
  const { elements } = tree;
  const parts = dynamicParts(tree);
  const copied = new Set(parts[event] === FREE ? [event] : [...parts.keys()].filter((i) => parts[i] === parts[event]));
  const parents = elements.map((): number[] => []);
  for (const [index, element] of elements.entries()) {
    if (element.role === "gate") for (const input of element.inputs) parents[input].push(index);
  }
  for (const index of copied) for (const parent of parents[index]) copied.add(parent);

  // File order decides between rival spare gates, so the copies keep it.
  const originals = [...copied].sort((a, b) => a - b);
  const places = new Map(originals.map((index, place) => [index, elements.length + place]));
  const twin = (index: number): number => places.get(index) ?? index;
  const copies = originals.map((index): TreeElement<number> => {
    const element = elements[index];
    return element.role === "event" ? element : { ...element, inputs: element.inputs.map(twin) };
  });
  if (copies.some((copy) => copy.role === "event" && copy.transient)) return undefined;

  const mirrored = (formula: Goal): Goal => {
    if (formula.kind === "failed") return failed(twin(formula.element));
    return formula.kind === "not"
      ? not(mirrored(formula.operand))
      : { ...formula, operands: formula.operands.map(mirrored) };
  };
  const apart = (first: Goal, second: Goal): Goal => ({
    kind: "and",
    operands: [failed(event), not(failed(twin(event))), first, second],
  });
  // What is active from the start is found from the top, which must therefore lie above both worlds.
  const top: TreeElement<number> = { role: "gate", kind: "or", name: "", inputs: [tree.top, twin(tree.top)] };
  const all = copied.has(tree.top) ? [...elements, ...copies, top] : [...elements, ...copies];
  return {
    tree: { ...tree, elements: all, top: copied.has(tree.top) ? all.length - 1 : tree.top },
    goals: [apart(goal, not(mirrored(goal))), apart(not(goal), mirrored(goal))],
  };
}

function not(operand: Goal): Goal {
  return { kind: "not", operand };
}
