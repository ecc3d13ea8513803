import type { Context } from "../../../../core/runtime/context.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import { isTimeless } from "../../model/traits.ts";
import { bindParameters } from "../../model/values/index.ts";
import type { Measure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import { staticSolver } from "../bdd/bdd-solver.ts";
import { Circuit } from "../bdd/circuit.ts";
import { lawOf } from "../bdd/laws.ts";
import { simplify } from "../bdd/simplify.ts";
import { Translator } from "../bdd/translate.ts";
import type { Job, Outcome, Solution, Solver } from "../solver.ts";
import { boundsFromCuts } from "./bounds.ts";

const BOUNDED: readonly Measure[] = ["unreliability", "reliability", "unavailability", "failure-probability"];
const FIRST_MILLISECONDS = 400;
const FIRST_WIDTH = 12;
const WIDEST = 800;
/** The diagram gets at least this many times as long as the last bounds took. Twice the width takes about four times. */
const PATIENCE = 30;

/** The decision diagram. While that is slow, and if it does not fit, there are bounds from the likeliest cut sets. */
export const boundedStaticSolver: Solver = {
  ...staticSolver,

  solve(requests: readonly Request[], job: Job): Solution {
    const { context } = job;
    let [due, width] = [performance.now() + FIRST_MILLISECONDS, FIRST_WIDTH];

    function report(): void {
      const start = performance.now();
      const outcomes = boundsOf(requests, job, width);
      if (outcomes.some(({ bounds }) => bounds)) job.report({ outcomes, method: "likeliest cut sets" });
      width *= 2;
      due = width > WIDEST ? Number.POSITIVE_INFINITY : start + PATIENCE * (performance.now() - start);
    }

    const watched: Context = {
      ...context,
      progress(progress): void {
        context.progress(progress);
        if (performance.now() > due) report();
      },
    };
    try {
      return staticSolver.solve(requests, { ...job, context: watched });
    } catch (error) {
      if (error instanceof LimitError && error.limit !== "time" && width <= WIDEST) report();
      throw error;
    }
  },
};

function boundsOf(requests: readonly Request[], { tree: written, plan, context }: Job, width: number): Outcome[] {
  const tree = bindParameters(written, plan.query.constants);
  const circuit = new Circuit(tree.elements.length);
  const formulas = simplify({ circuit, roots: [new Translator(tree, circuit).goal(plan.goal)] }, context);
  return requests.map(({ measure, time = isTimeless(tree) ? 0 : undefined }) => {
    if (time === undefined || !BOUNDED.includes(measure)) return {};
    const splits = tree.elements.map((element) => (element.role === "event" ? lawOf(element).at(time) : []));
    const [low, high] = boundsFromCuts(formulas, (literal) => splits[(literal >> 1) - 1][literal & 1], width, context);
    return { bounds: measure === "reliability" ? [1 - high, 1 - low] : [low, high] };
  });
}
