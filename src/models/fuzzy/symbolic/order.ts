import { UnionFind } from "../../../core/collections/union-find.ts";
import { type FuzzyModel, storedAttributes } from "../model.ts";
import { subterms, type Term } from "../terms.ts";
import { attributesIn, type Roles } from "./roles.ts";

/** Groups of attributes, from the top of the diagram down. Within a group, bits are interleaved, top bits first. */
export type Order = readonly (readonly number[])[];

/**
 * The orders worth trying, likeliest first. Copies, sums and comparisons are small only if their operands are
 * interleaved; a tangle of minima and maxima is often smaller with one attribute after another.
 */
export function candidateOrders(model: FuzzyModel, formulas: readonly Term[], roles: Roles): Order[] {
  const declared = storedAttributes(model).map((_, attribute) => attribute);
  const byUse = [...new Set([...usedAttributes(model), ...declared])];
  const clusterOf = findClusters(model, formulas, roles);
  const isControl = (attribute: number): boolean => roles.control.has(attribute);
  const sizes = new Map(groupBy(declared, clusterOf).map((cluster) => [clusterOf(cluster[0]), cluster.length]));
  const standsApart = (attribute: number): boolean =>
    roles.crisp.has(attribute) || (isControl(attribute) && sizes.get(clusterOf(attribute)) === 1);
  const arrange = (attributes: number[], isOnTop: typeof isControl, groupOf: typeof clusterOf): Order => [
    ...attributes.filter(isOnTop).map((attribute) => [attribute]),
    ...groupBy(
      attributes.filter((attribute) => !isOnTop(attribute)),
      groupOf,
    ),
  ];
  const orders = [
    arrange(byUse, isControl, clusterOf),
    arrange(declared, isControl, (attribute) => attribute),
    arrange(byUse, standsApart, () => 0),
  ];
  return [...new Map(orders.map((order) => [JSON.stringify(order), order])).values()];
}

function groupBy(attributes: readonly number[], groupOf: (attribute: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  for (const attribute of attributes) {
    if (!groups.get(groupOf(attribute))?.push(attribute)) groups.set(groupOf(attribute), [attribute]);
  }
  return [...groups.values()];
}

/** In the order in which the edges mention them, which puts an attribute near those that it is computed from. */
function usedAttributes(model: FuzzyModel): number[] {
  return model.edges.flatMap(({ guard, updates }) => [
    ...attributesIn(guard),
    ...updates.flatMap(({ attribute, value }) => [...attributesIn(value), attribute]),
  ]);
}

const COMPARISONS: readonly string[] = ["less", "equal"];
const ARITHMETIC: readonly string[] = [...COMPARISONS, "add", "subtract"];

/** Attributes share a cluster if the degree of one flows into the other, or if they meet in a sum or comparison. */
function findClusters(model: FuzzyModel, formulas: readonly Term[], roles: Roles): (attribute: number) => number {
  const clusters = new UnionFind(model.attributes.length);
  const unite = (attributes: readonly (number | undefined)[]): number | undefined => {
    const graded = attributes.filter((attribute) => attribute !== undefined).filter((entry) => !roles.crisp.has(entry));
    for (const attribute of graded) clusters.join(attribute, graded[0]);
    return graded[0];
  };
  const updates = model.edges.flatMap((edge) => edge.updates);
  const guards = [...model.edges, ...model.initials].map(({ guard }) => guard);
  const meetings = subterms([...formulas, ...guards]).filter(({ operator }) => ARITHMETIC.includes(operator));
  const sourceOf = new Map<Term, number | undefined>();
  for (const term of subterms([...meetings, ...updates.map(({ value }) => value)])) {
    const source = unite(
      term.operator === "attribute" ? [term.value] : term.operands.map((part) => sourceOf.get(part)),
    );
    if (!COMPARISONS.includes(term.operator)) sourceOf.set(term, source);
  }
  for (const { attribute, value } of updates) unite([attribute, sourceOf.get(value)]);
  return (attribute) => clusters.find(attribute);
}
