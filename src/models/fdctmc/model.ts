import type { DelayLaw } from "../../core/markov/fixed-delay/delay-law.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import type { Range } from "../../core/source/range.ts";
import type {
  CommandSyntax,
  EventSyntax,
  FileSyntax,
  ModuleSyntax,
  RewardItemSyntax,
  RewardsSyntax,
  VariableSyntax,
} from "./syntax/tree.ts";
import type { Renaming, Scope } from "./terms/scope.ts";
import type { Term } from "./terms/term.ts";

/** Stands for no event, no module or no state, where an index is expected. */
export { NONE } from "../../core/markov/model/chain.ts";

/** The index of `[]` among the actions. */
export const NO_ACTION = 0;

export interface Variable {
  readonly name: string;
  /** A Boolean runs from 0 to 1. */
  readonly isBoolean: boolean;
  readonly low: number;
  readonly high: number;
  readonly initial: number;
  /** `NONE` for a global. */
  readonly module: number;
  readonly syntax: VariableSyntax;
}

export interface ModelEvent {
  readonly name: string;
  readonly isFixed: boolean;
  /** The declared delay, or the rate of an exponential event. */
  readonly value?: number;
  /** Of a clock with a random delay. */
  readonly law?: DelayLaw;
  readonly module: number;
  readonly syntax: EventSyntax;
}

/** A clock is an event that is not exponential. */
export function isClock({ isFixed, law }: ModelEvent): boolean {
  return isFixed || law !== undefined;
}

export interface Assignment {
  readonly variable: number;
  readonly value: Term;
  readonly range: Range;
}

export interface Branch {
  readonly weight: Term;
  readonly assignments: readonly Assignment[];
}

export interface Command {
  readonly module: number;
  readonly action: number;
  readonly event: number;
  readonly isSlave: boolean;
  readonly guard: Term;
  readonly branches: readonly Branch[];
  readonly syntax: CommandSyntax;
}

/** A module as it runs: a body, and the names to replace in it. */
export interface Instance {
  readonly syntax: ModuleSyntax;
  readonly body: ModuleSyntax;
  readonly renaming: Renaming;
}

export interface Module extends Instance {
  readonly name: string;
  readonly commands: readonly Command[];
}

export interface RewardItem {
  readonly guard: Term;
  readonly value: Term;
  readonly syntax: RewardItemSyntax;
}

export interface Rewards {
  readonly name?: string;
  readonly syntax: RewardsSyntax;
  readonly rates: readonly RewardItem[];
  /** By action. */
  readonly impulses: ReadonlyMap<number, readonly RewardItem[]>;
}

/** A model with its names resolved, its types checked, its renamings carried out and its expressions compiled. */
export interface Model {
  readonly syntax: FileSyntax;
  readonly scope: Scope;
  /** A `dtmc`: weights are probabilities, and time counts steps. */
  readonly isDiscrete: boolean;
  /** The condition of `init … endinit`, as its conjuncts. The variables then hold the first initial state. */
  readonly start?: readonly Term[];
  readonly variables: readonly Variable[];
  /** In the order of declaration, which also settles ties between clocks. */
  readonly events: readonly ModelEvent[];
  readonly actions: readonly string[];
  readonly modules: readonly Module[];
  readonly labels: ReadonlyMap<string, Term>;
  readonly rewards: readonly Rewards[];
  readonly warnings: readonly Diagnostic[];
}

/** Whether a state is in a set, such as the targets. */
export type Condition = Term;

/** `(s=2, up=true)`. */
export function formatState({ variables }: Pick<Model, "variables">, values: ArrayLike<number>): string {
  const parts = variables.map(({ name, isBoolean }, i) => `${name}=${isBoolean ? values[i] !== 0 : values[i]}`);
  return `(${parts.join(", ")})`;
}

/** `{ s: 2, up: true }`. */
export function namedValues({ variables }: Model, values: ArrayLike<number>): Record<string, number | boolean> {
  return Object.fromEntries(variables.map(({ name, isBoolean }, i) => [name, isBoolean ? values[i] !== 0 : values[i]]));
}

/** The id of the node that stands for one value of a variable in the drawing of its module. */
export function nodeId(variable: string, value: number): string {
  return `${variable}=${value}`;
}

/** The id of a state's node in the drawing of the reachable states. */
export function stateId(values: ArrayLike<number>): string {
  return `(${Array.from(values).join()})`;
}

export function valuesOfId(id: string): number[] {
  return id.slice(1, -1).split(",").map(Number);
}

/** The nodes that stand for a state: its own, and one for each variable. */
export function nodeIds({ variables }: Pick<Model, "variables">, values: ArrayLike<number>): string[] {
  return [stateId(values), ...variables.map(({ name }, i) => nodeId(name, values[i]))];
}
