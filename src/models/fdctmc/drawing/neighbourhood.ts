import type { StateEdge, StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import { formatNumber, plural } from "../../../core/format.ts";
import { NONE, stateId } from "../model.ts";
import { DOWN_LABEL } from "../resolve-query.ts";
import { initialValuation } from "../states/state-space.ts";
import { Successors } from "../states/successors.ts";
import { Valuation } from "../terms/term.ts";
import type { Drawing } from "./automata.ts";
import { stateWords } from "./elements.ts";
import { clockPaint, regionMarks } from "./model-graph.ts";

/** Up to this many states are all shown; of more, only the nearest few. */
const MAX_WHOLE = 20;
const MAX_NEAR = 11;
const MAX_STATE_LINES = 8;

export interface Neighbourhood {
  readonly graph: StateGraph;
  /** It has every state that can be reached from its first. */
  readonly isWhole: boolean;
}

interface Link {
  readonly target: string;
  readonly clock: number;
  weight: number;
}

interface Visit {
  readonly values: Int32Array;
  /** Parallel moves are added up. */
  readonly links: Map<string, Link>;
}

/** The states that follow `centre`, breadth first. Nothing else is explored, so the model may be of any size. */
export function neighbourhoodOf(drawing: Drawing, centre?: readonly number[]): Neighbourhood {
  const { model } = drawing;
  const initial = initialValuation(model).values;
  const fits =
    centre?.length === initial.length &&
    model.variables.every(({ low, high }, i) => low <= centre[i] && centre[i] <= high);
  const visits = visitFrom(drawing, fits ? Int32Array.from(centre) : initial);
  const isWhole = visits.size <= MAX_WHOLE;
  const opened = new Set(isWhole ? visits.keys() : nearest(visits));
  const reached = new Set([...opened].flatMap((id) => [id, ...targetsOf(visits.get(id) as Visit)]));
  const shown = new Map([...visits].filter(([id]) => reached.has(id)));
  const edges = [...shown].flatMap(([source, { links }]) =>
    [...links]
      .filter(([, { target }]) => opened.has(source) && shown.has(target))
      .map(([key, link]) => edgeOf(drawing, source, key, link)),
  );
  const nodes = [...shown].map(([id, { values, links }]): StateNode => {
    const [name = "the only state", ...others] = stateWords(drawing, values);
    const hidden = [...links.values()].filter(({ target }) => !opened.has(id) || !shown.has(target)).length;
    const lines = others.length > MAX_STATE_LINES ? [...others.slice(0, MAX_STATE_LINES - 1), "…"] : others;
    return {
      id,
      name,
      lines,
      initial: id === stateId(initial),
      accepting: drawing.target?.evaluate(new Valuation(values)) === 1,
      dashed: hidden > 0,
      ...regionMarks(
        model,
        [...links.values()].map(({ clock }) => clock),
        model.labels.get(DOWN_LABEL)?.evaluate(new Valuation(values)) === 1,
      ),
      hint: hidden > 0 ? plural(hidden, "more move") : undefined,
    };
  });
  return { graph: { nodes, edges, direction: isWhole ? "right" : "down" }, isWhole };
}

function targetsOf({ links }: Visit): string[] {
  return [...links.values()].map(({ target }) => target);
}

/** The states whose moves are drawn: the first, and then as many as keep the picture small. */
function nearest(visits: ReadonlyMap<string, Visit>): string[] {
  const [opened, reached] = [[] as string[], new Set<string>()];
  for (const [id, visit] of visits) {
    for (const state of [id, ...targetsOf(visit)]) reached.add(state);
    if (opened.length > 0 && reached.size > MAX_NEAR) break;
    opened.push(id);
  }
  return opened;
}

/** It stops at one state more than are ever shown. */
export function visitFrom({ model }: Drawing, start: Int32Array): Map<string, Visit> {
  const successors = new Successors(model);
  const visits = new Map<string, Visit>([[stateId(start), { values: start, links: new Map() }]]);
  for (const { values, links } of visits.values()) {
    successors.forEach(new Valuation(values), ({ target: next, clock, weight }) => {
      const target = stateId(next);
      const link = links.get(`${clock}${target}`) ?? { target, clock, weight: 0 };
      link.weight += weight;
      links.set(`${clock}${target}`, link);
      if (!visits.has(target) && visits.size <= MAX_WHOLE)
        visits.set(target, { values: next.slice(), links: new Map() });
    });
  }
  return visits;
}

function edgeOf({ model }: Drawing, source: string, key: string, { target, clock, weight }: Link): StateEdge {
  const id = `${source}${key}`;
  if (clock === NONE) return { id, source, target, lines: [formatNumber(weight)] };
  const chance = Math.abs(weight - 1) < 1e-9 ? "" : `, p = ${formatNumber(weight)}`;
  return {
    id,
    source,
    target,
    lines: [`◷ ${model.events[clock].name}${chance}`],
    dashed: true,
    paint: clockPaint(model, clock),
  };
}
