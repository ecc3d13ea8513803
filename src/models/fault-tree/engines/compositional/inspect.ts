import type { StateGraph } from "../../../../core/drawing/state-graph.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { type CoralStructure, requireMarkovLifetimes, structureOf } from "../../semantics/coral/structure.ts";
import type { Aggregation, Part } from "./aggregate.ts";
import { aggregateTree } from "./aggregate-tree.ts";
import { minimise } from "./minimise.ts";
import { networkOf } from "./network.ts";
import { imcGraph, isDrawable } from "./pictures.ts";
import { unfold } from "./unfold.ts";

/** A model to look at. It has no graph if it is too large to draw. */
export interface ModelPicture {
  readonly states: number;
  readonly graph?: StateGraph;
}

export interface Operand {
  /** "Pump", or "{Pump, Valve and 3 more}". */
  readonly name: string;
  readonly states: number;
}

export interface AggregationStep {
  readonly left: Operand;
  readonly right: Operand;
  readonly hidden: readonly string[];
  /** States after composition, and after minimisation. */
  readonly composed: number;
  readonly minimised: number;
  readonly isReused: boolean;
}

const NAMES_SHOWN = 3;

function checkedStructure(tree: FaultTree<number>): CoralStructure {
  requireMarkovLifetimes(tree);
  return structureOf(tree);
}

/** The aggregation that gives the time until the goal holds. */
export function aggregationOf(tree: FaultTree<number>, goal: Goal, context: Context): Aggregation {
  return aggregateTree(checkedStructure(tree), { goal, stops: true }, context);
}

export function stepsOf({ parts }: Aggregation): AggregationStep[] {
  const contents: { names: string[]; count: number }[] = [];
  const operandOf = ({ id, shape }: Part): Operand => {
    const { names, count } = contents[id];
    const rest = count > names.length ? ` and ${count - names.length} more` : "";
    return { name: count === 1 ? names[0] : `{${names.join(", ")}${rest}}`, states: shape.imc.size };
  };
  return parts.flatMap(({ origin, shape }) => {
    if ("name" in origin) {
      contents.push({ names: [origin.name], count: 1 });
      return [];
    }
    const [larger, smaller] = [origin.left, origin.right].sort((a, b) => contents[b.id].count - contents[a.id].count);
    const [first, second] = [contents[larger.id], contents[smaller.id]];
    contents.push({
      names: [...first.names, ...second.names].slice(0, NAMES_SHOWN),
      count: first.count + second.count,
    });
    const hidden = origin.hidden.map(({ name }) => name);
    const sizes = { composed: shape.statesBefore, minimised: shape.imc.size };
    return { left: operandOf(larger), right: operandOf(smaller), hidden, ...sizes, isReused: origin.isReused };
  });
}

/** The model that a step gives. Past the last step, the final chain. */
export function pictureOfStep({ parts }: Aggregation, step: number): ModelPicture {
  const { shape, signals } = parts.filter(({ origin }) => "left" in origin).at(step) ?? parts[parts.length - 1];
  const { imc } = shape;
  return { states: imc.size, graph: isDrawable(imc.size, imc.targets.length) ? imcGraph(imc, signals) : undefined };
}

/** The I/O-IMCs of an element and of its auxiliaries. For a link, those of the elements that it ties. */
export function pictureOfElement(tree: FaultTree<number>, goal: Goal, element: number, context: Context): ModelPicture {
  const chosen = tree.elements[element];
  const others = chosen.role === "link" ? chosen.inputs.slice(chosen.kind === "mutex" ? 0 : 1) : [];
  const members = networkOf(checkedStructure(tree), { goal, stops: true }, context)
    .filter((member) => member.element === element || others.includes(member.element ?? -1))
    .map((member) => ({ ...member, imc: minimise(unfold(member.behaviour, member.name, context), context) }));
  const states = members.reduce((sum, { imc }) => sum + imc.size, 0);
  if (
    !isDrawable(
      states,
      members.reduce((sum, { imc }) => sum + imc.targets.length, 0),
    )
  )
    return { states };
  const graphs = members.map(({ imc, outputs, inputs }, index) => imcGraph(imc, [...outputs, ...inputs], `${index}.`));
  const nodes = graphs.flatMap((graph, index) =>
    graph.nodes.with(0, { ...graph.nodes[0], initial: members[index].name }),
  );
  return { states, graph: { nodes, edges: graphs.flatMap(({ edges }) => edges) } };
}
