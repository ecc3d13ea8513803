import { type Antichain, Antichains, NO_SETS, ONLY_THE_EMPTY_SET } from "../../../../core/bdd/antichains.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { Circuit, type Literal, TRUE } from "../bdd/circuit.ts";
import { compileDiagram, type Diagram } from "../bdd/diagram.ts";
import { type Substitution, Translator } from "../bdd/translate.ts";

/** The minimal cut sets as a decision diagram. A level stands for an event, or for any one cut set of a module. */
export interface CutFamily {
  readonly sets: Antichains;
  readonly root: Antichain;
  /** By level: the module's family, or the complement `~element` for an event. */
  readonly parts: Int32Array;
  /** Each after its branches and its module. */
  readonly nodes: readonly Antichain[];
}

/** The least sets of events whose failure, with all others working, makes the goal hold. */
export function minimalCutSets(
  tree: FaultTree<unknown>,
  goal: Goal,
  substitution: Substitution,
  context: Context,
): CutFamily {
  const circuit = new Circuit(tree.elements.length);
  const roots = [new Translator(tree, circuit, substitution).goal(goal)];
  const diagram = compileDiagram({ circuit, roots }, context);
  const holdsAtRest = valuesAtRest(diagram);
  const sets = new Antichains(diagram.variables.length, context);
  // A variable is turned so that it is false while all events work: only then can a failure be added to a set.
  const turned = diagram.variables.map((variable) => variable ^ holdsAtRest[variable]);
  const families = minimalSolutions(diagram, turned, sets);
  const isEvent = (literal: Literal): boolean => literal > TRUE && literal >> 1 < diagram.firstDecision;
  const parts = Int32Array.from(turned, (variable) =>
    isEvent(variable) ? ~((variable >> 1) - 1) : families[variable],
  );
  const [goalLiteral] = diagram.roots;
  const root = holdsAtRest[goalLiteral] ? ONLY_THE_EMPTY_SET : families[goalLiteral];
  if (isEvent(goalLiteral) && !holdsAtRest[goalLiteral]) return loneEvent((goalLiteral >> 1) - 1, context);
  return { sets, root, parts, nodes: sets.nodesUnder([root, ...parts.filter((part) => part >= 0)]) };
}

function loneEvent(element: number, context: Context): CutFamily {
  const sets = new Antichains(1, context);
  const root = sets.node(0, NO_SETS, ONLY_THE_EMPTY_SET);
  return { sets, root, parts: Int32Array.of(~element), nodes: [root] };
}

/** The value of each literal while no event has failed. */
function valuesAtRest({ size, firstDecision, level, low, high, variables }: Diagram): Uint8Array {
  const values = new Uint8Array(2 * size);
  for (let node = 0; node < size; node++) {
    if (node >= firstDecision) values[2 * node] = values[values[variables[level[node]]] ? high[node] : low[node]];
    values[2 * node + 1] = 1 - values[2 * node];
  }
  return values;
}

/** Rauzy's minimal solutions, for each literal that the root or a module needs. */
function minimalSolutions(diagram: Diagram, turned: readonly Literal[], sets: Antichains): Int32Array {
  const { size, firstDecision, level, low, high, variables } = diagram;
  const branch = (literal: Literal, hasFailed: boolean): Literal => {
    const isStraight = turned[level[literal >> 1]] === variables[level[literal >> 1]];
    return (hasFailed === isStraight ? high : low)[literal >> 1] ^ (literal & 1);
  };
  const isNeeded = new Uint8Array(2 * size);
  isNeeded[diagram.roots[0]] = 1;
  for (let literal = 2 * size - 1; literal >= 2 * firstDecision; literal--) {
    if (!isNeeded[literal]) continue;
    isNeeded[branch(literal, false)] = isNeeded[branch(literal, true)] = isNeeded[turned[level[literal >> 1]]] = 1;
  }
  const families = new Int32Array(2 * size).fill(NO_SETS);
  families[TRUE] = ONLY_THE_EMPTY_SET;
  for (let literal = 2 * firstDecision; literal < 2 * size; literal++) {
    if (!isNeeded[literal]) continue;
    const others = families[branch(literal, false)];
    families[literal] = sets.node(level[literal >> 1], others, sets.without(families[branch(literal, true)], others));
  }
  return families;
}

/** A way to sum up a family: `either` joins alternatives, and `both` the parts of one set. */
export interface Semiring<Value> {
  readonly none: Value;
  readonly empty: Value;
  event(element: number): Value;
  either(a: Value, b: Value): Value;
  both(a: Value, b: Value): Value;
}

/** The value of each node of the family, without listing a set. */
export function summarize<Value>({ sets, parts, nodes }: CutFamily, ring: Semiring<Value>): Map<Antichain, Value> {
  const values = new Map([
    [NO_SETS, ring.none],
    [ONLY_THE_EMPTY_SET, ring.empty],
  ]);
  const valueAt = (family: Antichain): Value => values.get(family) as Value;
  for (const node of nodes) {
    const part = parts[sets.levelOf(node)];
    const withPart = ring.both(part < 0 ? ring.event(~part) : valueAt(part), valueAt(sets.high(node)));
    values.set(node, ring.either(valueAt(sets.low(node)), withPart));
  }
  return values;
}

/** How many sets have at most so many events. */
export function countSets(family: CutFamily, maxOrder: number): number {
  const isCutOff = Number.isFinite(maxOrder);
  // Polynomials whose coefficients count the sets of each order. With no cut-off, all count as of order 0.
  const counts = summarize<number[]>(family, {
    none: [],
    empty: [1],
    event: () => (isCutOff ? [0, 1] : [1]),
    either: (a, b) => (a.length < b.length ? b : a).map((_, order) => (a[order] ?? 0) + (b[order] ?? 0)),
    both(a, b) {
      const product = new Array<number>(Math.max(0, Math.min(a.length + b.length - 1, maxOrder + 1))).fill(0);
      for (let i = 0; i < a.length; i++) {
        for (let j = 0; j < b.length && i + j < product.length; j++) if (a[i] && b[j]) product[i + j] += a[i] * b[j];
      }
      return product;
    },
  });
  return (counts.get(family.root) as number[]).reduce((sum, count) => sum + count, 0);
}
