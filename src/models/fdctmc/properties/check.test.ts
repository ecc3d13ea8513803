import { describe, expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { analyzeFdctmc, checkMarkov } from "../library.ts";
import { exampleTexts } from "../testing/examples.ts";
import { randomModel } from "../testing/models.ts";

const values = (text, properties, options = {}) =>
  checkMarkov(text, { properties, ...options }).results.map(({ value }) => value);
const near = (value, expected, what = "", relative = 1e-6) =>
  expect(Math.abs(value - expected), `${what}: ${value} for ${expected}`).toBeLessThanOrEqual(
    relative * expected + 1e-13,
  );

const SIZE = 6;
const ALL = [...Array(SIZE).keys()];

/** Every state is reached. The last may be a deadlock, and any may have a self-loop. */
function randomChain(random, type) {
  const rows = ALL.map((s) => {
    const row = ALL.map((t) => (t === s + 1 || random.chance(0.25) ? 1 + random.below(9) : 0));
    const total = type === "dtmc" ? row.reduce((a, b) => a + b) || 1 : 4;
    return row.map((weight) => weight / total);
  });
  const [a, b] = [0.8, 0.3].map((share) => ALL.map(() => +random.chance(share)));
  const set = (marks) => ["false", ...ALL.filter((s) => marks[s]).map((s) => `s=${s}`)].join("|");
  const branches = (row) =>
    ALL.filter((t) => row[t])
      .map((t) => `${row[t]}:(s'=${t})`)
      .join("+");
  const commands = rows.map((row, s) => (branches(row) ? `[go] s=${s} -> ${branches(row)};` : ""));
  const text = `${type} label "a" = ${set(a)}; label "b" = ${set(b)}; module m s : [0..${SIZE - 1}];
    ${commands.join("\n")} endmodule rewards true : s; [go] true : 2; endrewards`;
  return { text, rows, a, b };
}

const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, p, t) => sum + p * vector[t], 0));
const times = (left, right) => left.map((row) => ALL.map((t) => row.reduce((sum, p, k) => sum + p * right[k][t], 0)));
const IDENTITY = ALL.map((s) => ALL.map((t) => +(s === t)));

/** The transition matrix over a time, with some states stopped: by Taylor's series and squaring, or step by step. */
function dense(type, rows, isStopped, time) {
  const generator = rows.map((row, s) =>
    row.map((rate, t) => (isStopped(s) ? 0 : s === t ? rate - row.reduce((x, y) => x + y) : rate)),
  );
  const plus = (matrix, factor) => matrix.map((row, s) => row.map((p, t) => IDENTITY[s][t] + factor * p));
  let matrix = IDENTITY;
  if (type === "dtmc" && time < Infinity) {
    for (let step = 0; step < time; step++) matrix = times(matrix, plus(generator, 1));
    return matrix;
  }
  const [step, doublings] = time < Infinity ? [time / 1024, 10] : [0.01, 40];
  for (let k = 12; k > 0; k--) matrix = plus(times(generator, matrix), step / k);
  for (let i = 0; i < doublings; i++) {
    matrix = times(matrix, matrix).map((row) => row.map((p) => p / row.reduce((x, y) => x + y)));
  }
  return matrix;
}

function denseValues(type, { rows, a, b }) {
  const over = (time, vector, isStopped = (_s) => false) => apply(dense(type, rows, isStopped, time), vector);
  const until = (time) => over(time, b, (s) => b[s] || !a[s]);
  const inA = (vector) => vector.map((value, s) => a[s] * value);
  const totals = rows.map((row) => row.reduce((x, y) => x + y));
  const costs = ALL.map((s) => s + 2 * totals[s]);
  const late = type === "dtmc" ? over(1, inA(over(1, until(1))), (s) => !a[s]) : over(2, inA(until(1)), (s) => !a[s]);
  // Milne's rule on 32 panels, or the sum of three steps.
  const nodes =
    type === "dtmc"
      ? [0, 1, 2].map((k) => [k, 1])
      : Array.from({ length: 129 }, (_, i) => [(3 * i) / 128, ((i % 128 ? [14, 32, 12, 32][i % 4] : 7) * 3) / 2880]);
  const terms = nodes.map(([time, weight]) => over(time, costs).map((value) => weight * value));
  return {
    'P=? [ X "b" ]': ALL.map((s) => (totals[s] ? apply(rows, b)[s] / totals[s] : b[s])),
    'P=? [ "a" U<=3 "b" ]': until(3),
    'P=? [ "a" U "b" ]': until(Infinity),
    'P=? [ "a" U[2,3] "b" ]': late,
    'P=? [ G<=2 "a" ]': over(2, a, (s) => !a[s]),
    'P=? [ "a" W "b" ]': over(
      Infinity,
      ALL.map((s) => a[s] | b[s]),
      (s) => b[s] || !a[s],
    ),
    'P=? [ F=2 "b" ]': over(2, b),
    "R=? [ I=2 ]": over(2, ALL),
    "R=? [ C<=3 ]": ALL.map((s) => terms.reduce((sum, term) => sum + term[s], 0)),
    'S=? [ "b" ]': over(Infinity, b),
    "R=? [ S ]": over(Infinity, costs),
  };
}

