import { InputError } from "../../../core/runtime/errors.ts";
import { type Command, type Condition, type Model, type Module, nodeId, type Rewards } from "../model.ts";
import type { CommonQuery } from "../query.ts";
import { resolveRewards, resolveTarget, TARGET_LABEL } from "../resolve-query.ts";
import { type DefinitionSyntax, type Expression, operandsOf } from "../syntax/tree.ts";
import { NO_VARIABLE } from "../terms/term.ts";
import { type Arrow, arrowsOf } from "./arrows.ts";
import { Location } from "./location.ts";

export const MAX_DRAWN_STATES = 64;
const MAX_DRAWN_ARROWS = 400;
const MAX_DRAWN_MODULES = 16;

export interface DrawnState {
  readonly id: string;
  readonly value: number;
  readonly name: string;
  /** The label that is just this state, or else the constant that stands for its value. */
  readonly label?: DefinitionSyntax;
  readonly constant?: string;
}

/** A module as an automaton over one of its variables. */
export interface Automaton {
  readonly module: Module;
  /** Absent where no variable will do. */
  readonly location?: Location;
  readonly states: readonly DrawnState[];
  readonly arrows: readonly Arrow[];
  /** The commands that stay text. */
  readonly undrawn: readonly Command[];
}

export interface Drawing {
  readonly text: string;
  readonly model: Model;
  readonly automata: readonly Automaton[];
  readonly rewards?: Rewards;
  readonly target?: Condition;
}

export type Choices = Pick<CommonQuery, "target" | "reward">;

export function drawingOf(text: string, model: Model, choices: Choices = {}): Drawing {
  const automata = model.modules.map((module, index) => automatonOf(text, model, module, index));
  const rewards = unlessFaulty(() => resolveRewards(model, choices.reward));
  return { text, model, automata, rewards, target: unlessFaulty(() => resolveTarget(model, choices.target)) };
}

function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function automatonOf(text: string, model: Model, module: Module, index: number): Automaton {
  const asText = { module, states: [], arrows: [], undrawn: module.commands };
  if (index >= MAX_DRAWN_MODULES || module.commands.length > MAX_DRAWN_ARROWS) return asText;
  const own = model.variables.flatMap((variable, i) => (variable.module === index ? { ...variable, i } : []));
  const [location] = own
    .filter(({ low, high }) => high - low < MAX_DRAWN_STATES)
    .slice(0, MAX_DRAWN_STATES)
    .map(({ i }) => new Location(model, text, i, module.renaming))
    .map((candidate) => ({ candidate, score: fitness(candidate, module) }))
    .sort((a, b) => b.score - a.score)
    .map(({ candidate }) => candidate);
  if (!location) return asText;
  const arrows: Arrow[] = [];
  const undrawn = module.commands.filter((command, i) => {
    // A command about other variables would be an arrow from every state.
    const isElsewhere = own.length > 1 && !tests(location, command);
    const found = isElsewhere ? undefined : arrowsOf(model, location, command, `${module.name}/${i}`);
    if (!found?.length || arrows.length + found.length > MAX_DRAWN_ARROWS) return true;
    arrows.push(...found);
    return false;
  });
  return { module, location, states: statesOf(model, module, location), arrows, undrawn };
}

function tests(location: Location, { syntax }: Command): boolean {
  return location.sourcesOf(syntax.guard).length < location.values.length;
}

function updatesOf(location: Location, { branches, syntax }: Command): Expression[] {
  return branches.flatMap(({ assignments }, branch) =>
    assignments.flatMap(({ variable }, i) =>
      variable === location.index ? syntax.branches[branch].assignments[i].value : [],
    ),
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
  const labelOf = new Map(labels.toReversed().map((label) => [onlyState(label), label]));
  return location.values.map((value) => {
    const [label, constant] = [labelOf.get(value), constants.get(value)];
    const plain = isBoolean ? `${value ? "" : "!"}${name}` : `${name}=${value}`;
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
