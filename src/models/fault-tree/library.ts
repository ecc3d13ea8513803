import { type RunOptions, runOnSource, type Source } from "../../core/answer.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { sourceText } from "../../core/text/decode.ts";
import { analyzeTree } from "./engines/analyze.ts";
import { findOptimum } from "./engines/optimum.ts";
import { findRegions, type RegionsAnswer, type RegionsQuery } from "./engines/parametric/regions.ts";
import type { OptimumAnswer, OptimumQuery } from "./engines/parametric/synthesis.ts";
import { prismChain } from "./engines/prism-chain.ts";
import { inFiles, joinFiles } from "./files/index.ts";
import type { FormatId } from "./formats/format.ts";
import { FORMATS } from "./formats/registry.ts";
import type { Semantics } from "./model/tree.ts";
import { bindParameters } from "./model/values/index.ts";
import { parseTimes, planQuery, semanticsOf } from "./query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "./query/query.ts";
import { compareRevisions, type DiffQuery, readRevision, type TreeDiff } from "./studies/diff.ts";
import { type Conversion, convertTree } from "./transform/convert.ts";
import { prepareTree, withWarnings } from "./transform/prepare.ts";

export type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult } from "./query/query.ts";
export type {
  Conversion as FaultTreeConversion,
  DiffQuery as FaultTreeDiffQuery,
  FormatId as FaultTreeFormat,
  OptimumAnswer as FaultTreeOptimumAnswer,
  OptimumQuery as FaultTreeOptimumQuery,
  RegionsAnswer as FaultTreeRegionsAnswer,
  RegionsQuery as FaultTreeRegionsQuery,
  TreeDiff as FaultTreeDiff,
};

/** A time may be a text with a unit, such as "1y". */
type TimedQuery = Omit<FaultTreeQuery, "times"> & { readonly times?: readonly (number | string)[] };

/** Open-PSA files that are one model, by their paths. One that another includes counts only there. */
type Files = { readonly files: Readonly<Record<string, Source>> };

function runOnFiles<Output extends { warnings: Diagnostic[] }>(
  source: Source | Files,
  options: RunOptions,
  engine: (text: string, context: Context) => Output,
): Output {
  if (typeof source !== "object" || source === null || !("files" in source))
    return runOnSource(source, options, engine);
  const model = joinFiles(Object.entries(source.files).map(([name, content]) => ({ name, text: sourceText(content) })));
  try {
    const output = runOnSource(model.text, options, engine);
    return { ...output, warnings: inFiles(output.warnings, model) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(inFiles(error.diagnostics, model)) : error;
  }
}

/** What `faultline analyze` does, for a tree in Galileo, Storm's JSON or Open-PSA. */
export function analyzeFaultTree(source: Source | Files, options: TimedQuery & RunOptions = {}): FaultTreeAnswer {
  return runOnFiles(source, options, (text, context) => {
    const { times = [], ...untimed } = options;
    const prepared = prepareTree(text, untimed);
    const query = { ...untimed, times: parseTimes(times, prepared.tree.about?.unit) };
    return withWarnings(prepared, analyzeTree(prepared.tree, query, context));
  });
}

/** What `faultline regions` does. */
export function findFaultTreeRegions(source: Source, options: RegionsQuery & RunOptions): RegionsAnswer {
  return runOnSource(source, options, (text, context) => {
    const prepared = prepareTree(text, options);
    return withWarnings(prepared, findRegions(prepared.tree, options, context));
  });
}

/** What `faultline synthesize` does for a fault tree. */
export function synthesizeFaultTree(source: Source, options: OptimumQuery & RunOptions): OptimumAnswer {
  return runOnSource(source, options, (text, context) => {
    const prepared = prepareTree(text, options);
    return withWarnings(prepared, findOptimum(prepared.tree, options, context));
  });
}

/** What `faultline convert` does. The tree must be well formed under `semantics`. */
export function convertFaultTree(
  source: Source | Files,
  options: { readonly to: FormatId; readonly semantics?: Semantics },
): Conversion {
  if (!Object.hasOwn(FORMATS, options.to)) {
    throw new InputError(`unknown format "${options.to}"; use ${Object.keys(FORMATS).join(", ")}`);
  }
  return runOnFiles(source, {}, (text) => convertTree(text, options.to, semanticsOf(options)));
}

/** What `faultline diff` does. The place of an error is in the text of the revision that its message names. */
export function diffFaultTrees(before: Source, after: Source, options: DiffQuery & RunOptions = {}): TreeDiff {
  const [old, present] = [before, after].map((source, side) => {
    const named = (problem: Diagnostic): Diagnostic => ({
      ...problem,
      message: `in the ${side === 0 ? "old" : "new"} tree, ${problem.message}`,
    });
    try {
      const revision = runOnSource(source, options, (text, context) => readRevision(text, options, context));
      return { ...revision, warnings: revision.warnings.map(named) };
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.diagnostics.map(named)) : error;
    }
  });
  const diff = compareRevisions(old, present, options);
  return { ...diff, warnings: [...old.warnings, ...present.warnings, ...diff.warnings] };
}

/** What `faultline convert TREE OUT.sm` does: the tree's Markov chain as a PRISM file, with its measures as properties. */
export function faultTreeToPrism(
  source: Source,
  options: Pick<FaultTreeQuery, "semantics" | "constants"> & RunOptions = {},
): Conversion {
  return runOnSource(source, options, (text, context) => {
    const query = { semantics: options.semantics, constants: options.constants };
    const prepared = prepareTree(text, query);
    const chain = prismChain(bindParameters(prepared.tree, query.constants), planQuery(prepared.tree, query), context);
    return { text: chain, warnings: prepared.warnings() };
  });
}
