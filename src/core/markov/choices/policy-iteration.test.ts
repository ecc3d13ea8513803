import { expect, test } from "vitest";
import { Random } from "../../numeric/random.ts";
import { createContext } from "../../runtime/context.ts";
import { runCount } from "../../testing/fuzzing.ts";
import { AutomatonBuilder, CHOICE, COIN, TIMED } from "../model/automaton.ts";
import { classObserver } from "../transient/observer.ts";
import { Transient } from "../transient/transient.ts";
import { expectedPayoff, expectedPayoffs, timeUntil } from "./expectation.ts";
import { bestAtTimes } from "./timed-choices.ts";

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

/** Timed states, `ends` of them absorbing, and then instant ones, each of which leads to earlier states. */
function randomRows(random, ends) {
  const timed = 3 + random.below(4);
  const size = timed + 2 + random.below(4);
  const rate = () => random.pick([1, 1, 2, 10 ** (4 * random.next() - 2)]);
  return Array.from({ length: size }, (_, state) => {
    const earlier = () => random.below(state);
    const other = () => (state + 1 + random.below(size - 1)) % size;
    if (state >= timed && random.chance(0.2)) return [COIN, [earlier(), 0.25], [earlier(), 0.75]];
    if (state >= timed) return [CHOICE, ...Array.from({ length: 2 + random.below(2) }, () => [earlier(), 1])];
    if (state >= timed - ends) return [TIMED];
    const edges = Array.from({ length: random.below(3) }, () => [other(), rate()]);
    return [TIMED, [timed + random.below(size - timed), rate()], ...edges];
  });
}

/** One CTMC for each way to fix the choices. The instant states are stepped over, and left without edges. */
function chainsOf(rows) {
  const policies = rows.reduce(
    (starts, [kind, ...edges]) =>
      starts.flatMap((start) =>
        (kind === CHOICE ? edges.map((edge) => [edge]) : [edges]).map((row) => [...start, row]),
      ),
    [[]],
  );
  return policies.map((edgesOf) => {
    const landings = ([target, weight]) =>
      rows[target][0] === TIMED
        ? [[target, weight]]
        : edgesOf[target].flatMap(([next, chance]) => landings([next, weight * chance]));
    return automatonOf(
      rows.map(([kind], state) => [TIMED, ...(kind === TIMED ? edgesOf[state].flatMap(landings) : [])]),
    );
  });
}

function unlessRefused(solve) {
  try {
    return solve();
  } catch (error) {
    if (error.code === "nondeterministic") return undefined;
    throw error;
  }
}

function expectClose(actual, expected, note) {
  if (!Number.isFinite(expected)) expect(actual, note).toBe(expected);
  else expect(Math.abs(actual - expected), note).toBeLessThanOrEqual(1e-8 * Math.abs(expected) + 1e-13);
}

// The last number bounds the share of refusals. Nearly half of these models let a policy stay away from the ends.
test.each([
  ["the long-run share", 0, (marks) => ({ final: (state) => marks[state] }), 0.08],
  ["a signed long-run average", 0, (marks) => ({ final: (state) => marks[state] - 0.3 }), 0.08],
  ["the time until a goal", 1, (_, ends) => timeUntil(ends), 0.01],
  ["the time until one of two ends", 2, (marks, ends) => timeUntil(ends.map((end, i) => end & marks[i])), 0.01],
  ["the chance of an end", 2, (marks, ends) => ({ final: (state) => ends[state] & marks[state] }), 0.55],
  ["a signed total", 2, (marks) => ({ final: (state) => -3 * marks[state], rate: (state) => state }), 0.55],
])("%s has the extremes of all policies", (_, ends, payoffOf, mayRefuse) => {
  const runs = runCount(150);
  let [refused, ranges] = [0, 0];
  for (let seed = 0; seed < runs; seed++) {
    const random = new Random(seed);
    const rows = randomRows(random, ends);
    const marks = rows.map(() => random.below(2));
    const payoff = payoffOf(
      marks,
      Uint8Array.from(rows, (row) => +(row.length === 1)),
    );
    const values = chainsOf(rows).map((chain) => expectedPayoff(chain, payoff, context).min);
    const found = unlessRefused(() => expectedPayoff(automatonOf(rows), payoff, context));
    if (!found) {
      refused++;
      continue;
    }
    expectClose(found.min, Math.min(...values), `min, seed ${seed}`);
    expectClose(found.max, Math.max(...values), `max, seed ${seed}`);
    if (found.max > found.min + 1e-6) ranges++;
  }
  expect(refused).toBeLessThanOrEqual(mayRefuse * runs);
  expect(ranges).toBeGreaterThan(0.1 * runs);
});

