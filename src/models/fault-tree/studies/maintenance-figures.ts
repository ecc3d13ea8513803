// What the IDE and the report say of a maintained tree, in words and charts. Nothing here computes.

import type { ChartSpec, Series } from "../../../core/drawing/line-chart.ts";
import { formatNumber } from "../../../core/format.ts";
import { listNames } from "../editing/elements.ts";
import type { TimeUnit, TreeDraft, Value } from "../model/tree.ts";
import { formatTime, parseTime } from "../model/units.ts";
import { isTie, periodOf } from "../model/upkeep.ts";
import { evaluate, parametersOf, valuesOf } from "../model/values/index.ts";
import { HEADLINE_MEASURES } from "../query/measures.ts";
import type { FaultTreeResult } from "../query/query.ts";
import { resultText, spanOf } from "../query/result-text.ts";
import type { IntervalPoint, IntervalQuestion, IntervalStudy, Sawtooth } from "./maintenance.ts";
import type { Yardstick } from "./view-state.ts";

type SilMeasure = (typeof HEADLINE_MEASURES)[number];

/**
 * The band of IEC 61508 in which a probability lies, from 1 to 4, or 0 for none: of PFDavg in low demand, or of PFH for
 * each hour. It is the probability alone, and no claim of compliance.
 */
export function silBandOf(value: number, measure: SilMeasure): number {
  return [1, 2, 3, 4].filter((level) => value < silLimit(level, measure)).length;
}

/** What a measure must stay below for a band. */
function silLimit(level: number, measure: SilMeasure): number {
  return Number(`1e-${measure === "mean-unavailability" ? level : level + 4}`);
}

/** Without a unit, times are taken for hours. */
function hourIn(unit: TimeUnit | undefined): number {
  return parseTime("1h", unit ?? "hour");
}

export function silRequirement(level: number, yardstick: Yardstick, unit: TimeUnit | undefined): string {
  const measure = HEADLINE_MEASURES[Number(yardstick === "pfh")];
  return `${measure}<${silLimit(level, measure) / (yardstick === "pfh" ? hourIn(unit) : 1)}`;
}

/** The band that a safety function surely has now, which a new interval should keep unless the user says otherwise. */
export function presentSil(
  results: readonly FaultTreeResult[],
  yardstick: Yardstick,
  unit: TimeUnit | undefined,
): number {
  const measure = HEADLINE_MEASURES[Number(yardstick === "pfh")];
  const result = results.find((one) => one.measure === measure);
  const worst = result && spanOf(result)?.[1];
  if (yardstick === "availability" || worst === undefined) return 0;
  return silBandOf(worst * (yardstick === "pfh" ? hourIn(unit) : 1), measure);
}

/** A tree is a safety function if most of its events fail without wear, and stay hidden until a periodic test. */
export function usualYardstick({ elements }: TreeDraft): Yardstick {
  const tested = new Set(elements.flatMap((test) => (isTie(test) && test.period ? test.inputs : [])));
  const events = elements.filter((element) => element.role === "event");
  const hidden = events.filter(({ name, lifetime }) => tested.has(name) && lifetime.kind === "exponential");
  return 2 * hidden.length > events.length ? "pfd" : "availability";
}

export interface HeadlineFigure {
  readonly label: string;
  readonly hint: string;
  readonly value?: string;
  readonly note?: string;
  readonly isExact?: boolean;
}

type Reading = Omit<HeadlineFigure, "label" | "hint">;

function scaled(result: FaultTreeResult, factor: number): FaultTreeResult {
  const one = (value: number | undefined): number | undefined => value && value * factor;
  const { value, min, max, bounds, interval } = result;
  return {
    ...result,
    value: one(value),
    min: one(min),
    max: one(max),
    bounds: bounds && [bounds[0] * factor, bounds[1] * factor],
    interval: interval && [interval[0] * factor, interval[1] * factor],
  };
}

function readingOf(result: FaultTreeResult | undefined): Reading {
  const shown = result && resultText(result);
  return { value: shown?.text, note: shown?.quality, isExact: shown && !result.bounds && !result.interval };
}

