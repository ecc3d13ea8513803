import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { analyzeTree } from "../../../models/fault-tree/engines/index.ts";
import { defaultOf, isKeptInService, isTimeless } from "../../../models/fault-tree/model/index.ts";
import {
  type FaultTreeQuery,
  type FaultTreeResult,
  MEASURE_TABLE,
  parseRequirement,
} from "../../../models/fault-tree/query/index.ts";
import {
  BAND_SAMPLES,
  curveTimesFor,
  histogramOf,
  holdingShare,
  isSameEntry,
  mainOutcomes,
  rangeText,
  SAMPLES,
  shareText,
} from "../../../models/fault-tree/studies/index.ts";
import { changedConstants } from "../../../models/fault-tree/transform/index.ts";
import { attemptDetail, detail, gapFor } from "../../attempt.ts";
import { type Block, table, tableOfUsed } from "../../content.ts";
import { chartBlock } from "../../pictures.ts";
import type { Analysis, Chapter } from "./analysis.ts";
import { isUncertain, type Question } from "./question.ts";
import { labelOf, sequencesQuery } from "./sequences.ts";

const MOST_OUTCOMES = 10;
const MOST_SHARES = 10;

interface Sampled {
  readonly label: string;
  readonly result: FaultTreeResult;
  readonly requirements: readonly string[];
}

/** A parameter that has its file's value keeps its law. */
function sampling({ tree, query }: Question, asked: FaultTreeQuery): FaultTreeQuery {
  return { ...asked, requirements: [], constants: changedConstants(tree, query.constants ?? {}) };
}

function sampleAll(analysis: Analysis, context: Context): { all: Sampled[]; gaps: Block[] } {
  const { tree, query, time, findings, sequences, requirements } = analysis;
  const gaps = new Map<string, Block>();
  const sample = (what: string, asked: FaultTreeQuery): FaultTreeResult[] => {
    const whole = { ...sampling(analysis, asked), uncertainty: SAMPLES, varianceShares: true, keepSamples: true };
    const { value, error } = attemptDetail(context, (own) => analyzeTree(tree, whole, own));
    const results = value?.results.filter(({ uncertainty }) => uncertainty) ?? [];
    for (const gap of results.length > 0 ? [] : gapFor(`No range for ${what}`, error)) gaps.set(what, gap);
    for (const { code, message } of value?.warnings ?? [])
      if (code === "clamped") gaps.set(message, { gap: `Sampling: ${message}.` });
    return results;
  };
  const sampled = sequences?.value ? sample("the sequences", sequencesQuery(analysis)) : [];
  const outcomes = mainOutcomes(sequences?.value?.results ?? [])
    .slice(0, MOST_OUTCOMES)
    .flatMap((one) => sampled.filter((other) => isSameEntry(one, other)))
    .map((result) => ({ label: labelOf(analysis, result), result, requirements: [] }));
  const measures = findings
    .filter(
      ({ measure, error }) => !error && !MEASURE_TABLE[measure].isPerEvent && !MEASURE_TABLE[measure].isAboutSequences,
    )
    .flatMap(({ measure, isLongRun, label, value }) => {
      const own = requirements.filter((text) => {
        const requirement = parseRequirement(text);
        return requirement.measure === measure && requirement.isLongRun === isLongRun;
      });
      const times = value?.results[0].time === undefined ? [] : [time];
      return sample(label, { ...query, measures: [measure], times }).map((result) => ({
        label,
        result,
        requirements: own,
      }));
    });
  return { all: [...outcomes, ...measures], gaps: [...gaps.values()] };
}

function spreadBlocks({ tree }: Analysis, { label, result, requirements }: Sampled): Block[] {
  const { values = [], shares = [] } = result.uncertainty ?? {};
  const unit = MEASURE_TABLE[result.measure].dimension === "time" && tree.about?.unit;
  const spec = histogramOf(values, unit ? `${label} (${unit}s)` : label, requirements.map(parseRequirement));
  if (!spec) return [];
  const rows = shares
    .slice(0, MOST_SHARES)
    .map(({ parameter, share }) => [parameter, defaultOf(tree, parameter)?.text ?? "", shareText(share)]);
  return [
    { heading: label },
    chartBlock(spec, "How the samples are spread."),
    tableOfUsed(["Uncertain value", "Law", "#Share of the variance"], rows),
  ];
}

function bandBlocks(analysis: Analysis, context: Context): Block[] {
  const { tree, query, time, findings } = analysis;
  const measure = "unreliability";
  if (isTimeless(tree) || isKeptInService(tree) || !findings.some((one) => one.measure === measure && !one.error))
    return [];
  return detail("Band", context, (own) => {
    const asked = { ...query, measures: [measure], times: curveTimesFor(tree, time, false).times } as const;
    const { results } = analyzeTree(tree, { ...sampling(analysis, asked), uncertainty: BAND_SAMPLES }, own);
    const points = results.map(({ time: at = 0, value = Number.NaN }) => [at, value] as const);
    const band = results.flatMap(({ time: at = 0, uncertainty: one }) => (one ? [[at, one.p5, one.p95] as const] : []));
    const spec = {
      x: { title: tree.about?.unit ? `time (${tree.about.unit}s)` : "time" },
      y: { title: measure },
      series: [{ name: measure, points, band }],
      marks: [{ x: time, label: "mission time" }],
    };
    return [chartBlock(spec, `The unreliability over time. The band runs from 5% to 95% of ${BAND_SAMPLES} samples.`)];
  });
}

export const uncertaintyChapter: Chapter = (analysis, context) => {
  const title = "Uncertainty";
  if (analysis.open.length > 0 || !isUncertain(analysis)) return { title, blocks: [] };
  const { all, gaps } = sampleAll(analysis, context);
  const unit = analysis.tree.about?.unit;
  const ranges = table(
    ["Measure", "#5% to 95%", "#Samples"],
    all.map(({ label, result }) => [
      label,
      rangeText(result, unit) ?? "",
      formatCount(result.uncertainty?.samples ?? 0),
    ]),
  );
  const chances = table(
    ["Requirement", "It holds"],
    all.flatMap(({ result, requirements }) =>
      requirements.map((text) => [text, holdingShare(result.uncertainty?.values ?? [], parseRequirement(text))]),
    ),
  );
  const shown = all.filter(({ requirements }, place) => place === 0 || requirements.length > 0);
  const text =
    "Elsewhere in this report each uncertain value is at its mean. Here they are sampled, each once for all that use it.";
  return {
    title,
    summary: [ranges, chances],
    blocks: [
      { text },
      ranges,
      chances,
      ...gaps,
      ...shown.flatMap((one) => spreadBlocks(analysis, one)),
      ...bandBlocks(analysis, context),
    ],
  };
};
