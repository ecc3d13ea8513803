import type { Condition, Model, RewardItem, Rewards } from "../model.ts";
import { DOWN_LABEL, TARGET_LABEL } from "../resolve-query.ts";
import { type Expression, PLAIN_TYPES } from "../syntax/tree.ts";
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

/** Whether a state is in a set: by itself, only with the right values of other variables, or not. */
type Share = "whole" | "part" | undefined;

function shareOf(view: Location, value: number, set?: Condition, syntax?: Expression): Share {
  if (!set || !syntax) return undefined;
  const holds = view.valueOf(set, value) ?? view.holds(syntax, value);
  if (holds !== undefined) return holds ? "whole" : undefined;
  return view.sourcesOf(syntax).length < view.values.length ? "part" : undefined;
}

export function targetness(drawing: Drawing, location: Location, value: number): Share {
  return shareOf(outsideView(drawing, location), value, drawing.target, drawing.targetSyntax);
}

export function downness(drawing: Drawing, location: Location, value: number): Share {
  const { labels, syntax } = drawing.model;
  const written = syntax.labels.find(({ name }) => name.text === DOWN_LABEL)?.value;
  return shareOf(outsideView(drawing, location), value, labels.get(DOWN_LABEL), written);
}

/** The structure is `true : 1` and no more. */
export function countsTime({ rates, impulses }: Rewards): boolean {
  return impulses.size === 0 && rates.length === 1 && rates[0].guard.value === 1 && rates[0].value.value === 1;
}

/** Whether the model is about timeouts: it has some or, by its type, is about to. */
export function isTimed({ events, syntax }: Model): boolean {
  return events.length > 0 ? events.some(({ isFixed }) => isFixed) : !PLAIN_TYPES.includes(syntax.types[0].text);
}

/** For a text that cannot be read, such as one with an open constant: whether its type rules out timeouts. */
export function hasPlainType(text: string): boolean {
  return new RegExp(`^[ \\t]*(${PLAIN_TYPES.join("|")})\\b`, "m").test(text);
}

/** A plain chain that only counts time has no costs to speak of. */
export function hasCosts({ model }: Pick<Drawing, "model">): boolean {
  return isTimed(model) || !model.rewards.every(countsTime);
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

/** With costs and no target, what is left to ask is the cost per time unit. A chain's properties ask for themselves. */
export function asksLongRun(model: Model, target: string | undefined): boolean {
  const hasTarget = target !== undefined || model.labels.has(TARGET_LABEL);
  return !hasTarget && isTimed(model) && !model.rewards.every(countsTime);
}
