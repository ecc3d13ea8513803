import { describe, expect, test } from "vitest";
import { Random } from "../../numeric/random.ts";
import { createContext } from "../../runtime/context.ts";
import { runCount } from "../../testing/fuzzing.ts";
import { outflows } from "../model/chain.ts";
import { birthDeath, chainOf, randomRing } from "../testing/open-chains.ts";
import { ChainSolver } from "./chain-solver.ts";

const RUNS = runCount(40);
const context = createContext();
const ones = (size) => new Float64Array(size).fill(1);

describe.each(["elimination", "iteration"])("by %s", (method) => {
  test("total costs satisfy their equations", () => {
    for (let seed = 0; seed < RUNS; seed++) {
      const random = new Random(seed);
      const chain = randomRing(random, 2 + random.below(30), true);
      const costs = ones(chain.size).map(() => random.below(3));
      const x = new ChainSolver(chain, context, { method }).totalCosts(costs);
      for (const [state, total] of outflows(chain).entries()) {
        let sum = costs[state];
        for (let e = chain.rowStart[state]; e < chain.rowStart[state + 1]; e++)
          sum += chain.weights[e] * x[chain.targets[e]];
        expect(Math.abs(sum - total * x[state])).toBeLessThanOrEqual(1e-10 * sum);
      }
    }
  });

  test("a pair with repair keeps its digits when failure is 1e18 times rarer", () => {
    const [fail, repair] = [1e-12, 1e6];
    const chain = chainOf([
      [[1, 2 * fail]],
      [
        [0, repair],
        [-1, fail],
      ],
    ]);
    const [mttf] = new ChainSolver(chain, context, { method }).totalCosts(ones(2));
    expect(mttf / ((3 * fail + repair) / (2 * fail * fail))).toBeCloseTo(1, 10);
  });

  test("a queue is full for the share that the geometric law gives", () => {
    const isFull = ones(20).fill(0, 0, 19);
    const [share] = new ChainSolver(birthDeath(20, 1, 4, false), context, { method }).longRunAverages(isFull);
    expect(share / ((0.75 * 0.25 ** 19) / (1 - 0.25 ** 20))).toBeCloseTo(1, 9);
  });

  test("closed sets are weighed by the chance of reaching them", () => {
    const chain = chainOf([
      [
        [1, 1],
        [2, 3],
      ],
      [],
      [[3, 1]],
      [[2, 1]],
    ]);
    const solver = new ChainSolver(chain, context, { method });
    const [average] = solver.longRunAverages(Float64Array.of(9, 8, 6, 0), Float64Array.of(1, 1, 1, 2));
    expect(average).toBeCloseTo(0.25 * 8 + 0.75 * 2, 9);
    expect(solver.totalCosts(ones(4))[0]).toBe(Infinity);
  });
});

test("both methods give the same long-run averages", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const chain = randomRing(random, 2 + random.below(30), false);
    const costs = ones(chain.size).map(() => random.next());
    const [a, b] = ["elimination", "iteration"].map(
      (m) => new ChainSolver(chain, context, { method: m }).longRunAverages(costs)[0],
    );
    expect(a / b).toBeCloseTo(1, 9);
  }
});

test.each([
  [1, 2, 0],
  [2, 1, 4999],
])("a queue of 5,000 with rates %d up and %d down is at its end half the time", (up, down, end) => {
  const indicator = new Float64Array(5000).fill(1, end, end + 1);
  expect(new ChainSolver(birthDeath(5000, up, down, false), context).longRunAverages(indicator)[0]).toBeCloseTo(
    0.5,
    12,
  );
});

test("a cost beyond doubles is infinite, not a wrong number", () => {
  expect(new ChainSolver(birthDeath(2000, 1, 2, true), context).totalCosts(ones(2000))[0]).toBe(Infinity);
});
