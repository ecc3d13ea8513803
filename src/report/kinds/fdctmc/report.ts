import { layOutGraph } from "../../../core/drawing/graph-layout.ts";
import { formatCount, formatNumber } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, isLimit, throwIfErrors } from "../../../core/runtime/errors.ts";
import { plainly } from "../../../core/source/problem.ts";
import { readView } from "../../../core/view-state.ts";
import { analyze } from "../../../models/fdctmc/analyze.ts";
import { readModel } from "../../../models/fdctmc/compile/compile.ts";
import { drawingOf } from "../../../models/fdctmc/drawing/automata.ts";
import { asksLongRun, hasCosts, isTimed } from "../../../models/fdctmc/drawing/drawn-costs.ts";
import { DIGITS } from "../../../models/fdctmc/drawing/figures.ts";
import { moduleGraphs } from "../../../models/fdctmc/drawing/model-graph.ts";
import { outlinesOf, sideBySide } from "../../../models/fdctmc/drawing/side-by-side.ts";
import type { Model } from "../../../models/fdctmc/model.ts";
import { DEFAULT_EPSILON, type TimeoutRange } from "../../../models/fdctmc/query.ts";
import { DOWN_LABEL, resolveCondition, resolveRewards, TARGET_LABEL } from "../../../models/fdctmc/resolve-query.ts";
import { choicesOf, FDCTMC_VIEW, tunedRanges } from "../../../models/fdctmc/settings.ts";
import { type Study, study } from "../../../models/fdctmc/study.ts";
import { attemptResult, detail, gapFor, limitOf } from "../../attempt.ts";
import { type Block, type Figure, facts, type ReportContent, spellAssignments, table } from "../../content.ts";
import { chartBlock, diagramBlock } from "../../pictures.ts";
import type { ReportRequest } from "../../request.ts";
import { dependabilityPart, propertiesPart } from "./properties.ts";
import { timeoutBlocks } from "./timeouts.ts";

const CURVE_STEPS = 100;
const HEADLINE_PROPERTIES = 3;

interface Question {
  readonly target?: string;
  readonly reward?: string;
  readonly event?: string;
  readonly time: number;
  readonly tune: readonly TimeoutRange[];
  readonly objective?: "long-run-cost";
}

function questionOf(request: ReportRequest, model: Model): Question {
  const view = readView(FDCTMC_VIEW, request.view);
  const { target, reward: knownReward } = choicesOf(model, view);
  const reward = request.isStrict ? view.reward || undefined : knownReward;
  const { event, time } = view;
  // A fault in the query must stop the report, and not turn into a gap in it.
  resolveRewards(model, reward);
  if (target) resolveCondition(model, target, "--target");
  if (event) resolveCondition(model, event, "--event");
  const tune = tunedRanges(model, view.tuning);
  const [firstLabel] = model.labels.has(TARGET_LABEL) ? [TARGET_LABEL] : model.labels.keys();
  // The down states have a part of their own.
  const usual = model.labels.has(DOWN_LABEL) ? undefined : firstLabel;
  const objective = asksLongRun(model, target) ? "long-run-cost" : undefined;
  return { target, reward, event: event || usual, time, tune, objective };
}

function figuresOf({ cost, best }: Partial<Study>, { objective }: Question): Figure[] {
  const figure = (label: string, value: number | undefined, note: string): Figure[] =>
    value === undefined
      ? []
      : [{ label, value: formatNumber(value, DIGITS), note: value === Infinity ? "the target can be missed" : note }];
  return [
    ...figure(objective ? "Long-run cost" : "Expected cost", cost, "exact to the digits shown"),
    ...figure(
      "Best cost",
      best?.cost,
      best?.method === "search" ? "the least that a search found" : `the optimum, within ${DEFAULT_EPSILON}`,
    ),
  ];
}

function longRunBlocks(model: Model, { target, reward, event }: Question, context: Context): Block[] {
  const measures = [
    ...(hasCosts({ model }) ? ["long-run-cost" as const] : []),
    ...(event ? ["steady-state" as const] : []),
  ];
  if (measures.length === 0) return [];
  const rows = analyze(model, { reward, event, measures }, context).results.map(({ measure, value }) => [
    measure === "long-run-cost" ? "Cost per time unit" : `Share of time in ${event}`,
    formatNumber(value, DIGITS),
    "exact to the digits shown",
  ]);
  const hasTarget = target !== undefined || model.labels.has(TARGET_LABEL);
  return [
    ...(hasTarget ? [{ text: "Here the target stops nothing." }] : []),
    table(["Measure", "#Value", "Accuracy"], rows),
  ];
}

