import type { Context } from "../../../../core/runtime/context.ts";
import { DOUBLES, importanceOf } from "../../query/importance.ts";
import type { Measure } from "../../query/measures.ts";
import { eventLiteral, not } from "./circuit.ts";
import { sensitivityOf } from "./sensitivity.ts";
import type { StaticModel } from "./static-model.ts";

export type Importance = (measure: Measure, element: number) => number;

/** Every importance measure of every event at one time, from one pass over the diagram. */
export function importanceAt(model: StaticModel, time: number, context: Context): Importance {
  const [total] = model.at(time);
  const { diagram, chances } = model;
  const { forced, slope } = sensitivityOf(diagram, diagram.roots[0], chances, context);
  const own = chances.slice(0, 2 * diagram.firstDecision);
  return (measure, element) => {
    const event = eventLiteral(element);
    const terms = {
      event: own[event],
      goal: total,
      goalIfDown: forced[event],
      goalIfUp: forced[not(event)],
      birnbaum: slope[event],
    };
    return importanceOf(measure, terms, DOUBLES);
  };
}
