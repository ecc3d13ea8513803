import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import { plural } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { formatShare } from "../../../models/fault-tree/drawing/index.ts";
import { analyzeTree } from "../../../models/fault-tree/engines/index.ts";
import { hasRepair, houseState, isMaintained } from "../../../models/fault-tree/model/index.ts";
import {
  type FaultTreeResult,
  MEASURE_TABLE,
  type Measure,
  resultText,
  spanOf,
} from "../../../models/fault-tree/query/index.ts";
import { type Attempt, attemptDetail, gapFor } from "../../attempt.ts";
import { tableOfUsed } from "../../content.ts";
import { type Analysis, type Chapter, descriptionOf, timePhrase } from "./analysis.ts";
import { topProbability } from "./results.ts";

const LISTED = 20;

function measureOf({ tree, view }: Analysis): Measure {
  return isMaintained(tree) ? view.maintainedImportance : view.importance;
}

/** Where all events at once hit a limit, as many as can be done one by one. */
function rank(analysis: Analysis, context: Context): Attempt<FaultTreeResult[]> {
  const { tree, query, time } = analysis;
  const cache = new BoundedCache();
  const asked = { ...query, measures: [measureOf(analysis)], times: [time] };
  const { value, error } = attemptDetail(context, (own) => analyzeTree(tree, asked, own, cache));
  if (!(error instanceof LimitError)) return { value: value?.results, error };
  const done: FaultTreeResult[] = [];
  const second = attemptDetail(context, (own) => {
    for (const { name } of tree.elements.filter((one) => one.role === "event" && houseState(one) === undefined))
      done.push(...analyzeTree(tree, { ...asked, elements: [name] }, own, cache).results);
  });
  return { value: done, error: second.error && error };
}

export const importanceChapter: Chapter = (analysis, context) => {
  const { tree, open } = analysis;
  const measure = measureOf(analysis);
  const title = "Importance";
  if (open.length > 0) return { title, blocks: [] };
  const { value: results = [], error } = rank(analysis, context);
  if (results.length === 0) return { title, blocks: gapFor("Importance left out", error) };
  const sizeOf = (result: FaultTreeResult): number => spanOf(result)?.[1] || 0;
  const ranked = results.toSorted((a, b) => Math.sign(sizeOf(b) - sizeOf(a)) || 0).slice(0, LISTED);
  const all = `${plural(results.length, "basic event")}${error ? " that were done in time" : ""}`;
  const which = results.length > LISTED ? `The first ${LISTED} of ${all}` : `The ${all}`;
  const top =
    measure === "improvement" ? topProbability(analysis, hasRepair(tree) ? "unavailability" : undefined) : undefined;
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
