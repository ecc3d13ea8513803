import type { LawName } from "../../../core/markov/fixed-delay/delay-law.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";

/** A name as written. For a label or a reward structure, `text` has no quotes and `range` covers them. */
export interface Name {
  readonly text: string;
  readonly range: Range;
}

export type ValueType = "int" | "double" | "bool";

export type Operator = "=>" | "<=>" | "|" | "&" | "=" | "!=" | "<" | "<=" | ">=" | ">" | "+" | "-" | "*" | "/" | "^";

/** The range of an expression in parentheses covers them. */
export type Expression = { readonly range: Range } & (
  | { readonly kind: "literal"; readonly type: ValueType; readonly value: number }
  | { readonly kind: "name" | "label"; readonly name: Name }
  | { readonly kind: "not" | "negate"; readonly operand: Expression }
  // Operators of one precedence, grouped to the left. Flat, so that a sum of many terms is not a deep tree.
  | { readonly kind: "chain"; readonly operators: readonly Operator[]; readonly operands: readonly Expression[] }
  | { readonly kind: "choice"; readonly operands: readonly [condition: Expression, yes: Expression, no: Expression] }
  | { readonly kind: "call"; readonly callee: Name; readonly operands: readonly Expression[] }
  // Only in properties. The operands are all the expressions that the operator holds.
  | { readonly kind: "operator"; readonly operator: OperatorSyntax; readonly operands: readonly Expression[] }
);

export type Comparison = "<" | "<=" | ">=" | ">";

/** `F[a,b]` has the relation "in", and two times. */
export interface BoundSyntax {
  readonly relation: Comparison | "=" | "in";
  readonly times: readonly Expression[];
  readonly range: Range;
}

/** What stands between an operator's brackets. `X`, `F`, `G`, `U` and `W` are paths, but for the `F` of a cost. */
export interface BodySyntax {
  readonly form: "X" | "F" | "G" | "U" | "W" | "S" | "C" | "I";
  readonly bound?: BoundSyntax;
  readonly states: readonly Expression[];
  /** Of the letter. */
  readonly range: Range;
}

export interface MeasureSyntax {
  readonly letter: "P" | "S" | "R";
  readonly rewards?: Expression;
  /** Absent for `=?`. */
  readonly test?: { readonly relation: Comparison; readonly threshold: Expression };
  readonly body: BodySyntax;
}

export interface FilterSyntax {
  readonly letter: "filter";
  readonly name: Name;
  readonly value: Expression;
  readonly where?: Expression;
}

export type OperatorSyntax = MeasureSyntax | FilterSyntax;

interface Declaration {
  readonly name: Name;
  readonly range: Range;
}

export interface ConstantSyntax extends Declaration {
  readonly type: ValueType;
  readonly value?: Expression;
}

/** A formula or a label. */
export interface DefinitionSyntax extends Declaration {
  readonly value: Expression;
}

export interface VariableSyntax extends Declaration {
  readonly type: "int" | "bool";
  /** Absent for a Boolean, and for an unbounded int. */
  readonly bounds?: readonly [low: Expression, high: Expression];
  readonly initial?: Expression;
}

/** `range` is that of the statement, which `fdelay a, b;` shares between its events. */
export interface EventSyntax extends Declaration {
  readonly isFixed: boolean;
  /** The delay, or the rate of an exponential event. */
  readonly value?: Expression;
  /** Of a clock with a random delay, which has no `value`. */
  readonly law?: { readonly name: LawName; readonly parameters: readonly Expression[]; readonly range: Range };
}

export interface AssignmentSyntax {
  readonly variable: Name;
  readonly value: Expression;
  readonly range: Range;
}

export interface BranchSyntax {
  readonly weight?: Expression;
  readonly assignments: readonly AssignmentSyntax[];
  /** The assignments, or the word `true`. */
  readonly updateRange: Range;
  readonly range: Range;
}

export interface CommandSyntax {
  readonly action?: Name;
  /** From `[` to `]`. */
  readonly actionRange: Range;
  readonly guard: Expression;
  /** May be the word `slave`. */
  readonly event?: Name;
  readonly arrowRange: Range;
  readonly branches: readonly BranchSyntax[];
  readonly range: Range;
}

