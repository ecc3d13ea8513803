import { expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { bindParameters } from "../../model/values/index.ts";
import { planQuery } from "../../query/plan.ts";
import { isClose } from "../state-space/testing/close.ts";
import { randomHardTree } from "../state-space/testing/hard-trees.ts";
import { randomDynamicTree } from "../state-space/testing/random-trees.ts";
import { searchBestFirst } from "./best-first.ts";
import { DynamicCuts } from "./dynamic.ts";
import { Likelihood } from "./likelihood.ts";
import { Ranking } from "./ranking.ts";

const context = createContext();

function sample(random, semantics) {
  for (;;) {
    const text = random.chance(0.5) ? randomHardTree(random) : randomDynamicTree(random, 6).text;
    try {
      if (text.split("dorm=").length <= 8) return { text, tree: parseFaultTree(text, semantics).tree };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

test("the best-first search finds the likeliest of all cuts, and no ceiling is below a probability", () => {
  let compared = 0;
  for (let seed = 0; seed < runCount(80); seed++) {
    const random = new Random(seed);
    const [semantics, isOrdered, time] = [
      random.pick(["storm", "storm", "coral"]),
      seed % 2 === 0,
      random.pick([0.05, 0.4, 2]),
    ];
    const { tree: written, text } = sample(random, semantics);
    const [tree, plan] = [bindParameters(written), planQuery(written, { semantics })];
    const likelihood = new Likelihood(tree, plan, time, context);
    const all = new DynamicCuts(tree, plan, isOrdered, context).find().map((cut) => {
      const probability = likelihood.onChain(cut, isOrdered);
      expect(isClose(likelihood.of(cut, isOrdered), probability, 1e-9), text).toBe(true);
      expect(likelihood.ceilingOf(cut, isOrdered) * (1 + 1e-9), text).toBeGreaterThanOrEqual(probability);
      return probability;
    });
    const ranking = new Ranking(likelihood, isOrdered, 3, 0);
    searchBestFirst(tree, plan, { isOrdered, likelihood, ranking }, context);
    const rounded = (probabilities) => probabilities.map((probability) => probability.toPrecision(7));
    const best = all.sort((a, b) => b - a).slice(0, 3);
    expect(rounded(ranking.ranked.map(({ probability }) => probability)), `seed ${seed}\n${text}`).toEqual(
      rounded(best),
    );
    compared += +(all.length > 3);
  }
  expect(compared).toBeGreaterThan(10);
});