/** With as many places as show three digits of what is missing from 100%. A range is rounded outward. */
function availabilityOf(down: FaultTreeResult | undefined): Reading {
  const [reading, span] = [readingOf(down), down && spanOf(down)];
  if (!span) return reading;
  if (span[1] === 0) return { ...reading, value: "100%" };
  if (span[1] < 1e-7) return { ...reading, value: `1 − ${reading.isExact ? reading.value : `(${reading.value})`}` };
  const places = Math.max(1, -Math.floor(Math.log10(span[1])));
  const spell = (share: number, round: (x: number) => number): string =>
    (round((1 - share) * 10 ** (places + 2)) / 10 ** places).toFixed(places);
  const text = reading.isExact
    ? spell(span[1], Math.round)
    : `${spell(span[1], Math.floor)} to ${spell(span[0], Math.ceil)}`;
  return { ...reading, value: `${text}%` };
}

function bandOf(result: FaultTreeResult | undefined, measure: SilMeasure): HeadlineFigure {
  // A number that lies on a limit, within the engines' accuracy, may be in either band.
  const span = result && spanOf(result);
  const bands = span && [span[1] * (1 + 1e-6), span[0] * (1 - 1e-6)].map((end) => silBandOf(end, measure));
  return {
    label: "SIL band",
    hint: "The band of IEC 61508 in which this number lies. A SIL also needs architecture and process, which no fault tree shows.",
    value: bands && [...new Set(bands)].map((level) => (level === 0 ? "none" : `SIL ${level}`)).join(" to "),
    note: "the probability alone, no claim of compliance",
  };
}

/** The two headline numbers, from the results for HEADLINE_MEASURES over the mission. */
export function headlineFigures(
  results: readonly FaultTreeResult[],
  yardstick: Yardstick,
  time: number,
  unit: TimeUnit | undefined,
): HeadlineFigure[] {
  const [down, frequency] = HEADLINE_MEASURES.map((wanted) => results.find(({ measure }) => measure === wanted));
  const over = `${unit ? "over" : "up to time"} ${formatTime(time, unit, 6)}`;
  if (yardstick === "pfd") {
    const hint = "The mean probability of failure on demand: the share of the mission that it is down.";
    return [{ label: `PFDavg ${over}`, hint, ...readingOf(down) }, bandOf(down, "mean-unavailability")];
  }
  if (yardstick === "pfh") {
    const hourly = frequency && scaled(frequency, hourIn(unit));
    const hint = `The mean number of failures in an hour, ${over}.`;
    const label = unit ? "PFH, per hour" : "PFH, if time is in hours";
    return [{ label, hint, ...readingOf(hourly) }, bandOf(hourly, "failure-frequency")];
  }
  return [
    { label: `Availability ${over}`, hint: "The share of the mission that it is up.", ...availabilityOf(down) },
    {
      label: unit ? "Failures a year" : "Failures per unit of time",
      hint: `How often it goes down, on average ${over}.`,
      ...readingOf(frequency && scaled(frequency, unit ? parseTime("1y", unit) : 1)),
    },
  ];
}

function inUnit(title: string, unit: TimeUnit | undefined): string {
  return unit ? `${title} (${unit}s)` : title;
}

export function sawtoothSeries(name: string, { times, values, envelope }: Sawtooth): Series {
  return envelope
    ? { name, points: [], band: envelope.map(({ time, low, high }) => [time, low, high]) }
    : { name, points: times.map((time, i) => [time, values[i]]) };
}

export function sawtoothChart(sawtooth: Sawtooth | undefined, unit: TimeUnit | undefined, isLog = false): ChartSpec {
  return {
    x: { title: inUnit("time", unit) },
    y: { title: "unavailability", log: isLog },
    series: sawtooth ? [sawtoothSeries("unavailability", sawtooth)] : [],
    marks: sawtooth ? [{ y: sawtooth.mean, label: "average", paint: "ink" }] : [],
  };
}

