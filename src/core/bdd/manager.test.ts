import { describe, expect, test } from "vitest";
import { Random } from "../numeric/random.ts";
import { createContext } from "../runtime/context.ts";
import { CancelledError, LimitError } from "../runtime/errors.ts";
import { runCount } from "../testing/fuzzing.ts";
import { BddManager, BudgetExceeded, FALSE, isConstant, not, TRUE } from "./manager.ts";

const RUNS = runCount(8);
const VARIABLES = 7;
const ROWS = Array.from({ length: 2 ** VARIABLES }, (_, row) => row);
const tableOf = (value) => ROWS.map((row) => (value(row) ? "1" : "0")).join("");

function evaluate(bdd, root, row) {
  let f = root;
  while (!isConstant(f)) f = (row >> bdd.variableOf(f)) & 1 ? bdd.high(f) : bdd.low(f);
  return f === TRUE;
}

/** A random operation on the pool, as a diagram and as a truth table. */
function randomOperation(bdd, pool, random) {
  const [[f, F], [g, G], [h, H]] = [random.pick(pool), random.pick(pool), random.pick(pool)];
  const variables = [random.below(VARIABLES), random.below(VARIABLES)];
  const mask = (1 << variables[0]) | (1 << variables[1]);
  const some = (value) => (row) => [0, mask, ...variables.map((v) => 1 << v)].some((flip) => value(row ^ flip));
  const [from, to] = variables;
  const [result, value] = random.pick([
    () => [bdd.variable(variables[0]), (row) => (row >> variables[0]) & 1],
    () => [not(f), (row) => !+F[row]],
    () => [bdd.and(f, g), (row) => F[row] & G[row]],
    () => [bdd.or(f, g), (row) => F[row] | G[row]],
    () => [bdd.xor(f, g), (row) => F[row] ^ G[row]],
    () => [bdd.ite(f, g, h), (row) => (+F[row] ? +G[row] : +H[row])],
    () => [bdd.exists(f, bdd.cube(variables)), some((row) => +F[row])],
    () => [bdd.andExists(f, g, bdd.cube(variables)), some((row) => F[row] & G[row])],
    () => [bdd.rename(f, bdd.renaming([[from, to]])), (row) => +F[(row & ~(1 << from)) | (((row >> to) & 1) << from)]],
  ])();
  return [result, tableOf(value)];
}

/** x[i] = x[n + i] for all i: 2^n nodes wide in this order. */
function equalHalves(bdd, n) {
  let f = TRUE;
  for (let i = 0; i < n; i++) f = bdd.and(f, not(bdd.xor(bdd.variable(i), bdd.variable(n + i))));
  return f;
}

describe("against truth tables", () => {
  test.each([
    ["alone", () => {}],
    ["across garbage collection", (bdd, roots) => bdd.collect(roots)],
    ["across reordering", (bdd, roots) => bdd.reorder(roots)],
  ])("operations are right and canonical %s", (_, tidy) => {
    for (let seed = 0; seed < RUNS; seed++) {
      const random = new Random(seed);
      const bdd = new BddManager(VARIABLES, createContext());
      let pool = [[FALSE, tableOf(() => false)]];
      for (let step = 1; step <= 400; step++) {
        const [f, table] = randomOperation(bdd, pool, random);
        const twin = pool.find((entry) => entry[1] === table);
        if (twin) expect(f).toBe(twin[0]);
        else pool.push([f, table]);
        if (step % 50 !== 0) continue;
        pool = pool.filter((_, index) => index === 0 || random.chance(0.7));
        tidy(
          bdd,
          pool.map(([root]) => root),
        );
        for (const [root, expected] of pool) expect(tableOf((row) => evaluate(bdd, root, row))).toBe(expected);
      }
    }
  });
});

test("collection leaves exactly the nodes under the roots", () => {
  const bdd = new BddManager(20, createContext());
  const f = equalHalves(bdd, 10);
  bdd.collect([f]);
  expect(bdd.nodeCount).toBe(3 * 2 ** 10 - 4);
  expect(bdd.size([f])).toBe(bdd.nodeCount);
  expect(equalHalves(bdd, 10)).toBe(f);
});

test("sifting finds the order in which equality is linear, and keeps groups together", () => {
  const bdd = new BddManager(20, createContext());
  const f = equalHalves(bdd, 10);
  bdd.reorder([f], { groupSize: 2 });
  const levelOf = (variable) => bdd.levelOf(bdd.variable(variable));
  for (let variable = 0; variable < 20; variable += 2) expect(levelOf(variable + 1)).toBe(levelOf(variable) + 1);
  expect(bdd.size([f])).toBeLessThan(50);
  bdd.reorder([f]);
  expect(bdd.nodeCount).toBe(3 * 10 - 1);
  expect(equalHalves(bdd, 10)).toBe(f);
  expect(bdd.support(f).size).toBe(20);
});

test("nodes are listed after their children", () => {
  const bdd = new BddManager(8, createContext());
  const seen = new Set([FALSE, TRUE]);
  const f = equalHalves(bdd, 4);
  for (const node of bdd.nodesBottomUp([f])) {
    expect(seen.has(bdd.low(node)) && seen.has(bdd.high(node))).toBe(true);
    seen.add(node).add(not(node));
  }
  expect(seen.has(f)).toBe(true);
});

test("50,000 variables need no call stack", () => {
  const count = 50_000;
  const bdd = new BddManager(count, createContext());
  const all = Array.from({ length: count }, (_, i) => i);
  const [even, odd] = [0, 1].map((parity) => bdd.cube(all.filter((i) => i % 2 === parity)));
  const both = bdd.and(even, odd);
  expect(both).toBe(bdd.cube(all));
  expect(bdd.xor(bdd.xor(even, odd), odd)).toBe(even);
  expect(bdd.andExists(even, odd, odd)).toBe(even);
  bdd.collect([both]);
  expect(bdd.size([both])).toBe(count);
});

test("a budget stops an operation, and the work can go on afterwards", () => {
  for (const budget of [{ nodes: 1000 }, { steps: 1000 }]) {
    const bdd = new BddManager(28, createContext());
    bdd.setBudget(budget);
    expect(() => equalHalves(bdd, 14)).toThrow(BudgetExceeded);
    bdd.setBudget({});
    expect(bdd.size([equalHalves(bdd, 14)])).toBe(3 * 2 ** 14 - 4);
  }
});

test("the memory limit and cancellation end an operation", () => {
  const small = new BddManager(80, createContext({ limits: { memoryBytes: 2 ** 20 } }));
  expect(() => equalHalves(small, 40)).toThrow(LimitError);
  const cancelled = new BddManager(80, createContext({ isCancelled: () => true }));
  expect(() => equalHalves(cancelled, 40)).toThrow(CancelledError);
});
