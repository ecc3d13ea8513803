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
import type { Expression, FaultTree } from "../../model/tree.ts";
import { type Bindings, mapValues } from "../../model/values/index.ts";

/** A tree whose rates and probabilities are functions of its open parameters. */
export type SymbolicTree = FaultTree<RationalFunction>;

/** `open` names the variables 0, 1, ... Every other parameter needs a binding. */
export function symbolicTree(
  tree: FaultTree,
  open: readonly string[],
  bindings: Bindings,
  field: FunctionField,
): SymbolicTree {
  return mapValues(tree, ({ expression, text }, { name, range }) => {
    const divisor = (value: RationalFunction): RationalFunction => {
      if (value.numerator !== 0n) return value;
      throw new InputError(`in "${name}", ${text} gives a division by zero`, range);
    };
    const convert = (part: Expression): RationalFunction => {
      switch (part.kind) {
        case "number":
          return constantFunction(parseDecimal(part.decimal) ?? ZERO);
        case "parameter":
          return open.includes(part.name)
            ? polynomialFunction(variable(open.indexOf(part.name)))
            : constantFunction(bindings.get(part.name) ?? ZERO);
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