export interface ModuleSyntax extends Declaration {
  readonly events: readonly EventSyntax[];
  readonly variables: readonly VariableSyntax[];
  readonly commands: readonly CommandSyntax[];
  /** Set for a module made by renaming, which has no body of its own. */
  readonly copy?: { readonly base: Name; readonly renames: readonly (readonly [from: Name, to: Name])[] };
}

export interface RewardItemSyntax {
  readonly isImpulse: boolean;
  readonly action?: Name;
  readonly guard: Expression;
  readonly value: Expression;
  readonly range: Range;
}

export interface RewardsSyntax {
  readonly name?: Name;
  readonly items: readonly RewardItemSyntax[];
  readonly range: Range;
}

/** What could be read of a text. Statements with a syntax error are left out. */
export interface FileSyntax {
  readonly types: Name[];
  readonly constants: ConstantSyntax[];
  readonly formulas: DefinitionSyntax[];
  readonly labels: DefinitionSyntax[];
  readonly globals: VariableSyntax[];
  readonly modules: ModuleSyntax[];
  readonly rewards: RewardsSyntax[];
  /** The conditions of `init … endinit`. */
  readonly starts: Expression[];
  readonly diagnostics: Diagnostic[];
  readonly warnings: Diagnostic[];
}

/** The partner of an event in a synchronised command: `--slave->`. */
export const SLAVE = "slave";

/** These words are not reserved. */
export const DISCRETE_TYPES: readonly string[] = ["dtmc", "probabilistic"];

/** The types that allow no events. */
export const PLAIN_TYPES: readonly string[] = ["ctmc", "stochastic", ...DISCRETE_TYPES];

export const MODEL_TYPES: readonly string[] = ["fdctmc", "gsmp", ...PLAIN_TYPES];

/** All that a model of a plain type reserves. */
export const PRISM_KEYWORDS: ReadonlySet<string> = new Set([
  ..."ctmc stochastic const int double bool rate prob formula label global init module endmodule".split(" "),
  ..."true false rewards endrewards".split(" "),
]);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...PRISM_KEYWORDS,
  ..."fdctmc gsmp fdelay event dirac exponential".split(" "),
]);

export function operandsOf(expression: Expression): readonly Expression[] {
  if ("operands" in expression) return expression.operands;
  return "operand" in expression ? [expression.operand] : [];
}

/** The constants, formulas and variables that an expression mentions, in order and with repeats. */
export function namesIn(expression: Expression): Name[] {
  return expression.kind === "name" ? [expression.name] : operandsOf(expression).flatMap(namesIn);
}

/** Every expression of a file that is not part of another. */
export function expressionsOf(file: FileSyntax): Expression[] {
  const variables = [...file.globals, ...file.modules.flatMap((module) => module.variables)];
  const commands = file.modules.flatMap((module) => module.commands);
  const branches = commands.flatMap((command) => command.branches);
  const items = file.rewards.flatMap((structure) => structure.items);
  const valued = [
    ...file.constants,
    ...file.formulas,
    ...file.labels,
    ...file.modules.flatMap((module) => module.events),
    ...branches.flatMap((branch) => branch.assignments),
    ...items,
  ];
  return [
    ...valued.map(({ value }) => value),
    ...file.starts,
    ...file.modules.flatMap((module) => module.events).flatMap(({ law }) => law?.parameters ?? []),
    ...variables.flatMap(({ bounds = [], initial }) => [...bounds, initial]),
    ...[...commands, ...items].map(({ guard }) => guard),
    ...branches.map(({ weight }) => weight),
  ].filter((expression) => expression !== undefined);
}

/** The operands of `a & b & c` or of `a | b | c`; any other expression is its own only operand. */
export function junctsOf(expression: Expression, operator: "&" | "|"): readonly Expression[] {
  return expression.kind === "chain" && expression.operators[0] === operator ? expression.operands : [expression];
}
