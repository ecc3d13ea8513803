import {
  constantFunction,
  type FunctionField,
  polynomialFunction,
  type RationalFunction,
  ZERO_FUNCTION,
} from "../../../../core/algebra/function-field.ts";
import { variable } from "../../../../core/algebra/polynomial.ts";
import { parseDecimal, ZERO } from "../../../../core/algebra/rational.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { SHARE } from "../../model/formula.ts";
import type { Expression, FaultTree } from "../../model/tree.ts";
import { type Bindings, defaultOf, evaluateExactly, mapValues, parametersOf } from "../../model/values/index.ts";

/** A tree whose rates and probabilities are functions of its open parameters. */
export type SymbolicTree = FaultTree<RationalFunction>;

/** `open` names the variables 0, 1, ... Every other parameter needs a binding. */
export function symbolicTree(
  tree: FaultTree,
  open: readonly string[],
  bindings: Bindings,
  field: FunctionField,
): SymbolicTree {
  const derived = new Map<string, RationalFunction>();
  return mapValues(tree, ({ expression, text }, { name, range }) => {
    const divisor = (value: RationalFunction): RationalFunction => {
      if (value.numerator !== 0n) return value;
      throw new InputError(`in "${name}", ${text} gives a division by zero`, range);
    };
    const parameter = (called: string): RationalFunction => {
      if (open.includes(called)) return polynomialFunction(variable(open.indexOf(called)));
      const definition = bindings.pinned?.has(called) ? undefined : defaultOf(tree, called)?.expression;
      if (!definition || parametersOf(definition).length === 0) return constantFunction(bindings.get(called) ?? ZERO);
      if (!derived.has(called)) derived.set(called, convert(definition));
      return derived.get(called) as RationalFunction;
    };
    const convert = (part: Expression): RationalFunction => {
      switch (part.kind) {
        case "number":
          return constantFunction(parseDecimal(part.decimal) ?? ZERO);
        case "parameter":
          return parameter(part.name);
        case "call": {
          if (part.operator === SHARE) return convert(part.operands[0]);
          const inner = parametersOf(part).map(parameter);
          const isFixed = inner.every(({ numerator, factors }) => typeof numerator === "bigint" && factors.size === 0);
          if (isFixed) return constantFunction(evaluateExactly(part, bindings) ?? ZERO);
          throw new InputError(`in "${name}", <${part.operator}> of an open parameter is no rational function`, range);
        }
        case "negate":
          return field.subtract(ZERO_FUNCTION, convert(part.operand));
        case "power":
          return field.power(part.exponent < 0 ? divisor(convert(part.base)) : convert(part.base), part.exponent);
        case "+":
          return field.sum([convert(part.left), convert(part.right)]);
        case "-":
          return field.subtract(convert(part.left), convert(part.right));
        case "*":
          return field.multiply(convert(part.left), convert(part.right));
        case "/":
          return field.divide(convert(part.left), divisor(convert(part.right)));
      }
    };
    return convert(expression);
  });
}