describe.each(["ctmc", "dtmc"])("on a random %s", (type) => {
  test("every state has the value that dense matrices give", () => {
    for (let seed = 0; seed < runCount(12); seed++) {
      const chain = randomChain(new Random(seed), type);
      for (const [property, expected] of Object.entries(denseValues(type, chain))) {
        const [first, ...all] = values(chain.text, [property, ...ALL.map((s) => `filter(state, ${property}, s=${s})`)]);
        near(first, expected[0], `${seed} ${property}`);
        for (const s of ALL) near(all[s], expected[s], `${seed} ${property} in ${s}`);
      }
    }
  });

  test("simulation agrees", () => {
    const paths = ['X "b"', '"a" U<3 "b"', '"a" U[2,3] "b"', 'G[1,2] "a"', '"a" W<=2 "b"', 'F=2 "b"'];
    for (let seed = 0; seed < runCount(6); seed++) {
      const { text } = randomChain(new Random(seed), type);
      agreesWithSimulation(text, [...paths.map((path) => `P=? [ ${path} ]`), "R=? [ C<=3 ]", "R=? [ I=2 ]"]);
    }
  });
});

function agreesWithSimulation(text, properties) {
  const exact = values(text, properties);
  const { results } = checkMarkov(text, { properties, engine: "simulation", runs: 2000, seed: 1 });
  for (const [i, { value, interval, property }] of results.entries()) {
    // The whole width is four standard errors.
    expect(Math.abs(value - exact[i]), property).toBeLessThanOrEqual(1.2 * (interval[1] - interval[0]) + 1e-9);
  }
}

test("with clocks, simulation agrees", () => {
  const untimed = ["P=? [ s!=5 U s=9 ]", "R=? [ F s=9 ]"];
  for (let seed = 0; seed < runCount(3); seed++) {
    const text = randomModel(new Random(seed), false);
    agreesWithSimulation(text, [...untimed, "P=? [ G<=2 s!=9 ]", "P=? [ F=2 s<4 ]", "R=? [ C<=3 ]", "R=? [ I=2 ]"]);
    const laws = ["uniform(0.2, 1)", "erlang(5, 4)", "weibull(1, 0.7)"];
    const events = `event a = ${laws[seed % 3]}; event b = ${laws[(seed + 1) % 3]};`;
    agreesWithSimulation(text.replace(/fdelay.*/, events), untimed);
  }
});

test.each([
  ["uniform(1, 3)", 2, (Math.exp(-2) - Math.exp(-6)) / 4],
  ["uniform(0, 1e-3)", 2, -Math.expm1(-2e-3) / 2e-3],
  ["uniform(0, 2)", 1e7, 0.5e-7],
  ["erlang(3, 40)", 2, 0.6 ** 40],
  ["erlang(1e6, 1000000)", 2, (1e6 / (1e6 + 2)) ** 1e6],
  ["weibull(4, 1)", 2, 1 / 9],
  ["weibull(4, 1)", 1e6, 1 / (1 + 4e6)],
])("a delay of %s beats the rate %d as its Laplace transform says", (law, rate, chance) => {
  const text = `gsmp module m event e = ${law}; s : [0..2]; [] s=0 --e-> (s'=1); [] s=0 -> ${rate} : (s'=2); endmodule`;
  const [wins, time] = values(text, ["P=? [ F s=1 ]", "R=? [ F s>0 ]"]);
  near(wins / chance, 1, law, 1e-7);
  near((time * rate) / (1 - chance), 1, law, 1e-7);
});

test.each([0.5, 0.2, 0.1])("a Weibull delay of shape %d has its mean, in a region that never rests", (shape) => {
  const text = `gsmp module m event e = weibull(1, ${shape}); s : [0..2];
    [] s<2 --e-> (s'=2); [] s<2 -> 1 : (s'=1-s); endmodule`;
  near(values(text, ["R=? [ F s=2 ]"])[0], { 0.5: 2, 0.2: 120, 0.1: 3628800 }[shape]);
});

const LETTERS = "ctmc const double T = 1; module m F : [0..1]; U : [0..1]; P : [0..1]; [] F=0 -> 2 : (F'=1); endmodule";

