import { plural } from "../../../../core/format.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { type CoralStructure, requireMarkovLifetimes, structureOf } from "../../semantics/coral/structure.ts";
import type { ModelPicture } from "../model-picture.ts";
import type { Part } from "./aggregate.ts";
import { aggregateTree } from "./aggregate-tree.ts";
import { minimise } from "./minimise.ts";
import { type Member, networkOf } from "./network.ts";
import { imcPicture, sideBySide } from "./pictures.ts";
import { unfold } from "./unfold.ts";

/** The members of a network and the result of each step, as far as a limit let them be made. */
export interface AggregationRecord {
  readonly parts: readonly Part[];
  readonly isComplete: boolean;
}

/** Each operand of a step and its result, with the elements of the tree that the operands stand for. */
export interface StepPictures {
  readonly left: ModelPicture;
  readonly right: ModelPicture;
  readonly result: ModelPicture;
  /** The three together, each cut to a small size. */
  readonly all: ModelPicture;
  readonly elements: { readonly left: readonly string[]; readonly right: readonly string[] };
  readonly hasObserver: boolean;
}

export interface Operand {
  /** "Pump", or "{Pump, Valve and 3 more}". */
  readonly name: string;
  readonly states: number;
}

export interface AggregationStep {
  readonly left: Operand;
  readonly right: Operand;
  readonly hidden: readonly string[];
  /** States after composition, and after minimisation. */
  readonly composed: number;
  readonly minimised: number;
  readonly isReused: boolean;
}

const NAMES_SHOWN = 3;
const MODELS_OF_A_STEP = 3;

function checkedStructure(tree: FaultTree<number>): CoralStructure {
  requireMarkovLifetimes(tree);
  return structureOf(tree);
}

/** The aggregation that gives the time until the goal holds. */
export function aggregationOf(tree: FaultTree<number>, goal: Goal, context: Context): AggregationRecord {
  const parts: Part[] = [];
  try {
    aggregateTree(checkedStructure(tree), { goal, stops: true }, context, undefined, (part) => parts.push(part));
    return { parts, isComplete: true };
  } catch (error) {
    if (!(error instanceof LimitError) || !parts.some(({ origin }) => "left" in origin)) throw error;
    return { parts, isComplete: false };
  }
}

export function stepsOf({ parts }: AggregationRecord): AggregationStep[] {
  const contents: { names: string[]; count: number }[] = [];
  const operandOf = ({ id, shape }: Part): Operand => {
    const { names, count } = contents[id];
    const rest = count > names.length ? ` and ${count - names.length} more` : "";
    return { name: count === 1 ? names[0] : `{${names.join(", ")}${rest}}`, states: shape.imc.size };
  };
  return parts.flatMap(({ origin, shape }) => {
    if ("name" in origin) {
      contents.push({ names: [origin.name], count: 1 });
      return [];
    }
    const [larger, smaller] = [origin.left, origin.right].sort((a, b) => contents[b.id].count - contents[a.id].count);
    const [first, second] = [contents[larger.id], contents[smaller.id]];
    contents.push({
      names: [...first.names, ...second.names].slice(0, NAMES_SHOWN),
      count: first.count + second.count,
    });
    const hidden = origin.hidden.map(({ name }) => name);
    const sizes = { composed: shape.statesBefore, minimised: shape.imc.size };
    return { left: operandOf(larger), right: operandOf(smaller), hidden, ...sizes, isReused: origin.isReused };
  });
}

function membersOf(whole: Part): Member[] {
  const [parts, members] = [[whole], [] as Member[]];
  for (const { origin } of parts) {
    if ("name" in origin) members.push(origin);
    else parts.push(origin.left, origin.right);
  }
  return members;
}

/** The operands come in the order of `stepsOf`: that with more members first. Past the last step, the last. */
export function picturesOfStep(
  tree: FaultTree<unknown>,
  { parts }: AggregationRecord,
  step: number,
  most: number,
): StepPictures {
  const steps = parts.filter(({ origin }) => "left" in origin);
  const made = steps.at(step) ?? parts[parts.length - 1];
  const operands = ("left" in made.origin ? [made.origin.left, made.origin.right] : [made, made])
    .map((part) => ({ part, members: membersOf(part) }))
    .sort((a, b) => b.members.length - a.members.length);
  const three = [operands[0].part, operands[1].part, made];
  const draw = (states: number): ModelPicture[] =>
    three.map(({ shape, signals }, i) => imcPicture(shape.imc, signals, states, `${i}.`));
  const [left, right, result] = draw(most);
  const titled = draw(Math.floor(most / MODELS_OF_A_STEP)).map((picture, i) => {
    const size = `${picture.isWhole ? "" : "the first of "}${plural(picture.states ?? 0, "state")}`;
    return [`${["Operand 1", "Operand 2", "Result"][i]}: ${size}`, picture] as const;
  });
  const [first, second] = operands.map(({ members }) => [
    ...new Set(members.flatMap(({ element }) => (element === undefined ? [] : tree.elements[element].name))),
  ]);
  const hasObserver = operands.some(({ members }) => members.some(({ element }) => element === undefined));
  return { left, right, result, all: sideBySide(titled), elements: { left: first, right: second }, hasObserver };
}

/** The I/O-IMCs of an element and of its auxiliaries. For a link, those of the elements that it ties. */
export function pictureOfElement(
  tree: FaultTree<number>,
  goal: Goal,
  element: number,
  most: number,
  context: Context,
): ModelPicture {
  const chosen = tree.elements[element];
  const others = chosen.role === "link" ? chosen.inputs.slice(chosen.kind === "mutex" ? 0 : 1) : [];
  const members = networkOf(checkedStructure(tree), { goal, stops: true }, context)
    .filter((member) => member.element === element || others.includes(member.element ?? -1))
    .map((member) => ({ ...member, imc: minimise(unfold(member.behaviour, member.name, context), context) }));
  const drawn = members.slice(0, Math.floor(most / 4));
  const share = Math.floor(most / Math.min(drawn.length, MODELS_OF_A_STEP));
  const picture = sideBySide(
    drawn.map(({ name, imc, outputs, inputs }, i) => [name, imcPicture(imc, [...outputs, ...inputs], share, `${i}.`)]),
  );
  const states = members.reduce((sum, { imc }) => sum + imc.size, 0);
  return { ...picture, states, isWhole: picture.isWhole && drawn.length === members.length };
}
