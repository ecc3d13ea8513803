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

/** For the expressions outside the modules, which no renaming touches. */
export function outsideView({ model, text }: Drawing, location: Location): Location {
  return new Location(model, text, location.index);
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

/** The cost rate of each state. What does not depend on any module's state is shown in the first module only. */
export function stateCosts(drawing: Drawing, automaton: Automaton): (value: number) => DrawnCost {
  const view = outsideView(drawing, automaton.location as Location);
  const isFirst = automaton === drawing.automata.find(({ location }) => location);
  const items = (drawing.rewards?.rates ?? []).filter(({ guard, syntax }) =>
    guard.reads === NO_VARIABLE
      ? isFirst
      : guard.reads === view.index || view.sourcesOf(syntax.guard).length < view.values.length,
  );
  return (value) => costOf(drawing, items, view, value);
}

export function arrowCosts(drawing: Drawing, automaton: Automaton): (arrow: Arrow) => DrawnCost {
  const view = outsideView(drawing, automaton.location as Location);
  return ({ command, source }) => costOf(drawing, drawing.rewards?.impulses.get(command.action) ?? [], view, source);
}
