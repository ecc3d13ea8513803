import { formatNumber } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { formatTime, isMaintained, pricesOf } from "../../../models/fault-tree/model/index.ts";
import {
  COST_PARTS,
  costChart,
  headlineFigures,
  type IntervalKnob,
  intervalKnobs,
  measureChart,
  parameterValues,
  requirementsOf,
  sawtoothCaption,
  sawtoothChart,
  sawtoothOf,
  spellRequirement,
  studyInterval,
  usualRange,
  usualYardstick,
  type Yardstick,
} from "../../../models/fault-tree/studies/index.ts";
import { detail } from "../../attempt.ts";
import { type Block, type Figure, facts, table } from "../../content.ts";
import { chartBlock } from "../../pictures.ts";
import type { Analysis, Chapter } from "./analysis.ts";

/** More would run together in the width of a page. */
const MOST_TEETH = 130;
const MOST_INTERVALS = 3;

function yardstickOf({ view, source }: Analysis): Yardstick {
  return view.yardstick ?? usualYardstick(source.draft);
}

/** As in the IDE's headline. */
export function maintainedHeadline(analysis: Analysis): Figure[] {
  const { findings, time, tree } = analysis;
  const results = findings.flatMap(({ value, isLongRun }) => (isLongRun ? [] : (value?.results ?? [])));
  return headlineFigures(results, yardstickOf(analysis), time, tree.about?.unit).flatMap(
    ({ label, value, note = "" }) => (value === undefined ? [] : [{ label, value, note }]),
  );
}

function sawtoothBlocks({ tree, query, time }: Analysis, context: Context): Block[] {
  const sawtooth = sawtoothOf(tree, query, time, context, MOST_TEETH);
  const caption = `The probability of being down, over the mission, and its average. ${sawtoothCaption(sawtooth)}`;
  return [chartBlock(sawtoothChart(sawtooth, tree.about?.unit), caption.trim())];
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
  const requirements = requirementsOf(analysis.requirements)
    .filter(({ isLongRun }) => !isLongRun)
    .map(spellRequirement);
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
  const keeping = requirements.length > 0 ? ` that keeps ${requirements.join(" and ")}` : "";
  const isPartial = requirements.length < analysis.requirements.length;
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
    ...(cost ? [chartBlock(cost, `The cost of the mission, and its parts, against the interval.${estimated}`)] : []),
    chartBlock(
      measureChart(plot, yardstickOf(analysis)),
      `The risk over the mission, against the interval.${estimated}`,
    ),
  ];
}

export const maintenanceChapter: Chapter = (analysis, context) => {
  const { tree, query, open, source } = analysis;
  const title = "Maintenance";
  if (!isMaintained(tree) || open.length > 0) return { title, blocks: [] };
  const given = Object.entries(query.constants ?? {}).map(([name, value]) => [name, Number(value)]);
  const knobs = intervalKnobs(source.draft, { ...parameterValues(source.draft, []), ...Object.fromEntries(given) });
  const others = knobs.slice(MOST_INTERVALS).map(({ name }) => name);
  return {
    title,
    blocks: [
      ...detail("Curve", context, (own) => sawtoothBlocks(analysis, own)),
      ...costBlocks(analysis),
      ...knobs
        .slice(0, MOST_INTERVALS)
        .flatMap((knob) => detail(`The interval ${knob.name}`, context, (own) => intervalBlocks(analysis, knob, own))),
      ...(others.length > 0 ? [{ gap: `Further intervals were not varied: ${others.join(", ")}.` }] : []),
    ],
  };
};
