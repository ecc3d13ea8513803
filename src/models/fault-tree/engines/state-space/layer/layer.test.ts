import { expect, test } from "vitest";
import { BoundedCache } from "../../../../../core/collections/bounded-cache.ts";
import { Random } from "../../../../../core/numeric/random.ts";
import { createContext } from "../../../../../core/runtime/context.ts";
import { runCount } from "../../../../../core/testing/fuzzing.ts";
import { bindParameters } from "../../../model/values/index.ts";
import { parseGoal } from "../../../query/goal.ts";
import { addGoal, compileTree } from "../../../semantics/storm/compile.ts";
import { decompose } from "../net/decompose.ts";
import { coinSource } from "../parts/source.ts";
import { isClose } from "../testing/close.ts";
import { randomDynamicTree } from "../testing/random-trees.ts";
import { CircuitLayer, fitsCircuit } from "./circuit-layer.ts";
import { patternLayer } from "./pattern-layer.ts";

/** A joint distribution with weights of very different sizes, some of them 0. */
function randomSource(random, outputs) {
  const patterns = Array.from({ length: 2 ** outputs }, (_, bits) =>
    Array.from({ length: outputs }, (_, i) => (bits >> i) & 1),
  );
  const weights = patterns.map((_, i) => (i > 0 && random.chance(0.2) ? 0 : 10 ** -random.below(20)));
  const total = weights.reduce((a, b) => a + b);
  return { patterns, distributions: () => Float64Array.from(weights, (weight) => weight / total) };
}

test("both forms of the static layer give the same numbers", () => {
  const context = createContext();
  let joint = 0;
  for (let seed = 0; seed < runCount(60); seed++) {
    const random = new Random(seed);
    const { tree, text, names } = randomDynamicTree(random, 10);
    const compiled = compileTree(bindParameters(tree));
    const name = () => random.pick(names);
    const roots = [names.at(-1), `${name()} & !${name()} | ${name()}`].map((goal) =>
      addGoal(compiled, parseGoal(goal, tree, "goal")),
    );
    const decomposition = decompose({ net: compiled.net, outputs: roots }, { forced: [] });
    if (!fitsCircuit(decomposition)) continue;
    joint += +decomposition.parts.some(({ outputs }) => outputs.length > 1);
    const drawn = new Map();
    const sourceOf = ({ part, event, probability }) => {
      if (!drawn.has(part ?? event)) drawn.set(part ?? event, randomSource(random, part?.outputs.length ?? 1));
      return probability ? coinSource(probability) : drawn.get(part ?? event);
    };
    const layers = [
      patternLayer(decomposition, roots, context),
      new CircuitLayer(decomposition, roots, { cache: new BoundedCache(), context }),
    ];
    const [expected, actual] = layers.map((layer) => {
      const sources = layer.blocks.map(sourceOf);
      const distributions = sources.map((source) => source.distributions({ values: [1] }));
      const [{ up, down }] = layer.chancesAt({ sources, distributions, times: [1] }, context);
      return [...up, ...down];
    });
    expect(
      actual.filter((value, i) => !isClose(value, expected[i], 1e-12)),
      `seed ${seed}\n${text}`,
    ).toEqual([]);
  }
  expect(joint).toBeGreaterThan(0);
});
