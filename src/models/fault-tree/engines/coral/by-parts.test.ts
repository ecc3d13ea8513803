import { expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { analyzeTree } from "../analyze.ts";
import { isClose } from "../state-space/testing/close.ts";
import { randomHardTree } from "../state-space/testing/hard-trees.ts";
import { randomDynamicTree } from "../state-space/testing/random-trees.ts";

const RUNS = runCount(80);
const context = createContext();

/** Under a new top, beside a standby pair, and with some dormancies left to the default. */
function sample(random) {
  for (;;) {
    const inner = random.chance(0.4) ? randomHardTree(random) : randomDynamicTree(random, 6).text;
    const text = inner
      .replace(
        /toplevel (\w+);/,
        `toplevel T; T ${random.pick(["or", "and"])} $1 W; W wsp P S; P lambda=1; S lambda=2;`,
      )
      .replaceAll(" dorm=0;", ";");
    try {
      if (text.split("lambda").length <= 11) return { text, tree: parseFaultTree(text, "coral").tree };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

test("splitting a tree under coral changes no number", () => {
  let [split, ranges] = [0, 0];
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, text } = sample(new Random(seed));
    const measures = seed % 2 ? ["unreliability", "reliability", "failure-probability"] : ["mttf", "unreliability"];
    const event =
      seed % 3 ? undefined : `T & ${tree.elements.filter(({ role }) => role !== "link").at(-1 - (seed % 5)).name}`;
    const query = { semantics: "coral", measures, event, times: [0.7] };
    const { results, stats } = analyzeTree(tree, query, context);
    const whole = analyzeTree(tree, { ...query, reductions: { modularisation: false } }, context).results;
    split += +stats.method.includes("by parts");
    ranges += +(stats.method.includes("by parts") && results[0].value === undefined);
    for (const [i, { min, max, time }] of whole.entries()) {
      const absolute = time !== undefined && min !== max ? 3e-6 : 0;
      const agrees = isClose(results[i].min, min, 1e-6, absolute) && isClose(results[i].max, max, 1e-6, absolute);
      expect(agrees, `seed ${seed}: ${JSON.stringify([results[i], whole[i]])}\n${text}`).toBe(true);
    }
  }
  expect(split).toBeGreaterThan(RUNS / 2);
  expect(ranges).toBeGreaterThan(0);
});