/** After a fault, one of two crews repairs. A second fault meanwhile leads to the last state. */
const crews = (fault, slow, fast, ...onward) => [
  [TIMED, [1, fault]],
  [CHOICE, [2, 1], [3, 1]],
  [TIMED, [0, slow], [4, fault]],
  [TIMED, [0, fast], [4, fault]],
  [TIMED, ...onward],
];
const DOWN = Uint8Array.of(0, 0, 0, 0, 1);

test.each([
  [1e-2, 1, 2],
  [1e-20, 1, 2],
  [1e-20, 2, 1],
  [1e-20, 3, 3],
])("faults at the rate %d, repaired at %d or %d, give the closed forms", (fault, one, other) => {
  const [slow, fast] = [Math.min(one, other), Math.max(one, other)];
  const mttf = (repair) => (2 * fault + repair) / fault ** 2;
  const time = expectedPayoff(automatonOf(crews(fault, one, other)), timeUntil(DOWN), context);
  expectClose(time.min / mttf(slow), 1);
  expectClose(time.max / mttf(fast), 1);
  const share = expectedPayoff(automatonOf(crews(fault, one, other, [0, 1])), { final: (s) => DOWN[s] }, context);
  expectClose(share.min * (1 + mttf(fast)), 1);
  expectClose(share.max * (1 + mttf(slow)), 1);
});

test.each([1e-3, 1e-14, 1e-30])("a choice that gains %d on each lap is not taken for a tie", (rate) => {
  const automaton = automatonOf([[CHOICE, [2, 1], [1, 1]], [TIMED, [0, 1], [3, rate]], [TIMED], [TIMED]]);
  const solve = (policy) => expectedPayoffs(automaton, { final: (state) => state }, policy, context)[0];
  expectClose(solve("max"), 3);
  // Seen from the exit, a lap that is worse by less than rounding cannot be proved to be so.
  if (rate > 1e-9) expectClose(solve("min"), 2);
  else expect(() => solve("min")).toThrow(/nondeterministic.*too close together/);
});

test("coins and uniform choices on a cycle take no time", () => {
  for (let seed = 0; seed < runCount(40); seed++) {
    const random = new Random(seed);
    const rows = randomRows(random, seed % 2);
    const asCoins = rows.map(([kind, ...edges]) =>
      kind === CHOICE ? [COIN, ...edges.map(([target]) => [target, 1 / edges.length])] : [kind, ...edges],
    );
    const [automaton, [chain]] = [automatonOf(rows), chainsOf(asCoins)];
    const marks = Uint8Array.from(rows, () => random.below(2));
    const payoff = { final: (state) => marks[state], rate: () => 1 };
    expectClose(expectedPayoffs(automaton, payoff, "uniform", context)[0], expectedPayoff(chain, payoff, context).min);
    for (const time of [1, 1000]) {
      const [found, plain] = [automaton, chain].map((one) =>
        new Transient(one, classObserver(marks, 2)).at(time, context),
      );
      expectClose(found[1], plain[1], `seed ${seed}`);
    }
  }
});

test("choices on a cycle are refused at a finite time, and not averaged", () => {
  expect(() => bestAtTimes(automatonOf(crews(1, 1, 2)), DOWN, [1], "max", context)).toThrow(/nondeterministic/);
});
