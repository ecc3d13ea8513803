import type { Range } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";

export interface Place {
  readonly kind: "place";
  readonly range: Range;
  readonly name: Token;
  readonly index?: Expression;
}

export type Expression =
  | Place
  | ({ readonly range: Range } & (
      | { readonly kind: "number"; readonly value: number }
      | { readonly kind: "unary"; readonly operator: Token; readonly operand: Expression }
      | { readonly kind: "binary"; readonly operator: Token; readonly left: Expression; readonly right: Expression }
      | { readonly kind: "enabled"; readonly thread: Expression }
    ));

export interface Assignment {
  readonly target: Place;
  readonly value: Expression;
}

export interface Bounds {
  readonly low: Expression;
  readonly high: Expression;
}

export type Statement = { readonly range: Range } & (
  | ({ readonly kind: "assign" } & Assignment)
  | { readonly kind: "skip" }
  | { readonly kind: "sleep"; readonly duration: Expression }
  | { readonly kind: "if"; readonly condition: Expression; readonly body: Statement; readonly otherwise?: Statement }
  | { readonly kind: "while"; readonly condition: Expression; readonly body: Statement }
  | { readonly kind: "atomic"; readonly body: Statement }
  | { readonly kind: "await"; readonly condition: Expression; readonly body?: Statement }
  | { readonly kind: "lock" | "unlock"; readonly target: Place }
  | { readonly kind: "sequence"; readonly items: readonly Statement[] }
  | { readonly kind: "parallel"; readonly operator: Token; readonly operands: readonly Statement[] }
  | { readonly kind: "par"; readonly index: Token; readonly bounds: Bounds; readonly body: Statement }
);

export type StatementOf<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };

export interface ConstantDeclaration {
  readonly kind: "const";
  readonly range: Range;
  readonly name: Token;
  readonly value: Expression;
}

export interface VariableDeclaration {
  /** A `var` is part of a scheduler's memory. */
  readonly kind: "low" | "high" | "var";
  readonly range: Range;
  /** The index of an item is the size of its array. */
  readonly items: readonly Place[];
  /** Absent for `bool`. */
  readonly bounds?: Bounds;
  readonly initial?: Expression;
}

export type Declaration = ConstantDeclaration | VariableDeclaration;

export interface RuleSyntax {
  readonly condition?: Expression;
  readonly threads: readonly Expression[] | "any";
  readonly updates: readonly Assignment[];
}

export interface SchedulerSyntax {
  readonly name: Token;
  readonly memory: readonly VariableDeclaration[];
  readonly rules: readonly RuleSyntax[];
}

export interface StateSyntax {
  readonly range: Range;
  readonly init?: Token;
  readonly name: Token;
  readonly values: readonly { readonly name: Token; readonly value: Expression }[];
  /** The values with their parentheses. */
  readonly valuesRange: Range;
  readonly successors: readonly Token[];
}

/** A file has a `program` or `states`, never both. After a syntax error it holds the parts that could be read. */
export interface FileSyntax {
  readonly declarations: readonly Declaration[];
  readonly schedulers: readonly SchedulerSyntax[];
  readonly program?: Statement;
  readonly states: readonly StateSyntax[];
}
