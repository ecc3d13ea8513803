import type { RewardItem } from "../model.ts";
import { NO_VARIABLE } from "../terms/term.ts";
import type { Arrow } from "./arrows.ts";
import type { Automaton, Drawing } from "./automata.ts";
import { Location, oneLine } from "./location.ts";

/** The reward items that a state or an arrow shows. */
export interface DrawnCost {
  readonly items: readonly RewardItem[];
  /** Their values as written, added up. Empty if there is none. */
  readonly text: string;
  /** Other variables decide whether some of it is paid. */
  readonly isConditional: boolean;
}

const OUTSIDE_VIEWS = new WeakMap<Location, Location>();

/** For the expressions outside the modules, which no renaming touches. */
export function outsideView({ model, text }: Drawing, location: Location): Location {
  const view = OUTSIDE_VIEWS.get(location) ?? new Location(model, text, location.index);
  OUTSIDE_VIEWS.set(location, view);
  return view;
}

/** Whether a state is a target: by itself, only with the right values of other variables, or not. */
export function targetness(drawing: Drawing, location: Location, value: number): "whole" | "part" | undefined {
  const { target, targetSyntax } = drawing;
  if (!target || !targetSyntax) return undefined;
  const view = outsideView(drawing, location);
  const holds = view.valueOf(target, value) ?? view.holds(targetSyntax, value);
  if (holds !== undefined) return holds ? "whole" : undefined;
  return view.sourcesOf(targetSyntax).length < view.values.length ? "part" : undefined;
}

function costOf({ text }: Drawing, items: readonly RewardItem[], view: Location, value: number): DrawnCost {
  const paid = items.filter(({ syntax }) => view.holds(syntax.guard, value) !== false);
  const parts = paid.map(
    ({
      syntax: {
        value: { range },
      },
    }) => oneLine(text.slice(range.start, range.end)),
  );
  return {
    items: paid,
    text: parts.join(" + "),
    isConditional: paid.some(({ syntax }) => !view.holds(syntax.guard, value)),
  };
}

/** The cost rate of each state. What no drawn state switches off is shown in the first automaton only. */
export function stateCosts(drawing: Drawing, automaton: Automaton): (value: number) => DrawnCost {
  const views = drawing.automata.flatMap(({ location }) => (location ? outsideView(drawing, location) : []));
  const view = outsideView(drawing, automaton.location as Location);
  const concerns = (at: Location, { guard, syntax }: RewardItem): boolean =>
    guard.reads !== NO_VARIABLE && (guard.reads === at.index || at.sourcesOf(syntax.guard).length < at.values.length);
  const items = (drawing.rewards?.rates ?? []).filter(
    (item) => concerns(view, item) || (view === views[0] && !views.some((other) => concerns(other, item))),
  );
  return (value) => costOf(drawing, items, view, value);
}

export function arrowCosts(
  drawing: Drawing,
  automaton: Automaton,
): (arrow: Pick<Arrow, "command" | "source">) => DrawnCost {
  const view = outsideView(drawing, automaton.location as Location);
  return ({ command, source }) => costOf(drawing, drawing.rewards?.impulses.get(command.action) ?? [], view, source);
}
