import { plural } from "../../../core/format.ts";
import { formatShare } from "../../../models/fault-tree/drawing/index.ts";
import { analyzeTree } from "../../../models/fault-tree/engines/index.ts";
import { type FaultTreeResult, MEASURE_TABLE, resultText, spanOf } from "../../../models/fault-tree/query/index.ts";
import { attemptDetail, gapFor } from "../../attempt.ts";
import { tableOfUsed } from "../../content.ts";
import { type Chapter, descriptionOf, timePhrase } from "./analysis.ts";
import { topProbability } from "./results.ts";

const LISTED = 20;

export const importanceChapter: Chapter = (analysis, context) => {
  const { tree, query, time, view, open } = analysis;
  const { importance: measure } = view;
  const title = "Importance";
  if (open.length > 0) return { title, blocks: [] };
  const { value, error } = attemptDetail(context, (own) =>
    analyzeTree(tree, { ...query, measures: [measure], times: [time] }, own),
  );
  const results = value?.results.filter((result) => !error || spanOf(result)) ?? [];
  if (results.length === 0) return { title, blocks: gapFor("Importance left out", error) };
  const sizeOf = (result: FaultTreeResult): number => spanOf(result)?.[1] || 0;
  const ranked = results.toSorted((a, b) => Math.sign(sizeOf(b) - sizeOf(a)) || 0).slice(0, LISTED);
  const all = `${plural(results.length, "basic event")}${error ? " that were done in time" : ""}`;
  const which = results.length > LISTED ? `The first ${LISTED} of ${all}` : `The ${all}`;
  const top = (measure as string) === "improvement" ? topProbability(analysis, "unreliability") : undefined;
  const row = MEASURE_TABLE[measure];
  return {
    title,
    blocks: [
      { text: `${which}, ranked for failure${timePhrase(analysis, "by")}. ${row.title}: ${row.explanation}` },
      ...gapFor("The ranking is incomplete", error),
      tableOfUsed(
        ["Event", "Description", `#${row.title}`, "#Share of the top"],
        ranked.map((result) => [
          result.element ?? "",
          descriptionOf(analysis, result.element ?? ""),
          resultText(result)?.text ?? "–",
          top && result.value !== undefined ? formatShare(result.value / top) : "",
        ]),
      ),
    ],
  };
};
