import type { Context } from "../../../../core/runtime/context.ts";
import type { Measure } from "../../query/query.ts";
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
    if (measure === "birnbaum") return slope[event];
    if (measure === "raw") return forced[event] / total;
    if (measure === "rrw") return total / forced[not(event)];
    return (own[event] * (measure === "criticality" ? slope[event] : forced[event])) / total;
  };
}
