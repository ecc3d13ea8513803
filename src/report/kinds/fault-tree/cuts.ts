import { formatNumber, plural, withoutNoise } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { formatShare } from "../../../models/fault-tree/drawing/index.ts";
import { isStaticTree } from "../../../models/fault-tree/model/index.ts";
import { type CutQuestion, type CutSurvey, surveyCuts } from "../../../models/fault-tree/studies/index.ts";
import { type Attempt, attemptDetail, gapFor } from "../../attempt.ts";
import { type Block, tableOfUsed } from "../../content.ts";
import { type Analysis, type Chapter, descriptionOf, timePhrase } from "./analysis.ts";
import { topProbability } from "./results.ts";

const LISTED = 20;
const IN_SUMMARY = 8;
const SINGLES_LISTED = 300;
// The number of sequences grows with the factorial of their length.
const LONGEST_SEQUENCE = 4;

type Asked = Omit<CutQuestion, "time">;

/** After a limit, the cuts without their probabilities, or else those that are short enough to be found in time. */
function survey({ tree, query, time }: Analysis, asked: Asked, context: Context): Attempt<CutSurvey> {
  const find = (maxOrder: number | undefined, own: Context): CutSurvey =>
    surveyCuts(tree, query, { ...asked, time, maxOrder }, own);
  const whole = attemptDetail(context, (own) => find(asked.maxOrder, own));
  // The engines below the survey report partial answers of their own kind.
  if (whole.value?.cuts?.length || !(whole.error instanceof LimitError)) return whole;
  let value: CutSurvey | undefined;
  attemptDetail(context, (own) => {
    for (let reach = 1; reach < (asked.maxOrder ?? tree.elements.length); reach++)
      value = { ...find(reach, own), reach };
  });
  return { value, error: whole.error };
}

function shareOf(analysis: Analysis, { ignoresRepair }: CutSurvey, probability: number | undefined): string {
  const top = ignoresRepair ? undefined : topProbability(analysis);
  return top && probability !== undefined ? formatShare(probability / top) : "";
}

function probabilityOf(probability: number | undefined): string {
  return probability === undefined ? "" : formatNumber(probability);
}

function cutBlocks(analysis: Analysis, asked: Asked, context: Context): Block[] {
  const { isOrdered, maxOrder, minProbability } = asked;
  const { value: found, error } = survey(analysis, asked, context);
  const what = isOrdered ? "Cut sequences" : "Cut sets";
  if (!found) return gapFor(`${what} left out`, error);
  const { count, cuts, reach, ignoresRepair } = found;
  const noun = isOrdered ? "minimal cut sequence" : "minimal cut set";
  const longest = reach ?? maxOrder;
  const isRanked = cuts[0]?.probability !== undefined;
  const isDescribed = cuts.some(({ events }) => events.some((name) => descriptionOf(analysis, name)));
  const spell = (events: readonly string[]): string =>
    isDescribed
      ? events
          .map((name) => [name, descriptionOf(analysis, name)].filter(Boolean).join(": "))
          .join(isOrdered ? "\n→ " : "\n")
      : events.join(isOrdered ? " → " : ", ");
  const rows = cuts.map(({ events, probability }) => [
    spell(events) || "none: it has failed from the start",
    probabilityOf(probability),
    shareOf(analysis, found, probability),
  ]);
  const summary = [
    `The tree has ${count < 2 ** 53 ? "" : "about "}${count === 0 ? `no ${noun}` : plural(count, noun)}`,
    longest === undefined ? "" : ` of up to ${plural(longest, "event")}`,
    minProbability === undefined || !isRanked
      ? ""
      : ` with a probability of at least ${withoutNoise(String(minProbability))}`,
    cuts.length < count ? `; these are the ${cuts.length} ${isRanked ? "likeliest" : "shortest"}.` : ".",
    isRanked
      ? ` Each probability is that these events alone bring the top down${timePhrase(analysis, "by")}${ignoresRepair ? ", if none is repaired" : ""}.`
      : "",
    rows[0]?.[2]
      ? " The share is that over the top's probability. Cuts overlap, so shares may add up to more than 100%."
      : "",
  ];
  return [
    { text: summary.join("") },
    ...gapFor(`${what} are incomplete`, error),
    ...(reach !== undefined && !error
      ? [{ gap: `${what} are incomplete: the search for longer ones hit a limit.` }]
      : []),
    tableOfUsed(["Events", "#Probability", "#Share"], rows),
  ];
}

/** For the summary, and for the chapter if the summary cannot hold them all. */
function singlePoints(analysis: Analysis, context: Context): { summary: Block[]; blocks: Block[] } {
  const heading = { heading: "Single points of failure" };
  const { value: found, error } = survey(
    analysis,
    { isOrdered: false, maxOrder: 1, likeliest: SINGLES_LISTED },
    context,
  );
  if (!found) return { summary: gapFor("Single points of failure left out", error), blocks: [] };
  const { count, cuts } = found;
  if (count === 0 || cuts[0]?.events.length === 0) {
    const text = count === 0 ? "None: no single event brings the top down." : "The top has failed from the start.";
    return { summary: [heading, { text }], blocks: [] };
  }
  const listing = (most: number): Block[] => [
    heading,
    {
      text: `${plural(count, "event brings", "events bring")} the top down alone${count > most ? `; these are the ${most} ${cuts[0].probability === undefined ? "first" : "likeliest"}` : ""}.`,
    },
    tableOfUsed(
      ["Event", "Description", found.ignoresRepair ? "#Probability without repair" : "#Probability", "#Share"],
      cuts
        .slice(0, most)
        .map(({ events: [name], probability }) => [
          name,
          descriptionOf(analysis, name),
          probabilityOf(probability),
          shareOf(analysis, found, probability),
        ]),
    ),
  ];
  return { summary: listing(IN_SUMMARY), blocks: count > IN_SUMMARY ? listing(SINGLES_LISTED) : [] };
}

export const cutsChapter: Chapter = (analysis, context) => {
  const { tree, view, open } = analysis;
  const title = "Cut sets";
  if (open.length > 0)
    return {
      title,
      blocks: [{ gap: `Causes need a value for each parameter, and there is none for ${open.join(", ")}.` }],
    };
  const { maxOrder, minProbability } = view.cuts;
  const asked = { maxOrder, minProbability, likeliest: LISTED };
  const singles = singlePoints(analysis, context);
  // In a static tree every order of a cut set is a sequence, which tells nothing new.
  const sequences = isStaticTree(tree)
    ? []
    : [
        { heading: "Cut sequences" },
        ...cutBlocks(analysis, { ...asked, isOrdered: true, maxOrder: maxOrder ?? LONGEST_SEQUENCE }, context),
      ];
  const sets = cutBlocks(analysis, { ...asked, isOrdered: false }, context);
  return { title, summary: singles.summary, blocks: [...sets, ...singles.blocks, ...sequences] };
};
