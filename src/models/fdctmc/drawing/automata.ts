import { InputError } from "../../../core/runtime/errors.ts";
import {
  type Command,
  type Condition,
  isClock,
  type Model,
  type Module,
  NONE,
  nodeId,
  type Rewards,
} from "../model.ts";
import type { CommonQuery } from "../query.ts";
import { DOWN_LABEL, resolveRewards, resolveTarget, TARGET_LABEL } from "../resolve-query.ts";
import { parseLoneExpression } from "../syntax/parse-expression.ts";
import { type DefinitionSyntax, type Expression, namesIn, operandsOf } from "../syntax/tree.ts";
import { NO_VARIABLE } from "../terms/term.ts";
import { type Arrow, arrowsOf } from "./arrows.ts";
import { type Hub, type Jump, Jumps } from "./jumps.ts";
import { Location } from "./location.ts";

export const MAX_DRAWN_STATES = 64;
const MAX_DRAWN_ARROWS = 400;
const MAX_DRAWN_MODULES = 16;
const MAX_AUTOMATA_OF_A_MODULE = 12;

export interface DrawnState {
  readonly id: string;
  readonly value: number;
  readonly name: string;
  /** The label that is just this state, or else the constant that stands for its value. */
  readonly label?: DefinitionSyntax;
  readonly constant?: string;
}

/** A module as an automaton over one of its variables. It may have several. */
export interface Automaton {
  readonly module: Module;
  /** Absent where no variable will do. */
  readonly location?: Location;
  readonly states: readonly DrawnState[];
  readonly arrows: readonly Arrow[];
  readonly hubs: readonly Hub[];
  readonly jumps: readonly Jump[];
  /** The commands that stay text. The first automaton of a module has them. */
  readonly undrawn: readonly Command[];
}

export interface Drawing {
  readonly text: string;
  readonly model: Model;
  readonly automata: readonly Automaton[];
  readonly rewards?: Rewards;
  readonly target?: Condition;
  readonly targetSyntax?: Expression;
}

export type Choices = Pick<CommonQuery, "target" | "reward">;

export function drawingOf(text: string, model: Model, choices: Choices = {}): Drawing {
  const automata = model.modules.flatMap((module, index) => automataOf(text, model, module, index));
  const rewards = unlessFaulty(() => resolveRewards(model, choices.reward));
  const target = unlessFaulty(() => resolveTarget(model, choices.target));
  const written = (choices.target ?? TARGET_LABEL).trim().normalize("NFC");
  const label = model.syntax.labels.find(({ name }) => name.text === written);
  const targetSyntax = target && (label?.value ?? parseLoneExpression(written));
  return { text, model, automata, rewards, target, targetSyntax };
}

function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Each command is drawn in full in one automaton, and as a jump in each other whose variable it changes. */
function automataOf(text: string, model: Model, module: Module, index: number): Automaton[] {
  const isTooMuch = index >= MAX_DRAWN_MODULES || module.commands.length > MAX_DRAWN_ARROWS;
  const locations = isTooMuch ? [] : locationsOf(text, model, module, index);
  if (locations.length === 0)
    return [{ module, states: [], arrows: [], hubs: [], jumps: [], undrawn: module.commands }];
  const drawn = new Set(locations.map((location) => location.index));
  const parts = locations.map((location) => ({
    location,
    arrows: [] as Arrow[],
    jumps: new Jumps(location),
    hasClock: false,
  }));
  let size = 0;
  const undrawn = module.commands.filter((command, i) => {
    const claims = locations.map((at) => 2 * Number(tests(at, command)) + Number(updatesOf(at, command).length > 0));
    const home = parts[claims.indexOf(Math.max(...claims))];
    const key = `${module.name}/${i}`;
    const found = arrowsOf(model, home.location, command, key, drawn);
    const added = found?.length ?? home.location.values.length * (command.branches.length + 1);
    if (added === 0 || size + added > MAX_DRAWN_ARROWS) return true;
    size += added;
    home.hasClock ||= command.event !== NONE && isClock(model.events[command.event]);
    if (found) home.arrows.push(...found);
    else home.jumps.add(command, key);
    for (const other of parts) if (other !== home) other.jumps.add(command);
    return false;
  });
  // A model too large for the screen opens on its first automaton, and the timeouts are what it is about.
  return parts
    .sort((a, b) => Number(b.hasClock) - Number(a.hasClock))
    .map(({ location, arrows, jumps }, i) => ({
      ...{ module, location, arrows, states: statesOf(model, module, location) },
      ...{ hubs: [...jumps.hubs.values()], jumps: [...jumps.all.values()], undrawn: i === 0 ? undrawn : [] },
    }));
}

