import { expect, test } from "vitest";
import { Random } from "../numeric/random.ts";
import { createContext } from "../runtime/context.ts";
import { LimitError } from "../runtime/errors.ts";
import { runCount } from "../testing/fuzzing.ts";
import { FunctionField, polynomialFunction } from "./function-field.ts";
import { add, divideExactly, multiply, type Polynomial, splitContent, subtract, variable } from "./polynomial.ts";
import { commonDivisorsWith } from "./polynomial-gcd.ts";
import { formatPolynomial, polynomialToLatex } from "./polynomial-text.ts";
import { valueAt } from "./quotient.ts";
import { rational } from "./rational.ts";

const RUNS = runCount(100);
const context = createContext();
const [x, y, z] = [0, 1, 2].map(variable);
const product = (...factors: Polynomial[]) => factors.reduce((a, b) => multiply(a, b));
const sum = (...terms: Polynomial[]) => terms.reduce(add);

function randomPolynomial(random: Random): Polynomial {
  const term = () =>
    product(BigInt(random.below(19) - 9), ...Array.from({ length: random.below(4) }, () => random.pick([x, y, z])));
  return sum(term(), term(), term()) || 7n;
}

test("terms go by falling total degree, then by falling powers", () => {
  const p = sum(1n, product(3n, x, y, y), product(-14n, x), product(-1n, x, x, y));
  expect(formatPolynomial(p, ["x", "y"])).toBe("-x^2*y + 3*x*y^2 - 14*x + 1");
  expect(formatPolynomial(sum(x, product(y, y)), ["x", "y"])).toBe("y^2 + x");
  expect(formatPolynomial(0n, [])).toBe("0");
  expect(polynomialToLatex(product(2n, x, x, y), ["mu", "pump_2"])).toBe("2\\,\\mu^{2}\\,\\textit{pump\\_2}");
});

test("the GCD of g·a and g·(a·b + 1) is g", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const [a, b] = [randomPolynomial(random), randomPolynomial(random)];
    const g = product(randomPolynomial(random), randomPolynomial(random));
    const other = product(g, sum(product(a, b), 1n));
    if (other === 0n) continue;
    expect(commonDivisorsWith(product(g, a), context)(other)).toEqual(splitContent(g).primitive);
    expect(divideExactly(product(g, a), g)).toEqual(a);
  }
  expect(divideExactly(sum(product(x, x), y), sum(x, 1n))).toBeUndefined();
});

test("a function has one form, however it was reached", () => {
  const field = new FunctionField(context);
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed, 1);
    const [a, b, c, d] = [0, 1, 2, 3].map(() => randomPolynomial(random));
    const over = (numerator: Polynomial, denominator: Polynomial) => field.fromQuotient({ numerator, denominator });
    const stepwise = field.subtract(
      field.sum([over(a, product(b, c)), over(d, product(b, b))]),
      over(product(d, a), product(a, b, b)),
    );
    expect(field.toQuotient(stepwise)).toEqual(field.toQuotient(field.divide(over(a, b), polynomialFunction(c))));
  }
});

test("the derivative of x/(x + y)² is (y − x)/(x + y)³", () => {
  const field = new FunctionField(context);
  const s = sum(x, y);
  const derivative = field.toQuotient(
    field.derivative(field.fromQuotient({ numerator: x, denominator: product(s, s) }), 0),
  );
  expect(derivative).toEqual({ numerator: subtract(y, x), denominator: product(s, s, s) });
  expect(valueAt(derivative, [rational(1n, 3n), rational(2n, 3n)])).toBe(1 / 3);
});

test("a power that is too large is refused", () => {
  const field = new FunctionField(context);
  expect(() => field.power(polynomialFunction(x), 2000)).toThrow(LimitError);
});
