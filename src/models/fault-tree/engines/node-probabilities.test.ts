import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../formats/read.ts";
import { analyzeTree } from "./analyze.ts";
import { nodeProbabilities } from "./node-probabilities.ts";
import { isClose } from "./state-space/testing/close.ts";
import { randomDynamicTree } from "./state-space/testing/random-trees.ts";

test("each node has the unreliability that it would have as the goal", () => {
  const context = createContext();
  for (let seed = 0; seed < runCount(25); seed++) {
    const { tree, text, names } = randomDynamicTree(new Random(seed), 7);
    const nodes = nodeProbabilities(tree, { times: [0.7] }, context);
    expect(nodes.map(({ element }) => element).sort()).toEqual(names.toSorted());
    for (const { element, min, max } of nodes) {
      const [expected] = analyzeTree(tree, { event: element, times: [0.7] }, context).results;
      expect(
        isClose(min, expected.min, 1e-6) && isClose(max, expected.max, 1e-6),
        `${element}, seed ${seed}\n${text}`,
      ).toBe(true);
    }
  }
});

test("cheap nodes are reported before a costly one is begun", () => {
  const events = Array.from({ length: 14 }, (_, i) => `E${i}`);
  const text = `toplevel T; T or P A; A lambda=1; P pand V X; X lambda=1; V vot7 ${events.join(" ")};
    ${events.map((name, i) => `${name} lambda=${1 + i / 9};`).join(" ")}`;
  const batches = [];
  const context = createContext({ onPartial: (nodes) => batches.push(nodes.map(({ element }) => element)) });
  expect(nodeProbabilities(parseFaultTree(text, "storm").tree, { times: [1] }, context)).toHaveLength(19);
  expect(batches[0]).toEqual(["A"]);
});