test.each([
  ["P=? [ F F=1 ]", 1],
  ["P=? [ F=0 U F=1 ]", 1],
  ["P=? [ F<1 U<=T (F=1) ]", 1 - Math.exp(-2)],
  ["P=? [ F<=T U=0 & F>0 ]", 1 - Math.exp(-2)],
  ["P=? [ P<1 U[T,2*T] F=0 ]", Math.exp(-2)],
  ["P=? [ F -F<0 ]", 1],
  ["P=? [ F=1 U>0 F=0 ]", 0],
  ["P=? [ G<=20 F=0 ] * 1e17", 1e17 * Math.exp(-40)],
])("%s is read as meant, though letters are variables", (property, expected) => {
  near(values(LETTERS, [property])[0], expected);
});

test.each([
  ["Pmax=? [ F F=1 ]", /Pmax is not supported/, 1],
  ['R{"a"}min=? [ S ]', /Rmin is not supported/, 1],
  ["E [ F F=1 ]", /E is not supported/, 1],
  ["P=? [ F=0 R F=1 ]", /release is not supported/, 11],
  ["filter(argmax, F)", /argmax is not supported/, 8],
  ["P=? [ G (F=0 U F=1) ]", /nested temporal/, 14],
  ["P=? [ X X F=1 ]", /nested temporal/, 9],
  ["P>1.5 [ F F=1 ]", /invalid bound/, 3],
  ["P=? [ F<0 F=1 ]", /invalid bound/, 8],
  ["P=? [ F<=-1 F=1 ]", /invalid bound/, 8],
  ["P=? [ F<=U F=1 ]", /must not depend on a variable/, 10],
  ["filter(count, true, U=1)", /filter matches 0 states/, 21],
  ['"a": !"a"', /cyclic definition of a/, 1],
  ["R{2}=? [ S ]", /unknown reward structure 2/, 3],
  ["P=? [ F mod(1, U)=0 ]", /mod divides by zero/, 9],
])("%s is refused at its place", (property, message, column) => {
  const fault = { message: expect.stringMatching(message), column, origin: { name: "--property", text: property } };
  expect(() => values(LETTERS, [property])).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining(fault)] }),
  );
});

test("a threshold that is too close to call gets a warning, unless the graph decides", () => {
  const warnings = (property) => checkMarkov(LETTERS, { properties: [property] }).warnings.length;
  expect(["R<0.5 [ F F=1 ]", "P>=1 [ F<=30 F=1 ]", "P>=1 [ F F=1 ]", "R<0.6 [ F F=1 ]"].map(warnings)).toEqual([
    1, 1, 0, 0,
  ]);
});

test("a dtmc takes a billion steps, and analyze ranges over its initial states", () => {
  const text = "dtmc init s<2 endinit module m s : [0..2]; [] s=0 -> 1e-9 : (s'=2) + 1-1e-9 : true; endmodule";
  const [{ value, min, max }] = checkMarkov(text, { properties: ["P=? [ F<=1000000000 s=2 ]"] }).results;
  expect([value, min]).toEqual([undefined, 0]);
  near(max, 1 - Math.exp(-1));
  near(analyzeFdctmc(text, { measures: ["transient"], event: "s=2", times: [2] }).results[0].max, 2e-9);
});

test("a large chain, which is compiled, thinned and iterated, has the numbers of its independent parts", () => {
  const copies = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((i) => `module m${i} = m [x=x${i}] endmodule`);
  const text = `ctmc module m x : [0..1]; [] x=0 -> 0.1 : (x'=1); [] x=1 -> 2 : (x'=0); endmodule ${copies.join("\n")}
    rewards x=1 : 1; endrewards`;
  const [share, rate] = [0.1 / 2.1, 2.1];
  const properties = ["S=? [ x+x1+x2=3 ]", "R=? [ I=1 ]", "R=? [ C<=1000 ]", "R=? [ C<=0.5 ]", "P=? [ x=0 U x1=1 ]"];
  const until = (time) => share * (time + Math.expm1(-rate * time) / rate);
  const expected = [share ** 3, -share * Math.expm1(-rate), until(1000), until(0.5), 0.5];
  for (const [i, value] of values(text, properties).entries()) near(value, expected[i], properties[i]);
});

test("the examples' own properties have their closed forms", () => {
  const [availability, mttf] = values(exampleTexts().get("repairable-pair.sm"), []);
  const [fail, repair, uncovered] = [1e-3, 1 / 8, 0.02];
  const up = 1 + (2 * fail) / repair;
  near(1 - availability, 1 - up / (up + fail * uncovered + 2 * (fail / repair) ** 2));
  near(mttf, (repair + fail + 2 * fail * (1 - uncovered)) / (2 * fail * (fail + uncovered * repair)));
  near(values(exampleTexts().get("queue.sm"), [])[1], (0.25 * 0.75 ** 5) / (1 - 0.75 ** 6));
  near(values(exampleTexts().get("age-replacement.sm"), [])[1], 1 - 5 * Math.exp(-2));
});
