import { formatNumber, withoutNoise } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import {
  formatTime,
  isKeptInService,
  isMaintained,
  isTie,
  KINDS,
  periodOf,
  pricesOf,
  type Tie,
} from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeResult } from "../../../models/fault-tree/query/index.ts";
import {
  COST_PARTS,
  costChart,
  headlineFigures,
  type IntervalKnob,
  intervalKnobs,
  measureChart,
  parameterValues,
  presentSil,
  requirementsOf,
  sawtoothCaption,
  sawtoothChart,
  sawtoothOf,
  silRequirement,
  spellRequirement,
  studyInterval,
  usualRange,
  usualYardstick,
  type Yardstick,
} from "../../../models/fault-tree/studies/index.ts";
import { detail } from "../../attempt.ts";
import { type Block, type Figure, facts, table, tableOfUsed } from "../../content.ts";
import { chartBlock } from "../../pictures.ts";
import type { Analysis, Chapter } from "./analysis.ts";

/** More would run together in the width of a page. */
const MOST_TEETH = 130;
const MOST_INTERVALS = 3;

function yardstickOf({ view, source }: Analysis): Yardstick {
  return view.yardstick ?? usualYardstick(source.draft);
}

function missionResults({ findings }: Analysis): FaultTreeResult[] {
  return findings.flatMap(({ value, isLongRun }) => (isLongRun ? [] : (value?.results ?? [])));
}

/** As in the IDE's headline. */
export function maintainedHeadline(analysis: Analysis): Figure[] {
  const { time, tree } = analysis;
  return headlineFigures(missionResults(analysis), yardstickOf(analysis), time, tree.about?.unit).flatMap(
    ({ label, value, note = "" }) => (value === undefined ? [] : [{ label, value, note }]),
  );
}

function sawtoothBlocks({ tree, query, time }: Analysis, context: Context): Block[] {
  const sawtooth = sawtoothOf(tree, query, time, context, MOST_TEETH);
  const caption = `The probability of being down, over the mission, and its average. ${sawtoothCaption(sawtooth)}`;
  return [chartBlock(sawtoothChart(sawtooth, tree.about?.unit), caption.trim())];
}

function planRow(tie: Tie): string[] {
  const { erlang, commonCause, hands, order } = tie;
  const cells = [
    erlang ? `at random: ${erlang.phases} phases of rate ${erlang.rate.text}` : periodOf(tie)?.text,
    tie.first?.text,
    tie.cost?.text,
    hands && `${hands.text}, ${order ?? "listed"} order`,
    commonCause && `${commonCause.model} ${commonCause.factors.map(({ text }) => text).join(", ")}`,
  ];
  return [tie.name, KINDS[tie.kind].title, tie.inputs.join(", "), ...cells.map((cell) => withoutNoise(cell ?? ""))];
}

function planBlocks(ties: readonly Tie[]): Block[] {
  if (ties.length === 0) return [];
  const titles = ["Name", "Kind", "Members", "#Interval", "#First visit", "#Cost", "Repairs at once", "Factors"];
  return [
    tableOfUsed(titles, ties.map(planRow)),
    {
      text: "In the diagram, T marks an event under a test, R under a renewal, C in a crew, and β in a common-cause group.",
    },
  ];
}

function costBlocks({ findings, tree }: Analysis): Block[] {
  const result = findings.find(({ measure, isLongRun }) => measure === "cost" && !isLongRun)?.value?.results[0];
  if (!result?.parts) return [];
  const { parts, interval } = result;
  const { downtimeCost, failureCost } = pricesOf(tree.about);
  const rows = (Object.keys(COST_PARTS) as (keyof typeof COST_PARTS)[]).map((part) => [
    COST_PARTS[part],
    formatNumber(parts[part], interval ? 3 : 5),
  ]);
  return [
    { heading: "Cost of the mission" },
    table(["Part", interval ? "#Estimated cost" : "#Expected cost"], rows),
    facts({
      [`Each ${tree.about?.unit ?? "unit of time"} down`]: String(downtimeCost ?? "has no price"),
      "Each failure": String(failureCost ?? "has no price"),
    }),
  ];
}

function intervalBlocks(analysis: Analysis, knob: IntervalKnob, context: Context): Block[] {
  const { tree, query, time } = analysis;
  const unit = tree.about?.unit;
  const timed = requirementsOf(analysis.requirements)
    .filter(({ isLongRun }) => !isLongRun)
    .map(spellRequirement);
  const yardstick = yardstickOf(analysis);
  // With nothing to keep, the cheapest way to run a safety function would be never to test it.
  const sil = timed.length > 0 ? 0 : presentSil(missionResults(analysis), yardstick, unit);
  const requirements = sil ? [silRequirement(sil, yardstick, unit)] : timed;
  const range = usualRange(knob);
  const study = studyInterval(
    tree,
    { ...query, times: [time], requirements },
    { of: knob.of, range, digits: 4 },
    context,
  );
  const { cheapest, longest, points } = study;
  const plot = { study, present: knob.present, unit };
  const cost = costChart(plot);
  const keeping = requirements.length > 0 ? ` that keeps ${sil ? `SIL ${sil}` : timed.join(" and ")}` : "";
  const isPartial = timed.length < analysis.requirements.length;
  const estimated = points.some(({ isEstimate }) => isEstimate) ? " The numbers are estimates." : "";
  return [
    { heading: `The interval ${knob.title}` },
    facts({
      Now: formatTime(knob.present, unit),
      "Left out": isPartial && "the requirements on the long run",
      Searched: `from ${range.map((end) => formatTime(end, unit)).join(" to ")}, with no proof that an optimum is global`,
      [`Cheapest${keeping}`]:
        cheapest && `${formatTime(cheapest.interval, unit)}, at a cost of ${formatNumber(cheapest.cost)}`,
      [`Longest${keeping}`]: keeping && (longest ? formatTime(longest.interval, unit) : "none in this range"),
    }),
    ...(cheapest && !keeping && !Object.values(pricesOf(tree.about)).some(Boolean)
      ? [{ text: "Downtime and failures have no price, so less care looks cheaper." }]
      : []),
    ...(cost ? [chartBlock(cost, `The cost of the mission, and its parts, against the interval.${estimated}`)] : []),
    chartBlock(measureChart(plot, yardstick, sil), `The risk over the mission, against the interval.${estimated}`),
  ];
}

export const maintenanceChapter: Chapter = (analysis, context) => {
  const { tree, query, open, source } = analysis;
  const title = isMaintained(tree) ? "Maintenance" : "Common causes";
  const plan = planBlocks(source.draft.elements.filter(isTie));
  if (!isKeptInService(tree) || open.length > 0) return { title, blocks: plan };
  const given = Object.entries(query.constants ?? {}).map(([name, value]) => [name, Number(value)]);
  const knobs = intervalKnobs(source.draft, { ...parameterValues(source.draft, []), ...Object.fromEntries(given) });
  const others = knobs.slice(MOST_INTERVALS).map(({ name }) => name);
  return {
    title,
    blocks: [
      ...plan,
      ...detail("Curve", context, (own) => sawtoothBlocks(analysis, own)),
      ...costBlocks(analysis),
      ...knobs
        .slice(0, MOST_INTERVALS)
        .flatMap((knob) => detail(`The interval ${knob.name}`, context, (own) => intervalBlocks(analysis, knob, own))),
      ...(others.length > 0 ? [{ gap: `Further intervals were not varied: ${others.join(", ")}.` }] : []),
    ],
  };
};