export function sawtoothCaption({ envelope, isEstimate }: Sawtooth): string {
  return [
    envelope && "The band runs from the feet of the sawtooth to its peaks.",
    isEstimate && "The curve is an estimate, as no exact method applies.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** An interval that can be varied. */
export interface IntervalKnob {
  readonly name: string;
  readonly title: string;
  readonly of: IntervalQuestion["of"];
  readonly present: number;
}

/** The parameters that stand in periods, and the visits whose period has none. */
export function intervalKnobs({ elements }: TreeDraft, constants: Readonly<Record<string, number>>): IntervalKnob[] {
  const visits = elements.filter(periodOf);
  const parametersIn = (visit: (typeof visits)[number]): string[] =>
    [periodOf(visit) ?? []].flat().flatMap(({ expression }) => parametersOf(expression));
  const parameters = [...new Set(visits.flatMap(parametersIn))].map((name) => {
    const users = elements.filter((one) =>
      valuesOf(one).some(({ expression }) => parametersOf(expression).includes(name)),
    );
    const title = `${name}, in ${listNames(users.map((user) => user.name))}`;
    return { name, title, of: { parameter: name }, present: constants[name] };
  });
  const plain = visits
    .filter((visit) => parametersIn(visit).length === 0)
    .map((visit) => ({
      name: visit.name,
      title: visit.name,
      of: { visits: [visit.name] },
      present: evaluate(periodOf(visit) as Value) ?? 0,
    }));
  return [...parameters, ...plain].filter(({ present }) => present > 0);
}

export function usualRange({ present }: IntervalKnob): [low: number, high: number] {
  return [Number((present / 10).toPrecision(2)), Number((present * 10).toPrecision(2))];
}

export const COST_PARTS = { visits: "visits", work: "repairs", downtime: "downtime", failures: "failures" } as const;

interface IntervalPlot {
  readonly study: IntervalStudy;
  readonly present: number;
  readonly unit?: TimeUnit;
  readonly isLongRun?: boolean;
}

function intervalChart(
  { study, present, unit }: IntervalPlot,
  y: ChartSpec["y"],
  lines: readonly (readonly [name: string, read: (point: IntervalPoint) => number])[],
  best: "cheapest" | "longest",
): Required<ChartSpec> {
  const point = study[best];
  return {
    x: { title: inUnit("interval", unit), log: true },
    y,
    series: lines.map(([name, read], index) => ({
      name,
      points: study.points.map((one) => [one.interval, read(one)]),
      dashed: index > 0,
      // The fifth colour is too like the third for a thin dashed line.
      paint: index === 4 ? "muted" : undefined,
    })),
    marks: [
      { x: present, label: "now" },
      ...(point ? [{ x: point.interval, y: lines[0][1](point), label: best, paint: "accent" as const }] : []),
    ],
  };
}

/** The cost, and those of its parts that are not 0. There is none if nothing costs anything. */
export function costChart(plot: IntervalPlot): ChartSpec | undefined {
  const { points } = plot.study;
  if (!points.some(({ cost }) => cost > 0)) return undefined;
  const parts = (Object.keys(COST_PARTS) as (keyof typeof COST_PARTS)[])
    .filter((part) => points.some((point) => point.parts?.[part]))
    .map((part) => [COST_PARTS[part], (point: IntervalPoint) => point.parts?.[part] ?? Number.NaN] as const);
  return intervalChart(
    plot,
    { title: plot.isLongRun ? `cost per ${plot.unit ?? "unit of time"}` : "cost of the mission" },
    [["total", ({ cost }) => cost], ...parts],
    "cheapest",
  );
}

/** The measure of the headline, with the limit of a SIL band if one is to be kept. */
export function measureChart(plot: IntervalPlot, yardstick: Yardstick, sil?: number): ChartSpec {
  const title = { availability: "mean unavailability", pfd: "PFDavg", pfh: "PFH" }[yardstick];
  const read = (point: IntervalPoint): number =>
    yardstick === "pfh" ? point.failureFrequency * hourIn(plot.unit) : point.meanUnavailability;
  const chart = intervalChart(plot, { title, log: true }, [[title, read]], "longest");
  if (!sil) return chart;
  const limit = silLimit(sil, HEADLINE_MEASURES[Number(yardstick === "pfh")]);
  return { ...chart, marks: [...chart.marks, { y: limit, label: `SIL ${sil}: below ${formatNumber(limit)}` }] };
}
