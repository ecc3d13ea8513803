import { expect, test } from "vitest";
import { Random } from "../../numeric/random.ts";
import { createContext } from "../../runtime/context.ts";
import { runCount } from "../../testing/fuzzing.ts";
import { birthDeath, chainOf, randomRing } from "../testing/open-chains.ts";
import { Evolution } from "./evolution.ts";

const context = createContext();

test("ten arrivals in a very short time keep their relative accuracy", () => {
  const { distribution } = new Evolution(birthDeath(12, 1e-8, 0, false), context).over(1)(0);
  expect(distribution[10] / ((1e-80 / 3628800) * Math.exp(-1e-8))).toBeCloseTo(1, 11);
});

test("a slow leak beside a fast switch is exact after 1e18 steps", () => {
  const chain = chainOf([
    [
      [1, 1e6],
      [-1, 1e-12],
    ],
    [
      [0, 1e6],
      [-1, 1e-12],
    ],
  ]);
  const { distribution, occupancy } = new Evolution(chain, context).over(2e12)(0);
  expect(distribution[0] / (Math.exp(-2) / 2)).toBeCloseTo(1, 10);
  expect(occupancy[1] / ((1 - Math.exp(-2)) * 0.5e12)).toBeCloseTo(1, 10);
});

test("a chain where nothing moves stays put", () => {
  const { distribution, occupancy } = new Evolution(chainOf([[]]), context).over(1e-9)(0);
  expect([distribution[0], occupancy[0] / 1e-9]).toEqual([1, expect.closeTo(1, 14)]);
});

test("walking and squaring agree", () => {
  for (let seed = 0; seed < runCount(30); seed++) {
    const random = new Random(seed);
    const chain = randomRing(random, 2 + random.below(10), random.chance(0.5));
    const [walked, squared] = [0, 1e9].map((starts) => new Evolution(chain, context).over(7, starts)(0));
    for (let state = 0; state < chain.size; state++) {
      expect(walked.distribution[state] / squared.distribution[state]).toBeCloseTo(1, 10);
      expect(walked.occupancy[state] / squared.occupancy[state]).toBeCloseTo(1, 10);
    }
  }
});

test("a large chain and an enormous time are refused at once", () => {
  expect(() => new Evolution(birthDeath(2000, 1, 1, false), context).over(1e12)).toThrow(/step limit/);
});
