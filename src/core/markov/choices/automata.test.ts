import { expect, test } from "vitest";
import { Random } from "../../numeric/random.ts";
import { integrateSurvival } from "../../numeric/survival.ts";
import { createContext } from "../../runtime/context.ts";
import { runCount } from "../../testing/fuzzing.ts";
import { AutomatonBuilder, CHOICE, COIN, hasChoices, TIMED } from "../model/automaton.ts";
import { lump } from "../model/lump.ts";
import { Collocation } from "../transient/collocation.ts";
import { JumpChain } from "../transient/jump-chain.ts";
import { classObserver } from "../transient/observer.ts";
import { Squaring } from "../transient/squaring.ts";
import { Transient } from "../transient/transient.ts";
import { Uniformization } from "../transient/uniformization.ts";
import { expectedPayoff, timeUntil } from "./expectation.ts";
import { bestAtTimes } from "./timed-choices.ts";

const RUNS = runCount(15);
const context = createContext();

/** Each row is a kind, and then pairs of a target and a weight. */
function automatonOf(rows) {
  const builder = new AutomatonBuilder(context);
  for (const [kind, ...edges] of rows) {
    builder.addState(kind);
    for (const [target, weight] of edges) builder.addEdge(target, weight);
  }
  return builder.build();
}

function inSeries(rates) {
  const automaton = automatonOf([...rates.map((rate, state) => [TIMED, [state + 1, rate]]), [TIMED]]);
  return new Transient(automaton, classObserver(Uint8Array.from([...rates.map(() => 0), 1]), 2));
}

function randomAutomaton(random, { rate, cycles = false }) {
  const size = 4 + random.below(20);
  const rows = Array.from({ length: size - 1 }, (_, state) => {
    const later = () => state + 1 + random.below(Math.min(4, size - state - 1));
    if (!cycles && random.chance(0.2)) return [COIN, [later(), 0.25], [later(), 0.75]];
    return [TIMED, [later(), rate()], [cycles ? random.below(size) : later(), rate()]];
  });
  return {
    automaton: automatonOf([...rows, [TIMED]]),
    classOf: Int32Array.from({ length: size }, () => random.below(2)),
  };
}

