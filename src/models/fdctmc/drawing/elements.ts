import { type Range, touches } from "../../../core/source/range.ts";
import { type Command, nodeId, nodeIds } from "../model.ts";
import type { Moment } from "../states/timed-run.ts";
import type { Arrow } from "./arrows.ts";
import type { Automaton, Drawing, DrawnState } from "./automata.ts";
import type { Jump } from "./jumps.ts";
import type { Location } from "./location.ts";
import { forkId, noteId } from "./model-graph.ts";

export type Drawn = Automaton & { readonly location: Location };

/** What an id on the canvas stands for. A branching point and its stem stand for their first arrow. */
export type Element =
  | { readonly kind: "state"; readonly automaton: Drawn; readonly state: DrawnState }
  | { readonly kind: "arrow"; readonly automaton: Drawn; readonly arrow: Arrow; readonly isWholeCommand: boolean }
  /** Commands that only the text can edit: those not drawn, a jump's, or those that meet in a hub. */
  | { readonly kind: "note"; readonly automaton: Automaton; readonly commands: readonly Command[] };

export function findElement({ automata }: Drawing, id: string): Element | undefined {
  for (const automaton of automata) {
    if (id === noteId(automaton)) return { kind: "note", automaton, commands: automaton.undrawn };
    const isHub = automaton.hubs.some((hub) => hub.id === id);
    const jumps = automaton.jumps.filter((jump) => (isHub ? jump.source === id : jump.id === id));
    if (jumps.length > 0)
      return { kind: "note", automaton, commands: [...new Set(jumps.flatMap(({ commands }) => commands))] };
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
      return element.commands.map(({ syntax }) => syntax.range);
  }
}

/** The ids of what is written at an offset. */
export function idsAt({ automata }: Drawing, offset: number): string[] {
  return automata.flatMap((automaton) => [
    ...automaton.states.filter(({ label }) => label && touches(label.range, offset)).map(({ id }) => id),
    ...automaton.arrows.filter(({ command }) => touches(command.syntax.range, offset)).map(({ id }) => id),
    ...automaton.jumps
      .filter(({ role, commands }) => role === "own" && touches(commands[0].syntax.range, offset))
      .map(({ id }) => id),
    ...(automaton.undrawn.some(({ syntax }) => touches(syntax.range, offset)) ? [noteId(automaton)] : []),
  ]);
}

/** The ids of the states that a run is in, and of the arrows by which it came from `before`. */
export function idsOfMoment({ model, automata }: Drawing, moment: Moment, before?: Moment): string[] {
  const taken = (moment.via?.parts ?? []).flatMap(({ command, branch }) =>
    automata.flatMap((automaton) => {
      const { location, arrows, jumps, hubs, undrawn } = automaton;
      if (undrawn.includes(command)) return [noteId(automaton)];
      if (!location || !before) return [];
      const [from, to] = [before.values[location.index], moment.values[location.index]];
      const isTaken = (arrow: Arrow): boolean =>
        arrow.command === command && arrow.branch === branch && arrow.source === from && arrow.target === to;
      const isAt = (end: string, value: number): boolean =>
        end === nodeId(location.variable.name, value) || hubs.some(({ id }) => id === end);
      const isMade = ({ commands, role, source, target, branch: own }: Jump): boolean =>
        commands.includes(command) && (role !== "own" || own === branch) && isAt(source, from) && isAt(target, to);
      return [
        ...arrows.filter(isTaken).flatMap((arrow) => [arrow.id, forkId(arrow) ?? arrow.id]),
        ...jumps.filter(isMade).map(({ id }) => id),
      ];
    }),
  );
  return [...nodeIds(model, moment.values), ...taken];
}

/** The id of the drawn state to which the run's last move has led, in the automaton that shows that move in full. */
export function movedState({ automata }: Drawing, { via, values }: Moment): string | undefined {
  const command = via?.parts[0].command;
  const isHome = ({ arrows, jumps }: Automaton): boolean =>
    arrows.some((arrow) => arrow.command === command) ||
    jumps.some(({ role, commands }) => role === "own" && commands[0] === command);
  const location = (command ? automata.find(isHome) : automata[0])?.location;
  return location && nodeId(location.variable.name, values[location.index]);
}

/** A state for people: the names of the drawn states, and the values of the other variables. */
export function stateWords({ model, automata }: Drawing, values: ArrayLike<number>): string[] {
  return model.variables.map(({ name, isBoolean, low }, i) => {
    const state = automata.find(({ location }) => location?.index === i)?.states[values[i] - low];
    if (state?.label || (state && automata.length === 1)) return state.name;
    return `${name}=${state?.constant ?? (isBoolean ? values[i] !== 0 : values[i])}`;
  });
}

/** A message of the engine, with each state that it spells as `(s=3)` called what the canvas calls it. */
export function inCanvasNames(drawing: Drawing, message: string): string {
  const { variables } = drawing.model;
  return message.replace(/\(([^()]+=[^()]+)\)/g, (whole, inner: string) => {
    const pairs = inner.split(", ").map((pair) => pair.split("="));
    if (pairs.length !== variables.length || pairs.some(([name], i) => name !== variables[i].name)) return whole;
    const values = pairs.map(([, value]) => (value === "true" ? 1 : value === "false" ? 0 : Number(value)));
    return `“${stateWords(drawing, values).join(", ")}”`;
  });
}
