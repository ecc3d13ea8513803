import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { callsForSimulation } from "../../../core/runtime/errors.ts";
import { analyzeTree } from "../../../models/fault-tree/engines/index.ts";
import {
  formatQuantity,
  isKeptInService,
  isTimeless,
  pricesOf,
  type TimeUnit,
  unitSymbol,
} from "../../../models/fault-tree/model/index.ts";
import type {
  FaultTreeAnswer,
  FaultTreeQuery,
  FaultTreeResult,
  Measure,
} from "../../../models/fault-tree/query/index.ts";
import {
  HEADLINE_MEASURES,
  MEASURE_TABLE,
  measureLabel,
  parseRequirement,
  resultText,
  soleValue,
  spanOf,
  verdictOn,
} from "../../../models/fault-tree/query/index.ts";
import { curveTimesFor, envelopeOf, hasRestoringFormulas } from "../../../models/fault-tree/studies/index.ts";
import { type Attempt, attemptResult, detail, gapFor } from "../../attempt.ts";
import { type Block, type Figure, table } from "../../content.ts";
import { chartBlock } from "../../pictures.ts";
import { type Question, qualified } from "./question.ts";

const NO_EXACT_ANSWER = "no exact method gave an answer";

export interface Finding extends Attempt<FaultTreeAnswer> {
  readonly measure: Measure;
  readonly isLongRun?: boolean;
  readonly label: string;
}

type Subject = Pick<Finding, "measure" | "isLongRun">;

function isSame(one: Subject, other: Subject): boolean {
  return one.measure === other.measure && one.isLongRun === other.isLongRun;
}

/** Exactly where that can be done. As in the IDE, simulation stands in where it cannot. */
function solve(
  { tree, query, time, requirements, open }: Question,
  subject: Subject,
  context: Context,
): Attempt<FaultTreeAnswer> {
  // With open parameters, a requirement would be refused and take the function with it.
  const required = open.length > 0 ? [] : requirements.filter((text) => isSame(parseRequirement(text), subject));
  const asked: FaultTreeQuery = {
    ...query,
    measures: [subject.measure],
    requirements: required,
    times: isTimeless(tree) || subject.isLongRun ? [] : [time],
  };
  const exact = attemptResult(context, (own) => analyzeTree(tree, asked, own));
  const hasBounds = exact.value?.results.some(spanOf);
  if (hasBounds || !callsForSimulation(exact.error)) return exact;
  const simulated = attemptResult(context, (own) => analyzeTree(tree, { ...asked, engine: "simulation" }, own));
  if (!simulated.value) return exact;
  return { ...simulated, value: { ...simulated.value, stats: { ...simulated.value.stats, reason: NO_EXACT_ANSWER } } };
}

function topMeasureOf({ tree }: Question): Measure {
  return hasRestoringFormulas(tree) || isKeptInService(tree) ? "unavailability" : "unreliability";
}

function maintainedMeasures({ tree }: Question): Measure[] {
  const hasCosts = tree.elements.some((element) => element.role !== "gate" && element.cost);
  const isPriced = hasCosts || Object.values(pricesOf(tree.about)).some(Boolean);
  return [
    ...HEADLINE_MEASURES,
    "failures",
    "unreliability",
    "unavailability",
    ...(isPriced ? (["cost"] as const) : []),
  ];
}

export function findResults(question: Question, context: Context): Finding[] {
  const { tree, time, requirements } = question;
  const top = topMeasureOf(question);
  const usual: Measure[] = isTimeless(tree) || top === "unavailability" ? [top] : ["mttf", top];
  const measures = new Set(isKeptInService(tree) ? maintainedMeasures(question) : usual);
  if (tree.elements.some((element) => element.role === "event" && element.repair)) measures.add("unavailability");
  const subjects: Subject[] = [...measures].map((measure) => ({ measure }));
  for (const requirement of requirements.map(parseRequirement))
    if (!subjects.some((known) => isSame(known, requirement))) subjects.push(requirement);
  return subjects.map(({ measure, isLongRun }) => ({
    measure,
    isLongRun,
    label: measureLabel(measure, {
      time: isLongRun ? undefined : time,
      isTimeless: isTimeless(tree),
      unit: tree.about?.unit,
    }),
    ...solve(question, { measure, isLongRun }, context),
  }));
}

/** The top's probability, where that is one number. `wanted` is its measure, if not the curve's. */
export function topProbability(
  analysis: Question & { findings: readonly Finding[] },
  wanted?: Measure,
): number | undefined {
  const measure = topMeasureOf(analysis);
  const result = analysis.findings.find((finding) => finding.measure === (wanted ?? measure))?.value?.results[0];
  return result && !result.bounds && !result.interval ? soleValue(result, 3) : undefined;
}

