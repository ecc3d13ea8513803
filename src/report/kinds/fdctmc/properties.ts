import { formatNumber } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { plainly } from "../../../core/source/problem.ts";
import { readView } from "../../../core/view-state.ts";
import type { Drawing } from "../../../models/fdctmc/drawing/automata.ts";
import { stateWords } from "../../../models/fdctmc/drawing/elements.ts";
import { accuracyOf, DIGITS, formatChance, formatResult } from "../../../models/fdctmc/drawing/figures.ts";
import type { Model } from "../../../models/fdctmc/model.ts";
import { dependability, dependabilityCurves } from "../../../models/fdctmc/properties/dependability.ts";
import { listProperties, type PropertyOutcome } from "../../../models/fdctmc/properties/views.ts";
import { DOWN_LABEL } from "../../../models/fdctmc/resolve-query.ts";
import { FDCTMC_VIEW, propertyQueries } from "../../../models/fdctmc/settings.ts";
import { type Attempt, attemptResult, detail, gapFor } from "../../attempt.ts";
import { type Block, type Figure, table, tableOfUsed } from "../../content.ts";
import { chartBlock } from "../../pictures.ts";
import type { ReportRequest } from "../../request.ts";

export interface Part {
  readonly figures: readonly Figure[];
  readonly blocks: readonly Block[];
  readonly warnings: readonly Diagnostic[];
  readonly attempts: readonly Attempt<unknown>[];
}

/** Of a model with down states. */
export function dependabilityPart(request: ReportRequest, model: Model, context: Context): Part {
  if (!model.labels.has(DOWN_LABEL)) return { figures: [], blocks: [], warnings: [], attempts: [] };
  const attempt = attemptResult(context, (own) => dependability(model, own));
  const found = attempt.error ? undefined : attempt.value;
  if (!found) return { figures: [], blocks: gapFor("Not computed", attempt.error), warnings: [], attempts: [attempt] };
  const note = found.starts > 1 ? "from the worst initial state" : "to about 6 digits";
  const figures = [
    { label: "Availability", value: formatChance(found.availability), note },
    { label: "MTTF", value: formatNumber(found.mttf, DIGITS), note },
  ];
  const { until, time } = readView(FDCTMC_VIEW, request.view);
  const curves = (own: Context): Block[] => {
    const end = until ?? ("time" in request.view ? time : undefined);
    const { unavailability, unreliability } = dependabilityCurves(model, end, own);
    const chart = (name: string, points: [number, number][], caption: string): Block =>
      chartBlock({ x: { title: "time" }, y: { title: name }, series: [{ name, points }] }, caption);
    return [
      chart("unavailability", unavailability, "The probability of being down, over time."),
      chart("unreliability", unreliability, "The probability of having been down, over time."),
    ];
  };
  const share = {
    text: `In the long run, the system is down ${formatNumber(found.unavailability, DIGITS)} of the time.`,
  };
  return { figures, blocks: [share, ...detail("Curves", context, curves)], warnings: [], attempts: [attempt] };
}

function traceBlocks(drawing: Drawing, { name, text, result }: PropertyOutcome): Block[] {
  if (!result?.trace) return [];
  const { probability, states } = result.trace;
  const rows = states.map(({ action = "", values }, step) => {
    const numbers = drawing.model.variables.map((variable) => Number(values[variable.name]));
    return [String(step), action, stateWords(drawing, numbers).join(", ")];
  });
  return [
    { heading: `The likeliest path against ${name ?? text}` },
    { text: `Its probability is ${formatNumber(probability, DIGITS)}, whatever time it takes.` },
    tableOfUsed(["#Move", "Action", "State"], rows),
  ];
}

/** The model's properties, and those of its property file. */
export function propertiesPart(request: ReportRequest, drawing: Drawing, context: Context): Part {
  const attempts = propertyQueries(readView(FDCTMC_VIEW, request.view)).flatMap((query) => {
    const constants = { ...request.constants, ...query?.constants };
    return query ? [attemptResult(context, (own) => listProperties(request.text, { ...query, constants }, own))] : [];
  });
  const outcomes = attempts.flatMap(({ value }) => value?.outcomes ?? []);
  const rows = outcomes.map(({ name = "", text, result, problems }) =>
    result ? [name, text, formatResult(result), accuracyOf(result)] : [name, text, "none", plainly(problems[0])],
  );
  return {
    figures: outcomes.flatMap(({ name, text, result }) =>
      result ? { label: name ?? text, value: formatResult(result), note: accuracyOf(result) } : [],
    ),
    blocks: [
      ...(rows.length > 0 ? [table(["Property", "Formula", "#Value", "Accuracy"], rows)] : []),
      ...attempts.flatMap(({ error }) => gapFor(error instanceof InputError ? "Not computed" : "Not finished", error)),
      ...outcomes.flatMap((outcome) => traceBlocks(drawing, outcome)),
    ],
    warnings: attempts.flatMap(({ value }) => value?.warnings ?? []),
    attempts,
  };
}
