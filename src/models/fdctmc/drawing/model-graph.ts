import { type Paint, seriesPaint } from "../../../core/drawing/palette.ts";
import type { StateEdge, StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import { formatNumber, plural } from "../../../core/format.ts";
import type { DelayLaw } from "../../../core/markov/fixed-delay/delay-law.ts";
import { readPositions } from "../../../core/text/layout-comment.ts";
import { type Command, isClock, type Model, NO_ACTION, NONE, nodeId } from "../model.ts";
import type { Arrow } from "./arrows.ts";
import type { Automaton, Drawing } from "./automata.ts";
import { arrowCosts, type DrawnCost, downness, hasCosts, stateCosts, targetness } from "./drawn-costs.ts";
import type { Jump } from "./jumps.ts";
import { type Location, oneLine } from "./location.ts";

const NOTE_LINES = 3;
const MAX_FRAMES = 40;

/** What results and the player lay over the drawing. */
export interface Overlay {
  /** By event. */
  readonly best?: ReadonlyMap<string, number>;
  readonly faults?: ReadonlySet<string>;
  /** The states that a run is in, and the arrows that led there. */
  readonly active?: ReadonlySet<string>;
  /** By node: a figure, and its heat from 0 to 1. States keep room for one while this is given. */
  readonly shading?: ReadonlyMap<string, { readonly figure: string; readonly heat: number }>;
}

export function noteId({ module }: Automaton): string {
  return `${module.name}/text`;
}

/** The first series colour is the accent, which is kept for results. */
export function clockPaint(model: Model, event: number): Paint {
  return seriesPaint(1 + (model.events.slice(0, event).filter(isClock).length % 5));
}

export function clockOf({ events }: Model, { event }: Command): number {
  return event !== NONE && isClock(events[event]) ? event : NONE;
}

/** One graph for each automaton. */
export function moduleGraphs(drawing: Drawing, overlay: Overlay = {}): StateGraph[] {
  const positions = readPositions(drawing.text);
  return drawing.automata.slice(0, MAX_FRAMES).map((automaton) => {
    const { module, location } = automaton;
    const { nodes: dots, edges } = location ? edgesOf(drawing, automaton, overlay) : { nodes: [], edges: [] };
    const hubs = automaton.hubs.map((hub): StateNode => ({ ...hub, dashed: true }));
    const note = noteOf(drawing, automaton).map((node) => marked(node, { ...overlay, shading: undefined }));
    const nodes = [...(location ? nodesOf(drawing, automaton, overlay) : []), ...dots, ...hubs, ...note];
    const hasSiblings = drawing.automata.some((other) => other !== automaton && other.module === module);
    const name = hasSiblings ? `${location?.variable.name} in ${module.name}` : module.name;
    const title = module.syntax.copy ? `${name}, a copy of ${module.syntax.copy.base.text}` : name;
    return {
      nodes: nodes.map((node) => ({ ...node, position: positions.get(node.id) })),
      edges: [...edges, ...automaton.jumps.map((jump) => jumpEdge(drawing, automaton, jump, overlay))],
      groups: drawing.automata.length > 1 ? [{ title, nodes: nodes.map(({ id }) => id) }] : [],
    };
  });
}

function costLine({ text, isConditional }: DrawnCost, format: (cost: string) => string): string[] {
  return text === "" || text === "0" ? [] : [format(text), ...(isConditional ? ["at times"] : [])];
}

/** A node with what the overlay says of it. */
export function marked(plain: StateNode, { faults, active, shading }: Overlay): StateNode {
  const { figure = "", heat } = shading?.get(plain.id) ?? {};
  const node = shading ? { ...plain, result: figure, heat } : plain;
  if (active?.has(node.id))
    return { ...node, heat: undefined, badge: { text: "now" }, paint: "accent", fill: "accent-soft" };
  if (!faults?.has(node.id)) return node;
  return { ...node, badge: { text: "at fault", paint: "danger" }, paint: "danger", fill: "danger-soft" };
}

/** The marks of a state in which these clocks run, and which may be down. */
export function regionMarks(model: Model, events: readonly number[], isDown: boolean): Partial<StateNode> {
  const clocks = [...new Set(events)].filter((clock) => clock !== NONE);
  if (isDown) return { paint: "danger", badge: { text: clocks.length > 0 ? "down ◷" : "down", paint: "danger" } };
  if (clocks.length === 0) return {};
  const paint = clockPaint(model, clocks[0]);
  const names = clocks.map((clock) => model.events[clock].name).join(", ");
  const isOnly = model.events.filter(isClock).length === 1;
  return { paint, badge: { text: isOnly ? "◷" : `◷ ${names}`, paint }, hint: `the clock of ${names} runs` };
}

function nodesOf(drawing: Drawing, automaton: Automaton, overlay: Overlay): StateNode[] {
  const { model } = drawing;
  const location = automaton.location as Location;
  const costAt = stateCosts(drawing, automaton);
  return automaton.states.map(({ id, name, value }) => {
    const leaving = [
      ...automaton.arrows.filter(({ source }) => source === value).map(({ command }) => command),
      ...automaton.jumps
        .filter(({ role, source }) => role === "own" && source === id)
        .map(({ commands }) => commands[0]),
    ];
    const clocks = leaving.map((command) => clockOf(model, command));
    const share = targetness(drawing, location, value);
    const down = downness(drawing, location, value);
    const node = {
      id,
      name,
      lines: [
        ...(share === "whole" || !hasCosts(drawing)
          ? []
          : costLine(costAt(value), (cost) => `cost ${/[ +-]/.test(cost) ? `(${cost})` : cost} / time`)),
        ...(share === "part" ? ["part of the target"] : []),
        ...(down === "part" ? ["down at times"] : []),
      ],
      hint: share === "whole" ? "target" : undefined,
      initial: value === location.variable.initial,
      accepting: share !== undefined,
    };
    return marked({ ...node, ...regionMarks(model, clocks, down === "whole") }, overlay);
  });
}

function noteOf({ text }: Drawing, automaton: Automaton): StateNode[] {
  const { undrawn, location } = automaton;
  if (location && undrawn.length === 0) return [];
  const lines = undrawn
    .slice(0, NOTE_LINES)
    .map(({ syntax: { range } }) => oneLine(text.slice(range.start, range.end)));
  const name = `${plural(undrawn.length, location ? "more command" : "command")}, as text`;
  return [{ id: noteId(automaton), name, lines, dashed: true }];
}

/** The id of the dot at which the branches of an event's command part, if it has several. */
export function forkId({ id, command }: Arrow): string | undefined {
  const isCoin = (command.event !== NONE || command.isSlave) && command.branches.length > 1;
  return isCoin ? id.split("/").slice(0, 3).join("/") : undefined;
}

function edgesOf(drawing: Drawing, automaton: Automaton, overlay: Overlay): Pick<StateGraph, "nodes" | "edges"> {
  const { model } = drawing;
  const location = automaton.location as Location;
  const costOf = arrowCosts(drawing, automaton);
  const idOf = (value: number): string => automaton.states[value - location.variable.low].id;
  const [nodes, edges] = [new Map<string, StateNode>(), new Map<string, StateEdge>()];
  for (const arrow of automaton.arrows) {
    const { id, command, guard, choice, effects } = arrow;
    const clock = clockOf(model, command);
    const result = resultOf(model, clock, overlay);
    const written = command.syntax.branches[arrow.branch].weight;
    const weight = written && location.show(written);
    const cost = showsImpulse(model, command) ? costLine(costOf(arrow), (impulse) => `pay ${impulse}`) : [];
    const [source, target, fork] = [idOf(arrow.source), idOf(arrow.target), forkId(arrow)];
    const style = styleOf(model, clock, overlay.active?.has(id));
    if (fork) {
      const stem = { id: `${fork}/stem`, source, target: fork, ...styleOf(model, clock, overlay.active?.has(fork)) };
      nodes.set(fork, { id: fork, name: "", hint: "branching point", paint: stem.paint });
      edges.set(stem.id, { ...stem, lines: [...triggerLines(model, command), ...ifLine(guard), ...cost], result });
      const lines = [`p = ${weight ?? 1}`, ...ifLine(choice), effects].filter(Boolean);
      edges.set(id, { id, source: fork, target, lines, ...style });
    } else {
      const isRate = command.event === NONE && !command.isSlave;
      const rate = isRate ? (weight ?? (isShared(model, command) ? "" : "1")) : "";
      const lines = [rate, ...triggerLines(model, command), ...ifLine(guard, choice), effects, ...cost].filter(Boolean);
      edges.set(id, { id, source, target, lines, result, ...style });
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

function resultOf({ events }: Model, clock: number, { best }: Overlay): string | undefined {
  const delay = clock === NONE ? undefined : best?.get(events[clock].name);
  return delay === undefined ? undefined : `best ${formatNumber(delay)}`;
}

function jumpEdge(drawing: Drawing, automaton: Automaton, jump: Jump, overlay: Overlay): StateEdge {
  const { model } = drawing;
  const location = automaton.location as Location;
  const { id, source, target, commands, role, condition } = jump;
  const clocks = new Set(commands.map((command) => clockOf(model, command)));
  const style = styleOf(model, clocks.size === 1 ? [...clocks][0] : NONE, overlay.active?.has(id));
  const edge = { id, source, target, ...style, dashed: !clocks.has(NONE) };
  if (role === "result") return edge;
  if (role === "follower") {
    const names = [...new Set(commands.map((command) => shortName(drawing, command)))];
    const shown = names.length > 3 ? `${names[0]} … ${names.at(-1)}` : names.join(", ");
    return {
      ...edge,
      lines: [`with ${shown}`, ...ifLine(condition)],
      hint: names.length > 3 ? names.join(", ") : undefined,
    };
  }
  const [command] = commands;
  const { weight } = command.syntax.branches[jump.branch];
  const isRate = command.event === NONE && !command.isSlave;
  const shown = weight ? location.show(weight) : "1";
  const from = location.values.find((value) => nodeId(location.variable.name, value) === source) as number;
  const cost = arrowCosts(drawing, automaton)({ command, source: from });
  const lines = [
    ...(isRate ? [shown] : []),
    ...triggerLines(model, command),
    ...(!isRate && command.branches.length > 1 ? [`p = ${shown}`] : []),
    ...ifLine(condition),
    ...(showsImpulse(model, command) ? costLine(cost, (impulse) => `pay ${impulse}`) : []),
  ];
  return { ...edge, lines, result: resultOf(model, clockOf(model, command), overlay) };
}

/** A command by its event, its action or else its guard. */
function shortName({ model, text }: Drawing, { event, action, syntax: { guard } }: Command): string {
  if (event !== NONE) return `${isClock(model.events[event]) ? "◷ " : ""}${model.events[event].name}`;
  return model.actions[action] || oneLine(text.slice(guard.range.start, guard.range.end));
}

function styleOf(model: Model, clock: number, isTaken = false): Pick<StateEdge, "dashed" | "bold" | "paint"> {
  const paint = clock === NONE ? undefined : clockPaint(model, clock);
  return { dashed: clock !== NONE, bold: isTaken, paint: isTaken ? "accent" : paint };
}

function ifLine(...conditions: string[]): string[] {
  const given = conditions.filter(Boolean);
  return given.length > 0 ? [`if ${given.join(", ")}`] : [];
}

/** A shared action's impulse is paid once, so only the first of its modules shows it. */
function showsImpulse({ modules }: Model, { action, module }: Command): boolean {
  const hasAction = ({ commands }: Model["modules"][number]): boolean =>
    commands.some((other) => other.action === action);
  return action === NO_ACTION || modules.findIndex(hasAction) === module;
}

/** The other modules that move with a command. */
export function partnersOf({ modules }: Model, { action, module }: Command): string[] {
  if (action === NO_ACTION) return [];
  return modules.flatMap(({ name, commands }, i) =>
    i !== module && commands.some((other) => other.action === action) ? name : [],
  );
}

function isShared(model: Model, command: Command): boolean {
  return partnersOf(model, command).length > 0;
}

/** In the order in which they are written. */
function parametersOf(law: DelayLaw): number[] {
  if (law.name === "uniform") return [law.low, law.high];
  return law.name === "erlang" ? [1 / law.scale, law.stages] : [law.scale, law.shape];
}

function triggerLines(model: Model, command: Command): string[] {
  const shared = isShared(model, command) ? [`⇄ ${model.actions[command.action]}`] : [];
  if (command.event === NONE) return shared;
  const { name, isFixed, value, law } = model.events[command.event];
  if (law)
    return [
      `◷ ${name} ~ ${law.name}(${parametersOf(law)
        .map((number) => formatNumber(number))
        .join(", ")})`,
      ...shared,
    ];
  const shown = value === undefined ? "?" : formatNumber(value);
  return [isFixed ? `◷ ${name} = ${shown}` : `${name}, rate ${shown}`, ...shared];
}