/** The variable most like a location, then each other that guards test. A counter is left to the arrows' labels. */
function locationsOf(text: string, model: Model, module: Module, index: number): Location[] {
  const candidates = model.variables
    .flatMap(({ module: owner, low, high }, i) => (owner === index && high - low < MAX_DRAWN_STATES ? i : []))
    .slice(0, MAX_DRAWN_STATES)
    .map((i) => new Location(model, text, i, module.renaming));
  const scores = candidates.map((candidate) => fitness(candidate, module));
  const best = candidates[scores.indexOf(Math.max(...scores))];
  const isState = (location: Location): boolean =>
    !isCounter(location, module) && module.commands.some((command) => tests(location, command));
  const others = candidates.filter((candidate) => candidate !== best && isState(candidate));
  return best ? [best, ...others].slice(0, MAX_AUTOMATA_OF_A_MODULE).sort((a, b) => a.index - b.index) : [];
}

function tests(location: Location, { syntax }: Command): boolean {
  return location.sourcesOf(syntax.guard).length < location.values.length;
}

function updatesOf(location: Location, command: Command): Expression[] {
  return command.branches.flatMap((_, branch) => location.updateIn(command, branch) ?? []);
}

function isCounter(location: Location, { commands }: Module): boolean {
  const isStep = (leaf: Expression): boolean =>
    leaf.kind !== "name" && namesIn(leaf).some((name) => location.nameOf(name) === location.variable.name);
  return (
    !location.variable.isBoolean &&
    commands.some((command) => updatesOf(location, command).flatMap(leavesOf).some(isStep))
  );
}

function leavesOf(update: Expression): readonly Expression[] {
  return update.kind === "choice" ? update.operands.slice(1).flatMap(leavesOf) : [update];
}

/** A variable acts as a location where guards pin it down and updates set it to constants. */
function fitness(location: Location, { commands }: Module): number {
  const isConstant = (leaf: Expression): boolean => location.termOf(leaf).reads === NO_VARIABLE;
  const scores = commands.map((command) => {
    const updates = updatesOf(location, command).map((update) => (leavesOf(update).every(isConstant) ? 1 : -0.25));
    return updates.reduce((a, b) => a + b, command.guard.needs?.variable === location.index ? 1 : 0);
  });
  return scores.reduce((a, b) => a + b, 0);
}

function statesOf(model: Model, module: Module, location: Location): DrawnState[] {
  const { name, isBoolean, syntax } = location.variable;
  const constants = new Map<number | undefined, string>();
  const compared = module.commands.flatMap(({ syntax: { guard } }) => comparedWith(location, guard));
  const assigned = module.commands.flatMap((command) => updatesOf(location, command)).flatMap(leavesOf);
  for (const expression of [...(syntax.initial ? [syntax.initial] : []), ...compared, ...assigned]) {
    if (expression.kind !== "name" || isBoolean) continue;
    const constant = location.show(expression).replace(/[() ]/g, "");
    if (model.scope.meanings.get(constant)?.kind === "constant")
      constants.set(location.termOf(expression).value, constant);
  }
  const labels = model.syntax.labels.filter(
    (label) => label.name.text !== TARGET_LABEL && model.labels.get(label.name.text)?.reads === location.index,
  );
  const onlyState = (label: DefinitionSyntax): number | undefined => {
    const holding = location.values.filter((value) =>
      location.valueOf(model.labels.get(label.name.text) as Condition, value),
    );
    return holding.length === 1 ? holding[0] : undefined;
  };
  const isMark = (label: DefinitionSyntax): boolean => label.name.text === DOWN_LABEL;
  const labelOf = new Map(labels.toReversed().flatMap((label) => (isMark(label) ? [] : [[onlyState(label), label]])));
  // The only down state is called so until it gets a name, which must leave the mark alone.
  const [onlyDown] = labels.filter(isMark).map(onlyState);
  return location.values.map((value) => {
    const [label, constant] = [labelOf.get(value), constants.get(value)];
    const test = isBoolean ? `${value ? "" : "!"}${name}` : `${name}=${value}`;
    const plain = value === onlyDown ? DOWN_LABEL : test;
    return { id: nodeId(name, value), value, name: label?.name.text ?? constant ?? plain, label, constant };
  });
}

/** The other side of each `=` and `!=` that has the location on one side. */
function comparedWith(location: Location, expression: Expression): Expression[] {
  const operands = operandsOf(expression);
  if (expression.kind === "chain" && operands.length === 2 && ["=", "!="].includes(expression.operators[0])) {
    const side = operands.findIndex((operand) => location.termOf(operand).variable === location.index);
    if (side >= 0) return [operands[1 - side]];
  }
  return operands.flatMap((operand) => comparedWith(location, operand));
}
