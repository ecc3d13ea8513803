// Fussell and Vesely's importance as the textbooks have it, exactly, and without listing a cut set.
import { type Antichain, NO_SETS, ONLY_THE_EMPTY_SET } from "../../../../core/bdd/antichains.ts";
import { type Bdd, BddManager, FALSE, TRUE } from "../../../../core/bdd/manager.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { elementTitle, GATE_KINDS } from "../../model/kinds.ts";
import { isHouseEvent, isMaintained, isStaticElement } from "../../model/traits.ts";
import type { BasicEvent, DraftElement, FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { hasNegation } from "../../query/goal.ts";
import type { Request } from "../../query/plan.ts";
import { lawOf } from "../bdd/laws.ts";
import { exactly, refuseDerivatives } from "../derived.ts";
import type { Job, Solution } from "../solver.ts";
import { constantEvents } from "./dynamic.ts";
import { type CutFamily, minimalCutSets } from "./family.ts";

export function solveCutImportance(requests: readonly Request[], job: Job): Solution {
  const { plan, context } = job;
  refuseDerivatives(requests[0], job);
  requireCoherent(job);
  const tree = bindParameters(job.tree, plan.query.constants);
  const family = minimalCutSets(tree, plan.goal, constantEvents(tree), context);
  const byTime = new Map<number, (element: number) => number>();
  const outcomes = requests.map(({ time = 0, element }) => {
    const chanceOf = (event: number): number => lawOf(tree.elements[event] as BasicEvent<number>).at(time)[0];
    if (!byTime.has(time)) byTime.set(time, sharesOf(family, chanceOf, context));
    return exactly(byTime.get(time)?.(element as number) as number);
  });
  return { outcomes, method: "cut sets, BDD" };
}

/** A negation of house events alone is one more switch. */
function requireCoherent({ tree, plan }: Pick<Job, "tree" | "plan">): void {
  const isSwitch = ({ elements }: FaultTree, root: number): boolean => {
    const below = new Set([root]);
    for (const index of below) {
      const element = elements[index];
      if (element.role === "gate") for (const input of element.inputs) below.add(input);
      else if (!isHouseEvent(element)) return false;
    }
    return true;
  };
  const culprit = tree.elements.find(
    (one, index) =>
      !isStaticElement(one) || (one.role === "gate" && !GATE_KINDS[one.kind].isCoherent && !isSwitch(tree, index)),
  );
  if (!culprit && !hasNegation(plan.goal) && !isMaintained(tree)) return;
  const cause = culprit
    ? `the ${elementTitle(culprit as unknown as DraftElement)} "${culprit.name}"`
    : isMaintained(tree)
      ? "maintenance"
      : 'a goal with "!"';
  const message = `fussell-vesely-cuts needs a coherent static tree, and this one has ${cause}`;
  throw new InputError({ code: "undefined-measure", message }, culprit?.range);
}

/**
 * For each event, the probability that a cut set with it has failed, over that of any. Modules are independent, so the
 * share of an event in its module multiplies with that of the module in the whole.
 */
function sharesOf(
  { sets, root, parts }: CutFamily,
  chanceOf: (event: number) => number,
  context: Context,
): (element: number) => number {
  const manager = new BddManager(Math.max(1, parts.length), context);
  const chances: number[] = [];
  const known = new Map<Bdd, number>([
    [FALSE, 0],
    [TRUE, 1],
  ]);
  function probabilityOf(formula: Bdd): number {
    for (const pending = [formula]; pending.length > 0; ) {
      const top = pending[pending.length - 1];
      const open = known.has(top) ? [] : [manager.low(top), manager.high(top)].filter((branch) => !known.has(branch));
      pending.push(...open);
      if (open.length > 0) continue;
      pending.pop();
      if (known.has(top)) continue;
      const chance = chances[manager.variableOf(top)];
      known.set(
        top,
        chance * (known.get(manager.high(top)) as number) + (1 - chance) * (known.get(manager.low(top)) as number),
      );
    }
    return known.get(formula) as number;
  }
  const decide = (node: Antichain, low: Bdd, high: Bdd): Bdd =>
    manager.ite(manager.variable(sets.levelOf(node)), manager.or(low, high), low);

  // A module's levels come before those of its user.
  const modules = [...parts].filter((part) => part >= 0);
  const blocks = new Map([...modules, root].map((family) => [family, sets.nodesUnder([family])]));
  const unions = new Map<Antichain, Bdd>([
    [NO_SETS, FALSE],
    [ONLY_THE_EMPTY_SET, TRUE],
  ]);
  const unionOf = (family: Antichain): Bdd => unions.get(family) as Bdd;
  const owners = new Map<number, Antichain>();
  for (const [family, nodes] of blocks) {
    for (const node of nodes) {
      unions.set(node, decide(node, unionOf(sets.low(node)), unionOf(sets.high(node))));
      owners.set(sets.levelOf(node), family);
    }
  }
  for (const part of parts) chances.push(part < 0 ? chanceOf(~part) : probabilityOf(unionOf(part)));

  /** The probability that all the rest of some set with this level has failed. */
  const rests = new Map<number, number>();
  function restOf(level: number, family: Antichain): number {
    const remainders = new Map<Antichain, Bdd>();
    for (const node of rests.has(level) ? [] : (blocks.get(family) ?? [])) {
      const own = sets.levelOf(node);
      if (own > level) continue;
      const [low, high] = [remainders.get(sets.low(node)) ?? FALSE, remainders.get(sets.high(node)) ?? FALSE];
      remainders.set(node, own === level ? unionOf(sets.high(node)) : high === FALSE ? low : decide(node, low, high));
    }
    context.checkpoint();
    if (!rests.has(level)) rests.set(level, probabilityOf(remainders.get(family) ?? FALSE));
    return rests.get(level) as number;
  }

  const levelOfPart = new Map([...owners.keys()].map((level) => [parts[level], level]));
  const total = probabilityOf(unionOf(root));
  return (element) => {
    let share = chanceOf(element);
    for (let part = ~element; part !== root; ) {
      const level = levelOfPart.get(part);
      if (level === undefined) return 0 / total;
      part = owners.get(level) as Antichain;
      share *= restOf(level, part);
    }
    return Math.min(1, share / total);
  };
}
