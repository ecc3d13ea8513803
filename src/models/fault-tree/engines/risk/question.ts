import type { BoundedCache } from "../../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError, throwIfErrors } from "../../../../core/runtime/errors.ts";
import type { FaultTree, Value } from "../../model/tree.ts";
import { mapValues } from "../../model/values/map-values.ts";
import { checkRanges } from "../../model/values/ranges.ts";
import { type Plan, planQuery, type Request } from "../../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult } from "../../query/query.ts";
import { chooseSolvers } from "../choose.ts";
import type { Job } from "../solver.ts";
import { reweightedChain } from "./reweighted-chain.ts";
import type { Reading, Sampler } from "./sampler.ts";

/** What the risk layer stands on. */
export interface Engines {
  readonly context: Context;
  readonly cache: BoundedCache;
  /** For a plain fault tree. */
  analyze(tree: FaultTree, query: FaultTreeQuery): FaultTreeAnswer;
}

export type Findings = Pick<FaultTreeAnswer, "results" | "warnings"> &
  Pick<FaultTreeAnswer["stats"], "method" | "reason" | "states">;

/** A part of a query that is built once, and then answered at the point values or for any sample. */
export interface Question {
  solve(): Findings;
  /** The value of each entry that has a number, in the order of `solve`. */
  sample(sampler: Sampler): Reading<readonly number[]>;
}

export function isNumeric({ count }: FaultTreeResult): boolean {
  return count === undefined;
}

export function soleValueOf({ measure, value, min, interval, bounds }: FaultTreeResult): number {
  if (value !== undefined) return value;
  if (min !== undefined && !interval)
    throw new InputError({
      code: "nondeterministic",
      message: `${measure} is nondeterministic here: it depends on choices, and this needs one number`,
    });
  throw new InputError(`${measure} has ${bounds ? "only bounds" : "no value"} here, and this needs one number`);
}

function asValue(number: number): Value {
  return { text: String(number), expression: { kind: "number", decimal: String(number) } };
}

/** Measures of a fault tree that has nothing of a risk model left. */
export function treeQuestion(
  tree: FaultTree,
  query: FaultTreeQuery,
  numeric: FaultTreeQuery,
  engines: Engines,
): Question {
  return {
    solve() {
      const { results, warnings, stats } = engines.analyze(tree, query);
      return { results, warnings, ...stats };
    },
    sample(sampler) {
      if (numeric.measures?.length === 0) return () => [];
      const read = sampler.tree(tree);
      const plan = planQuery(tree, numeric);
      const evaluate = prepared(tree, plan, engines);
      if (evaluate) return () => evaluate(read());
      const [reweighted, anew] = [reweightedChain(tree, plan, sampler, engines.context), solvedAnew(numeric, engines)];
      return () => {
        // Reading the tree is what clamps and checks its values.
        const bound = read();
        return (sampler.isClamped ? undefined : reweighted?.()) ?? anew(bound);
      };
    },
  };
}

type Evaluation = (tree: FaultTree<number>) => readonly number[];

/** Where each solver can keep what it has built. */
function prepared(tree: FaultTree, plan: Plan, engines: Engines): Evaluation | undefined {
  const { query } = plan;
  const ask: Job["ask"] = (change, variant = tree) => engines.analyze(variant, { ...query, ...change });
  const job: Job = { tree, plan, context: engines.context, cache: engines.cache, report: () => {}, ask };
  const choices = chooseSolvers(job);
  const evaluations = choices.flatMap(({ solver, requests }) => solver.prepare?.(requests, job) ?? []);
  if (evaluations.length < choices.length) return undefined;
  if (evaluations.length === 1) return evaluations[0];
  const placeOf = new Map<Request, number>(
    choices.flatMap(({ requests }) => requests).map((one, place) => [one, place]),
  );
  return (bound) => {
    const values = evaluations.flatMap((evaluate) => evaluate(bound));
    return plan.requests.map((request) => values[placeOf.get(request) as number]);
  };
}

function solvedAnew(query: FaultTreeQuery, engines: Engines): Evaluation {
  const plain = { ...query, constants: {}, open: [] };
  return (bound) => {
    const tree = mapValues(bound, asValue);
    throwIfErrors(tree.elements.flatMap((element) => checkRanges(element)));
    return engines.analyze(tree, plain).results.map(soleValueOf);
  };
}
