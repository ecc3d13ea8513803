import { type Range, touches } from "../../../core/source/range.ts";
import { nodeId, nodeIds } from "../model.ts";
import type { Moment } from "../states/timed-run.ts";
import type { Arrow } from "./arrows.ts";
import type { Automaton, Drawing, DrawnState } from "./automata.ts";
import type { Location } from "./location.ts";
import { forkId, noteId } from "./model-graph.ts";

export type Drawn = Automaton & { readonly location: Location };

/** What an id on the canvas stands for. A branching point and its stem stand for their first arrow. */
export type Element =
  | { readonly kind: "state"; readonly automaton: Drawn; readonly state: DrawnState }
  | { readonly kind: "arrow"; readonly automaton: Drawn; readonly arrow: Arrow; readonly isWholeCommand: boolean }
  | { readonly kind: "note"; readonly automaton: Automaton };

export function findElement({ automata }: Drawing, id: string): Element | undefined {
  for (const automaton of automata) {
    if (id === noteId(automaton)) return { kind: "note", automaton };
    const state = automaton.states.find((candidate) => candidate.id === id);
    if (state) return { kind: "state", automaton: automaton as Drawn, state };
    const fork = id.replace(/\/stem$/, "");
    const arrow = automaton.arrows.find((candidate) => candidate.id === id || forkId(candidate) === fork);
    if (arrow) return { kind: "arrow", automaton: automaton as Drawn, arrow, isWholeCommand: arrow.id !== id };
  }
  return undefined;
}

export function rangesOf(element: Element): Range[] {
  switch (element.kind) {
    case "state":
      return [element.state.label?.range ?? element.automaton.location.variable.syntax.range];
    case "arrow":
      return [element.arrow.command.syntax.range];
    case "note":
      return element.automaton.undrawn.map(({ syntax }) => syntax.range);
  }
}

/** The ids of what is written at an offset. */
export function idsAt({ automata }: Drawing, offset: number): string[] {
  return automata.flatMap((automaton) => [
    ...automaton.states.filter(({ label }) => label && touches(label.range, offset)).map(({ id }) => id),
    ...automaton.arrows.filter(({ command }) => touches(command.syntax.range, offset)).map(({ id }) => id),
    ...(automaton.undrawn.some(({ syntax }) => touches(syntax.range, offset)) ? [noteId(automaton)] : []),
  ]);
}

/** The ids of the states that a run is in, and of the arrows by which it came from `before`. */
export function idsOfMoment({ model, automata }: Drawing, moment: Moment, before?: Moment): string[] {
  const taken = (moment.via?.parts ?? []).flatMap(({ command, branch }) => {
    const { location, arrows } = automata[command.module];
    const isTaken = (arrow: Arrow): boolean =>
      arrow.command === command &&
      arrow.branch === branch &&
      arrow.source === before?.values[location?.index ?? 0] &&
      arrow.target === moment.values[location?.index ?? 0];
    return arrows.filter(isTaken).flatMap((arrow) => [arrow.id, forkId(arrow) ?? arrow.id]);
  });
  return [...nodeIds(model, moment.values), ...taken];
}

/** The id of the drawn state of the first module that has just moved. */
export function movedState({ automata }: Drawing, { via, values }: Moment): string | undefined {
  const location = automata[via?.parts[0].command.module ?? 0]?.location;
  return location && nodeId(location.variable.name, values[location.index]);
}

/** A state for people: the name of each module's drawn state, and the values of the other variables. */
export function stateWords({ model, automata }: Drawing, values: ArrayLike<number>): string[] {
  return model.variables.map(({ name, isBoolean, low, module }, i) => {
    const automaton: Automaton | undefined = automata[module];
    const state = automaton?.location?.index === i ? automaton.states[values[i] - low] : undefined;
    if (state?.label || (state && automata.length === 1)) return state.name;
    return `${name}=${state?.constant ?? (isBoolean ? values[i] !== 0 : values[i])}`;
  });
}
