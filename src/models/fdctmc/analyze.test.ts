import { describe, expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { runCount } from "../../core/testing/fuzzing.ts";
import { readModel } from "./compile/compile.ts";
import { analyzeFdctmc } from "./library.ts";
import { resolveDelays, resolveTarget } from "./resolve-query.ts";
import { Simulator } from "./states/timed-run.ts";
import { automaton, randomModel } from "./testing/models.ts";

const values = (text, query = {}) => analyzeFdctmc(text, query).results.map(({ value }) => value);
const transient = (text, event, times) => values(text, { measures: ["transient"], event, times });
const queue = (size, load) =>
  automaton(size, `fdelay d = 1; [] s<${size} -> ${load} : (s'=s+1); [] s>0 --d-> (s'=s-1);`, "true : s;");

describe("expected cost", () => {
  test("a clock runs on through exponential moves and self-loops, whose impulses count", () => {
    const body = "fdelay t = 2; [tick] s<2 -> 3 : true; [] s=0 -> 1 : (s'=1); [] s<2 --t-> (s'=2);";
    expect(values(automaton(2, body, "true : 1; [tick] true : 10;"))[0]).toBeCloseTo(2 + 60, 10);
  });

  test("a success that is 1e-40 rare keeps its digits", () => {
    const body = "fdelay t = 1e-10; [] s<4 -> 1 : (s'=s+1); [] s<4 --t-> (s'=0);";
    expect(values(automaton(4, body))[0] / 24e30).toBeCloseTo(1, 8);
  });

  test("a cost beyond doubles is refused, and is not called infinite", () => {
    const body = "fdelay t = 1e-10; [] s<40 -> 1 : (s'=s+1); [] s<40 --t-> (s'=0);";
    expect(() => values(automaton(40, body))).toThrow(/precision limit/);
  });

  test("rates from 1e-12 to 1e6 work together", () => {
    const body = "fdelay t = 1e12; [] s<2 -> 1e6 : (s'=1-s) + 1e-12 : (s'=2); [] s<2 --t-> (s'=2);";
    expect(values(automaton(2, body))[0] / (1e12 * (1 - Math.exp(-1)))).toBeCloseTo(1, 9);
  });

  test("it is infinite where the target can be missed, however rarely, and 0 in a target", () => {
    const text = automaton(2, "fdelay t = 1000; [] s=0 -> 5 : (s'=2); [] s=0 --t-> (s'=1);");
    expect(values(text)).toEqual([Infinity]);
    expect(values(text, { delays: { t: Infinity } })).toEqual([0.2]);
    expect(values(text, { target: "s=0" })).toEqual([0]);
  });
});

describe("long run", () => {
  test("a long M/D/1 queue has the length of Pollaczek and Khinchine", () => {
    expect(values(queue(150, 0.8), { measures: ["long-run-cost"] })[0]).toBeCloseTo(0.8 + 0.64 / 0.4, 9);
  });

  test("an overloaded queue loses what it cannot serve", () => {
    expect(values(queue(400, 10), { measures: ["steady-state"], event: "target" })[0]).toBeCloseTo(0.9, 10);
  });
});

describe("transient", () => {
  test("an event due exactly then has fired, whatever the rounding of the sum", () => {
    const text = automaton(2, "fdelay a = 0.1, b = 0.2; [] s=0 --a-> (s'=1); [] s=1 --b-> (s'=0);");
    expect(transient(text, "s=0", [0.3, 0, 0.1, 0.2999999, 300, 299.9999])).toEqual([1, 1, 0, 0, 1, 0]);
  });

  test("a fixed repair gives the sum over the number of repairs", () => {
    const text = automaton(1, "fdelay d = 0.7; [] s=0 -> 2 : (s'=1); [] s=1 --d-> (s'=0);");
    const times = [0.5, 0.7, 1.9, 12.345];
    const up = (time) => {
      let [sum, factorial] = [0, 1];
      for (let n = 0; n * 0.7 <= time; factorial *= ++n) {
        sum += ((2 * (time - n * 0.7)) ** n / factorial) * Math.exp(-2 * (time - n * 0.7));
      }
      return sum;
    };
    expect(transient(text, "s=0", times)).toEqual(times.map((time) => expect.closeTo(up(time), 9)));
  });

  test.each([1, 1e9])("without a clock, a switch of rate %d leaves the decay of its two states alone", (rate) => {
    const text = automaton(2, `[] s<2 -> ${rate} : (s'=1-s) + 0.5 : (s'=2);`);
    expect(transient(text, "s<2", [0, 3])).toEqual([1, expect.closeTo(Math.exp(-1.5), 11)]);
  });

  test("it tends to the steady state", () => {
    for (const text of [queue(5, 0.8), queue(3, 40)]) {
      const [limit] = values(text, { measures: ["steady-state"], event: "target" });
      const late = Array.from({ length: 400 }, (_, i) => 150 + (i + 0.5) / 400);
      expect(transient(text, "target", late).reduce((a, b) => a + b) / 400).toBeCloseTo(limit, 4);
    }
  });

  test("too many ringings are refused at once", () => {
    expect(() => transient(automaton(1, "fdelay t = 1e-9; [] true --t-> (s'=1-s);"), "s=0", [1])).toThrow(/step limit/);
  });
});

describe("on random models, simulation agrees with", () => {
  const RUNS = 1200;

  function expectMean(exact, sample) {
    const samples = Array.from({ length: RUNS }, sample);
    const mean = samples.reduce((a, b) => a + b) / RUNS;
    const variance = samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (RUNS - 1);
    expect(Math.abs(mean - exact)).toBeLessThan(5 * Math.sqrt(variance / RUNS) + 4 / RUNS);
  }

  function forRandomModels(stopsAtTarget, check) {
    for (let seed = 0; seed < runCount(6); seed++) {
      const random = new Random(seed);
      const text = randomModel(random, false);
      const model = readModel(text);
      const target = stopsAtTarget ? resolveTarget(model, undefined) : undefined;
      const simulator = new Simulator(model, { delays: resolveDelays(model), rewards: model.rewards[0], target });
      check(text, (until = Infinity) => {
        let moment = simulator.start();
        for (let next = moment; next && next.time <= until; next = simulator.randomStep(next, random)) moment = next;
        return moment;
      });
    }
  }

  test("the expected cost", () => {
    forRandomModels(true, (text, run) => expectMean(values(text)[0], () => run().cost));
  });

  test("the transient probability", () => {
    forRandomModels(false, (text, run) =>
      expectMean(transient(text, "s<3", [4.321])[0], () => Number(run(4.321).values[0] < 3)),
    );
  });
});