function withUnit(result: FaultTreeResult, text: string, unit: TimeUnit | undefined, digits: number): string {
  const { dimension } = MEASURE_TABLE[result.measure];
  if (!unit || !["time", "rate", "time squared"].includes(dimension)) return text;
  const value = result.bounds || result.interval ? undefined : soleValue(result, digits);
  if (value !== undefined) return formatQuantity(value, dimension, unit, digits);
  return `${text} ${dimension === "rate" ? "/" : ""}${unitSymbol(unit)}${dimension === "time squared" ? "²" : ""}`;
}

function spell(
  result: FaultTreeResult & { function?: string },
  digits: number,
  unit: TimeUnit | undefined,
): Omit<Figure, "label"> | undefined {
  if (result.function !== undefined) return { value: result.function, note: "exact, in the open parameters" };
  const shown = resultText(result, digits);
  const runs = result.runs === undefined ? "" : `, ${formatCount(result.runs)} runs`;
  return shown && { value: withUnit(result, shown.text, unit, digits), note: shown.quality + runs };
}

export function figuresOf({ tree }: Question, findings: readonly Finding[], digits: number): Figure[] {
  return findings.flatMap(({ label, value }) =>
    (value?.results ?? []).flatMap((result) => {
      const shown = spell(result, digits, tree.about?.unit);
      return shown ? [{ label: result.element === undefined ? label : `${label} of ${result.element}`, ...shown }] : [];
    }),
  );
}

function verdictText(text: string, findings: readonly Finding[]): string {
  const requirement = parseRequirement(text);
  const results = findings.find((finding) => isSame(finding, requirement))?.value?.results ?? [];
  // An interval counts like bounds: a requirement that lies within it is not decided.
  const verdicts = results.map(
    (result) => spanOf(result) && verdictOn({ ...result, bounds: result.bounds ?? result.interval }, [requirement]),
  );
  if (verdicts.includes(false)) return "NOT MET";
  return verdicts.length === 0 || verdicts.includes(undefined) ? "not decided" : "met";
}

function curve(question: Question, isSimulated: boolean, context: Context): Block[] {
  const { tree, query, time } = question;
  const measure = topMeasureOf(question);
  const { times, isCropped } = curveTimesFor(tree, time, false);
  const engine = isSimulated ? "simulation" : undefined;
  const { results } = analyzeTree(tree, { ...query, measures: [measure], times, engine }, context);
  const points = results.map(({ value = Number.NaN }, i) => [times[i], value] as const);
  const band = results.map(
    (result, i) => [times[i], ...(spanOf(result) ?? ([Number.NaN, Number.NaN] as const))] as const,
  );
  const hasBand = band.some(([, low, high]) => high > low * (1 + 1e-5));
  const whole = { name: measure, points, band: hasBand ? band : [] };
  const envelope = envelopeOf(tree, whole, false);
  const series = [envelope ?? whole];
  const spec = {
    x: { title: tree.about?.unit ? `time (${tree.about.unit}s)` : "time" },
    y: { title: measure },
    series,
    marks: [{ x: time, label: "mission time" }],
  };
  const caption = [
    `The probability of ${measure === "unavailability" ? "being down" : "having failed"}, over time.`,
    hasBand ? " The band is its range." : "",
    envelope ? " The band runs from the feet of the sawtooth to its peaks." : "",
    isCropped ? " There are too many tests to draw: these are those around the mission time." : "",
  ];
  return [chartBlock(spec, caption.join(""))];
}

/** For the summary: the verdicts, and the main results that are missing from it. */
export function verdictBlocks({ requirements }: Question, findings: readonly Finding[]): Block[] {
  const rows = requirements.map((text) => [text, verdictText(text, findings)]);
  return [table(["Requirement", "Verdict"], rows), ...findings.flatMap(({ label, error }) => gapFor(label, error))];
}

export function resultBlocks(question: Question, findings: readonly Finding[], context: Context): Block[] {
  const { tree, open } = question;
  const top = findings.find(({ measure }) => measure === topMeasureOf(question));
  // That of a maintained tree is in its own section.
  const hasCurve = !isKeptInService(tree) && !isTimeless(tree) && open.length === 0 && !top?.error;
  const isSimulated = top?.value?.results[0].interval !== undefined;
  return [
    table(
      ["Measure", open.length > 0 ? "Value" : "#Value", "Accuracy"],
      figuresOf(question, findings, 5).map(({ label, value, note }) => [label, value, qualified(question, note)]),
    ),
    ...findings.flatMap(({ label, error }) => gapFor(label, error)),
    ...(hasCurve ? detail("Curve", context, (own) => curve(question, isSimulated, own)) : []),
  ];
}
