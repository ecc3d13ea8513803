import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { badOption } from "../../../core/source/problem.ts";
import type { Measure } from "../query/measures.ts";
import type { Request } from "../query/plan.ts";
import type { Job, Outcome, Solver } from "./solver.ts";

/**
 * The solver of a measure that is worked out from others, which `derive` gets through `job.ask`. It gives one outcome
 * for each request. The methods and the warnings of all that it asked for become its own.
 */
export function derivedSolver(measure: Measure, derive: (requests: readonly Request[], job: Job) => Outcome[]): Solver {
  return {
    measures: [measure],
    solve(requests, job) {
      const methods = new Set<string>();
      const warnings = new Map<string, Diagnostic>();
      const ask: Job["ask"] = (change, tree) => {
        const answer = job.ask(change, tree);
        methods.add(answer.stats.method);
        for (const warning of answer.warnings) warnings.set(warning.message, warning);
        return answer;
      };
      const outcomes = derive(requests, { ...job, ask });
      return { outcomes, method: [...methods].join(", "), warnings: [...warnings.values()] };
    },
  };
}

export function refuseDerivatives({ measure }: Request, { plan }: Job): void {
  if (plan.query.derivatives?.length)
    throw new InputError(
      badOption("--derivative", "a derivative", `needs a rational function, which ${measure} is not`),
    );
}

export function exactly(value: number): Outcome {
  // Adding 0 turns −0 into 0.
  return { value: value + 0, min: value + 0, max: value + 0 };
}