function courseBlocks(model: Model, { event, time }: Question, context: Context): Block[] {
  if (!event) return [];
  const times = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => (time * step) / CURVE_STEPS);
  const { results } = analyze(model, { event, measures: ["transient"], times }, context);
  const series = [{ name: event, points: results.map(({ value }, i) => [times[i], value] as const) }];
  return [
    chartBlock(
      { x: { title: "time" }, y: { title: "probability" }, series },
      `The probability of being in ${event}, over time.`,
    ),
  ];
}

function diagram(text: string, model: Model, question: Question, found: Study | undefined): Block {
  const best = new Map(Object.entries(found?.best?.timeouts ?? {}));
  const graphs = moduleGraphs(drawingOf(text, model, question), { best });
  const size = graphs.reduce((sum, { nodes }) => sum + nodes.length, 0);
  const draw = (): ReturnType<typeof sideBySide> => sideBySide(graphs, outlinesOf(graphs).map(layOutGraph));
  return diagramBlock(size, draw, "The modules, with their rates, delays and costs.");
}

function inputBlocks(request: ReportRequest, model: Model, { target, reward }: Question): Block[] {
  const events = model.events.map(({ name, isFixed, value, syntax: { law } }) => [
    name,
    law ? "random delay" : isFixed ? "fixed delay" : "exponential rate",
    law ? request.text.slice(law.range.start, law.range.end) : value === undefined ? "not given" : String(value),
  ]);
  return [
    facts({
      Target: target ?? (model.labels.has(TARGET_LABEL) ? `the label "${TARGET_LABEL}"` : "none"),
      Costs: model.rewards.length === 0 ? "none" : `the reward structure ${reward ?? model.rewards[0].name ?? 1}`,
      Constants: spellAssignments(request.constants),
    }),
    table(["Event", "Kind", "#Value"], events),
  ];
}

export function report(request: ReportRequest, context: Context): ReportContent {
  const model = readModel(request.text, request.constants, context);
  const question = questionOf(request, model);
  const attempt = attemptResult(context, (own) => study(model, question, own));
  const { value: found, error } = attempt;
  if (error instanceof InputError) throw error;
  const down = dependabilityPart(request, model, context);
  const asked = propertiesPart(request, drawingOf(request.text, model, question), context);
  const measures = [...down.figures, ...figuresOf(found ?? {}, question)];
  const headline = measures.length > 0 ? measures : asked.figures.slice(0, HEADLINE_PROPERTIES);
  const diagnostics = found?.diagnostics ?? [];
  if (headline.length === 0) throwIfErrors(diagnostics);
  const results: Block[] = [
    table(
      ["Measure", "#Value", "Accuracy"],
      headline.map(({ label, value, note }) => [label, value, note]),
    ),
    ...gapFor("Not finished", error),
    ...diagnostics.flatMap((problem) =>
      problem.severity === "error" ? [{ gap: `Not computed: ${plainly(problem)}.` }] : [],
    ),
    ...(headline.length === 0 && !error && diagnostics.length === 0
      ? [{ text: "There is no target, no down state and no property, and so no main result." }]
      : []),
  ];
  const longRun = [
    ...detail("Long-run measures", context, (own) => longRunBlocks(model, question, own)),
    ...detail("Curve", context, (own) => courseBlocks(model, question, own)),
  ];
  const warnings = [
    ...model.warnings,
    ...asked.warnings,
    ...diagnostics.filter(({ severity }) => severity === "warning"),
  ];
  return {
    headline,
    sections: [
      { title: "Results", blocks: results },
      { title: "Properties", blocks: asked.blocks },
      { title: "Availability", blocks: down.blocks },
      { title: "Diagram", blocks: [diagram(request.text, model, question, found)] },
      { title: "Best timeouts", blocks: found ? timeoutBlocks(model, question.tune, found) : [] },
      { title: "In the long run", blocks: longRun },
      { title: "Inputs", blocks: inputBlocks(request, model, question) },
    ],
    warnings: [
      ...new Map(warnings.map((warning) => [JSON.stringify([warning.message, warning.range]), warning])).values(),
    ],
    method: [
      facts({
        States: found && formatCount(found.states),
        Measures: isTimed(model)
          ? "uniformisation within each fixed delay, and linear equations on the chain between them"
          : "linear equations, and uniformisation for values at a time",
        Timeouts:
          found?.best &&
          (found.best.method === "search" ? "a search, which proves nothing" : "symbolic policy iteration"),
      }),
    ],
    limit: limitOf(attempt, ...down.attempts, ...asked.attempts) ?? diagnostics.find(isLimit)?.message,
  };
}
