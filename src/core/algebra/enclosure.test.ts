import { expect, test } from "vitest";
import { Random } from "../numeric/random.ts";
import { createContext } from "../runtime/context.ts";
import { runCount } from "../testing/fuzzing.ts";
import type { Box } from "./bernstein.ts";
import { Encloser, halves } from "./enclosure.ts";
import { maximise } from "./maximise.ts";
import { add, multiply, type Polynomial, variable } from "./polynomial.ts";
import { exactly, valueAt } from "./quotient.ts";

const RUNS = runCount(40);
const context = createContext();
const [x, y] = [0, 1].map(variable);
const product = (...factors: Polynomial[]) => factors.reduce((a, b) => multiply(a, b));

test("bounds hold at every point, down to boxes as narrow as doubles allow", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const line = () => [x, y, 1n].map((part) => multiply(part, BigInt(random.below(21) - 10))).reduce(add) || 1n;
    const quotient = { numerator: product(line(), line(), line()), denominator: product(line(), line()) };
    let box: Box = [
      [random.pick([-1, 0, 1e-9]), 3],
      [0.1, random.pick([0.7, 1e6])],
    ];
    const encloser = new Encloser(quotient, box, context);
    for (let { lower, upper, axis } = encloser.enclose(box), depth = 0; axis >= 0 && depth < 120; depth++) {
      const point = box.map(([low, high]) =>
        random.pick([low, high, Math.min(high, low + random.next() * (high - low))]),
      );
      const value = valueAt(quotient, point.map(exactly));
      if (Number.isFinite(value)) expect([lower <= value, value <= upper]).toEqual([true, true]);
      box = random.pick(halves(box, axis));
      ({ lower, upper, axis } = encloser.enclose(box));
    }
  }
});

test("cancellation does not blur a bound", () => {
  const numerator = product(...new Array(30).fill(add(x, -1n)));
  const { lower, upper } = new Encloser({ numerator, denominator: 1n }, [[0, 2]], context).enclose([[1.001, 1.002]]);
  expect(lower / 1e-90).toBeCloseTo(1, 9);
  expect(upper / 0.002 ** 30).toBeCloseTo(1, 9);
});

test("the maximum is global: a narrow peak beats a broad one", () => {
  // 1/(1 + (x − 1)²) + 2/(1 + 10⁶(x − 7)²)
  const broad = add(1n, product(add(x, -1n), add(x, -1n)));
  const narrow = add(1n, product(1_000_000n, add(x, -7n), add(x, -7n)));
  const found = maximise(
    { numerator: add(narrow, multiply(broad, 2n)), denominator: multiply(broad, narrow) },
    [[0, 10]],
    1000,
    context,
  );
  expect(found.isSettled).toBe(true);
  expect(found.value).toBeCloseTo(2 + 1 / 37, 7);
  expect(found.point[0]).toBeCloseTo(7, 5);
});

test("a maximum of 0, a pole and a 0/0 corner are all found", () => {
  const third = add(multiply(x, 3n), -1n);
  const flat = maximise({ numerator: product(-1n, third, third), denominator: 1n }, [[0, 1]], 1000, context);
  expect([flat.isSettled, flat.value > -1e-25]).toEqual([true, true]);
  expect(maximise({ numerator: 1n, denominator: x }, [[0, 1]], 1000, context)).toMatchObject({
    value: Infinity,
    point: [0],
  });
  const corner = maximise(
    { numerator: x, denominator: add(x, y) },
    [
      [0, 1],
      [0, 1],
    ],
    1000,
    context,
  );
  expect(corner).toMatchObject({ value: 1, isSettled: true });
});
