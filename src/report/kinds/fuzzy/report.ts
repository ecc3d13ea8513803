import { plural } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { readView } from "../../../core/view-state.ts";
import { checkModel, type FuzzyAnswer } from "../../../models/fuzzy/check.ts";
import { type Compiled, readModel } from "../../../models/fuzzy/compile/compile.ts";
import { formatFraction } from "../../../models/fuzzy/degree.ts";
import { elementsOf } from "../../../models/fuzzy/editing/elements.ts";
import type { FuzzyModel, Property } from "../../../models/fuzzy/model.ts";
import { FUZZY_VIEW } from "../../../models/fuzzy/settings.ts";
import { Stepper } from "../../../models/fuzzy/stepper.ts";
import type { Verdict } from "../../../models/fuzzy/verdict.ts";
import { attributesOf, settleFocus } from "../../../models/fuzzy/views/focus.ts";
import { programGraph } from "../../../models/fuzzy/views/graphs.ts";
import { narrate, showTrace } from "../../../models/fuzzy/views/run.ts";
import { shadeLocations } from "../../../models/fuzzy/views/shading.ts";
import { drawWaveform } from "../../../models/fuzzy/views/waveform.ts";
import { attemptDetail, attemptResult, gapFor, limitOf } from "../../attempt.ts";
import { type Block, facts, type ReportContent, spellAssignments, table } from "../../content.ts";
import { graphBlock } from "../../pictures.ts";
import type { ReportRequest } from "../../request.ts";

const HEADLINE_FIGURES = 4;

function traceBlocks(model: FuzzyModel, property: Property, { trace, bottleneck }: Verdict): Block[] {
  const run = trace && showTrace(new Stepper(model), trace, bottleneck);
  if (!trace || !run) return [];
  const waveform = drawWaveform(run, { index: 0, stressed: attributesOf(property), width: 760, laneHeight: 26 });
  return [
    { heading: `${property.name}: a ${trace.kind} at level ${formatFraction(trace.level)}` },
    ...(run.steps.length > 1
      ? [{ picture: waveform, caption: `The attributes along the ${trace.kind}, with their first values at the left.` }]
      : []),
    table(
      ["#Step", "What happens"],
      narrate(run).map((sentence, step) => [String(step), sentence]),
    ),
    ...(trace.loop === null ? [] : [{ text: `From there it goes back to step ${trace.loop}, for ever.` }]),
  ];
}

function diagram(request: ReportRequest, compiled: Compiled, context: Context): Block {
  const { model, declarations } = compiled;
  const { text } = request;
  const part = settleFocus(model, readView(FUZZY_VIEW, request.view).focus)?.part;
  const { value, error } = attemptDetail(context, (own) => part && shadeLocations(model, part.term, own));
  const shading = error ? undefined : value;
  const graph = programGraph({ text, compilation: compiled, elements: elementsOf(declarations) }, [], shading);
  const formula = part && text.slice(part.range.start, part.range.end);
  return graphBlock(
    graph,
    shading ? `Each place shows the degrees of ${formula} in its reachable states.` : "The model.",
  );
}

function inputBlocks(
  request: ReportRequest,
  { isKripke, precision, terms, attributes, locations, edges }: FuzzyModel,
): Block[] {
  const starts = attributes.map(({ name, start }) => [
    name,
    start === undefined ? "any" : formatFraction(start / terms.one),
  ]);
  return [
    facts({
      Size: `${plural(locations.length, isKripke ? "state" : "location")}, ${plural(edges.length, "edge")}`,
      Precision: `${plural(precision, "bit")}: every degree is a multiple of 1/${terms.one}`,
      Constants: spellAssignments(request.constants),
    }),
    table(["Attribute", "#Declared start"], isKripke ? [] : starts),
  ];
}

function engineOf(stats: FuzzyAnswer["stats"]): string {
  return stats.engine === "explicit"
    ? `explicit, ${plural(stats.states, "state")}`
    : `symbolic, ${plural(stats.bddNodes, "BDD node")}`;
}

export function report(request: ReportRequest, context: Context): ReportContent {
  const { text } = request;
  const compiled = readModel(text, request.constants, context);
  const { model } = compiled;
  const { properties } = model;
  const options = { engine: readView(FUZZY_VIEW, request.view).engine, findsBottleneck: true };
  const questions = properties.map(({ name }) => ({ property: name }));
  const attempt = attemptResult(context, (own) => checkModel(compiled, questions, options, own));
  const { value: answer, error } = attempt;
  if (error instanceof InputError) throw error;
  const results = answer?.results ?? [];
  const rows = properties.map(({ name, range }, i) => {
    const degree = results.at(i)?.degree;
    const shown = degree === undefined ? ["–", "not decided"] : [String(degree), `exactly ${formatFraction(degree)}`];
    return [name, text.slice(range.start, range.end), ...shown];
  });
  const nothingAsked = properties.length === 0 ? [{ text: "The model has no property to check." }] : [];
  return {
    headline: rows.slice(0, HEADLINE_FIGURES).map(([label, , value, note]) => ({ label, value, note })),
    sections: [
      {
        title: "Results",
        blocks: [
          table(["Property", "Formula", "#Degree", "Accuracy"], rows),
          ...nothingAsked,
          ...gapFor("Not finished", error),
        ],
      },
      { title: "Diagram", blocks: [diagram(request, compiled, context)] },
      { title: "Traces", blocks: results.flatMap((result, i) => traceBlocks(model, properties[i], result)) },
      { title: "Inputs", blocks: inputBlocks(request, model) },
    ],
    warnings: answer?.warnings ?? compiled.diagnostics,
    method: [facts({ Logic: "FzCTL, by fixed points over exact degrees", Engine: answer && engineOf(answer.stats) })],
    limit: limitOf(attempt),
  };
}