function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} for ${expected}`).toBeLessThanOrEqual(tolerance * expected + 1e-250);
}

test("rates from 1e-12 to 1e6 in series keep both tails to their last digits", () => {
  const transient = inSeries([1e6, 1e-12, 1e6, 1e-3]);
  const slow = (time) => (1e-3 * Math.exp(-1e-12 * time) - 1e-12 * Math.exp(-1e-3 * time)) / (1e-3 - 1e-12);
  for (const time of [1e12, 1e14]) expectRelative(transient.at(time, context)[0], slow(time), 1e-8);
  expectRelative(transient.at(1e5, context)[1], -Math.expm1(-1e-12 * (1e5 - 1e3)), 1e-8);
  expectRelative(transient.at(1e-15, context)[1], (1e-3 * 1e-60) / 24, 1e-8);
  expect(transient.at(1e300, context)[0]).toBe(0);
});

test("a long Erlang delay has a sharp front, also beside a much faster rate", () => {
  const transient = inSeries([1e13, ...Array(200).fill(1)]);
  for (const time of [20, 150, 200, 400]) {
    const terms = [Math.exp(-time)];
    for (let count = 1; count < 2000; count++) terms.push((terms[count - 1] * time) / count);
    const [up, down] = transient.at(time, context);
    expectRelative(
      up,
      terms.slice(0, 200).reduce((a, b) => a + b),
      1e-8,
    );
    expectRelative(
      down,
      terms.slice(200).reduce((a, b) => a + b),
      1e-8,
    );
  }
});

test("collocation agrees with uniformization on stiff automata without cycles", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const { automaton } = randomAutomaton(random, { rate: () => 10 ** (3 - 12 * random.next() ** 2) });
    const observer = classObserver(
      Int32Array.from({ length: automaton.size }, () => random.below(4)),
      4,
    );
    const chain = new JumpChain(automaton);
    const collocation = new Collocation(automaton, observer, chain.startAt(0), context);
    const uniformization = new Uniformization(chain, observer, chain.startAt(0));
    for (const time of [5000, 400, 1234].map((jumps) => jumps / chain.rate)) {
      const expected = uniformization.at(time, context);
      for (const [i, sum] of collocation.at(time, context).entries()) expectRelative(sum, expected[i], 1e-8);
    }
  }
});

test("squaring agrees with uniformization on chains with cycles", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const { automaton, classOf } = randomAutomaton(random, { rate: () => 10 ** (2 - 8 * random.next()), cycles: true });
    const chain = new JumpChain(automaton);
    const [expected, actual] = [Uniformization, Squaring].map((Method) =>
      new Method(chain, classObserver(classOf, 2), chain.startAt(0)).at(3000.7 / chain.rate, context),
    );
    for (const side of [0, 1]) expectRelative(actual[side], expected[side], 1e-9);
  }
});

test("a large chain with cycles settles into a decay that agrees with squaring, at any time", () => {
  const size = 60;
  const rows = Array.from({ length: size }, (_, state) => [
    TIMED,
    [state + 1, 1],
    [Math.max(0, state - 1), 1],
    [0, 0.5],
  ]);
  const automaton = automatonOf([...rows, [TIMED]]);
  const observer = classObserver(Uint8Array.from([...rows.map((_, state) => state % 2), 2]), 3);
  const chain = new JumpChain(automaton);
  const [transient, squaring] = [new Transient(automaton, observer), new Squaring(chain, observer, chain.startAt(0))];
  for (const time of [1e9, 300, 2000, 1e18, 1e20]) {
    const expected = squaring.at(time, context);
    for (const [i, sum] of transient.at(time, context).entries()) expectRelative(sum, expected[i], 1e-9);
  }
});

test("a pair with fast repair fails at the rate of the closed form, over any span", () => {
  const [lambda, mu] = [1e-6, 1e6];
  const automaton = automatonOf([[TIMED, [1, 2 * lambda]], [TIMED, [0, mu], [2, lambda]], [TIMED]]);
  const goal = Uint8Array.of(0, 0, 1);
  const mean = (3 * lambda + mu) / (2 * lambda ** 2);
  expectRelative(expectedPayoff(automaton, timeUntil(goal), context).min, mean, 1e-9);
  const transient = new Transient(automaton, classObserver(goal, 2));
  for (const time of [1e6, mean]) expectRelative(transient.at(time, context)[1], -Math.expm1(-time / mean), 1e-8);
});

test("the best choice depends on the time that is left", () => {
  // After a delay at rate 1: a coin that wins at once with 1/2, or a sure win at rate 1. The first is best within ln 2.
  const rows = [
    [TIMED, [1, 1]],
    [CHOICE, [2, 1], [3, 1]],
    [COIN, [4, 0.5], [5, 0.5]],
    [TIMED, [4, 1]],
    [TIMED],
    [TIMED],
  ];
  const [automaton, goal] = [automatonOf(rows), Uint8Array.of(0, 0, 0, 0, 1, 0)];
  const [time, turn] = [2, Math.LN2];
  const coin = (from, to) => (Math.exp(to - time) - Math.exp(from - time)) / 2;
  const sure = (from, to) => 2 * coin(from, to) - (to - from) * Math.exp(-time);
  expectRelative(bestAtTimes(automaton, goal, [time], "max", context)[0], coin(0, turn) + sure(turn, time), 5e-7);
  expectRelative(bestAtTimes(automaton, goal, [time], "min", context)[0], sure(0, turn) + coin(turn, time), 5e-7);
  expectRelative(bestAtTimes(automaton, goal, [1e-9], "min", context)[0], 0.5e-18, 5e-7);
});

test("lumping keeps the classes over time, and merges states", () => {
  let merged = 0;
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const full = randomAutomaton(random, { rate: () => random.pick([1, 2]) });
    const [expected, actual] = [full, lump(full, context)].map(({ automaton, classOf }) => {
      return { size: automaton.size, sums: new Transient(automaton, classObserver(classOf, 2)).at(1.5, context) };
    });
    merged += expected.size - actual.size;
    for (const side of [0, 1]) expectRelative(actual.sums[side], expected.sums[side], 1e-11);
  }
  expect(merged).toBeGreaterThan(0);
});

test("lumping removes a choice between equal futures", () => {
  const rows = [[CHOICE, [1, 1], [2, 1]], [TIMED, [3, 0.1], [3, 0.2]], [TIMED, [3, 0.3]], [TIMED]];
  expect(
    hasChoices(lump({ automaton: automatonOf(rows), classOf: Int32Array.of(0, 0, 0, 1) }, context).automaton),
  ).toBe(false);
});

test("integration finds a mean that lies in a rare, long life", () => {
  const at = (times) => times.map((time) => (1 - 1e-15) * Math.exp(-1e3 * time) + 1e-15 * Math.exp(-1e-12 * time));
  const { mean, variance } = integrateSurvival({ at, shortest: 1e-3, longest: 1e12 }, context);
  expectRelative(mean, 2e-3, 1e-9);
  expectRelative(variance, 2e9, 1e-9);
});
