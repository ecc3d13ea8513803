import { expect, test } from "vitest";
import { createContext } from "../../../../core/runtime/context.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { analyzeText } from "../coral/testing/outcomes.ts";
import { nodeProbabilities } from "../node-probabilities.ts";

const TIME = "<system-mission-time/>";
const call = (tag, ...numbers) => `<${tag}>${numbers.map((x) => `<float value="${x}"/>`).join("")}${TIME}</${tag}>`;
const tested = (rate, period, first = 0) => call("periodic-test", rate, period, first);

function treeOf(gate, ...formulas) {
  const inputs = formulas.map((_, i) => `<basic-event name="e${i}"/>`).join("");
  const events = formulas
    .map((formula, i) => `<define-basic-event name="e${i}">${formula}</define-basic-event>`)
    .join("");
  const top = `<define-gate name="top"><${gate}>${inputs}</${gate}></define-gate>`;
  return `<opsa-mef><define-fault-tree name="t">${top}${events}</define-fault-tree></opsa-mef>`;
}

const longRun = (text, query = {}) => analyzeText(text, { measures: ["unavailability"], ...query }).results[0];
const meanDown = (hazard) => 1 + Math.expm1(-hazard) / hazard;
// With a rate this small a probability is rate × time since the test, so averages are those of polynomials.
const RATE = 1e-12;

test.each([
  ["a test beside a constant", treeOf("and", tested(0.3, 10, 47), '<float value="0.5"/>'), meanDown(3) / 2],
  ["a test that nearly always finds it down", treeOf("and", tested(1e4, 10), '<float value="1"/>'), meanDown(1e5)],
  ["a test beside a repaired event", treeOf("and", tested(0.3, 10), call("GLM", 0, 1, 3)), meanDown(3) / 4],
  ["tests at the same time", treeOf("and", tested(RATE, 1), tested(RATE, 1)), RATE ** 2 / 3],
  ["staggered tests", treeOf("and", tested(RATE, 1), tested(RATE, 1, 0.5)), (5 * RATE ** 2) / 24],
  // The mean of the product of two sawteeth with the periods a·g and b·g, a and b coprime, is g²(ab/4 + 1/12).
  ["periods of 0.1 and 0.3", treeOf("and", tested(RATE, 0.1), tested(RATE, 0.3)), (3 / 4 + 1 / 12) * (RATE / 10) ** 2],
  ["a month and a year", treeOf("and", tested(RATE, 720), tested(RATE, 8760)), (438 / 4 + 1 / 12) * (120 * RATE) ** 2],
])("the long run is the average over the common period: %s", (_, text, expected) => {
  expect(longRun(text).value / expected).toBeCloseTo(1, 6);
});

test("simulation and the nodes' probabilities have the same long run", () => {
  const text = treeOf("or", tested(0.1, 10), tested(0.2, 10));
  const { interval } = longRun(text, { engine: "simulation", runs: 20_000 });
  expect([interval[0] < meanDown(3), meanDown(3) < interval[1]]).toEqual([true, true]);
  const nodes = nodeProbabilities(parseFaultTree(text, "storm").tree, {}, createContext());
  expect(Object.fromEntries(nodes.map(({ element, value }) => [element, value]))).toEqual({
    top: expect.closeTo(meanDown(3), 7),
    e0: expect.closeTo(meanDown(1), 7),
    e1: expect.closeTo(meanDown(2), 7),
  });
});

test("periods without a common multiple are left to simulation", () => {
  const text = treeOf("and", tested(1, 1), tested(1, Math.SQRT2));
  expect(() => longRun(text)).toThrow(/periodic tests repeat only after/);
  expect(longRun(text, { engine: "simulation", runs: 20_000 }).value).toBeCloseTo(
    meanDown(1) * meanDown(Math.SQRT2),
    1.7,
  );
});

test("any other use of time beside a test is refused by name", () => {
  const text = treeOf("and", tested(1, 1), `<min><float value="1"/>${TIME}</min>`);
  expect(() => longRun(text)).toThrow(/"e1" has no long-run average/);
});

test("formulas keep the digits of their far tails", () => {
  const text = treeOf("or", call("Weibull", 1, 2, 1), call("GLM", 0.5, 1, 0), tested(3, 100));
  const [near] = analyzeText(text, { measures: ["reliability"], times: [21] }).results;
  expect(near.value / (Math.exp(-400 - 21 - 63) / 2)).toBeCloseTo(1, 9);
});
