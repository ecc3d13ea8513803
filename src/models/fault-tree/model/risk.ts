// Ways through the parts of a risk model, whose types are in tree.ts.

import { InputError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import { DEVIATES } from "./deviates.ts";
import { houseEvent } from "./house.ts";
import type {
  BasicEvent,
  Branch,
  EventTree,
  FaultTree,
  Instruction,
  ProbabilityFormula,
  Proposition,
  RiskModel,
  Value,
} from "./tree.ts";
import { mapFormula } from "./values/map-values.ts";

export const NO_RISK: RiskModel = { initiators: [], eventTrees: [], rules: [], substitutions: [], alignments: [] };

/** The top of a model that has only event trees. It never fails, and no measure may ask about it. */
export const NO_TOP = "(no top)";

/** The house events that stand for Open-PSA's constants in formulas. */
export const CONSTANT_NAMES = { true: "(true)", false: "(false)" } as const;

export function isConstantName(name: string): boolean {
  return name === CONSTANT_NAMES.true || name === CONSTANT_NAMES.false;
}

export function constantEvent(value: boolean): BasicEvent {
  return houseEvent({ name: CONSTANT_NAMES[`${value}`] }, value);
}

export function hasSequences({ risk }: { readonly risk?: RiskModel }): boolean {
  return risk?.initiators.some(({ eventTree }) => eventTree !== undefined) ?? false;
}

/** Whether some parameter has a law. */
export function hasLaws({ defaults = {} }: Pick<FaultTree, "defaults">): boolean {
  return Object.values(defaults).some(
    ({ expression }) => expression.kind === "call" && DEVIATES.has(expression.operator),
  );
}

/** This branch and all paths that fork from it, but not the named branches that they lead to. */
export function branchesFrom(branch: Branch): Branch[] {
  return [branch, ...(branch.end.kind === "fork" ? branch.end.paths.flatMap(branchesFrom) : [])];
}

export function branchesOf({ initial, branches }: EventTree): Branch[] {
  return [initial, ...branches].flatMap(branchesFrom);
}

/** With those in blocks and conditions, but not those of rules. */
export function flattened(instructions: readonly Instruction[]): Instruction[] {
  return instructions.flatMap((one) => ("instructions" in one ? [one, ...flattened(one.instructions)] : [one]));
}

export function instructionsOf({ eventTrees, rules }: RiskModel): Instruction[] {
  const holders = [...rules, ...eventTrees.flatMap((tree) => [...tree.sequences, ...branchesOf(tree)])];
  return holders.flatMap(({ instructions }) => flattened(instructions));
}

export function mentionsIn(proposition: Proposition): { name: string; range?: Range }[] {
  if (proposition.kind === "constant") return [];
  return proposition.kind === "element" ? [proposition] : proposition.operands.flatMap(mentionsIn);
}

/** The elements that its formulas name, with repeats. */
export function elementsNamedBy(risk: RiskModel): string[] {
  const names: string[] = [];
  mapRisk(risk, {
    name(name) {
      names.push(name);
      return name;
    },
  });
  return names;
}

export interface RiskChanges {
  /** For the name of an element. */
  readonly name?: (name: string) => string;
  readonly value?: (value: Value) => Value;
  readonly formula?: (formula: ProbabilityFormula<Value>) => ProbabilityFormula<Value>;
}

/** The same model with other names for elements, or with other values. */
export function mapRisk(risk: RiskModel, changes: RiskChanges): RiskModel {
  const { name: rename = (name) => name, value: revalue = (value) => value } = changes;
  const { formula: reformulate = (formula) => mapFormula(formula, revalue) } = changes;
  const renamed = <One extends { name: string }>(one: One): One => ({ ...one, name: rename(one.name) });
  const proposition = (one: Proposition): Proposition => {
    if (one.kind === "constant") return one;
    return one.kind === "element" ? renamed(one) : { ...one, operands: one.operands.map(proposition) };
  };
  const instruction = (one: Instruction): Instruction => {
    if (one.kind === "collect-formula") return { ...one, formula: proposition(one.formula) };
    if (one.kind === "collect-expression") return { ...one, expression: reformulate(one.expression) };
    if (one.kind === "set-house-event") return renamed(one);
    if (one.kind === "if") return holder({ ...one, condition: reformulate(one.condition) });
    return one.kind === "block" ? holder(one) : one;
  };
  const holder = <One extends { instructions: readonly Instruction[] }>(one: One): One => ({
    ...one,
    instructions: one.instructions.map(instruction),
  });
  const branch = <One extends Branch>(one: One): One =>
    holder(one.end.kind === "fork" ? { ...one, end: { ...one.end, paths: one.end.paths.map(branch) } } : one);
  return {
    initiators: risk.initiators.map((one) => (one.frequency ? { ...one, frequency: revalue(one.frequency) } : one)),
    eventTrees: risk.eventTrees.map((tree) => ({
      ...tree,
      functionalEvents: tree.functionalEvents.map((one) =>
        one.element ? { ...one, element: rename(one.element) } : one,
      ),
      sequences: tree.sequences.map(holder),
      branches: tree.branches.map(branch),
      initial: branch(tree.initial),
    })),
    rules: risk.rules.map(holder),
    substitutions: risk.substitutions.map((one) => ({
      ...one,
      hypothesis: proposition(one.hypothesis),
      sources: one.sources.map((source) => rename(source)),
      target: typeof one.target === "string" ? rename(one.target) : one.target,
    })),
    alignments: risk.alignments.map((one) => ({
      ...one,
      phases: one.phases.map((phase) => ({ ...phase, settings: phase.settings.map(renamed) })),
    })),
  };
}

/** For a method that knows only the fault tree, where the rest of the model would change its answer. */
export function requirePlainTree({ risk, elements, top }: FaultTree, method: string, event?: string): void {
  const [part] = [...(risk?.substitutions ?? []), ...(risk?.alignments ?? [])];
  if (part)
    throw new InputError(`${method} cannot take substitutions or alignments, such as "${part.name}"`, part.range);
  if (event === undefined && elements[top].name === NO_TOP)
    throw new InputError(`${method} needs a top, and this model has only event trees`);
}
