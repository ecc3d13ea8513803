import type { Range } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";

export const DECLARATION_KEYWORDS: readonly string[] =
  "const precision attr def action property location state initial edge".split(" ");
const CLAUSE_KEYWORDS: readonly string[] = ["at", "with", "when", "do"];
export const BUILT_IN_CONSTANTS: readonly string[] = ["step", "true", "false"];
export const BUILT_IN_FUNCTIONS: readonly string[] = ["if", "min", "max", "sat"];
export const TEMPORAL_OPERATORS: readonly string[] = ["EX", "AX", "EF", "AF", "EG", "AG", "E", "A"];
export const ARITHMETIC: readonly string[] = ["+", "-", "*", "/", "^"];
export const COMPARISONS: readonly string[] = "= != < <= > >= ~= ~!= ~< ~<= ~> ~>=".split(" ");

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...DECLARATION_KEYWORDS,
  ...CLAUSE_KEYWORDS,
  ...BUILT_IN_CONSTANTS,
  ...BUILT_IN_FUNCTIONS,
  ...TEMPORAL_OPERATORS,
  "U",
]);

/** `token` is the one that a message points at; `range` covers the whole, with any parentheses around it. */
export type Expression = { readonly token: Token; readonly range: Range } & (
  | { readonly kind: "number" | "name" | "location" }
  | { readonly kind: "prefix" | "call"; readonly operands: readonly Expression[] }
  | { readonly kind: "temporal"; readonly operands: readonly Expression[]; readonly count?: Expression }
  /** Operands on one level of precedence. It is flat, so that a long sum is not a deep tree. */
  | { readonly kind: "chain"; readonly operands: readonly Expression[]; readonly operators: readonly Token[] }
);

/** A keyword and what follows it. The range covers both. */
export interface Clause<Body> {
  readonly keyword: Token;
  readonly range: Range;
  readonly body: Body;
}

/** `name = value` or `name := value`. Without a value, it is a free attribute or the use of an action. */
export interface Binding {
  readonly name: Token;
  readonly range: Range;
  readonly value?: Expression;
}

export interface Place {
  readonly name: Token;
  readonly range: Range;
  readonly at?: Clause<readonly [Expression, Expression]>;
  readonly with?: Clause<readonly Binding[]>;
}

export type DeclarationBody =
  | { readonly kind: "const"; readonly name: Token; readonly value: Expression }
  | { readonly kind: "property"; readonly name: Token; readonly value: Expression }
  | { readonly kind: "precision"; readonly value: Expression }
  | { readonly kind: "attr"; readonly items: readonly Binding[] }
  | { readonly kind: "def"; readonly name: Token; readonly parameters: readonly Token[]; readonly value: Expression }
  | { readonly kind: "action"; readonly name: Token; readonly updates: readonly Binding[] }
  | { readonly kind: "location" | "state"; readonly items: readonly Place[] }
  | { readonly kind: "initial"; readonly target: Token; readonly when?: Clause<Expression> }
  | {
      readonly kind: "edge";
      readonly source: Token;
      readonly target: Token;
      readonly when?: Clause<Expression>;
      readonly do?: Clause<readonly Binding[]>;
    };

/** The range includes the semicolon. */
export type Declaration = DeclarationBody & { readonly keyword: Token; readonly range: Range };
export type DeclarationOf<Kind extends Declaration["kind"]> = Declaration & { readonly kind: Kind };

export function declarationsOf<Kind extends Declaration["kind"]>(
  declarations: readonly Declaration[],
  ...kinds: Kind[]
): DeclarationOf<Kind>[] {
  return declarations.filter((entry): entry is DeclarationOf<Kind> => (kinds as string[]).includes(entry.kind));
}

export function isArithmetic(expression: Expression): boolean {
  if (expression.kind === "number" || expression.kind === "name") return true;
  const isOperator = expression.kind === "prefix" || expression.kind === "chain";
  return isOperator && ARITHMETIC.includes(expression.token.text) && expression.operands.every(isArithmetic);
}
