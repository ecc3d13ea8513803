import { expect, test } from "vitest";
import { createContext } from "../runtime/context.ts";
import { runCount } from "../testing/fuzzing.ts";
import { poissonCrossings } from "./poisson-roots.ts";
import { PoissonSeries } from "./poisson-series.ts";
import { Random } from "./random.ts";

const context = createContext();
const sequence = (length, term) => Float64Array.from({ length }, (_, i) => term(i));
/** The coefficients of (a - r)(a - s): a Poisson variable has the factorial moments a and a². */
const quadratic = (r, s, length) => sequence(length, (i) => i * (i - 1) - (r + s) * i + r * s);

test("a series is exact where e^(-mean) underflows", () => {
  expect(new PoissonSeries(sequence(30_000, (i) => i)).at(20_000)).toBeCloseTo(20_000, 8);
});

test("a far coefficient counts where the near ones are 0", () => {
  const series = new PoissonSeries(Float64Array.of(0, 0, 0, 0, 1, 0));
  expect(series.at(1e-9) / (1e-36 / 24)).toBeCloseTo(1, 8);
});

test.each([
  [0.001, 0.002],
  [3, 3.001],
  [5000, 5001],
])("the close roots %d and %d are told apart", (r, s) => {
  const crossings = poissonCrossings(quadratic(r, s, 9000), 0, 8000, context);
  expect(crossings).toEqual([
    { at: expect.closeTo(r, 5), rises: false },
    { at: expect.closeTo(s, 5), rises: true },
  ]);
});

test("coefficients that swing need not mean a root", () => {
  expect(
    poissonCrossings(
      sequence(3000, (i) => 1 + 3 * (i % 2 ? -1 : 1)),
      0,
      2000,
      context,
    ),
  ).toEqual([]);
});

test("every sign change on a fine grid is found", () => {
  for (let seed = 0; seed < runCount(25); seed++) {
    const random = new Random(seed);
    const coefficients = sequence(200, () => (random.chance(0.2) ? 0 : random.next() - 0.5));
    const series = new PoissonSeries(coefficients);
    const crossings = poissonCrossings(coefficients, 0.05, 80, context);
    for (let i = 1; i < 1600; i++) {
      const [a, z] = [i / 20, (i + 1) / 20];
      const inside = crossings.filter(({ at }) => a < at && at <= z).length;
      expect(inside % 2 === 1).toBe(series.at(a) * series.at(z) < 0);
    }
  }
});
