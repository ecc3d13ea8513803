import { FunctionField } from "../../../../core/algebra/function-field.ts";
import { negate, termsOf } from "../../../../core/algebra/polynomial.ts";
import { formatPolynomial } from "../../../../core/algebra/polynomial-text.ts";
import { type Quotient, restrict, valueAt } from "../../../../core/algebra/quotient.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { FaultTree } from "../../model/tree.ts";
import { type Bindings, readConstants } from "../../model/values/index.ts";
import type { Plan, Request } from "../../query/plan.ts";
import { unsetParameters } from "../../query/plan.ts";
import type { FunctionKeys } from "../../query/query.ts";
import { SymbolicMeasures, type SymbolicValue } from "./measures.ts";
import { type Quantity, StandIns } from "./stand-ins.ts";
import { symbolicTree } from "./symbolic-tree.ts";

/** A function of the open parameters, multiplied out; or an infinity, or NaN for 0/0. Plain data. */
export type Formula = Quotient | number;

function withPositiveLead(quotient: Quotient, variableCount: number): Quotient {
  if (termsOf(quotient.denominator, variableCount)[0].coefficient > 0n) return quotient;
  return { numerator: negate(quotient.numerator), denominator: negate(quotient.denominator) };
}

export function functionKeys(quotient: Quotient, parameters: readonly string[]): FunctionKeys {
  const [numerator, denominator] = [quotient.numerator, quotient.denominator].map((p) =>
    formatPolynomial(p, parameters),
  );
  return { parameters: [...parameters], numerator, denominator, function: `(${numerator})/(${denominator})` };
}

/** The measures of one tree as functions of the parameters that have no value. */
export class Formulas {
  /** The variables 0, 1, ... of each formula. */
  readonly open: readonly string[];
  private readonly field: FunctionField;
  private readonly bindings: Bindings;
  /** By the parameter that is kept open although it has a value, if any. */
  private readonly measures = new Map<string | undefined, SymbolicMeasures>();
  private readonly known = new Map<Request, SymbolicValue>();
  private readonly tree: FaultTree;
  private readonly plan: Plan;
  private readonly context: Context;

  constructor(tree: FaultTree, plan: Plan, context: Context) {
    this.open = unsetParameters(tree, plan);
    this.field = new FunctionField(context);
    this.bindings = readConstants(tree, plan.query.constants);
    this.tree = tree;
    this.plan = plan;
    this.context = context;
  }

  /** Of the largest chain so far. */
  get states(): number {
    return Math.max(0, ...[...this.measures.values()].map(({ states }) => states));
  }

  of(request: Request): Formula {
    return this.expanded(this.symbolic(request));
  }

  /** The partial derivative, with the constants put in afterwards. That of an infinity is NaN. */
  derivativeOf(request: Request, parameter: string): Formula {
    const { field, open } = this;
    const constant = this.bindings.get(parameter);
    const value = constant ? this.measuresWith(parameter).valueOf(request) : this.symbolic(request);
    if (typeof value === "number") return Number.NaN;
    const derivative = field.derivative(value, constant ? open.length : open.indexOf(parameter));
    if (!constant) return this.expanded(derivative);
    const rest = restrict(field.toQuotient(derivative), [...open.map(() => undefined), constant]);
    if (rest.denominator !== 0n) return this.expanded(field.fromQuotient(rest));
    return open.length === 0 ? valueAt(rest, []) : Number.NaN;
  }

  /** The rates and probabilities that depend on an open parameter. */
  quantities(): (Omit<Quantity, "value"> & { readonly value: Quotient })[] {
    const { field } = this;
    const { quantities } = new StandIns(
      symbolicTree(this.tree, this.open, this.bindings, field),
      this.plan.semantics,
      field,
    );
    return quantities.map((quantity) => ({ ...quantity, value: field.toQuotient(quantity.value) }));
  }

  private symbolic(request: Request): SymbolicValue {
    const value = this.known.get(request) ?? this.measuresWith(undefined).valueOf(request);
    this.known.set(request, value);
    return value;
  }

  private measuresWith(extra: string | undefined): SymbolicMeasures {
    const { tree, open, bindings, field } = this;
    const measures =
      this.measures.get(extra) ??
      new SymbolicMeasures(
        symbolicTree(tree, extra === undefined ? open : [...open, extra], bindings, field),
        this.plan,
        field,
        this.context,
      );
    this.measures.set(extra, measures);
    return measures;
  }

  private expanded(value: SymbolicValue): Formula {
    return typeof value === "number" ? value : withPositiveLead(this.field.toQuotient(value), this.open.length);
  }
}
