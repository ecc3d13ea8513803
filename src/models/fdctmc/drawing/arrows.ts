import type { Command, Model } from "../model.ts";
import { type Expression, junctsOf, type Operator, operandsOf } from "../syntax/tree.ts";
import type { Location } from "./location.ts";

/** One branch of a command, from one state of an automaton to another. */
export interface Arrow {
  readonly id: string;
  readonly command: Command;
  readonly branch: number;
  readonly source: number;
  readonly target: number;
  /** What the guard asks of other variables. */
  readonly guard: string;
  /** Where the update itself chooses between targets: what leads to this one. */
  readonly choice: string;
  /** The updates of variables that are not drawn. */
  readonly effects: string;
}

const OPPOSITES: Partial<Record<Operator, string>> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">=": "<",
  ">": "<=",
};

interface Destination {
  readonly target: number;
  readonly conditions: readonly string[];
}

/** The arrows of a command, or nothing if other variables compute where it leads. `key` starts their ids. */
export function arrowsOf(
  model: Model,
  location: Location,
  command: Command,
  key: string,
  drawn: ReadonlySet<number>,
): Arrow[] | undefined {
  const arrows: Arrow[] = [];
  for (const source of location.sourcesOf(command.syntax.guard)) {
    const rest = location.restOf(command.syntax.guard, source);
    const guard = rest.map((part) => location.show(part)).join(" & ");
    for (const [branch, { assignments }] of command.branches.entries()) {
      const written = command.syntax.branches[branch].assignments;
      const own = assignments.findIndex(({ variable }) => variable === location.index);
      const found = own < 0 ? [{ target: source, conditions: [] }] : destinations(location, written[own].value, source);
      if (!found) return undefined;
      const effects = assignments
        .flatMap(({ variable }, i) =>
          drawn.has(variable) ? [] : `${model.variables[variable].name}'=${location.show(written[i].value)}`,
        )
        .join(", ");
      for (const target of new Set(found.map((destination) => destination.target))) {
        const ways = found.filter((destination) => destination.target === target);
        const choice = ways.map(({ conditions }) => conditions.join(" & ")).join(" | ");
        arrows.push({
          id: `${key}/${source}/${branch}/${target}`,
          command,
          branch,
          source,
          target,
          guard,
          choice,
          effects,
        });
      }
    }
  }
  return arrows;
}

/** Nothing if other variables compute the value. */
export function destinations(location: Location, update: Expression, source: number): Destination[] | undefined {
  const target = location.valueOf(location.termOf(update), source);
  if (target !== undefined) return location.values.includes(target) ? [{ target, conditions: [] }] : undefined;
  if (update.kind !== "choice") return undefined;
  const [condition, yes, no] = update.operands;
  const holds = location.holds(condition, source);
  if (holds !== undefined) return destinations(location, holds ? yes : no, source);
  const [ifSo, ifNot] = [destinations(location, yes, source), destinations(location, no, source)];
  const shown = location.show(condition);
  const under = (found: Destination[], text: string): Destination[] =>
    found.map((destination) => ({ ...destination, conditions: [text, ...destination.conditions] }));
  const isPlain = junctsOf(condition, "|").length === 1;
  return (
    ifSo && ifNot && [...under(ifSo, isPlain ? shown : `(${shown})`), ...under(ifNot, negation(location, condition))]
  );
}

function negation(location: Location, condition: Expression): string {
  if (condition.kind === "name") return `!${location.show(condition)}`;
  const isPair = condition.kind === "chain" && condition.operators.length === 1;
  const opposite = isPair ? OPPOSITES[condition.operators[0]] : undefined;
  return opposite
    ? operandsOf(condition)
        .map((side) => location.show(side))
        .join(opposite)
    : `!(${location.show(condition)})`;
}
