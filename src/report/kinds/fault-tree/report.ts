import { plural, withoutNoise } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { paginate } from "../../../models/fault-tree/drawing/index.ts";
import { formatTime, isKeptInService, isTimeless, NO_TOP } from "../../../models/fault-tree/model/index.ts";
import { withWarnings } from "../../../models/fault-tree/transform/index.ts";
import { limitOf } from "../../attempt.ts";
import { type Block, facts, type ReportContent } from "../../content.ts";
import type { ReportRequest } from "../../request.ts";
import { type Analysis, type Chapter, descriptionOf } from "./analysis.ts";
import { assumptionsChapter } from "./assumptions.ts";
import { cutsChapter } from "./cuts.ts";
import { diagramChapter } from "./diagram.ts";
import { importanceChapter } from "./importance.ts";
import { inputsChapter } from "./inputs.ts";
import { maintainedHeadline, maintenanceChapter } from "./maintenance.ts";
import { type Question, qualified, questionOf } from "./question.ts";
import { figuresOf, findResults, resultBlocks, verdictBlocks } from "./results.ts";
import { findSequences, outcomeFigures, sequencesChapter } from "./sequences.ts";
import { uncertaintyChapter } from "./uncertainty.ts";

const resultsChapter: Chapter = (analysis, context) => ({
  title: "Results",
  summary: verdictBlocks(analysis, analysis.findings),
  blocks: resultBlocks(analysis, analysis.findings, context),
});

/** In the order of the document. The contents and the summary follow from this list. */
const CHAPTERS: readonly Chapter[] = [
  sequencesChapter,
  resultsChapter,
  uncertaintyChapter,
  maintenanceChapter,
  diagramChapter,
  inputsChapter,
  cutsChapter,
  importanceChapter,
  assumptionsChapter,
];

/** These have nothing to say of a model that has only event trees. */
const ABOUT_THE_TOP: readonly Chapter[] = [resultsChapter, maintenanceChapter, cutsChapter, importanceChapter];

function hasTop({ tree, whatIf }: Question): boolean {
  return whatIf.top !== undefined || tree.elements[tree.top].name !== NO_TOP;
}

function methodBlocks({ query: { semantics = "storm" }, findings, sequences }: Analysis): Block[] {
  const methods = [{ label: "Sequences", ...sequences }, ...findings].map(({ label, value }) => {
    const { method, states, reason } = value?.stats ?? {};
    const size = states === undefined ? "" : `, ${plural(states, "state")}`;
    return [label, method && `${method}${size}, because ${reason}`];
  });
  return [facts({ Semantics: semantics, ...Object.fromEntries(methods) })];
}

function titleBlock(analysis: Analysis): ReportContent["titleBlock"] {
  const { tree, time, whatIf } = analysis;
  const { title, revision, unit, others = [] } = tree.about ?? {};
  const top = whatIf.top ?? tree.elements[tree.top].name;
  return {
    title,
    revision,
    facts: [
      ...(hasTop(analysis)
        ? [["Top event", [top, descriptionOf(analysis, top)].filter(Boolean).join(": ")] as const]
        : []),
      ...(isTimeless(tree)
        ? []
        : [["Mission time", unit ? formatTime(time, unit, 6) : withoutNoise(String(time))] as const]),
      ...others.map(({ key, text }) => [key, text] as const),
    ],
  };
}

function headlineOf(analysis: Analysis): ReportContent["headline"] {
  const outcomes = outcomeFigures(analysis);
  if (outcomes.length > 0 || !hasTop(analysis)) return outcomes.slice(0, 3);
  if (isKeptInService(analysis.tree)) return maintainedHeadline(analysis);
  return figuresOf(analysis, analysis.findings.slice(0, 3), 4).slice(0, 3);
}

export function report(request: ReportRequest, context: Context): ReportContent {
  const question = questionOf(request);
  const findings = hasTop(question) ? findResults(question, context) : [];
  const sequences = findSequences(question, context);
  const attempts = [...findings, ...(sequences ? [sequences] : [])];
  const hasValues = question.open.length === 0;
  if (hasValues && attempts.every(({ error }) => error instanceof InputError)) throw attempts[0].error;
  const { draft } = question.source;
  const elements = new Map(draft.elements.map((element) => [element.name, element]));
  const analysis = { ...question, findings, sequences, elements, pages: paginate(draft, "paper") };
  const chapters = CHAPTERS.filter((chapter) => hasTop(question) || !ABOUT_THE_TOP.includes(chapter));
  const sections = chapters.map((chapter) => chapter(analysis, context));
  // The case that the numbers are for comes before all that is said about them.
  const isCase = (index: number): number => Number(chapters[index] === assumptionsChapter);
  const order = [...sections.keys()].sort((a, b) => isCase(b) - isCase(a));
  return {
    titleBlock: titleBlock(analysis),
    headline: hasValues
      ? headlineOf(analysis).map((figure) => ({ ...figure, note: qualified(question, figure.note) }))
      : [],
    summary: order.flatMap((index) => sections[index].summary ?? []),
    sections,
    warnings: withWarnings(question, { warnings: attempts.flatMap(({ value }) => value?.warnings ?? []) }).warnings,
    method: methodBlocks(analysis),
    limit: limitOf(...attempts),
  };
}
