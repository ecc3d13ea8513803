import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { requirePlainTree } from "../model/risk.ts";
import { isMaintained } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";
import { leaveOpen } from "../model/values/defaults.ts";
import { planQuery, unsetParameters } from "../query/plan.ts";
import { parseRequirement } from "../query/requirement.ts";
import { SERVICE_MEASURES } from "./maintenance/measures.ts";
import { boxOf } from "./parametric/problem.ts";
import { type OptimumAnswer, type OptimumQuery, proveOptimum } from "./parametric/synthesis.ts";
import { numberOf, searchOptimum } from "./search.ts";

/** The optimum of a measure over a box of parameter values: proved for a rational function, and else searched for. */
export function findOptimum(written: FaultTree, query: OptimumQuery, context: Context): OptimumAnswer {
  const start = performance.now();
  const { maximize, minimize, longest, requirements = [], ranges = {} } = query;
  if ([maximize, minimize, longest].filter((aim) => aim !== undefined).length !== 1) {
    throw new InputError({
      code: "needs-question",
      message: "give either --maximize or --minimize, with a measure such as mttf, or else --longest",
      plain: "choose one measure, to maximise or to minimise",
    });
  }
  if (longest !== undefined && (requirements.length === 0 || !Object.hasOwn(ranges, longest))) {
    throw new InputError({
      code: "needs-question",
      message: `--longest ${longest} needs a --param ${longest}=LOW:HIGH and a --require`,
      plain: `the longest ${longest} needs a range and a requirement`,
    });
  }
  const measure = maximize ?? minimize ?? parseRequirement(requirements[0]).measure;
  if (requirements.length === 0 && !isMaintained(written) && !SERVICE_MEASURES.includes(measure)) {
    return proveOptimum(written, query, measure, context);
  }
  requirePlainTree(written, "a search over parameters", query.event);
  const tree = leaveOpen(written, Object.keys(ranges));
  const names = unsetParameters(tree, planQuery(tree, { ...query, measures: [measure] }));
  const box = boxOf(tree, query, names);
  const { point, result, answer, miss } = searchOptimum(
    tree,
    query,
    { names, box, measure, sign: maximize ? 1 : -1, longest },
    context,
  );
  const { element, time, parts, interval } = result;
  return {
    results: [
      {
        measure,
        ...(element !== undefined && { element }),
        ...(time !== undefined && { time }),
        value: numberOf(result),
        point: Object.fromEntries(names.map((name, axis) => [name, point[axis]])),
        method: "search",
        ...(parts && { parts }),
        ...(interval && { interval }),
        ...(requirements.length > 0 && { met: miss === 0 }),
      },
    ],
    warnings: answer.warnings,
    stats: { ...answer.stats, method: `search, ${answer.stats.method}`, seconds: (performance.now() - start) / 1000 },
  };
}
