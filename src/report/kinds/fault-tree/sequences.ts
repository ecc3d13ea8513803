import { formatCount, formatNumber, plural } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { eventTreeDiagram, SUM_LEGEND } from "../../../models/fault-tree/drawing/index.ts";
import { analyzeTree } from "../../../models/fault-tree/engines/index.ts";
import { hasSequences, isStaticTree, NO_RISK, sheetsOf, sheetTitle } from "../../../models/fault-tree/model/index.ts";
import {
  type FaultTreeAnswer,
  type FaultTreeQuery,
  type FaultTreeResult,
  resultText,
} from "../../../models/fault-tree/query/index.ts";
import {
  frequencyUnit,
  mainOutcomes,
  outcomeLabel,
  sequenceFigures,
  sequenceMeasures,
  surveyCuts,
} from "../../../models/fault-tree/studies/index.ts";
import { type Attempt, attemptResult, detail, gapFor } from "../../attempt.ts";
import { type Block, type Figure, table, tableOfUsed } from "../../content.ts";
import { diagramBlock } from "../../pictures.ts";
import { type Analysis, type Chapter, timePhrase } from "./analysis.ts";
import type { Question } from "./question.ts";

const MOST_TREES = 40;
const SEQUENCES_WITH_CUTS = 5;
const CUTS_LISTED = 10;

/** Another top means nothing to the sequences. */
export function sequencesQuery({ tree, query, time }: Question): FaultTreeQuery {
  return { ...query, event: undefined, measures: sequenceMeasures(tree.risk ?? NO_RISK), times: [time] };
}

export function findSequences(question: Question, context: Context): Attempt<FaultTreeAnswer> | undefined {
  const { tree, open } = question;
  if (!hasSequences(tree) || open.length > 0) return undefined;
  return attemptResult(context, (own) => analyzeTree(tree, sequencesQuery(question), own));
}

export function labelOf({ source, tree }: Question, result: FaultTreeResult): string {
  if (result.measure === "consequences") return outcomeLabel(result) + frequencyUnit(source.format, tree.about?.unit);
  return outcomeLabel(result) + ((tree.risk?.initiators.length ?? 0) > 1 ? ` after ${result.initiator}` : "");
}

export function outcomeFigures(analysis: Analysis): Figure[] {
  return mainOutcomes(analysis.sequences?.value?.results ?? []).flatMap((result) => {
    const shown = resultText({ ...result, measure: undefined });
    return shown ? { label: labelOf(analysis, result), value: shown.text, note: shown.quality } : [];
  });
}

function cutBlocks(analysis: Analysis, { initiator, sequence }: FaultTreeResult, context: Context): Block[] {
  const { tree, query, time } = analysis;
  const title = `Cut sets of ${sequence} after ${initiator}`;
  return detail(title, context, (own) => {
    const goal = { ...query, event: undefined, initiator, sequence };
    const { count, cuts, reach } = surveyCuts(tree, goal, { isOrdered: false, time, likeliest: CUTS_LISTED }, own);
    const text = [
      plural(count, "minimal cut set"),
      reach === undefined ? "" : ` of up to ${plural(reach, "event")}`,
      cuts.length < count ? `, of which ${formatCount(cuts.length)} are listed.` : ".",
      isStaticTree(tree) ? "" : " They are those of its failures alone, so a heading that must work may rule some out.",
    ].join("");
    const rows = cuts.map(({ events, probability }) => [
      events.join(", ") || "none: nothing has to fail",
      probability === undefined ? "" : formatNumber(probability),
    ]);
    return [{ heading: title }, { text }, tableOfUsed(["Events", "#Probability"], rows)];
  });
}

export const sequencesChapter: Chapter = (analysis, context) => {
  const { source, tree, sequences } = analysis;
  const { risk = NO_RISK } = source.draft;
  const results = sequences?.value?.results ?? [];
  const [rows, sums] = ["sequences", "consequences"].map((kind) => results.filter(({ measure }) => measure === kind));
  const sheets = sheetsOf(risk);
  const pictures = sheets.slice(0, MOST_TREES).map((sheet) => {
    const diagram = eventTreeDiagram(risk, sheet, { figures: sequenceFigures(results, sheet.initiator) });
    const caption = `${sheetTitle(sheet)}${timePhrase(analysis, "at").replace(" ", ", ")}.${diagram.hasSums ? ` ${SUM_LEGEND}.` : ""}`;
    return diagramBlock(diagram.nodes.length, () => diagram, caption);
  });
  const frequency = `#Frequency${frequencyUnit(source.format, tree.about?.unit)}`;
  const textOf = (result: FaultTreeResult): string => resultText(result, 5)?.text ?? "";
  const consequences = table(
    ["Consequence", frequency],
    sums.map((sum) => [sum.consequence ?? "", textOf(sum)]),
  );
  const gap = gapFor("Sequences", sequences?.error);
  const all = tableOfUsed(
    ["Initiator", "Sequence", "Consequence", "#Probability", frequency],
    rows.map((row) => [
      row.initiator ?? "",
      row.sequence ?? "",
      row.consequence ?? "",
      textOf(row),
      row.frequency === undefined ? "" : formatNumber(row.frequency, 5),
    ]),
  );
  // Paths that collect expressions have no events.
  const hasEvents = !sequences?.value?.stats.method.includes("sums of products");
  const feared = new Set(mainOutcomes(results).map(({ consequence, sequence }) => consequence ?? sequence));
  const main = mainOutcomes(rows).filter(
    ({ consequence, sequence }) => hasEvents && feared.has(consequence ?? sequence),
  );
  return {
    title: "Event trees",
    summary: sheets.length === 0 ? [] : [consequences, ...gap],
    blocks:
      sheets.length === 0
        ? []
        : [
            ...pictures,
            ...(sheets.length > MOST_TREES
              ? [{ gap: `${plural(sheets.length - MOST_TREES, "more event tree")} not drawn.` }]
              : []),
            ...gap,
            all,
            consequences,
            ...main.slice(0, SEQUENCES_WITH_CUTS).flatMap((row) => cutBlocks(analysis, row, context)),
          ],
  };
};
