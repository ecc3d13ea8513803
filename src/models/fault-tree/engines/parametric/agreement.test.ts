import { describe, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import type { Semantics } from "../../model/tree.ts";
import type { Measure } from "../../query/measures.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { parseRequirement, satisfies } from "../../query/requirement.ts";
import { analyzeText, isClose, unlessNondeterministic } from "../coral/testing/outcomes.ts";
import { randomGoal, randomTree } from "../coral/testing/random-tree.ts";
import { findOptimum } from "../optimum.ts";
import { findRegions } from "./regions.ts";

const RUNS = runCount(15);
const MEASURES: Measure[] = ["failure-probability", "mttf", "vttf", "conditional-mttf", "unavailability"];
const STORM_MEASURES: Measure[] = ["expected-faults", "fussell-vesely", "criticality"];

/** Reads the printed function back, exactly, at a point in 16ths. */
function readAt(entry, point: Record<string, number>): number {
  if (entry.function === undefined) return entry.value;
  const [top, bottom] = [entry.numerator, entry.denominator].map((text: string) =>
    text
      .replaceAll(" - ", " + -")
      .split(" + ")
      .reduce((sum, term) => {
        const product = term
          .replace("-", "")
          .split("*")
          .reduce((sofar, factor) => {
            const [base, exponent = "1"] = factor.split("^");
            return base in point
              ? (sofar * BigInt(16 * point[base]) ** BigInt(exponent)) >> (4n * BigInt(exponent))
              : sofar * BigInt(base);
          }, 1n << 2000n);
        return term.startsWith("-") ? sum - product : sum + product;
      }, 0n),
  );
  return Number((top << 200n) / bottom) / 2 ** 200;
}

function randomPoint(random: Random) {
  return { p: (1 + random.below(15)) / 16, x: (1 + random.below(40)) / 16, y: (1 + random.below(40)) / 16 };
}

describe.each<[Semantics, boolean]>([
  ["storm", false],
  ["coral", false],
  ["storm", true],
])("under %s (repair: %s)", (semantics, repair) => {
  test("a function and its derivative at a random point equal the numeric engine", { timeout: 0 }, () => {
    for (let seed = 0; seed < (repair ? RUNS / 5 : RUNS); seed++) {
      const random = new Random(seed, 7);
      const tree = randomTree(random, { semantics, repair, parameters: true });
      const point = randomPoint(random);
      const event = random.chance(0.2) ? randomGoal(random, tree) : undefined;
      const given = random.chance(0.5) ? randomGoal(random, tree) : undefined;
      for (const measure of semantics === "storm" && !repair ? [...MEASURES, ...STORM_MEASURES] : MEASURES) {
        const query: FaultTreeQuery = { semantics, event, given, measures: [measure], elements: ["B0"] };
        const entryOf = (more: FaultTreeQuery) =>
          unlessNondeterministic(() => analyzeText(tree.text, { ...query, ...more }).results[0]);
        const numberAt = (x: number) =>
          entryOf({ constants: { ...point, x }, engine: "state-space", reductions: false }).value;
        const symbolic = entryOf({
          derivatives: ["x"],
          constants: repair || seed % 2 ? { p: point.p, y: point.y } : { p: point.p },
        });
        const expected = numberAt(point.x);
        const about = `${tree.text}\n${JSON.stringify([query, point, expected, symbolic]).slice(0, 600)}`;
        if (symbolic === "nondeterministic") {
          expect([expected, numberAt(point.x + 0.3)], about).toContain(undefined);
          continue;
        }
        expect(isClose(readAt(symbolic, point), expected, 1e-10), about).toBe(true);
        if (!Number.isFinite(expected)) continue;
        const slope = (numberAt(point.x * 1.0001) - numberAt(point.x * 0.9999)) / (point.x * 0.0002);
        expect(isClose(readAt(symbolic.derivatives.x, point), slope, (1e-5 * (expected + 1)) / point.x), about).toBe(
          true,
        );
      }
    }
  });
});

test("no point of a decided box contradicts its verdict, and none beats the optimum", { timeout: 0 }, () => {
  const ranges = { x: [0.05, 3], y: [0.1, 2] } as const;
  let checked = 0;
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed, 8);
    const { text } = randomTree(random, { semantics: "storm", parameters: true });
    const measure = random.pick<Measure>(["conditional-mttf", "failure-probability", "expected-faults"]);
    const query = { ranges, constants: { p: 0.25 } };
    const { tree } = parseFaultTree(text, "storm");
    const numberAt = (point) =>
      unlessNondeterministic(
        () => analyzeText(text, { measures: [measure], constants: { ...point, p: 0.25 } }).results[0],
      ).value;
    const typical = numberAt({ x: 0.8, y: 0.7 });
    if (!(typical > 0)) continue;
    const requirement = `${measure}${random.pick(["<", ">="])}${(typical * 1.003).toPrecision(5)}`;
    const [regions] = findRegions(tree, { ...query, requirement, coverage: 0.95 }, createContext()).results;
    const [least, greatest] = [{ minimize: measure }, { maximize: measure }].map(
      (aim) => findOptimum(tree, { ...query, ...aim }, createContext()).results[0],
    );
    expect(regions.coverage).toBeGreaterThanOrEqual(0.95);
    for (const { value, point } of [least, greatest]) expect(isClose(numberAt(point), value), text).toBe(true);
    for (const { bounds, verdict } of regions.boxes.filter((box) => box.verdict !== "unknown").slice(-12)) {
      const [x, y] = [bounds.x, bounds.y].map(([low, high]) =>
        random.pick([low, high, low + random.next() * (high - low)]),
      );
      const value = numberAt({ x, y });
      expect(satisfies(value, parseRequirement(requirement)), `${text}\n${requirement} at ${x}, ${y}`).toBe(
        verdict === "satisfied",
      );
      expect(value >= least.value * (1 - 1e-6) && value <= greatest.value * (1 + 1e-6), text).toBe(true);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(RUNS);
});
