import { formatNumber, plural, withoutNoise } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { analyzeTree } from "../../../models/fault-tree/engines/index.ts";
import { isStaticTree, isTimeless } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeResult, Measure } from "../../../models/fault-tree/query/index.ts";
import { MEASURE_TABLE, resultText, spanOf } from "../../../models/fault-tree/query/index.ts";
import { type CutQuestion, surveyCuts } from "../../../models/fault-tree/studies/index.ts";
import { detail } from "../../attempt.ts";
import { type Block, table } from "../../content.ts";
import type { Question } from "./question.ts";

const LISTED = 15;
// The number of sequences grows with the factorial of their length.
const LONGEST_SEQUENCE = 4;

function byTime({ tree, time }: Question): string {
  return isTimeless(tree) ? "" : ` by time ${formatNumber(time, 6)}`;
}

function cutBlocks(
  question: Question,
  isOrdered: boolean,
  cutOffs: Pick<CutQuestion, "maxOrder" | "minProbability">,
  context: Context,
): Block[] {
  const { tree, query, time } = question;
  const { count, cuts, reach, ignoresRepair } = surveyCuts(
    tree,
    query,
    { ...cutOffs, isOrdered, time, likeliest: LISTED },
    context,
  );
  const noun = isOrdered ? "minimal cut sequence" : "minimal cut set";
  const longest = reach ?? cutOffs.maxOrder;
  const isRanked = cuts[0]?.probability !== undefined;
  const summary = [
    `The tree has ${count < 2 ** 53 ? "" : "about "}${count === 0 ? `no ${noun}` : plural(count, noun)}`,
    longest === undefined ? "" : ` of up to ${plural(longest, "event")}`,
    cutOffs.minProbability === undefined || !isRanked
      ? ""
      : ` with a probability of at least ${withoutNoise(String(cutOffs.minProbability))}`,
    cuts.length < count ? `; these are the ${cuts.length} ${isRanked ? "likeliest" : "shortest"}.` : ".",
    isRanked
      ? ` Each probability is that these events alone bring the top down${byTime(question)}${ignoresRepair ? ", if none is repaired" : ""}.`
      : "",
  ];
  const rows = cuts.map(({ events, probability }) => [
    events.join(isOrdered ? " → " : ", ") || "none: it has failed from the start",
    ...(probability === undefined ? [] : [formatNumber(probability)]),
  ]);
  return [
    { heading: isOrdered ? "Cut sequences" : "Cut sets" },
    { text: summary.join("") },
    table(isRanked ? ["Events", "#Probability"] : ["Events"], rows),
  ];
}

function importanceBlocks(question: Question, measure: Measure, context: Context): Block[] {
  const { tree, query, time } = question;
  const { results } = analyzeTree(tree, { ...query, measures: [measure], times: [time] }, context);
  const sizeOf = (result: FaultTreeResult): number => spanOf(result)?.[1] || 0;
  const ranked = results.toSorted((a, b) => Math.sign(sizeOf(b) - sizeOf(a)) || 0).slice(0, LISTED);
  const { title, explanation } = MEASURE_TABLE[measure];
  const which =
    results.length > LISTED
      ? `The ${LISTED} of ${plural(results.length, "basic event")} that matter most`
      : "The basic events";
  return [
    { heading: "Importance" },
    { text: `${which}, ranked for failure${byTime(question)}. ${title}: ${explanation}` },
    table(
      ["Event", "#Importance"],
      ranked.map((result) => [result.element ?? "", resultText(result)?.text ?? "–"]),
    ),
  ];
}

export function causeBlocks(question: Question, context: Context): Block[] {
  const { cuts: cutOffs, importance: measure } = question.view;
  return [
    ...detail("Cut sets", context, (own) => cutBlocks(question, false, cutOffs, own)),
    // In a static tree every order of a cut set is a sequence, which tells nothing new.
    ...(isStaticTree(question.tree)
      ? []
      : detail("Cut sequences", context, (own) =>
          cutBlocks(question, true, { maxOrder: LONGEST_SEQUENCE, ...cutOffs }, own),
        )),
    ...detail("Importance", context, (own) => importanceBlocks(question, measure, own)),
  ];
}
