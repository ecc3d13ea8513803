import { describe, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { analyzeFaultTree as analyze, convertFaultTree } from "../../library.ts";
import { prepareTree } from "../../transform/prepare.ts";
import { analyzeTree } from "../analyze.ts";
import { runSamples, sampleInParallel } from "../parallel-sampling.ts";
import { randomDynamicTree } from "../state-space/testing/random-trees.ts";

const float = (value) => `<float value="${value}"/>`;
const tag = (name, content, attributes = "") => `<${name}${attributes}>${[content].flat().join("")}</${name}>`;
const named = (kind, name, content) => tag(kind, content, ` name="${name}"`);
const model = (...parts) => tag("opsa-mef", parts.flat());
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
const expectClose = (value, wanted, digits = 1e-9) =>
  expect(Math.abs(value - wanted)).toBeLessThanOrEqual(digits * Math.abs(wanted) + 1e-15);

/** A formula as XML, and as a function of what is true. */
function randomFormula(random, atoms, depth) {
  if (depth === 0 || random.chance(0.25)) {
    const atom = random.pick(atoms);
    return { xml: `<event name="${atom.name}"/>`, holds: atom.holds };
  }
  const [kind, count, rule, attributes] = random.pick([
    ["and", 2, (n) => n === 2],
    ["or", 3, (n) => n > 0],
    ["not", 1, (n) => n === 0],
    ["xor", 2, (n) => n === 1],
    ["iff", 2, (n) => n !== 1],
    ["nand", 2, (n) => n < 2],
    ["atleast", 3, (n) => n >= 2, ' min="2"'],
    ["cardinality", 3, (n) => n === 1 || n === 2, ' min="1" max="2"'],
  ]);
  const operands = Array.from({ length: count }, () => randomFormula(random, atoms, depth - 1));
  const xml = tag(
    kind,
    operands.map((operand) => operand.xml),
    attributes,
  );
  return { xml, holds: (world) => rule(operands.filter(({ holds }) => holds(world)).length) };
}

/** A group of three, with the probability of an event of each size by the textbook. */
function randomGroup(random) {
  const [q, a, b] = [0.3, 0.1 + 0.3 * random.next(), 0.1 + 0.3 * random.next()];
  const weighted = 1 - a - b + 2 * a + 3 * b;
  const [kind, factors, shares] = random.pick([
    ["beta-factor", [a], [1 - a, 0, a]],
    ["MGL", [a, b], [1 - a, (a * (1 - b)) / 2, a * b]],
    ["alpha-factor", [1 - a - b, a, b], [1 - a - b, a, b].map((f, k) => ((k + 1) * f) / choose(2, k) / weighted)],
    ["phi-factor", [1 - a - b, a, b], [1 - a - b, a, b]],
  ]);
  const content = [
    tag(
      "members",
      [0, 1, 2].map((i) => `<basic-event name="M${i}"/>`),
    ),
    tag("distribution", float(q)),
    tag(
      "factors",
      factors.map((factor) => tag("factor", float(factor))),
    ),
  ];
  const chances = [1, 2, 3, 4, 5, 6, 7].map((set) => q * shares[set.toString(2).replaceAll("0", "").length - 1]);
  return { xml: tag("define-CCF-group", content, ` name="G" model="${kind}"`), chances };
}

function randomRiskModel(random) {
  const group = randomGroup(random);
  // Bits 0 to 6 of a world are the group's events, for the sets 1 to 7, and bits 7 and 8 are A and B.
  const atoms = [
    ...[0, 1, 2].map((i) => ({
      name: `M${i}`,
      holds: ({ bits }) => [1, 2, 3, 4, 5, 6, 7].some((set) => (set >> i) & (bits >> (set - 1)) & 1),
    })),
    ...["A", "B"].map((name, i) => ({ name, holds: ({ bits }) => ((bits >> (7 + i)) & 1) === 1 })),
    { name: "H", holds: ({ house }) => house },
  ];
  const gates = ["G0", "G1", "G2"].map((name) => {
    const { xml, holds } = randomFormula(random, [...atoms], 2);
    atoms.push({ name, holds });
    return named("define-gate", name, xml);
  });
  const paths = [];
  function branch(level, before, wasSet) {
    const house = random.chance(0.3) ? random.chance(0.5) : undefined;
    const formula = randomFormula(random, atoms, 1);
    const conditions = [...before, (bits) => formula.holds({ bits, house: house ?? wasSet })];
    const start =
      (house === undefined ? "" : named("set-house-event", "H", `<constant value="${house}"/>`)) +
      tag("collect-formula", formula.xml);
    if (level === 3 || random.chance(0.2)) {
      const sequence = random.pick(["S0", "S1", "S2"]);
      paths.push({ sequence, conditions });
      return `${start}<sequence name="${sequence}"/>`;
    }
    const sides = ["a", "b"].map((state) =>
      tag("path", branch(level + 1, conditions, house ?? wasSet), ` state="${state}"`),
    );
    return start + tag("fork", sides, ` functional-event="F${level}"`);
  }
  const declarations = [0, 1, 2].flatMap((i) => [
    named("define-functional-event", `F${i}`, ""),
    named("define-sequence", `S${i}`, ""),
  ]);
  const text = model(
    '<define-initiating-event name="I" event-tree="T"/>',
    named("define-event-tree", "T", [...declarations, tag("initial-state", branch(0, [], false))]),
    named("define-fault-tree", "F", [...gates, group.xml, '<define-house-event name="H"/>']),
    tag("model-data", [named("define-basic-event", "A", float(0.2)), named("define-basic-event", "B", float(0.45))]),
  );
  return { text, paths, chances: [...group.chances, 0.2, 0.45] };
}

test("sequences over common causes and house events agree with brute force", () => {
  for (let seed = 0; seed < 60; seed++) {
    const { text, paths, chances } = randomRiskModel(new Random(seed));
    const expected = new Map(paths.map(({ sequence }) => [sequence, 0]));
    for (let bits = 0; bits < 512; bits++) {
      const chance = chances.reduce((product, p, bit) => product * ((bits >> bit) & 1 ? p : 1 - p), 1);
      const reached = paths.filter(({ conditions }) => conditions.every((holds) => holds(bits)));
      for (const sequence of new Set(reached.map((path) => path.sequence)))
        expected.set(sequence, expected.get(sequence) + chance);
    }
    const { results } = analyze(text);
    expect(results.map(({ sequence }) => sequence)).toEqual([...expected.keys()].sort());
    for (const { sequence, value } of results) expectClose(value, expected.get(sequence));
    const [{ sequence, value }] = results;
    expectClose(analyze(text, { measures: ["unreliability"], sequence }).results[0].value, value);
  }
});

const STATIC = `param p ~ beta(2,8);
initiator "Grid loss" T frequency=3*p;
eventtree T Power="No power" Feed;
eventtree U C;
sequence Ok T !Power consequence=none;
sequence On T Power !Feed link=U;
sequence Bad T Power Feed consequence=damage;
sequence Ok U !C;
sequence Late U C consequence=damage;
"No power" or A C;
Feed or B C;
A prob=p;
B prob=0.1;
C prob=0.01;
`;

describe("event trees in Galileo", () => {
  test("branches may be dynamic trees that share an event", () => {
    const text = `initiator I T frequency=2; eventtree T X Y; sequence Both T X Y; sequence One T X !Y; sequence None T !X;
      X or Spare S; Spare csp A B; Y or C S; A lambda=1; B lambda=1 dorm=0; C lambda=0.5; S lambda=0.1;`;
    const [spare, c, s] = [1 - 2 / Math.E, 1 - Math.exp(-0.5), 1 - Math.exp(-0.1)];
    const expected = [s + (1 - s) * spare * c, (1 - s) * (1 - spare), (1 - s) * spare * (1 - c)];
    const { results } = analyze(text, { times: [1] });
    for (const [place, { value, frequency }] of results.entries()) {
      expectClose(value, expected[place], 1e-7);
      expectClose(frequency, 2 * expected[place], 1e-7);
    }
    expect(analyze(text, { measures: ["cut-sets"], sequence: "Both" }).results[0].sets).toEqual([
      ["S"],
      ["A", "B", "C"],
    ]);
  });

  test("consequences survive conversion there and back, with their uncertainty", () => {
    const xml = convertFaultTree(STATIC, { to: "open-psa" }).text;
    const answers = [STATIC, xml, convertFaultTree(xml, { to: "galileo" }).text].map(
      (text) => analyze(text, { measures: ["consequences"], uncertainty: 50 }).results,
    );
    expectClose(answers[0][0].value, 0.6 * (0.01 + 0.99 * 0.2 * 0.1));
    expect(answers[0][0].uncertainty.deviation).toBeGreaterThan(0);
    for (const answer of answers) expect(answer).toEqual(answers[0]);
  });

  test.each([
    ["sequence Late U C", "sequence Late U !C", /overlap/],
    ["T Power Feed c", "T Power Fead c", /overlap|Fead/],
    ["Ok U !C;", "Ok U !C link=T;", /cycle/],
    ["C prob", "D prob", /"C".* not defined/],
    ["beta(2,8)", "betta(2,8)", /did you mean "beta"/],
  ])("refuses a change of %s", (from, to, message) => {
    expect(() => analyze(STATIC.replace(from, to))).toThrow(message);
  });

  test("elements may still be called like the statements", () => {
    expect(analyze("toplevel sequence; sequence or initiator; initiator lambda=0.5;").results[0].value).toBeCloseTo(2);
  });
});

test("an event tree of 2^40 paths is refused", () => {
  const levels = Array.from({ length: 40 }, (_, i) => i);
  const onward = (i) => (i < 39 ? `<branch name="B${i + 1}"/>` : '<sequence name="S"/>');
  const fork = (i) =>
    tag(
      "fork",
      ["a", "b"].map((state) => tag("path", onward(i), ` state="${state}"`)),
      ` functional-event="F${i}"`,
    );
  const parts = levels.flatMap((i) => [
    named("define-functional-event", `F${i}`, ""),
    named("define-branch", `B${i}`, fork(i)),
  ]);
  const tree = named("define-event-tree", "T", [
    ...parts,
    named("define-sequence", "S", ""),
    tag("initial-state", onward(-1)),
  ]);
  expect(() => analyze(model('<define-initiating-event name="I" event-tree="T"/>', tree))).toThrow(/size limit.*paths/);
});

describe("uncertainty", () => {
  test("each sample of a dynamic tree is the answer for its values, whether or not its chain is reused", () => {
    let compared = 0;
    for (let seed = 0; seed < 60; seed++) {
      const plain = randomDynamicTree(new Random(seed), 5).text.replace(/\/\/.*/g, "");
      const text = `param x ~ uniform(0.5,2);\n${plain.replace(/lambda=([\d.]+)/g, (all, rate, at) => (at % 3 ? `lambda=${rate}*x` : all))}`;
      const query = { measures: ["unreliability", "unavailability", "failure-probability"], times: [0.7] };
      const [{ uncertainty }] = analyze("param x ~ uniform(0.5,2); toplevel A; A prob=x/2;", {
        ...query,
        uncertainty: 2,
        keepSamples: true,
      }).results;
      const expected = analyze(text, { ...query, constants: { x: 2 * uncertainty.values[1] } }).results;
      if (expected.some(({ min, max }) => max - min > 1e-12)) continue;
      const { results } = analyze(text, { ...query, uncertainty: 2, keepSamples: true });
      for (const [place, result] of results.entries())
        expectClose(result.uncertainty.values[1], expected[place].value, 2e-5);
      compared++;
    }
    expect(compared).toBeGreaterThan(40);
  });

  test("a maintained tree is sampled too", () => {
    const text = "param x ~ uniform(1e-4,3e-4); toplevel A; A lambda=x; Test insp=100 A;";
    const [{ uncertainty }] = analyze(text, { measures: ["mean-unavailability"], uncertainty: 200 }).results;
    expectClose(uncertainty.mean, 0.01, 0.08);
  });

  test.each([
    ["uniform(1,3)", 2, Math.sqrt(1 / 3)],
    ["normal(10,2)", 10, 2],
    ["gamma(0.5,2)", 1, Math.SQRT2],
    ["beta(2,3)", 0.4, 0.2],
    ["lognormal(1,2)", 1, Math.sqrt(Math.expm1((Math.LN2 / 1.6448536) ** 2))],
  ])("%s has its mean and deviation", (law, mean, deviation) => {
    const [result] = analyze(`param x ~ ${law}; toplevel A; A prob=x/1000;`, {
      measures: ["unreliability"],
      uncertainty: 20000,
    }).results;
    expectClose(result.value, mean / 1000);
    expectClose(result.uncertainty.mean, mean / 1000, 0.04);
    expectClose(result.uncertainty.deviation, deviation / 1000, 0.05);
  });

  const SUM = "param a ~ normal(0.5,0.02); param b ~ normal(0.2,0.04); toplevel A; A prob=a+b;";

  test("the shares of a sum are those of its variances", () => {
    const { shares } = analyze(SUM, { measures: ["unreliability"], uncertainty: 10000, varianceShares: true })
      .results[0].uncertainty;
    expect(shares.map(({ parameter }) => parameter)).toEqual(["b", "a"]);
    expect(shares.map(({ share }) => share)).toEqual([expect.closeTo(0.8, 1), expect.closeTo(0.2, 1)]);
  });

  test("a lone parameter explains all, however heavy its tail", () => {
    const query = { measures: ["unreliability"], uncertainty: 2000, varianceShares: true };
    const [{ uncertainty }] = analyze("param x ~ lognormal(1e-4,10); toplevel A; A prob=x^2;", query).results;
    expect(uncertainty.shares[0].share).toBeGreaterThan(0.9);
  });

  test("workers that finish in any order give the same digits", async () => {
    const query = { measures: ["unreliability"], uncertainty: 600, seed: 4, varianceShares: true };
    const { tree } = prepareTree(SUM, query);
    let sent = 0;
    const work = async (range) => {
      await new Promise((resolve) => setTimeout(resolve, sent++ % 2 ? 0 : 20));
      return runSamples(structuredClone(range), createContext());
    };
    const shared = await sampleInParallel(tree, query, { size: 3, work }, createContext(), 0);
    expect(sent).toBeGreaterThan(0);
    expect(shared.results).toEqual(analyzeTree(tree, query, createContext()).results);
  });

  test("an illegal sample is refused, and a clamped one counted", () => {
    const run = (keys) => analyze(`param x ~ normal(0.5,1); toplevel A; A ${keys};`, { times: [1], uncertainty: 100 });
    expect(run("lambda=x").warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/of 100 samples.*clamped/),
    ]);
    expect(() => run("shape=x rate=1")).toThrow(/in sample \d+ .*shape/);
  });
});

describe("Open-PSA's parameters", () => {
  const parameter = (name) => `<parameter name="${name}"/>`;
  const text = model(
    named("define-fault-tree", "F", named("define-gate", "T", '<event name="A"/>')),
    tag("model-data", [
      named("define-basic-event", "A", parameter("q")),
      named("define-parameter", "q", tag("exponential", [parameter("rate"), "<system-mission-time/>"])),
      named("define-parameter", "rate", tag("mul", [float(2), parameter("base")])),
      named("define-parameter", "base", float(0.25)),
    ]),
  );

  test("follow each other, and each can be set", () => {
    expect(analyze(text, { constants: { base: 1 } }).results[0].value).toBeCloseTo(0.5);
    expect(analyze(text, { constants: { base: 1, rate: 4 } }).results[0].value).toBeCloseTo(0.25);
    expect(analyze(text, { constants: { q: 0.125 }, times: [9] }).results[0].value).toBe(0.125);
  });

  test("can be left open, through those that they define", () => {
    expect(analyze(text, { open: ["base"] }).results[0].function).toBe("(1)/(2*base)");
    expect(analyze(text, { derivatives: ["base"] }).results[0].derivatives.base.value).toBeCloseTo(-8);
  });
});
