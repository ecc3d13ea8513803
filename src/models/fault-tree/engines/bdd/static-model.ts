import type { BoundedCache } from "../../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { eventsOf } from "../../model/traits.ts";
import type { BasicEvent, FaultTree } from "../../model/tree.ts";
import { failed, type Goal } from "../../query/goal.ts";
import { Circuit, eventLiteral, type Literal } from "./circuit.ts";
import { compileDiagram, type Diagram, propagate } from "./diagram.ts";
import { type Law, lawOf } from "./laws.ts";
import type { Split } from "./tails.ts";
import { averagesOver, testCycleOf } from "./test-cycle.ts";
import { constant, Translator } from "./translate.ts";

export interface CompileOptions {
  /** A diagram depends on the gates alone, so with a cache an edit to a rate builds nothing anew. */
  readonly cache?: BoundedCache;
  readonly rewriting?: boolean;
}

/** A diagram with the lifetimes of its events. */
export class StaticModel {
  readonly diagram: Diagram;
  readonly events: readonly number[];
  /** By element. */
  readonly laws: readonly Law[];
  /** The probability of each literal at the time last set. */
  readonly chances: Float64Array;
  private time = Number.NaN;
  private elements: FaultTree<number>["elements"] = [];

  constructor(tree: FaultTree<number>, diagram: Diagram) {
    this.diagram = diagram;
    this.events = eventsOf(tree);
    this.laws = new Array<Law>(tree.elements.length);
    this.chances = new Float64Array(2 * diagram.size);
    this.renew(tree);
  }

  /** Takes the numbers of another tree with the same gates. */
  renew({ elements }: FaultTree<number>): void {
    const laws = this.laws as Law[];
    for (const event of this.events) {
      if (elements[event] !== this.elements[event]) laws[event] = lawOf(elements[event] as BasicEvent<number>);
    }
    this.elements = elements;
    this.time = Number.NaN;
  }

  /** `chances`, with those of the events filled in for a time, and nothing above them. */
  eventChancesAt(time: number): Float64Array {
    const { chances } = this;
    for (const event of this.events) {
      const split = this.laws[event].at(time);
      chances[eventLiteral(event)] = split[0];
      chances[eventLiteral(event) + 1] = split[1];
    }
    this.time = Number.NaN;
    return chances;
  }

  /** Sets the time, which may be infinite, and gives the probabilities that a root holds then and that it does not. */
  at(time: number, root: Literal = this.diagram.roots[0]): Split {
    const { chances } = this;
    if (time !== this.time) {
      propagate(this.diagram, this.eventChancesAt(time));
      this.time = time;
    }
    // A sum of products can pass 1 by a rounding.
    return [Math.min(1, chances[root]), Math.min(1, chances[root ^ 1])];
  }
}

/** The diagram of a static tree, with a root for each goal. */
export function diagramOf(
  tree: FaultTree<unknown>,
  goals: readonly Goal[],
  context: Context,
  { cache, rewriting = true }: CompileOptions = {},
): Diagram {
  const gates = tree.elements.map((gate) =>
    gate.role === "gate" ? `${gate.kind}${gate.threshold} ${gate.inputs}` : "",
  );
  const key = `diagram ${rewriting} ${JSON.stringify(goals)} ${gates.join(";")}`;
  const known = cache?.get<Diagram>(key);
  if (known) return known;
  const circuit = new Circuit(tree.elements.length);
  const translator = new Translator(tree, circuit);
  const diagram = compileDiagram({ circuit, roots: goals.map((goal) => translator.goal(goal)) }, context, rewriting);
  cache?.set(key, diagram, 3 * diagram.level.byteLength);
  return diagram;
}

/** Whether the goal of a static tree holds when just these events have failed. */
export function holdsWith(
  tree: FaultTree<number>,
  goal: Goal,
  hasFailed: (event: BasicEvent<number>) => boolean,
): boolean {
  const translator = new Translator(tree, new Circuit(tree.elements.length), (index) => {
    const element = tree.elements[index];
    return element.role === "event" ? constant(hasFailed(element)) : undefined;
  });
  return translator.goal(goal) === constant(true);
}

/** Under periodic tests, the long-run share of time in which each root holds. Undefined without them. */
export function longRunAverages(tree: FaultTree<number>, diagram: Diagram, context: Context): number[] | undefined {
  const cycle = testCycleOf(tree);
  if (!cycle) return undefined;
  const model = new StaticModel(cycle.tree, diagram);
  return averagesOver(cycle, (time) => diagram.roots.map((root) => model.at(time, root)[0]), context);
}

/** For each element of a static tree, the probability that it is failed at a time, or in the long run. */
export function elementProbabilities(
  tree: FaultTree<number>,
  time: number,
  context: Context,
  cache?: BoundedCache,
): number[] {
  const everyElement = tree.elements.map((_, element) => failed(element));
  const diagram = diagramOf(tree, everyElement, context, { cache });
  const averages = time === Number.POSITIVE_INFINITY ? longRunAverages(tree, diagram, context) : undefined;
  if (averages) return averages;
  const model = new StaticModel(tree, diagram);
  return model.diagram.roots.map((root) => model.at(time, root)[0]);
}
