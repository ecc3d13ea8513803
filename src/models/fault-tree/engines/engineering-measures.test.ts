import { expect, test } from "vitest";
import { analyzeFaultTree } from "../library.ts";

const values = (text, measure, time, more = {}) =>
  analyzeFaultTree(text, { measures: [measure], times: time === undefined ? [] : [time], ...more }).results.map(
    ({ value }) => value as number,
  );
const expectNear = (got, wanted) => expect(Math.abs(got - wanted)).toBeLessThanOrEqual(1e-6 * Math.abs(wanted));

const COLD = (rate) => `toplevel T; T csp A B; A lambda=${rate}; B lambda=${rate} dorm=0;`;

test.each([
  [1, 0],
  [1, 1e-6],
  [1, 2],
  [1, 60],
  [1e-9, 10],
  [1e-4, 8760],
])("a cold spare of rate %d has its density and hazard at %d", (rate, time) => {
  for (const semantics of ["storm", "coral"]) {
    expectNear(values(COLD(rate), "density", time, { semantics })[0], rate * rate * time * Math.exp(-rate * time));
    expectNear(values(COLD(rate), "hazard", time, { semantics })[0], (rate * rate * time) / (1 + rate * time));
  }
});

test.each([
  ["toplevel T; T pand A B; A lambda=1; B lambda=2;", 3, (1 - Math.exp(-3)) * 2 * Math.exp(-6)],
  ["toplevel T; T por A B; A lambda=3; B lambda=2;", 0, 3],
  ["toplevel T; T or A B; A lambda=1e-12; B prob=0.5;", 1, 0.5e-12],
  ["toplevel A; A lambda=2 repair=5;", 1, 2 * Math.exp(-2)],
  ["toplevel A; A lambda=2 phases=2;", 0, 0],
  ["toplevel T; T not A; A lambda=2;", 1, -2 * Math.exp(-2)],
])("the density of %s", (text, time, wanted) => expectNear(values(text, "density", time)[0], wanted));

test("improvement is negative where a failure protects, and keeps its digits near 1", () => {
  const [, guard] = values("toplevel T; T por A B; A lambda=1; B lambda=2;", "improvement", 1);
  expectNear(guard, (1 - Math.exp(-3)) / 3 - (1 - Math.exp(-1)));
  expectNear(
    values("toplevel T; T or S C; S csp A B; A lambda=1; B lambda=1 dorm=0; C lambda=1;", "improvement", 40)[2],
    41 * (Math.exp(-40) - Math.exp(-80)),
  );
});

test("improvement and fussell-vesely-cuts agree with the truth tables of random trees", () => {
  let seed = 7;
  const random = (below) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  for (let round = 0; round < 80; round++) {
    const chances = Array.from({ length: 7 }, () => (1 + random(9)) / 10);
    const gates = Array.from({ length: 5 }, (_, g) => {
      const inputs = [...new Set(Array.from({ length: 3 }, (_, i) => (i === 0 && g > 0 ? 6 + g : random(7 + g))))];
      return { inputs, quorum: 1 + random(inputs.length) };
    });
    const text = [
      "toplevel N11;",
      ...chances.map((chance, i) => `N${i} prob=${chance};`),
      ...gates.map(
        ({ inputs, quorum }, g) => `N${7 + g} vot${quorum} ${inputs.map((input) => `N${input}`).join(" ")};`,
      ),
    ].join("\n");
    const fails = (state, node = 11) =>
      node < 7
        ? (state >> node) & 1
        : gates[node - 7].inputs.filter((input) => fails(state, input)).length >= gates[node - 7].quorum;
    const states = Array.from({ length: 128 }, (_, state) => state);
    const chanceOf = (holds) =>
      states
        .filter(holds)
        .reduce(
          (sum, state) => sum + chances.reduce((product, p, i) => product * ((state >> i) & 1 ? p : 1 - p), 1),
          0,
        );
    const cuts = states.filter(
      (state) => fails(state) && chances.every((_, i) => !((state >> i) & 1) || !fails(state ^ (1 << i))),
    );
    const total = chanceOf((state) => fails(state));
    const [shares, gains] = ["fussell-vesely-cuts", "improvement"].map((measure) => values(text, measure, undefined));
    for (const i of chances.keys()) {
      expect(shares[i], text).toBeCloseTo(
        chanceOf((state) => cuts.some((cut) => (cut >> i) & 1 && (cut & state) === cut)) / total,
        10,
      );
      expect(gains[i], text).toBeCloseTo(total - chanceOf((state) => fails(state & ~(1 << i))), 10);
    }
  }
});

test("fussell-vesely-cuts takes a negated switch, and refuses any other negation and dynamic gates", () => {
  const tree = (gate) => `toplevel T; T or A G; G and N B; ${gate}; H house=false; A prob=0.1; B prob=0.2;`;
  expectNear(values(tree("N not H"), "fussell-vesely-cuts", undefined)[1], 0.2 / 0.28);
  for (const gate of ["N not A", "N pand A B"])
    expect(() => values(tree(gate), "fussell-vesely-cuts", 1)).toThrow(/static/);
});

test("a negation in a dynamic tree is refused", () => {
  expect(() => values("toplevel T; T pand N B; N not A; A lambda=1; B lambda=1;", "unreliability", 1)).toThrow(
    /"N" needs a static tree/,
  );
});

test("what depends on a choice is refused", () => {
  const race = "toplevel T; T pand A B; D fdep P A B; P lambda=1; A lambda=1; B lambda=1;";
  for (const measure of ["improvement", "density"]) expect(() => values(race, measure, 1)).toThrow(/nondeterministic/);
});
