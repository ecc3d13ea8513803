import { expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { analyzeText, isClose, unlessNondeterministic } from "../coral/testing/outcomes.ts";
import { randomGoal, randomTree } from "../coral/testing/random-tree.ts";

const RUNS = runCount(40);
const PLAIN: FaultTreeQuery = { semantics: "coral", engine: "state-space", reductions: false };

function expectAgreement(text: string, query: FaultTreeQuery, engine: FaultTreeQuery) {
  const [expected, actual] = [PLAIN, engine].map((how) =>
    unlessNondeterministic(() => analyzeText(text, { ...query, ...how }).results),
  );
  const about = `${text}\n${JSON.stringify([query, engine, expected, actual])}`;
  if (typeof expected === "string" || typeof actual === "string") return expect(actual, about).toBe(expected);
  for (const [index, { min, max, time }] of expected.entries()) {
    const slack = time !== undefined && min !== max ? 1e-5 : 1e-11;
    expect(isClose(min, actual[index].min, slack) && isClose(max, actual[index].max, slack), about).toBe(true);
  }
}

test.each([false, true])(
  "aggregation and the reductions agree with plain exploration (repair: %s)",
  { timeout: 0 },
  (repair) => {
    for (let seed = 0; seed < (repair ? RUNS / 4 : RUNS); seed++) {
      const random = new Random(seed, Number(repair));
      const tree = randomTree(random, { semantics: "coral", repair });
      const event = random.chance(0.3) ? randomGoal(random, tree) : undefined;
      const queries: FaultTreeQuery[] = [
        { event, measures: ["unreliability", "unavailability", "mttf", "failure-probability"], times: [0.7] },
        { event, measures: ["unavailability"] },
        { event, measures: ["vttf"] },
        { event, measures: ["conditional-mttf"], given: randomGoal(random, tree) },
        { event, measures: ["birnbaum", "raw"], times: [0.7], elements: ["B1"] },
      ];
      for (const query of queries) {
        expectAgreement(tree.text, query, { engine: "compositional" });
        expectAgreement(tree.text, query, { ...PLAIN, reductions: true });
      }
    }
  },
);
